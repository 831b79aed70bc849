"""The slepton regions of the CMS search with two same-flavour leptons (arXiv:2012.08600), for decays at any distance.

Energies are in GeV and lengths in mm. The objects are defined in the detector card and in search.yaml. The cuts on
impact parameters and isolated tracks are those in the code of a CMS group for this search's on-Z regions (ZMET).
"""

import itertools

import awkward as ak
import numpy as np

from recast.search import (
    Cutflow,
    Decays,
    Jagged,
    Schema,
    Search,
    count,
    join,
    leading,
    mt2,
    none_of,
    truth_isolation,
    within,
)

SIGMA_IMPACT = 0.020  # of a hard track, as in Bernreuther et al. (arXiv:2204.01759, section 3.1)
SHORTEST_TRACK = 300.0  # assumed; a charged particle that decays nearer to the beam is not reconstructed

BINS = list(itertools.pairwise((100, 150, 225, 300, np.inf)))  # in MET


def isolated_tracks(decays: Decays) -> Jagged:
    """The directions of the isolated tracks from the collision, a charged long-lived particle's among them."""
    tracks, llps = decays.particles(11, 13, 211, 321, 2212, min_pt=5), decays.llps
    has_track = (llps.charge != 0) & (llps.decay_r > SHORTEST_TRACK)
    tracks = tracks[abs(tracks.z0) < 1.0]
    found = []
    for particles, around, is_track in ((tracks, tracks, True), (llps, None, has_track)):
        nearby, pt = truth_isolation(decays, radius=0.3, around=around).track_pt, particles.pt
        is_lepton = (abs(particles.pdg) == 11) | (abs(particles.pdg) == 13)
        isolated = (nearby < 8) & ak.where(is_lepton, nearby < 0.2 * pt, (nearby < 0.1 * pt) & (pt > 10))
        found.append(particles[is_track & isolated & (abs(particles.eta) < 2.4)][["px", "py", "pz"]])
    return ak.with_name(ak.concatenate(found, axis=1), "Momentum3D")


class SameFlavourLeptons(Search):
    class Options(Schema):
        # Each track must pass within 8σ of the collision. Bernreuther et al. leave this cut out.
        impact_significance: bool = True

    def select(self, decays: Decays) -> dict[str, Cutflow]:
        event = self.reconstruct(decays)
        leptons, jets, met = join(event.electrons, event.muons), event.jets, event.met

        prompt = (abs(leptons.d0) < 0.5) & (abs(leptons.z0) < 1.0)
        if self.options.impact_significance:
            prompt = prompt & (np.hypot(leptons.d0, leptons.z0 / np.cosh(leptons.eta)) < 8 * SIGMA_IMPACT)
        leptons = leptons[prompt]
        first, second, jet = leading(leptons), leading(leptons, 1), leading(jets)
        pair, tracks = first + second, isolated_tracks(decays)[event.copy]
        further_tracks = count(ak.fill_none((tracks.deltaR(first) > 0.1) & (tracks.deltaR(second) > 0.1), [], axis=0))

        flow = (
            Cutflow(event)
            .cut("two leptons from the collision", count(leptons) >= 2)
            .cut("ee or μμ of opposite charge, no third", (first.pdg == -second.pdg) & (count(leptons) == 2))
            .cut("pT > 50 and 20 GeV", (first.pt > 50) & (second.pt > 20))
            .cut(
                "ΔR > 0.1, m(ll) > 20 GeV, pT(ll) > 50 GeV",
                (first.deltaR(second) > 0.1) & (pair.mass > 20) & (pair.pt > 50),
            )
            .cut("m(ll) < 65 or > 120 GeV", (pair.mass < 65) | (pair.mass > 120))
            .cut("no further isolated track", further_tracks == 0)
            .weight("no b-tagged jet", none_of(jets.b_tag))
            .cut("mT2 > 100 GeV", mt2(first, second, met) > 100)
        )
        apart = count(jets[:, :2][abs(jets[:, :2].deltaphi(met)) < 0.4]) == 0
        channels = {
            "0j": flow.cut("no jet", count(jets) == 0),
            "jets": flow.cut("pT(lepton 2)/pT(jet 1) > 1.2", second.pt > 1.2 * jet.pt).cut("Δφ(jet, MET) > 0.4", apart),
        }
        return {
            f"{name}-{low}": channel.cut(*within("MET", met.pt, low, high))
            for name, channel in channels.items()
            for low, high in BINS
        }
