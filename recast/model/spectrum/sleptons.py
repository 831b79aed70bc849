"""The part of a spectrum that the published limits on sleptons describe."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Literal

from recast.core.errors import InputError
from recast.core.sm import LEPTONS
from recast.model.pairs import PairProduction
from recast.model.spectrum.decays import ESCAPES
from recast.model.spectrum.samples import Samples
from recast.model.spectrum.states import SLEPTONS

_LEAST_SHARE = 0.2  # of the cross section


def _sides(are_left: Collection[bool]) -> Literal["left", "right", "both"]:
    return "both" if len(are_left) > 1 else "left" if any(are_left) else "right"


def slepton_pairs(samples: Samples, ctaus: Mapping[int, float]) -> tuple[list[PairProduction], float, float]:
    """The main sleptons that decay straight to a lepton and an invisible particle, if there are any.

    It gives an entry for each flavour, their cτ in mm, and the least cross section in pb of a flavour. `ctaus` replace
    the file's.
    """
    couplings, decays = samples.couplings, samples.cascades.decays
    found: dict[tuple[float, float, float], dict[str, dict[bool, float]]] = {}
    for entry in samples.generated:
        code, *rest = entry.channel.codes
        if rest != [-code] or not couplings.is_among(code, SLEPTONS) or not decays[code].state.channels:
            continue
        state, (partner, is_left) = decays[code].state, couplings.mixing.partner(code)
        ratio, products = max(state.channels)
        last = decays.get(abs(sum(products) - partner)) if len(products) == 2 and partner in products else None
        if ratio > 0.98 and last and ctaus.get(last.state.pdg, last.ctau) > ESCAPES:
            ctau = float(f"{ctaus.get(code, decays[code].ctau):.3g}")
            flavour = next(name for name, lepton in LEPTONS.items() if lepton == partner)
            alike = found.setdefault((float(f"{state.mass:.4g}"), ctau, last.state.mass), {})
            alike.setdefault(flavour, {})[is_left] = entry.generated_pb * ratio**2
    for (mass, ctau, invisible), flavours in found.items():
        rates = [sum(sides.values()) for sides in flavours.values()]
        if sum(rates) > _LEAST_SHARE * samples.generated_pb:
            with suppress(InputError):  # the mass is outside their range
                pairs = [PairProduction.sleptons(name, _sides(own), mass, invisible) for name, own in flavours.items()]
                return pairs, ctau, min(rates)
    return [], 0.0, 0.0
