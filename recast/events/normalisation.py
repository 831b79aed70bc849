"""Which weight of a file is the nominal one, and what its cross section is."""

import math
from dataclasses import dataclass

from recast.core.errors import InputError, unknown
from recast.events.survey import Survey

# In order of preference. Pythia may write a weight "0" beside "Weight", on another scale.
_NOMINAL_NAMES = ("xwgtup", "event.weight", "weight", "default", "nominal", "central")
_MERGING = "Weight_MERGING="
_MOST_NAMES_SHOWN = 20


@dataclass(frozen=True)
class Normalisation:
    """
    Attributes:
        weight, column: the name and the position of the nominal weight; the name is None if there are no weights.
        weight_rule, origin: in words, why it is the nominal one, and where the cross section comes from.
        cross_section_pb: None if the file does not settle it. For LHE files it is that before any matching.
    """

    weight: str | None
    column: int
    weight_rule: str
    cross_section_pb: float | None
    error_pb: float
    origin: str
    warnings: tuple[str, ...]


def _nominal(survey: Survey, chosen: str | None) -> tuple[int, str]:
    names = survey.weight_names
    if chosen is not None:
        if chosen in names:
            return names.index(chosen), "as you chose"
        hint = (
            unknown("weight", chosen, names) if len(names) <= _MOST_NAMES_SHOWN else f"no weight is named '{chosen}'."
        )
        raise InputError(f"{survey.index.path}: {hint} 'recast inspect --json' lists the names.")
    if survey.kind == "lhe":
        return 0, "the one on each event's first line"
    if len(names) <= 1:
        return 0, "the only one" if names else "the file has none, so all are one"
    lower = [name.lower() for name in names]
    known = [lower.index(name) for name in _NOMINAL_NAMES if name in lower]
    known += [i for i, name in enumerate(names) if name.startswith(_MERGING)]
    return (known[0], "by its name") if known else (0, "the first, since none has a known name")


def _from_init(survey: Survey, column: int, warnings: list[str]) -> tuple[float | None, float, str]:
    from recast.events.lhe import parse_header

    header, sums = parse_header(survey.header, survey.index.path), survey.weights
    strategy, stated = abs(header.init.weightingStrategy), header.cross_section_pb
    mean = sums.total[0] / sums.events
    spread = math.sqrt(max(sums.squares[0] / sums.events - mean**2, 0.0) / sums.events)
    if header.stated_events not in (None, sums.events) and not survey.index.fault:
        warnings.append(f"Its header counts {header.stated_events} events, but it holds {sums.events}.")

    # A generator that writes events as it integrates leaves a placeholder in the init block: -1, 0 or 1 ± 1.
    is_unset = stated <= 0 or all(p.xSection == p.error == 1 for p in header.processes)
    if survey.trials >= sums.events and (is_unset or stated == 1):
        value, origin = sums.total[0] / survey.trials, "the mean weight of all trials, as the init block states none"
        error = math.sqrt(max(sums.squares[0] / survey.trials - value**2, 0.0) / survey.trials)
    elif strategy in (2, 3) and is_unset:  # only with the other codes must the weights be in pb
        value, error, origin = 0.0, 0.0, ""
    elif strategy in (1, 4) and (is_unset or (stated == 1 and abs(sums.total[0] - 1) > 0.01)):
        if strategy == 1:
            mean = sum(process.total[0] / process.events for process in survey.by_process.values())
        value, error, origin = mean, spread, "the mean weight, as the init block states none"
    else:
        value, error, origin = stated, math.hypot(*(p.error for p in header.processes)), "the init block"
        readings = (mean, sums.total[0], mean * (header.stated_events or 1))
        if strategy == 4 and all(abs(x - stated) > (0.05 + 5 * spread / abs(mean or 1)) * stated for x in readings):
            warnings.append(
                f"Its weights average {mean:.4g} pb, but its init block, which counts, has {stated:.4g} pb."
            )
    if column and sums.total[0] > 0:
        ratio = sums.total[column] / sums.total[0]
        value, error, origin = value * ratio, error * ratio, f"{origin}, times {ratio:.4g} for the chosen weight"
    return (value, error, origin) if value > 0 else (None, 0.0, "the init block states none")


def _pb_per_weight(survey: Survey, column: int) -> float:
    """The unit in which a weight adds up to the cross section, or zero if the weights do not."""
    record, totals, usual = survey.record, survey.weights.total, _nominal(survey, None)[0]
    units = dict(enumerate(record.pb_per_weight if record else ()))
    if units.get(column) == 1:
        return 1.0
    if unit := units.get(usual):  # a variation has the unit of the usual weight
        return unit
    is_merged = (survey.weight_names or [""])[column].startswith(_MERGING)
    return float(is_merged and (record is None or 0.01 < totals[column] / record.value < 1.5))


def _from_record(survey: Survey, column: int, warnings: list[str]) -> tuple[float | None, float, str]:
    record, sums = survey.record, survey.weights
    total, zeros = sums.total[column], sums.zeros[column]
    if unit := _pb_per_weight(survey, column):
        # MadGraph's interface to Pythia. Its running total ignores vetoed events, and restarts in joined files.
        if survey.index.fault:
            return None, 0.0, "it is the sum of all weights, and part of the file is missing"
        total *= unit
        if record and not 0.01 < total / record.value < 1000:
            warnings.append(f"Its weights add up to {total:.4g} pb, far from its own record of {record.value:.4g} pb.")
        origin = "the sum of the weights" + f" in units of {unit:.4g} pb" * (unit != 1)
        return total, unit * math.sqrt(sums.squares[column]), f"{origin}, which is after any matching"
    if record is None:
        return None, 0.0, "the events carry none"
    if (usual := sums.total[_nominal(survey, None)[0]]) and abs(total / usual - 1) > 0.01:
        warnings.append(
            f"The chosen weight adds up to {total / usual:.4g} times the usual one, but the cross section is that of "
            "the record. If it should follow, give --cross-section."
        )
    if 0 < zeros < sums.events:
        kept = 1 - zeros / sums.events
        if any(math.isclose(total / kept / n, record.value, rel_tol=0.01) for n in (1, sums.events)):
            origin = f"the last event's record, {record.value:.4g} pb, less the {zeros} events vetoed by a zero weight"
            return record.value * kept, record.error * kept, origin
        warnings.append(f"{zeros} of its {sums.events} events have no weight. Its record is taken as after their veto.")
    return record.value, record.error, "the last event's record"


def normalise(survey: Survey, weight: str | None = None) -> Normalisation:
    """By the rules in docs/your-own-events.md. `weight` names the nominal weight, if the user chose one."""
    column, rule = _nominal(survey, weight)
    name, total = survey.weight_names[column] if survey.weight_names else None, survey.weights.total[column]
    if not math.isfinite(total):
        raise InputError(f"{survey.index.path}: some events lack the weight '{name}', or it is not finite.")
    warnings = []
    if weight is None and sum(other.startswith(_MERGING) for other in survey.weight_names) > 1:
        warnings.append(f"It has weights for several matching scales. '{name}' is used; --weight chooses another.")
    if survey.index.fault:
        warnings.append(f"Only its first {survey.index.events} events are used, because of {survey.index.fault}")
    value, error, origin = (_from_init if survey.kind == "lhe" else _from_record)(survey, column, warnings)
    if value and error > 0.1 * value:
        warnings.append(f"Its cross section has a statistical error of {error / value:.0%}.")
    return Normalisation(name, column, rule, value, error, origin, tuple(warnings))
