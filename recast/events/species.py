"""What a PDG code says about a particle."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import cache

import numpy as np
from particle import pdgid

from recast.core.arrays import Array

ELECTRON, MUON, TAU, PHOTON = 11, 13, 15, 22
NEUTRINOS = (12, 14, 16)
GLUINO = 1_000_021
_SMALL_CODES = 10_000

# New particles that the Review of Particle Physics numbers, and Pythia's hidden-valley states and heavy neutrinos.
_SFERMIONS = {family + code for family in (1_000_000, 2_000_000) for code in (*range(1, 7), *range(11, 17))}
_ASSIGNED = {7, 8, 17, 18, 34, 37, GLUINO, 1_000_024, 1_000_037, *_SFERMIONS}
_NEUTRAL = {
    *(32, 33, 35, 36, 39, 45, 46, 51, 52, 53, 54, 55, 5_000_039, 9_900_012, 9_900_014, 9_900_016),
    *(1_000_000 + code for code in (22, 23, 25, 35, 39, 45, 993)),
    *(4_900_000 + code for code in (12, 14, 16, 21, 22, 23, 101, 111, 113, 211, 213, 991)),
}


@cache
def is_new(pdg: int) -> bool:
    """Whether the code lies outside the Standard Model and outside the generators' bookkeeping codes."""
    code = abs(pdg)
    if code in (0, 110, 990, 9990) or 1 <= code <= 6 or 11 <= code <= 16 or 21 <= code <= 25 or 81 <= code <= 100:
        return False
    if pdgid.is_nucleus(code) or (code < 10_000 and pdgid.is_diquark(code)):
        return False
    if code < 1_000_000:
        return not pdgid.is_hadron(code) or max(f"{code // 10 % 1000:03}") > "5"  # no heavier quark forms hadrons
    # Above a million, only light exotic mesons such as f0(980) and the generators' onium and
    # diffractive states are known. Model files number their new particles 9000001 and up.
    is_exotic_meson = code // 100_000 == 90 and code % 1000 > 110 and pdgid.is_meson(code)
    is_generator_state = code // 100_000 == 99 and code % 100_000 > 100
    return not (is_exotic_meson or is_generator_state)


def distinct(pdg: Array) -> tuple[Array, Array]:
    """The codes that occur, and each particle's position among them. Nearly all are small, and need no sorting."""
    large = np.flatnonzero((pdg >= _SMALL_CODES) | (pdg <= -_SMALL_CODES))
    others, which = np.unique(pdg[large], return_inverse=True)
    index = pdg.astype(np.int64) + _SMALL_CODES
    index[large] = 2 * _SMALL_CODES + which
    codes = np.concatenate([np.arange(-_SMALL_CODES, _SMALL_CODES), others])
    present = np.zeros(len(codes), dtype=bool)
    present[index] = True
    return codes[present], (np.cumsum(present) - 1).take(index)


def _for_each(test: Callable[[int], bool], pdg: Array) -> Array:
    """A test applied once to each distinct code."""
    codes, index = distinct(pdg)
    return np.array([test(int(code)) for code in codes], dtype=bool).take(index)


def are_new(pdg: Array) -> Array:
    return _for_each(is_new, pdg)


def are_landmarks(pdg: Array) -> Array:
    return _for_each(is_landmark, pdg)


@cache
def is_landmark(pdg: int) -> bool:
    """Whether the record keeps such a particle after it decays: new ones, t, W, Z, h, τ, b and c hadrons."""
    code = abs(pdg)
    if is_new(code) or code in (6, TAU, 23, 24, 25):
        return True
    return bool(pdgid.is_hadron(code) and (pdgid.has_bottom(code) or pdgid.has_charm(code)))


@cache
def standard_charge(pdg: int) -> float | None:
    """The charge, in units of e, that the numbering scheme gives a code, or None where it gives none.

    Model files choose their own codes freely, so only those that the scheme assigns are trusted.
    """
    code = abs(pdg)
    if code in _NEUTRAL:
        return 0.0
    if is_new(code) and not (code in _ASSIGNED or sparticle_in(code)):
        return None
    charge = pdgid.charge(pdg)
    return None if charge is None else float(charge)


def conserved_charges(decays: Iterable[tuple[int, ...]], known: Mapping[int, float]) -> dict[int, float]:
    """The unknown charges that conservation in the decays fixes. A decay is its mother and its products."""

    def charge(pdg: int) -> float | None:
        return known[abs(pdg)] * math.copysign(1, pdg) if abs(pdg) in known else standard_charge(pdg)

    terms = [(-mother, *products) for mother, *products in decays]
    terms = [row for row in terms if any(charge(pdg) is None for pdg in row)]
    open_codes = sorted({abs(pdg) for row in terms for pdg in row if charge(pdg) is None})
    if not open_codes:
        return {}
    matrix = np.array([[row.count(code) - row.count(-code) for code in open_codes] for row in terms], dtype=float)
    balance = np.array([-sum(charge(pdg) or 0.0 for pdg in row) for row in terms])
    solution = np.linalg.lstsq(matrix, balance)[0]
    if not np.allclose(matrix @ solution, balance, atol=1e-6):
        return {}
    free = np.diag(np.linalg.pinv(matrix, rtol=1e-9) @ matrix) < 1 - 1e-9  # has a share in the null space
    return {code: round(3 * q) / 3 for code, q, is_free in zip(open_codes, solution, free, strict=True) if not is_free}


def are_r_hadrons(pdg: Array | int) -> Array:
    return np.asarray((np.abs(pdg) > 1_000_100) & (np.abs(pdg) < 1_100_000))


def sparticle_in(pdg: int) -> int | None:
    """The gluino or squark that an R-hadron holds; None for any other particle."""
    if not are_r_hadrons(pdg):
        return None
    heaviest = int(str(abs(pdg) - 1_000_000)[0])
    return GLUINO if heaviest == 9 else 1_000_000 + heaviest


def has_code(pdg: Array, codes: tuple[int, ...]) -> Array:
    """Which particles have one of the codes, or are the antiparticle of one."""
    code, found = np.abs(pdg), np.zeros(np.shape(pdg), dtype=bool)
    for wanted in codes:
        found |= code == abs(wanted)
    return found
