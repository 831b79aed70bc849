"""CMS's search for heavy stable charged particles at 8 TeV, by CMS's probability maps (arXiv:1502.02522).

Energies are in GeV and lengths in mm.
"""

from functools import cache
from pathlib import Path

import numpy as np

from recast.arrays import Array
from recast.geometry import tracks
from recast.geometry.decays import Cascade
from recast.models.base import Model
from recast.models.charged_pairs.kinematics import with_direction
from recast.search import Cutflow, Decays, NotApplicableError, Search, Table
from recast.simulation.cones import cone_sum
from recast.tables import Axis

THRESHOLDS = {"m0": 0, "m100": 100, "m200": 200, "m300": 300}  # on the reconstructed mass


@cache
def probability_maps(path: Path) -> dict[str, Table]:
    """The trigger's probability `online`, and the offline one for each threshold, by pT, β and |η|.

    NumPy reads these thousands of cells a hundred times faster than the general `read_table`.
    """
    cells = np.loadtxt(path, delimiter=",", skiprows=3).T
    names = ("pt", "beta", "abs_eta")
    axes = tuple(Axis(name=name, edges=tuple(np.unique(cells[2 * i : 2 * i + 2]))) for i, name in enumerate(names))
    grids = np.zeros((len(cells) - 6, *(axis.size for axis in axes)))
    grids[:, *(np.searchsorted(axis.edges, cells[2 * i]) for i, axis in enumerate(axes))] = cells[6:]
    tables = (Table(axes=axes, values=grid.tolist(), outside="zero") for grid in grids)
    return dict(zip(("online", *THRESHOLDS), tables, strict=True))


def is_isolated(cascade: Cascade) -> Array:
    """For each long-lived particle of the generated events. Only prompt particles surround it."""
    parents, finals = with_direction(cascade.parents), cascade.finals
    others = with_direction(finals[(finals.llp < 0) & ~finals.invisible])
    track_pt = cone_sum(parents, others, others.pt * (others.charge != 0), 0.3)
    energy = cone_sum(parents, others, np.hypot(others.p, others.mass), 0.3)
    return np.asarray((track_pt < 50) & (energy < 0.3 * parents.p))


class StableChargedParticles(Search):
    def prepare(self, model: Model) -> None:
        """The regions are nested. CMS uses the highest threshold below 0.6 times the mass."""
        mass = model.long_lived_mass
        if mass is None:
            raise NotApplicableError("Its mass threshold needs long-lived particles of one known mass.")
        region = [name for name, threshold in THRESHOLDS.items() if threshold <= 0.6 * mass][-1]
        self.info = self.info.model_copy(update={"deciding_regions": (region,)})

    def select(self, decays: Decays) -> dict[str, Cutflow]:
        parents = with_direction(decays.parents)
        abs_eta, beta = np.abs(parents.eta), parents.boost / np.hypot(1, parents.boost)
        accepted = (np.abs(parents.charge) == 1) & (abs_eta < 2.1) & (parents.pt > 45)
        isolated = decays.cascade.parents.with_columns(isolated=is_isolated(decays.cascade)).gather(decays.event)
        muon_system = np.select([abs_eta < 0.8, abs_eta < 1.1], [9000, 10_000], 11_000)
        survives = tracks.norm(np.array([parents.decay_x, parents.decay_y, parents.decay_z])) > muon_system
        counts = accepted & isolated.isolated & survives

        def any_passes(name: str) -> Array:
            missed = np.ones(len(decays))
            chance = probability_maps(self.folder / "maps.csv")[name](parents.pt[counts], beta[counts], abs_eta[counts])
            np.multiply.at(missed, parents.row[counts], 1 - chance)
            return 1 - missed

        flow = (
            Cutflow(decays)
            .cut("pT > 45 GeV, |η| < 2.1", parents.sum(accepted) > 0)
            .cut("isolation", parents.sum(accepted & isolated.isolated) > 0)
            .cut("crosses the muon system", parents.sum(counts) > 0)
            .weight("muon trigger", any_passes("online"))
        )
        return {
            name: flow.weight(f"offline selection, mass > {threshold} GeV", any_passes(name))
            for name, threshold in THRESHOLDS.items()
        }
