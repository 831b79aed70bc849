"""The general matrix elements, against Pythia's, against `drell_yan` and against their own events."""

import numpy as np
import pytest
from scipy.stats import ortho_group

from recast.events.slha import parse_slha
from recast.generators import drell_yan
from recast.generators.hard.phase_space import generate, leading_order_pb
from recast.generators.hard.source import colour_flows
from recast.generators.pythia import started
from recast.model import PythiaSource
from recast.model.spectrum.couplings import Couplings
from recast.model.spectrum.mixing import Mixing
from recast.model.spectrum.states import read_states

GLUINO, N1, N2, C1 = 1000021, 1000022, 1000023, 1000024
SQUARKS = {side + quark: 900 + 20 * quark + side / 1e4 for side in (1000000, 2000000) for quark in range(1, 7)}


def matrix(name, values):
    return f"BLOCK {name}\n" + "".join(f" {i + 1} {j + 1} {value}\n" for (i, j), value in np.ndenumerate(values))


def spectrum(masses, *blocks):
    start = "BLOCK MODSEL\n 1 0\nBLOCK MINPAR\n 3 10\nBLOCK SMINPUTS\n 1 127.9\n 3 0.130\n 4 91.1876\nBLOCK MASS\n"
    lines = [*(f" {code} {mass}\n" for code, mass in masses.items()), *blocks]
    return start + "".join(lines) + "".join(f"DECAY {code} 0\n" for code in masses)


def couplings(text):
    read = parse_slha(text, "")
    return Couplings(Mixing(read, read_states(read, ""), ""))


def by_pythia(text, pair, scale):
    """The cross section in pb, and the first particle's mean pT in GeV."""
    settings = ["Beams:eCM = 13000", "SUSY:all = on", f"SUSY:idA = {abs(pair[0])}", f"SUSY:idB = {abs(pair[1])}"]
    settings += ["PartonLevel:all = off", "ProcessLevel:resonanceDecays = off", "Check:event = off"]
    own = ["renormScale2 = 5", "factorScale2 = 5", f"renormFixScale = {scale**2}", f"factorFixScale = {scale**2}"]
    settings += [f"SigmaProcess:{one}" for one in (own if scale else ["factorScale2 = 4", "alphaEMorder = -1"])]
    pts = []
    with started(settings, 1, text) as (pythia, _):
        for _ in range(3000):
            pythia.next()
            if sorted((pythia.process[5].id(), pythia.process[6].id())) == sorted(pair):
                pts.append(pythia.process[5].pT())
        return pythia.infoPython().sigmaGen() * 1e9 * len(pts) / 3000, np.mean(pts)


def rotation(angle):
    return np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


MIXED = [
    matrix("NMIX", ortho_group.rvs(4, random_state=3)),
    matrix("UMIX", rotation(0.6)),
    matrix("VMIX", rotation(0.9)),
]
MIXED += [matrix(name, np.eye(6)) for name in ("USQMIX", "DSQMIX")]
GAUGINOS = {N1: 300, N2: -380, C1: 340, 1000025: 900, 1000035: 950, 1000037: 500}


@pytest.mark.parametrize(
    "pair",
    [
        *((GLUINO, GLUINO), (1000002, GLUINO), (1000006, -1000006), (1000002, 1000002), (1000002, 2000001)),
        *((2000002, -2000002), (N1, N1), (N1, N2), (C1, N1), (-C1, N2), (C1, -C1)),
    ],
)
def test_rates_and_spectra_are_pythias(pair):
    """Pythia adds the exchange of gauginos to the strong processes, so there they are decoupled."""
    is_strong = abs(pair[0]) not in GAUGINOS
    text = spectrum(SQUARKS | {GLUINO: 1200} | (dict.fromkeys(GAUGINOS, 1e5) if is_strong else GAUGINOS), *MIXED)
    reaction = couplings(text).predicted(*pair)
    pb, pt = by_pythia(text, pair, reaction.mean_mass * is_strong)
    momenta = generate(reaction, 13000.0, 5000, np.random.default_rng(1))[1]
    assert leading_order_pb(reaction, 13000.0) == pytest.approx(pb, rel=0.1)
    assert np.hypot(*momenta[2, 1:3]).mean() == pytest.approx(pt, rel=0.06)
    assert momenta[:2].sum(0) == pytest.approx(momenta[2:].sum(0), abs=1e-6)


@pytest.mark.parametrize("mass", [60, 400, 1500])
@pytest.mark.parametrize(
    ("code", "spin", "side"), [(1000013, "scalar", "left"), (2000013, "scalar", "right"), (17, "fermion", "right")]
)
def test_charged_pairs_are_those_of_drell_yan(code, spin, side, mass):
    text = spectrum({code: mass}, "BLOCK QNUMBERS 17\n 1 -3\n 2 2\n")
    expected = drell_yan.leading_order_pb(drell_yan.Parent(code, mass, spin, side), 8000.0)
    assert leading_order_pb(couplings(text).predicted(code, -code), 8000.0) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("angle", [0.3, 1.2])
def test_mixing_only_shares_out_the_rate_of_equal_staus(angle):
    def total(angle):
        own = couplings(spectrum({1000015: 300, 2000015: 300}, matrix("STAUMIX", rotation(angle))))
        reactions = (own.predicted(a, -b) for a in (1000015, 2000015) for b in (1000015, 2000015))
        return sum(leading_order_pb(one, 13000.0) for one in reactions if one)

    assert total(angle) == pytest.approx(total(0), rel=1e-6)


def test_colour_flows_are_the_planar_ones():
    counts = [
        len(colour_flows(one)) for one in ((3, -3, 1, 1), (8, 8, 3, -3), (3, 8, 3, 8), (3, 3, 3, 3), (3, 3, 1, 1))
    ]
    assert counts == [1, 2, 2, 2, 0]


def test_pythia_makes_sleptons_from_a_minimal_file_and_its_rate_is_doubted():
    text = "BLOCK MASS\n 2000013 400\n 1000022 1\nDECAY 2000013 1e-6\n 1 2 13 1000022\nDECAY 1000022 0\n"
    source = PythiaSource(("Beams:eCM = 13000", "SUSY:qqbar2sleptonantislepton = on", "PartonLevel:MPI = off"), text)
    events = source.chunks(100, 1)[0].produce()
    assert set(np.abs(events.columns.pdg[events.columns.new])) == {2000013, 1000022}
    true = drell_yan.leading_order_pb(drell_yan.Parent(2000013, 400, "scalar", "right"), 13000.0)
    assert 1.4 < true / events.info["cross_section_pb"] < 1 + source.cross_section_error
