"""The public pieces for production, on particles that no built-in model has."""

from dataclasses import dataclass

import awkward as ak
import numpy as np
import pytest

import recast
from recast.geometry.decays import split_cascade
from recast.model import (
    ChargedPairs,
    DecayTable,
    HiggsProduction,
    InputError,
    Lifetime,
    NotApplicableError,
    PairProduction,
    Particle,
    VectorBoson,
    VectorSource,
    kinematics,
)
from recast.search import as_sleptons

QUICK = ("PartonLevel:MPI = off", "PartonLevel:ISR = off")
S, X = 9000001, 9000002


def higgs(*particles, products=None, br=0.1):
    first = particles[0].pdg
    return HiggsProduction(products or (first, first), br, DecayTable(*particles), (first,))


def generated(production, mode="ggh", events=100):
    (process,) = production.processes(13000.0, [mode])
    return process.with_settings(*QUICK).source.chunks(events, 1)[0].produce()


@pytest.mark.parametrize(
    ("code", "mass", "decays"),
    [
        (S, 40, {(5, -5): 1}),
        (S, 0.3, {(13, -13): 0.5, (11, -11): 0.5}),
        (S, 0.3, {(22, 22): 1}),
        (S, 1.2, {(211, -211): 1}),
        (35, 15, {(15, -15): 0.7, (21, 21): 0.3}),
        (32, 20, {(12, -12): 1}),  # Pythia has its own Z′ under this code
        (9900012, 10, {(13, 2, -1): 0.5, (-13, -2, 1): 0.5}),
        (1000022, 55, {(2, 1, 3): 0.5, (-2, -1, -3): 0.5}),
    ],
)
def test_the_products_are_the_particles_own_and_carry_its_momentum(code, mass, decays):
    events = generated(higgs(Particle(code, "S", mass, decays=decays)))
    cascade = split_cascade(events, (code,))
    parents, products = cascade.parents, cascade.finals[cascade.finals.llp >= 0]
    assert np.all(parents.counts == 2) and not np.any(parents.final)
    assert parents.mass == pytest.approx(mass, rel=1e-4)
    owner = parents.offsets[products.row] + products.llp
    for name in ("px", "py", "pz"):
        lost = np.abs(np.bincount(owner, products.columns[name]) - parents.columns[name])
        # A string that is too light for two hadrons trades a little momentum with a neighbour.
        assert np.quantile(lost, 0.95) < 0.01 and lost.max() < 0.5
    assert np.all(parents.decay_t == 0)


def test_branching_ratios_and_cascades_are_followed():
    charged = Particle(S, "S", 50, spin=0.5, charge=-1, decays={(13, X): 0.8, (11, X): 0.2})
    production = higgs(charged, Particle(X, "X", 10, decays={(22, 22): 1}), products=(S, -S))
    assert not production.processes(13000.0)[0].isotropic
    particles = generated(production, "Wh", 400).particles
    mothers = particles.pdg[particles.mother]
    share = ak.sum((mothers == S) & (particles.pdg == 13) & (particles.pt > 0.5)) / 400
    assert share == pytest.approx(0.8, abs=0.07)
    assert ak.all(ak.sum((mothers == X) & (particles.pdg == 22), axis=1) == 4)
    assert ak.all(ak.sum(particles.charge[abs(particles.pdg) == S], axis=1) == 0)


@pytest.mark.parametrize("mode", ["VBF", "Zh", "tth"])
def test_every_mode_gives_the_decay(mode):
    events = generated(higgs(Particle(S, "S", 30, decays={(5, -5): 1})), mode, 20)
    assert np.all(split_cascade(events, (S,)).parents.counts == 2)


def test_the_modes_add_up_to_the_published_rate():
    processes = higgs(Particle(S, "S", 30, decays={(5, -5): 1}), br=0.5).processes(13000.0)
    assert sum(process.cross_section_pb for process in processes) == pytest.approx(55.1 / 2, rel=0.002)


def scalar(mass=10, **changes):
    return Particle(**{"pdg": S, "name": "S", "mass": mass, "decays": {(13, -13): 1}} | changes)


