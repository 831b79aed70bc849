"""ATLAS displaced vertices with missing momentum (arXiv:1710.04901), by the truth recipe in HEPData ins1630632.

Energies are in GeV and lengths in mm.
"""

import awkward as ak
import numpy as np

from recast.search import Cutflow, Decays, Jagged, Search, count, none_of, truth_jets, truth_met

M_PION = 0.13957
FILTERED_SHARE = 0.75  # of the luminosity, for which the data were filtered for trackless jets
SMALL_D0 = 2.0  # the recipe does not say what is small for a jet's tracks; this is its bound for displaced ones


def vertex_tracks(decays: Decays) -> Jagged:
    """The selected products of each decay."""
    llps, tracks = decays.llps, decays.tracks(min_pt=1)
    d0 = abs(llps.decay_x * tracks.py - llps.decay_y * tracks.px) / tracks.pt  # R sin Δφ
    return tracks[(tracks.pt / abs(tracks.charge) > 1) & (d0 > 2)]


def mass_as_pions(tracks: Jagged) -> Jagged:
    energy = ak.sum(np.hypot(tracks.p, M_PION), axis=-1)
    return np.sqrt(abs(energy**2 - sum(ak.sum(tracks[name], axis=-1) ** 2 for name in ("px", "py", "pz"))))


class DisplacedVertices(Search):
    def select(self, decays: Decays) -> dict[str, Cutflow]:
        met = truth_met(decays).pt
        jets = truth_jets(decays, radius=0.4, min_pt=25, max_d0=SMALL_D0)
        trackless = jets[jets.track_pt <= 5]
        passes_filter = ak.any(trackless.pt > 70, axis=1) | (count(trackless) >= 2)

        llps, tracks = decays.llps, vertex_tracks(decays)
        n_tracks, mass = ak.num(tracks, axis=2), mass_as_pions(tracks)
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
            .weight("trackless jets, in 75% of the data", ak.where(passes_filter, 1.0, 1 - FILTERED_SHARE))
            .cut("a decay at 4 < R < 300 mm, |z| < 300 mm", ak.any(fiducial, axis=1))
            .cut("with 5 tracks or more", ak.any(has_tracks, axis=1))
            .cut("and a mass > 10 GeV", ak.any(accepted, axis=1))
            .weight("event efficiency", event_efficiency)
            .weight("a vertex is reconstructed", 1 - none_of(vertex_efficiency))
        }
