"""Published cross sections for pairs of sparticles at 13 TeV. They are in sparticle_rates.yaml."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from recast.core.errors import InputError, unknown
from recast.core.text import read_yaml


@cache
def _tables() -> dict[str, Any]:
    return dict(read_yaml(Path(__file__).with_suffix(".yaml"))["tables"])


def sparticle_rate(channel: str, mass: float) -> tuple[float, float, str]:
    """The cross section in pb for a mass in GeV, its relative error, and in words its source.

    The channels are "gluino pairs", "stop pairs", "wino pairs" (two charginos), "wino and neutralino", "sneutrino
    pairs" and "slepton and sneutrino". All other sparticles are decoupled, and both charges are summed.
    """
    if channel not in _tables():
        raise InputError(unknown("channel", channel, _tables()))
    table = _tables()[channel]
    masses = table["mass"]
    if not masses[0] <= mass <= masses[-1]:
        raise InputError(f"{channel} have cross sections from {masses[0]:g} to {masses[-1]:g} GeV, not at {mass:g}.")
    columns = (np.broadcast_to(table[name], len(masses)) for name in ("fb", "error"))
    fb, error = (float(np.exp(np.interp(np.log(mass), np.log(masses), np.log(values)))) for values in columns)
    return fb / 1000, error, table["origin"]
