"""The outcome of a whole run, and the same in words. docs/verdict.md has the rules."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from recast.pipeline.interpretation import NO_SENSITIVITY, NOT_APPLICABLE, OUT_OF_RANGE
from recast.results.quantities import level_text
from recast.results.run import Coverage, Limit, Outcome, SearchResult

LARGE_SHARE = 0.2  # of the long-lived particles
_FAR = 1e4  # a limit this weak rests on tails that no search was checked in
_MOST_NAMED = 3  # signatures


@dataclass(frozen=True)
class Verdict:
    """`limits` has an entry for each of `searches`, and for each bound. `doubts` are the processes' own."""

    searches: Mapping[str, SearchResult]
    limits: Mapping[str, Limit]
    coverage: Sequence[Coverage]
    doubts: Sequence[str] = ()

    def _with(self, outcome: Outcome) -> list[str]:
        """From the strongest limit."""
        names = [name for name, limit in self.limits.items() if limit.outcome == outcome]
        return sorted(names, key=lambda name: self.limits[name].mu or math.inf)

    def _by_method(self, start: str) -> list[str]:
        return [name for name, search in self.searches.items() if search.mu_limit.method.startswith(start)]

    def _named(self, name: str) -> str:
        if name not in self.searches:
            return f"the bound on {self.limits[name].title}"
        region = self.searches[name].mu_limit.region
        return f"{name} (region {region})" if region else name

    def _level(self, names: Sequence[str]) -> str:
        """Such as ` at 90% CL`."""
        return f" at {level_text({name: self.limits[name].level for name in names})}" * bool(names)

    def _allowing(self, name: str) -> str:
        mu, ends = self.limits[name].mu, self.limits[name].range
        if mu is None:
            return self._named(name)
        span = f" (range {ends[0]:.3g} to {ends[1]:.3g})" if ends and ends[0] and ends[1] and ends[0] < ends[1] else ""
        return f"{self._named(name)}, which allows at most {mu:.3g} times this signal{span}"

    @cached_property
    def _future(self) -> list[str]:
        return [name for name, search in self.searches.items() if search.projected]

    @property
    def _failed(self) -> list[str]:
        return [name for name, limit in self.limits.items() if limit.excluded is None]

    @property
    def _uncovered(self) -> list[Coverage]:
        return [one for one in self.coverage if not one.searches]

    def _could_exclude(self, name: str) -> bool:
        """Whether more events are the first thing to try: the point is in its domain, and mostly of its kind."""
        share = sum(one.share for one in self.coverage if name in one.searches)
        is_inside = name not in self.searches or not self.searches[name].doubts
        return is_inside and (share >= LARGE_SHARE or bool(self.limits[name].excluded))

    @property
    def excluded(self) -> bool | None:
        """By the central limits; None if a failure leaves that open. A detector without data excludes nothing."""
        by_data = any(limit.excluded for name, limit in self.limits.items() if name not in self._future)
        return by_data or (None if self._failed else False)

    @cached_property
    def outcome(self) -> Outcome:
        only_future = 0 < len(self._future) == len(self.searches) - len(self._by_method(NOT_APPLICABLE))
        starved = [name for name in self._with("undecided") if only_future or name not in self._future]
        decisive = [name for name in starved if only_future or self._could_exclude(name)]
        if self.coverage:
            covered = sum(one.share for one in self._uncovered) < LARGE_SHARE
        else:
            covered = any(self.limits[name].mu for name in self._with("allowed") if name in self.searches)
        rules: list[tuple[object, Outcome]] = [
            (self._with("excluded"), "excluded"),
            (self._failed, "undecided"),
            (self._with("marginal"), "marginal"),
            (decisive, "undecided"),
            (only_future, "projection"),
            (not covered, "not-covered"),
            (starved or self.doubts, "undecided"),
        ]
        return next((outcome for holds, outcome in rules if holds), "allowed")

    def _gaps(self) -> str:
        share, gaps = min(sum(one.share for one in self._uncovered), 1), self._uncovered[:_MOST_NAMED]
        gaps = [one for one in gaps if one.share >= 0.01]
        named = ", ".join(f"{one.signature} ({one.share:.0%})" for one in gaps)
        others = dict.fromkeys(text for one in gaps for text in one.elsewhere[:1])
        words = f"no search of this run sees {share:.0%} of the signal: {named}."
        return words + f" See {'; '.join(others)}." * bool(others)

    def _opening(self, outcome: Outcome) -> list[str]:
        if outcome == "excluded":
            first, *others = self._with("excluded")
            level = self._level(others) * (self._level(others) != self._level([first]))
            also = [f"Also excluded by {', '.join(map(self._named, others))}{level}."] * bool(others)
            return [f"Excluded{self._level([first])} by {self._allowing(first)}.", *also]
        if outcome == "marginal":
            return [f"Marginal: neither excluded nor allowed{self._level(self._with('marginal'))}."]
        level = self._level(self._with("allowed"))
        if outcome == "not-covered" and self.coverage:
            return [f"Not covered. Nothing excludes the point{level}, but {self._gaps()}"]
        if outcome == "not-covered":
            return ["Not tested." if self.searches else "Not tested by any search."]
        if outcome == "allowed":
            unknown = ["No events were simulated, so other signatures were not looked for."] * (not self.coverage)
            return [f"Not excluded{level}.", *unknown]
        return ["Undecided." if outcome == "undecided" else "A projection, which excludes nothing."]

    @property
    def words(self) -> str:
        outcome, allowed = self.outcome, self._with("allowed")
        sentences = self._opening(outcome)
        starved = [name for name in self._with("undecided") if name not in self._failed]
        worth_events = [n for n in starved if outcome != "not-covered" or n in self._future]
        in_doubt = [*self._with("marginal"), *worth_events]
        if outcome != "excluded":
            sentences += [f"In {self._named(name)}, {self.limits[name].reason}." for name in in_doubt]
            if allowed and (self.limits[allowed[0]].mu or math.inf) < _FAR and outcome != "marginal":
                level = self._level(allowed[:1]) * (self._level(allowed) not in sentences[0])
                sentences.append(f"Closest is {self._allowing(allowed[0])}{level}.")

        if self.doubts and outcome not in ("excluded", "marginal"):
            sentences.append(f"The signal itself is in doubt, which must be settled first: {'; '.join(self.doubts)}.")

        def projected(reason: str) -> list[str]:
            return [name for name in self._with("projection") if self.limits[name].reason == reason]

        remarks = {
            "Within the projected reach of {}.": projected("within reach"),
            "At the edge of the projected reach of {}.": projected("at the edge"),
            "Beyond the projected reach of {}.": projected("beyond reach"),
            "No limit could be set with {}.": self._failed,
            "There is no sensitivity in {}.": [name for name in self._by_method(NO_SENSITIVITY) if name in allowed],
            "Outside the published range of {}.": self._by_method(OUT_OF_RANGE),
            "Not applicable: {}.": self._by_method(NOT_APPLICABLE),
        }
        sentences += [remark.format(", ".join(names)) for remark, names in remarks.items() if names]
        reach = self._level(self._with("projection"))
        return " ".join(sentences + [f"The reach is{reach}."] * bool(reach))