def pairs(**changes):
    given = {"codes": {S: "right"}, "mass": 300, "spin": "scalar", "leptons": {"mu": 1}, "invisible": (X, 1)}
    return PairProduction(**given | changes)


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        (lambda: scalar(pdg=25), "outside the Standard Model"),
        (lambda: scalar(name="dark photon"), "one word"),
        (lambda: scalar(decays={(13, -13): 60, (11, -11): 40}), "add up to 1"),
        (lambda: higgs(scalar(70)), "is closed"),
        (lambda: higgs(scalar(), br=10), "between 0 and 1"),
        (lambda: higgs(scalar(decays={})), "need decays"),
        (lambda: higgs(scalar(decays={(22, X): 1})), "not among the particles"),
        (lambda: higgs(scalar(charge=1, decays={(-13, 14): 1})), "add up to zero"),
        (lambda: higgs(scalar(8, decays={(5, -5): 1})).processes(13000.0), "is closed"),
        (lambda: higgs(scalar(decays={(13, 13): 1})).processes(13000.0), "does not conserve charge"),
        (lambda: higgs(scalar()).processes(14000.0), "13 TeV only"),
        (lambda: higgs(scalar()).processes(13000.0, ["ggF"]), "did you mean 'ggh'"),
        (lambda: pairs(mass=30), "m_Z/2"),
        (lambda: pairs(spin="fermion", codes={S: "left"}), "right fermion"),
        (lambda: pairs(leptons={"mu": 0.5}), "add up to 1"),
        (lambda: pairs(leptons={"muon": 1}), "did you mean 'mu'"),
        (lambda: pairs(leptons={"tau": 1}, invisible=(X, 299)), "closes the decay"),
        (lambda: pairs(invisible=(12, 0)), "outside the Standard Model"),
        (lambda: vector(lambda uniform: []), "frozen dataclass"),
        (lambda: vector(ToPhoton(4.5)).generate(10, 1), "must add up"),
    ],
)
def test_slips_are_refused(slip, message):
    with pytest.raises(InputError, match=message):
        slip()


class Mine(ChargedPairs):
    ctau: Lifetime = 30.0
    mixed: bool = False

    @property
    def ctau_mm(self):
        return self.ctau

    def pairs(self):
        return {"mine": pairs(leptons={"e": 0.5, "mu": 0.5} if self.mixed else {"mu": 1})}


def test_a_users_pairs_are_judged_as_sleptons_only_if_they_are_such():
    result = recast.run("slepton", {"m_slepton": 300, "flavours": "mu", "chirality": "right"}, searches=[], jobs=1)
    assert Mine(order="lo").pair_cross_section_pb(13000.0) == result.derived["cross_section_lo_13tev_pb"]
    assert as_sleptons(Mine()).flavours == ("mu",)
    assert Mine().madgraph(Mine().processes(13000.0)[0]) is None  # the sleptons' vertices are for other codes
    with pytest.raises(NotApplicableError, match="one flavour"):
        as_sleptons(Mine(mixed=True))


@dataclass(frozen=True)
class ToPhoton:
    """χ₂ → χ₁γ, for χ₁ of 3 GeV."""

    mass: float

    def __call__(self, uniform):
        p = kinematics.two_body_momentum(self.mass, 3, 0) * kinematics.direction(
            2 * uniform("cos") - 1, 6.283 * uniform("phi")
        )
        return [(S, 3.0, kinematics.on_shell(p, 3.0)), (22, 0.0, kinematics.on_shell(-p, 0.0))]


def vector(decay):
    return VectorSource(9000003, VectorBoson(20.0, 13600.0, 0.01, 0.04), (S, X), 3.0, 1.0, decay)


def test_a_vector_takes_any_decay():
    particles = vector(ToPhoton(4.0)).chunks(50, 1)[0].produce().particles
    assert particles.pdg[0].to_list() == [9000003, S, X, S, 22]
    assert ak.to_numpy(particles.px[:, 3] + particles.px[:, 4]) == pytest.approx(
        ak.to_numpy(particles.px[:, 2]), abs=1e-4
    )
