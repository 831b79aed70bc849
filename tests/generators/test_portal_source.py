"""The sampling of light particles against brute force, and their decays against what is known of phase space."""

import csv
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from recast import InputError
from recast.core import dice
from recast.events.source import Aim
from recast.generators.portal.channels import Direct, ParentDecay, Primakoff, conversion
from recast.generators.portal.products import NewParticle, Species, standard_mass
from recast.generators.portal.sampling import Sampler
from recast.generators.portal.spectra import Spectrum, spectrum_of

KEYS = dice.derive(np.array([7], dtype=np.uint64), np.arange(20_000))


def brute_force(parent, mass, other, forward_at, flight=None, size=600_000):
    """Momenta, vertices and weights in pb, with an explicit Lorentz matrix and no aim."""
    rng, spectrum, heavy = np.random.default_rng(1), spectrum_of(parent, forward_at), standard_mass(parent)
    odds = np.sqrt(spectrum.pb) / np.sqrt(spectrum.pb).sum()
    cell = rng.choice(len(odds), size, p=odds)
    theta, p = (
        10 ** (centre[cell] + rng.uniform(-0.025, 0.025, size)) for centre in (spectrum.log_theta, spectrum.log_p)
    )
    axis, weight = np.array([np.sin(theta), 0 * theta, np.cos(theta)]), spectrum.pb[cell] / odds[cell] / size
    energy = (heavy**2 + mass**2 - other**2) / (2 * heavy)
    rest = rng.normal(size=(3, size))
    rest *= math.sqrt(energy**2 - mass**2) / np.linalg.norm(rest, axis=0)
    gamma = np.hypot(p, heavy) / heavy
    momentum = rest + axis * ((gamma - 1) * (rest * axis).sum(0) + p / heavy * energy)
    if not flight:
        return momentum, 0 * axis, weight
    room = np.minimum(np.where((parent == 130) & (theta < 0.85e-3), 140e3, 20e3), 50 / np.sin(theta))
    flown, length = rng.uniform(0, room), flight * p / heavy
    return momentum, axis * flown, weight * room / length * np.exp(-flown / length)


def through_ring(momentum, vertex, weight, radii, z, least):
    """Σ weight/p, which is the signal at long lifetimes, of what crosses a ring on either side. With its error."""
    reach = (np.sign(momentum[2]) * z - vertex[2]) / momentum[2]
    radius, p = np.hypot(*(vertex + reach * momentum)[:2]), np.linalg.norm(momentum, axis=0)
    terms = weight / p * ((radius > radii[0]) & (radius < radii[1]) & (reach > 0) & (p > least))
    return terms.sum(), np.linalg.norm(terms)


@pytest.mark.parametrize(
    ("parent", "mass", "other", "flight", "radii", "z", "least"),
    [
        (111, 0.05, 0, None, (0, 1000), 620e3, 100),
        (521, 4.5, 0.494, None, (100, 500), 100e3, 0),
        (431, 0.3, 0.106, None, (60e3, 85e3), 70e3, 0),
        (221, 0.01, 0, None, (26e3, 36e3), 5e3, 1),
        (321, 0.2, 0.106, 3711, (100, 500), 100e3, 10),
        (130, 0.1, 0.135, 15340, (0, 500), 100e3, 500),  # it can decay behind the detector
    ],
)
def test_an_aimed_sample_has_the_flux_of_brute_force(parent, mass, other, flight, radii, z, least):
    aim = Aim((math.atan2(radii[0], 1.01 * z), math.atan2(radii[1], z)), least, radii, (z, 1.01 * z))
    forward_at = 13600.0 if aim.is_forward else None
    drawn = Sampler([ParentDecay(parent, 1, (other,))._share(mass)], mass, forward_at, aim).draw(KEYS)
    ours, error = through_ring(drawn.momentum[1:], drawn.vertex[1:], drawn.weight / len(KEYS), radii, z, least)
    theirs, own = through_ring(*brute_force(parent, mass, other, forward_at, flight), radii, z, least)
    assert error < 0.025 * ours and own < 0.1 * theirs
    assert abs(ours - theirs) < 3.5 * math.hypot(error, own)


def test_the_tables_hold_the_sums_of_their_source(shared_data):
    codes = {"photon": 22, "pi0": 111, "eta": 221, "K_charged": 321, "D0": 421, "B_charged": 521, "tau": 15}
    with (shared_data / "forward/integrated_cross_sections.csv").open() as file:
        rows = [
            row for row in csv.DictReader(file) if row["generator"] in ("EPOSLHC", "NLO-P8") and row["species"] in codes
        ]
    assert len(rows) >= len(codes)
    for row in rows:
        spectrum = spectrum_of(codes[row["species"]], 1000 * float(row["sqrt_s_TeV"]))
        forward = spectrum.pb[(spectrum.log_theta < -3) & (spectrum.log_p > 2)].sum()
        assert forward == pytest.approx(float(row["theta_lt_1mrad_p_gt_100GeV_pb"]), rel=0.015)


def test_pions_are_flat_in_rapidity_up_to_right_angles():
    """ALICE counts 5.3 charged particles per unit of η in 80 mb (arXiv:1509.08734), of which about 80% are pions."""
    spectrum = spectrum_of(211, None)
    central = spectrum.pb[spectrum.log_theta > -0.15].sum() / -math.log(math.tan(10**-0.15 / 2))
    assert central == pytest.approx(5.3 * 0.8 * 80e9, rel=0.25)


