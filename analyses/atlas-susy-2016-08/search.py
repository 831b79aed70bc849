"""ATLAS displaced vertices with missing momentum (arXiv:1710.04901), by the truth recipe in HEPData ins1630632.

The recipe leaves out cuts that gluinos nearly always pass. Those added here are from ATLAS's software (Athena's
VrtSecInclusive and LongLivedParticleDPDMaker) and the analysis scripts in kmotohas/DV_analysisScriptsRun2.
Energies are in GeV and lengths in mm.
"""

import awkward as ak
import numpy as np

from recast.search import Cutflow, Decays, Jagged, Search, none_of, truth_jets, truth_met

M_PION = 0.13957
FILTERED_SHARE = 0.75  # of the luminosity, for which the data were filtered for trackless jets
SMALL_D0 = 2.0  # the recipe does not say what is small for a jet's tracks; this is its bound for displaced ones
TRACKER_ETA = 2.5
MERGED_WITHIN = 1.0  # vertices further apart stay apart
POINTS_WITHIN = 0.2  # a track this close to a vertex fits it; assumed, as a few times the resolution


def flat(objects: Jagged, *names: str) -> np.ndarray:
    """One row for each field. NumPy is several times faster on tracks than lists within lists are."""
    return np.array([ak.to_numpy(ak.flatten(objects[name], axis=None)) for name in names])


def vertices(decays: Decays) -> tuple[Jagged, Jagged]:
    """The number of each decay's selected products, and their mass as pions.

    Those of a b or c hadron or a τ that flew on must point back to the decay.
    """
    tracks, places = decays.tracks(min_pt=1), flat(decays.llps, "decay_x", "decay_y", "decay_z")
    parent = np.repeat(np.arange(places.shape[1]), ak.to_numpy(ak.flatten(ak.num(tracks.px, axis=2))))
    place, momentum, (charge,) = places[:, parent], flat(tracks, "px", "py", "pz"), flat(tracks, "charge")
    pt, p = np.hypot(*momentum[:2]), np.linalg.norm(momentum, axis=0)
    d0 = abs(place[0] * momentum[1] - place[1] * momentum[0]) / pt  # R sin Δφ
    step = flat(tracks, "vx", "vy", "vz") - place
    flight, along = np.linalg.norm(step, axis=0), np.sum(step * momentum, axis=0) / p
    belongs = (flight < MERGED_WITHIN) | (flight**2 - along**2 < POINTS_WITHIN**2)
    selected = belongs & (pt > abs(charge)) & (p < pt * np.cosh(TRACKER_ETA)) & (d0 > 2)

    number, energy, *total = (
        np.bincount(parent, selected * value, places.shape[1]) for value in (1, np.hypot(p, M_PION), *momentum)
    )
    mass, counts = np.sqrt(abs(energy**2 - np.sum(np.square(total), axis=0))), ak.num(tracks, axis=1)
    return ak.unflatten(number, counts), ak.unflatten(mass, counts)


def filtered_share(decays: Decays, jets: Jagged, met: Jagged) -> Jagged:
    """The share of the data in which the event would have been kept for tracking at large radii."""
    muons = decays.particles(13, min_pt=10)  # the filters' MET is the calorimeter's, which misses them
    calorimeter_met = np.hypot(met.px + ak.sum(muons.px, axis=1), met.py + ak.sum(muons.py, axis=1))
    trackless_pt = jets.pt[(jets.track_pt <= 5) & (abs(jets.eta) < TRACKER_ETA)]
    has_trackless = ak.any(trackless_pt > 70, axis=1) | (ak.num(trackless_pt) >= 2)
    return FILTERED_SHARE * (has_trackless & (calorimeter_met > 130)) + (1 - FILTERED_SHARE) * (calorimeter_met > 180)


def looks_like_beam_background(decays: Decays, jets: Jagged) -> Jagged:
    """Whether the leading jet is over 96% electromagnetic, as that of a photon or an electron is."""
    jet, showers = ak.firsts(jets), decays.particles(11, 22, min_pt=10)
    return ak.fill_none(ak.sum(showers.pt * (showers.deltaR(jet) < 0.4), axis=1) > 0.96 * jet.pt, False)


class DisplacedVertices(Search):
    def select(self, decays: Decays) -> dict[str, Cutflow]:
        missing = truth_met(decays)
        met = missing.pt
        jets = truth_jets(decays, radius=0.4, min_pt=25, max_d0=SMALL_D0)

        llps, (n_tracks, mass) = decays.llps, vertices(decays)
        fiducial = (llps.decay_r > 4) & (llps.decay_r < 300) & (abs(llps.decay_z) < 300)
        has_tracks = fiducial & (n_tracks >= 5)
        accepted = has_tracks & (mass > 10)

        furthest = ak.fill_none(ak.max(llps.decay_r, axis=1), 0.0)
        event_efficiency = ak.where(
            furthest < 1150,
            self.tables["before_calorimeter"](met),
            ak.where(furthest < 3870, self.tables["in_calorimeter"](met), self.tables["after_calorimeter"](met)),
        )
        vertex_efficiency = accepted * self.tables["vertex"](llps.decay_r, n_tracks, mass)

        return {
            "signal": Cutflow(decays)
            .cut("truth MET > 200 GeV", met > 200)
            .weight("trackless jets, in 75% of the data", filtered_share(decays, jets, missing))
            .cut("the leading jet is not electromagnetic", ~looks_like_beam_background(decays, jets))
            .cut("a decay at 4 < R < 300 mm, |z| < 300 mm", ak.any(fiducial, axis=1))
            .cut("with 5 tracks or more", ak.any(has_tracks, axis=1))
            .cut("and a mass > 10 GeV", ak.any(accepted, axis=1))
            .weight("event efficiency", event_efficiency)
            .weight("a vertex is reconstructed", 1 - none_of(vertex_efficiency))
        }
