"""Inelastic dark matter: the widths, cross sections and boosts at the benchmarks of Roy, Sanyal and Scopel.

The yields are checked by `recast validate faser faser2`.
"""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import awkward as ak
import numpy as np
import pythia8mc
from scipy.integrate import dblquad

from recast.model import Array, VectorBoson, sm
from recast.search import Check, Validation

from . import neutron_star
from .model import CHI2, SQRT_S, InelasticDarkMatter
from .widths import ALPHA

SOURCE = "Roy, Sanyal and Scopel, eq. 31"
ONE_CAUSE = (
    "The paper's lifetimes need ε near 0.045 and its cross sections ε near 0.016, so no ε gives both. Its σ includes "
    "the decay of χ₂, which MadGraph divides by the width that it is given: a width about 3 times too large would "
    "shorten cτ and lower σ alike. That cause is not confirmed. See docs/inelastic-dark-matter.md."
)
PRODUCT = "An error in the paper's total width cancels here. Its two-digit δ leaves 5 to 12%, and it goes as ε⁴ α² α_D."

theory = partial(Check, kind="theory paper")
independent = partial(Check, kind="independent calculation")


def benchmarks(validation: Validation) -> Iterator[tuple[str, Any, InelasticDarkMatter]]:
    for name, point in validation.read("benchmarks.yaml").items():
        yield name, point, validation.model("inelastic-dm", **point["masses"])


def boosts(validation: Validation, model: InelasticDarkMatter, events: int) -> tuple[Array, Array]:
    """pT/m and |p_z|/m of χ₂ in unweighted A′ events, as in the paper's figure 4."""
    batches = (batch.particles for batch in validation.events(model.processes(SQRT_S)[0], events))
    chi2 = ak.flatten(ak.concatenate([particles[particles.pdg == CHI2] for particles in batches]))
    return np.asarray(chi2.pt, dtype=float) / model.m_chi2, np.abs(np.asarray(chi2.pz, dtype=float)) / model.m_chi2


def against_the_paper(validation: Validation) -> Iterator[Check]:
    for name, point, model in benchmarks(validation):
        ctau, cross_section = model.ctau_mm / 1000, model.own_cross_section_pb()
        leptons = sum(model.derived().get(f"br_{pair}") or 0.0 for pair in ("ee", "mumu"))
        yield theory(f"{name}: cτ [m]", ctau, 0.0, point["ctau_m"], SOURCE, note=ONE_CAUSE)
        yield theory(f"{name}: σ [pb]", cross_section, 0.0, point["cross_section_pb"], SOURCE, note=ONE_CAUSE)
        ours, theirs = cross_section * leptons / ctau, point["cross_section_pb"] / point["ctau_m"]
        yield theory(f"{name}: σ BR(ℓℓ)/cτ [pb/m]", ours, 0.0, theirs, SOURCE, note=PRODUCT)


def dalitz_width(model: InelasticDarkMatter, lepton: float) -> float:
    """Γ(χ₂ → χ₁ℓℓ) from the paper's eqs. 25 to 27, with 16π in place of 16π²."""
    m1, m2, l2 = model.m_chi1, model.m_chi2, lepton**2

    def limit(s2: float, sign: int) -> float:
        roots = math.sqrt(math.prod((s2 - m**2 - l2) ** 2 - 4 * m**2 * l2 for m in (m1, m2)))
        return m1**2 + l2 + ((m2**2 - l2 - s2) * (m1**2 - l2 + s2) + sign * roots) / (2 * s2)

    def integrand(s1: float, s2: float) -> float:
        amplitude = (s1 + s2 - 2 * m1 * m2 - 2 * l2) * ((m1 + m2) ** 2 + 4 * l2) + 2 * (l2 + m1 * m2) ** 2
        return 4 * (amplitude - s1**2 - s2**2) / (m1**2 + m2**2 + 2 * l2 - s1 - s2 - model.m_a**2) ** 2

    ends = (m1 + lepton) ** 2, (m2 - lepton) ** 2
    integral = dblquad(integrand, *ends, lambda s2: limit(s2, -1), lambda s2: limit(s2, 1), epsabs=0, epsrel=1e-4)[0]
    return float(model.mixing**2 * model.alpha_d * ALPHA / (16 * math.pi * m2**3) * integral)


