"""ΔN_eff from B ↔ ℓχ with quantum statistics, and from ℓℓ̄ ↔ χχ̄ with classical ones.

Equation numbers refer to Bernreuther et al., arXiv:2204.01759.

χ has a thermal shape at its own temperature τT (eq. 2.17). Its energy then relaxes towards equilibrium at a rate
that depends only mildly on τ, so the linear equation is solved a few times, each with the τ of the time before.
"""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy.special import expit

from recast import RecastError
from recast.cosmology import (
    PLANCK_MASS,
    Bath,
    Boltzmann,
    Condition,
    Cosmology,
    HyperchargeCurrent,
    Rate,
    reduced_cross_section,
    require_lifetime,
    scattering_rate,
)
from recast.model import Array, sm

from .parameters import Parameters

MAX_DELTA_NEFF = 0.2  # from the CMB and BBN, as the paper quotes it
CMB_S4_REACH = 0.06  # twice its target resolution

_FERMION_ENERGY = 2 * 7 / 8 * math.pi**2 / 30  # ρ/T⁴ of χ in equilibrium, and of one neutrino species
_G_S_NEUTRINOS = 10.75  # when the neutrinos still have the photons' temperature
_FEEBLE = 1e-4  # below this y, ℓℓ̄ ↔ χχ̄ changes ΔN_eff by under 1e-5 of itself
_FASTEST = 1e8  # a relaxation rate over H that is equilibrium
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


def lepton_pair(s: Array, m_b: float, m_lepton: float) -> Array:
    """σ̂(ℓℓ̄ ↔ χχ̄)/y⁴ for one flavour, from B exchange. Without m_ℓ and far below m_B it is s²/(24π m_B⁴)."""
    return reduced_cross_section(
        lambda s, t, u: ((t - m_lepton**2) / (t - m_b**2)) ** 2, s, (m_lepton, m_lepton, 0.0, 0.0), exchanged=m_b
    )


def _annihilations(model: Parameters, temperature: Array) -> list[Rate]:
    """By flavour, the energy that ℓℓ̄ → χχ̄ gives χ per volume and time."""
    found = []
    for flavour in model.flavours:
        mass = sm.LEPTON_MASSES[sm.LEPTONS[flavour]]
        rate = scattering_rate(partial(lepton_pair, m_b=model.m_b, m_lepton=mass), 2 * mass, temperature)
        energy = 2 * mass + np.maximum(rate.power(temperature), 1.0) * temperature
        found.append(Rate(2 * mass, rate.log_scaled + np.log(model.coupling**4 * energy)))
    return found


def _energy(model: Parameters, system: Boltzmann, annihilations: Sequence[Rate] = ()) -> tuple[Array, Array]:
    """ΔN_eff as projected to today (eq. 2.5), and its value in equilibrium."""
    bath, temperature = system.bath, system.temperature
    equilibrium = (_G_S_NEUTRINOS / bath.g_s(temperature)) ** (4 / 3)
    decays = 2 * len(model.flavours) * model.width * model.m_b * temperature**3 / (2 * math.pi**2)
    expansion = _FERMION_ENERGY * temperature**4 * bath.cooling_rate(temperature)
    weights, energy = spectrum(model.m_b / temperature, model.treatment), np.zeros(len(temperature))
    for _ in range(60):
        filled = np.clip(energy / equilibrium, 1e-12, 1 - 1e-6)
        tau = filled**0.25
        empty = 1 - expit(-_MOMENTUM / tau[:, None]) / expit(-_MOMENTUM)  # 1 - r (eq. 2.18)
        gain = decays * np.sum(weights * empty, axis=1)
        for one in annihilations:  # the reverse reaction is the same function of χ's temperature
            barrier = one.threshold / temperature
            reverse = np.maximum(one.power(temperature), 1.0) * np.log(tau) - barrier * (1 / tau - 1)
            gain -= np.exp(one.log_scaled - barrier) * np.expm1(reverse)
        rate = gain / (expansion * (1 - filled))
        log_rate = -np.log(1 / (rate + 1e-30 * min(rate.max(), 1.0)) + 1 / _FASTEST)
        before, energy = energy, system.relax(log_rate, equilibrium)
        if np.abs(energy - before).max() <= 1e-4 * energy[-1]:
            return energy, equilibrium
    raise RecastError("the temperature of the dark radiation did not converge.")


def _after_freeze_out(model: Parameters, bath: Bath) -> float:
    """Roughly, the ΔN_eff from those B that freeze out through B B* → γγ, γZ, ZZ at m_B/25 and decay later."""
    frozen, decayed = model.m_b / 25, bath.temperature_at_rate(model.width)
    if decayed > frozen:
        return 0.0
    sigma_v = 2 * math.pi * (HyperchargeCurrent().alpha / sm.COS2_THETA_W / model.m_b) ** 2
    parents = 2 * len(model.flavours) * 25 * bath.hubble(frozen) / (bath.entropy(frozen) * sigma_v)
    share = parents * bath.entropy(decayed) * model.m_b / 2 / (_FERMION_ENERGY * decayed**4)
    return float(share * (_G_S_NEUTRINOS / bath.g_s(decayed)) ** (4 / 3))


def _large_coupling(model: Parameters, growth: float, value: float) -> dict[str, Condition]:
    """`growth` is ΔN_eff with ℓℓ̄ ↔ χχ̄ over that without."""
    titles = {
        "paper": "that ℓℓ̄ ↔ χχ̄, which only treatment=full includes, adds under a tenth to ΔN_eff",
        "full": "that ℓℓ̄ ↔ χχ̄ adds under a tenth to ΔN_eff: it is included, but classically and without χℓ → χℓ",
    }
    # Once the τ has gone, a loop of B and τ still couples χ to the photon.
    largest = 1.0 if model.flavours == ("tau",) else 3.5
    return {
        "scattering": Condition(titles[model.treatment], growth - 1, 0.1, "assumption"),
        "perturbative": Condition(
            f"y below {largest:g}, since all rates are at tree level", model.coupling, largest, "assumption"
        ),
        "before-neutrinos": Condition("that χ decouples before the neutrinos do", value, 1.03, "assumption"),
    }


def cosmology(model: Parameters, bath: Bath) -> Cosmology:
    require_lifetime(model.ctau_mm)
    # ℓℓ̄ ↔ χχ̄ falls below H at twice this temperature or more.
    decoupled = (model.m_b / max(model.coupling, _FEEBLE)) ** (4 / 3) / PLANCK_MASS ** (1 / 3)
    system = Boltzmann(bath, (), 100 * model.m_b, min(model.m_b / 80, decoupled / 5))
    temperature = system.temperature
    energy, equilibrium = _energy(model, system)
    growth = 1.0
    if model.coupling > _FEEBLE:
        complete = _energy(model, system, _annihilations(model, temperature))[0]
        growth = float(complete[-1] / energy[-1])
        if model.treatment == "full":
            energy = complete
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
    } | _large_coupling(model, growth, value)
    details = {"thermalises": filled > 0.9, "equilibrium_share": filled}
    curves = {r"$\chi$": (energy, equilibrium)}
    return Cosmology("delta_neff", value, model.treatment, details, conditions, temperature=temperature, curves=curves)
