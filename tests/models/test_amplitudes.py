"""The squared amplitudes against explicit Dirac matrices and polarisation vectors."""

import itertools
import math

import numpy as np
import pytest
from model_kit import point

from models.charged_parent import rates
from models.dark_axion import relic as axion
from models.dark_photon.relic import portal_factor
from models.inelastic_dm import neutron_star
from recast.core.constants import HBAR_C
from recast.core.kinematics import kallen
from recast.core.sm import COS2_THETA_W, M_Z
from recast.cosmology import average
from recast.cosmology.current import M_W, HyperchargeCurrent
from recast.pipeline.card import load_card

METRIC, ONE = np.diag([1.0, -1, -1, -1]), np.eye(4)
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
GAMMA = np.array([np.kron(PAULI[2], np.eye(2)), *(np.kron(1j * PAULI[1], sigma) for sigma in PAULI)])
RIGHT = (ONE + np.kron(PAULI[0], np.eye(2))) / 2
LEFT = ONE - RIGHT
EPSILON = np.zeros((4,) * 4)
for order in itertools.permutations(range(4)):
    EPSILON[order] = np.linalg.det(ONE[list(order)])


def dot(a, b):
    return a @ METRIC @ b


def slash(p):
    return np.tensordot(METRIC @ p, GAMMA, 1)


def spin_sum(vertex, outgoing, incoming):
    """Σ|ū Γ u|², given the two spin sums p̸ ± m."""
    return np.trace(outgoing @ vertex @ incoming @ GAMMA[0] @ vertex.conj().T @ GAMMA[0]).real


def collision(energy, masses, cosine):
    """The four momenta of 1 2 → 3 4, and s, t and u."""
    momenta = []
    for (a, b), direction in ((masses[:2], (0, 0, 1)), (masses[2:], (math.sqrt(1 - cosine**2), 0, cosine))):
        p = math.sqrt(kallen(energy**2, a, b)) / (2 * energy) * np.array(direction)
        momenta += [np.array([math.sqrt(a**2 + p @ p), *p]), np.array([math.sqrt(b**2 + p @ p), *-p])]
    return momenta, (energy**2, *(dot(momenta[0] - p, momenta[0] - p) for p in momenta[2:]))


def polarisations(p, mass):
    size = np.linalg.norm(p[1:])
    transverse = [np.array([0, 0, 1.0, 0]), np.array([0, p[3], 0, -p[1]]) / size]
    return [*transverse, np.array([size, *(p[0] * p[1:] / size)]) / mass] if mass else transverse


def portal(k, e, p, f):
    """The vertex of (1/2) φ F F̃′."""
    return np.einsum("abcd,a,b,c,d", EPSILON, k, e, p, f)


@pytest.mark.parametrize("cosine", [-0.7, 0.2])
def test_scalars_to_leptons(cosine):
    m_f, m_s, m1, m2 = 5.0, 2.0, 1.7, 0.6
    (p1, p2, k1, k2), invariants = collision(7.0, (m_s, m_s, m1, m2), cosine)
    vertex = sum(LEFT @ (slash(q) + m_f * ONE) @ RIGHT / (dot(q, q) - m_f**2) for q in (k1 - p1, k1 - p2))
    expected = spin_sum(vertex, slash(k1) + m1 * ONE, slash(k2) - m2 * ONE)
    assert rates.scalars_to_leptons(*invariants, m_f, m_s, m1, m2) == pytest.approx(expected)


@pytest.mark.parametrize("cosine", [-0.7, 0.2])
def test_parent_and_scalar_to_photon_and_lepton(cosine):
    m_f, m_s = 5.0, 2.0
    (parent, scalar, photon, lepton), invariants = collision(9.0, (m_f, m_s, 0, 0), cosine)

    def vertex(e):
        emitted, absorbed = parent - photon, parent + scalar
        from_parent = LEFT @ (slash(emitted) + m_f * ONE) @ slash(e) / (invariants[1] - m_f**2)
        return from_parent + slash(e) @ slash(absorbed) @ LEFT / invariants[0]

    expected = sum(spin_sum(vertex(e), slash(lepton), slash(parent) + m_f * ONE) for e in polarisations(photon, 0))
    assert rates.mixed_to_lepton(*invariants, m_f, m_s) == pytest.approx(expected)


