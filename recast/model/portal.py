"""A light particle with one small coupling, made where the LHC makes the most: in the decays of mesons."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from recast.core import plugins
from recast.core.errors import InputError, NotApplicableError
from recast.events.source import Process
from recast.generators.portal.channels import Channel, Share, rounded
from recast.generators.portal.products import NewParticle
from recast.generators.portal.source import PortalSource
from recast.generators.portal.spectra import ENERGIES
from recast.model.base import LifetimeCurve, Model, Panel
from recast.model.particles import DecayTable, Particle
from recast.model.slips import defines

_UNCHARGED = {22, 111, 12, 14, 16}  # products that give no track
_STEPS_PER_DECADE = 15  # of the coupling; an edge between two of them is then right within 1%


class Portal(Model):
    """A subclass gives the particle, the ways in which it is made, and its lifetime as `ctau` or `ctau_mm`."""

    # The parameter with which the rates rise and the lifetime falls, and the range in which a run looks for its limits.
    coupling: ClassVar[str | None] = None
    couplings: ClassVar[tuple[float, float]] = (1e-8, 1e-2)

    @abstractmethod
    def particle(self) -> Particle | DecayTable:
        """The long-lived particle and its decays. In a table it comes first, and the others decay at once or never."""

    @abstractmethod
    def production(self) -> Sequence[Channel]:
        """At this point's coupling. Channels that are closed at this mass are left out by the toolkit."""

    def doubts(self) -> Sequence[str]:
        """Clauses on why the rate or the lifetime may be far off. The point is then neither excluded nor allowed."""
        return ()

    def _fault(self, method: str, fault: str) -> plugins.PluginError:
        return plugins.PluginError(f"{plugins.place_of(type(self), method)}: {fault}")

    def _particles(self) -> list[Particle]:
        given = self.particle()
        if not isinstance(given, Particle | DecayTable):
            raise self._fault("particle", "particle must return a Particle or a DecayTable.")
        particles = [given] if isinstance(given, Particle) else list(given.particles.values())
        if not (particles and particles[0].mass > 0 and particles[0].decays and not particles[0].charge):
            raise self._fault("particle", "the long-lived particle must be neutral, and have a mass and decays.")
        return particles

    @property
    def long_lived_mass(self) -> float:
        return self._particles()[0].mass

    @property
    def _is_photonic(self) -> bool:
        return (
            sum(br for products, br in self._particles()[0].decays.items() if {*map(abs, products)} <= _UNCHARGED) > 0.5
        )

    def derived(self) -> dict[str, float | None]:
        return {self.coupling: getattr(self, self.coupling)} if self.coupling else {}

    def lifetime_curve(self) -> LifetimeCurve:
        if not self.coupling:
            return LifetimeCurve()
        if self.coupling not in type(self).model_fields or not 0 < self.couplings[0] < self.couplings[1]:
            raise self._fault("coupling", "coupling must name a parameter, and couplings give two rising ends above 0.")
        steps = 1 + round(_STEPS_PER_DECADE * np.log10(self.couplings[1] / self.couplings[0]))
        panel = Panel(self.coupling, "mu", (self.coupling, "Limit on the signal strength"), 1e3)
        couplings = np.geomspace(*self.couplings, max(steps, 2)).tolist()
        return LifetimeCurve((), (panel,), f"$m$ = {self.long_lived_mass:g} GeV", self.coupling, couplings)

    def warnings(self) -> list[str]:
        unused = "Other experiments may exclude the point. A scan draws their bounds, but no verdict uses them."
        return [unused] * defines(type(self), "overlays")

    def _shares(self, mass: float) -> list[Share]:
        channels = self.production()
        if not isinstance(channels, Sequence) or not all(isinstance(one, Channel) for one in channels):
            raise self._fault("production", "production must return a list of ParentDecay, Primakoff or Direct.")
        try:
            return [share for channel in channels if (share := channel._share(mass))]
        except InputError as fault:
            raise self._fault("production", str(fault)) from None

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        particles = self._particles()
        if not (shares := self._shares(particles[0].mass)):
            raise InputError(f"nothing makes a particle of {particles[0].mass:g} GeV: all its channels are closed.")
        if sqrt_s not in ENERGIES:
            raise NotApplicableError("the spectra of the parents are for 13.6 and 14 TeV.")
        scale = max(strength for _, strength in shares)
        source = PortalSource(
            tuple(
                NewParticle(
                    p.pdg, p.mass, p.charge, tuple((tuple(to), rounded(br)) for to, br in p.decays.items() if br)
                )
                for p in particles
            ),
            tuple(Share(feed, rounded(strength / scale)) for feed, strength in shares),
            sqrt_s,
        )
        above_one = [
            f"the branching ratio in {feed.name} exceeds one" for feed, br in shares if feed.energies and br > 1
        ]
        doubts, origin = (*self.doubts(), *above_one[:1]), "tabulated spectra"
        return [Process("all channels", source, (particles[0].pdg,), None, origin, scale=scale, doubts=doubts)]
