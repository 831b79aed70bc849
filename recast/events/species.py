"""What a PDG code says about a particle."""

from functools import cache

import numpy as np
from particle import pdgid

from recast.arrays import Array

ELECTRON, MUON, TAU, PHOTON = 11, 13, 15, 22
NEUTRINOS = (12, 14, 16)


@cache
def is_new(pdg: int) -> bool:
    """Whether the code lies outside the Standard Model and outside the generators' bookkeeping codes."""
    code = abs(pdg)
    if code in (0, 110, 990, 9990) or 1 <= code <= 6 or 11 <= code <= 16 or 21 <= code <= 25 or 81 <= code <= 100:
        return False
    if pdgid.is_nucleus(code) or (code < 10_000 and pdgid.is_diquark(code)):
        return False
    if code < 1_000_000:
        return not pdgid.is_hadron(code)
    # Above a million, only light exotic mesons such as f0(980) and the generators' onium and
    # diffractive states are known. Model files number their new particles 9000001 and up.
    is_exotic_meson = code // 100_000 == 90 and code % 1000 > 110 and pdgid.is_meson(code)
    is_generator_state = code // 100_000 == 99 and code % 10_000 > 100
    return not (is_exotic_meson or is_generator_state)


@cache
def is_landmark(pdg: int) -> bool:
    """Whether the record keeps such a particle after it decays: new ones, t, W, Z, h, τ, b and c hadrons."""
    code = abs(pdg)
    if is_new(code) or code in (6, TAU, 23, 24, 25):
        return True
    return bool(pdgid.is_hadron(code) and (pdgid.has_bottom(code) or pdgid.has_charm(code)))


@cache
def standard_charge(pdg: int) -> float | None:
    """The charge, in units of e, that the numbering scheme gives a code, or None where it gives none."""
    charge = pdgid.charge(pdg)
    return None if charge is None else float(charge)


def has_code(pdg: Array, codes: tuple[int, ...]) -> Array:
    """Which particles have one of the codes, or are the antiparticle of one."""
    return np.isin(np.abs(pdg), np.abs(np.asarray(codes, dtype=np.int64)))
