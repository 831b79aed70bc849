"""Drawing light particles that head for a detector.

A bin of a parent's spectrum is drawn by its flux and a guess of its acceptance. Fast parents are favoured, since only
they count at short lifetimes. The azimuth of the decay is then drawn only where the particle can hit. Each event is the
choice among several such candidates, with the weight of them all, so a poor guess costs precision and gives no bias.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recast.core import dice, kinematics
from recast.core.arrays import Array
from recast.events.source import Aim
from recast.events.species import PHOTON
from recast.generators.portal.channels import Share

_CANDIDATES = 8
_TOO_SOFT = 0.02  # the share of particles that must fail the energy cut; a few keep the cutflow true before that cut
_RAREST = 1e-6  # of the flux: the tail in momentum down to which each decade gets as many events
_LOG_P = np.linspace(-3, 6, 181)


@dataclass(frozen=True)
class Drawn:
    """Particles in the hemisphere of their parents. `weight` is in pb for one hemisphere, and `vertex` in mm."""

    momentum: Array
    vertex: Array
    weight: Array
    variations: dict[str, Array]


def _half_sine(angle: Array) -> Array:
    return np.asarray(np.sin(angle / 2) ** 2)


def _windows(aim: Aim, theta: Array, flown: Array) -> list[Array]:
    """The ends of the two ranges of the polar angle in which the volume and its mirror image lie, from the vertex."""
    off, along = flown * np.sin(theta), flown * np.cos(theta)
    inner, outer = np.maximum(aim.radii[0] - off, 0.0), aim.radii[1] + off
    ends = []
    for near, far in sorted([aim.ends, (-aim.ends[1], -aim.ends[0])], reverse=True):
        low = np.arctan2(np.where(far > along, inner, outer), far - along)
        high = np.arctan2(np.where(near > along, outer, inner), near - along)
        ends += [low, high]
    return list(np.maximum.accumulate(ends))


class Sampler:
    """The bins of all channels, and the odds of drawing each."""

    def __init__(self, shares: Sequence[Share], mass: float, forward_at: float | None, aim: Aim | None) -> None:
        self.shares, self.mass, self.aim = shares, mass, aim
        self.spectra = [feed.spectrum(forward_at) for feed, _ in shares]
        self.first = np.cumsum([0, *(len(spectrum.pb) for spectrum in self.spectra)])
        rates = [strength * feed.rates(s, mass) for (feed, strength), s in zip(shares, self.spectra, strict=True)]
        self.pb = np.concatenate([rate * s.pb for rate, s in zip(rates, self.spectra, strict=True)])
        # The sample must serve every variation, also where the nominal table is nearly empty.
        means = (np.mean([s.pb, *s.variations.values()], axis=0) for s in self.spectra)
        odds = np.concatenate([rate * mean for rate, mean in zip(rates, means, strict=True)])
        if aim:
            acceptance, log_p = np.concatenate([self._guess(i, aim) for i in range(len(shares))], axis=1)
            odds *= acceptance
            self.favours = self._favours(np.histogram(log_p, _LOG_P, weights=odds)[0], aim)
            odds *= self._favour(log_p)
        self.odds = odds / odds.sum()
        self.cumulative = np.cumsum(self.odds)

    def _guess(self, channel: int, aim: Aim) -> Array:
        """For each bin, an acceptance that is never zero, and log₁₀ of the most momentum that can point at the volume.

        The particle leaves its parent's direction by about `cone`.
        """
        feed, spectrum = self.shares[channel].feed, self.spectra[channel]
        theta, p, half = 10**spectrum.log_theta, 10**spectrum.log_p, 10 ** (spectrum.widths[0] / 2)
        energy = max(feed.energies, default=self.mass)
        at_rest = math.sqrt(energy**2 - self.mass**2)
        cone = np.clip(min(at_rest / self.mass, 1.0) * feed.parent_mass / p, 1e-2 * theta, 1.0)
        room, length = feed.flight(theta, p)
        # A parent in flight may decay anywhere, also just before the volume or inside it.
        flights = [np.minimum(room, far) for far in (0, *np.abs(aim.ends), np.inf)] if length.any() else [room]
        guess, nearest = np.full(len(p), 1e-30), np.full(len(p), 1.0)
        for low, high, *_ in (_windows(aim, theta, flown) for flown in flights):
            gap, area = np.maximum(np.maximum(low - theta * half, theta / half - high), 0.0), high**2 - low**2
            guess += area / (area + cone**2) / (1 + (gap / cone) ** 2) ** 2 / len(flights)
            nearest = np.minimum(nearest, gap)
        most = p * 10 ** (0.499 * spectrum.widths[1])
        if feed.energies:
            forward = (most * energy + np.hypot(most, feed.parent_mass) * at_rest) / feed.parent_mass
            most = np.minimum(forward, (at_rest + 1e-9) / np.maximum(np.sin(nearest), 1e-30))
        return np.array([guess, np.log10(most)])

    def _favours(self, flux: Array, aim: Aim) -> Array:
        """For each bin of momentum. A third of the events each serve long, middling and short lifetimes."""
        p, flux = 10 ** _LOG_P[1:], flux / flux.sum()
        hard = np.hypot(p, self.mass) > aim.visible_energy
        if not (flux @ hard):
            return np.ones(len(p))
        tail = np.cumsum(flux[::-1])[::-1] + _RAREST * (flux @ hard)
        favour = np.sum([one / (flux @ (one * hard)) for one in (1 / p, tail**-0.5, 1 / tail)], axis=0)
        return np.where(hard, favour, min(favour[hard][0], _TOO_SOFT / max(flux @ ~hard, 1e-300)))

    def _favour(self, log_p: Array) -> Array:
        return np.asarray(self.favours[np.clip(np.searchsorted(_LOG_P, log_p) - 1, 0, len(self.favours) - 1)])

    def _candidates(self, keys: Array) -> tuple[Array, ...]:
        """The bin; the parent's angle and flight; the particle's momentum, and its angle to the parent."""
        cell = np.searchsorted(self.cumulative, dice.uniform(keys, "bin") * self.cumulative[-1])
        channel = np.searchsorted(self.first, cell, side="right") - 1
        theta, flown, size, alpha = np.zeros((4, len(keys)))
        for i in np.unique(channel):
            feed, spectrum, own = self.shares[i].feed, self.spectra[i], np.flatnonzero(channel == i)
            key, index = keys[own], cell[own] - self.first[i]
            theta[own] = 10 ** (spectrum.log_theta[index] + spectrum.widths[0] * (dice.uniform(key, "angle") - 0.5))
            p = 10 ** (spectrum.log_p[index] + spectrum.widths[1] * (dice.uniform(key, "momentum") - 0.5))
            room, length = feed.flight(theta[own], p)
            if length.any():
                room = -length * np.log1p(dice.uniform(key, "flight") * np.expm1(-room / length))
            flown[own], size[own] = room, p if feed.origin != PHOTON else np.sqrt(p**2 - self.mass**2)
            if feed.energies:
                energy = np.take(feed.energies, (dice.uniform(key, "energy") * len(feed.energies)).astype(int))
                at_rest, cosine = np.sqrt(energy**2 - self.mass**2), 2 * dice.uniform(key, "cosine") - 1
                along = (p * energy + np.hypot(p, feed.parent_mass) * at_rest * cosine) / feed.parent_mass
                across = at_rest * np.sqrt(1 - cosine**2)
                size[own], alpha[own] = np.hypot(along, across), np.arctan2(across, along)
        return cell, theta, flown, size, alpha

    def draw(self, keys: Array) -> Drawn:
        count = _CANDIDATES if self.aim else 1
        candidates = dice.derive(keys[:, None], np.arange(count)).ravel()
        cell, theta, flown, size, alpha = self._candidates(candidates)
        # The haversine rule gives the azimuth about the parent, from 0 to π, at which the particle has a polar angle.
        ends = _windows(self.aim, theta, flown) if self.aim else [np.full(len(cell), end) for end in (0, 4, 4, 4)]
        least, span = _half_sine(theta - alpha), np.maximum(np.sin(theta) * np.sin(alpha), 1e-200)
        turns = [
            2 * np.arcsin(np.sqrt(np.clip((_half_sine(np.minimum(end, np.pi)) - least) / span, 0, 1))) for end in ends
        ]
        near, far = turns[1] - turns[0], turns[3] - turns[2]

        favour = self._favour(np.log10(size)) if self.aim else np.ones(len(cell))
        odds = np.cumsum((self.pb[cell] / self.odds[cell] * (near + far) / np.pi * favour).reshape(-1, count), axis=1)
        kept = count * np.arange(len(keys)) + (odds < dice.uniform(keys, "candidate")[:, None] * odds[:, -1:]).sum(1)
        place = dice.uniform(keys, "decay azimuth") * (near + far)[kept]
        turn = np.where(place <= near[kept], turns[0][kept] + place, turns[3][kept] - (place - near[kept]))
        turn = np.pi + turn * np.sign(dice.uniform(keys, "hand") - 0.5)

        across, along = size[kept] * np.sin(alpha[kept]), size[kept] * np.cos(alpha[kept])
        momentum = kinematics.on_shell(np.array([across * np.cos(turn), across * np.sin(turn), along]), self.mass)
        vertex = flown[kept] * np.array([[1], [0], [0], [1]])
        return Drawn(
            kinematics.about_y(momentum, theta[kept]),
            kinematics.about_y(vertex, theta[kept]),
            odds[:, -1] / count / favour[kept],
            self._variations(cell[kept]),
        )

    def _variations(self, cell: Array) -> dict[str, Array]:
        """Factors on the weights, with the same labels for every chunk. A channel that lacks one keeps its weight."""
        factors: dict[str, Array] = {}
        for (feed, _), spectrum, first, last in zip(
            self.shares, self.spectra, self.first, self.first[1:], strict=False
        ):
            own = (cell >= first) & (cell < last)
            index = cell[own] - first
            varied = {label: pb[index] / spectrum.pb[index] for label, pb in spectrum.variations.items()}
            for label, factor in (*varied.items(), *feed.variations):
                factors.setdefault(label, np.ones(len(cell)))[own] = factor
        return factors
