"""q q̄ → V for a narrow neutral vector: its rate and rapidity at leading order, and its recoil from Pythia's shower."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

import numpy as np

from recast.core import kinematics
from recast.core.arrays import Array
from recast.core.constants import PB_GEV2
from recast.core.errors import RecastError
from recast.generators.pythia import proton, started

PDF_SETTING = "PDF:pSet = LHAGrid1:NNPDF31_lo_as_0118_0000.dat"
_BINS = 400  # in rapidity
_QUARKS = (1, -1, 2, -2, 3, -3, 4, -4, 5, -5)  # from the beam that moves along +z

# Only what gives the boson its recoil: the initial-state shower and the partons' primordial momentum.
_SHOWER = (
    PDF_SETTING,
    "Beams:frameType = 4",
    "32:mayDecay = off",
    "ProcessLevel:resonanceDecays = off",
    "PartonLevel:MPI = off",
    "PartonLevel:FSR = off",
    "HadronLevel:all = off",
    "Check:event = off",
)
_MOST_FAILURES = 0.02  # the share of the cross section that the shower may fail on, and so leave without recoil


@lru_cache(maxsize=256)
def _luminosities(mass: float, sqrt_s: float) -> tuple[Array, Array]:
    """Bin edges in rapidity from zero to its limit, and x₁f(x₁) x₂f̄(x₂) in each bin for each of `_QUARKS`."""
    density, _ = proton(PDF_SETTING)
    edges = np.linspace(0, math.log(sqrt_s / mass), _BINS + 1)

    def partons(rapidity: Array, sign: int) -> Array:
        fractions = (mass / sqrt_s * np.exp(sign * rapidity)).tolist()
        return np.maximum([[density.xf(sign * quark, x, mass**2) for quark in _QUARKS] for x in fractions], 0.0)

    centres = (edges[1:] + edges[:-1]) / 2
    return edges, partons(centres, 1) * partons(centres, -1)


@dataclass(frozen=True)
class VectorBoson:
    """A boson made in pp collisions, with the scale of the parton densities at its mass.

    Attributes:
        mass, sqrt_s: in GeV.
        down, up: |g_V|² + |g_A|² for the two kinds of quark.
    """

    PARTON_DENSITIES: ClassVar[str] = "NNPDF3.1 LO, α_s = 0.118"

    mass: float
    sqrt_s: float
    down: float
    up: float

    def _rates(self) -> tuple[Array, Array]:
        """The edges in |y|, and the cross section in pb in each bin for each of `_QUARKS`."""
        edges, luminosities = _luminosities(self.mass, self.sqrt_s)
        couplings = np.array([self.down if quark % 2 else self.up for quark in _QUARKS])
        return edges, 2 * edges[1] * math.pi / (3 * self.mass**2) * PB_GEV2 * couplings * luminosities

    @property
    def cross_section_pb(self) -> float:
        return float(self._rates()[1].sum())

    @property
    def largest_rapidity(self) -> float:
        return math.log(self.sqrt_s / self.mass)

    def _bin(self, rapidity: Array) -> Array:
        return np.asarray(np.minimum(rapidity / self.largest_rapidity * _BINS, _BINS - 1), dtype=int)

    def density(self, rapidity: Array) -> Array:
        """The probability density of |y|."""
        edges, rates = self._rates()
        return np.asarray(rates.sum(1)[self._bin(rapidity)] / (rates.sum() * edges[1]))

    def rapidity(self, level: Array) -> Array:
        """The quantiles of |y|."""
        edges, rates = self._rates()
        return kinematics.quantile(edges, rates.sum(1), level)

    def _les_houches(self, rapidity: Array, level: Array) -> str:
        shares = np.cumsum(self._rates()[1][self._bin(rapidity)], axis=1)
        quarks = np.array(_QUARKS)[(shares < level[:, None] * shares[:, -1:]).sum(1)]
        beam = self.sqrt_s / 2
        lines = [
            '<LesHouchesEvents version="1.0">',
            "<init>",
            f"2212 2212 {beam} {beam} 0 0 0 0 3 1",
            "1 0 1 1",
            "</init>",
        ]
        for quark, y in zip(quarks.tolist(), rapidity.tolist(), strict=True):
            forward, backward = self.mass / 2 * math.exp(y), self.mass / 2 * math.exp(-y)
            first, second = ("501 0", "0 501") if quark > 0 else ("0 501", "501 0")
            lines += [
                f"<event>\n3 1 1 {self.mass} -1 -1",
                f"{quark} -1 0 0 {first} 0 0 {forward} {forward} 0 0 9",
                f"{-quark} -1 0 0 {second} 0 0 {-backward} {backward} 0 0 9",
                f"32 1 1 2 0 0 0 0 {forward - backward} {forward + backward} {self.mass} 0 9\n</event>",
            ]
        return "\n".join([*lines, "</LesHouchesEvents>\n"])

    def shower(self, rapidity: Array, weight: Array, level: Array, seed: int) -> tuple[Array, Array]:
        """The rapidity and pT after Pythia's shower, for bosons made at positive rapidities.

        `weight` is each one's share of the cross section, and `level` a random number that picks its quarks.
        """
        after, pt, failed = rapidity.copy(), np.zeros(len(rapidity)), np.zeros(len(rapidity), dtype=bool)
        made = np.flatnonzero(self.density(rapidity) > 0)
        with started(_SHOWER, seed, lhe=self._les_houches(rapidity[made], level[made])) as (pythia, _):
            # One by one, since a batch drops its failures. The loop costs a few percent of the shower.
            for i in made.tolist():
                failed[i] = not pythia.next()
                if not failed[i]:
                    if abs(pythia.process[5].y() - rapidity[i]) > 1e-4:
                        raise RecastError("Pythia skipped an event while adding initial-state radiation.")
                    boson = pythia.event[pythia.event[5].iBotCopyId()]
                    after[i], pt[i] = boson.y(), boson.pT()
        if weight[failed].sum() > _MOST_FAILURES * weight.sum() and failed.sum() > 10:
            raise RecastError(f"Pythia's initial-state shower failed on {failed.sum()} of {len(made)} events.")
        return after, pt
