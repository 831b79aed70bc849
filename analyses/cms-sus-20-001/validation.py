"""CMS's map of limits on sleptons. Nothing in the search is fitted to it."""

from collections.abc import Iterator

from recast.models.slepton.benchmarks import PromptSleptons, strength_limit
from recast.search import Check, Validation

SOURCE = "arXiv:2012.08600, figure 14"


def validate(validation: Validation) -> Iterator[Check]:
    published = validation.read("published.yaml")
    known = published["known_disagreements"]
    for m_slepton, m_lsp, observed, expected in published["cross_sections"]:
        measurement = PromptSleptons(m_slepton, m_lsp).measure(validation, 2000)
        limit, error = strength_limit(measurement)
        limit = limit.scaled(1000 * measurement.cross_section_pb / 2)
        for kind, ours, theirs in (("expected", limit.expected[2], expected), ("observed", limit.observed, observed)):
            point = f"({m_slepton:.0f}, {m_lsp:.0f}) GeV: {kind}"
            ratio = known["ratios"].get(point)
            note = known["note"] if ratio else ""
            yield Check(f"{point} limit [fb]", ours, ours * error, theirs, SOURCE, 0.30, known_ratio=ratio, note=note)

    benchmark = PromptSleptons(400, 200)
    quick, full = (strength_limit(benchmark.measure(validation, 2000, mpi))[0].expected[2] for mpi in (False, True))
    source = "with multiple interactions, which the rows above leave out; the hard events are the same"
    yield Check("expected limit on μ without multiple interactions", quick, 0.0, full, source, 0.10)
