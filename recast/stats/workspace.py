"""pyhf workspaces: for published counts, and with a signal patched in."""

import copy
from collections.abc import Sequence
from typing import Any, TypeAlias

from recast.core.arrays import Array
from recast.stats.bins import PULL_RANGE, Bins

Workspace: TypeAlias = dict[str, Any]
Place: TypeAlias = tuple[str, int]  # a channel, and a bin in it


def _shift(name: str, low: float, high: float) -> dict[str, Any]:
    return {"name": name, "type": "histosys", "data": {"lo_data": [float(low)], "hi_data": [float(high)]}}


def background_workspace(bins: Bins, names: Sequence[str]) -> Workspace:
    """One channel for each region, with Gaussian errors. Independent ones end where the background is zero."""
    channels, parameters = [], []
    for i, (name, counts) in enumerate(zip(names, bins.counts, strict=True)):
        mean = float(counts.background)
        if bins.covariance:
            errors = [_shift(f"covariance_{j}", mean - shift, mean + shift) for j, shift in enumerate(bins.shifts[i])]
        else:
            errors = [_shift(f"background_{name}", mean - counts.error_down, mean + counts.error_up)]
            # Just inside the end, so that a fit never takes the logarithm of an empty bin.
            parameters.append({"name": errors[0]["name"], "bounds": [[0.999 * counts.lowest_pull, PULL_RANGE]]})
        channels.append({"name": name, "samples": [{"name": "background", "data": [mean], "modifiers": errors}]})
    return {
        "version": "1.0.0",
        "channels": channels,
        "observations": [{"name": name, "data": [c.observed]} for name, c in zip(names, bins.counts, strict=True)],
        "measurements": [{"name": "limit", "config": {"poi": "mu", "parameters": parameters}}],
    }


def with_signal(
    background: Workspace, places: Sequence[Place], signal: Array, signal_error: float, rough_limit: float
) -> Workspace:
    """A copy with a signal sample that the parameter of interest scales, and one log-normal error on all of it.

    The parameter's range follows `rough_limit`, because pyhf finds no limit beyond it.
    """
    workspace = copy.deepcopy(background)
    del workspace["measurements"][1:]
    config = workspace["measurements"][0]["config"]
    strength = {"name": config["poi"], "inits": [rough_limit / 2], "bounds": [[0.0, 12 * rough_limit]]}
    config["parameters"] = [*(p for p in config["parameters"] if p["name"] != config["poi"]), strength]
    events = dict(zip(places, signal.tolist(), strict=True))
    for channel in workspace["channels"]:
        own = [(channel["name"], i) for i in range(len(channel["samples"][0]["data"]))]
        if any(place in events for place in own):
            error = {"lo": 1 / (1 + signal_error), "hi": 1 + signal_error}
            modifiers = [
                {"name": config["poi"], "type": "normfactor", "data": None},
                {"name": "signal_error", "type": "normsys", "data": error},
            ]
            data = [events.get(place, 0.0) for place in own]
            channel["samples"].append({"name": "signal", "data": data, "modifiers": modifiers})
    return workspace
