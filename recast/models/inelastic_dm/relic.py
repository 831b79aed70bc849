"""Freeze-out by co-annihilation, χ₁χ₂ → A′, Z → Standard Model, with χ₁ and χ₂ in equilibrium with each other."""

import math
from collections.abc import Sequence

import numpy as np

from recast.arrays import Array
from recast.constants import C_LIGHT, COS2_THETA_W
from recast.cosmology.bath import Bath
from recast.cosmology.boltzmann import Reaction, Species, evolve, temperatures
from recast.cosmology.outcome import LOWEST_REHEATING, Condition, Cosmology, UndefinedCosmologyError, omega_h2
from recast.models import bath_current
from recast.models.inelastic_dm import neutron_star, widths
from recast.models.inelastic_dm.model import InelasticDarkMatter

MAX_LIFETIME = 1.0  # s, the paper's bound from nucleosynthesis

_NARROWEST = 1e-11  # Γ/M; rounding hides a narrower pole
_GAPS = (1e-4, 3e-3, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3)  # relative distances from the resonance


def coannihilation(s: Array, model: InelasticDarkMatter, width: float) -> Array:
    """σ̂(χ₁χ₂ ↔ bath)/W(s), with the pole of an A′ of that total width."""
    dark = model.alpha_d * widths.pair_width(np.sqrt(s), model.m_chi1, model.delta)
    visible = model.mixing**2 * np.sqrt(s) / (12 * math.pi * COS2_THETA_W)
    return np.asarray(96 * math.pi * s * dark * visible / ((s - model.m_a**2) ** 2 + (model.m_a * width) ** 2))


def cosmology(model: InelasticDarkMatter, bath: Bath) -> Cosmology:
    width = model.dark_photon_width
    if width < _NARROWEST * model.m_a:
        raise UndefinedCosmologyError("alpha_d and epsilon are too small for a freeze-out. Raise alpha_d.")
    chi = Species(r"\chi_1 + \chi_2", model.m_chi1, 2, excited=(model.m_chi2,))
    # Near the resonance, annihilation goes on until the splitting ends it.
    temperature = temperatures(model.m_chi2, min(model.m_chi1 / 1e3, model.delta / 30))
    rate = bath_current.annihilation(
        lambda s: coannihilation(s, model, width),
        model.m_chi1 + model.m_chi2,
        temperature,
        alpha=widths.ALPHA,
        poles=[(model.m_a, width / 2)],
    )
    history = evolve(bath, temperature, (chi,), {"co": Reaction((), (chi, chi), rate)}, thermal=True)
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
        "early": Condition(
            "a freeze-out above 4 MeV, before nucleosynthesis", frozen, LOWEST_REHEATING, "assumption", lower=True
        ),
    }
    recalled = bath_current.recalled_inputs(model.m_chi1 + model.m_chi2, frozen)
    details: dict[str, float | str] = {"t_freeze_out": frozen, "lifetime_s": lifetime}
    details |= star | recalled
    value = omega_h2(model.m_chi1, history.total)
    return Cosmology("omega_h2", value, "full", details, conditions, temperature=temperature, curves=history.curves())


def solvable(model: InelasticDarkMatter) -> dict[str, Sequence[float]]:
    lightest = 2 * model.m_chi1 + model.delta
    masses = [lightest * (1 + gap) for gap in _GAPS]
    low, high = (3.07, 154.6) if model.epsilon is None else (0.0, 5000.0)  # where the LEP bound is known
    heaviest, widest = (model.m_a - model.delta) / 2, model.m_a - 2 * model.m_chi1
    return {
        "epsilon": (1e-6, 0.5),
        "alpha_d": (1e-7, 4 * math.pi),
        "m_a": sorted({min(max(mass, low), high) for mass in (*masses, 85.0, 92.0, 100.0, high) if mass > lightest}),
        "m_chi1": (heaviest / 100, *(heaviest * (1 - gap) for gap in reversed(_GAPS))),
        "delta": (min(1.03e-3, widest), max(widest * (1 - _GAPS[0]), 1.03e-3)),
    }
