"""An experiment's full likelihood: read from the user's folder, or downloaded once."""

import http.client
import io
import json
import tarfile
import urllib.request
from functools import lru_cache
from pathlib import Path, PurePosixPath

from pydantic import Field

from recast.core.errors import InputError, RecastError
from recast.core.schema import Schema
from recast.core.storage import atomic
from recast.core.text import read_text
from recast.events.cache import default_folder
from recast.stats.workspace import Place, Workspace

DOWNLOAD = "download"
MAX_WORKSPACE_BYTES = 200_000_000
MAX_ARCHIVE_BYTES = 500_000_000
_TIMEOUT_S = 60
_BY_HAND = "Or unpack it into a folder yourself, and give that folder as the option 'likelihood'."


class PublishedLikelihood(Schema):
    """Where a background-only pyhf workspace is published.

    Attributes:
        url: of a tar archive that holds it, or of the file itself.
        file: its path in the archive.
        sha256: of its content, as `pyhf digest` prints it. It does not depend on how the JSON is laid out.
        channels: for each region, its channel, or [channel, bin] if that has several bins, counted from 0.
    """

    url: str = Field(pattern=r"^https?://")
    file: str = Field(min_length=1)
    sha256: str = Field(pattern=r"^[0-9a-f]{64}$")
    channels: tuple[str | tuple[str, int], ...]

    @property
    def places(self) -> tuple[Place, ...]:
        return tuple((place, 0) if isinstance(place, str) else place for place in self.channels)


def _checked(text: str | bytes, published: PublishedLikelihood, origin: object) -> Workspace:
    import pyhf

    try:
        workspace: Workspace = json.loads(text)
        found = pyhf.utils.digest(workspace)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{origin}: not a JSON workspace: {error}.") from None
    if found != published.sha256:
        raise InputError(
            f"{origin}: its checksum is {found}, not {published.sha256}. "
            f"It must be the unchanged {published.file} from {published.url}."
        )
    if not isinstance(workspace, dict) or not {"channels", "observations", "measurements"} <= workspace.keys():
        raise InputError(f"{origin}: not a pyhf workspace with channels, observations and measurements.")
    return workspace


def _unpacked(content: bytes, published: PublishedLikelihood) -> bytes:
    """The one wanted file, which is read into memory: nothing else in an archive reaches the disk."""
    if content.lstrip().startswith(b"{"):
        return content
    with tarfile.open(fileobj=io.BytesIO(content)) as archive:
        for member in archive:
            wanted = PurePosixPath(member.name) == PurePosixPath(published.file)
            if wanted and member.isfile() and (file := archive.extractfile(member)):
                return file.read(MAX_WORKSPACE_BYTES)
    raise tarfile.TarError(f"the archive holds no {published.file}")


def _download(published: PublishedLikelihood, path: Path) -> None:
    # A HEPData DOI leads to the archive only when asked for one, and otherwise to a web page.
    request = urllib.request.Request(published.url, headers={"Accept": "application/x-tar", "User-Agent": "llp-recast"})
    try:
        with urllib.request.urlopen(request, timeout=_TIMEOUT_S) as response:
            content = response.read(MAX_ARCHIVE_BYTES + 1)
        if len(content) > MAX_ARCHIVE_BYTES:
            raise OSError(f"it is larger than {MAX_ARCHIVE_BYTES / 1e6:g} MB")
        text = _unpacked(content, published)
    except (OSError, EOFError, http.client.HTTPException, tarfile.TarError) as error:
        cause = str(error).splitlines()[0].rstrip(":.")
        raise RecastError(f"{published.url}: the download failed: {cause}. Try again. {_BY_HAND}") from None
    _checked(text, published, published.url)
    with atomic(path) as partial:
        partial.write_bytes(text)


@lru_cache(maxsize=8)
def _read(path: Path, published: PublishedLikelihood) -> Workspace:
    return _checked(read_text(path, MAX_WORKSPACE_BYTES), published, path)


def load_workspace(published: PublishedLikelihood, source: str, search_id: str) -> Workspace:
    """The checked workspace. `source` is `download`, the file, or a folder with it or with a subfolder `search_id`."""
    if source == DOWNLOAD:
        path = default_folder() / "likelihoods" / f"{published.sha256}.json"
        try:
            return _read(path, published)
        except InputError:  # absent or damaged
            _download(published, path)
            return _read(path, published)
    folder = Path(source)
    for path in (folder, folder / search_id / published.file, folder / published.file):
        if path.is_file():
            return _read(path, published)
    raise InputError(
        f"search_options: {search_id}: likelihood: there is no {folder / published.file}. "
        f"Unpack {published.url} there, or write 'likelihood: {DOWNLOAD}'."
    )
