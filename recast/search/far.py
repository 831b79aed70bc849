"""A detector far from the collision point, as a search. It is only a card; see docs/far-detectors.md."""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self

import numpy as np
from pydantic import Field

from recast.core.arrays import Array, Columns
from recast.core.errors import InputError, NotApplicableError
from recast.core.schema import Schema, parse
from recast.core.text import read_yaml
from recast.core.units import Number
from recast.events.source import AIMED, Aim, Process
from recast.geometry import tracks
from recast.geometry.decays import Cascade, Decays
from recast.geometry.far import cross_volume, keep_in_volume
from recast.geometry.volumes import Solid
from recast.model.base import Model
from recast.model.portal import Portal
from recast.search.base import Constraint, Search
from recast.search.cutflow import Cutflow
from recast.search.far_card import FarCard

_LHC_ENERGIES = (13000.0, 13600.0, 14000.0)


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
        self.info = self.card.info(path)
        if self.card.observed is not None and (self.options.count_all or self.options.charged_only is not None):
            raise InputError(
                f"search_options: {self.id}: its data hold for its own selection, which cannot be changed."
            )
        self.detector = self._likelihood = None
        solid = self.card.decay_volume.solid
        self._aim = Aim(solid.angles, self.card.min_visible_energy, solid.outline.radii, solid.bounds[2])

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        """Nothing changes its card, and a scan copies it for every point."""
        other = copy.copy(self)
        other.warnings = list(self.warnings)
        return other

    @property
    def _declaration(self) -> str:
        option = f"search_options: {{{self.id}: {{visible_fraction: 1}}}}"
        return f"To state the share of its energy that a decay shows, add '{option}' to the card."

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
        """The copies, whose `parents` have the card's `response`. Without products only the energy decides."""
        parents, events = cascade.parents, cascade.events
        products = cascade.finals[(cascade.finals.llp >= 0) & ~cascade.finals.invisible]
        parent = parents.offsets[products.row] + products.llp
        order = np.argsort(parent, kind="stable")
        seen = self.card.response(Columns(len(parents), parent, products.columns)[order])
        share = np.where(parents.final, self.options.visible_fraction or 0, 1)
        assumed = {"visible_energy": share * np.hypot(1, parents.boost) * parents.mass, "tracks": self.card.min_tracks}
        is_assumed = parents.final | self.options.count_all
        seen = {name: np.where(is_assumed, assumed.get(name, 1), own) for name, own in seen.items()}
        parents = parents.with_columns(**seen)
        weight = np.ones(len(parents))
        if events.info.get(AIMED):
            weight, events = events.weight[parents.row], replace(events, weight=np.ones(len(events)))
        return find(Cascade(events, parents, cascade.finals), self.card.decay_volume.solid, weight)

    def _place(self, cascade: Cascade, replicas: int = 1) -> Decays:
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
        kind = "electromagnetic" if card.electromagnetic_only else "charged" if card.charged_only else "visible"
        kind, threshold = "own" if self.options.count_all else kind, card.min_visible_energy
        flow = flow.cut(f"{kind} energy > {threshold:g} GeV", particle.visible_energy > threshold)
        if card.min_tracks:
            above = f" above {card.min_track_momentum:g} GeV" * bool(card.min_track_momentum)
            flow = flow.cut(f"≥ {card.min_tracks} charged tracks{above}", particle.tracks >= card.min_tracks)
        if card.track_separation and not self.options.count_all:
            flow = flow.weight(f"tracks {card.track_separation.least:g} mm apart", particle.separated)
        if card.checked_products:
            flow = flow.doubt("its signal comes from other decays than it was checked on", particle.unchecked > 0)
        direction = tracks.unit(tracks.momentum_of(particle))
        boosts = np.log10(np.maximum(particle.boost * [np.abs(direction[2]), tracks.transverse(direction)], 1e-30))
        flow = flow.weight("detection efficiency", card.efficiency)
        return {card.region: flow.observe(log_boost_z=boosts[0], log_boost_t=boosts[1])}