@pytest.mark.parametrize("cosine", [-0.7, 0.2])
def test_photon_fusion(cosine):
    light, heavy = 1.0, 2.5
    (k1, k2, p1, p2), (s, t, u) = collision(7.0, (0, 0, heavy, heavy), cosine)
    states = itertools.product(*(polarisations(p, m) for p, m in ((k1, 0), (k2, 0), (p1, heavy), (p2, heavy))))
    amplitudes = [
        portal(k1, a, p1, c) * portal(k2, b, p2, d) / (t - light**2)
        + portal(k1, a, p2, d) * portal(k2, b, p1, c) / (u - light**2)
        for a, b, c, d in states
    ]
    assert axion.photons_to_vectors(s, t, u, light, heavy) == pytest.approx(np.sum(np.square(amplitudes)))

    (k1, k2, p1, p2), (s, t, u) = collision(7.0, (0, 0, light, light), cosine)

    def exchange(a, b, q):
        first, second = (np.array([portal(k, e, q, f) for f in ONE]) for k, e in ((k1, a), (k2, b)))
        return dot(first, second) / (dot(q, q) - heavy**2)

    states = itertools.product(polarisations(k1, 0), polarisations(k2, 0))
    expected = sum((exchange(a, b, k1 - p1) + exchange(a, b, k1 - p2)) ** 2 for a, b in states)
    assert axion.photons_to_axions(s, t, u, light, heavy) == pytest.approx(expected)


@pytest.mark.parametrize("masses", [(1.5, 0.0), (1.5, 1.5), (0.0, 0.0)])
def test_fusion_of_massive_bosons(masses):
    light, heavy = 1.0, 2.5
    (k1, k2, p1, p2), invariants = collision(7.0, (*masses, light, light), 0.3)

    def exchange(a, b, q):
        first, second = (np.array([portal(k, e, q, f) for f in ONE]) for k, e in ((k1, a), (k2, b)))
        return dot(first, second) / (dot(q, q) - heavy**2)

    states = itertools.product(polarisations(k1, masses[0]), polarisations(k2, masses[1]))
    expected = sum((exchange(a, b, k1 - p1) + exchange(a, b, k1 - p2)) ** 2 for a, b in states)
    assert axion.bosons_to_axions(*invariants, light, heavy, *masses) == pytest.approx(expected)


def test_the_portal_has_one_coupling_in_its_width_and_its_cross_section():
    """The papers' cross sections are four times this, with the same width."""
    model = load_card("dark-axion", {"m_phi": 1, "m_dark_photon": 2.5, "g": 1, "operator": "photon"})[1]
    k = (2.5**2 - 1) / 5
    photon, vector = np.array([k, 0, 0, k]), np.array([2.5, 0, 0, 0])
    summed = sum(portal(photon, e, vector, f) ** 2 for e in polarisations(photon, 0) for f in ONE[1:])
    assert model.width == pytest.approx(summed / 3 * k / (8 * math.pi * 2.5**2))

    cosines, weights = np.polynomial.legendre.leggauss(3)
    integral = 0.0
    for cosine, weight in zip(cosines, weights, strict=True):
        (p1, p2, vector, _), (s, _, _) = collision(7.0, (0, 0, 2.5, 1), cosine)
        for f in polarisations(vector, 2.5):
            vertex = np.tensordot([portal(p1 + p2, e, vector, f) for e in ONE], GAMMA, 1) / s
            integral += weight * spin_sum(vertex, slash(p2), slash(p1))
    reduced = integral * math.sqrt(kallen(s, 2.5, 1)) / 2 / (8 * math.pi * s)
    assert portal_factor(np.array(s), point("dark-photon", m_phi=2.5, m_dm=1, g_d=1)) == pytest.approx(reduced)


