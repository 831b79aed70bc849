"""Comparing a model with limits that were published for sleptons."""

from dataclasses import dataclass

from recast.core.errors import NotApplicableError
from recast.core.sm import LEPTONS
from recast.model.base import RUN_2, Model
from recast.model.pairs import ChargedPairs
from recast.model.spectrum.model import SpectrumFile

# An invisible particle of this share of the parent's mass takes 1% of the lepton's energy.
_NEARLY_MASSLESS = 0.1


@dataclass(frozen=True)
class Sleptons:
    """A model point in the experiments' terms. The cross section is that of one flavour at 13 TeV."""

    mass: float
    ctau_mm: float
    flavours: tuple[str, ...]
    chiralities: frozenset[str]
    cross_section_pb: float


def as_sleptons(model: Model) -> Sleptons:
    """The point as sleptons with a nearly massless partner. Any other model is not applicable."""
    made, ctau, pb = model.slepton_pairs() if isinstance(model, SpectrumFile) else ([], 0.0, 0.0)
    if isinstance(model, ChargedPairs):
        made, ctau = list(model.pairs().values()), model.ctau_mm or 0.0
        pb = model.pair_cross_section_pb(RUN_2) / max(len(made), 1)
    # The limits are for flavours that are alike in all but their lepton.
    flavours = [flavour for pairs in made for flavour in pairs.leptons]
    kinds = {(pairs.spin, pairs.mass, pairs.invisible[1], *sorted(pairs.codes.values())) for pairs in made}
    alike = len(kinds) == 1 and len(made) == len(flavours) == len(set(flavours))
    if not (alike and made[0].spin == "scalar"):
        raise NotApplicableError(
            "Its limits describe pairs of scalars that each decay to one flavour of lepton, as in the models slepton "
            "and dark-radiation. Use a search on events for this model."
        )
    heaviest, invisible_mass = _NEARLY_MASSLESS * made[0].mass, made[0].invisible[1]
    if invisible_mass > heaviest:
        raise NotApplicableError(
            f"Its limits assume a nearly massless invisible particle (here, up to {heaviest:g} GeV), not one of "
            f"{invisible_mass:g} GeV. Use a search on events for this point."
        )
    return Sleptons(
        made[0].mass, ctau, tuple(name for name in LEPTONS if name in flavours), frozenset(made[0].codes.values()), pb
    )
