import awkward as ak
import pytest

from models.dark_photon.model import DARK_PHOTON, PHI
from recast.core.errors import InputError, RecastError
from recast.generators.pythia import PythiaSource
from recast.pipeline.card import load_card


def test_events_are_the_process_that_the_card_asks_for():
    _, model = load_card("dark-photon", {"m_phi": 45, "m_dm": 7})
    source = model.processes_with_lepton(13000)[1].source
    events = source.chunks(20, 1)[0].produce()
    particles = events.particles
    assert len(events) == 20
    assert particles[particles.pdg == PHI].mass.to_list() == [[45, 45]] * 20
    assert particles[particles.pdg == DARK_PHOTON].mass.to_list() == [[7, 7]] * 20
    finals = particles[particles.final]
    assert ak.sum(finals.energy, axis=1).to_numpy() == pytest.approx(13000, rel=1e-4)
    assert ak.all(ak.sum(finals.charge, axis=1) == 2)
    assert ak.mean(ak.num(finals)) > 150  # multiple interactions and hadronisation are on


def test_more_events_keep_the_earlier_chunks_and_no_two_are_alike():
    source = PythiaSource(("HiggsSM:ffbar2HW = on",))
    few, many, reseeded = ([c.key for c in source.chunks(n, seed)] for n, seed in ((1000, 1), (1700, 1), (1000, 2)))
    assert set(few) < set(many) and len({*many, *reseeded}) == len(many) + len(reseeded)
    for events in (1, 500, 501, 1000, 1700, 5000):
        assert sum(chunk.size for chunk in source.chunks(events, 1)) == events


def test_failures_name_their_cause():
    with pytest.raises(InputError, match="Higs:all"):
        PythiaSource(("Higs:all = on",)).chunks(1, 1)[0].produce()
    with pytest.raises(RecastError, match="no process switched on"):
        PythiaSource(()).chunks(1, 1)[0].produce()
