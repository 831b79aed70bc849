"""The result of `recast relic`: in the terminal, as a plot and as a folder."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from recast.core.storage import staged
from recast.report.console import console, finish, table
from recast.report.folder import write_record
from recast.report.tables import number
from recast.results.relic import RelicPoint, RelicResult

_STATUS = {"bound": ("allowed", "RULED OUT"), "assumption": ("holds", "FAILS"), "projection": ("unseen", "in reach")}
_DECADES = 6  # shown below the final yield


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.4g}" if isinstance(value, float) else "–" if value is None else str(value)


def _broken(point: RelicPoint, kind: str) -> str:
    return ", ".join(name for name, bound in point.bounds.items() if bound.violated and bound.kind == kind) or "–"


def _solution_rows(result: RelicResult, points: Iterable[RelicPoint]) -> Iterable[tuple[str, ...]]:
    for value, point in zip(result.solutions, points, strict=True):
        states = [
            str(v) if name == "regime" else name for name, v in point.cosmology.items() if v is True or name == "regime"
        ]
        lifetime = number(point.derived["ctau_m"])
        yield f"{value:.4g}", lifetime, ", ".join(states), _broken(point, "bound"), _broken(point, "assumption")


def show_relic(result: RelicResult) -> None:
    output = console()
    output.print(f"{result.model}: " + ", ".join(f"{name} = {value}" for name, value in result.parameters.items()))
    output.print(table("", ("Cosmology", "Value"), ((name, _shown(v)) for name, v in result.cosmology.items())))
    rows = (
        (name, number(bound.value), number(bound.limit), _STATUS[bound.kind][bound.violated], bound.title)
        for name, bound in sorted(result.bounds.items(), key=lambda item: list(_STATUS).index(item[1].kind))
    )
    output.print(table("", ("Condition", "Value", "Limit", "Status", "Requires"), rows))
    warnings = list(result.warnings)
    if result.solve and result.solutions:
        name, points = result.solve.parameter, result.solve.points
        header = (name, "cτ [m]", "History", "Ruled out by", "Failed assumptions")
        output.print(table("Solutions", header, _solution_rows(result, points)))
        for value, point in zip(result.solutions, points, strict=True):
            warnings += [f"At {name} = {value:.4g}: {text}" for text in point.warnings if text not in result.warnings]
    finish(output, warnings, result.verdict)


def plot_yields(result: RelicResult, path: Path) -> None:
    """Against temperature, which falls to the right."""
    from recast.report.plots import COLOURS, figure

    temperature = np.array(result.temperature)
    curves = {label: np.array([c.values, c.equilibrium], dtype=float) for label, c in result.curves.items()}
    final, peak = (max(pick(values) for values, _ in curves.values()) for pick in (lambda y: y[-1], np.nanmax))
    radiation = "delta_neff" in result.cosmology
    with figure(path) as (axes,):
        for (label, (values, equilibrium)), colour in zip(curves.items(), COLOURS, strict=False):
            axes.plot(temperature, values, color=colour, linewidth=2, label=label)
            axes.plot(temperature, equilibrium, color=colour, linestyle=":", label=f"{label} in equilibrium")
        final, peak = max(final, 1e-30), max(peak, 1e-30)
        limits = (
            (final / 1e3, max(3 * peak, 0.2)) if radiation else (final / 10**_DECADES, min(1e5 * peak, 1 + 9 * peak))
        )
        axes.set(xscale="log", yscale="log", xlim=(temperature[0] * 1.3, temperature[-1]), ylim=limits)
        symbol, key = (r"\Delta N_\mathrm{eff}", "delta_neff") if radiation else (r"\Omega h^2", "omega_h2")
        axes.set(xlabel="$T$ [GeV]", ylabel=f"${symbol}$, projected to today" if radiation else "$Y = n/s$")
        value, treatment = result.cosmology[key], result.cosmology["treatment"]
        axes.set_title(f"{Path(result.model).stem}, treatment {treatment}: ${symbol}$ = {value:.3g}")
        axes.legend()


def save_relic(result: RelicResult, folder: Path) -> Path:
    with staged(folder) as staging:
        write_record(result, staging)
        if result.curves:
            plot_yields(result, staging / "yields")
    return folder
