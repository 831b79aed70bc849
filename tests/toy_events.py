"""Small events made by hand, for tests that need no generator."""

import numpy as np

from recast.core import dice
from recast.core.arrays import Columns
from recast.events import species
from recast.events.record import build_events

LLP, DARK = 9000001, 9000002


def particle(pdg, pt, eta, phi, mass=0.0, mother=-1, final=True, vertex=(0, 0, 0, 0)):
    momentum = {"px": pt * np.cos(phi), "py": pt * np.sin(phi), "pz": pt * np.sinh(eta), "mass": mass}
    position = dict(zip(("vx", "vy", "vz", "vt"), map(float, vertex), strict=True))
    return {"pdg": pdg, "final": final, "mother": mother} | momentum | position


def events_of(*events, weights=None, seed=0):
    """The record for lists of particles."""
    flat = [p for event in events for p in event]
    tree = Columns.from_counts(
        np.array([len(event) for event in events]), {name: np.array([p[name] for p in flat]) for name in flat[0]}
    )
    keys = dice.derive(np.array([dice.key_of(seed)], dtype=np.uint64), np.arange(len(events)))
    weights = np.ones(len(events)) if weights is None else weights
    return build_events(tree, weights, keys, lambda pdg: 0.0 if species.is_new(pdg) else species.standard_charge(pdg))


def llp_to_photon(pt, eta, phi, photon, first=0, mass=50.0):
    """A long-lived particle at position `first` of its event, with a photon of the given (pT, η, φ)."""
    return [
        particle(LLP, pt, eta, phi, mass, final=False),
        particle(22, *photon, mother=first),
        particle(DARK, 5, 0, 0, 1.0, mother=first),
    ]
