"""Lines of constant relic density or ΔN_eff over a scan's plane, found on a mesh of their own."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from recast.core.arrays import Array
from recast.core.errors import InputError, RecastError
from recast.pipeline.cosmology import cosmology_of
from recast.scan.card import Node, Scan
from recast.scan.mesh import Field, Mesh, Position, bordering, crossed, largest_at_nodes, logarithm
from recast.scan.slices import Slice

# Halvings of the first mesh, by the number of axes.
DEPTH = {1: 8, 2: 3}

Constraint = tuple[str, str]  # its kind, which is `laboratory` or that of a cosmological condition, and its name

_DENSITY: Constraint = ("density", "")


@dataclass(frozen=True)
class Traced:
    """`density` is the log₁₀ of Ωh² or ΔN_eff. `constraints` are negative where they are broken."""

    density: Field
    constraints: dict[Constraint, Field]
    titles: dict[Constraint, str]
    faults: list[str]

    def lines(self, level: float) -> list[Array]:
        return Field(self.density.nodes, self.density.values - math.log10(level)).lines()


@dataclass(frozen=True)
class LineTask:
    """The cosmology over one slice, with `changes` to the parameters. `borders` also refines those of its bounds."""

    scan: Scan
    slice: Slice
    changes: Mapping[str, Any]
    levels: Sequence[float]
    points: int
    borders: bool
    size: int = 1

    def _at(self, node: Node, titles: dict[Constraint, str], faults: list[str]) -> dict[Constraint, float]:
        """Nothing where the model has no such point."""
        if not self.scan.grid.keeps(node):
            return {}
        try:
            model = self.scan.model_at(node, self.changes)
            found = cosmology_of(model, self.scan.plan.bath)
        except InputError:
            return {}
        except RecastError as error:
            faults.append(f"at {self.scan.grid.settings(node)}: {error}")
            return {}
        titles |= {(one.kind, name): one.title for name, one in found.conditions.items()}
        values: dict[Constraint, float] = {(c.kind, name): -logarithm(c.ratio) for name, c in found.conditions.items()}
        laboratory = {("laboratory", name): logarithm(bound.strength) for name, bound in model.bounds().items()}
        return {**values, **laboratory, _DENSITY: logarithm(found.value)}

    def _interesting(self, fields: Mapping[Constraint, Array]) -> Array:
        density = fields[_DENSITY]
        cells = [bordering(density), *(crossed(density - math.log10(level)) for level in self.levels)]
        cells += [crossed(f) for (kind, _), f in fields.items() if self.borders and kind in ("bound", "projection")]
        return np.asarray(np.any(cells, axis=0))

    def __call__(self) -> Traced:
        dimensions = len(self.scan.grid.plane)
        mesh = Mesh([[np.linspace(0, 1, self.points)] * dimensions])
        known: dict[Position, dict[Constraint, float]] = {}
        titles: dict[Constraint, str] = {}
        faults: list[str] = []
        wanted = np.ones([self.points] * dimensions, dtype=bool)
        while True:
            positions = mesh.positions(wanted)
            known |= {
                x: self._at(n, titles, faults) for x, n in zip(positions, self.slice.nodes(positions), strict=True)
            }
            # A condition that a point does not state holds there.
            fields = {
                key: mesh.fill({x: values.get(key, 1.0) if values else math.nan for x, values in known.items()})
                for key in dict.fromkeys([_DENSITY, *(key for values in known.values() for key in values)])
            }
            cells = self._interesting(fields)
            wanted = largest_at_nodes(cells) & ~mesh.mask(list(known))
            if not wanted.any():
                if len(mesh.history) > DEPTH[dimensions] or not mesh.split([cells] * dimensions):
                    break
                wanted = mesh.mask([])
        density = Field(mesh.nodes, fields.pop(_DENSITY))
        return Traced(density, {key: Field(mesh.nodes, values) for key, values in fields.items()}, titles, faults)
