"""CMS's search for heavy stable charged particles at 8 TeV, by CMS's probability maps (arXiv:1502.02522).

Energies are in GeV and lengths in mm.
"""

import awkward as ak
import numpy as np

from recast.search import Cutflow, Decays, Model, NotApplicableError, Search, none_of, truth_isolation

from .maps import probability_maps

THRESHOLDS = {"m0": 0, "m100": 100, "m200": 200, "m300": 300}  # on the reconstructed mass


class StableChargedParticles(Search):
    lightest = 0.0

    def prepare(self, model: Model) -> None:
        """The regions are nested. CMS uses the highest threshold below 0.6 times the mass."""
        mass = model.long_lived_mass
        if mass is None:
            raise NotApplicableError("Its mass threshold needs long-lived particles of one known mass.")
        region = [name for name, threshold in THRESHOLDS.items() if threshold <= 0.6 * mass][-1]
        self.set_regions(deciding=[region])
        self.lightest = 0.9 * THRESHOLDS[region] / 0.6  # a spectrum may have lighter particles, which the cut removes

    def select(self, decays: Decays) -> dict[str, Cutflow]:
        llps, cone = decays.llps, truth_isolation(decays, radius=0.3)
        pt, beta, abs_eta = llps.pt, llps.beta, abs(llps.eta)
        prompt = (np.hypot(llps.vx, llps.vy) < 5) & (abs(llps.vz) < 5)  # the maps are for tracks from the collision
        accepted = prompt & (abs(llps.charge) == 1) & (pt > 45) & (abs_eta < 2.1) & (llps.mass > self.lightest)
        isolated = accepted & (cone.track_pt < 50) & (cone.energy < 0.3 * llps.p)
        muon_system = ak.where(abs_eta < 0.8, 9000, ak.where(abs_eta < 1.1, 10_000, 11_000))
        crosses = isolated & (np.hypot(llps.decay_r, llps.decay_z) > muon_system)

        maps = probability_maps(self.folder / "maps.csv")
        any_passes = {name: 1 - none_of(crosses * chance(pt, beta, abs_eta)) for name, chance in maps.items()}
        flow = (
            Cutflow(decays)
            .cut("pT > 45 GeV, |η| < 2.1", ak.any(accepted, axis=1))
            .cut("isolation", ak.any(isolated, axis=1))
            .cut("crosses the muon system", ak.any(crosses, axis=1))
            .weight("muon trigger", any_passes["online"])
        )
        return {
            name: flow.weight(f"offline selection, mass > {threshold} GeV", any_passes[name])
            for name, threshold in THRESHOLDS.items()
        }
