"""What the detector measures of each final-state particle."""

import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns
from recast.events.species import ELECTRON, MUON, PHOTON
from recast.geometry import tracks
from recast.simulation.card import Detector, look_up

_SOFTEST = 1e-3  # GeV; keeps resolutions finite


def smearing(relative: Array, keys: Array, purpose: str) -> Array:
    """Positive factors of mean one and the given spread (log-normal), so that soft particles stay physical."""
    variance = np.log1p(relative**2)
    return np.asarray(np.exp(np.sqrt(variance) * dice.normal(keys, purpose) - variance / 2))


def _tracking_efficiency(particles: Columns, vertex: Array, detector: Detector) -> Array:
    tracker, code = detector.tracker, np.abs(particles.pdg)
    reachable = (
        (particles.charge != 0)
        & ~particles.buried
        & (tracks.transverse(vertex) < tracker.max_radius)
        & (np.abs(particles.d0) < tracker.max_d0)
        & (np.abs(particles.z0) < tracker.max_z0)
    )
    efficiency = np.zeros(len(particles))
    kinematics = particles.only("pt", "eta", "energy")
    for table, kind in (
        (tracker.electron_efficiency, code == ELECTRON),
        (tracker.muon_efficiency, code == MUON),
        (tracker.hadron_efficiency, (code != ELECTRON) & (code != MUON)),
    ):
        efficiency[reachable & kind] = look_up(table, kinematics[reachable & kind])
    return efficiency


def measure(finals: Columns, detector: Detector) -> Columns:
    """The particles that leave a signal, with their measured `pt`, `eta`, `phi` and `energy`.

    Left out, and so missing from the momentum balance, are invisible particles, new ones, and what a new
    particle's decay produces outside the calorimeter; for a muon, behind its face. The direction of a displaced
    particle is that of its calorimeter deposit, seen from the collision point, unless it is a tracked lepton.

    Further columns: `d0`, `z0`, `tracking` (the probability of a track), `buried` (born inside the calorimeter,
    and so only part of a jet), and what the particle adds to an isolation sum: `track_pt`, `photon_pt` and
    `neutral_hadron_pt`.
    """
    calorimeter, face = detector.calorimeter, detector.calorimeter.face.barrel
    vertex = tracks.vertex_of(finals)
    buried = finals.from_new & ~face.contains(vertex)
    lost = buried.copy()
    lost[buried] = (np.abs(finals.pdg[buried]) == MUON) | ~calorimeter.outer.contains(vertex[:, buried])
    seen = finals.with_columns(buried=buried)[~finals.invisible & ~finals.new & ~lost]
    vertex, momentum, code = tracks.vertex_of(seen), tracks.momentum_of(seen), np.abs(seen.pdg)
    p = np.maximum(tracks.norm(momentum), _SOFTEST)
    seen = seen.with_columns(
        pt=tracks.transverse(momentum),
        eta=tracks.pseudorapidity(momentum),
        energy=p,
        d0=tracks.impact_d0(vertex, momentum),
        z0=tracks.impact_z0(vertex, momentum),
    )
    tracking = _tracking_efficiency(seen, vertex, detector)
    tracked = dice.uniform(seen.key, "track") < tracking

    is_muon, is_photon = code == MUON, code == PHOTON
    by_deposit = seen.from_new & ~is_muon & ~((code == ELECTRON) & (tracking > 0))
    direction = momentum.copy()
    direction[:, by_deposit] = face.exit_point(vertex[:, by_deposit], tracks.unit(momentum[:, by_deposit]))
    eta = tracks.pseudorapidity(direction)

    # As in particle flow, a tracked hadron takes the better of its two measurements.
    relative = calorimeter.hadronic.relative(eta, p)
    relative = np.where(
        tracked, np.minimum(relative, detector.tracker.hadron_resolution.relative(eta, seen.pt)), relative
    )
    showers = is_photon | (code == ELECTRON)
    relative[showers] = calorimeter.electromagnetic.relative(eta[showers], p[showers])
    relative[is_muon] = detector.tracker.muon_resolution.relative(eta[is_muon], seen.pt[is_muon])
    energy = p * smearing(relative, seen.key, "energy")
    pt = energy / np.cosh(eta)

    trackless = ~tracked & ~is_muon
    measured = seen.with_columns(
        pt=pt,
        eta=eta,
        phi=tracks.azimuth(direction),
        energy=energy,
        tracking=tracking,
        track_pt=pt * tracked,
        photon_pt=pt * (trackless & showers & (energy > calorimeter.electromagnetic_threshold)),
        neutral_hadron_pt=pt * (trackless & ~showers & (energy > calorimeter.hadronic_threshold)),
    )
    reach = np.where(is_muon, max(high for _, high in detector.muons.abs_eta), calorimeter.max_abs_eta)
    return measured[np.abs(eta) < reach]
