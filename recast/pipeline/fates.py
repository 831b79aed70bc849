"""What becomes of a sample's long-lived particles, whatever a search makes of them."""

import itertools
from dataclasses import dataclass, replace
from typing import NamedTuple, get_args

import numpy as np
from scipy.sparse import csr_array

from recast.core.arrays import Array, Columns
from recast.events import species
from recast.events.record import flat_mothers
from recast.geometry import tracks
from recast.geometry.decays import Cascade, is_long_lived
from recast.pipeline import higgs_modes
from recast.search.scope import Charge, Gives, Where

_PROMPT = 1.0  # mm of flight
# The outer surfaces of the tracker, the calorimeters and the muon system. They are ATLAS's, which enclose CMS's.
_SURFACES = (tracks.Barrel(1500, 3512), tracks.Barrel(3900, 6000), tracks.Barrel(11_000, 22_000))
_SOFT = 5.0  # GeV of visible pT, below which a decay gives nothing that a search could select
_HARD = 0.25  # the share of that pT from which one kind of product characterises a decay

_GIVES: tuple[tuple[Gives, ...], ...] = (
    *(("nothing",), ("leptons", "hadrons"), ("leptons",)),
    *(("taus",), ("photons",), ("hadrons",)),
)


class Kind(NamedTuple):
    """A prompt decay counts as neutral. A neutral particle that escapes gives what the rest of its cascade does."""

    charge: Charge
    where: Where
    gives: tuple[Gives, ...]


KINDS = [Kind(*kind) for kind in itertools.product(get_args(Charge), get_args(Where), _GIVES)]
_SHAPE = (len(get_args(Charge)), len(get_args(Where)), len(_GIVES))

Flights = dict[str, Array]
_SUMS = ("weight", "kinds", "traits", "ctau", "higgs", "unseen", "recoil", "fusion")


@dataclass(frozen=True)
class Fates:
    """Sums over events. The particles of an event share its weight. The last axis of an array is the lifetime.

    Attributes:
        weight: of all events.
        kinds: the weight of each of KINDS.
        codes: those of the new and the long-lived particles that occur.
        stretches: the lifetimes of the long-lived particles, over the model's.
        traits: the weight of the long-lived particles, and its products with their mass, their mass gap and whether
            they are coloured.
        ctau: a weight of those that decay, and its product with their mean cτ in mm.
        higgs: the weight of each of `higgs_modes.MODES`.
        unseen: the weight of the events in which all that the Higgs boson gives escapes, and its square.
        recoil: the weight of the long-lived particles times their pT in GeV, and that of the hard events, in which all
            that is new has over 200 GeV together.
        fusion: of the Higgs bosons from gluon fusion, the weight below 60 GeV, that of the hard ones, and its square.
    """

    weight: float
    kinds: Array
    codes: frozenset[int]
    stretches: frozenset[float]
    traits: Array
    ctau: Array
    higgs: Array
    unseen: Array
    recoil: Array
    fusion: Array

    def __add__(self, other: "Fates") -> "Fates":
        sums = {name: getattr(self, name) + getattr(other, name) for name in _SUMS}
        return Fates(**sums, codes=self.codes | other.codes, stretches=self.stretches | other.stretches)

    def mean_ctau(self, lifetime: int, near: tuple[float, float]) -> float:
        """Of several lifetimes, the one in or nearest to a range."""
        decayed, flown = self.ctau[:, lifetime]
        mean = float(flown / decayed) if decayed else np.inf
        ctaus = sorted(stretch if stretch == np.inf else stretch * mean for stretch in self.stretches or {1.0})
        return next((ctau for ctau in ctaus if ctau >= near[0]), ctaus[-1])

    def scaled(self, factor: float) -> "Fates":
        return replace(self, **{name: getattr(self, name) * factor for name in _SUMS})


def _gives(products: Columns, owner: Array, owners: int) -> Array:
    """For each owner, a position in _GIVES. Its visible products say whether they are `direct` or `from_tau`."""
    pt, code = np.hypot(products.px, products.py), np.abs(products.pdg)
    total = np.bincount(owner, pt, owners)
    direct, from_tau = products.direct, products.from_tau
    # The record has no light hadrons, so only its hardness tells a lepton or a photon from the products of one.
    is_lepton = direct & species.has_code(code, (species.ELECTRON, species.MUON)) & (pt > 0.1 * total[owner])
    is_photon = direct & (code == species.PHOTON) & (pt > _HARD * total[owner])
    is_hadronic = ~from_tau & (code != species.PHOTON) & ~is_lepton
    leptons, taus, photons, hadrons = (
        np.bincount(owner, pt * mask, owners) for mask in (is_lepton, from_tau, is_photon, is_hadronic)
    )
    kinds = [
        total < _SOFT,
        (leptons > 0) & (hadrons > _HARD * total),
        leptons > 0,
        taus > _HARD * total,
        photons > hadrons,
    ]
    return np.select(kinds, range(len(kinds)), len(kinds))


def _proper_lengths(parents: Columns) -> tuple[Array, Array]:
    """In mm: up to the end of each place but the last, and up to the decay in the record."""
    vertex, momentum = tracks.vertex_of(parents), tracks.momentum_of(parents)
    exits = [surface.exit_distance(vertex, tracks.unit(momentum)) for surface in _SURFACES]
    ends = np.array([np.clip(_PROMPT - tracks.norm(vertex), 0, exits[0]), *exits])
    flown = tracks.norm(tracks.decay_point_of(parents) - vertex)
    return ends / (parents.boost * parents.stretch), np.where(parents.final, np.inf, flown / parents.boost)


