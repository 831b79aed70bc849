"""Showering and decaying Les Houches events with Pythia, with MLM matching where the header asks for it."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from typing import Any

import awkward as ak
import numpy as np
import pylhe

from recast.core import dice
from recast.core.arrays import Array
from recast.core.errors import InputError, RecastError
from recast.core.versions import version
from recast.events import lhe
from recast.events.cache import digest
from recast.events.record import Events, build_events, concatenate
from recast.events.source import Chunk, Source
from recast.events.stream import Index, Span
from recast.events.survey import Survey
from recast.generators import pythia as driver

_FORMAT = 2  # raise it when the same input would be showered differently
_BATCH_EVENTS = 100
_FEWEST_EVENTS = 50  # in a chunk, so that matching leaves some
_TOLERATED_FAILURES = 0.02  # of a chunk's events, or two; dropping more could bias the sample

# The lifetimes are the file's, or are drawn here. Particle data come from settings alone, never from the header.
_SETTINGS = ("Beams:frameType = 4", "SLHA:readFrom = 0", "Check:epTolErr = 0.01", "LesHouches:setLifetime = 1")


def matching_settings(header: lhe.Header, most_partons: int) -> tuple[str, ...]:
    """Pythia's settings for the matching that a header asks for, with MadGraph's choices; none if unmatched."""
    scheme = header.run_number("ickkw")
    if scheme not in (0, 1) or header.run_number("ktdurham") > 0 or header.run_number("ptlund") > 0:
        raise InputError(
            f"{header.where}: asks for FxFx, UNLOPS or CKKW-L merging, and only MLM is done here. "
            "Shower the file with its generator, and give the HepMC file."
        )
    if scheme == 0:
        return ()
    if (xqcut := header.run_number("xqcut")) <= 0:
        raise InputError(f"{header.where}: asks for MLM matching (ickkw = 1) but has no xqcut above zero.")
    values = {"merge": "on", "scheme": 1, "setMad": "off", "qCut": 1.5 * xqcut, "nJetMax": most_partons}
    values |= {"nQmatch": int(header.run_number("maxjetflavor", 4)), "coneRadius": 1.0, "etaJetMax": 1000.0}
    return ("Beams:setProductionScalesFromLHEF = on", *(f"JetMatching:{k} = {v}" for k, v in values.items()))


@dataclass(frozen=True)
class LheFile:
    """One file of a sample.

    Attributes:
        init: the first line of the init block.
        matching: see `matching_settings`.
        cross_section_pb: before matching.
        weight: the name of the nominal weight; `declared_weights` names those of a `<weights>` list.
        scales: the factor on the weights of each process.
    """

    index: Index
    init: str
    matching: tuple[str, ...]
    cross_section_pb: float
    weight: str
    declared_weights: tuple[str, ...]
    scales: tuple[tuple[int, float], ...]

    @classmethod
    def of(cls, survey: Survey, weight: str = lhe.NOMINAL, cross_section_pb: float | None = None) -> "LheFile":
        """The weights get a mean of one, so that files of any convention and size can be joined."""
        header = lhe.parse_header(survey.header, survey.index.path)
        column, strategy = survey.weight_names.index(weight), abs(header.init.weightingStrategy)
        stated = {process.procId: process.xSection for process in header.processes}
        scales = dict.fromkeys(survey.by_process, 1.0)
        for number, sums in survey.by_process.items():
            # With the codes 1 and 2, the processes are not yet mixed in proportion to their cross sections.
            if strategy == 1:
                scales[number] = 1 / sums.events
            elif strategy == 2 and stated.get(number, 0) > 0 and sums.total[0] > 0:
                scales[number] = stated[number] / sums.total[0]
        total = sum(scales[number] * sums.total[column] for number, sums in survey.by_process.items())
        if not total > 0:
            raise InputError(f"{survey.index.path}: the weights '{weight}' add up to {total:g}, not to above zero.")
        init = header.init
        beams = f"{init.beamA} {init.beamB} {init.energyA!r} {init.energyB!r}"
        return cls(
            survey.index,
            f"{beams} {init.PDFgroupA} {init.PDFgroupB} {init.PDFsetA} {init.PDFsetB}",
            matching_settings(header, survey.most_partons),
            header.cross_section_pb if cross_section_pb is None else cross_section_pb,
            weight,
            () if weight == lhe.NOMINAL else tuple(header.declared_weights),
            tuple((number, scale * survey.index.events / total) for number, scale in scales.items()),
        )


def _particle_line(p: pylhe.LHEParticle, lifetime: float) -> str:
    values = (p.id, p.status, p.mother1, p.mother2, p.color1, p.color2, p.px, p.py, p.pz, p.e, p.m, lifetime, p.spin)
    return " ".join(map(repr, values))


@dataclass(frozen=True)
class ShowerChunk(Chunk):
    """A span of a file. The fields are those of `ShowerSource`."""

    file: LheFile
    span: Span
    settings: tuple[str, ...]
    lifetimes: tuple[tuple[int, float], ...]
    invisible: tuple[int, ...]
    seed: int
    size: int
    decaying: tuple[int, ...] = ()

    @property
    def pythia_settings(self) -> tuple[str, ...]:
        return (*_SETTINGS, *self.file.matching, *self.settings)

    @property
    def key(self) -> str:
        read = (self.file.index.content, self.span, self.file.weight, self.file.scales, self.lifetimes, self.invisible)
        return digest("shower", _FORMAT, version("pythia8mc"), read, self.pythia_settings, self.seed)

    def _text_for_pythia(self, events: Sequence[lhe.Event], keys: Array) -> str:
        """A tidy file. Each event's weight is its number, by which it is known again after the veto."""
        lines = ['<LesHouchesEvents version="3.0">', "<header>", "</header>", "<init>"]
        lines += [f"{self.file.init} 4 1", "1 0 1 1", "</init>"]
        ctaus = dict(self.lifetimes)
        for number, event in enumerate(events):
            info = event.info
            lines += ["<event>", f"{info.nparticles} 1 {number + 1} {info.scale!r} {info.aqed!r} {info.aqcd!r}"]
            draws = -np.log(dice.uniform(dice.derive(keys[number], np.arange(info.nparticles)), "lifetime"))
            lines += [
                _particle_line(p, ctaus[abs(p.id)] * draw if abs(p.id) in ctaus else p.lifetime)
                for p, draw in zip(event.particles, draws.tolist(), strict=True)
            ]
            if self.file.matching:  # the scales at which MadGraph clustered each parton
                rest = (line.strip() for line in event.rest.decode(errors="replace").split("\n"))
                lines += [line for line in rest if line.startswith(("# ", "<scales"))]
            lines.append("</event>")
        return "\n".join([*lines, "</LesHouchesEvents>\n"])

    def _shower(self, pythia: Any, weights: Array, keys: Array) -> tuple[list[Events], int, bool]:
        """The events that come through, how many Pythia failed on, and whether it matched them."""
        # Pythia prepares the Z and W first and other resonances by rising mass. It silently closes a channel into
        # one that is not yet prepared, such as Z → ν N, and then weighs the channels into that Z by what is left.
        codes = [*self.decaying, *((6, 25) if {23, 24} & set(self.decaying) else ())]
        for code in codes * len(codes):
            if pythia.particleData.isResonance(code):
                pythia.particleData.resInit(code)

        batches, failed = [], 0
        for _ in range(0, self.size + 1, _BATCH_EVENTS):
            batch = pythia.nextBatch(_BATCH_EVENTS, "none")  # None for a failure, and past the end
            made = np.flatnonzero(~ak.to_numpy(ak.is_none(batch)))
            at_end = pythia.infoPython().atEndOfFile()
            failed += (int(made.max(initial=-1)) + 1 if at_end else _BATCH_EVENTS) - len(made)
            if len(made):
                batch = ak.drop_none(batch, axis=0)
                own = np.rint(ak.to_numpy(batch.info.weights[:, 0])).astype(int) - 1
                tree, charge = driver.decay_trees(batch), pythia.particleData.charge
                batches.append(build_events(tree, weights[own], keys[own], charge, self.invisible))
            if at_end:
                break
        matched = pythia.flag("JetMatching:merge")
        return batches, failed if matched else self.size - sum(map(len, batches)), matched

    def produce(self) -> Events:
        events = lhe.read_events(self.file.index, self.span, self.file.declared_weights)
        scales = dict(self.file.scales)
        weights = np.array([event.weights[self.file.weight] * scales[event.info.pid] for event in events])
        keys = dice.derive(np.array([self.seed], dtype=np.uint64), np.arange(self.size))
        with ExitStack() as stack:
            text = self._text_for_pythia(events, keys)
            try:
                pythia, log = stack.enter_context(driver.started(self.pythia_settings, self.seed, lhe=text))
            except RecastError as error:
                raise type(error)(f"{self.file.index.path}: {error}") from None
            batches, failed, matched = self._shower(pythia, weights, keys)
            del pythia  # within the block, since the matching hook prints as it goes
            showered = sum(map(len, batches))
            if not showered or failed > max(2, _TOLERATED_FAILURES * self.size):
                first = self.span.first + 1
                where = f"events {first} to {first + self.size - 1} of {self.file.index.path}"
                raise driver.failure(f"showered only {showered} of the {where}.", log())
        for batch in batches:
            driver.require_decayed(batch, self.decaying, f"{self.file.index.path}: ")
        before, after = float(weights.sum()), float(sum(batch.weight.sum() for batch in batches))
        info = {"read": self.size, "showered": showered, "failed": failed, "matched": matched}
        return concatenate(batches, info | {"weight_before": before, "weight_after": after if matched else before})


