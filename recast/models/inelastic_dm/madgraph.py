"""The parameters of cards/inelastic-dm/madgraph/ for a model point, and the decay that MadGraph leaves to us."""

import math
from dataclasses import dataclass

import numpy as np

from recast import dice
from recast.arrays import Array, Columns, local_index
from recast.events.record import MOMENTUM, PRODUCTION, Events, build_events
from recast.events.source import Process
from recast.generators.madgraph.source import Recipe
from recast.geometry import kinematics
from recast.models.inelastic_dm import decay, production, widths
from recast.models.inelastic_dm.model import InelasticDarkMatter
from recast.models.inelastic_dm.production import CHI1, CHI2, DARK_PHOTON, PairSource

# As in the built-in generation, the events depend on neither coupling. These keep the dark photon narrow.
REFERENCE_COUPLINGS = {"epsilon": 1e-4, "alpha_d": 1e-3}

_NO_RECOIL = ("PartonLevel:ISR = off", "PartonLevel:MPI = off", "BeamRemnants:primordialKT = off")


@dataclass(frozen=True)
class Chi2Decay:
    """Gives each χ₂ the toolkit's own three-body decay. `version` changes with the code that does so."""

    m_chi1: float
    delta: float
    m_a: float
    version: str

    def __call__(self, events: Events) -> Events:
        particles = events.columns.only("pdg", "final", "mother", *MOMENTUM, *PRODUCTION)
        decaying = particles.final & (particles.pdg == CHI2)
        parents, m_chi2 = particles[decaying], self.m_chi1 + self.delta
        keys = dice.derive(events.key[parents.row], local_index(parents.counts))
        channels = widths.decay_channels(self.m_chi1, self.delta, self.m_a)
        made = decay.draw_decays(channels, self.m_chi1, self.delta, keys)
        chi2 = kinematics.on_shell(np.array([parents.px, parents.py, parents.pz], dtype=float), m_chi2)

        def product(pdg: Array | int, mass: Array | float, at_rest: Array) -> Columns:
            _, px, py, pz = kinematics.boost(at_rest, chi2, m_chi2)
            codes, masses, mother = np.broadcast_arrays(pdg, mass, local_index(particles.counts)[decaying])
            return parents.with_columns(pdg=codes, mass=masses, mother=mother, px=px, py=py, pz=pz)

        tree = Columns.merge(
            [
                particles.with_columns(final=particles.final & ~decaying),
                product(CHI1, self.m_chi1, made.chi1),
                product(made.pdg, made.mass, made.particle),
                product(-made.pdg, made.mass, made.antiparticle),
            ]
        )
        return build_events(tree, events.weight, events.key, production._charge)


def recipe(model: InelasticDarkMatter, process: Process) -> Recipe:
    source = process.source
    assert isinstance(source, PairSource)
    reference = model.replace(**REFERENCE_COUPLINGS)
    parameters = {
        f"mass {DARK_PHOTON}": model.m_a,
        f"decay {DARK_PHOTON}": reference.dark_photon_width,
        f"mass {CHI1}": model.m_chi1,
        f"mass {CHI2}": model.m_chi2,
        "dark 1": reference.mixing,
        "dark 2": math.sqrt(4 * math.pi * reference.alpha_d),
    }
    return Recipe(
        source.boson.sqrt_s,
        ["dark-photon" if source.pdg == DARK_PHOTON else "z"],
        parameters,
        pythia=() if model.recoil else _NO_RECOIL,
        decay=Chi2Decay(model.m_chi1, model.delta, model.m_a, production._recipe()),
    )
