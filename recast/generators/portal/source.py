"""Events that hold one light particle and its decay products, and nothing else of the collision."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from recast.core import catalog, dice, kinematics
from recast.core.arrays import Columns
from recast.core.versions import version
from recast.events.cache import content_digest, digest
from recast.events.record import PRODUCTION, Events, build_events
from recast.events.source import AIMED, Aim, Chunk, Source, keyed_chunks
from recast.generators.portal.channels import Feed, Share
from recast.generators.portal.products import NewParticle, species_with
from recast.generators.portal.sampling import Sampler

_CHUNK_EVENTS = 5000


@cache
def _engine() -> str:
    """Changes with the code and the tables that make the events."""
    files = [*Path(__file__).parent.glob("*.*"), *catalog.PACKAGE.glob("core/*.py")]
    return digest(version("pythia8mc"), content_digest(files))


@lru_cache(maxsize=4096)
def _unit_pb(feed: Feed, mass: float) -> float:
    """In both hemispheres."""
    spectrum = feed.spectrum(None)
    return 2 * float(feed.rates(spectrum, mass) @ spectrum.pb)


@dataclass(frozen=True)
class PortalSource(Source):
    """`particles` start with the long-lived one. The strengths of `shares` leave out the coupling."""

    particles: tuple[NewParticle, ...]
    shares: tuple[Share, ...]
    sqrt_s: float
    aim: Aim | None = None

    def aimed(self, aim: Aim) -> Source:
        return replace(self, aim=aim)

    def chunks(self, events: int, seed: int) -> Sequence[Chunk]:
        return keyed_chunks(self.generate, (repr(self), _engine()), events, _CHUNK_EVENTS, seed, "portal")

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]] = ()) -> float:
        return sum(strength * _unit_pb(feed, self.particles[0].mass) for feed, strength in self.shares)

    @property
    def cross_section_error(self) -> float:
        """The events' variations give it."""
        return 0.0

    @property
    def _is_forward(self) -> bool:
        return self.aim is not None and self.aim.is_forward

    def provenance(self) -> dict[str, Any]:
        spectra = "EPOS-LHC and POWHEG" if self._is_forward else "EPOS-LHC and Pythia, at 14 TeV"
        return {
            "generator": f"llp-recast, from the spectra of FORESEE (arXiv:2105.07077): {spectra}",
            "sqrt_s": self.sqrt_s,
            "channels": ", ".join(dict.fromkeys(feed.name for feed, _ in self.shares)),
        }

    def outcome(self, infos: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        alone = (
            "The events hold the light particle and nothing else, so a search that needs more underrates the signal."
        )
        return {}, [alone] * (self.aim is None)

    def generate(self, size: int, seed: int) -> Events:
        keys, particle = dice.derive(np.array([seed], dtype=np.uint64), np.arange(size)), self.particles[0]
        drawn = Sampler(self.shares, particle.mass, self.sqrt_s if self._is_forward else None, self.aim).draw(keys)
        turn, side = dice.azimuth(keys, "turn"), np.sign(dice.uniform(keys, "side") - 0.5)
        momentum, vertex = (kinematics.about_z(vector, turn) for vector in (drawn.momentum, drawn.vertex))
        momentum[3], vertex[3] = side * momentum[3], side * vertex[3]

        species = species_with(self.particles)
        owner, codes, products = species.decay(particle.pdg, momentum, keys)

        def listed(row: Any, pdg: Any, p: Any, mother: int) -> Columns:
            own = {"pdg": pdg, "final": np.full(len(row), mother == 0), "mother": np.full(len(row), mother)}
            own |= {"px": p[1], "py": p[2], "pz": p[3], "mass": species.masses(pdg)}
            return Columns(size, row, own | dict(zip(PRODUCTION, np.roll(vertex[:, row], -1, axis=0), strict=True)))

        tree = [listed(np.arange(size), np.full(size, particle.pdg), momentum, -1), listed(owner, codes, products, 0)]
        events = build_events(Columns.merge(tree), 2 * drawn.weight / self.cross_section_pb(), keys, species.charge)
        return replace(events, info={AIMED: True} if self.aim else {}, variations=drawn.variations)
