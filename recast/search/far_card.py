"""The card of a far detector, and what its requirements make of a decay's products."""

from pathlib import Path
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from recast.core.arrays import Array, Columns
from recast.core.errors import InputError
from recast.core.schema import Schema, Whole, parse
from recast.core.units import Energy, Length, Number
from recast.events.species import ELECTRON, PHOTON, has_code
from recast.geometry import tracks
from recast.geometry.volumes import Shape
from recast.search.metadata import Description, SearchInfo

# Every search states where its decays are drawn. Here none are, and missing products are dealt with by an option.
_NO_PLACEMENT = {
    "prompt_below": "1 mm",
    "sensitive": ["1 m", "1 km"],
    "volume": {"radius": "1 km", "half_length": "1 km"},
    "needs_products": False,
}
_BOOSTS = {
    "title": "Boosts of the particles that are counted",
    "x": {"variable": "log_boost_z", "label": r"$\log_{10}(|p_z|/m)$", "low": -2, "high": 5, "bins": 56},
    "y": {"variable": "log_boost_t", "label": r"$\log_{10}(p_T/m)$", "low": -3, "high": 3, "bins": 48},
}
_BENDING = 2.998e-4  # GeV/(T mm)
_PLACES = 24  # along the volume, over which a decay's tracks are followed


class Separation(Schema):
    """The two hardest tracks must be `least` apart `at` this z, after a dipole field from the decay on."""

    least: Length = Field(gt=0)
    at: Length
    field_tesla: Number = Field(default=0.0, ge=0)

    def share(self, own: Columns, ends: tuple[float, float]) -> Array:
        """For the tracks of each decay, the share of the places between the `ends` in z from which they pass."""
        size = tracks.norm(tracks.momentum_of(own))
        own, pairs = own.with_columns(size=size).descending(size), np.flatnonzero(own.counts >= 2)
        slopes = np.array([own.px, own.py, _BENDING * self.field_tesla * own.charge / 2]) / own.size
        x, y, bend = (slopes[:, own.offsets[pairs]] - slopes[:, own.offsets[pairs] + 1])[..., None]
        path = self.at - np.interp(np.arange(_PLACES) + 0.5, (0, _PLACES), ends)
        return np.bincount(pairs, np.mean(path * np.hypot(x + bend * path, y) > self.least, axis=1), own.rows)


class FarCard(Description):
    """Without `observed` it is a projection, in which the background alone is seen."""

    luminosity_ifb: Number = Field(gt=0)
    decay_volume: Shape
    min_visible_energy: Energy = Field(default=0.0, ge=0)
    charged_only: bool = False
    electromagnetic_only: bool = False
    min_tracks: Whole = Field(default=0, ge=0)
    min_track_momentum: Energy = Field(default=0.0, ge=0)
    track_separation: Separation | None = None
    checked_products: tuple[Whole, ...] = ()
    efficiency: Number = Field(default=1.0, gt=0, le=1)
    region: str = Field(default="decay-volume", pattern=r"^[\w-]+$")
    background: Number = Field(default=0.0, ge=0, le=1e9)
    background_error: Number = Field(default=0.0, ge=0, le=1e9)
    observed: Whole | None = Field(default=None, ge=0, le=10**9)
    published_limit: Number | None = Field(default=None, gt=0)

    @model_validator(mode="after")
    def _tracker_is_behind(self) -> Self:
        solid = self.decay_volume.solid
        if self.track_separation and not (solid.angles[1] < 0.1 and 0 < solid.bounds[2][1] <= self.track_separation.at):
            raise InputError("track_separation needs a volume along the beam at positive z, and 'at' beyond its end.")
        return self

    def info(self, path: Path) -> SearchInfo:
        region = self.model_dump(include={"background", "background_error", "published_limit"})
        region["observed"] = round(self.background) if self.observed is None else self.observed
        info = {name: value for name, value in self if name in (*Description.model_fields, "luminosity_ifb")}
        if self.observed is None:
            assumed = f"{self.luminosity_ifb:g}/fb, an efficiency of {100 * self.efficiency:g}%"
            projection = f"A projection, not data. It assumes {assumed} and {self.background:g} background events."
            info["caveats"] = (projection, *self.caveats)
        info |= {"sqrt_s": f"{self.sqrt_s} GeV", "regions": {self.region: region}, "distributions": {"boosts": _BOOSTS}}
        return parse(SearchInfo, info | {"decays": _NO_PLACEMENT}, path)

    def response(self, products: Columns) -> dict[str, Array]:
        """For the visible products of each decay: its `visible_energy`, its numbers of `tracks` and of `unchecked`
        products, and the chance that the tracks are `separated`."""
        is_track = (products.charge != 0) & (tracks.norm(tracks.momentum_of(products)) >= self.min_track_momentum)
        counted = (products.charge != 0) | (not self.charged_only)
        counted &= has_code(products.pdg, (ELECTRON, PHOTON)) | (not self.electromagnetic_only)
        rule, ends = self.track_separation, self.decay_volume.solid.bounds[2]
        return {
            "visible_energy": products.sum(tracks.energy_of(products) * counted),
            "tracks": products.sum(is_track),
            "unchecked": products.sum(~has_code(products.pdg, self.checked_products)),
            "separated": rule.share(products[is_track], ends) if rule else np.ones(products.rows),
        }
