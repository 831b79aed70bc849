"""A cache of arrays on disk, named by content. Anything in it can be deleted at any time."""

import hashlib
import json
import os
import tempfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import platformdirs
import pyarrow as pa

from recast.core.arrays import Array
from recast.core.errors import RecastError
from recast.core.storage import atomic

_ARRAY = "\0array"  # marks the place of an array in the JSON of an entry


def digest(*content: object) -> str:
    """A name for JSON-like content."""
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:32]


def content_digest(files: Iterable[Path]) -> str:
    """A name for the content of some files."""
    summary = hashlib.sha256()
    for path in sorted(files):
        if path.is_file() and "__pycache__" not in path.parts:
            summary.update(path.name.encode() + path.read_bytes())
    return summary.hexdigest()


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

    def load(self, kind: str, key: str) -> Any:
        """The content of an entry, or None if it is absent or damaged."""
        if self.folder is None:
            return None
        try:
            stored = memoryview((self.folder / kind / f"{key}.arrow").read_bytes())
            if stored[-4:] != _checksum(stored[:-4]):
                return None
            batch = pa.ipc.open_stream(stored[:-4], options=pa.ipc.IpcReadOptions(use_threads=False)).read_next_batch()
            text = batch.schema.metadata[b"content"]
        except (OSError, KeyError, pa.ArrowException):
            return None
        arrays = [column.values.to_numpy(zero_copy_only=False) for column in batch.columns]
        return json.loads(text, object_hook=lambda entry: arrays[entry[_ARRAY]] if _ARRAY in entry else entry)

    def store(self, kind: str, key: str, entry: object) -> None:
        """Keep JSON-like content with one-dimensional arrays in it, as an Arrow stream followed by its checksum."""
        if self.folder is None:
            return
        lists: dict[str, Any] = {}

        def set_aside(array: Array) -> dict[str, int]:
            lists[str(len(lists))] = pa.ListArray.from_arrays([0, len(array)], array)
            return {_ARRAY: len(lists) - 1}

        text = json.dumps(entry, default=set_aside)
        batch, sink = pa.record_batch(lists, metadata={"content": text}), pa.BufferOutputStream()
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

    @contextmanager
    def or_temporary(self) -> Iterator["Cache"]:
        """For work that needs its events several times."""
        if self.folder:
            yield self
            return
        with tempfile.TemporaryDirectory(prefix="recast-") as folder:
            yield Cache(Path(folder))
