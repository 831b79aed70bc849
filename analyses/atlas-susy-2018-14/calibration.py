"""The fit of the efficiency in search.py. `recast validate` repeats it, and shows the result beside the numbers in use.

The fit sees ATLAS's per-lepton maps, which come from 400 GeV sleptons of 1 ns, and acceptance × efficiency at the
masses `calibration_masses` of published.yaml. validation.py checks all the other points.
"""

from collections.abc import Iterator
from dataclasses import asdict, dataclass

import awkward as ak
import numpy as np
from scipy.optimize import least_squares

from recast.model import Array, sm
from recast.search import Check, Jagged, Validation

from . import search as recipe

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
    columns |= {"accepted": recipe.in_acceptance(pair), "fires": recipe.in_trigger_region(pair)}
    return {name: ak.to_numpy(ak.pad_none(values, 2, clip=True)).filled(0) for name, values in columns.items()}


def simulate(validation: Validation, flavour: str, mass: float, lifetimes_ns: Array) -> Pairs:
    (process,) = validation.light_processes(validation.model("slepton", m_slepton=mass, flavours=flavour))
    parts, events = [], sum(map(len, validation.events(process, EVENTS)))
    for decays, weight in validation.decays(process, [f"{tau} ns" for tau in lifetimes_ns], EVENTS):
        pair = recipe.leading_leptons(decays)
        accepted = recipe.acceptance(decays, pair)[2 * flavour[0]].passed
        parts.append(Pairs(lepton_columns(pair), weight / events, accepted))
    return Pairs(
        {name: np.concatenate([part.leptons[name] for part in parts]) for name in parts[0].leptons},
        np.concatenate([part.weight for part in parts]),
        np.concatenate([part.accepted for part in parts]),
    )


def map_pulls(pairs: Pairs, efficiency: Array, published: Array, lifetimes_ns: Array) -> Array:
    """The model's mean in each published bin of pT and |d0| at 1 ns, less ATLAS's, in units of the error."""
    pt, d0 = pairs.leptons["pt"].ravel(), pairs.leptons["d0"].ravel()
    weight = (pairs.leptons["accepted"] * pairs.weight[:, lifetimes_ns == 1]).ravel() * (d0 > 3)
    edges = (np.linspace(65, 765, 11), np.linspace(0, 300, 7))
    total, found = (np.histogram2d(pt, d0, edges, weights=w)[0] for w in (weight, weight * efficiency.ravel()))
    filled = (published > 0) & (total > 0)
    error = np.sqrt(published[filled] * (1 - published[filled]) / (ATLAS_EVENTS * total[filled]) + 0.01**2)
    return np.asarray((found[filled] / total[filled] - published[filled]) / error)


def calibrate(validation: Validation, flavour: str) -> Iterator[Check]:
    published = validation.read("published.yaml")
    lifetimes_ns = np.array(published["lifetimes_ns"])
    start = recipe.TRACKING[sm.LEPTONS[flavour]]
    samples = {mass: simulate(validation, flavour, mass, lifetimes_ns) for mass in published["calibration_masses"]}
    published_map = np.array(published["maps"][flavour])

    def pulls(parameters: Array) -> Array:
        tracking, parts = type(start)(*parameters[:5]), []
        for mass, pairs in samples.items():
            found = tracking(*(pairs.leptons[name] for name in ("radius", "d0", "z0")))
            triggered = 1 - np.prod(1 - parameters[5] * pairs.leptons["fires"], axis=1) if flavour == "mu" else 1.0
            ours = (pairs.accepted * triggered * found.prod(axis=1)) @ pairs.weight
            atlas = np.prod(published["sleptons"][flavour][mass], axis=0)
            parts.append(np.log(ours / atlas) / np.sqrt(1 / (ATLAS_EVENTS * atlas) + 0.03**2))
            if mass == 400:
                parts.append(map_pulls(pairs, found, published_map, lifetimes_ns))
        return np.concatenate(parts)

    in_use = asdict(start) | ({"trigger": recipe.MUON_TRIGGER} if flavour == "mu" else {})
    first = np.array(list(in_use.values()))
    fit = least_squares(pulls, first, x_scale=first, ftol=1e-4)
    source = f"the number in search.py; the fit has χ² = {2 * fit.cost:.0f} for {len(fit.fun)} numbers"
    for (name, used), fitted in zip(in_use.items(), fit.x, strict=True):
        yield Check(f"calibration, {flavour}: {name}", fitted, 0.0, used, source, kind="calibration")


def refit(validation: Validation) -> Iterator[Check]:
    for flavour in ("e", "mu"):
        yield from calibrate(validation, flavour)
