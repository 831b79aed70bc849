"""From placed decays to photons, leptons, jets and missing momentum."""

from dataclasses import dataclass

import awkward as ak
import numpy as np

from recast.core import dice
from recast.core.arrays import Array, Columns, Jagged
from recast.events.species import ELECTRON, MUON, PHOTON, has_code
from recast.geometry.decays import Decays, unconfined
from recast.simulation.card import Detector, Leptons, Photons, look_up
from recast.simulation.cones import clusters, dressed, is_isolated, remove_overlaps
from recast.simulation.heavy import as_muons, parent_tracks
from recast.simulation.jets import cluster_by_origin, jets_of_copies
from recast.simulation.met import missing_momentum, significance
from recast.simulation.outcomes import enumerate_outcomes
from recast.simulation.photons import PHOTON_COLUMNS, point_and_time
from recast.simulation.response import measure

_OBJECT_COLUMNS = ("pt", "eta", "phi", "mass", "pdg", "charge", "d0", "z0", "llp")
_SOFTEST_SEED = 0.25  # of a photon's threshold; a cluster's hardest shower must have this much


@dataclass(frozen=True)
class Candidates:
    """Objects within the kinematic acceptance, before identification and overlap removal.

    Prompt particles inside hadronic activity are part of jets and never candidates.
    """

    photons: Jagged
    electrons: Jagged
    muons: Jagged


@dataclass(frozen=True)
class Reconstructed:
    """What the detector saw: one row for each copy of an event and each outcome of the efficiencies.

    A search treats a row as an event. Objects are `vector` four-momenta in GeV, by falling pT; they are
    isolated and identified, and their overlaps are removed. Leptons and photons have `pdg`, `charge`, and the
    impact parameters `d0` and `z0` in mm. Photons have the pointing `dz` in mm, the energy of the hottest cell
    `e_cell`, and in ns the measured `delay`, the `true_delay` and the resolution `delay_sigma`, where the
    card provides for them. Likewise, jets have `b_tag`, their probability of a tag, and the two-vector `met`
    has a `significance`.

    A charged new particle that crosses the detector is among the muons. A row that fails the card's jet
    cleaning has probability zero.
    """

    photons: Jagged
    electrons: Jagged
    muons: Jagged
    jets: Jagged
    met: Jagged
    candidates: Candidates
    copy: Array  # the row of `Decays` that each row belongs to
    probability: Array  # of each row, given its copy

    def __len__(self) -> int:
        return len(self.copy)


def _accepted(codes: tuple[int, ...], rules: Photons | Leptons, deposits: Columns) -> Columns:
    """The particles with these codes, joined with the photons beside them, that lie in the kinematic acceptance."""
    usable = has_code(deposits.pdg, codes) & ~deposits.buried & (deposits.in_time > 0)
    if isinstance(rules, Leptons):
        objects = dressed(deposits[usable], deposits, rules.dressing)
    else:
        objects = clusters(deposits[usable & (deposits.pt > _SOFTEST_SEED * rules.min_pt)], deposits, rules.cluster)
    return objects[rules.accepts(objects)]


def _candidates(
    code: int, rules: Photons | Leptons, prompt: Columns, displaced: Columns, decays: Decays, detector: Detector
) -> Columns:
    """One kind of object in each copy, with its probability `efficiency` to be isolated and identified."""
    confusable = detector.photons.trackless_electrons and code != MUON
    codes = (ELECTRON, code) if confusable else (code,)
    early, late = (_accepted(codes, rules, deposits) for deposits in (prompt, displaced))
    early = early[is_isolated(early, rules.isolation, [(prompt, None)])].gather(decays.event)
    objects = Columns.merge([early.with_columns(key=dice.derive(decays.key[early.row], early.key)), late])
    if confusable:
        # An electron cannot be both, so its track is thrown for each copy rather than summed over.
        tracked = dice.uniform(objects.key, "electron or photon") < objects.tracking
        objects = objects.with_columns(tracking=np.ones(len(objects)))[tracked == (code == ELECTRON)]
    objects = objects.descending(objects.pt)

    isolated = is_isolated(objects, rules.isolation, [(prompt, decays.event[objects.row]), (displaced, None)])
    if code == PHOTON:
        objects = point_and_time(objects, detector)
    efficiency = isolated * (1.0 if code == PHOTON else objects.tracking * objects.in_time)
    for table in rules.identification:
        efficiency = efficiency * look_up(table, objects)
    extra = [name for name in PHOTON_COLUMNS if name in objects.columns]
    return objects.only(*_OBJECT_COLUMNS, *extra, "key").with_columns(efficiency=np.clip(efficiency, 0, 1))


