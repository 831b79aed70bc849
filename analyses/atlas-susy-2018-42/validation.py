"""ATLAS's acceptances and efficiencies for staus, and its limits on signal events."""

from collections.abc import Iterator

from recast.models.charged_pairs.benchmarks import light_processes, point
from recast.search import Check, Search, Validation
from recast.search.loader import load_search
from recast.search.tally import Estimate

SOURCE = "HEPData ins2080541, version 1"
EVENTS = 5000
CHECKED_LIFETIMES = ("3 ns", "10 ns", "30 ns")
SMALLEST_CHECKED = 0.005  # ATLAS prints three decimals, which leaves smaller efficiencies uncertain by over 10%

TOO_HIGH = (
    "Ruled out: the acceptance, which agrees, and the cut on mT, which is applied. Not modelled: the trigger and the "
    "jet cleaning for late decays inside the calorimeter. The limit is too strong by this ratio."
)
# (mass, lifetime, quantity): the ratio that was found, and why.
KNOWN = {
    (mass, "30 ns", "high"): (ratio, TOO_HIGH) for mass, ratio in {300: 1.48, 600: 1.38, 800: 1.37, 1000: 1.33}.items()
}
KNOWN[200, "0.3 ns", "acceptance"] = (1.12, "Only the fastest 4% pass, and the statistical error is 4%.")


def staus(validation: Validation) -> Iterator[Check]:
    for mass, published in validation.read("published.yaml")["staus"].items():
        processes = light_processes(point("slepton", m_slepton=mass, flavours="tau"))
        measured = validation.measure(processes, list(published), EVENTS)
        for lifetime, (ctau, (acceptance, *efficiencies)) in enumerate(published.items()):
            name = f"stau, {mass} GeV, {'stable' if ctau == 'inf' else ctau}"
            accepted = next(iter(measured.cutflow("low", lifetime).values()))
            known, note = KNOWN.get((mass, ctau, "acceptance"), (None, ""))
            yield Check(
                f"{name}: acceptance", accepted.value, accepted.error, acceptance, SOURCE, 0.10, None, known, note
            )
            for region, efficiency in zip(("low", "high"), efficiencies, strict=True):
                ours = measured.cutflow(region, lifetime)[f"track with {region} dE/dx"].scaled(1 / accepted.value)
                note = ""
                if ctau == "inf":
                    note = "Stable pairs have little missing momentum, and ATLAS warns that its recipe then fails."
                elif efficiency < SMALLEST_CHECKED:
                    note = "The published number has one digit."
                elif ctau not in CHECKED_LIFETIMES:
                    note = "Below 3 ns few particles reach the radius of 500 mm, where the recipe has a sharp edge."
                tolerance = None if note else 0.30
                known, note = KNOWN.get((mass, ctau, region), (None, note))
                yield Check(
                    f"{name}: {region}", ours.value, ours.error, efficiency, SOURCE, tolerance, None, known, note
                )


def event_limits(validation: Validation) -> Iterator[Check]:
    for mass in (200, 400, 600, 800, 1000, 1400):
        search = load_search(validation.folder)
        assert isinstance(search, Search)
        search.prepare(point("charged-parent", m_f=mass))
        for name, region in search.info.regions.items():
            limit = search._event_limit(name, Estimate(1.0, 0.0), "computed").observed
            yield Check(f"{mass} GeV, {name}: limit on events", limit, 0.0, region.published_limit or 0.0, SOURCE, 0.15)


def validate(validation: Validation) -> Iterator[Check]:
    yield from staus(validation)
    yield from event_limits(validation)
