"""UFO models, as the files that MadGraph is given. It writes into a model's folder, so it only ever gets a copy."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from recast.core.errors import InputError

MAX_UFO_BYTES = 200_000_000
_REQUIRED = ("__init__.py", "particles.py", "parameters.py", "couplings.py", "vertices.py", "lorentz.py")
_RESTRICTION = "restrict_default.dat"
ALPHA_S, ASIDE = "sminputs 3", "sminputs 103"


@dataclass(frozen=True)
class Ufo:
    """Pairs of a relative path and its content."""

    files: tuple[tuple[str, bytes], ...]

    @property
    def sha256(self) -> str:
        summary = hashlib.sha256()
        for name, content in self.files:
            summary.update(f"{name}\0{len(content)}\0".encode(errors="replace") + content)
        return summary.hexdigest()

    def write(self, folder: Path) -> None:
        for name, content in self.files:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)


def read_ufo(folder: Path) -> Ufo:
    """A model's files, without hidden ones and without what Python and MadGraph cache there."""
    if not folder.is_dir():
        raise InputError(f"model: {folder}: no such folder.")
    if missing := [name for name in _REQUIRED if not (folder / name).is_file()]:
        raise InputError(f"model: {folder}: is not a UFO model, since it has no {missing[0]}.")
    files, size = [], 0
    try:
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder).as_posix()
            if path.is_file() and not re.search(r"(^|/)\.|\.(pyc|pyo|pkl)$", name):
                if (size := size + path.stat().st_size) > MAX_UFO_BYTES:
                    raise InputError(f"model: {folder}: is larger than the limit of {MAX_UFO_BYTES / 1e6:g} MB.")
                files.append((name, path.read_bytes()))
    except OSError as error:
        raise InputError(f"model: {error.filename}: cannot be read: {error.strerror}.") from None
    return Ufo(tuple(files))


def with_input_aside(model: Ufo) -> Ufo:
    """With the parameter at `ALPHA_S` moved to `ASIDE`.

    MadGraph 3.4 writes the parton densities' α_s there, even if the model has G_F in that place.
    """
    files = dict(model.files)
    declared = rb"(?i)(lhablock\s*=\s*['\"]sminputs['\"]\s*,\s*lhacode\s*=\s*\[\s*)3\b"
    files["parameters.py"] = re.sub(declared, rb"\g<1>103", files["parameters.py"])
    listed = rb"(?im)^(\s*block\s+sminputs\b.*\n(?:(?!\s*(?:block|decay)\b).*\n)*?\s*)3\b"
    files |= {name: re.sub(listed, rb"\g<1>103", text) for name, text in files.items() if name.startswith("restrict_")}
    return Ufo(tuple(files.items()))


def extend(standard_model: Ufo, extension: Path, entries: Iterable[str]) -> Ufo:
    """MadGraph's own Standard Model, with the particles and vertices of a model's extension.

    `entries` name all of the extension's parameters, as in "mass 9000001".
    """
    if not extension.is_file():
        raise InputError(f"{extension}: the model's extension for MadGraph is missing.")
    files = dict(standard_model.files)
    files.pop("decays.py", None)  # MadGraph would take its formulae as complete, and miss the new decays
    files["fields.py"] = Path(__file__).with_name("fields.ufo.py").read_bytes()
    files["extension.py"] = extension.read_bytes()
    files["__init__.py"] += b"\nfrom . import extension\n"
    files[_RESTRICTION] = _restriction(files[_RESTRICTION].decode("latin-1"), entries).encode("latin-1")
    return Ufo(tuple(sorted(files.items())))


def _restriction(card: str, entries: Iterable[str]) -> str:
    """The Standard Model's restriction, which makes light fermions massless, with the new parameters left free.

    MadGraph wants every parameter in it, and fixes those that are 0 or 1 or equal to another.
    """
    for position, entry in enumerate(sorted(entries)):
        block, index = entry.split(" ", 1)
        value = 101.37 + position
        if block == "decay":
            if not re.search(rf"^decay\s+{index}\s", card, re.IGNORECASE | re.MULTILINE):
                card = re.sub(r"(?im)^(?=decay\s)", f"DECAY {index} {value}\n", card, count=1)
        elif found := re.search(rf"(?im)^block\s+{block}\b.*\n((?:(?!block\s|decay\s).*\n)*)", card):
            if not re.search(rf"^\s*{index}\s", found[1], re.MULTILINE):
                card = f"{card[: found.start(1)]} {index} {value}\n{card[found.start(1) :]}"
        else:
            card += f"\nBlock {block}\n {index} {value}\n"
    return card
