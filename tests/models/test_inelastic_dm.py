import math

import numpy as np
import pytest
from model_kit import BENCHMARKS

from models.inelastic_dm import widths
from models.inelastic_dm.decay import Chi2Decay
from recast import InputError
from recast.core import catalog, dice
from recast.core.plugins import import_file
from recast.core.sm import CHARGED_LEPTONS, M_Z
from recast.events.source import Aim

BP1, BP4 = BENCHMARKS["BP1"], BENCHMARKS["BP4"]
KEYS = dice.derive(np.array([1], dtype=np.uint64), np.arange(40_000))


@pytest.fixture(scope="module")
def references():
    return import_file(catalog.BUILTIN / "models/inelastic_dm/validation.py")


def mass2(p):
    return p[0] ** 2 - (p[1:] ** 2).sum(0)


def four_momenta(events):
    """Shape (4, events, particles)."""
    c = events.columns
    px, py, pz, mass = (a.astype(float).reshape(len(events), -1) for a in (c.px, c.py, c.pz, c.mass))
    return np.array([np.sqrt(px**2 + py**2 + pz**2 + mass**2), px, py, pz])


@pytest.mark.parametrize("lepton", [0, 1])
def test_the_width_is_the_integral_over_the_dalitz_plot(references, lepton):
    model = BP4.model(delta=1.0)
    width = model.mixing**2 * model.alpha_d * model.channels[lepton].width
    assert width == pytest.approx(references.dalitz_width(model, CHARGED_LEPTONS[lepton].mass), rel=2e-3, abs=0)


def test_a_small_splitting_gives_the_closed_form():
    model = BP4.model(m_chi1=1000, m_a=3000, delta=0.1, epsilon=0.01)
    expected = 4 * 0.01**2 * widths.ALPHA * model.alpha_d * 0.1**5 / (15 * math.pi * 3000**4)
    assert model.chi2_width == pytest.approx(expected, rel=2e-3, abs=0)


def test_a_light_dark_photon_has_the_photons_couplings():
    assert widths.visible_width(0.1) == pytest.approx(widths.ALPHA * 0.1 / 3, rel=1e-3)
    assert widths.pair_width(10.0, 1e-6, 1e-6) == pytest.approx(10 / 3)
    assert widths.pair_width(10.0, 5.0, 1.0) == 0


def test_hadrons_take_over_at_the_rho():
    below, above = (BP4.model(delta=delta).derived() for delta in (0.27, 1.0))
    assert "br_hadrons" not in below
    assert above["br_hadrons"] > above["br_ee"] > above["br_mumu"]
    assert sum(above[f"br_{name}"] for name in ("ee", "mumu", "nunu", "hadrons")) == pytest.approx(1)


def test_the_default_mixing_is_just_allowed_and_the_z_width_limits_large_couplings():
    assert BP1.model().bounds()["lep-mixing"].strength == 1
    assert BP1.model(epsilon=0.05).bounds()["lep-mixing"].strength < 1
    assert BP1.model().bounds()["z-invisible"].strength > 1 > BP1.model(alpha_d=0.5).bounds()["z-invisible"].strength
    light = BP1.model(m_chi1=0.1, m_a=1, epsilon=0.01)
    assert light.z_width == pytest.approx(light.alpha_d * 0.01**2 * 0.2312 / 0.7688 * M_Z / 3, rel=2e-3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"m_a": 6}, "closes A′ → χ₁χ₂"),
        ({"delta": "1 MeV"}, "e⁺e⁻ threshold"),
        ({"m_a": 500}, "Give epsilon"),
        ({"cross_section": 3}, "needs a unit"),
    ],
)
def test_an_impossible_point_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        BP1.model(**changes)


