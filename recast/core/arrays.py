"""Array types, flat jagged columns and compiled kernels: what every stage computes with."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache, cached_property, wraps
from typing import Any, TypeAlias, TypeVar, cast

import awkward as ak
import numpy as np
import vector
from numpy.typing import NDArray

vector.register_awkward()

Array: TypeAlias = NDArray[Any]
Jagged: TypeAlias = Any  # an Awkward array; the library has no type annotations

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Compile a loop with Numba, and keep the machine code between runs. Other such loops may call it.

    Hand it the arrays that it fills: making one inside costs several times the rest of the compilation.
    """
    import numba

    try:  # beside the source or, in a read-only installation, in the user's cache folder
        return cast(_Function, numba.njit(cache=True)(function))
    except RuntimeError:  # neither can be written
        return cast(_Function, numba.njit(function))


def kernel(function: _Function) -> _Function:
    """As `compiled`, but Numba is imported only at the first call, which a run from the cache never makes."""
    machine_code = cache(lambda: compiled(function))
    return cast(_Function, wraps(function)(lambda *arguments: machine_code()(*arguments)))


def offsets_of(counts: Array) -> Array:
    """Where each list starts in a flat array, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])


def local_index(counts: Array) -> Array:
    """The position of each entry in its own list: counts [2, 3] give [0, 1, 0, 1, 2]."""
    offsets = offsets_of(counts)
    return np.asarray(np.arange(offsets[-1]) - np.repeat(offsets[:-1], counts))


def elementwise(function: Callable[..., Array], *variables: Any) -> Any:
    """A NumPy function of NumPy or Awkward arrays. The nesting is unwrapped once, not for every operation."""

    def on_numbers(layouts: Any, **_: object) -> Any:
        layouts = layouts if isinstance(layouts, list | tuple) else [layouts]
        if all(layout.is_numpy or layout.is_unknown for layout in layouts):
            return ak.contents.NumpyArray(function(*np.broadcast_arrays(*map(ak.to_numpy, layouts))))
        return None

    if any(isinstance(variable, ak.Array) for variable in variables):
        arrays = [v if isinstance(v, ak.Array) else np.atleast_1d(v) for v in variables]
        return ak.transform(on_numbers, *arrays, return_value="simplified")
    return function(*np.broadcast_arrays(*variables))


class Columns:
    """A list of objects for each row, held as flat columns that read as attributes.

    `row` gives the row of each object and never decreases. The engine computes on this form, which is
    several times faster than nested arrays; `jagged` makes the Awkward view that searches see.
    """

    def __init__(self, rows: int, row: Array, columns: Mapping[str, Array]) -> None:
        self.rows = rows
        self.row = row
        self.columns = dict(columns)

    @classmethod
    def from_counts(cls, counts: Array, columns: Mapping[str, Array]) -> "Columns":
        return cls(len(counts), np.repeat(np.arange(len(counts)), counts), columns)

    @classmethod
    def merge(cls, parts: Sequence["Columns"]) -> "Columns":
        """Join the lists of each row, keeping the columns of the first part."""
        row = np.concatenate([part.row for part in parts])
        order = np.argsort(row, kind="stable")
        joined = {name: np.concatenate([p.columns[name] for p in parts]).take(order) for name in parts[0].columns}
        return cls(parts[0].rows, row[order], joined)

    def __getattr__(self, name: str) -> Array:
        try:
            return cast(Array, self.__dict__["columns"][name])
        except KeyError:
            raise AttributeError(name) from None

    def __len__(self) -> int:
        return len(self.row)

    def __getitem__(self, which: Array) -> "Columns":
        """The objects picked by a mask, or by indices that keep the rows in order."""
        if which.dtype == bool:
            which = np.flatnonzero(which)
        return Columns(self.rows, self.row.take(which), {name: c.take(which) for name, c in self.columns.items()})

    @cached_property
    def counts(self) -> Array:
        return np.bincount(self.row, minlength=self.rows)

    @cached_property
    def offsets(self) -> Array:
        if len(self.row) > 16 * self.rows:  # long lists
            return np.searchsorted(self.row, np.arange(self.rows + 1))
        return offsets_of(self.counts)

    def with_columns(self, **columns: Array) -> "Columns":
        return Columns(self.rows, self.row, self.columns | columns)

    def only(self, *names: str) -> "Columns":
        return Columns(self.rows, self.row, {name: self.columns[name] for name in names})

    def gather(self, source: Array) -> "Columns":
        """New rows, of which row i holds the objects of the old row `source[i]`."""
        counts = self.counts[source]
        index = np.repeat(self.offsets[source], counts) + local_index(counts)
        return Columns.from_counts(counts, {name: c.take(index) for name, c in self.columns.items()})

    def descending(self, values: Array) -> "Columns":
        """Each row's objects sorted by falling `values`."""
        order = np.arange(len(self))
        if len(rising := self.row[1:][(self.row[1:] == self.row[:-1]) & ~(values[1:] <= values[:-1])]):
            mixed = np.flatnonzero(np.bincount(rising, minlength=self.rows)[self.row])  # most rows are in order
            order[mixed] = mixed[np.lexsort((-values[mixed], self.row[mixed]))]
        return self[order]

    def sum(self, values: Array) -> Array:
        """The sum of `values` over each row."""
        return np.bincount(self.row, weights=values, minlength=self.rows).astype(float)

    def jagged(self) -> Jagged:
        """An Awkward array of `vector` four-momenta that carry the other columns as fields."""
        # Built from its parts, which is ten times faster than `ak.zip` and `ak.unflatten`.
        fields = [ak.contents.NumpyArray(np.ascontiguousarray(column)) for column in self.columns.values()]
        objects = ak.contents.RecordArray(
            fields, list(self.columns), len(self), parameters={"__record__": "Momentum4D"}
        )
        return ak.Array(ak.contents.ListOffsetArray(ak.index.Index64(self.offsets), objects))
