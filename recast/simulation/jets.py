"""Anti-kt jets, clustered once for each event and moved with each decay."""

from typing import Any

import awkward as ak
import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns, local_index
from recast.core.console import captured_output
from recast.events.record import PRODUCTION
from recast.geometry import tracks
from recast.geometry.decays import Decays
from recast.simulation.card import Detector, Jets
from recast.simulation.cones import seeds
from recast.simulation.tagging import b_tag_probability, jet_flavour

# A decay's jets are clustered down to this share of the threshold, since moving them changes their pT.
_MARGIN = 0.25


def anti_kt(particles: Columns, radius: float) -> Any:
    """FastJet's sequence for particles with `px`, `py`, `pz` and `E`."""
    import fastjet

    with captured_output():  # its banner
        return fastjet.ClusterSequence(particles.jagged(), fastjet.JetDefinition(fastjet.antikt_algorithm, radius))


def _jets(deposits: Columns, radius: float, min_pt: float) -> Columns:
    """Those of each row, with `px`, `py`, `pz` and `E`."""
    names = ("px", "py", "pz", "E")
    busy = np.flatnonzero(deposits.sum(deposits.pt) > min_pt)
    if len(busy) == 0:
        return Columns(deposits.rows, busy, {name: np.zeros(0) for name in names})
    inputs = deposits.only("pt", "eta", "phi").gather(busy)
    pt = inputs.pt
    momenta = (pt * np.cos(inputs.phi), pt * np.sin(inputs.phi), pt * np.sinh(inputs.eta), pt * np.cosh(inputs.eta))
    particles = Columns(inputs.rows, inputs.row, dict(zip(names, momenta, strict=True)))
    jets = anti_kt(particles, radius).inclusive_jets(min_pt)
    columns = {name: ak.to_numpy(ak.flatten(jets[name])) for name in names}
    return Columns(deposits.rows, np.repeat(busy, ak.to_numpy(ak.num(jets))), columns)


def cluster_by_origin(deposits: Columns, rules: Jets) -> Columns:
    """The jets of each event: its prompt particles and each decay's products are clustered separately.

    The jets carry `llp`, as their constituents do, and a vertex at the origin, as `Decays.displace` needs.
    """
    origins = int(deposits.llp.max(initial=-1)) + 2
    group = deposits.row * origins + deposits.llp + 1
    order = np.argsort(group, kind="stable")
    grouped = Columns(deposits.rows * origins, group[order], deposits.only("pt", "eta", "phi")[order].columns)
    jets = _jets(grouped, rules.radius, _MARGIN * rules.min_pt)
    momentum = tracks.momentum_of(jets)
    mass = np.sqrt(np.maximum(jets.E**2 - tracks.norm(momentum) ** 2, 0.0))
    bookkeeping = {"llp": jets.row % origins - 1, "key": np.zeros(len(jets), dtype=np.uint64)}
    vertex = {name: np.zeros(len(jets)) for name in PRODUCTION}
    return Columns(deposits.rows, jets.row // origins, jets.columns | {"mass": mass} | bookkeeping | vertex)


def _seen(jets: Columns, direction: Array) -> Columns:
    eta = tracks.pseudorapidity(direction)
    pt = tracks.norm(tracks.momentum_of(jets)) / np.cosh(eta)
    return jets.only("mass", "flavour", "llp").with_columns(pt=pt, eta=eta, phi=tracks.azimuth(direction))


def _accepted(jets: Columns, rules: Jets, margin: float = 0.0) -> Columns:
    return jets[(jets.pt > rules.min_pt - margin) & (np.abs(jets.eta) < rules.max_abs_eta)]


def _of_decays(pieces: Columns, decays: Decays, detector: Detector) -> Columns:
    """Merge the jets of one decay that land together, as all do if it lies in the calorimeter."""
    rules, parents = detector.jets, decays.parents
    parent = parents.offsets[pieces.row] + pieces.llp
    seed = seeds(pieces, parent, rules.radius)
    end = tracks.decay_point_of(parents)
    bad = ~rules.bad_beyond.barrel.contains(end) & (parents.charge == 0) if rules.bad_beyond else False
    return pieces.with_columns(
        pt=np.bincount(seed, pieces.pt, len(pieces)),
        has_tracks=(tracks.transverse(end) < detector.tracker.max_radius)[parent],
        bad=np.broadcast_to(bad, len(parents))[parent],
    )[seed == np.arange(len(pieces))]


def jets_of_copies(jets: Columns, lone: Columns, decays: Decays, detector: Detector) -> Columns:
    """The jets of each copy by falling pT. A decay's jets point to where they enter the calorimeter or start in it.

    `lone` are measured particles of each copy that are jets by themselves. `pileup_pt` is the part of `pt`
    that no particle of the event accounts for. A `bad` jet fails the jet cleaning.
    """
    rules, face = detector.jets, detector.calorimeter.face.barrel
    flavour = jet_flavour(jets, decays.cascade.events) if rules.b_tagging else np.zeros(len(jets), dtype=int)
    jets = jets.with_columns(flavour=flavour)
    prompt = jets[jets.llp < 0]
    prompt = _accepted(_seen(prompt, tracks.momentum_of(prompt)), rules, margin=4 * rules.pileup_noise)
    prompt = prompt.with_columns(has_tracks=np.ones(len(prompt), dtype=bool), bad=np.zeros(len(prompt), dtype=bool))
    moved = decays.displace(jets)
    moved = moved[detector.calorimeter.outer.contains(tracks.vertex_of(moved))]
    entry = face.exit_point(tracks.vertex_of(moved), tracks.unit(tracks.momentum_of(moved)))
    lone = lone.with_columns(mass=np.zeros(len(lone)), flavour=np.zeros(len(lone), dtype=int))
    displaced = _of_decays(Columns.merge([_seen(moved, entry), lone]), decays, detector)
    both = Columns.merge([prompt.gather(decays.event), displaced])

    noise = rules.pileup_noise * dice.normal(dice.derive(decays.key[both.row], local_index(both.counts)), "jet")
    both = _accepted(both.with_columns(pt=both.pt + noise, pileup_pt=noise), rules)
    if rules.b_tagging:
        both = both.with_columns(b_tag=b_tag_probability(both, rules.b_tagging) * both.has_tracks)
    return both.descending(both.pt)
