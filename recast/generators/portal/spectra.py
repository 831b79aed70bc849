"""Spectra in angle and momentum, and those of the parents that the toolkit holds.

`spectra.npz` has the figures of FORESEE (Kling and Trojanowski, arXiv:2105.07077; see NOTICE). An entry
'TEV/PDG/GENERATOR' is a grid in steps of 0.05, of log₁₀θ from -7.5 and log₁₀p from -2. It holds 2500 + 50 ln(σ/pb)
as whole numbers, and 0 for an empty bin. Antiparticles are added, and negative bins are emptied.
"""

import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from recast.core.arrays import Array
from recast.core.errors import InputError
from recast.core.text import read_text
from recast.events.cache import digest

ENERGIES = (13600.0, 14000.0)  # GeV
LIGHT = (22, 111, 221, 331, 223, 113, 333, 211, 321, 130, 310)
HEAVY = (421, 411, 431, 4122, 511, 521, 531, 541, 5122, 15)
_STEP, _FIRST = 0.05, (-7.475, -1.975)
_LARGEST_FILE = 50_000_000  # bytes


class Spectrum:
    """How particles are spread over one hemisphere.

    Args:
        log_theta, log_p: the centre of each bin, as log₁₀ of the angle to the beam in rad and of the momentum in GeV.
        pb: the cross section in each bin.
        variations: other predictions for the same bins, by label. They give the theory error.
        widths: of a bin in the two logarithms.
    """

    def __init__(
        self,
        log_theta: ArrayLike,
        log_p: ArrayLike,
        pb: ArrayLike,
        variations: Mapping[str, ArrayLike] | None = None,
        widths: tuple[float, float] = (_STEP, _STEP),
    ) -> None:
        try:
            columns = np.broadcast_arrays(log_theta, log_p, pb, *(variations or {}).values())
            table = np.array(columns, dtype=float).reshape(len(columns), -1)
        except (ValueError, TypeError):
            raise InputError("a Spectrum needs arrays of numbers, with one entry for each bin.") from None
        if not np.all(np.isfinite(table)) or np.any(table[2:] < 0) or not table[2].any() or min(widths) <= 0:
            raise InputError("a Spectrum needs finite numbers, positive widths, and cross sections of zero or more.")
        table = table[:, table[2:].any(0)]
        if table[0].max() > np.log10(np.pi / 2) + widths[0] / 2 or table[1].max() > 6:
            raise InputError("a Spectrum needs the logarithms of angle and momentum, for one hemisphere.")
        self.log_theta, self.log_p, self.widths = table[0], table[1], widths
        # A bin that only a variation fills still needs a weight, of which that variation is a multiple.
        self.pb: Array = np.maximum(table[2], 1e-6 * table[2:].max(0))
        self.variations: dict[str, Array] = dict(zip(variations or (), table[3:], strict=True))
        self._digest = digest(table.tobytes().hex(), list(self.variations), widths)

    @classmethod
    def read(cls, file: str | os.PathLike[str]) -> "Spectrum":
        """From FORESEE's format: a line for each bin, with log₁₀θ, log₁₀p and the cross section in pb."""
        lines = read_text(Path(file), _LARGEST_FILE).splitlines()
        try:
            log_theta, log_p, pb = np.loadtxt(lines, ndmin=2, unpack=True)
            steps = [np.diff(np.unique(centres.round(6))) for centres in (log_theta, log_p)]
            widths = float(steps[0].min()), float(steps[1].min())
        except ValueError:
            raise InputError(f"{file}: needs three numbers on each line, and two bins or more on each axis.") from None
        if not all(np.allclose(one / one.min(), np.round(one / one.min()), atol=0.05) for one in steps):
            raise InputError(f"{file}: its bins must be equally wide in each logarithm.")
        if len(np.unique(np.round([log_theta, log_p], 6), axis=1).T) < len(pb):
            raise InputError(f"{file}: lists a bin twice.")
        # Generators beyond leading order leave a few negative bins.
        return cls(log_theta, log_p, pb if -pb[pb < 0].sum() > 0.01 * pb.sum() else np.maximum(pb, 0), widths=widths)

    def __repr__(self) -> str:
        return f"Spectrum({self._digest})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spectrum) and self._digest == other._digest

    def __hash__(self) -> int:
        return hash(self._digest)


def _grids(sqrt_s: float, pdg: int) -> dict[str, Array]:
    prefix = f"{sqrt_s / 1000:g}/{pdg}/"
    with np.load(Path(__file__).with_name("spectra.npz")) as file:
        codes = {name.removeprefix(prefix): file[name] for name in file.files if name.startswith(prefix)}
    return {name: np.where(code > 0, np.exp((code - 2500) / 50), 0.0) for name, code in codes.items()}


@cache
def spectrum_of(pdg: int, forward_at: float | None) -> Spectrum:
    """For a forward detector at that collision energy, or else for all angles.

    Only the tables of EPOS-LHC, QGSJET and Pythia at 14 TeV hold the flux up to 90°, so they serve both energies.
    """
    grids = _grids(forward_at or 14000.0, pdg)
    log_theta, log_p = (first + _STEP * np.arange(n) for first, n in zip(_FIRST, (160, 120), strict=True))
    if pdg in LIGHT:
        group, pb = "hadronic generator", grids.pop("EPOS-LHC")
        grids = {name: grid for name, grid in grids.items() if forward_at or name != "Sibyll"}
    elif forward_at:
        group, pb = "heavy quarks", grids.pop("POWHEG")
        grids.pop("Pythia", None)
    else:
        group, pb, shared = "heavy quarks", grids.pop("Pythia"), (log_theta > -1) & (log_theta < 0)
        grids = {name: pb * grid[shared].sum() / pb[shared].sum() for name, grid in grids.items()}
    return Spectrum(log_theta[:, None], log_p, pb, {f"{group}: {name}": grid for name, grid in grids.items()})
