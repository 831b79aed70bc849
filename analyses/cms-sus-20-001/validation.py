"""CMS's map of limits on sleptons, and its signal at one point. Nothing in the search is fitted to them."""

import math
from collections.abc import Iterator

from recast.search import Check, Estimate, Validation

from .._sleptons import prompt

SOURCE = "arXiv:2012.08600, figure 14"
SIGNAL_SOURCE = "a public script that draws the slepton regions of arXiv:2012.08600"


def limit_map(validation: Validation) -> Iterator[Check]:
    published = validation.read("published.yaml")
    known = {
        point: (ratio, group["note"])
        for group in published["known_disagreements"]
        for point, ratio in group["ratios"].items()
    }
    domain = validation.search().info.domain
    for m_slepton, m_lsp, observed, expected in published["cross_sections"]:
        measurement = prompt(validation, m_slepton, m_lsp, 2000)
        limit, one_flavour_fb = measurement.limit(), 1000 * measurement.cross_section_pb / 2
        signals = {name: events.value for name, events in measurement.signals().items()}
        rule, total = domain.doubtful_regions, sum(signals.values())
        inside = not rule or sum(signals[name] for name in rule.names) <= rule.max_share * total
        for kind, theirs in (("expected", expected), ("observed", observed)):
            ours, error = getattr(limit, kind) * one_flavour_fb, limit.error
            point = f"({m_slepton:.0f}, {m_lsp:.0f}) GeV: {kind}"
            ratio, note = known.get(point, (None, ""))
            yield Check(
                *(f"{point} limit [fb]", ours, ours * error, theirs, SOURCE, 0.30),
                known_ratio=ratio,
                note=note,
                kind="experiment",
                measures="limit" if kind == "observed" else None,
                inside=inside,
            )


def benchmark(validation: Validation) -> Iterator[Check]:
    """With CMS's own signal, the selection and the likelihood are tested apart."""
    published = validation.read("published.yaml")["benchmark"]
    quick, full = (prompt(validation, 600, 0, 2000, full=mpi) for mpi in (False, True))
    signals = full.signals()
    for channel in ("0j", "jets"):
        names = [name for name in signals if name.startswith(channel)]
        ours, theirs = sum(signals[name].value for name in names), sum(published["signal"][name] for name in names)
        error = math.hypot(*(signals[name].error for name in names))
        yield Check(
            f"(600, 0) GeV: signal events, {channel}", ours, error, theirs, SIGNAL_SOURCE, 0.15, kind="experiment"
        )

    own = {name: Estimate(events, 0.0) for name, events in published["signal"].items()}
    limit = full.limit(signals=own)
    for kind in ("expected", "observed"):
        ours = getattr(limit, kind) * (1000 * full.cross_section_pb / 2)
        name = f"(600, 0) GeV, CMS's own signal: {kind} limit [fb]"
        yield Check(name, ours, 0.0, published[kind], SOURCE, 0.30, kind="experiment")

    without, complete = (measurement.limit().expected for measurement in (quick, full))
    source = "with multiple interactions, which the rows of the map leave out; the hard events are the same"
    name = "expected limit on μ without multiple interactions"
    yield Check(name, without, 0.0, complete, source, 0.10, kind="independent calculation")


def validate(validation: Validation) -> Iterator[Check]:
    yield from limit_map(validation)
    yield from benchmark(validation)
