"""ATLAS displaced leptons (arXiv:2011.07812): ATLAS's truth-level acceptance, times a model of the efficiency.

Energies are in GeV and lengths in mm. docs/charged-particles.md explains the model, and calibration.py fits it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from recast.arrays import Array, Columns, local_index
from recast.geometry import tracks
from recast.models.charged_pairs.kinematics import with_direction
from recast.search import Cutflow, Decays, Search
from recast.simulation.cones import cone_sum

ELECTRON, MUON, PHOTON = 11, 13, 22
FLAVOURS = {"ee": 2 * ELECTRON, "mm": 2 * MUON, "em": ELECTRON + MUON}  # the sum of the two codes

LAST_PIXEL_LAYER = 122.5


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

    def __call__(self, radius: Array, d0: Array, z0: Array) -> Array:
        hits = (1 - self.pixel_loss * np.minimum(radius / LAST_PIXEL_LAYER, 1)) * expit((self.max_radius - radius) / 30)
        pointing = expit((self.max_d0 - d0) / 15) * (d0 < 300) * np.exp(-((z0 / self.z0_scale) ** 2))
        return np.asarray(self.plateau * hits * pointing)


def leading_leptons(decays: Decays) -> dict[str, Array]:
    """The two hardest electrons or muons, whatever their other properties, as arrays of shape (2, rows).

    Photons within ΔR < 0.1 from a new particle's decay count towards the pT, so that it hardly depends on the
    generator's shower. A missing lepton is all zeros.
    """
    finals = decays.cascade.finals
    photons = with_direction(finals[(finals.pdg == PHOTON) & finals.from_new])
    bare = with_direction(finals[np.isin(np.abs(finals.pdg), (ELECTRON, MUON))])
    dressed = bare.with_columns(pt=bare.pt + cone_sum(bare, photons, photons.pt, 0.1))
    leptons = Columns.merge([dressed[dressed.llp < 0].gather(decays.event), decays.displace(dressed)])
    leptons = leptons.descending(leptons.pt)
    leptons = leptons[local_index(leptons.counts) < 2]

    vertex, momentum = tracks.vertex_of(leptons), tracks.momentum_of(leptons)
    is_electron, abs_eta = np.abs(leptons.pdg) == ELECTRON, np.abs(leptons.eta)
    columns = leptons.only("pt", "eta", "phi").columns | {
        "code": np.abs(leptons.pdg),
        "radius": tracks.transverse(vertex),
        "d0": np.abs(tracks.impact_d0(vertex, momentum)),
        "z0": tracks.impact_z0(vertex, momentum),
        "accepted": (leptons.pt > 65) & (abs_eta < np.where(is_electron, 2.47, 2.5)),
        "fires": np.where(is_electron, leptons.pt > 160, (leptons.pt > 60) & (abs_eta < 1.07)),
    }
    pairs = {name: np.zeros((2, len(decays)), column.dtype) for name, column in columns.items()}
    for name, column in columns.items():
        pairs[name][local_index(leptons.counts), leptons.row] = column
    return pairs


def acceptance(decays: Decays, pair: dict[str, Array], region: str) -> Cutflow:
    d_phi = np.abs(pair["phi"][0] - pair["phi"][1])
    d_r = np.hypot(pair["eta"][0] - pair["eta"][1], np.minimum(d_phi, 2 * np.pi - d_phi))
    log_d0 = np.log10(pair["d0"] + 1e-9)
    return (
        Cutflow(decays)
        .cut("flavour of the two leading leptons", pair["code"].sum(axis=0) == FLAVOURS[region])
        .cut("pT > 65 GeV, |η| < 2.47 (e) or 2.5 (μ)", pair["accepted"].all(axis=0))
        .observe(d0_first=log_d0[0], d0_second=log_d0[1])
        .cut("|d0| > 3 mm", (pair["d0"] > 3).all(axis=0))
        .cut("ΔR > 0.2", d_r > 0.2)
        # Two electrons always satisfy the diphoton trigger.
        .cut("in a trigger's region: the acceptance", pair["fires"].any(axis=0) | (region == "ee"))
    )


# The output of calibration.py.
TRACKING = {
    ELECTRON: Tracking(plateau=0.763, pixel_loss=0.334, max_radius=284, max_d0=245, z0_scale=436),
    MUON: Tracking(plateau=0.711, pixel_loss=0.104, max_radius=308, max_d0=241, z0_scale=429),
}
MUON_TRIGGER = 0.745  # for each muon in the barrel


class DisplacedLeptons(Search):
    def select(self, decays: Decays) -> dict[str, Cutflow]:
        pair = leading_leptons(decays)
        is_electron = pair["code"] == ELECTRON
        electron, muon = (TRACKING[code](pair["radius"], pair["d0"], pair["z0"]) for code in (ELECTRON, MUON))
        # The photon triggers are on their plateau.
        triggered = 1 - np.prod(1 - pair["fires"] * np.where(is_electron, 1.0, MUON_TRIGGER), axis=0)
        return {
            region: acceptance(decays, pair, region)
            .weight("trigger", 1.0 if region == "ee" else triggered)
            .weight("reconstruction and quality of both leptons", np.where(is_electron, electron, muon).prod(axis=0))
            for region in FLAVOURS
        }
