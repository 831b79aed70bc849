"""A cache of arrays on disk, named by content. Anything in it can be deleted at any time."""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import platformdirs
import pyarrow as pa
import pyarrow.parquet as pq

from recast.arrays import Array, Columns
from recast.errors import RecastError
from recast.events.record import RECORD_VERSION, Events
from recast.events.source import Chunk
from recast.storage import atomic


def digest(*content: object) -> str:
    """A name for JSON-like content."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:32]


def default_folder() -> Path:
    return Path(os.environ.get("RECAST_CACHE") or platformdirs.user_cache_dir("llp-recast")).resolve()


def _checksum(arrays: Mapping[str, Array]) -> Array:
    summary = hashlib.sha1(usedforsecurity=False)
    for name, array in arrays.items():
        summary.update(f"{name}:{array.dtype}".encode())
        summary.update(np.ascontiguousarray(array).data)
    return np.frombuffer(summary.digest(), dtype=np.uint8)


@dataclass(frozen=True)
class Cache:
    """Entries are written atomically and checked on reading, so runs may share a folder or be killed.

    With `folder` None, nothing is read or written.
    """

    folder: Path | None

    def load(self, kind: str, key: str) -> tuple[dict[str, Array], Any] | None:
        """The arrays and the header of an entry, or None if it is absent or damaged."""
        if self.folder is None:
            return None
        try:
            table = pq.ParquetFile(self.folder / kind / f"{key}.parquet").read(use_threads=False)
            arrays = {name: table[name][0].values.to_numpy(zero_copy_only=False) for name in table.column_names}
            if not np.array_equal(arrays.pop("checksum"), _checksum(arrays)):
                return None
        except (OSError, pa.ArrowException, LookupError, ValueError, AttributeError):
            return None
        return arrays, json.loads(arrays.pop("header").tobytes())

    def store(self, kind: str, key: str, arrays: Mapping[str, Array], header: object) -> None:
        """Keep one-dimensional arrays and a JSON header."""
        if self.folder is None:
            return
        content = {**arrays, "header": np.frombuffer(json.dumps(header).encode(), dtype=np.uint8)}
        content["checksum"] = _checksum(content)
        table = pa.table({name: pa.ListArray.from_arrays([0, len(a)], a) for name, a in content.items()})
        try:
            with atomic(self.folder / kind / f"{key}.parquet") as partial:
                pq.write_table(table, partial, compression="zstd", use_dictionary=False, write_statistics=False)
        except RecastError as error:
            raise RecastError(f"{error} Free space, set RECAST_CACHE to another folder, or use --no-cache.") from error

    def has(self, kind: str, key: str) -> bool:
        """Whether the entry is stored. Its content is not checked."""
        return self.folder is not None and os.access(self.folder / kind / f"{key}.parquet", os.R_OK)

    def has_events(self, chunk: Chunk) -> bool:
        return self.has("events", digest(RECORD_VERSION, chunk.key))

    def events(self, chunk: Chunk) -> tuple[Events, bool]:
        """The chunk's events, and whether they had to be produced."""
        key = digest(RECORD_VERSION, chunk.key)
        if entry := self.load("events", key):
            arrays, info = entry
            counts, weight, keys = (arrays.pop(name) for name in ("counts", "weight", "key"))
            return Events(Columns.from_counts(counts, arrays), weight, keys, info), False
        events = chunk.produce()
        per_event = {"counts": events.columns.counts, "weight": events.weight, "key": events.key}
        self.store("events", key, events.columns.columns | per_event, dict(events.info))
        return events, True
