"""Draw the boosts of χ₂ at the four benchmarks, as in figure 4 of Roy, Sanyal and Scopel.

python benchmarks/far_boosts.py PATH_WITHOUT_SUFFIX
"""

import sys
from pathlib import Path

import numpy as np

from recast.api.validation import Runner
from recast.core import catalog, plugins
from recast.pipeline.workers import Workers
from recast.report.plots import COLOURS, figure

EVENTS = 200_000


def main() -> None:
    edges = np.linspace(0, 1.5, 61), np.geomspace(0.01, 3000, 56)
    folder = catalog.BUILTIN / "models/inelastic_dm"
    checks, validation = plugins.import_file(folder / "validation.py"), Runner.start(folder, Workers.local())
    with figure(Path([*sys.argv, "boosts"][1]), 2) as panels:
        for (name, _, model), colour in zip(checks.benchmarks(validation), COLOURS, strict=False):
            values = checks.boosts(validation, model, EVENTS)
            print(f"{name}: mean pT/m = {values[0].mean():.2f}, mean |p_z|/m = {values[1].mean():.1f}")
            for axes, boost, bins in zip(panels, values, edges, strict=True):
                axes.stairs(np.histogram(boost, bins)[0] / EVENTS, bins, color=colour, linewidth=2, label=name)
        panels[0].set(xlabel=r"$p_T/m_{\chi_2}$", ylabel="Share of events", xlim=(0, 1.5))
        panels[1].set(xlabel=r"$|p_z|/m_{\chi_2}$", xscale="log", xlim=(0.01, 3000))
        panels[0].legend(loc="upper left")


if __name__ == "__main__":
    main()
