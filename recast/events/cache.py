"""A cache of arrays on disk, named by content. Anything in it can be deleted at any time."""

import hashlib
import json
import os
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import platformdirs
import pyarrow as pa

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


def _checksum(content: memoryview) -> bytes:
    return zlib.crc32(content).to_bytes(4)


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
            stored = memoryview((self.folder / kind / f"{key}.arrow").read_bytes())
            if stored[-4:] != _checksum(stored[:-4]):
                return None
            batch = pa.ipc.open_stream(stored[:-4], options=pa.ipc.IpcReadOptions(use_threads=False)).read_next_batch()
        except (OSError, pa.ArrowException):
            return None
        arrays = {name: batch[name].values.to_numpy(zero_copy_only=False) for name in batch.column_names}
        return arrays, json.loads(batch.schema.metadata[b"header"])

    def store(self, kind: str, key: str, arrays: Mapping[str, Array], header: object) -> None:
        """Keep one-dimensional arrays and a JSON header, as an Arrow stream followed by its checksum."""
        if self.folder is None:
            return
        lists = {name: pa.ListArray.from_arrays([0, len(array)], array) for name, array in arrays.items()}
        batch, sink = pa.record_batch(lists, metadata={"header": json.dumps(header)}), pa.BufferOutputStream()
        options = pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
        with pa.ipc.new_stream(sink, batch.schema, options=options) as writer:
            writer.write_batch(batch)
        content = memoryview(sink.getvalue())
        try:
            with atomic(self.folder / kind / f"{key}.arrow") as partial, partial.open("wb") as file:
                file.writelines([content, _checksum(content)])
        except RecastError as error:
            raise RecastError(f"{error} Free space, set RECAST_CACHE to another folder, or use --no-cache.") from error

    def has(self, kind: str, key: str) -> bool:
        """Whether the entry is stored. Its content is not checked."""
        return self.folder is not None and os.access(self.folder / kind / f"{key}.arrow", os.R_OK)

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
