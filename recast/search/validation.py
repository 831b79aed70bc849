"""What a `validation.py` works with: published numbers beside recomputed ones."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from recast.errors import InputError, unknown
from recast.events.source import Process
from recast.inputs import units
from recast.inputs.card import load_card
from recast.inputs.text import read_yaml
from recast.plugins import PluginError
from recast.result import Result
from recast.search.base import Search
from recast.search.loader import load_search
from recast.search.tally import Estimate

if TYPE_CHECKING:
    from recast.pipeline.measurement import Measurement
    from recast.pipeline.workers import Workers

Status = Literal["pass", "FAIL", "known disagreement", "shown"]

# How far a known disagreement may move, as a share of its tolerance and beyond three of its errors.
_DRIFT = 1 / 3


@dataclass(frozen=True)
class Check:
    """A recomputed number beside its reference.

    Attributes:
        name: what is compared, with its unit.
        value, error: the recomputed number and its statistical error.
        reference: the published number, or an independent calculation.
        source: where the reference comes from.
        tolerance: the largest allowed |value/reference - 1|.
        within: the largest allowed |value - reference|, in place of `tolerance`. With neither, the row is
            only shown.
        known_ratio: for a documented miss, the value/reference that was found. The row then fails only if
            it moves away from that.
        note: why a row is only shown, or what was ruled out as the cause of a miss.
    """

    name: str
    value: float
    error: float
    reference: float
    source: str
    tolerance: float | None = None
    within: float | None = None
    known_ratio: float | None = None
    note: str = ""

    def __post_init__(self) -> None:
        if self.tolerance is not None and self.within is not None:
            raise InputError(f"the check '{self.name}' takes tolerance or within, not both.")
        for name in ("value", "error", "reference", "tolerance", "within", "known_ratio"):
            if (number := getattr(self, name)) is not None:
                object.__setattr__(self, name, float(number))  # NumPy's own types do not go into JSON

    @property
    def ratio(self) -> float:
        return self.value / self.reference if self.reference else math.nan

    @property
    def status(self) -> Status:
        allowed = self.within if self.tolerance is None else self.tolerance * abs(self.reference)
        if allowed is None:
            return "shown"
        if abs(self.value - self.reference) <= allowed:
            return "pass"
        if self.known_ratio is not None:
            documented = self.known_ratio * self.reference
            if abs(self.value - documented) <= _DRIFT * allowed * self.known_ratio + 3 * self.error:
                return "known disagreement"
        return "FAIL"


@dataclass(frozen=True)
class Validation:
    """The argument of the function `validate` in a `validation.py`, which yields `Check`s."""

    folder: Path
    _workers: "Workers"
    _events: int | None = None
    _seed: int = 1
    _options: Mapping[str, Mapping[str, object]] | None = None

    def read(self, name: str) -> dict[str, Any]:
        """A YAML file from the folder."""
        return read_yaml(self.folder / name)

    def _card(self, name: str) -> str:
        return str(self.folder / name) if (self.folder / name).is_file() else name

    def run(
        self, card: str, parameters: Mapping[str, object] | None = None, *, events: int, lifetimes: Sequence[str] = ()
    ) -> Result:
        """As `recast.run`, with this search alone. The command's `--events` replaces `events`.

        `card` is a known name, or a file in the folder.
        """
        from recast.pipeline.run import run_card

        card = self._card(card)
        searches = [self.folder] if (self.folder / "search.yaml").is_file() else None
        checked, model = load_card(
            card, parameters, searches, events=self._events or events, seed=self._seed, search_options=self._options
        )
        return run_card(checked, model, self._workers, lifetimes)

    def _search(self) -> Search:
        search = load_search(self.folder, self._options)
        if not isinstance(search, Search):
            raise InputError(f"{search.id} looks at no events. Use validation.run.")
        return search

    def event_limit(
        self, region: str, card: str | None = None, parameters: Mapping[str, object] | None = None
    ) -> tuple[float, float]:
        """The observed and the expected limit on a region's signal events, as computed from its counts.

        `card` and `parameters` give the model point, if the counts depend on it.
        """
        search = self._search()
        if card is not None:
            search.prepare(load_card(self._card(card), parameters, [self.folder])[1])
        if region not in search.info.regions:
            raise InputError(unknown("region", region, search.info.regions))
        limit = search._event_limit(region, Estimate(1.0, 0.0), "computed")
        return float(limit.observed), float(limit.expected[2])

    def measure(self, processes: Sequence[Process], lifetimes: Sequence[str] | None, events: int) -> "Measurement":
        """This search on samples of the validation's own making; `lifetimes` None keeps their decays."""
        from recast.pipeline.measurement import measure

        search = self._search()
        ctaus = None if lifetimes is None else [units.ctau_mm(ctau) for ctau in lifetimes]
        measured = measure({search: processes}, ctaus, self._events or events, self._seed, self._workers)[search.id]
        if measured.failure:
            raise PluginError(measured.failure)
        return measured

    def with_options(self, **options: object) -> "Validation":
        """The same, with these `search_options` for this search."""
        return replace(self, _options={self.folder.name: options})

    def reseeded(self, offset: int) -> "Validation":
        """The same, with independent events."""
        return replace(self, _seed=self._seed + offset)
