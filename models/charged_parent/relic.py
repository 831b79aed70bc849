"""The coupled yields of s and F at any reheating temperature, after Goudelis et al., arXiv:2606.19564."""

import itertools
import math
from functools import lru_cache

from recast.cosmology import (
    Bath,
    Boltzmann,
    Condition,
    Cosmology,
    History,
    HyperchargeCurrent,
    LateDecay,
    Species,
    UndefinedCosmologyError,
    reheating,
    require_lifetime,
)

from . import rates
from .parameters import Parameters

HOTTEST = 1e3  # T/m_F; anything hotter adds under 0.1% to the yield
_BBN_START = 0.01  # GeV
_LIKE_GAUGE = 0.2  # the y at which y⁴ is a tenth or so of the gauge annihilation of F
_PAIR_THRESHOLDS = [a + b for a, b in itertools.combinations_with_replacement(rates.MASSES, 2)]


def _add_annihilation(system: Boltzmann, parent: Species) -> None:
    system.scattering("FF", (parent, parent), lambda s: rates.parent_pair(s, parent.mass), HyperchargeCurrent.FEATURES)


@lru_cache(maxsize=64)
def stable_parent(m_f: float, bath: Bath) -> tuple[float, float]:
    """The freeze-out temperature and the final yield of an F that does not decay."""
    parent = Species("F", m_f, 4)
    system = Boltzmann(bath, (parent,), m_f / 10, m_f / 1e4)
    _add_annihilation(system, parent)
    history = system.solve(thermal=True)
    return history.freeze_out(parent), history.total


def _regime(history: History, decay: LateDecay) -> str:
    """The mechanism that gives most of the dark matter."""
    # F ↔ sℓ only converts one dark particle into the other. It ties s to the bath if F is tied to it.
    if history.thermalised("ss", "sF") or (history.thermalised("decay") and history.thermalised("FF")):
        return "freeze-out"
    if 2 * (history.forward["ss"] - history.backward["ss"]) > history.total / 2:
        return "lepton annihilation"
    if not history.thermalised("FF"):
        return "frozen-in F"
    return "superWIMP" if decay.late_yield > history.total / 2 else "decays in equilibrium"


def cosmology(model: Parameters, bath: Bath) -> Cosmology:
    require_lifetime(model.ctau_mm)
    if model.m_s < 1e-15:
        raise UndefinedCosmologyError("a massless s is no dark matter. Give m_s, or use the model dark-radiation.")
    conditions, m_f, m_s, y = reheating(model.t_rh), model.m_f, model.m_s, model.coupling
    scalar, parent = Species("s", m_s, 1), Species("F", m_f, 4)
    system = Boltzmann(bath, (scalar, parent), min(model.t_rh, HOTTEST * m_f), bath.settled(m_s, model.width))
    _add_annihilation(system, parent)
    openings, lightest = [(energy, energy / 10) for energy in _PAIR_THRESHOLDS], min(_PAIR_THRESHOLDS)
    system.scattering("ss", (scalar, scalar), lambda s: y**4 * rates.scalar_pair(s, m_f, m_s), openings, lightest)
    system.scattering("sF", (scalar, parent), lambda s: y**2 * rates.mixed_pair(s, m_f, m_s))
    system.decay(parent, (scalar,), model.width)
    history = system.solve()
    decay = LateDecay(history, parent, scalar, model.width)
    regime = _regime(history, decay)

    conditions |= decay.conditions(_BBN_START) | {
        "conversions": Condition(
            "m_f - m_s above a tenth of m_f: F γ → s ℓ, which then competes with the decay, is left out",
            1 - m_s / m_f,
            0.1,
            "assumption",
            lower=True,
        ),
        "yukawa-channels": Condition(
            "m_s below 0.7 m_f where y sets the annihilation, and below 0.45 m_f for y above 0.2: ss ↔ ℓℓ̄γ, and "
            "FF̄ ↔ ℓℓ̄, ss and FF ↔ ℓℓ by y, are left out",
            m_s / m_f,
            # ss ↔ ℓℓ̄γ is s-wave, so it gains on the d-wave in a freeze-out, which is colder than a freeze-in.
            0.45 if y > _LIKE_GAUGE else 0.7 if regime == "lepton annihilation" else math.inf,
            "assumption",
        ),
        "heavy-parent": Condition(
            "m_f above 100 GeV, since m_Z is neglected in F F̄ → γZ, ZZ", m_f, 100.0, "assumption", lower=True
        ),
        "perturbative": Condition("y below √(4π), since all rates are at tree level", y, 3.545, "assumption"),
    }
    details: dict[str, float | bool | str] = {
        "regime": regime,
        "f_thermalises": history.thermalised("FF"),
        "s_thermalises": regime == "freeze-out",
        "late_decay_share": decay.late_share,
        "t_freeze_out": stable_parent(m_f, bath)[0],
    }
    return Cosmology("omega_h2", decay.omega_h2, "full", details | decay.details(), conditions, history=history)
