"""Pairs of higgsinos, of which the lightest is long-lived and decays to three light quarks through the coupling λ''.

The electroweak benchmark of ATLAS (arXiv:2301.13866). ATLAS gives all three states the same lifetime and such a decay.
Here the heavier two fall to the lightest at once, as they do at that splitting, so there is no charged track.
"""

from collections.abc import Sequence

import numpy as np
from pydantic import Field

from recast.model import (
    Energy,
    InputError,
    Lifetime,
    LifetimeCurve,
    Model,
    Panel,
    Process,
    PythiaSource,
    higgsino_rates,
)

N1, N2, C1 = 1000022, 1000023, 1000024
_SQRT_S = 13000.0
_SPLITTING = 1.0  # GeV, as ATLAS's

# Pythia mixes the channels by its leading-order rates, whose shares are within 0.02 of those at NLO+NLL.
_SETTINGS = (
    f"Beams:eCM = {_SQRT_S}",
    "SUSY:qqbar2chi0chi0 = on",
    "SUSY:qqbar2chi+-chi0 = on",
    "SUSY:qqbar2chi+chi- = on",
    f"SUSY:idVecA = {N1},{N2},{C1}",
    f"SUSY:idVecB = {N1},{N2},{C1}",
)
_HALF = 0.5**0.5
_MIXING = {
    "NMIX": ((0, 0, _HALF, -_HALF), (0, 0, _HALF, _HALF), (1, 0, 0, 0), (0, 1, 0, 0)),
    "UMIX": ((0, 1), (1, 0)),
    "VMIX": ((0, 1), (1, 0)),
}
_QUARKS = ("2 1 3", "4 1 3", "-2 -1 -3", "-4 -1 -3")  # uds and cds, in equal shares


class RpvHiggsino(Model):
    m_neutralino: Energy = Field(ge=80, le=2000)  # the range of the cross sections
    ctau: Lifetime

    @property
    def long_lived_mass(self) -> float:
        return self.m_neutralino

    @property
    def cross_section_pb(self) -> float:
        return sum(higgsino_rates(self.m_neutralino)[0].values())

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        if sqrt_s != _SQRT_S:
            raise InputError(f"rpv-higgsino has cross sections at 13 TeV only, not at {sqrt_s / 1000:g} TeV.")
        source, (_, error, origin) = PythiaSource(_SETTINGS, slha=self._spectrum()), higgsino_rates(self.m_neutralino)
        return [Process("higgsino pairs", source, (N1,), self.cross_section_pb, origin, cross_section_error=error)]

    def _spectrum(self) -> str:
        """The widths set no lifetime: the toolkit places the decays."""
        heavier = self.m_neutralino + _SPLITTING
        squarks = [family + quark for family in (1000000, 2000000) for quark in range(1, 7)]
        masses = {N1: self.m_neutralino, N2: -heavier, C1: heavier}
        masses |= dict.fromkeys([1000025, 1000035, 1000037, *squarks], 1e5)
        lines = ["BLOCK MODSEL", " 1 0", "BLOCK MINPAR", " 3 10"]  # tan β does not matter, but Pythia needs one
        lines += ["BLOCK MASS", *(f" {code} {mass}" for code, mass in masses.items())]
        for name, matrix in _MIXING.items():
            lines += [f"BLOCK {name}", *(f" {i + 1} {j + 1} {value}" for (i, j), value in np.ndenumerate(matrix))]
        lines += [f"DECAY {N1} 1e-6", *(f" 0.25 3 {quarks}" for quarks in _QUARKS)]
        return "\n".join([*lines, f"DECAY {N2} 1e-6", f" 1 2 {N1} 22", f"DECAY {C1} 1e-6", f" 1 2 {N1} 211", ""])

    def limits_at(self, strength: float) -> dict[str, float | None]:
        return {"cross_section_fb": strength * self.cross_section_pb * 1000 if strength < np.inf else None}

    def derived(self) -> dict[str, float | None]:
        return self.limits_at(1.0)

    def lifetime_curve(self) -> LifetimeCurve:
        labels = (r"$c\tau_{\tilde\chi}$ [m]", r"$\sigma(pp\to\tilde\chi\tilde\chi)$ [fb]")
        panel = Panel("ctau_m", "cross_section_fb", labels, top=max(1e3, 1e4 * self.cross_section_pb))
        caption = rf"$m_{{\tilde\chi}}$ = {self.m_neutralino:g} GeV"
        return LifetimeCurve(np.geomspace(0.3, 3e4, 26).tolist(), (panel,), caption)
