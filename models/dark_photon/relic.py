"""Freeze-in of φ and γ′ after a low reheating. Equation numbers refer to Arias et al., arXiv:2507.15930."""

import math
from functools import partial

import numpy as np

from recast.cosmology import (
    OBSERVED_OMEGA_H2,
    Bath,
    Boltzmann,
    Condition,
    Cosmology,
    HyperchargeCurrent,
    LateDecay,
    Rate,
    Species,
    decay_rate,
    omega_h2,
    reduced_cross_section,
    reheating,
    require_lifetime,
    scattering_rate,
)
from recast.model import HBAR_C, Array, kinematics, sm

from .parameters import Parameters

_BBN_START = 0.01  # GeV (eq. 3.18)

# Each fermion's mass and its factor for colour. In `full`, b and c have their masses at m_h, and the quarks
# their QCD correction; these are recalled values, and give 57% for h → b b̄.
_LEPTONS = tuple((lepton.mass, 1.0) for lepton in sm.CHARGED_LEPTONS)
_FERMIONS = {
    "paper": (*_LEPTONS, *((quark.mass, 3.0) for quark in sm.QUARKS)),
    "full": (*_LEPTONS, (0.095, 3.66), (0.62, 3.66), (2.79, 3.66)),
}


def higgs_to_fermions(energy: Array | float, treatment: str) -> Array:
    """The width to fermions of a Higgs boson with the mass `energy`."""
    terms = (n * m**2 * np.maximum(1 - (2 * m / energy) ** 2, 0.0) ** 1.5 for m, n in _FERMIONS[treatment])
    return np.asarray(sum(terms) * energy / (8 * math.pi * sm.HIGGS_VEV**2))


def _higgs_to_scalars(model: Parameters) -> float:
    """Γ(h → φφ) (eq. 2.6)."""
    return sm.GAMMA_HIGGS * model.branching_ratio / (1 - model.branching_ratio)


def higgs_portal(s: Array, model: Parameters) -> Array:
    """σ̂(φφ ↔ f f̄), with the Higgs pole."""
    width = sm.GAMMA_HIGGS + _higgs_to_scalars(model)
    scalars = 4 * (model.lambda_hs * sm.HIGGS_VEV) ** 2 * np.sqrt(np.maximum(s - 4 * model.m_phi**2, 0.0))
    return np.asarray(
        scalars * higgs_to_fermions(np.sqrt(s), "full") / ((s - sm.M_HIGGS**2) ** 2 + (sm.M_HIGGS * width) ** 2)
    )


def threshold_sigma_v(model: Parameters) -> float:
    """σv(φφ → f f̄) at rest: eq. 3.11 with π for 4π, as the Lagrangian of eq. 2.1 requires."""
    energy = 2 * model.m_phi
    propagator = (energy**2 - sm.M_HIGGS**2) ** 2 + (sm.M_HIGGS * sm.GAMMA_HIGGS) ** 2
    return float(8 * (model.lambda_hs * sm.HIGGS_VEV) ** 2 * higgs_to_fermions(energy, "paper") / energy / propagator)


def _pair_rates(model: Parameters, phi: Species, temperature: Array) -> dict[str, Rate]:
    """The ways in which the bath makes φφ."""
    if model.treatment == "paper":
        log_rate = 2 * phi.log_scaled_density(temperature) + math.log(max(threshold_sigma_v(model) / 2, 1e-300))
        return {"fermions": Rate(2 * model.m_phi, log_rate)}
    width = sm.GAMMA_HIGGS + _higgs_to_scalars(model)
    features = [(sm.M_HIGGS, width / 2), *((2 * mass, mass / 10) for mass, _ in _FERMIONS["full"])]
    threshold = max(2 * model.m_phi, 2 * sm.CHARGED_LEPTONS[0].mass)
    # WW*, gluons and the rest count on the pole only. Fermions are left out here, since σ̂ holds their share of it.
    others = (sm.GAMMA_HIGGS - float(higgs_to_fermions(sm.M_HIGGS, "full"))) * model.branching_ratio
    return {
        "fermions": scattering_rate(lambda s: higgs_portal(s, model), threshold, temperature, features),
        "bosons": decay_rate(sm.M_HIGGS, 1, others, temperature),
    }


