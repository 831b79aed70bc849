"""The flavour of jets, and their probability of a b tag."""

from functools import cache

import numpy as np
from particle import pdgid

from recast.core.arrays import Array, Columns
from recast.core.tables import Table
from recast.events.record import Events
from recast.events.species import is_new
from recast.geometry import tracks
from recast.simulation.card import BTagging, look_up
from recast.simulation.cones import cone_sum

CHARM, BOTTOM = 4, 5

# A jet has the flavour of the heaviest hadron above this pT within this ΔR, as the experiments define it.
_MIN_PT, _CONE = 5.0, 0.3


@cache
def _heavy_flavour(code: int) -> int:
    if code in (CHARM, BOTTOM):  # events without hadrons
        return code
    if is_new(code) or not pdgid.is_hadron(code):
        return 0
    return BOTTOM if pdgid.has_bottom(code) else CHARM if pdgid.has_charm(code) else 0


def jet_flavour(jets: Columns, events: Events) -> Array:
    """5, 4 or 0 for each jet of the generated events."""
    hard = events.columns.only("pdg", "px", "py", "pz")
    hard = tracks.with_direction(hard[np.hypot(hard.px, hard.py) > _MIN_PT])
    codes, index = np.unique(np.abs(hard.pdg), return_inverse=True)
    flavour = np.array([_heavy_flavour(int(code)) for code in codes], dtype=int)[index]
    has = [cone_sum(tracks.with_direction(jets), hard, flavour == kind, _CONE) > 0 for kind in (BOTTOM, CHARM)]
    return np.select(has, [BOTTOM, CHARM], 0)


def b_tag_probability(jets: Columns, rules: BTagging) -> Array:
    """For measured jets with a `flavour`."""
    jets = jets.with_columns(energy=jets.pt * np.cosh(jets.eta))
    bottom, charm, light = (
        look_up(rate, jets) if isinstance(rate, Table) else rate for rate in (rules.bottom, rules.charm, rules.light)
    )
    probability = np.where(jets.flavour == BOTTOM, bottom, np.where(jets.flavour == CHARM, charm, light))
    return np.asarray(np.clip(probability, 0, 1) * (np.abs(jets.eta) < rules.max_abs_eta))
