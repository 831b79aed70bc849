"""The slepton regions of the CMS search with two same-flavour leptons (arXiv:2012.08600), for decays at any distance.

Energies are in GeV and lengths in mm. The objects are defined in the detector card and in search.yaml.
"""

import itertools

import numpy as np

from recast.search import Cutflow, Decays, Schema, Search, count, join, leading, mt2, none_of, within

SIGMA_IMPACT = 0.020  # of a hard track, as in Bernreuther et al. (arXiv:2204.01759, section 3.1)

BINS = list(itertools.pairwise((100, 150, 225, 300, np.inf)))  # in MET


class SameFlavourLeptons(Search):
    class Options(Schema):
        # Also require each track to pass within 8σ of the collision. The cut is recalled, unverified.
        impact_significance: bool = False

    def select(self, decays: Decays) -> dict[str, Cutflow]:
        event = self.reconstruct(decays)
        leptons, jets, met = join(event.electrons, event.muons), event.jets, event.met

        prompt = (abs(leptons.d0) < 0.5) & (abs(leptons.z0) < 1.0)
        if self.options.impact_significance:
            prompt = prompt & (np.hypot(leptons.d0, leptons.z0 / np.cosh(leptons.eta)) < 8 * SIGMA_IMPACT)
        leptons = leptons[prompt]
        first, second, jet = leading(leptons), leading(leptons, 1), leading(jets)
        pair = first + second

        flow = (
            Cutflow(event)
            .cut("two leptons, |d0| < 0.5 mm, |z0| < 1 mm", count(leptons) >= 2)
            .cut("ee or μμ of opposite charge, no third", (first.pdg == -second.pdg) & (count(leptons) == 2))
            .cut("pT > 50 and 20 GeV", (first.pt > 50) & (second.pt > 20))
            .cut(
                "ΔR > 0.1, m(ll) > 20 GeV, pT(ll) > 50 GeV",
                (first.deltaR(second) > 0.1) & (pair.mass > 20) & (pair.pt > 50),
            )
            .cut("m(ll) < 65 or > 120 GeV", (pair.mass < 65) | (pair.mass > 120))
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
