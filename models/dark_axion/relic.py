"""Strong and standard freeze-in through the dark axion portal. Equation numbers refer to arXiv:2501.17234."""

import math
from functools import partial

import numpy as np

from recast.cosmology import (
    Bath,
    Boltzmann,
    Condition,
    Cosmology,
    HyperchargeCurrent,
    LateDecay,
    Species,
    reduced_cross_section,
    reheating,
)
from recast.model import Array, kinematics, sm

from . import printed
from .parameters import Parameters

_BBN_START = 0.05  # GeV (section 5.3)
_BELLE_II = {"belle2-20ifb": "20/fb", "belle2-50iab": "50/ab"}


def photons_to_axions(s: Array, t: Array, u: Array, m_phi: float, m_vector: float) -> Array:
    """Σ|M|²(γγ → φφ) for a unit coupling, from γ′ exchange."""
    a, b = 1 / (t - m_vector**2), 1 / (u - m_vector**2)
    return np.asarray((s**2 * (t * a + u * b) ** 2 + ((t * u - m_phi**4) * (a + b)) ** 2) / 8)


def bosons_to_axions(s: Array, t: Array, u: Array, m_phi: float, m_vector: float, m1: float, m2: float) -> Array:
    """The same for two vector bosons of the masses `m1` and `m2`."""
    first, second, axion = m1**2, m2**2, m_phi**2

    def squared(q2: Array) -> Array:
        """One diagram, from Gram determinants of the bosons' momenta and the exchanged one."""
        left, right = (first + q2 - axion) / 2, (second + q2 - axion) / 2
        crossed = q2 * (s - first - second) / 2 + left * right
        return np.asarray((q2 * first - left**2) * (q2 * second - right**2) + crossed**2)

    total, product, w, tu = first + second, first * second, t + u, t * u
    interference = (tu - axion**2) ** 2 + tu * (2 * axion - w) ** 2 - total * (axion**2 * w + tu * (w - 4 * axion))
    interference += product * (total**2 + product - total * (4 * axion + w) + 2 * axion**2 + 4 * axion * w - 2 * tu)
    a, b = 1 / (t - m_vector**2), 1 / (u - m_vector**2)
    return np.asarray(a**2 * squared(t) + b**2 * squared(u) + a * b * interference / 4)


def photons_to_vectors(s: Array, t: Array, u: Array, m_phi: float, m_vector: float) -> Array:
    """Σ|M|²(γγ → γ′γ′) for a unit coupling, from φ exchange."""
    a, b, m2 = 1 / (t - m_phi**2), 1 / (u - m_phi**2), m_vector**2
    interference = a * b * ((m2 * s) ** 2 + (t * u - m2**2) ** 2)
    return np.asarray(((a * (t - m2) ** 2) ** 2 + (b * (u - m2) ** 2) ** 2 + interference) / 4)


def photon_fusion(s: Array, model: Parameters, to_vectors: bool) -> Array:
    """σ̂(γγ ↔ φφ), or σ̂(γγ ↔ γ′γ′)."""
    amplitude, mass = (photons_to_vectors, model.m_dark_photon) if to_vectors else (photons_to_axions, model.m_phi)
    return model.photon_coupling**4 * reduced_cross_section(
        lambda s, t, u: amplitude(s, t, u, model.m_phi, model.m_dark_photon),
        s,
        (0.0, 0.0, mass, mass),
        identical_pairs=2,
    )


def z_fusion(s: Array, model: Parameters) -> Array:
    """σ̂(γZ, ZZ ↔ φφ) for the hypercharge operator."""
    total = np.zeros_like(s)
    for other, mixing, identical_pairs in ((0.0, sm.COS2_THETA_W, 1), (sm.M_Z, sm.SIN2_THETA_W, 2)):
        amplitude = partial(bosons_to_axions, m_phi=model.m_phi, m_vector=model.m_dark_photon, m1=sm.M_Z, m2=other)
        is_open, masses = s > (sm.M_Z + other) ** 2, (sm.M_Z, other, model.m_phi, model.m_phi)
        one = reduced_cross_section(amplitude, s[is_open], masses, identical_pairs=identical_pairs)
        total[is_open] += model.g**4 * sm.SIN2_THETA_W * mixing * one
    return total


