"""A search to edit: a long-lived particle that decays near the collision point.

Energies are in GeV and lengths in mm. docs/writing-a-search.md lists what `decays` holds.
"""

import awkward as ak
import numpy as np

from recast.search import Cutflow, Decays, Search, none_of


class DecayInTracker(Search):
    def select(self, decays: Decays) -> dict[str, Cutflow]:
        # One list of particles for each event. For leptons, photons and jets, see self.reconstruct(decays).
        llps = decays.llps
        distance = np.hypot(llps.decay_r, llps.decay_z)

        energetic = llps.energy > 20
        displaced = energetic & (distance > 4) & (distance < 300)
        efficiency = displaced * self.tables["vertex"](distance)

        return {
            "signal": Cutflow(decays)
            .cut("a long-lived particle with E > 20 GeV", ak.any(energetic, axis=1))
            .cut("that decays after 4 to 300 mm", ak.any(displaced, axis=1))
            .weight("one decay or more is found", 1 - none_of(efficiency))
        }