@pytest.mark.parametrize(("mass", "energy"), [(0.01, 3000.0), (0.3, 200.0), (1.0, 30.0)])
def test_the_conversion_is_the_integral_over_the_angle(mass, energy):
    def per_log_angle(log_theta):
        theta = math.exp(log_theta)
        t, a = mass**4 / (4 * energy**2) + (energy * theta) ** 2, 111 * 26 ** (-1 / 3) / 0.000511
        form = a * a * t / (1 + a * a * t) if t < 7.39 * 0.000511**2 else 1 / (1 + t / (0.164 * 56 ** (-2 / 3)))
        return 26**2 / 137 / 4 * form**2 * (energy * theta) ** 4 / t**2

    barn = quad(per_log_angle, -30, 0, limit=300)[0] * 0.3894e-3
    assert conversion(mass, np.array(energy)) == pytest.approx(barn / 5.2, rel=0.02)


def test_a_three_body_decay_has_the_energies_of_phase_space():
    """Without masses, each of three products has a mean of M/3 and a density that rises linearly."""
    energies = np.array(ParentDecay(521, 1, (0, 0))._share(1e-4).feed.energies) / standard_mass(521)
    at_rest = np.tile([[1.0], [0], [0], [0]], len(KEYS))
    drawn = Species((NewParticle(9000001, 1.0, 0, (((22, 12, -12), 1.0),)),)).decay(9000001, at_rest, KEYS)[2][0]
    for found in (energies, *drawn.reshape(-1, 3).T):
        assert (found.mean(), np.mean(found < 0.25)) == pytest.approx((1 / 3, 1 / 4), abs=0.01)


CHANNELS = [(11, -11), (211, -211, 111), (15, -11, 12, -16), (2, -2), (11, 4, -3), (213, -211), (221, 14), (-431, -13)]


@settings(max_examples=12)
@given(st.floats(2.3, 6), st.floats(0, 5000), st.sampled_from(CHANNELS))
def test_a_decay_conserves_momentum_and_charge_and_leaves_nothing_short_lived(mass, p, products):
    species, keys = Species((NewParticle(9000001, mass, 0, ((products, 1.0),)),)), KEYS[:200]
    momentum = np.tile([[math.hypot(mass, p)], [0.6 * p], [0], [0.8 * p]], len(keys))
    owner, codes, finals = species.decay(9000001, momentum, keys)
    assert np.array([np.bincount(owner, part) for part in finals]) == pytest.approx(momentum, rel=1e-6, abs=1e-3)
    assert not np.bincount(owner, [species.charge(int(code)) for code in codes]).any()
    assert {*np.abs(codes)} <= {11, 12, 13, 14, 16, 22, 130, 211, 310, 321, 2112, 2212}


@pytest.mark.parametrize(
    ("products", "fault"),
    [
        ((13, -13), "closed"),
        ((4, -4), "closed"),
        ((11, 11), "conserve charge"),
        ((11, -11, 7654321), "no known particle"),
        ((22,), "two products"),
    ],
)
def test_an_impossible_decay_is_refused(products, fault):
    with pytest.raises(InputError, match=fault):
        Species((NewParticle(9000001, 0.1, 0, ((products, 1.0),)),)).table(9000001)


def test_a_spectrum_is_read_from_a_file_with_its_own_bins(tmp_path):
    (tmp_path / "s.txt").write_text("# log θ, log p, pb\n-4.1 2.9 3\n-4.1 3.1 0\n-3.9 3.1 1\n-3.9 2.9 0\n")
    spectrum = Spectrum.read(tmp_path / "s.txt")
    drawn = Sampler([Direct("own", spectrum, 2)._share(0.1)], 0.1, None, None).draw(KEYS)
    log_p = np.log10(np.linalg.norm(drawn.momentum[1:], axis=0))
    assert (log_p.min(), log_p.max(), drawn.weight.mean()) == pytest.approx((2.8, 3.2, 8), abs=1e-3)
    assert np.average(log_p > 3, weights=drawn.weight) == pytest.approx(0.25, abs=0.01)


@pytest.mark.parametrize(
    "text", ["", "1 2\n", "-4 2 x\n", "-4 2 1\n-3 3 1\n-2.7 2 1\n", "1e-4 100 1\n2e-4 200 1\n", "-4 2 -1\n-3 3 1\n"]
)
@pytest.mark.filterwarnings("ignore:loadtxt")
def test_a_wrong_spectrum_is_refused(text, tmp_path):
    (tmp_path / "s.txt").write_text(text)
    with pytest.raises(InputError):
        Spectrum.read(tmp_path / "s.txt")


@pytest.mark.parametrize(
    "channel",
    [
        ParentDecay(443, 0.1, (0,)),
        ParentDecay(521, 0.1),
        ParentDecay(521, 0.1, (321,)),
        ParentDecay(521, 0.1, 0.494),
        ParentDecay(521, -1, (0.5,)),
        ParentDecay(521, math.nan, (0.5,)),
        ParentDecay(521, 0.1, energies=(1, 4)),
        Primakoff(-1),
        Direct("own", "file.txt"),
    ],
)
def test_a_wrong_channel_is_refused(channel):
    with pytest.raises(InputError):
        channel._share(0.1)
