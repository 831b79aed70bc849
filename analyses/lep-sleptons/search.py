"""LEP's lower limits on the mass of right-handed sleptons. Left-handed ones are made more often, so they hold too."""

from dataclasses import dataclass

from recast.search import Finding, Model, PointSearch, as_sleptons


@dataclass(frozen=True)
class Floor:
    """Lighter sleptons are excluded if all `flavours` exist. A `recalled` figure was not checked at its source."""

    mass: float
    flavours: tuple[str, ...]
    source: str
    recalled: bool
    min_ctau_mm: float = 0.0


COMBINATION, OPAL = "LEP SUSY working group, LEPSUSYWG/02-09.2", "OPAL, hep-ex/0507048"
STABLE = 3e5  # mm, the longest cτ in the combination
FLOORS = (
    Floor(65.8, ("e",), COMBINATION, recalled=True),
    Floor(96.3, ("mu",), COMBINATION, recalled=True),
    Floor(87.4, ("tau",), OPAL, recalled=False),
    Floor(91.9, ("e", "mu", "tau"), OPAL, recalled=False),
    # The number is that of the abstract. That it refers to these two flavours is recalled.
    Floor(98.0, ("mu",), "OPAL's search for stable particles", recalled=True, min_ctau_mm=STABLE),
    Floor(98.0, ("tau",), "OPAL's search for stable particles", recalled=True, min_ctau_mm=STABLE),
)


class MassFloors(PointSearch):
    def prepare(self, model: Model) -> None:
        as_sleptons(model)

    def evaluate(self, model: Model) -> Finding:
        point = as_sleptons(model)
        floors = [f for f in FLOORS if set(f.flavours) <= set(point.flavours) and point.ctau_mm >= f.min_ctau_mm]
        excluding = [floor for floor in floors if point.mass < floor.mass]
        checked = [floor for floor in excluding if not floor.recalled]
        floor = max(checked or floors, key=lambda floor: floor.mass)
        method = f"mass above {floor.mass:g} GeV ({floor.source}{'; recalled, unverified' * floor.recalled})"
        warning = f"The exclusion rests on a recalled, unverified figure: {floor.mass:g} GeV ({floor.source})."
        return Finding(method, bool(excluding), warnings=(warning,) if excluding and not checked else ())
