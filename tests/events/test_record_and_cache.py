from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from toy_events import DARK, LLP, events_of, llp_to_photon, particle

from recast.core.errors import InputError, RecastError
from recast.events import species
from recast.events.cache import Cache
from recast.events.source import Chunk


def test_copies_count_once_and_ancestry_skips_what_is_dropped():
    event = [
        particle(22, 9, 0, 0, mother=4, vertex=(5, 0, 0, 6)),  # listed before its ancestors
        particle(LLP, 50, 0, 0, 40.0, final=False),
        particle(22, 1, 0, 0, mother=1),  # radiated before the decay
        particle(LLP, 49, 0, 0, 40.0, mother=1, final=False),
        particle(111, 9, 0, 0, mother=3, final=False, vertex=(5, 0, 0, 6)),
        particle(DARK, 40, 0, 0, 1.0, mother=3, vertex=(5, 0, 0, 6)),
    ]
    for particles in events_of(event, event).particles:
        assert particles.pdg.to_list() == [22, 22, LLP, DARK]
        assert particles.mother.to_list() == [2, -1, -1, 2]
        assert particles.decay_x.to_list() == [0, 0, 5, 0]
        assert particles.invisible.to_list() == [False, False, True, True]


def test_a_loop_of_mothers_is_an_error():
    event = [particle(1, 1, 0, 0, mother=1, final=False), particle(2, 1, 0, 0, mother=0, final=False)]
    with pytest.raises(InputError, match="own ancestor"):
        events_of([*event, particle(22, 1, 0, 0, mother=0)])


def test_new_particles_are_told_from_standard_ones():
    assert all(map(species.is_new, (32, 35, 66, 1000022, -2000013, 1000993, 5000011, 9000001, 9000005, 9900012)))
    assert not any(map(species.is_new, (11, 25, 82, 130, 310, 2101, 2212, 100443, 9010221, 9940003, 1000741840)))


@dataclass(frozen=True)
class Toy(Chunk):
    key: str = "toy"
    size: int = 2

    def produce(self):
        return events_of(llp_to_photon(50, 0, 0, (20, 1, 1)), [particle(11, 30, 1, 2)], weights=[2.0, -1.0])


def test_cached_events_are_the_same_events(tmp_path, monkeypatch):
    made = Toy().events(Cache(tmp_path))
    monkeypatch.setattr(Toy, "produce", lambda _: pytest.fail("they were made again"))
    read = Toy().events(Cache(tmp_path))
    assert read.particles.to_list() == made.particles.to_list()
    assert np.array_equal(read.key, made.key) and read.weight.tolist() == [2, -1]


def test_a_damaged_entry_is_rebuilt_or_unharmed_but_never_misread(tmp_path):
    expected = Toy().events(Cache(tmp_path)).particles.to_list()
    (file,) = tmp_path.rglob("*.arrow")
    sound, rebuilt = file.read_bytes(), 0
    for position in np.random.default_rng(0).integers(len(sound), size=40):
        for damaged in (sound[:position], sound[:position] + bytes([sound[position] ^ 16]) + sound[position + 1 :]):
            file.write_bytes(damaged)
            events = Toy().events(Cache(tmp_path))
            assert events.particles.to_list() == expected
            rebuilt += file.read_bytes() != damaged
    assert rebuilt > 40


def test_an_unusable_cache_folder_says_what_to_do(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(RecastError, match="RECAST_CACHE"):
        Toy().events(Cache(tmp_path / "file"))


@given(st.lists(st.integers(-20_000, 20_000) | st.integers(-(2**31) + 1, 2**31 - 1)))
def test_distinct_codes_are_those_of_a_sort(codes):
    pdg = np.array(codes, dtype=np.int32)
    found, index = species.distinct(pdg)
    assert sorted(found) == np.unique(pdg).tolist() and found[index].tolist() == codes
