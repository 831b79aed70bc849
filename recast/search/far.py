"""A detector far from the collision point, as a search. It is only a card; see docs/far-detectors.md."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from pydantic import Field

from recast.core.arrays import Array
from recast.core.errors import InputError, NotApplicableError
from recast.core.schema import Schema, Whole, parse
from recast.core.text import read_yaml
from recast.core.units import Energy, Number
from recast.events.source import AIMED, Aim, Process
from recast.events.species import ELECTRON, PHOTON, has_code
from recast.geometry import tracks
from recast.geometry.decays import Cascade, Decays
from recast.geometry.far import cross_volume, keep_in_volume
from recast.geometry.volumes import Shape, Solid
from recast.model.base import Model
from recast.model.portal import Portal
from recast.search.base import Constraint, Search
from recast.search.cutflow import Cutflow
from recast.search.metadata import Description, SearchInfo

REGION = "decay-volume"
_LHC_ENERGIES = (13000.0, 13600.0, 14000.0)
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


class FarCard(Description):
    """A far detector's card. Without `observed` it is a projection, in which the background alone is seen."""

    luminosity_ifb: Number = Field(gt=0)
    decay_volume: Shape
    min_visible_energy: Energy = Field(default=0.0, ge=0)
    charged_only: bool = False
    electromagnetic_only: bool = False
    min_tracks: Whole = Field(default=0, ge=0)
    min_track_momentum: Energy = Field(default=0.0, ge=0)
    checked_products: tuple[Whole, ...] = ()
    efficiency: Number = Field(default=1.0, gt=0, le=1)
    signal_error: Number = Field(default=0.0, ge=0)
    region: str = Field(default=REGION, pattern=r"^[\w-]+$")
    background: Number = Field(default=0.0, ge=0, le=1e9)
    background_error: Number = Field(default=0.0, ge=0, le=1e9)
    observed: Whole | None = Field(default=None, ge=0, le=10**9)
    published_limit: Number | None = Field(default=None, gt=0)


def _info_of(card: FarCard, path: Path) -> SearchInfo:
    region = card.model_dump(include={"background", "background_error", "published_limit"})
    region["observed"] = round(card.background) if card.observed is None else card.observed
    info = card.model_dump(include={*Description.model_fields, "luminosity_ifb", "signal_error"})
    if card.observed is None:
        assumed = f"{card.luminosity_ifb:g}/fb, an efficiency of {100 * card.efficiency:g}%"
        projection = f"A projection, not data. It assumes {assumed} and {card.background:g} background events."
        info["caveats"] = (projection, *card.caveats)
    return parse(
        SearchInfo,
        info | {"regions": {card.region: region}, "distributions": {"boosts": _BOOSTS}, "decays": _NO_PLACEMENT},
        path,
    )


