"""Freeze-in of φ and γ′ after a low reheating. Equation numbers refer to Arias et al., arXiv:2507.15930."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from recast.arrays import Array
from recast.constants import COS2_THETA_W, GAMMA_HIGGS, HBAR_C, HIGGS_VEV, M_HIGGS
from recast.cosmology import average
from recast.cosmology.bath import Bath
from recast.cosmology.boltzmann import Reaction, Species, evolve, temperatures
from recast.cosmology.late_decay import LateDecay, last_temperature
from recast.cosmology.outcome import OBSERVED_OMEGA_H2, Condition, Cosmology, omega_h2, reheating, require_lifetime
from recast.models import bath_current, hypercharge
from recast.models.dark_axion.relic import photons_to_vectors
from recast.models.dark_photon.model import DarkPhoton

_BBN_START = 0.01  # GeV (eq. 3.18)
_GAP = 1.001e-3  # GeV, just above the smallest m_phi - m_dm that the model accepts

# Each fermion's mass and its factor for colour. In `full`, b and c have their masses at m_h, and the quarks
# their QCD correction; these are recalled values, and give 57% for h → b b̄.
_LEPTONS = tuple((lepton.mass, 1.0) for lepton in hypercharge.CHARGED_LEPTONS)
_FERMIONS = {
    "paper": (*_LEPTONS, *((quark.mass, 3.0) for quark in hypercharge.QUARKS)),
    "full": (*_LEPTONS, (0.095, 3.66), (0.62, 3.66), (2.79, 3.66)),
}


def higgs_to_fermions(energy: Array | float, treatment: str) -> Array:
    """The width to fermions of a Higgs boson with the mass `energy`."""
    terms = (n * m**2 * np.maximum(1 - (2 * m / energy) ** 2, 0.0) ** 1.5 for m, n in _FERMIONS[treatment])
    return np.asarray(sum(terms) * energy / (8 * math.pi * HIGGS_VEV**2))


def _higgs_to_scalars(model: DarkPhoton) -> float:
    """Γ(h → φφ) (eq. 2.6)."""
    return GAMMA_HIGGS * model.branching_ratio / (1 - model.branching_ratio)


def higgs_portal(s: Array, model: DarkPhoton) -> Array:
    """σ̂(φφ ↔ f f̄), with the Higgs pole."""
    width = GAMMA_HIGGS + _higgs_to_scalars(model)
    scalars = 4 * (model.lambda_hs * HIGGS_VEV) ** 2 * np.sqrt(np.maximum(s - 4 * model.m_phi**2, 0.0))
    return np.asarray(
        scalars * higgs_to_fermions(np.sqrt(s), "full") / ((s - M_HIGGS**2) ** 2 + (M_HIGGS * width) ** 2)
    )


def threshold_sigma_v(model: DarkPhoton) -> float:
    """σv(φφ → f f̄) at rest: eq. 3.11 with π for 4π, as the Lagrangian of eq. 2.1 requires."""
    energy = 2 * model.m_phi
    propagator = (energy**2 - M_HIGGS**2) ** 2 + (M_HIGGS * GAMMA_HIGGS) ** 2
    return float(8 * (model.lambda_hs * HIGGS_VEV) ** 2 * higgs_to_fermions(energy, "paper") / energy / propagator)


def _pair_rates(model: DarkPhoton, phi: Species, temperature: Array) -> dict[str, average.Rate]:
    """The ways in which the bath makes φφ."""
    if model.treatment == "paper":
        log_rate = 2 * phi.log_scaled_density(temperature) + math.log(max(threshold_sigma_v(model) / 2, 1e-300))
        return {"fermions": average.Rate(2 * model.m_phi, log_rate)}
    width = GAMMA_HIGGS + _higgs_to_scalars(model)
    features = [(M_HIGGS, width / 2), *((2 * mass, mass / 10) for mass, _ in _FERMIONS["full"])]
    threshold = max(2 * model.m_phi, bath_current.LIGHTEST_PAIR)
    # WW*, gluons and the rest count on the pole only. Fermions are left out here, since σ̂ holds their share of it.
    others = (GAMMA_HIGGS - float(higgs_to_fermions(M_HIGGS, "full"))) * model.branching_ratio
    return {
        "fermions": average.scattering(lambda s: higgs_portal(s, model), threshold, temperature, features),
        "bosons": average.decay(M_HIGGS, 1, others, temperature),
    }


def _photon_fusion(model: DarkPhoton, bath: Bath, temperature: Array) -> float:
    """The Ωh² that γγ → γ′γ′ would freeze in. It needs no real φ, so m_φ/T does not suppress it exponentially."""
    amplitude = partial(photons_to_vectors, m_phi=model.m_phi, m_vector=model.m_dm)
    masses = (0.0, 0.0, model.m_dm, model.m_dm)
    hottest = temperature[temperature > temperature[0] / 10]
    rate = average.scattering(
        lambda s: average.reduced_cross_section(amplitude, s, masses, identical_pairs=2), 2 * model.m_dm, hottest
    )
    made = np.exp(rate.log_scaled - rate.threshold / hottest) / (bath.entropy(hottest) * bath.cooling_rate(hottest))
    return omega_h2(
        model.m_dm, 2 * (COS2_THETA_W * model.coupling**2) ** 2 * float(np.trapezoid(made, -np.log(hottest)))
    )


def cosmology(model: DarkPhoton, bath: Bath) -> Cosmology:
    require_lifetime(model.ctau_mm)
    conditions, width = reheating(model.t_rh), HBAR_C / model.ctau_mm
    vector, phi = Species(r"\gamma'", model.m_dm, 3), Species(r"\phi", model.m_phi, 1)
    temperature = temperatures(model.t_rh, last_temperature(bath, model.m_phi, width))
    pairs = {name: Reaction((), (phi, phi), rate) for name, rate in _pair_rates(model, phi, temperature).items()}
    portal = bath_current.portal(model.coupling, model.m_phi, model.m_dm, temperature)
    reactions = pairs | {
        "portal": Reaction((), (vector, phi), portal),
        "decay": Reaction((phi,), (vector,), average.decay(model.m_phi, 1, width, temperature)),
    }
    history = evolve(bath, temperature, (vector, phi), reactions)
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
        temperature=temperature,
        curves=history.curves(),
    )


def solvable(model: DarkPhoton) -> dict[str, Sequence[float]]:
    lightest, heaviest = max(model.m_dm + _GAP, 0.1), M_HIGGS / 2 * (1 - 1e-6)
    return {
        "lambda_hs": (1e-14, 4 * math.pi),
        "g_d": (1e-18, 1e-3),
        "m_phi": np.linspace(min(lightest, heaviest), heaviest, 16).tolist(),
        "m_dm": [share * (model.m_phi - _GAP) for share in (1e-7, 0.5, 0.9, 1.0)],
        "t_rh": (4e-3, 1e3),
    }
