"""Two-body decays to N, after Gorbunov and Shaposhnikov (arXiv:0705.1729; recalled).

The masses, lifetimes, decay constants and CKM elements are the Particle Data Group's: recalled, and checked against
the measured branching ratios to a massless neutrino. In GeV and mm.
"""

import math
from collections.abc import Iterator

from recast.model import HBAR_C, ParentDecay, kinematics, sm

G_FERMI = 1.1663788e-5
_M_TAU, _CTAU_TAU = sm.LEPTON_MASSES[15], 0.08703
# The mass, and the decay constant times the CKM element.
MESONS = {
    211: (0.13957, 0.1302 * 0.9737),
    321: (0.49368, 0.1557 * 0.2243),
    411: (1.86966, 0.2120 * 0.221),
    431: (1.96835, 0.2499 * 0.975),
    521: (5.27934, 0.1900 * 0.00382),
    541: (6.27447, 0.434 * 0.0408),
    213: (0.77526, 0.210 * 0.9737),
    323: (0.89167, 0.204 * 0.2243),
}
_CTAU = {211: 7804.5, 321: 3711.0, 411: 0.3098, 431: 0.1503, 521: 0.4911, 541: 0.1529}


def two_body_decays(mass: float, lepton: int, u2: float) -> Iterator[ParentDecay]:
    """The open ones of P → ℓN, and of τ → PN and τ → VN."""
    m_lepton = sm.LEPTON_MASSES[lepton]
    for parent, ctau in _CTAU.items():
        m, f = MESONS[parent]
        if mass + m_lepton < m:
            x, y = (mass / m) ** 2, (m_lepton / m) ** 2
            p = float(kinematics.two_body_momentum(m, mass, m_lepton))
            width = (G_FERMI * f * m) ** 2 * p / (4 * math.pi) * (x + y - (x - y) ** 2)
            yield ParentDecay(parent, u2 * width * ctau / HBAR_C, (m_lepton,))
    for meson in (211, 321, 213, 323) if lepton == 15 else ():
        m, f = MESONS[meson]
        if mass + m < _M_TAU:
            x, y = (mass / _M_TAU) ** 2, (m / _M_TAU) ** 2
            p = float(kinematics.two_body_momentum(_M_TAU, mass, m))
            spins = (1 - x) ** 2 + y * (1 + x - 2 * y if meson in (213, 323) else -1 - x)
            width = (G_FERMI * f * _M_TAU) ** 2 * p / (8 * math.pi) * spins
            yield ParentDecay(15, u2 * width * _CTAU_TAU / HBAR_C, (m,))
