"""ATLAS displaced photons (arXiv:2209.01029), as recast in section 4.1.1 of Arias et al. (arXiv:2507.15930).

Energies are in GeV, lengths in mm and times in ns. The objects are defined in the detector card.
"""

from typing import Any, Literal

import awkward as ak
import numpy as np

from recast.search import Cutflow, Decays, Model, Schema, Search, count, gaussian_window, join, leading

M_Z = 91.1876


def trigger_leptons(electrons: Any, muons: Any) -> Any:
    """Prompt electrons and muons above 27 GeV."""
    leptons = join(electrons, muons)
    d0, z0, eta, pt = (ak.to_numpy(ak.flatten(leptons[name])) for name in ("d0", "z0", "eta", "pt"))
    return leptons[ak.unflatten((abs(d0) < 1.0) & (abs(z0) / np.cosh(eta) < 0.5) & (pt > 27), ak.num(leptons))]


class DisplacedPhotons(Search):
    class Options(Schema):
        # ATLAS measures pointing and time in the barrel only, as the text of Arias et al. also says. Their
        # public code takes the hardest photon at any η, and "any" does the same.
        photon: Literal["barrel", "any"] = "barrel"
        # Their code also loses whatever is born behind the calorimeter's face, which adds to the missing momentum.
        calorimeter_decays: Literal["deposited", "lost"] = "deposited"

    def prepare(self, model: Model) -> None:
        if self.detector and self.options.calorimeter_decays == "lost":
            hollow = self.detector.calorimeter.model_copy(update={"back": self.detector.calorimeter.face})
            self.detector = self.detector.model_copy(update={"calorimeter": hollow})

    def select(self, decays: Decays) -> dict[str, Cutflow]:
        event = self.reconstruct(decays)
        candidates, photons = event.candidates, event.photons

        flow = Cutflow(event).cut(
            "trigger, photon pT > 10 GeV, acceptance",
            (count(trigger_leptons(candidates.electrons, candidates.muons)) > 0) & (count(candidates.photons) > 0),
        )

        # An electron taken for a photon would put Z → ee into the selection.
        lepton = leading(trigger_leptons(event.electrons, event.muons))
        like_z = (abs(lepton.pdg) == 11) & (abs((lepton + leading(photons)).mass - M_Z) <= 15)
        flow = flow.cut("isolation, efficiencies, Z veto", ~like_z)  # fails without a lepton or a photon

        photon = leading(photons[abs(photons.eta) < 1.37] if self.options.photon == "barrel" else photons)
        # NaN without a photon, which fails every cut. NumPy is several times quicker than Awkward on these.
        dz, delay, true_delay, sigma, e_cell, pt = (
            ak.to_numpy(ak.fill_none(photon[name], np.nan))
            for name in ("dz", "delay", "true_delay", "delay_sigma", "e_cell", "pt")
        )
        abs_dz, met, number = abs(dz), ak.to_numpy(event.met.pt), ak.to_numpy(count(photons))

        # The time resolution is integrated over, so the two cuts on t are probabilities.
        binned = gaussian_window(true_delay, sigma, 0, 12)

        def channel(name: str, multiplicity: Any, earliest: float) -> Cutflow:
            late = gaussian_window(true_delay, sigma, earliest, 12)
            return (
                flow.cut(name, multiplicity)
                .cut(f"{self.options.photon} photon, E_cell > 10 GeV", e_cell > 10)
                .cut("MET > 50 GeV", met > 50)
                .observe(abs_dz=abs_dz, delay=delay, pt=pt, met=met, photons=number)
                .weight("binned range: 0 < t < 12 ns, |Δz| < 2 m", binned * (abs_dz < 2000))
                .cut("|Δz| > 300 mm", abs_dz > 300)
                .weight(f"t > {earliest:g} ns", late / np.maximum(binned, 1e-300))
            )

        one = channel("1 photon", number == 1, earliest=1.5)
        two = channel("≥ 2 photons", number >= 2, earliest=1.0)
        return {"1photon": one, "2photon": two, "combined": one.plus(two)}
