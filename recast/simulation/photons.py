"""The pointing and the arrival time that the calorimeter measures for a photon."""

import numpy as np

from recast.core import dice
from recast.core.arrays import Columns
from recast.geometry import tracks
from recast.geometry.photons import crossing_eta, delay, pointing
from recast.simulation.card import Detector, look_up

PHOTON_COLUMNS = ("dz", "e_cell", "delay", "true_delay", "delay_sigma")


def point_and_time(photons: Columns, detector: Detector) -> Columns:
    """Add those of PHOTON_COLUMNS that the card provides for: Δz in mm, E_cell in GeV, times in ns."""
    vertex, momentum = tracks.vertex_of(photons), tracks.momentum_of(photons)
    if rules := detector.photons.pointing:
        r1, r2 = (layer.depth(crossing_eta(vertex, momentum, layer.entry)) for layer in rules.layers)
        photons = photons.with_columns(dz=pointing(vertex, momentum, r1, r2))
        sigma = look_up(rules.resolution_mm, photons)  # at the true Δz
        photons = photons.with_columns(dz=photons.dz + sigma * dice.normal(photons.key, "pointing"))
    if timing := detector.photons.timing:
        photons = photons.with_columns(e_cell=timing.cell_fraction * photons.energy)
        noise = look_up(timing.noise_ns_gev, photons) / photons.e_cell
        sigma = np.minimum(np.hypot(noise, look_up(timing.constant_ns, photons)), timing.max_sigma)
        t = delay(vertex, photons.vt, momentum, detector.calorimeter.face.barrel)
        photons = photons.with_columns(
            delay=t + sigma * dice.normal(photons.key, "time"), true_delay=t, delay_sigma=sigma
        )
    return photons