def test_decays_fill_the_dalitz_plot_as_the_matrix_element_does():
    m1, delta, m_a, lepton = 1.0, 0.8, 3.0, CHARGED_LEPTONS[1].mass
    m2, l2 = m1 + delta, lepton**2
    electrons, *others = (channel.width for channel in widths.decay_channels(m1, delta, m_a))
    muons = (electrons + others[0] / 2) / (electrons + sum(others))  # the number that picks their channel
    products = Chi2Decay(m1, delta, m_a)(
        lambda why: muons + 0.0 * KEYS if why == "channel" else dice.uniform(KEYS, why)
    )
    chi1, particle, antiparticle = (p for *_, p in products)
    assert np.allclose((chi1 + particle + antiparticle).T, [m2, 0, 0, 0], atol=1e-9)
    assert np.allclose(mass2(particle), l2)
    for p in (chi1, particle):
        assert (p[1:] ** 2 / (p[1:] ** 2).sum(0)).mean(1) == pytest.approx([1 / 3] * 3, abs=0.006)

    # The paper's eqs. 25 to 27 on a grid.
    s1, s2 = np.meshgrid(*[np.linspace((m1 + lepton) ** 2, (m2 - lepton) ** 2, 600)] * 2)
    roots = np.sqrt(np.abs(np.prod([(s2 - m**2 - l2) ** 2 - 4 * m**2 * l2 for m in (m1, m2)], axis=0)))
    allowed = np.abs(2 * s2 * (s1 - m1**2 - l2) - (m2**2 - l2 - s2) * (m1**2 - l2 + s2)) < roots
    amplitude = (s1 + s2 - 2 * m1 * m2 - 2 * l2) * ((m1 + m2) ** 2 + 4 * l2) + 2 * (l2 + m1 * m2) ** 2 - s1**2 - s2**2
    weight = allowed * amplitude / (m1**2 + m2**2 + 2 * l2 - s1 - s2 - m_a**2) ** 2
    a, b = mass2(chi1 + particle), mass2(chi1 + antiparticle)
    for drawn, grid in ((a + b, s1 + s2), ((a - b) ** 2, (s1 - s2) ** 2)):
        assert drawn.mean() == pytest.approx(np.average(grid, weights=weight), abs=4 * drawn.std() / 200)


def test_the_cross_section_is_pythias(references):
    model = BP1.model()
    rate, _, _ = references.drell_yan(model.m_a, 4000, 1)
    expected = model.mixing**2 * 3 * math.pi * model.m_a / (2 * widths.ALPHA) * rate
    assert model.own_cross_section_pb() == pytest.approx(expected, rel=0.04)


def test_light_pairs_follow_one_plus_cos_squared():
    source = BP1.model(m_chi1=0.01, delta=0.01).processes(13600)[0].source
    p = four_momenta(source.generate(20_000, 1))
    assert ((p[1, :, 2] ** 2 + p[2, :, 2] ** 2) / (BP1.m_a / 2) ** 2).mean() == pytest.approx(3 / 5, abs=0.008)
    assert np.all(np.abs(p[:, :, 2] - p[:, :, 3:].sum(-1)) < 1e-5 * p[0, :, 2])


def test_recoil_gives_the_boson_a_few_gev():
    p = four_momenta(BP1.model(recoil=True).processes(13600)[0].source.generate(300, 1))
    assert 3 < np.hypot(p[1, :, 0], p[2, :, 0]).mean() < 8
    assert np.median(mass2(p[:, :, 1] + p[:, :, 2])) == pytest.approx(BP1.m_a**2, rel=1e-4)


def test_an_aim_at_everything_keeps_the_whole_weight():
    source = BP1.model().processes(13600)[0].source.aimed(Aim((0, math.pi / 2), 100))
    weight = source.generate(5000, 1).weight
    assert weight.mean() == pytest.approx(1, abs=4 * weight.std() / math.sqrt(5000))


def test_samples_depend_on_neither_mixing_nor_lifetime():
    points = BP1.model(), BP1.model(epsilon=1e-4, alpha_d=0.1, ctau="3 m")
    first, second = ([p.source.chunks(10, 1)[0].key for p in point.processes(13600)] for point in points)
    assert first == second
