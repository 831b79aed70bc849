"""ATLAS two leptons and missing momentum (arXiv:1908.08215), for decays at any distance.

Energies are in GeV and lengths in mm. The objects are defined in search.yaml.
"""

import itertools
from typing import Literal

import awkward as ak
import numpy as np

from recast.search import (
    Cutflow,
    Decays,
    Jagged,
    Model,
    Schema,
    Search,
    count,
    gaussian_window,
    join,
    leading,
    mt2,
    none_of,
    within,
)

SIGMA_D0 = 0.020  # the average that Bernreuther et al. use (arXiv:2204.01759, section 3.1)
TRIGGER_EFFICIENCY = 352 / 425  # for two hard leptons: the trigger row of ATLAS's slepton cutflow

BINS = list(itertools.pairwise((100, 105, 110, 120, 140, 160, 180, 220, 260, np.inf)))  # in mT2
INCLUSIVE: list[tuple[float, float]] = [(100, np.inf), (160, np.inf), (100, 120), (120, 160)]


def points_to_collision(leptons: Jagged) -> Jagged:
    """Each lepton's probability of |d0| < 5σ (electrons) or 3σ (muons), and |z0 sin θ| < 0.5 mm."""
    electron, muon = (gaussian_window(leptons.d0, SIGMA_D0, -n * SIGMA_D0, n * SIGMA_D0) for n in (5, 3))
    return ak.where(abs(leptons.pdg) == 11, electron, muon) * (abs(leptons.z0) / np.cosh(leptons.eta) < 0.5)


def all_decay_promptly(decays: Decays) -> Jagged:
    """The condition whose probability is eq. 8 of Goudelis et al. (arXiv:2606.19564)."""
    return ak.all((decays.llps.decay_r < 1.0) & (abs(decays.llps.decay_z) < 0.5), axis=1)


class TwoLeptons(Search):
    class Options(Schema):
        # What makes a lepton prompt: ATLAS's cuts on its track, or where its parent decays.
        promptness: Literal["impact-parameters", "decay-position"] = "impact-parameters"
        # Which regions may set the limit: the 36 bins and the inclusive ones, or the inclusive ones alone.
        regions: Literal["all", "inclusive"] = "all"

    def prepare(self, model: Model) -> None:
        if self.options.regions == "inclusive":
            self.set_regions(deciding=[name for name in self.info.regions if name.count("-") == 3])  # SF-0J-100-inf

    def select(self, decays: Decays) -> dict[str, Cutflow]:
        event = self.reconstruct(decays)
        leptons, jets, met = join(event.electrons, event.muons), event.jets, event.met

        if self.options.promptness == "impact-parameters":
            probability = points_to_collision(leptons)
            possible = probability > 1e-6  # a clearly displaced lepton does not count as a third one
            leptons, prompt = leptons[possible], ("d0 and z0 cuts", ak.prod(probability[possible], axis=1))
        else:
            prompt = ("decays within 1 mm (r) and 0.5 mm (z)", all_decay_promptly(decays)[event.copy])
        first, second = leading(leptons), leading(leptons, 1)
        same_flavour, m_ll, m_t2 = first.pdg == -second.pdg, (first + second).mass, mt2(first, second, met)

        preselected = (
            Cutflow(event)
            .cut("two opposite-charge leptons", (count(leptons) == 2) & (first.charge != second.charge))
            .weight(*prompt)
            .weight("trigger", TRIGGER_EFFICIENCY)
            .cut("pT > 25 GeV", second.pt > 25)
            .cut("m(ll) > 25 GeV", m_ll > 25)
            .weight("no b-tagged jet", none_of(jets.b_tag))
        )

        inclusive, binned = {}, {}
        for flavour, has_flavour, min_mass in (("SF", same_flavour, 121.2), ("DF", ~same_flavour, 100)):
            for n_jets in (0, 1):
                name = f"{flavour}-{n_jets}J"
                flow = (
                    preselected.cut(f"{flavour}, {n_jets} jets", has_flavour & (count(jets) == n_jets))
                    .cut(f"m(ll) > {min_mass} GeV", m_ll > min_mass)
                    .cut("MET > 110 GeV", met.pt > 110)
                    .cut("MET significance > 10", met.significance > 10)
                    .observe(mt2=m_t2, met=met.pt)
                )
                for low, high in INCLUSIVE:
                    inclusive[f"{name}-{low}-{high}"] = flow.cut(*within("mT2", m_t2, low, high))
                for letter, (low, high) in zip("abcdefghi", BINS, strict=True):
                    binned[name + letter] = flow.cut(*within("mT2", m_t2, low, high))
        return inclusive | binned
