"""Missing transverse momentum and its significance."""

from collections.abc import Mapping

import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns
from recast.geometry.decays import Decays
from recast.simulation.card import Detector, MissingMomentum, look_up

_MAX_CORRELATION = 0.9  # beyond it ATLAS sets the correlation to zero


def missing_momentum(
    prompt: Columns, displaced: Columns, decays: Decays, jets: Columns, copy: Array, rules: MissingMomentum
) -> Array:
    """(px, py) for each row, which belongs to the copy `copy` and has the final `jets`."""
    components = []
    for axis, f in (("x", np.cos), ("y", np.sin)):
        seen = prompt.sum(prompt.pt * f(prompt.phi))[decays.event] + displaced.sum(displaced.pt * f(displaced.phi))
        seen += rules.soft_resolution * dice.normal(decays.key, f"soft term {axis}")
        components.append(-seen[copy] - jets.sum(jets.pileup_pt * f(jets.phi)))
    return np.array(components)


def _pt_resolution(kind: str, objects: Columns, detector: Detector) -> Array:
    energy = objects.pt * np.cosh(objects.eta)
    if kind == "muons":
        return detector.tracker.muon_resolution.relative(objects.eta, objects.pt)
    if kind == "jets":
        assert detector.met.significance is not None
        return look_up(detector.met.significance.jet_resolution, objects.with_columns(energy=energy))
    return detector.calorimeter.electromagnetic.relative(objects.eta, energy)


def significance(met: Array, objects: Mapping[str, Columns], detector: Detector) -> Array:
    """The MET over its error, from the resolution of each object and the soft term (ATLAS-CONF-2018-038)."""
    rules, direction = detector.met.significance, np.arctan2(met[1], met[0])
    assert rules is not None
    along, across = np.full((2, len(direction)), detector.met.soft_resolution**2)
    mixed = np.zeros(len(direction))
    for kind, each in objects.items():
        parallel = (_pt_resolution(kind, each, detector) * each.pt) ** 2
        # The direction of a lepton or photon is far better known than its momentum.
        angle = look_up(rules.jet_phi_resolution, each) if kind == "jets" else 0.0
        normal = (angle * each.pt) ** 2
        cos, sin = np.cos(each.phi - direction[each.row]), np.sin(each.phi - direction[each.row])
        along += each.sum(parallel * cos**2 + normal * sin**2)
        across += each.sum(parallel * sin**2 + normal * cos**2)
        mixed += each.sum((parallel - normal) * cos * sin)
    correlation = mixed / np.sqrt(along * across)
    correlation[np.abs(correlation) >= _MAX_CORRELATION] = 0.0
    return np.asarray(np.hypot(*met) / np.sqrt(along * (1 - correlation**2)))
