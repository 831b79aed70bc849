"""The Standard Model side of a new neutral current that couples to hypercharge, through the photon and the Z.

Every function takes the squared energy s in GeV², as a number or an array, and the fine-structure constant α.
With `photon_only` the current couples to the photon field instead, with neither a Z nor a factor cos θ_W.
"""

import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

import numpy as np

from recast.arrays import Array
from recast.constants import COS2_THETA_W, GAMMA_Z, M_Z, SIN2_THETA_W
from recast.inputs.schema import parse
from recast.inputs.text import read_yaml
from recast.tables import Table

Hadrons = Literal["quarks", "r-ratio"]

FREE_QUARKS_FROM = 12.0  # GeV; above it the measured R holds Z exchange, and quarks are good to a few percent


@dataclass(frozen=True)
class Fermion:
    pdg: int
    mass: float
    charge: float
    isospin: float  # T₃ of the left-handed field
    colours: int = 1


CHARGED_LEPTONS = tuple(
    Fermion(pdg, mass, -1, -0.5) for pdg, mass in ((11, 0.51099895e-3), (13, 0.1056584), (15, 1.77686))
)
NEUTRINOS = tuple(Fermion(pdg, 0.0, 0, 0.5) for pdg in (12, 14, 16))
QUARKS = tuple(
    Fermion(pdg, mass, -1 / 3, -0.5, 3) if pdg % 2 else Fermion(pdg, mass, 2 / 3, 0.5, 3)
    for pdg, mass in enumerate((0.0, 0.0, 0.095, 1.27, 4.18, 172.5), start=1)
)


@cache
def r_ratio_table() -> Table:
    path = Path(__file__).with_name("r_ratio.yaml")
    return parse(Table, read_yaml(path), path)


def r_ratio(s: Array | float) -> Array:
    """The measured σ(e⁺e⁻ → hadrons)/(4πα²/3s), up to `FREE_QUARKS_FROM` and without the narrow quarkonia."""
    return np.asarray(r_ratio_table()(np.sqrt(s)))


def couplings(s: Array | float, fermion: Fermion, alpha: float, photon_only: bool = False) -> tuple[Array, Array]:
    """The complex vector and axial couplings V_f and A_f."""
    e, s = math.sqrt(4 * math.pi * alpha), np.asarray(s, dtype=float)
    if photon_only:
        return np.full(s.shape, e * fermion.charge, dtype=complex), np.zeros(s.shape, dtype=complex)
    cos_w = math.sqrt(COS2_THETA_W)
    z = e / cos_w * s / (s - M_Z**2 + 1j * M_Z * GAMMA_Z)
    vector = e * cos_w * fermion.charge - (fermion.isospin / 2 - fermion.charge * SIN2_THETA_W) * z
    return np.asarray(vector), np.asarray(fermion.isospin / 2 * z)


def fermion_current(s: Array | float, fermion: Fermion, alpha: float, photon_only: bool = False) -> Array:
    """One fermion's term of W(s): N_c β [|V|² (1 + 2m²/s) + |A|² β²], and zero below its threshold."""
    vector, axial = couplings(s, fermion, alpha, photon_only)
    beta2 = np.maximum(1 - 4 * fermion.mass**2 / np.maximum(s, 1e-100), 0.0)
    spins = np.abs(vector) ** 2 * (3 - beta2) / 2 + np.abs(axial) ** 2 * beta2
    return np.asarray(fermion.colours * np.sqrt(beta2) * spins)


def hadron_current(s: Array | float, alpha: float, hadrons: Hadrons = "quarks", photon_only: bool = False) -> Array:
    """The hadrons' part of W(s). Where R is used, the Z's share, at most 2%, is neglected."""
    free = np.asarray(sum(fermion_current(s, quark, alpha, photon_only) for quark in QUARKS))
    if hadrons == "quarks":
        return free
    measured = 4 * math.pi * alpha * (1 if photon_only else COS2_THETA_W) * r_ratio(s)
    return np.where(np.asarray(s) < FREE_QUARKS_FROM**2, measured, free)


def current(s: Array | float, alpha: float, hadrons: Hadrons = "quarks", photon_only: bool = False) -> Array:
    """W(s), the squared couplings summed over all fermions. A unit coupling gives the width W √s/(12π).

    It tends to e² cos²θ_W Σ N_c Q² far below the Z, and to 5 g′² far above the top quark.
    """
    leptons = sum(fermion_current(s, lepton, alpha, photon_only) for lepton in (*CHARGED_LEPTONS, *NEUTRINOS))
    return np.asarray(leptons + hadron_current(s, alpha, hadrons, photon_only))
