"""ATLAS's search for heavy particles with a large pixel dE/dx (arXiv:2205.06013), by ATLAS's truth-level recipe.

Energies are in GeV and lengths in mm.
"""

from functools import cache
from typing import Any, Literal

import awkward as ak
import numpy as np
import yaml

from recast.search import (
    Barrel,
    Cutflow,
    Decays,
    Jagged,
    Model,
    NotApplicableError,
    Schema,
    Search,
    count,
    leading,
    none_of,
    tag_outcomes,
    truth_escaping,
    truth_isolation,
)

MUON = 13
CALORIMETER = Barrel(radius=3900, half_length=6000)  # its outer surface in the recipe
CALORIMETER_FACE = Barrel(radius=1500, half_length=3512)
SHOWER_DEPTH = 400  # from where a shower starts to its centre: about two interaction lengths
MUON_SPECTROMETER = 10_000  # the radius that a particle must pass to be taken for a muon
# The share of tracks that pass the cut on mT in ATLAS's cutflows: 0.87 for charginos, 0.87 and 0.88 for gluinos.
PASSES_TRANSVERSE_MASS = 0.87
NEAR_TARGET = 0.1  # the mass windows' efficiency holds for masses within this share of their target
LIGHTEST = 150  # the lower edge of the window for 200 GeV


@cache
def _parsed(text: bytes) -> Any:
    """A scan prepares the search for every point."""
    return yaml.safe_load(text)


def window_efficiency(region: str, mass: Jagged) -> Jagged:
    return 0.60 if region == "low" else 0.74 - 0.052 * mass / 1000


def summed_pt(particles: Jagged) -> Jagged:
    return ak.zip({name: ak.sum(particles[name], axis=1) for name in ("px", "py")}, with_name="Momentum2D")


def unit(vectors: Jagged) -> Jagged:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=0), 1e-30)


def apparent_pt(decays: Decays) -> Jagged:
    """What the calorimeter adds to the visible pT by taking displaced showers to come from the collision point.

    The products of a slow particle fly in any direction, but their energy is seen in that of their parent.
    """
    products = decays.products
    products = products[~products.invisible & ~products.new & (abs(products.pdg) != MUON)]
    vertex, momentum = (
        np.array([ak.to_numpy(ak.flatten(products[name])) for name in names], dtype=float)
        for names in (("vx", "vy", "vz"), ("px", "py", "pz"))
    )
    direction = unit(momentum)
    shower = CALORIMETER_FACE.exit_point(vertex, direction) + SHOWER_DEPTH * direction
    px, py, _ = (np.linalg.norm(momentum, axis=0) * unit(shower) - momentum) * CALORIMETER.contains(vertex)
    return summed_pt(ak.unflatten(ak.zip({"px": px, "py": py}), count(products)))


def is_clean_track(decays: Decays) -> Jagged:
    """Which long-lived particles start at the collision and are isolated. The cuts are recalled, unverified.

    The track efficiency already holds the loss to radiation and other collisions, 12% in ATLAS's chargino cutflow.
    """
    llps, cone = decays.llps, truth_isolation(decays, radius=0.3, from_new=True)
    return (np.hypot(llps.vx, llps.vy) < 2) & (cone.track_pt < 5)


def transverse_mass(tracks: Jagged, met: Jagged) -> Jagged:
    return np.sqrt(2 * abs(tracks.pt * met.pt - tracks.px * met.px - tracks.py * met.py))


class LargeIonisation(Search):
    class Options(Schema):
        # ATLAS's recipe has the cut on mT averaged into the track efficiency. It can be applied to each track instead.
        transverse_mass: Literal["applied", "averaged"] = "applied"

    mass: float | None = None  # of the particles for which the window is chosen

    def prepare(self, model: Model) -> None:
        """Take the counts of the mass window whose target is nearest."""
        mass, windows = model.long_lived_mass, _parsed((self.folder / "windows.yaml").read_bytes())["windows"]
        if mass is None:
            raise NotApplicableError("Its mass window needs long-lived particles of one known mass.")
        if not LIGHTEST <= mass <= max(windows):
            why = " Its window for 100 GeV starts at 120 GeV, so the published window efficiency does not hold."
            outside = f"{mass:g} GeV is outside its range, {LIGHTEST} to {max(windows)} GeV."
            raise NotApplicableError(outside + why if mass < LIGHTEST else outside)
        self.mass = mass
        target = min(windows, key=lambda target: abs(np.log(target / mass)))
        for name, (observed, background, down, up, limit) in zip(("low", "high"), windows[target], strict=True):
            counts = {"observed": observed, "background": background, "background_error": (down, up)}
            self.set_regions({name: counts | {"published_limit": limit}})
        if abs(mass / target - 1) > NEAR_TARGET:
            self.warnings.append(
                f"The nearest mass window is made for {target} GeV. At {mass:g} GeV it keeps less signal than is "
                "assumed, so the limit is too strong."
            )

    def select(self, decays: Decays) -> dict[str, Cutflow]:
        llps = decays.llps
        charged, abs_eta = abs(llps.charge) == 1, abs(llps.eta)
        is_target = abs(llps.mass / self.mass - 1) < NEAR_TARGET if self.mass else True  # a spectrum may have others
        accepted = (
            is_target & charged & (llps.pt > 120) & (abs_eta < 1.8) & (llps.decay_r > 500) & is_clean_track(decays)
        )

        # The trigger sees the calorimeter alone. Offline, muons drop out of the missing momentum, and so does a
        # long-lived particle that is taken for one. Each row of `event` is one outcome of these tags.
        escaping = truth_escaping(decays, radius=CALORIMETER.radius, half_length=CALORIMETER.half_length)
        muon_tag = self.tables["muon_tag"](llps.beta, abs_eta) * (charged & (llps.decay_r > MUON_SPECTROMETER))
        event = tag_outcomes(decays, llps, muon_tag)
        trigger_met = summed_pt(escaping)[event.copy]
        met = summed_pt(escaping[abs(escaping.pdg) != MUON])[event.copy] - summed_pt(llps[event.copy][event.tagged])
        tracks = llps[accepted][event.copy]

        flow = (
            Cutflow(event)
            .cut("isolated, pT > 120 GeV, |η| < 1.8, decay radius > 500 mm: the acceptance", count(tracks) > 0)
            .weight("MET trigger", self.tables["trigger"](trigger_met.pt))
            .weight("event selection, MET > 170 GeV", self.tables["event"](met.pt))
        )
        averaged_loss = 1.0
        if self.options.transverse_mass == "applied":
            # The two efficiencies above are functions of the true missing momenta, but this cut sees the measured one.
            met = met - apparent_pt(decays)[event.copy]
            tracks, averaged_loss = tracks[transverse_mass(tracks, met) > 130], PASSES_TRANSVERSE_MASS
            flow = flow.cut("mT(track, MET) > 130 GeV", count(tracks) > 0)

        regions, beta_gamma = {}, tracks.p / tracks.mass
        for name in ("low", "high"):
            efficiency = self.tables[f"track_{name}"](beta_gamma) / averaged_loss
            found = 1 - none_of(efficiency)
            in_window = 1 - none_of(efficiency * window_efficiency(name, tracks.mass))
            with_track = flow.weight(f"track with {name} dE/dx", found)
            if name == "high":
                track = leading(tracks[ak.argmax(efficiency, axis=1, keepdims=True)])
                with_track = with_track.observe(delta_phi=abs(track.deltaphi(met)), beta_gamma=track.p / track.mass)
            regions[name] = with_track.weight("mass window", in_window / ak.where(found > 0, found, 1.0))
        return regions
