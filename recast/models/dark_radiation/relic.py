"""ΔN_eff from B ↔ ℓχ with quantum statistics. Equation numbers refer to Bernreuther et al., arXiv:2204.01759.

χ has a thermal shape at its own temperature τT (eq. 2.17). Its energy then relaxes towards equilibrium at a rate
that depends only mildly on τ, so the linear equation is solved a few times, each with the τ of the time before.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import expit

from recast.arrays import Array
from recast.constants import COS2_THETA_W
from recast.cosmology.bath import Bath
from recast.cosmology.boltzmann import temperatures
from recast.cosmology.outcome import Condition, Cosmology, require_lifetime
from recast.cosmology.solver import integrate
from recast.errors import RecastError
from recast.models.bath_current import ALPHA
from recast.models.dark_radiation.model import DarkRadiation

MAX_DELTA_NEFF = 0.2  # from the CMB and BBN, as the paper quotes it
CMB_S4_REACH = 0.06  # twice its target resolution

_FERMION_ENERGY = 2 * 7 / 8 * math.pi**2 / 30  # ρ/T⁴ of χ in equilibrium, and of one neutrino species
_G_S_NEUTRINOS = 10.75  # when the neutrinos still have the photons' temperature
_STEP = 0.2
_MOMENTUM = np.exp(np.arange(-9.0, 5.4, _STEP))  # p/T of χ


def spectrum(x: Array, treatment: str) -> Array:
    """The energy that decays would give an empty χ, per time and over g_B Γ m_B T³/(2π²), at each of `_MOMENTUM`.

    The integral over the energy of B is done analytically. `paper` is eq. 2.19 as printed, which gives each χ the
    energy m_B/2 whatever its momentum, and has no Pauli blocking of the lepton.
    """
    lepton = x[:, None] ** 2 / (4 * _MOMENTUM)  # its smallest energy over T
    bosons = -np.log1p(-np.exp(-lepton - _MOMENTUM))
    if treatment == "paper":
        return np.asarray(_STEP * _MOMENTUM * x[:, None] / 2 * bosons)
    return np.asarray(_STEP * _MOMENTUM**2 * (bosons + np.log1p(np.exp(-lepton))) * expit(-_MOMENTUM))


def _energy(model: DarkRadiation, bath: Bath, temperature: Array) -> tuple[Array, Array]:
    """ΔN_eff as projected to today (eq. 2.5), and its value in equilibrium."""
    equilibrium = (_G_S_NEUTRINOS / bath.g_s(temperature)) ** (4 / 3)
    decays = 2 * len(model.flavours) * model.width * model.m_b / (2 * math.pi**2 * _FERMION_ENERGY * temperature)
    log_scale = np.log(decays / bath.cooling_rate(temperature))
    weights, u = spectrum(model.m_b / temperature, model.treatment), np.log(temperature[0] / temperature)
    energy = np.zeros(len(u))
    for _ in range(30):
        filled = np.clip(energy / equilibrium, 1e-12, 1 - 1e-6)
        empty = 1 - expit(-_MOMENTUM / filled[:, None] ** 0.25) / expit(-_MOMENTUM)  # 1 - r (eq. 2.18)
        log_rate = log_scale + np.log(np.sum(weights * empty, axis=1) / (1 - filled))
        terms = np.transpose([log_rate + np.log(equilibrium), log_rate])
        before, energy = energy, integrate(u, terms, np.array([[0], [1]]), np.array([[1], [-1]]), np.zeros(1))[:, 0]
        if np.abs(energy - before).max() <= 1e-4 * energy[-1]:
            return energy, equilibrium
    raise RecastError("the temperature of the dark radiation did not converge.")


def _after_freeze_out(model: DarkRadiation, bath: Bath) -> float:
    """Roughly, the ΔN_eff from those B that freeze out through B B* → γγ, γZ, ZZ at m_B/25 and decay later."""
    frozen, decayed = model.m_b / 25, bath.temperature_at_rate(model.width)
    if decayed > frozen:
        return 0.0
    sigma_v = 2 * math.pi * (ALPHA / COS2_THETA_W / model.m_b) ** 2
    parents = 2 * len(model.flavours) * 25 * bath.hubble(frozen) / (bath.entropy(frozen) * sigma_v)
    share = parents * bath.entropy(decayed) * model.m_b / 2 / (_FERMION_ENERGY * decayed**4)
    return float(share * (_G_S_NEUTRINOS / bath.g_s(decayed)) ** (4 / 3))


def cosmology(model: DarkRadiation, bath: Bath) -> Cosmology:
    require_lifetime(model.ctau_mm)
    temperature = temperatures(100 * model.m_b, model.m_b / 80)
    energy, equilibrium = _energy(model, bath, temperature)
    value, filled = float(energy[-1]), float((energy / equilibrium).max())
    conditions = {
        "delta-neff": Condition("ΔN_eff below 0.2, from the CMB and BBN", value, MAX_DELTA_NEFF),
        "cmb-s4": Condition("no signal at CMB-S4", value, CMB_S4_REACH, "projection"),
        "parent-in-equilibrium": Condition(
            "that B decays in equilibrium: its decays after freeze-out, which are left out, must add under a tenth",
            _after_freeze_out(model, bath) / max(value, 1e-300),
            0.1,
            "assumption",
        ),
    }
    details = {"thermalises": filled > 0.9, "equilibrium_share": filled}
    curves = {r"$\chi$": (energy, equilibrium)}
    return Cosmology("delta_neff", value, model.treatment, details, conditions, temperature=temperature, curves=curves)


def solvable(model: DarkRadiation) -> dict[str, Sequence[float]]:
    return {"y": (1e-12, 1.0), "m_b": (46.0, 3000.0)}