class FarDetector(Search):
    """Counts the visible decays of neutral particles in a volume (eqs. 21 and 22 of Roy, Sanyal and Scopel)."""

    class Options(Schema):
        """
        Attributes:
            events: the signal count that is called the limit, in place of CLs.
            visible_fraction: the share of its energy that a particle shows if the events hold no decay for it.
            charged_only: in place of the card's.
            count_all: count every decay, whatever it gives, of a particle whose own energy passes the threshold.
        """

        events: Number | None = Field(default=None, gt=0)
        visible_fraction: Number | None = Field(default=None, gt=0, le=1)
        charged_only: bool | None = None
        count_all: bool = False

    def __init__(self, path: Path, options: Mapping[str, object] | None = None) -> None:
        # Its files are one card and not a folder, so it has no use for what `Search` reads.
        Constraint.__init__(self, path.with_name(path.stem), options)
        self.folder = path.parent
        self.card = parse(FarCard, read_yaml(path), path)
        if self.options.charged_only is not None:
            self.card = self.card.model_copy(update={"charged_only": self.options.charged_only})
        self.info = _info_of(self.card, path)
        if self.card.observed is not None and (self.options.count_all or self.options.charged_only is not None):
            raise InputError(
                f"search_options: {self.id}: its data hold for its own selection, which cannot be changed."
            )
        self.detector = self._likelihood = None

    @property
    def _declaration(self) -> str:
        option = f"search_options: {{{self.id}: {{visible_fraction: 1}}}}"
        return f"To state the share of its energy that a decay shows, add '{option}' to the card."

    @property
    def _aim(self) -> Aim:
        solid = self.card.decay_volume.solid
        return Aim(solid.angles, self.card.min_visible_energy, solid.outline.radii, solid.bounds[2])

    def _files(self) -> list[Path]:
        return []  # the card's content is among the attributes

    def _processes(self, model: Model) -> tuple[float, Sequence[Process]]:
        aim = self._aim
        sqrt_s, processes = self._at_nearest_energy(model)
        if model.missing_decays and self.options.visible_fraction is None:
            raise NotApplicableError(f"it needs decay products. {model.missing_decays} {self._declaration}")
        if model.missing_decays:
            self.warnings.append(f"A particle without a decay shows {self.options.visible_fraction:g} of its energy.")
        if aim.is_forward and not all(p.source.aimed(aim) for p in processes):
            self.warnings.append(
                f"The volume lies within {1000 * aim.angles[1]:.2g} mrad of the beam, and these events are not aimed "
                "at it. A signal of zero may only mean that the sample is too small."
            )
        if self.card.charged_only and not self.options.count_all and isinstance(model, Portal) and model._is_photonic:
            option = f"search_options: {{{self.id}: {{charged_only: false}}}}"
            self.warnings.append(f"It counts charged energy only, and so no photons. To count them, add '{option}'.")
        if model.ctau_mm is None:
            self.warnings.append("Only decays that the events have in the volume count. Give ctau for smaller errors.")
        return sqrt_s, [replace(p, source=p.source.aimed(aim) or p.source) for p in processes]

    def _at_nearest_energy(self, model: Model) -> tuple[float, Sequence[Process]]:
        """The model's processes at the card's energy or, if it has none there, at another one of the LHC."""
        wanted, refusals = self.info.sqrt_s, []
        others = sorted(set(_LHC_ENERGIES) - {wanted}, key=lambda energy: abs(energy - wanted))
        for energy in (wanted, *(others if wanted in _LHC_ENERGIES else ())):
            try:
                processes = model.processes(energy)
            except InputError as refusal:
                refusals.append(refusal)
                continue
            if refusals:
                self.warnings.append(
                    f"The card is for {wanted / 1000:g} TeV, where the model has no events. Its events and cross "
                    f"section at {energy / 1000:g} TeV are used as they are."
                )
            return energy, processes
        raise next((fault for fault in refusals if not isinstance(fault, NotApplicableError)), refusals[0])

    def _seen(self, cascade: Cascade, find: Callable[[Cascade, Solid, Array], Decays]) -> Decays:
        """The copies, whose `parents` have a `visible_energy`, and count `tracks` and `unchecked` products."""
        card, parents, events = self.card, cascade.parents, cascade.events
        products = cascade.finals[(cascade.finals.llp >= 0) & ~cascade.finals.invisible]
        parent = parents.offsets[products.row] + products.llp
        is_track = (products.charge != 0) & (tracks.norm(tracks.momentum_of(products)) >= card.min_track_momentum)
        counted = (products.charge != 0) | (not card.charged_only)
        counted &= has_code(products.pdg, (ELECTRON, PHOTON)) | (not card.electromagnetic_only)
        visible, charged, unchecked = (
            np.bincount(parent, values, len(parents)).astype(float)
            for values in (
                tracks.energy_of(products) * counted,
                is_track,
                ~has_code(products.pdg, card.checked_products),
            )
        )
        is_assumed = parents.final | self.options.count_all
        share = np.where(parents.final, self.options.visible_fraction or 0, 1)
        parents = parents.with_columns(
            visible_energy=np.where(is_assumed, share * np.hypot(1, parents.boost) * parents.mass, visible),
            tracks=np.where(is_assumed, card.min_tracks, charged),
            unchecked=unchecked + parents.final,
        )
        weight = np.ones(len(parents))
        if events.info.get(AIMED):
            weight, events = events.weight[parents.row], replace(events, weight=np.ones(len(events)))
        return find(Cascade(events, parents, cascade.finals), self.card.decay_volume.solid, weight)

    def _place(self, cascade: Cascade) -> Decays:
        stable = cascade.parents.final & (cascade.parents.charge == 0)
        if np.any(stable) and self.options.visible_fraction is None:
            code = cascade.parents.pdg[stable][0]
            raise InputError(f"{self.id}: the events hold no decay for particle {code}. {self._declaration}")
        return self._seen(cascade, cross_volume)

    def _keep(self, cascade: Cascade) -> Decays:
        return self._seen(cascade, keep_in_volume)

    def select(self, decays: Decays) -> dict[str, Cutflow]:
        card, particle = self.card, decays.parents
        # Magnets and rock turn or stop a charged particle, so its straight path means nothing.
        flow = Cutflow(decays).cut("neutral particle decays in the volume", particle.charge == 0)
        kinds = {
            "own": self.options.count_all,
            "electromagnetic": card.electromagnetic_only,
            "charged": card.charged_only,
        }
        kind, threshold = next((name for name, holds in kinds.items() if holds), "visible"), card.min_visible_energy
        flow = flow.cut(f"{kind} energy > {threshold:g} GeV", particle.visible_energy > threshold)
        if card.min_tracks:
            above = f" above {card.min_track_momentum:g} GeV" * bool(card.min_track_momentum)
            flow = flow.cut(f"≥ {card.min_tracks} charged tracks{above}", particle.tracks >= card.min_tracks)
        if card.checked_products:
            flow = flow.doubt("its signal comes from other decays than it was checked on", particle.unchecked > 0)
        direction = tracks.unit(tracks.momentum_of(particle))
        boosts = np.log10(np.maximum(particle.boost * [np.abs(direction[2]), tracks.transverse(direction)], 1e-30))
        flow = flow.weight("detection efficiency", card.efficiency)
        return {card.region: flow.observe(log_boost_z=boosts[0], log_boost_t=boosts[1])}
