"""Spectrum files against the built-in models at the same points, which have other generators."""

import inspect
import math
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from recast.model import HBAR_C, sm
from recast.search import Check, Validation

SLEPTONS = {"left": 1000000, "right": 2000000}


def slepton(m_slepton: float, m_lsp: float, ctau: float, flavours: str, chirality: str) -> str:
    lepton = sm.LEPTONS[flavours]
    codes = [offset + lepton for side, offset in SLEPTONS.items() if chirality in (side, "both")]
    lines = ["BLOCK MASS", f" 1000039 {m_lsp}", *(f" {code} {m_slepton}" for code in codes)]
    return "\n".join(
        lines + [f"DECAY {code} {HBAR_C / ctau if ctau else 0.1}\n 1 2 {lepton} 1000039" for code in codes]
    )


def electroweakino(kind: str, m_chargino: float, ctau: float) -> str:
    neutralinos = [1000022, 1000023] if kind == "higgsino" else [1000022]
    lines = ["BLOCK MASS", f" 1000024 {m_chargino}", *(f" {code} {m_chargino - 0.2}" for code in neutralinos)]
    return "\n".join([*lines, f"DECAY 1000024 {HBAR_C / ctau}", " 1 2 1000022 211"])


# The model and its parameters, the searches that see it, and the events for each process.
POINTS: list[tuple[str, tuple[Any, ...], tuple[str, ...], int]] = [
    ("slepton", (280, 50, 0, "e", "left"), ("atlas-susy-2018-32", "cms-sus-20-001"), 3000),
    ("slepton", (400, 0, 30, "mu", "right"), ("atlas-susy-2018-14",), 3000),
    ("slepton", (350, 0, 5000, "mu", "both"), ("atlas-susy-2018-42", "cms-exo-13-006"), 3000),
    ("electroweakino", ("wino", 400, 300), ("cms-exo-19-010",), 6000),
    ("electroweakino", ("higgsino", 330, 2000), ("cms-exo-19-010", "atlas-susy-2018-42", "cms-exo-13-006"), 6000),
]


def signal(result: Any, search: str) -> tuple[float, float]:
    """Summed over the regions, with the error that it would have if no event were in two of them."""
    regions = result.searches[search].regions.values()
    return sum(region.signal for region in regions), math.hypot(*(region.signal_error for region in regions))


def validate(validation: Validation) -> Iterator[Check]:
    for model, values, searches, events in POINTS:
        write: Any = slepton if model == "slepton" else electroweakino
        point = dict(zip(inspect.signature(write).parameters, values, strict=True))
        with tempfile.TemporaryDirectory() as folder:
            (file := Path(folder, "point.slha")).write_text(write(*values))
            from_file = validation.run("spectrum", {"file": str(file)}, events=events * (1 if write is slepton else 2))
        built_in = validation.run(model, point | {"ctau": f"{point['ctau']} mm"}, events=events)
        for search in searches:
            (value, error), (reference, other) = signal(from_file, search), signal(built_in, search)
            name = f"{model} {', '.join(map(str, values))}: events in {search}"
            source = f"model-computed with the model {model}"
            yield Check(name, value, math.hypot(error, other), reference, source, 0.15, kind="independent calculation")