def _jet_inputs(deposits: Columns, usable: Array, detector: Detector) -> Columns:
    """The `usable` ones but the isolated muons, which would otherwise be removed as overlapping with their own jet."""
    keep, muons = usable.copy(), np.flatnonzero(usable & (np.abs(deposits.pdg) == MUON))
    for origin in np.unique(deposits.llp[muons]):  # each is clustered by itself, so only its own particles count
        muon = muons[deposits.llp[muons] == origin]
        around = deposits.only("eta", "phi", "track_pt", "photon_pt", "neutral_hadron_pt")
        around = around[usable & (deposits.llp == origin)]
        keep[muon] = ~deposits.heavy[muon] & ~is_isolated(deposits[muon], detector.muons.isolation, [(around, None)])
    return deposits.only("pt", "eta", "phi", "llp")[keep]


def _for_search(objects: Columns) -> Jagged:
    names = [name for name in (*_OBJECT_COLUMNS, *PHOTON_COLUMNS, "b_tag") if name in objects.columns]
    return objects.only(*names).jagged()


def _displaced(decays: Decays, detector: Detector) -> Columns:
    """What is measured in each copy: the products of its decays, and the tracks of its long-lived particles."""
    finals = decays.cascade.finals
    products = measure(as_muons(decays.displace(finals[(finals.llp >= 0) & ~finals.invisible]), detector), detector)
    if len(charged := parent_tracks(decays, detector)) == 0:
        return products
    charged = measure(charged, detector)
    return Columns.merge([products, charged.with_columns(pt=charged.pt * ~charged.superseded)])


def reconstruct(decays: Decays, detector: Detector) -> Reconstructed:
    """Simulate the detector. The prompt activity is measured once for all copies of an event."""
    decays = unconfined(decays)
    undisplaced = measure(as_muons(decays.cascade.finals, detector), detector)
    prompt = undisplaced[undisplaced.llp < 0]
    displaced = _displaced(decays, detector)

    kinds: dict[str, tuple[int, Photons | Leptons]] = {
        "photons": (PHOTON, detector.photons),
        "electrons": (ELECTRON, detector.electrons),
        "muons": (MUON, detector.muons),
    }
    outcomes = enumerate_outcomes(
        {name: _candidates(*kind, prompt, displaced, decays, detector) for name, kind in kinds.items()}
    )
    clustered = cluster_by_origin(_jet_inputs(undisplaced, ~decays._turns(undisplaced), detector), detector.jets)
    lone = displaced.only("pt", "eta", "phi", "llp")[decays._turns(displaced) & (np.abs(displaced.pdg) != MUON)]
    jets = jets_of_copies(clustered, lone, decays, detector)
    found = {name: objects[objects.found] for name, objects in outcomes.objects.items()}
    final = remove_overlaps(found | {"jets": jets.gather(outcomes.copy)}, detector.overlap_removal)

    components = missing_momentum(prompt, displaced, decays, final["jets"], outcomes.copy, detector.met)
    met = {"px": components[0], "py": components[1]}
    if detector.met.significance:
        met["significance"] = significance(components, final, detector)
    return Reconstructed(
        **{name: _for_search(objects) for name, objects in final.items()},
        met=ak.zip(met, with_name="Momentum2D"),
        candidates=Candidates(**{name: _for_search(objects) for name, objects in outcomes.objects.items()}),
        copy=outcomes.copy,
        probability=outcomes.probability * (final["jets"].sum(final["jets"].bad) == 0),
    )
