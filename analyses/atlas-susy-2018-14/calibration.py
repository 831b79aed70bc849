"""Fit the efficiency of search.py, and print it. Run this file with Python; it takes a minute.

The fit sees ATLAS's per-lepton maps, which come from 400 GeV sleptons of 1 ns, and acceptance × efficiency at the
masses `calibration_masses` of published.yaml. validation.py checks all the other points.
"""

from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import awkward as ak
import numpy as np
from scipy.optimize import least_squares

from recast import catalog
from recast.arrays import Array, Jagged
from recast.constants import C_LIGHT
from recast.events.cache import Cache, default_folder
from recast.geometry.decays import split_cascade
from recast.inputs.text import read_yaml
from recast.models.charged_pairs.base import LEPTONS
from recast.models.charged_pairs.benchmarks import light_processes, point
from recast.search.loader import load_search

FOLDER = Path(__file__).parent
PUBLISHED = read_yaml(FOLDER / "published.yaml")
RECIPE: Any = catalog.load_module(FOLDER.resolve() / "search.py")
LIFETIMES_NS = np.array(PUBLISHED["lifetimes_ns"])
EVENTS = 10_000
# ATLAS gives no errors. The scatter between neighbouring points suggests about this many simulated events.
ATLAS_EVENTS = 20_000


@dataclass(frozen=True)
class Pairs:
    """Lepton pairs. `leptons` have the shape (pairs, 2), and `weight` has a column for each lifetime."""

    leptons: dict[str, Array]
    weight: Array
    accepted: Array


def lepton_columns(pair: Jagged) -> dict[str, Array]:
    """What the fit needs of the two leptons, with zeros for a missing one."""
    columns = {"pt": pair.pt, "radius": pair.vr, "d0": abs(pair.d0), "z0": pair.z0}
    columns |= {"accepted": RECIPE.in_acceptance(pair), "fires": RECIPE.in_trigger_region(pair)}
    return {name: ak.to_numpy(ak.pad_none(values, 2, clip=True)).filled(0) for name, values in columns.items()}


def simulate(search: Any, flavour: str, mass: float) -> Pairs:
    (process,) = light_processes(point("slepton", m_slepton=mass, flavours=flavour))
    parts = []
    for chunk in process.source.chunks(EVENTS, 1):
        decays = search._place(split_cascade(Cache(default_folder()).events(chunk)[0], process.long_lived))
        pair = RECIPE.leading_leptons(decays)
        accepted = RECIPE.acceptance(decays, pair)[2 * flavour[0]]._weight
        weight = decays.lengths.weights(LIFETIMES_NS * C_LIGHT) / EVENTS
        parts.append(Pairs(lepton_columns(pair), weight, accepted))
    return Pairs(
        {name: np.concatenate([part.leptons[name] for part in parts]) for name in parts[0].leptons},
        np.concatenate([part.weight for part in parts]),
        np.concatenate([part.accepted for part in parts]),
    )


def map_pulls(pairs: Pairs, efficiency: Array, published: Array) -> Array:
    """The model's mean in each published bin of pT and |d0| at 1 ns, less ATLAS's, in units of the error."""
    pt, d0 = pairs.leptons["pt"].ravel(), pairs.leptons["d0"].ravel()
    weight = (pairs.leptons["accepted"] * pairs.weight[:, LIFETIMES_NS == 1]).ravel() * (d0 > 3)
    edges = (np.linspace(65, 765, 11), np.linspace(0, 300, 7))
    total, found = (np.histogram2d(pt, d0, edges, weights=w)[0] for w in (weight, weight * efficiency.ravel()))
    filled = (published > 0) & (total > 0)
    error = np.sqrt(published[filled] * (1 - published[filled]) / (ATLAS_EVENTS * total[filled]) + 0.01**2)
    return np.asarray((found[filled] / total[filled] - published[filled]) / error)


def calibrate(flavour: str) -> None:
    search: Any = load_search(FOLDER)
    start = RECIPE.TRACKING[LEPTONS[flavour]]
    samples = {mass: simulate(search, flavour, mass) for mass in PUBLISHED["calibration_masses"]}
    published_map = np.array(PUBLISHED["maps"][flavour])

    def pulls(parameters: Array) -> Array:
        tracking, parts = type(start)(*parameters[:5]), []
        for mass, pairs in samples.items():
            found = tracking(*(pairs.leptons[name] for name in ("radius", "d0", "z0")))
            triggered = 1 - np.prod(1 - parameters[5] * pairs.leptons["fires"], axis=1) if flavour == "mu" else 1.0
            ours = (pairs.accepted * triggered * found.prod(axis=1)) @ pairs.weight
            atlas = np.prod(PUBLISHED["sleptons"][flavour][mass], axis=0)
            parts.append(np.log(ours / atlas) / np.sqrt(1 / (ATLAS_EVENTS * atlas) + 0.03**2))
            if mass == 400:
                parts.append(map_pulls(pairs, found, published_map))
        return np.concatenate(parts)

    first = np.array([*astuple(start), *([RECIPE.MUON_TRIGGER] if flavour == "mu" else [])])
    fit = least_squares(pulls, first, x_scale=first, ftol=1e-4)
    values = [float(f"{value:.3g}") for value in fit.x]
    trigger = f", trigger {values[5]}" if flavour == "mu" else ""
    print(f"{flavour}: {type(start)(*values[:5])}{trigger}; χ² = {2 * fit.cost:.0f} for {len(fit.fun)} numbers")


if __name__ == "__main__":
    calibrate("e")
    calibrate("mu")
