"""The generator record of a Delphes file. Its reconstructed objects are not used."""

import functools
import hashlib
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import awkward as ak
import numpy as np

from recast.core.arrays import Array, Columns
from recast.core.constants import C_LIGHT
from recast.core.errors import InputError
from recast.events.census import proper_lengths, take_census
from recast.events.stream import MAX_PARTICLES, FormatError, Index, Span, blocks, checksum, decompressor, stamp_of
from recast.events.survey import RecordWatch, Survey, WeightSums
from recast.events.trees import beams_of, settle

NOMINAL = "Event.Weight"

_SPAN_EVENTS, _SPAN_PARTICLES = 1000, 300_000
_BRANCHES = {"pdg": "PID", "status": "Status", "mother": "M1", "px": "Px", "py": "Py", "pz": "Pz", "mass": "Mass"}
_BRANCHES |= {"vx": "X", "vy": "Y", "vz": "Z", "vt": "T"}
_MM_PER_SECOND = C_LIGHT * 1e9


@functools.lru_cache(maxsize=1)
def _decompressed(path: Path, _stamp: tuple[int, ...]) -> IO[bytes]:
    """ROOT files are not read from front to back, so a compressed one is unpacked into a nameless file."""
    file = tempfile.TemporaryFile()  # noqa: SIM115
    file.writelines(blocks(path))
    file.flush()
    return file


@contextmanager
def _opened(path: Path, where: str) -> Iterator[Any]:
    import uproot

    try:
        unpacked = decompressor(path) and _decompressed(path, stamp_of(path))
        # Given a name rather than a file, uproot would take a colon in it for the start of an address.
        with open(unpacked.fileno(), "rb", closefd=False) if unpacked else path.open("rb") as file:
            size = file.seek(0, 2)
            with uproot.open(file, array_cache=None) as content:
                if content.file.fEND > size:
                    raise FormatError(f"the file is cut off at {size} of {content.file.fEND} bytes.")
                if "Delphes" not in content or "Particle.PID" not in content["Delphes"]:
                    raise InputError(
                        f"{path}: has no tree 'Delphes' with the branch 'Particle'. Keep the generator record in "
                        "the Delphes card, or give the HepMC file."
                    )
                yield content["Delphes"]
    except FormatError as fault:
        raise InputError(f"{where}: {fault}") from None
    except (InputError, MemoryError):
        raise
    except Exception as error:  # uproot has no one exception for a damaged file
        reason = " ".join(str(error).split())[:100]
        raise InputError(f"{where}: the ROOT file is cut off or damaged ({type(error).__name__}: {reason}).") from None


def _values(tree: Any, branch: str, span: Span) -> Any:
    """A list for each event; None if the file lacks the branch."""
    return tree[branch].array(entry_start=span.first, entry_stop=span.first + span.events) if branch in tree else None


def _per_event(tree: Any, branch: str, span: Span) -> Array:
    """The values that every event has, with a row for each event."""
    values = _values(tree, branch, span)
    if values is None:
        return np.zeros((span.events, 0))
    return np.asarray(ak.to_numpy(values[:, : int(ak.min(ak.num(values)))]), dtype=float)


def _weights(tree: Any, span: Span) -> Array:
    nominal = _per_event(tree, NOMINAL, span)[:, :1]
    weights = np.hstack([nominal, _per_event(tree, "Weight.Weight", span)])
    if not np.all(np.isfinite(weights)):
        raise FormatError(f"event {span.first + 1 + np.argmin(np.isfinite(weights).all(axis=1))} has no finite weight.")
    return weights if nominal.size else np.ones((span.events, 1))


def _tree(tree: Any, span: Span) -> Columns:
    lists = {name: _values(tree, f"Particle.{branch}", span) for name, branch in _BRANCHES.items()}
    if missing := [_BRANCHES[name] for name, values in lists.items() if values is None]:
        raise FormatError(f"the branch Particle.{missing[0]} is missing.")
    counts = ak.to_numpy(ak.num(lists["pdg"]))
    columns = {name: ak.to_numpy(ak.flatten(values)) for name, values in lists.items()}
    columns = {name: values.astype(float) if values.dtype.kind == "f" else values for name, values in columns.items()}
    particles = Columns.from_counts(counts, columns)
    if np.any(lost := particles.mother >= counts[particles.row]):
        number = span.first + 1 + particles.row[np.argmax(lost)]
        raise FormatError(f"event {number} has a particle whose mother is not stored. The whole record is needed.")
    final = particles.status == 1
    if (pile_up := _values(tree, "Particle.IsPU", span)) is not None:
        final &= ak.to_numpy(ak.flatten(pile_up)) == 0
    return settle(particles.with_columns(final=final, vt=particles.vt * _MM_PER_SECOND))


def _spans(tree: Any) -> Iterator[Span]:
    step = 100 * _SPAN_EVENTS
    for first in range(0, tree.num_entries, step):
        counts = tree["Particle_size"].array(entry_start=first, entry_stop=first + step, library="np")
        if np.any(odd := (counts > MAX_PARTICLES) | (counts < 1)):
            number, count = first + 1 + np.argmax(odd), counts[np.argmax(odd)]
            raise FormatError(f"event {number} has {count} particles, and the limit is 1 to {MAX_PARTICLES}.")
        size = int(np.clip(_SPAN_PARTICLES // counts.mean(), 1, _SPAN_EVENTS))
        yield from (Span(0, 0, first + i, min(size, len(counts) - i)) for i in range(0, len(counts), size))


def read_trees(index: Index, span: Span) -> tuple[Columns, Array, None]:
    """As `hepmc.read_trees`."""
    index.check_unchanged()
    with _opened(index.path, f"{index.path}, events {span.first + 1} to {span.first + span.events}") as tree:
        return _tree(tree, span), _weights(tree, span), None


def survey_delphes(path: Path) -> Survey:
    stamp, sums, watch = stamp_of(path), WeightSums(), RecordWatch()
    with _opened(path, str(path)) as tree:
        if not (spans := tuple(_spans(tree))):
            raise InputError(f"{path}: holds no events.")
        for span in spans:
            weights = _weights(tree, span)
            if sums.events and weights.shape[1] != len(sums.total):
                raise FormatError(f"the number of weights changes after event {span.first}.")
            sums.add(weights)
            estimates = (_per_event(tree, f"Event.CrossSection{kind}", span)[:, :1] for kind in ("", "Error"))
            for (value, *error), weight in zip(
                np.hstack([*estimates, np.zeros((span.events, 1))]), weights, strict=True
            ):
                watch.see(float(value), float(error[0]) if error else 0.0, weight[:1].tolist())
        has_weights = _per_event(tree, NOMINAL, spans[0]).size > 0
        samples = [_tree(tree, span) for span in dict.fromkeys((spans[0], spans[-1]))]
    first, *rest = (take_census(sample, proper_lengths(sample)) for sample in samples)
    content = hashlib.sha256()
    for block in blocks(path):
        content.update(block)
    sha256 = checksum(path) if decompressor(path) else content.hexdigest()
    index = Index(path.absolute(), stamp, sha256, content.hexdigest(), sums.events, spans)
    names = (NOMINAL, *(f"Weight.{i}" for i in range(len(sums.total) - 1))) if has_weights else ()
    return Survey("delphes", index, "", beams_of(samples[0]), names, sums, sum(rest, first), watch.record())