def leptonic_widths(validation: Validation) -> Iterator[Check]:
    for name, _, model in benchmarks(validation):
        width = model.mixing**2 * model.alpha_d * model.channels[0].width
        label, electron = f"{name}: Γ(χ₂ → χ₁e⁺e⁻) [GeV]", sm.CHARGED_LEPTONS[0].mass
        yield theory(label, width, 0.0, dalitz_width(model, electron), "the paper's eq. 25, with 16π", 0.005)
        limit = 4 * model.mixing**2 * ALPHA * model.alpha_d * model.delta**5 / (15 * math.pi * model.m_a**4)
        yield theory(label, width, 0.0, limit, "the paper's eq. 24, which holds for δ ≪ m_chi1", 0.10)


def drell_yan(mass: float, events: int, seed: int) -> tuple[float, float, Array]:
    """Pythia's q q̄ → γ* → μ⁺μ⁻ around a mass: dσ/dM in pb/GeV, its error, and the pairs' rapidities."""
    low, high = 0.99 * mass, 1.01 * mass
    settings = (
        *("Print:quiet = on", "Random:setSeed = on", f"Random:seed = {1 + seed}"),
        "PDF:pSet = LHAGrid1:NNPDF31_lo_as_0118_0000.dat",
        *(f"Beams:eCM = {SQRT_S}", "PartonLevel:all = off", "SigmaProcess:alphaEMorder = 0"),
        *("WeakSingleBoson:ffbar2gmZ = on", "WeakZ0:gmZmode = 1", "23:onMode = off", "23:onIfAny = 13"),
        *(f"PhaseSpace:mHatMin = {low}", f"PhaseSpace:mHatMax = {high}"),
    )
    pythia = pythia8mc.Pythia("", False)
    if not (all(map(pythia.readString, settings)) and pythia.init()):
        raise RuntimeError("Pythia could not start.")
    rapidities = np.array([pythia.process[5].y() for _ in range(events) if pythia.next()])
    info = pythia.infoPython()
    return 1e9 * info.sigmaGen() / (high - low), 1e9 * info.sigmaErr() / (high - low), rapidities


def production(validation: Validation) -> Iterator[Check]:
    source, means = "Pythia's own Drell-Yan process, with the same parton densities", []
    for seed, (name, _, model) in enumerate(benchmarks(validation)):
        e2 = 4 * math.pi * ALPHA
        rate, error, rapidities = drell_yan(model.m_a, 20_000, seed)
        # A narrow vector with the photon's couplings has σ = 3π M/(2α) dσ/dM.
        scale, ours = 3 * math.pi * model.m_a / (2 * ALPHA), VectorBoson(model.m_a, SQRT_S, e2 / 9, 4 * e2 / 9)
        label = f"{name}: σ for the photon's couplings [pb]"
        yield independent(label, ours.cross_section_pb, scale * error, scale * rate, source, 0.02)

        transverse, longitudinal = boosts(validation, model, 100_000)
        means.append((transverse.mean(), longitudinal.mean()))
        at_rest = (model.m_a**2 + model.m_chi2**2 - model.m_chi1**2) / (2 * model.m_a * model.m_chi2)
        gamma, theirs = np.sqrt(1 + transverse**2 + longitudinal**2), at_rest * np.cosh(rapidities)
        error = math.sqrt(gamma.var() / len(gamma) + theirs.var() / len(theirs))
        yield independent(f"{name}: mean γ of χ₂", gamma.mean(), error, theirs.mean(), source, 0.05)
        edge = math.sqrt(at_rest**2 - 1)
        yield independent(f"{name}: largest pT/m", transverse.max(), 0.0, edge, "two-body kinematics", within=0.002)

    figure = "what the paper says of its figure 4, whose curves were not available"
    forward = sum(longitudinal > 10 * transverse for transverse, longitudinal in means)
    yield theory("points whose mean |p_z|/m is over 10 times their mean pT/m", forward, 0.0, 4, figure, within=0)
    falling = sum(lighter[1] > heavier[1] for lighter, heavier in pairwise(means))
    yield theory("steps from BP1 to BP4 in which the mean |p_z|/m falls", falling, 0.0, 3, figure, within=0)


def star(validation: Validation) -> Iterator[Check]:
    source = "model-computed: an independent calculation by a language model, neither measured nor published"
    rounded = neutron_star.saturated_temperature(0.55)
    yield independent("neutron star's temperature for B = 0.55 [K]", rounded, 0.0, 1692, source, tolerance=0.01)
    source = "Roy, Sanyal and Scopel, section 3.2 and eqs. 19 and 30"
    yield theory("largest δ that it excites [GeV]", neutron_star.largest_splitting(25), 0.0, 0.3, source, 0.05)


def validate(validation: Validation) -> Iterator[Check]:
    for checks in (against_the_paper, leptonic_widths, production, star):
        yield from checks(validation)