def flights_of(cascade: Cascade, long_lived: tuple[int, ...]) -> Flights:
    """All that the fates depend on, for every lifetime."""
    events, parents = cascade.events, cascade.parents
    every, is_parent = events.columns, is_long_lived(events, long_lived)
    ancestor, mother = events.ancestor(is_parent), flat_mothers(every)
    number = np.cumsum(is_parent) - 1
    is_final = every.final & ~is_parent
    from_higgs = higgs_modes.exotic_products(events)
    is_signal = from_higgs | (events.ancestor(every.new) >= 0)
    visible = is_final & ~every.invisible & is_signal

    direct = (every.new | species.has_code(every.pdg, (6, 23, 24, 25)))[mother]
    from_tau = (direct & (np.abs(every.pdg) == species.TAU))[mother]
    products = every.only("pdg", "px", "py").with_columns(direct=direct, from_tau=from_tau)

    def gives(mask: Array, owner: Array, owners: int) -> Array:
        return _gives(products[mask], owner[mask], owners)

    shows = np.bincount(number[ancestor[visible & (ancestor >= 0)]], minlength=len(parents)) > 0
    heavy = is_final & every.new & (ancestor >= 0)
    ends, flown = _proper_lengths(parents)
    ends *= shows | (parents.charge != 0)  # an invisible decay is as good as an escape
    modes, betrays = higgs_modes.modes_of(events, from_higgs), visible & from_higgs & (ancestor < 0)
    present = [abs(code) for code in long_lived if is_long_lived(events, (code,)).any()]
    return {
        "event": parents.row,
        "charged": parents.charge != 0,
        "coloured": species.are_r_hadrons(parents.pdg),
        "mass": parents.mass,
        "stretch": parents.stretch,
        "pt": np.hypot(parents.px, parents.py),
        "recoil": np.hypot(*(every.sum(p * (every.final & (is_signal | every.new))) for p in (every.px, every.py))),
        "gap": parents.mass - np.bincount(number[ancestor[heavy]], every.mass[heavy], len(parents)),
        "ends": ends.ravel(),
        "flown": flown,
        "gives": gives(visible & (ancestor >= 0), number[ancestor], len(parents)),
        "weight": events.weight,
        "rest_gives": gives(visible & (ancestor < 0), every.row, len(events)),
        "higgs_mode": modes,
        "may_hide": (modes >= 0) & (every.sum(betrays | (is_parent & (every.charge != 0))) == 0),
        "has_invisible": every.sum(is_final & every.new & every.invisible) > 0,
        "codes": np.append(np.unique(np.abs(every.pdg[every.new])), present).astype(int),
    }


def fates_of(flights: Flights, ctaus: tuple[float, ...] | None) -> Fates:
    """For each cτ in mm, or for the decays that the events have."""
    event, weight, ends = flights["event"], flights["weight"], flights["ends"].reshape(_SHAPE[1] - 1, -1, 1)
    survives = 1.0 * (flights["flown"][:, None] >= ends) if ctaus is None else np.exp(-ends / np.maximum(ctaus, 1e-30))
    lifetimes = survives.shape[-1]

    counts = np.bincount(event, minlength=len(weight))
    own, charged, rest = (weight / np.maximum(counts, 1))[event], flights["charged"], flights["rest_gives"]
    kinds = np.zeros((*_SHAPE, lifetimes))
    for where in range(_SHAPE[1]):
        gives = rest[event] * ~charged if where == _SHAPE[1] - 1 else flights["gives"]
        kind = (charged & (where > 0)) * _SHAPE[2] + gives
        sums = csr_array((own, (kind, np.arange(len(own)))), (_SHAPE[0] * _SHAPE[2], len(own)))
        enters = sums @ survives[where - 1] if where else sums.sum(1)[:, None]
        leaves = sums @ survives[where] if where < len(survives) else 0.0
        kinds[:, where] = np.broadcast_to(enters - leaves, (sums.shape[0], lifetimes)).reshape(_SHAPE[0], _SHAPE[2], -1)
    # An event without such a particle is one prompt decay or, if all that is new in it is invisible, one escape.
    place = np.where((rest == 0) & flights["has_invisible"], _SHAPE[1] - 1, 0)
    np.add.at(kinds[0], (place[counts == 0], rest[counts == 0]), weight[counts == 0, None])

    may_hide = flights["may_hide"]
    hidden = np.repeat(weight[may_hide, None], lifetimes, axis=1).astype(float)
    np.multiply.at(hidden, (np.cumsum(may_hide) - 1)[event[may_hide[event]]], survives[-1][may_hide[event]])
    size, modes = np.abs(own), flights["higgs_mode"]
    decays = np.isfinite(flights["flown"])
    ctau = [[size @ decays], [size[decays] @ flights["flown"][decays]]] if ctaus is None else [[1.0] * lifetimes, ctaus]
    fusion, is_hard = weight * (modes == 0), flights["recoil"] > 200
    return Fates(
        float(weight.sum()),
        kinds.reshape(-1, lifetimes),
        frozenset(flights["codes"].tolist()),
        frozenset(np.unique(flights["stretch"]).tolist()),
        np.array([size.sum(), *(size @ flights[name] for name in ("mass", "gap", "coloured"))]),
        np.array(ctau),
        np.bincount(modes[modes >= 0], weight[modes >= 0], len(higgs_modes.MODES)),
        np.array([hidden.sum(0), (hidden**2).sum(0)]),
        np.array([size @ flights["pt"], weight @ is_hard]),
        np.array([fusion @ (flights["recoil"] < 60), fusion @ is_hard, fusion**2 @ is_hard]),
    )