def test_thresholds_of_photon_fusion_and_of_the_parent():
    model = load_card("dark-axion", {"m_phi": 1, "m_dark_photon": 2, "g": 1, "operator": "photon"})[1]

    def sigma_v(reduced, mass, states):  # for identical particles, or for a pair whose σ̂ is halved
        s = np.array([4 * mass**2 * (1 + 1e-8)])
        return 2 * reduced(s)[0] / (states**2 * s[0] * 1e-4)

    assert sigma_v(lambda s: axion.photon_fusion(s, model, False), 1, 1) == pytest.approx(1 / (200 * math.pi), 1e-4)
    assert sigma_v(lambda s: axion.photon_fusion(s, model, True), 2, 3) == pytest.approx(64 / (1200 * math.pi), 1e-4)
    heavy = sigma_v(lambda s: rates.parent_pair(s, 1e4) / 2, 1e4, 2) * 1e8
    assert heavy == pytest.approx(49 / 8 * math.pi / (128 * COS2_THETA_W) ** 2, rel=1e-3)


def test_bosons_obey_the_equivalence_theorem_only_with_the_z():
    """Far above the Z they count as the Higgs doublet: two complex scalars of hypercharge 1/2, a quarter each."""
    s = np.array([1e10])
    assert HyperchargeCurrent()._bosons(s) == pytest.approx(rates.G_PRIME2 * 2 / 4 / 4, rel=1e-3)
    cross_section = HyperchargeCurrent(1 / (4 * math.pi), True)._bosons(s) / (12 * math.pi * 2 * 9)
    assert cross_section == pytest.approx(s**2 / (3456 * math.pi * M_W**4), rel=1e-3)


def test_the_quarkonia_are_resolved():
    temperature = np.array([0.05, 0.04])
    with_peak = HyperchargeCurrent().annihilation(lambda s: np.ones_like(s), 3.05, temperature)
    without = average.scattering_rate(lambda s: HyperchargeCurrent().fermions(s, "r-ratio"), 3.05, temperature)
    peak = np.exp(with_peak.log_scaled) - np.exp(without.log_scaled)
    area = 9 * math.pi * 5.53e-6 * 3.0969 * 133.5**2 * 4 * math.pi / 128 * COS2_THETA_W
    on_shell = np.exp(average.decay_rate(3.0969, 1, 1.0, temperature).log_scaled - 0.0469 / temperature)
    assert peak == pytest.approx(area * on_shell / (32 * math.pi**2 * 3.0969), rel=0.01, abs=0)


def test_scattering_in_a_neutron_star_has_the_papers_elastic_limit():
    """Eq. 13 of Roy, Sanyal and Scopel, for a contact interaction."""
    model = load_card("inelastic-dm", {"m_chi1": 5, "delta": 1.1e-3, "m_a": 10 * M_Z, "epsilon": 0.01})[1]
    m, mu = 5.0, 5 / neutron_star.NUCLEON_MASS
    s = m**2 * (1 + 1 / mu**2 + 2 / (mu * math.sqrt(neutron_star.METRIC)))
    cosines, weights = np.polynomial.legendre.leggauss(3)
    t = -kallen(s, m, m / mu) / (2 * s) * (1 - cosines)
    top = 2 * (mu**2 + 1) ** 2 * m**4 - 4 * (mu**2 + 1) * mu**2 * s * m**2 + mu**4 * (2 * s**2 + 2 * s * t + t**2)
    expected = weights @ top / (16 * math.pi * mu**4 * s) * 4 * math.pi * model.alpha_d / model.m_a**4
    assert neutron_star.cross_section_cm2(model, 1.0, False) / (HBAR_C / 10) ** 2 / expected == pytest.approx(1, 0.01)
