"""Counting the new particles in decay trees: their masses, lifetimes and decays."""

from dataclasses import dataclass, field

import numpy as np

from recast.core.arrays import Array, Columns
from recast.events import species
from recast.events.record import PRODUCTION, flat_mothers

DISPLACED = 1e-4  # mm of proper length: above the rounding of stored positions, below what a detector resolves
_MOST_DECAYS = 2000  # distinct ones that are remembered
_MOST_PRODUCTS = 8


@dataclass
class Seen:
    """One kind of new particle and its antiparticle. Shower copies count once."""

    events: int = 0  # that hold any
    count: int = 0
    anti: int = 0
    undecayed: int = 0
    displaced: int = 0
    coloured: int = 0
    mass_sum: float = 0.0
    mass_squares: float = 0.0
    length_sum: float = 0.0  # proper, in mm

    @property
    def mass(self) -> float:
        return float(f"{self.mass_sum / self.count:.6g}")

    @property
    def mass_spread(self) -> float:
        return float(np.sqrt(max(self.mass_squares / self.count - (self.mass_sum / self.count) ** 2, 0.0)))

    def __add__(self, other: "Seen") -> "Seen":
        return Seen(**{name: value + getattr(other, name) for name, value in vars(self).items()})


@dataclass
class Census:
    """
    Attributes:
        new: by positive PDG code.
        decays: the distinct decays that involve a new particle, each as the mother and then her daughters.
        traits: how many events hold each heavy particle, or each lepton from one, as "mother>daughter".
        bare_partons: how many final-state particles are quarks or gluons.
    """

    events: int = 0
    new: dict[int, Seen] = field(default_factory=dict)
    decays: list[tuple[int, ...]] = field(default_factory=list)
    traits: dict[str, int] = field(default_factory=dict)
    bare_partons: int = 0

    def __add__(self, other: "Census") -> "Census":
        return Census(
            self.events + other.events,
            {code: self.new.get(code, Seen()) + other.new.get(code, Seen()) for code in sorted(self.new | other.new)},
            sorted({*self.decays, *other.decays})[:_MOST_DECAYS],
            {name: self.traits.get(name, 0) + other.traits.get(name, 0) for name in self.traits | other.traits},
            self.bare_partons + other.bare_partons,
        )


def proper_lengths(tree: Columns) -> Array:
    """How far each particle flew before it decayed, as cτ in mm; zero if it did not decay."""
    mother = flat_mothers(tree)
    daughter = np.flatnonzero(mother >= 0)
    parent = mother[daughter]
    flight = np.sqrt(sum((tree.columns[x][daughter] - tree.columns[x][parent]) ** 2 for x in PRODUCTION[:3]))
    momentum = np.sqrt(tree.px[parent] ** 2 + tree.py[parent] ** 2 + tree.pz[parent] ** 2)
    length = np.zeros(len(tree))
    at_rest = np.abs(tree.vt[daughter] - tree.vt[parent])
    length[parent] = np.divide(flight * np.abs(tree.mass[parent]), momentum, out=at_rest, where=momentum > 0)
    return length


def balanced_by(tree: Columns, mother: Array, daughter: Array) -> Array:
    """Which particles pass all their momentum on to those of their daughters that have the flat indices `daughter`."""
    momentum = (tree.px, tree.py, tree.pz)
    lost = sum(np.abs(np.bincount(mother[daughter], p[daughter], len(tree)) - p) for p in momentum)
    return np.asarray(lost < 1e-3 * np.abs(tree.mass))


def _decays(tree: Columns, mother: Array, new: Array, decaying: Array) -> list[tuple[int, ...]]:
    """Only those whose daughters carry all the momentum: a record gives each particle just one mother."""
    daughter = np.flatnonzero((mother >= 0) & decaying[mother])
    parent = mother[daughter]
    counts, new_products = (np.bincount(parent, weights, len(tree)) for weights in (None, new[daughter]))
    whole = balanced_by(tree, mother, daughter) & (counts > 1) & (counts <= _MOST_PRODUCTS) & (new | (new_products > 0))
    daughter = daughter[whole[parent]]
    daughter = daughter[np.lexsort((tree.pdg[daughter], mother[daughter]))]
    parents, start, row = np.unique(mother[daughter], return_index=True, return_inverse=True)
    table = np.zeros((len(parents), 1 + _MOST_PRODUCTS), dtype=np.int64)
    table[:, 0] = tree.pdg[parents]
    table[row, 1 + np.arange(len(daughter)) - start[row]] = tree.pdg[daughter]
    return [tuple(int(code) for code in decay if code) for decay in np.unique(table, axis=0)[:_MOST_DECAYS]]


def take_census(tree: Columns, length: Array, coloured: Array | None = None) -> Census:
    """For a tree as `build_events` takes it, and each particle's proper decay length."""
    new = species.are_new(tree.pdg)
    heavy = new | species.has_code(tree.pdg, (6, 23, 24, 25))
    mother = flat_mothers(tree)
    mother_pdg = np.where(mother >= 0, tree.pdg[mother], 0)
    is_copy = (mother_pdg == tree.pdg) | (species.are_r_hadrons(mother_pdg) & species.are_r_hadrons(tree.pdg))
    is_copy &= mother >= 0
    copied, has_daughter = (np.bincount(mother[mask], minlength=len(tree)) > 0 for mask in (is_copy, mother >= 0))
    last = ~copied & (tree.final | has_daughter)

    seen = {}
    counted = np.flatnonzero(new & last)
    for code in np.unique(np.abs(tree.pdg[counted])):
        own = counted[np.abs(tree.pdg[counted]) == code]
        mass = np.abs(tree.mass[own]).astype(float)
        seen[int(code)] = Seen(
            events=len(np.unique(tree.row[own])),
            count=len(own),
            anti=int(np.sum(tree.pdg[own] < 0)),
            undecayed=int(np.sum(tree.final[own])),
            displaced=int(np.sum(length[own] > DISPLACED)),
            coloured=0 if coloured is None else int(np.sum(coloured[own])),
            mass_sum=float(mass.sum()),
            mass_squares=float(mass @ mass),
            length_sum=float(length[own].sum()),
        )

    from_heavy = (mother >= 0) & heavy[mother]
    lepton = (np.abs(tree.pdg) >= 11) & (np.abs(tree.pdg) <= 16)
    by_chance = species.are_r_hadrons(tree.pdg) | species.are_r_hadrons(mother_pdg)
    telling = np.flatnonzero(~is_copy & ~by_chance & (heavy | (lepton & from_heavy)))
    rows = np.column_stack([tree.row[telling], (mother_pdg * from_heavy)[telling], tree.pdg[telling]])
    pairs, events = np.unique(np.unique(rows, axis=0)[:, 1:], axis=0, return_counts=True)
    traits = {f"{a}>{b}": int(n) for (a, b), n in zip(pairs, events, strict=True)}
    partons = int(np.sum(tree.final & species.has_code(tree.pdg, (1, 2, 3, 4, 5, 21))))
    return Census(tree.rows, seen, _decays(tree, mother, new, heavy & last), traits, partons)
