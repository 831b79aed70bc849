"""ATLAS's search for heavy particles with a large pixel dE/dx (arXiv:2205.06013), by ATLAS's truth-level recipe.

Energies are in GeV and lengths in mm.
"""

from typing import Any, Literal

import numpy as np

from recast import dice
from recast.arrays import Array, Columns, local_index
from recast.geometry import tracks
from recast.inputs.text import read_yaml
from recast.models.base import Model
from recast.models.charged_pairs.kinematics import with_direction
from recast.search import Cutflow, Decays, NotApplicableError, Schema, Search
from recast.search.metadata import Region
from recast.simulation.outcomes import enumerate_outcomes

MUON = 13
CALORIMETER = tracks.Barrel(radius=3900, half_length=6000)
MUON_SPECTROMETER = 10_000  # the radius that a particle must pass to be taken for a muon
# The share of tracks that pass the cut on mT in ATLAS's cutflows: 0.87 for charginos, 0.87 and 0.88 for gluinos.
PASSES_TRANSVERSE_MASS = 0.87
NEAR_TARGET = 0.1  # the mass windows' efficiency holds for masses within this share of their target


def window_efficiency(region: str, mass: Array) -> Any:
    return 0.60 if region == "low" else 0.74 - 0.052 * mass / 1000


def summed_pt(particles: Columns, counted: Array) -> Array:
    """The vector sum for each row, as a complex number."""
    return np.asarray(particles.sum(particles.px * counted) + 1j * particles.sum(particles.py * counted))


def missing_momenta(decays: Decays) -> tuple[Array, Array]:
    """What leaves the calorimeter without a shower, and the same without the muons."""
    parents, finals = decays.parents, decays.cascade.finals
    leaves = ~CALORIMETER.contains(np.array([parents.decay_x, parents.decay_y, parents.decay_z]))
    passing = finals[finals.invisible | finals.new | (np.abs(finals.pdg) == MUON)]
    prompt, products = passing[passing.llp < 0], decays.displace(passing)
    products = products[~leaves[parents.offsets[products.row] + products.llp]]

    def total(muons: bool) -> Array:
        early, late = (summed_pt(p, muons | (np.abs(p.pdg) != MUON)) for p in (prompt, products))
        return np.asarray(summed_pt(parents, leaves) + early[decays.event] + late)

    return total(muons=True), total(muons=False)


class LargeIonisation(Search):
    class Options(Schema):
        # ATLAS's recipe has the cut on mT averaged into the track efficiency. It can be applied to each track instead.
        transverse_mass: Literal["applied", "averaged"] = "applied"

    def prepare(self, model: Model) -> None:
        """Take the counts of the mass window whose target is nearest."""
        mass, windows = model.long_lived_mass, read_yaml(self.folder / "windows.yaml")["windows"]
        if mass is None:
            raise NotApplicableError("Its mass window needs long-lived particles of one known mass.")
        if not min(windows) <= mass <= max(windows):
            raise NotApplicableError(f"{mass:g} GeV is outside its range, {min(windows)} to {max(windows)} GeV.")
        target = min(windows, key=lambda target: abs(np.log(target / mass)))
        regions = {
            name: Region(observed=observed, background=b, background_error=(down, up), published_limit=limit)
            for name, (observed, b, down, up, limit) in zip(("low", "high"), windows[target], strict=True)
        }
        self.info = self.info.model_copy(update={"regions": regions})
        if abs(mass / target - 1) > NEAR_TARGET:
            self.warnings.append(
                f"The nearest mass window is made for {target} GeV. At {mass:g} GeV it keeps less signal than is "
                "assumed, so the limit is too strong."
            )

    def select(self, decays: Decays) -> dict[str, Cutflow]:
        parents = with_direction(decays.parents)
        radius, charged = np.hypot(parents.decay_x, parents.decay_y), np.abs(parents.charge) == 1
        tag = self.tables["muon_tag"](parents.boost / np.hypot(1, parents.boost), np.abs(parents.eta))
        chances = parents.only("px", "py", "pt", "mass", "boost").with_columns(
            accepted=charged & (parents.pt > 120) & (np.abs(parents.eta) < 1.8) & (radius > 500),
            efficiency=tag * charged * (radius > MUON_SPECTROMETER),
            key=dice.derive(decays.key[parents.row], local_index(parents.counts)),
        )

        # A particle that is taken for a muon drops out of the missing momentum. Both outcomes are summed over.
        outcomes = enumerate_outcomes({"muons": chances})
        particles, copy = outcomes.objects["muons"], outcomes.copy
        calorimeter_met, without_muons = missing_momenta(decays)
        met = without_muons[copy] - summed_pt(particles, particles.found)
        candidates = particles[particles.accepted]

        flow = (
            Cutflow(outcomes)
            .cut("pT > 120 GeV, |η| < 1.8, decay radius > 500 mm: the acceptance", candidates.counts > 0)
            .weight("MET trigger", self.tables["trigger"](np.abs(calorimeter_met))[copy])
            .weight("event selection, MET > 170 GeV", self.tables["event"](np.abs(met)))
        )
        averaged_loss = 1.0
        if self.options.transverse_mass == "applied":
            own = met[candidates.row]
            m_t2 = 2 * (candidates.pt * np.abs(own) - candidates.px * own.real - candidates.py * own.imag)
            candidates, averaged_loss = candidates[m_t2 > 130**2], PASSES_TRANSVERSE_MASS
            flow = flow.cut("mT(track, MET) > 130 GeV", candidates.counts > 0)

        def any_passes(efficiency: Array) -> Array:
            return np.asarray(-np.expm1(candidates.sum(np.log1p(-efficiency))))

        regions = {}
        for name in ("low", "high"):
            track = self.tables[f"track_{name}"](candidates.boost) / averaged_loss
            found, in_window = any_passes(track), any_passes(track * window_efficiency(name, candidates.mass))
            regions[name] = flow.weight(f"track with {name} dE/dx", found).weight(
                "mass window", in_window / np.where(found > 0, found, 1.0)
            )
        return regions