def _add_production(system: Boltzmann, model: Parameters) -> None:
    def portal(s: Array) -> Array:
        """σ̂(bath ↔ φγ′) over W(s)."""
        return np.asarray(model.g**2 * (kinematics.kallen(s, phi.mass, vector.mass) ** 1.5 / (12 * math.pi * s**2)))

    (phi, vector), current = system.species, HyperchargeCurrent(photon_only=model.operator == "photon")
    system.add("portal", (), (phi, vector), current.annihilation(portal, phi.mass + vector.mass, system.temperature))
    # If Z → φγ′ is open, the exchanged γ′ can be real. The portal holds that decay, which outweighs the rest.
    if model.operator == "photon" or model.m_phi + model.m_dark_photon <= sm.M_Z:
        system.scattering("axions", (phi, phi), lambda s: photon_fusion(s, model, False))
    else:
        openings = [(energy, energy / 100) for energy in (sm.M_Z, 2 * sm.M_Z)]
        system.scattering("axions", (phi, phi), lambda s: photon_fusion(s, model, False) + z_fusion(s, model), openings)
    system.scattering("vectors", (vector, vector), lambda s: photon_fusion(s, model, True))


def _misalignment(model: Parameters, bath: Bath) -> Condition:
    """Either the field's range is too small to matter (eq. 7), or inflation dilutes the field (eq. 9)."""
    smallest_coupling = 7e-12 * (model.m_phi / 10) ** 0.25
    highest_reheating = 1e6 * (200 / float(bath.g_rho(model.t_rh))) ** 0.25 * math.sqrt(model.m_phi / 1e-5)
    return Condition(
        "that misalignment adds no φ, which needs a larger g, a lower t_rh or a tuned initial field",
        min(smallest_coupling / model.g, model.t_rh / highest_reheating),
        1.0,
        "assumption",
    )


def _assumptions(model: Parameters, bath: Bath) -> dict[str, Condition]:
    title = "t_rh and the masses below 1/g, where the portal is an effective operator"
    found = {
        "eft": Condition(title, model.g * max(model.t_rh, model.m_dark_photon), 1.0, "assumption"),
        "misalignment": _misalignment(model, bath),
    }
    if model.operator == "photon":
        title = "t_rh below 20 GeV: the photon operator breaks SU(2), so W⁺W⁻ → φγ′ grows without limit"
        found["gauge-invariance"] = Condition(title, model.t_rh, 20.0, "assumption")
    return found


def _doubts_on_printed(model: Parameters) -> list[str]:
    doubts = {
        "The printed yields are those of the hypercharge operator, and are used unchanged.": model.operator == "photon",
        "The printed yields hold for t_rh above or below both masses, not between them. Use treatment=full.": (
            model.m_phi < model.t_rh < model.m_dark_photon
        ),
    }
    return [doubt for doubt, applies in doubts.items() if applies]


def cosmology(model: Parameters, bath: Bath) -> Cosmology:
    conditions = reheating(model.t_rh) | _assumptions(model, bath)
    phi, vector = Species(r"\phi", model.m_phi, 1), Species(r"\gamma'", model.m_dark_photon, 3)
    system = Boltzmann(bath, (phi, vector), model.t_rh, bath.settled(vector.mass, model.width))
    system.decay(vector, (phi,), model.width)
    if model.treatment == "paper":
        made = printed.yields(model, bath)
        history = system.solve(made)
        thermalises = bool(made[0] > history.equilibrium[phi][0])
        conditions["freeze-in"] = Condition(
            "that φ stays below equilibrium: the printed yields have no back-reaction",
            made[0],
            float(history.equilibrium[phi][0]),
            "assumption",
        )
        notes = _doubts_on_printed(model)
    else:
        _add_production(system, model)
        history, production = system.solve(), ("portal", "axions", "vectors")
        thermalises = history.thermalised(*production)
        conditions["freeze-in"] = Condition(
            "that the dark sector stays below equilibrium: φ f ↔ γ′ f, which matters for a freeze-out, is left out",
            history.reversed_share(*production),
            0.5,
            "assumption",
        )
        notes = []

    decay = LateDecay(history, vector, phi, model.width)
    conditions |= decay.conditions(_BBN_START)
    for name, luminosity in _BELLE_II.items():
        title = f"no single photons at Belle II with {luminosity}"
        conditions[name] = Condition(title, model.g, model.b_factory_limit(name), "projection")
    regime = "standard freeze-in" if model.t_rh >= vector.mass else "strong freeze-in"
    details: dict[str, bool | str] = {"regime": "freeze-out" if thermalises else regime, "thermalises": thermalises}
    if model.treatment == "full":
        details |= HyperchargeCurrent.recalled_inputs(phi.mass + vector.mass, model.t_rh)
    return Cosmology(
        "omega_h2", decay.omega_h2, model.treatment, details | decay.details(), conditions, notes, history=history
    )
