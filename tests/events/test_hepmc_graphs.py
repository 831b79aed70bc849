"""The tidied text that pyhepmc is given describes the same graph as the file."""

import numpy as np
import pyhepmc
import pytest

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
