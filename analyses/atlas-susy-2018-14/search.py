"""ATLAS displaced leptons (arXiv:2011.07812): ATLAS's truth-level acceptance, times a model of the efficiency.

Energies are in GeV and lengths in mm. docs/charged-particles.md explains the model, and calibration.py fits it.
"""

from dataclasses import dataclass

import awkward as ak
import numpy as np
from scipy.special import expit

from recast.model import Array
from recast.search import C_LIGHT, Cutflow, Decays, Jagged, Search, leading, none_of, truth_isolation, truth_leptons

ELECTRON, MUON = 11, 13
ELECTRONS_AND_MUONS = {"ee": (2, 0), "mm": (0, 2), "em": (1, 1)}
LAST_PIXEL_LAYER = 122.5
DRESSING = 0.1


@dataclass(frozen=True)
class Tracking:
    """The probability to reconstruct and select a lepton, from where its track starts and where it points.

    Attributes:
        plateau: for a lepton from the collision point.
        pixel_loss: the share of that which is lost without pixel hits, which the track's momentum needs.
        max_radius: of the vertex; beyond it too few strip layers are left for a track.
        max_d0, z0_scale: the reach of large-radius tracking in the two impact parameters.
    """

    plateau: float
    pixel_loss: float
    max_radius: float
    max_d0: float
    z0_scale: float

    def __call__(self, radius: Jagged, d0: Jagged, z0: Jagged) -> Jagged:
        hits = (1 - self.pixel_loss * np.minimum(radius / LAST_PIXEL_LAYER, 1)) * expit((self.max_radius - radius) / 30)
        pointing = expit((self.max_d0 - d0) / 15) * (d0 < 300) * np.exp(-((z0 / self.z0_scale) ** 2))
        return self.plateau * hits * pointing


# The output of calibration.py.
TRACKING = {
    ELECTRON: Tracking(plateau=0.770, pixel_loss=0.337, max_radius=284, max_d0=245, z0_scale=429),
    MUON: Tracking(plateau=0.712, pixel_loss=0.105, max_radius=308, max_d0=241, z0_scale=429),
}
MUON_TRIGGER = 0.762  # for each muon in the barrel


def leading_leptons(decays: Decays) -> Jagged:
    """The two hardest electrons or muons, whatever their other properties.

    They are dressed, so that their pT hardly depends on the generator's shower.
    """
    return truth_leptons(decays, dressing=DRESSING)[:, :2]


def in_trigger_region(leptons: Jagged) -> Jagged:
    """That of the single-photon trigger for an electron, and of the muon spectrometer's trigger for a muon."""
    pt = leptons.pt
    return ak.where(abs(leptons.pdg) == ELECTRON, pt > 160, (pt > 60) & (abs(leptons.eta) < 1.07))


def in_acceptance(leptons: Jagged) -> Jagged:
    return (leptons.pt > 65) & (abs(leptons.eta) < ak.where(abs(leptons.pdg) == ELECTRON, 2.47, 2.5))


def flat(values: Jagged) -> Array:
    """NumPy is several times quicker than Awkward on lists this short."""
    return np.asarray(ak.to_numpy(ak.flatten(values)))


def quality_cuts(decays: Decays, pair: Jagged) -> tuple[Array, Array]:
    """For each row, whether both leptons are isolated, and whether a muon is like a cosmic ray.

    The isolation is the working point FCTight, as in ATLAS's public software. That the search uses it is recalled,
    as is the veto: on a muon that is 30 ns late, or has another one straight opposite.
    """
    counts = ak.to_numpy(ak.num(pair))
    row, is_muon = np.repeat(np.arange(len(counts)), counts), abs(flat(pair.pdg)) == MUON
    px, py, pz, vr, vz, vt = (flat(pair[name]) for name in ("px", "py", "pz", "vr", "vz", "vt"))
    pt = np.maximum(np.hypot(px, py), 1e-30)

    def summed(values: Array) -> Array:
        return np.bincount(row, values, len(counts))

    cone = ak.unflatten(10 / np.maximum(pt, 50), counts)
    tracks = flat(truth_isolation(decays, around=pair, radius=cone, min_track_pt=1).track_pt)
    deposits = flat(truth_isolation(decays, around=pair, radius=0.2, dressing=DRESSING).calorimeter_pt)
    crowded = (tracks > np.where(is_muon, 0.04, 0.06) * pt) | (deposits > np.where(is_muon, 0.15, 0.06) * pt)

    opposite = (summed(is_muon) == 2) & (abs(summed(np.arcsinh(pz / pt))) < 0.018)
    opposite &= np.hypot(summed(px / pt), summed(py / pt)) < 2 * np.sin(0.25 / 2)  # |Δφ - π| < 0.25
    late = is_muon & (vt - np.hypot(vr, vz) > 30 * C_LIGHT)
    return summed(crowded) == 0, opposite | (summed(late) > 0)


def acceptance(decays: Decays, pair: Jagged) -> dict[str, Cutflow]:
    """ATLAS's acceptance, and then the cuts that depend on more than the lepton, which the efficiency leaves out."""
    first, second, d0 = leading(pair), leading(pair, 1), abs(pair.d0)
    electrons, muons = (ak.sum(abs(pair.pdg) == code, axis=1) for code in (ELECTRON, MUON))
    accepted, displaced = ak.all(in_acceptance(pair), axis=1), ak.all(d0 > 3, axis=1)
    apart, can_trigger = first.deltaR(second) > 0.2, ak.any(in_trigger_region(pair), axis=1)
    isolated, cosmic = quality_cuts(decays, pair)
    log_d0 = np.log10(d0 + 1e-9)
    return {
        region: Cutflow(decays)
        .cut("flavour of the two leading leptons", (electrons == n_e) & (muons == n_mu))
        .cut("pT > 65 GeV, |η| < 2.47 (e) or 2.5 (μ)", accepted)
        .observe(d0_first=leading(log_d0), d0_second=leading(log_d0, 1))
        .cut("|d0| > 3 mm", displaced)
        .cut("ΔR > 0.2", apart)
        # Two electrons always satisfy the diphoton trigger.
        .cut("in a trigger's region: the acceptance", can_trigger | (region == "ee"))
        .cut("isolation", isolated)
        .cut("cosmic-ray veto", ~cosmic)
        for region, (n_e, n_mu) in ELECTRONS_AND_MUONS.items()
    }


class DisplacedLeptons(Search):
    def select(self, decays: Decays) -> dict[str, Cutflow]:
        pair = leading_leptons(decays)
        is_electron = abs(pair.pdg) == ELECTRON
        # The photon triggers are on their plateau.
        triggered = 1 - none_of(in_trigger_region(pair) * ak.where(is_electron, 1.0, MUON_TRIGGER))
        as_electron, as_muon = (TRACKING[code](pair.vr, abs(pair.d0), pair.z0) for code in (ELECTRON, MUON))
        both_found = ak.prod(ak.where(is_electron, as_electron, as_muon), axis=1)
        return {
            region: accepted.weight("trigger", 1.0 if region == "ee" else triggered).weight(
                "reconstruction and quality of both leptons", both_found
            )
            for region, accepted in acceptance(decays, pair).items()
        }
