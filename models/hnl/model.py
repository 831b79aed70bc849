"""A heavy neutral lepton: a Majorana neutrino N that mixes with one flavour, from meson and τ decays."""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal, Self

import numpy as np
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
    Table,
    read_tables,
    sm,
)

from .production import G_FERMI, MESONS, two_body_decays

N = 9000001
_LIGHTEST = 0.05  # GeV, where the tables start
_SELF_CONJUGATE = (111, 221, 331, 113, 223, 333)


@cache
def _tables(flavour: str) -> dict[str, dict[tuple[int, ...], Table]]:
    """By the first word of their names, and then by the PDG codes that follow it."""
    tables: dict[str, dict[tuple[int, ...], Table]] = {"decay": {}, "parent": {}}
    for name, table in read_tables(Path(__file__).with_name(f"tables-{flavour}.yaml")).items():
        kind, *codes = name.split()
        tables[kind][tuple(map(int, codes))] = table
    return tables


@lru_cache(maxsize=256)
def _widths(flavour: str, mass: float) -> dict[tuple[int, ...], float]:
    """Those of the open decays over that to three neutrinos. Each table starts at its threshold."""
    neutrino = sm.LEPTONS[flavour] + 1
    widths = {products: float(table(mass)) for products, table in _tables(flavour)["decay"].items()}
    return {(neutrino, neutrino, -neutrino): 1.0} | {products: width for products, width in widths.items() if width}


class HeavyNeutralLepton(Portal):
    coupling = "u2"
    couplings = (1e-12, 1e-1)

    m_n: Energy
    u2: Number = Field(gt=0, le=1)
    flavour: Literal["e", "mu", "tau"]

    def _heaviest_from(self, meson: int) -> float:
        return MESONS[meson][0] - sm.LEPTON_MASSES[sm.LEPTONS[self.flavour]]

    @model_validator(mode="after")
    def _is_tabulated(self) -> Self:
        heaviest = math.floor(100 * self._heaviest_from(541)) / 100
        if not _LIGHTEST <= self.m_n <= heaviest:
            raise InputError(
                f"for the flavour {self.flavour}, m_n must lie from {_LIGHTEST} to {heaviest} GeV, and not at "
                f"{self.m_n:g}: the tables start at the one, and no meson makes N above the other."
            )
        return self

    @property
    def ctau_mm(self) -> float:
        invisible = self.u2 * G_FERMI**2 * self.m_n**5 / (96 * math.pi**3)
        return HBAR_C / (invisible * sum(_widths(self.flavour, self.m_n).values()))

    def particle(self) -> Particle:
        widths = _widths(self.flavour, self.m_n)
        decays = {
            tuple(pdg if pdg in _SELF_CONJUGATE else sign * pdg for pdg in products): width / sum(widths.values()) / 2
            for products, width in widths.items()
            for sign in (1, -1)
        }
        return Particle(N, "N", self.m_n, spin=0.5, decays=decays)

    def production(self) -> list[ParentDecay]:
        channels = list(two_body_decays(self.m_n, sm.LEPTONS[self.flavour], self.u2))
        for (parent,), table in _tables(self.flavour)["parent"].items():
            if self.m_n < (masses := table.axes[0].points)[-1]:
                ratios, *quantiles = table.grid.T
                # The ratio ends as a high power of the energy released, so a root of it is nearly straight.
                ratio = float(np.interp(self.m_n, masses, ratios**0.25)) ** 4
                energies = tuple(float(np.interp(self.m_n, masses, column)) for column in quantiles)
                channels.append(ParentDecay(parent, self.u2 * ratio, energies=energies))
        return channels

    def doubts(self) -> list[str]:
        only = "only B_c mesons make N here, whose spectrum is poorly known, and W and Z decays are left out"
        return [only] * (self.m_n >= self._heaviest_from(521))

    def warnings(self) -> list[str]:
        bosons = "N from W and Z decays is left out. Above the charm threshold it can matter away from the beam."
        return super().warnings() + [bosons] * (self.m_n > MESONS[431][0])

    def derived(self) -> dict[str, float | None]:
        return super().derived() | {"br_invisible": 1 / sum(_widths(self.flavour, self.m_n).values())}

    def overlays(self) -> Sequence[Overlay]:
        return Overlay.read(Path(__file__).with_name(f"bounds-{self.flavour}.yaml"))
