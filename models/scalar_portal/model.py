"""A light scalar S that mixes with the Higgs boson by an angle θ, from the decays of B mesons and kaons."""

import math
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from recast.model import (
    HBAR_C,
    Energy,
    InputError,
    Number,
    Overlay,
    ParentDecay,
    Particle,
    Portal,
    kinematics,
    read_tables,
    sm,
)

S = 9000001
_TABLES = read_tables(Path(__file__).with_name("tables.yaml"))

_MASSES = {111: 0.13498, 211: 0.13957, 321: 0.49368, 130: 0.49761, 310: 0.49761, 511: 5.27966, 521: 5.27934}
_MASSES |= {**sm.LEPTON_MASSES, 21: 0.0, 3: _MASSES[321], 4: 1.865}  # a quark counts as its lightest meson
_RANGE = (0.041, 4.78)  # GeV: from the start of the lifetime's table to the end of B → KS
_MUON_THRESHOLD = (0.2096, 0.2227)  # GeV; cτ falls a thousandfold here, which a reading of a figure cannot follow
# The pion, and BR(K → πS)/θ² for a massless scalar, from SensCalc after Boiarska et al. (arXiv:1904.10447).
_KAONS = {321: (211, 1.426e-3), 130: (111, 6.198e-3)}
# For each column of branching ratios, its final states with their shares. Four pions have the charges of ρρ.
_FINAL_STATES: tuple[dict[tuple[int, ...], float], ...] = (
    {(11, -11): 1},
    {(13, -13): 1},
    {(15, -15): 1},
    {(211, -211): 1},
    {(111, 111): 1},
    {(321, -321): 1},
    {(310, 310): 1 / 2, (130, 130): 1 / 2},
    {(211, -211, 211, -211): 1 / 3, (211, -211, 111, 111): 2 / 3},
    {(21, 21): 1},
    {(3, -3): 1},
    {(4, -4): 1},
)


@lru_cache(maxsize=1024)
def _read(table: str, mass: float) -> float:
    """A scan asks for each mass at every coupling."""
    return float(_TABLES[table](mass))


@lru_cache(maxsize=256)
def _decays(mass: float) -> dict[tuple[int, ...], float]:
    decays = {
        products: share * ratio
        for column, states in enumerate(_FINAL_STATES)
        if (ratio := float(_TABLES["branching_ratios"](mass, column)))
        for products, share in states.items()
        if sum(_MASSES[abs(pdg)] for pdg in products) < mass
    }
    return {products: ratio / sum(decays.values()) for products, ratio in decays.items()}


class ScalarPortal(Portal):
    coupling = "theta"
    couplings = (1e-7, 1e-1)

    m_s: Energy
    theta: Number = Field(gt=0, le=1)
    kaons: bool

    @model_validator(mode="after")
    def _is_tabulated(self) -> Self:
        if not _RANGE[0] <= self.m_s <= _RANGE[1]:
            raise InputError(
                f"m_s must lie from {_RANGE[0]} to {_RANGE[1]} GeV, and not at {self.m_s:g}: the lifetime's table "
                "starts at the one, and B → KS closes at the other."
            )
        return self

    @property
    def ctau_mm(self) -> float:
        if _MUON_THRESHOLD[0] < self.m_s < _MUON_THRESHOLD[1]:
            leptons = sum(m**2 * max(1 - (2 * m / self.m_s) ** 2, 0) ** 1.5 for m in sm.LEPTON_MASSES.values())
            return float(HBAR_C * 8 * math.pi * (sm.HIGGS_VEV / self.theta) ** 2 / (self.m_s * leptons))
        return 1000 * _read("ctau_m", self.m_s) / self.theta**2

    def particle(self) -> Particle:
        return Particle(S, "S", self.m_s, decays=_decays(self.m_s))

    def production(self) -> list[ParentDecay]:
        # The inclusive rate with the kinematics of B → KS, as in FORESEE (Kling and Trojanowski, arXiv:2105.07077).
        exclusive = {"exclusive sum": self.theta**2 * _read("exclusive_sum", self.m_s)}
        channels = [
            ParentDecay(b, 5.6 * self.theta**2 * (1 - (self.m_s / _MASSES[b]) ** 2) ** 2, (_MASSES[k],), (), exclusive)
            for b, k in ((511, 130), (521, 321))
        ]
        return channels + self._kaon_decays() * self.kaons

    def _kaon_decays(self) -> list[ParentDecay]:
        """The amplitude is constant, so the rate follows the scalar's momentum."""
        channels = []
        for kaon, (pion, massless) in _KAONS.items():
            if self.m_s < _MASSES[kaon] - _MASSES[pion]:
                p, p_0 = (float(kinematics.two_body_momentum(_MASSES[kaon], _MASSES[pion], m)) for m in (self.m_s, 0))
                channels.append(ParentDecay(kaon, self.theta**2 * massless * p / p_0, (_MASSES[pion],)))
        return channels

    def warnings(self) -> list[str]:
        found = super().warnings()
        if not self.kaons and self._kaon_decays():
            found.append("K → πS is open but left out, so the signal is too low. Set kaons=true to add it.")
        if self.m_s >= _MUON_THRESHOLD[1]:
            ratio = _read("other_ctau_m", self.m_s) / _read("ctau_m", self.m_s)
            if abs(ratio - 1) > 0.15:
                found.append(
                    f"The scalar's lifetime is uncertain: Boiarska et al. (arXiv:1904.10447) have {ratio:.2f} times "
                    "this one. The limit's range does not include that."
                )
        return found

    def overlays(self) -> Sequence[Overlay]:
        return Overlay.read(Path(__file__).with_name("bounds.yaml"))