def portal_factor(s: Array, model: Parameters) -> Array:
    """σ̂(bath ↔ φγ′) over W(s)."""
    return np.asarray(
        model.coupling**2 * (kinematics.kallen(s, model.m_phi, model.m_dm) ** 1.5 / (12 * math.pi * s**2))
    )


def _photon_fusion(model: Parameters, bath: Bath, temperature: Array) -> float:
    """The Ωh² that γγ → γ′γ′ would freeze in. It needs no real φ, so m_φ/T does not suppress it exponentially."""

    def amplitude(s: Array, t: Array, u: Array) -> Array:
        """Σ|M|² for a unit coupling."""
        a, b, m2 = 1 / (t - model.m_phi**2), 1 / (u - model.m_phi**2), model.m_dm**2
        interference = a * b * ((m2 * s) ** 2 + (t * u - m2**2) ** 2)
        return np.asarray(((a * (t - m2) ** 2) ** 2 + (b * (u - m2) ** 2) ** 2 + interference) / 4)

    masses = (0.0, 0.0, model.m_dm, model.m_dm)
    hottest = temperature[temperature > temperature[0] / 10]
    rate = scattering_rate(
        lambda s: reduced_cross_section(amplitude, s, masses, identical_pairs=2), 2 * model.m_dm, hottest
    )
    made = np.exp(rate.log_scaled - rate.threshold / hottest) / (bath.entropy(hottest) * bath.cooling_rate(hottest))
    return omega_h2(
        model.m_dm, 2 * (sm.COS2_THETA_W * model.coupling**2) ** 2 * float(np.trapezoid(made, -np.log(hottest)))
    )


def cosmology(model: Parameters, bath: Bath) -> Cosmology:
    require_lifetime(model.ctau_mm)
    conditions, width = reheating(model.t_rh), HBAR_C / model.ctau_mm
    vector, phi = Species(r"\gamma'", model.m_dm, 3), Species(r"\phi", model.m_phi, 1)
    system = Boltzmann(bath, (vector, phi), model.t_rh, bath.settled(model.m_phi, width))
    temperature = system.temperature
    pairs = _pair_rates(model, phi, temperature)
    for name, rate in pairs.items():
        system.add(name, (), (phi, phi), rate)
    portal = HyperchargeCurrent().annihilation(partial(portal_factor, model=model), phi.mass + vector.mass, temperature)
    system.add("portal", (), (vector, phi), portal)
    system.decay(phi, (vector,), width)
    history = system.solve()
    decay = LateDecay(history, phi, vector, width)

    conditions |= decay.conditions(_BBN_START) | {
        "eft": Condition(
            "t_rh and m_phi below 1/g_d, where the portal is an effective operator",
            max(model.t_rh, model.m_phi) * model.coupling,
            1.0,
            "assumption",
        ),
        "channels": Condition(
            "t_rh below both m_phi and 20 GeV: φ f → γ′ f, W⁺W⁻ → φφ and hh → φφ are left out",
            model.t_rh,
            min(model.m_phi, 20.0),
            "assumption",
        ),
        "photon-fusion": Condition(
            "a g_d so small that γγ → γ′γ′, which is left out, adds under a tenth to the density",
            _photon_fusion(model, bath, temperature) / max(decay.omega_h2, OBSERVED_OMEGA_H2 / 100),
            0.1,
            "assumption",
        ),
        "freeze-in": Condition(
            "that γ′ stays below equilibrium: φ f ↔ γ′ f, which matters for its freeze-out, is left out",
            history.reversed_share("portal", "decay"),
            0.5,
            "assumption",
        ),
        "free-quarks": Condition(
            "m_phi above 5 GeV, since φφ annihilates to free quarks", model.m_phi, 5.0, "assumption", lower=True
        ),
    }
    details = {"phi_thermalises": history.thermalised(*pairs), "phi_reannihilated": history.reversed_share(*pairs)}
    recalled = {"recalled_inputs": "the masses of b and c at m_h"} if model.treatment == "full" else {}
    return Cosmology(
        "omega_h2",
        decay.omega_h2,
        model.treatment,
        {**details, **decay.details(), **recalled},
        conditions,
        history=history,
    )