@dataclass(frozen=True)
class ShowerSource(Source):
    """LHE files of one process.

    Attributes:
        settings: for Pythia, such as the properties and decays of new particles.
        lifetimes: pairs of a positive PDG code and a cτ in mm, with which its lifetime column is drawn anew.
            Give zero for a particle whose decays the toolkit places.
        invisible: as in `build_events`.
        label: sets the random numbers apart from those of another process.
        decaying: the positive codes to which the settings give a decay table. None may be left undecayed.
    """

    files: tuple[LheFile, ...]
    settings: tuple[str, ...] = ()
    lifetimes: tuple[tuple[int, float], ...] = ()
    invisible: tuple[int, ...] = ()
    label: str = ""
    decaying: tuple[int, ...] = ()

    def chunks(self, events: int, seed: int) -> Sequence[ShowerChunk]:
        chunks, before = [], 0
        for file in self.files:
            light = replace(file, index=file.index.without_spans())
            for span in file.index.first_spans(events - before, _FEWEST_EVENTS):
                key = dice.key_of(seed, self.label, before + span.first)
                shared = (self.settings, self.lifetimes, self.invisible)
                chunks.append(ShowerChunk(light, span, *shared, key, span.events, self.decaying))
            before += file.index.events
        return chunks

    @property
    def _unmatched_pb(self) -> float:
        sizes = [file.index.events for file in self.files]
        return float(np.average([file.cross_section_pb for file in self.files], weights=sizes))

    def cross_section_pb(self, infos: Sequence[Mapping[str, Any]]) -> float:
        """After the matching veto."""
        before, after = (sum(info[name] for info in infos) for name in ("weight_before", "weight_after"))
        return float(self._unmatched_pb * after / before)

    def outcome(self, infos: Sequence[Mapping[str, Any]]) -> tuple[dict[str, Any], list[str]]:
        read, showered, failed = (sum(info[name] for info in infos) for name in ("read", "showered", "failed"))
        facts: dict[str, Any] = {"events_read": read, "events_failed": failed}
        notes = [f"Pythia failed on {failed} of {read} events, which are left out."] if failed else []
        if infos[0]["matched"]:
            before, after = self._unmatched_pb, self.cross_section_pb(infos)
            facts["matching"] = {
                "events_before": read,
                "events_after": showered,
                "cross_section_before_pb": before,
                "cross_section_after_pb": after,
            }
            notes.append(f"MLM matching kept {showered} of {read} events, and {after:.4g} of {before:.4g} pb.")
        return facts, notes

    def provenance(self) -> dict[str, Any]:
        return {
            "generator": f"Pythia {version('pythia8mc')}",
            "settings": [*_SETTINGS, *self.files[0].matching, *self.settings],
            "files": [{"path": str(f.index.path), "sha256": f.index.sha256, "weight": f.weight} for f in self.files],
        }
