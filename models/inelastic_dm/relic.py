"""Freeze-out by co-annihilation, χ₁χ₂ → A′, Z → Standard Model, with χ₁ and χ₂ in equilibrium with each other."""

import math

import numpy as np

from recast.cosmology import Bath, Boltzmann, Condition, Cosmology, Species, UndefinedCosmologyError, omega_h2
from recast.model import C_LIGHT, Array, sm

from . import neutron_star, widths
from .parameters import Parameters

MAX_LIFETIME = 1.0  # s, the paper's bound from nucleosynthesis

_NARROWEST = 1e-11  # Γ/M; rounding hides a narrower pole


def coannihilation(s: Array, model: Parameters, width: float) -> Array:
    """σ̂(χ₁χ₂ ↔ bath)/W(s), with the pole of an A′ of that total width."""
    dark = model.alpha_d * widths.pair_width(np.sqrt(s), model.m_chi1, model.delta)
    visible = model.mixing**2 * np.sqrt(s) / (12 * math.pi * sm.COS2_THETA_W)
    return np.asarray(96 * math.pi * s * dark * visible / ((s - model.m_a**2) ** 2 + (model.m_a * width) ** 2))


def cosmology(model: Parameters, bath: Bath) -> Cosmology:
    width = model.dark_photon_width
    if width < _NARROWEST * model.m_a:
        raise UndefinedCosmologyError("alpha_d and epsilon are too small for a freeze-out. Raise alpha_d.")
    chi = Species(r"\chi_1 + \chi_2", model.m_chi1, 2, excited=(model.m_chi2,))
    # Near the resonance, annihilation goes on until the splitting ends it.
    system = Boltzmann(bath, (chi,), model.m_chi2, min(model.m_chi1 / 1e3, model.delta / 30))
    rate = widths.CURRENT.annihilation(
        lambda s: coannihilation(s, model, width),
        model.m_chi1 + model.m_chi2,
        system.temperature,
        [(model.m_a, width / 2)],
    )
    system.add("co", (), (chi, chi), rate)
    history = system.solve(thermal=True)
    frozen = history.freeze_out(chi)
    lifetime = model.ctau_mm / C_LIGHT * 1e-9
    star, excitable = neutron_star.capture(model), neutron_star.largest_splitting(model.m_chi1)
    too_feeble = model.delta < excitable and not star["neutron_star_saturated"]
    conditions = {
        "bbn-lifetime": Condition("that χ₂ decays within 1 s, before nucleosynthesis", lifetime, MAX_LIFETIME),
        "neutron-star": Condition(
            "a splitting too large, or a coupling too small, for a neutron star to capture every χ₁",
            model.delta,
            0.0 if too_feeble else excitable,
            "projection",
            lower=True,
        ),
        "thermal": Condition(
            "that χ was in equilibrium with the bath, which needs a larger epsilon or alpha_d",
            history.forward["co"] / float(history.equilibrium[chi][0]),
            3.0,
            "assumption",
            lower=True,
        ),
        "coannihilation": Condition(
            "delta below m_chi1/2: χ₁ and χ₂ are taken to convert quickly, and χ₁χ₁ annihilation is left out",
            model.delta / model.m_chi1,
            0.5,
            "assumption",
        ),
        "perturbative": Condition(
            "alpha_d below 1, since all rates are at tree level", model.alpha_d, 1.0, "assumption"
        ),
        "early": Condition("a freeze-out above 4 MeV, before nucleosynthesis", frozen, 4e-3, "assumption", lower=True),
    }
    recalled = widths.CURRENT.recalled_inputs(model.m_chi1 + model.m_chi2, frozen)
    details: dict[str, float | str] = {"t_freeze_out": frozen, "lifetime_s": lifetime}
    details |= star | recalled
    value = omega_h2(model.m_chi1, history.total)
    return Cosmology("omega_h2", value, "full", details, conditions, history=history)
