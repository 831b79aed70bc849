"""A card, turned into the plain values that the stages need."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from recast.generators.settings import Generator
from recast.model.base import Model
from recast.model.external.input import Input
from recast.pipeline.card import CardLike, load_card
from recast.pipeline.effort import Effort
from recast.pipeline.limits import Limits, LimitSource
from recast.search.base import Search
from recast.search.loader import Loaded, automatic_among, load_searches


@dataclass(frozen=True)
class Plan:
    """`name` is the model's, and `record` is the card as a result holds it. The rest are the card's keys."""

    name: str
    model: Model
    searches: tuple[str, ...]
    search_options: Mapping[str, Mapping[str, Any]]
    events: int
    precision: float | None
    max_events: int | None
    seed: int
    limit: LimitSource
    bath: str
    generator: Generator
    input: Input | None
    record: dict[str, Any]

    def with_events(self, events: int) -> Self:
        return replace(self, events=events, record=self.record | {"events": events})

    def effort(self, first: int) -> Effort | None:
        """If there is a precision. A source that can grow starts with `first` events."""
        events = min(self.events, self.max_events or self.events)
        return Effort(events, min(first, events)) if self.precision else None

    @cached_property
    def automatic(self) -> frozenset[str]:
        """The searches that `auto` adds to the named ones."""
        return frozenset(automatic_among(self.searches))

    def load_searches(self) -> Loaded:
        """With the likelihoods that their options ask for, so that a wrong file stops the run before any work."""
        searches, broken = load_searches(self.searches, self.search_options)
        for search in searches:
            if isinstance(search, Search):
                for name in search.info.combinations:
                    Limits(search).likelihood(name)
        return searches, broken


def read_plan(card: CardLike, *changes: Any, **settings: Any) -> Plan:
    """The arguments are those of `load_card`."""
    checked, model = load_card(card, *changes, **settings)
    values = {key: value for key, value in checked if key not in ("format", "model", "description", "parameters")}
    return Plan(checked.model, model, **values, record=checked.model_dump(mode="json"))
