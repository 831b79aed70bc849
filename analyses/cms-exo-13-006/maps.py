"""CMS's probabilities for one particle, from maps.csv."""

from functools import cache
from pathlib import Path

import numpy as np

from recast.search import Table

AXES = ("pt", "beta", "abs_eta")
COLUMNS = ("online", "m0", "m100", "m200", "m300")


@cache
def probability_maps(path: Path) -> dict[str, Table]:
    """The trigger's probability `online`, and the offline one for each region, by pT, β and |η|.

    NumPy reads these thousands of cells a hundred times faster than the general `read_table`.
    """
    cells = np.loadtxt(path, delimiter=",", skiprows=3).T
    bins, values = cells[:6].reshape(3, 2, -1), cells[6:]
    edges = [np.unique(bounds) for bounds in bins]
    grids = np.zeros((len(values), *(len(axis) - 1 for axis in edges)))
    grids[:, *(np.searchsorted(axis, low) for axis, (low, _) in zip(edges, bins, strict=True))] = values
    axes = [{"name": name, "edges": axis.tolist()} for name, axis in zip(AXES, edges, strict=True)]
    return {
        name: Table.model_validate({"axes": axes, "values": grid.tolist(), "outside": "zero"})
        for name, grid in zip(COLUMNS, grids, strict=True)
    }
