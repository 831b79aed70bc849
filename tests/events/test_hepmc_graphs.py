"""The tidied text that pyhepmc is given describes the same graph as the file."""

import numpy as np
import pyhepmc
import pytest
from event_files import PHI, events_of, external, higgs_events, write_hepmc, written

from recast.events import hepmc


def random_graph(rng, vertices):
    """An event whose vertices take up to three particles, and the (mothers, x) of each particle by its px."""
    event, truth, free = pyhepmc.GenEvent(), {}, []

    def new_particle(mothers, x):
        px = len(truth) + 1.0
        truth[px] = (mothers, x)
        free.append(pyhepmc.GenParticle((px, 0, 0, px), 22, 1))
        return free[-1]

    for _ in range(2):
        event.add_particle(new_particle(set(), 0.0))
    for number in range(vertices):
        incoming = [free.pop(rng.integers(len(free))) for _ in range(rng.integers(1, min(3, len(free)) + 1))]
        x = float(number + 1)
        vertex = pyhepmc.GenVertex((x, 0, 0, x))
        for particle in incoming:
            vertex.add_particle_in(particle)
        for _ in range(rng.integers(1, 5)):
            vertex.add_particle_out(new_particle({particle.momentum.px for particle in incoming}, x))
        event.add_vertex(vertex)
    event.weights = [1.0]
    return event, truth


@pytest.mark.parametrize("version", [2, 3])
def test_every_particle_keeps_a_true_mother_and_its_vertex(tmp_path, version):
    rng = np.random.default_rng(version)
    graphs = [random_graph(rng, vertices) for vertices in (1, 2, 5, 9, 30, 30, 120, 500)]
    with pyhepmc.open(tmp_path / "graphs", "w", format=f"hepmc{version}") as file:
        for event, _ in graphs:
            file.write(event)
    index = hepmc.survey_hepmc(tmp_path / "graphs", version).index
    tree = hepmc.read_trees(index, index.spans[0], version)[0]
    for row, (_, truth) in enumerate(graphs):
        own = tree[tree.row == row]
        assert sorted(own.px) == sorted(truth)
        for px, mother, vx in zip(own.px, own.mother, own.vx, strict=True):
            mothers, x = truth[px]
            if mothers:
                assert own.px[mother] in mothers and vx == x


# In Sherpa's order, with the hard process before the beams. The particles have px from 1 to 4.
SHOWER_AROUND_HARD_VERTEX = """HepMC::Asciiv3-START_EVENT_LISTING
E 0 3 6
U GEV MM
V -1 0 [2]
P 1 -1 21 1 0 0 1 0 3
V -2 0 [1,6]
P 2 -2 21 2 0 0 2 0 3
P 3 -2 21 4 0 0 4 0 1
P 4 0 2212 0 0 6500 6500 0 4
P 5 0 2212 0 0 -6500 6500 0 4
V -3 0 [4,5]
P 6 -3 21 3 0 0 3 0 11
HepMC::Asciiv3-END_EVENT_LISTING
"""


def test_a_shower_vertex_that_feeds_the_hard_one_and_takes_its_products_is_no_loop(tmp_path):
    index = hepmc.survey_hepmc(written(tmp_path / "sherpa", SHOWER_AROUND_HARD_VERTEX), 3).index
    tree = hepmc.read_trees(index, index.spans[0], 3)[0]
    mothers = {px: tree.px[mother] for px, mother in zip(tree.px, tree.mother, strict=True) if mother >= 0}
    assert (mothers[3], mothers[2], mothers[1]) == (0, 3, 2)


def test_a_childless_copy_beside_the_products_does_not_hide_the_decay(tmp_path):
    plain = higgs_events(20)
    idle = [
        [*rows, *((PHI, 2, i, row[3], row[4], rows[i + 1][5]) for i, row in enumerate(rows) if row[0] == PHI)]
        for rows in plain
    ]
    wanted, found = (
        events_of(external(write_hepmc(tmp_path / name, events), ctau="1 m")).columns
        for name, events in (("plain", plain), ("idle", idle))
    )
    assert np.count_nonzero(found.pdg == PHI) == 40
    for name in ("pdg", "mother", "decay_x"):
        assert np.array_equal(found.columns[name], wanted.columns[name])
