"""An axion-like particle, the dark matter, that reaches the Standard Model only together with a heavier dark photon.

Equation numbers refer to Arias, Díaz Sáez and Jaeckel, arXiv:2501.17234.
"""

import math
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from recast.constants import COS2_THETA_W, HBAR_C, M_Z, SIN2_THETA_W
from recast.errors import InputError
from recast.events.source import Process
from recast.inputs.schema import parse
from recast.inputs.text import read_yaml
from recast.inputs.units import Energy, Number
from recast.models.base import Bound, Model
from recast.tables import Table

_NEARLY_MASSLESS = 0.2  # m_φ/m_γ′; the photon from γ′ → γφ is then softer by at most 4%
_B_FACTORY_ENERGY = 10.58  # GeV
_LEP_COUPLING = 1e-4  # 1/GeV, the order of the limit from Z → φγ′ that arXiv:2507.15930 quotes


@cache
def _b_factories() -> dict[str, Table]:
    path = Path(__file__).with_name("b_factories.yaml")
    return {name: parse(Table, table, path) for name, table in read_yaml(path).items()}


class DarkAxion(Model):
    """The portal is (g/2) φ F̃′ times the field of `operator`: the hypercharge boson's, or the photon's (eq. 2)."""

    m_phi: Energy = Field(ge=1e-15)
    m_dark_photon: Energy = Field(ge=1e-9, le=1e16)
    g: Number = Field(ge=1e-40, le=1e3)  # 1/GeV
    t_rh: Energy = Field(gt=0)
    operator: Literal["hypercharge", "photon"]
    treatment: Literal["full", "paper"]

    @model_validator(mode="after")
    def _decay_is_open(self) -> Self:
        if self.m_phi >= self.m_dark_photon:
            raise InputError(
                f"m_phi = {self.m_phi:g} GeV closes γ′ → γφ. It must be below m_dark_photon = {self.m_dark_photon:g} "
                "GeV. For a dark photon as the dark matter, use the model dark-photon."
            )
        return self

    @property
    def photon_coupling(self) -> float:
        """The coupling to the photon field."""
        return self.g * math.sqrt(COS2_THETA_W if self.operator == "hypercharge" else 1)

    def _width_to(self, mass: float) -> float:
        """Γ(γ′ → φV) over the squared coupling to a boson V of that mass."""
        heavy = self.m_dark_photon
        kallen = max(heavy**2 - (self.m_phi + mass) ** 2, 0.0) * abs(heavy**2 - (self.m_phi - mass) ** 2)
        return float(kallen**1.5 / (96 * math.pi * heavy**3))

    @property
    def width(self) -> float:
        """Of the dark photon, in GeV. As printed (eq. 44), it is that of the photon operator for both."""
        if self.operator == "photon" or self.treatment == "paper":
            return self.g**2 * self._width_to(0.0)
        return self.g**2 * (COS2_THETA_W * self._width_to(0.0) + SIN2_THETA_W * self._width_to(M_Z))

    @property
    def ctau_mm(self) -> float:
        return HBAR_C / self.width

    @property
    def long_lived_mass(self) -> float:
        return self.m_dark_photon

    def b_factory_limit(self, name: str) -> float:
        """The largest g that `babar`, `belle2-20ifb` or `belle2-50iab` allows; infinite where it says nothing."""
        table = _b_factories()[name]
        masses = table.axes[0].nodes
        if not masses[0] <= self.m_dark_photon <= masses[-1] or self.m_phi > _NEARLY_MASSLESS * self.m_dark_photon:
            return math.inf
        limit = math.exp(np.interp(math.log(self.m_dark_photon), np.log(masses), np.log(table.grid)))
        return limit * self.g / self.photon_coupling if self._fits_b_factory else math.inf

    @property
    def _fits_b_factory(self) -> bool:
        return self.m_phi + self.m_dark_photon < _B_FACTORY_ENERGY

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        raise InputError("dark-axion has no LHC process, so no search on events applies to it. Give no search.")

    def derived(self) -> dict[str, float | None]:
        limits = {f"g_limit_{name.replace('-', '_')}": self.b_factory_limit(name) for name in _b_factories()}
        return {"g": self.g, "width": self.width, **limits}

    def bounds(self) -> dict[str, Bound]:
        return {
            "babar": Bound(
                "single photons at BaBar",
                (self.b_factory_limit("babar") / self.g) ** 2,
                "an unchecked confidence level",
            )
        }

    def warnings(self) -> list[str]:
        warnings = []
        within_reach = self._fits_b_factory and self.photon_coupling > min(_b_factories()["belle2-50iab"].values)
        if within_reach and self.m_phi > _NEARLY_MASSLESS * self.m_dark_photon:
            warnings.append(
                "The limits of BaBar and Belle II hold for a nearly massless φ. They are not applied, since m_phi "
                f"is above {_NEARLY_MASSLESS:g} m_dark_photon."
            )
        elif within_reach:
            warnings.append("BaBar's limit is read from a figure of a recast, whose confidence level was not checked.")
        if self.operator == "hypercharge" and self.g > _LEP_COUPLING and self.m_phi + self.m_dark_photon < M_Z:
            warnings.append("Z → φγ′ at LEP limits g to about 1e-4/GeV for this operator. That bound is not included.")
        return warnings
