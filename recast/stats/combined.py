"""One limit from several regions, by the method that holds for their counts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from recast.core.arrays import Array
from recast.stats.asymptotic import asymptotic_limit
from recast.stats.bins import Bins, Counts
from recast.stats.counting import ASYMPTOTIC_FROM, background_model
from recast.stats.fit import background_fit
from recast.stats.histfactory import Background
from recast.stats.limits import ALPHA, UpperLimit
from recast.stats.weighted import weighted_limit
from recast.stats.workspace import Place, Workspace

# A weighted count takes many values, so it is close to its asymptotic form sooner than a plain one.
_ASYMPTOTIC_BACKGROUND = ASYMPTOTIC_FROM / 2


@dataclass(frozen=True, eq=False)
class FullLikelihood:
    """An experiment's background-only workspace, and the place of each region in it."""

    workspace: Workspace
    places: Sequence[Place]

    @cached_property
    def description(self) -> str:
        import pyhf

        return f"the published likelihood, SHA-256 {pyhf.utils.digest(self.workspace)[:12]}"

    @cached_property
    def model(self) -> tuple[Background, Array]:
        """As `background_model` gives it."""
        background = Background(self.workspace)
        return background, np.array([background.index(place) for place in self.places])

    @cached_property
    def simplified(self) -> Bins:
        """The regions' backgrounds and their covariance, as the constraints and control regions predict them."""
        background, index = self.model
        fit = background_fit(background, ignored=tuple(index))
        theta, free = fit.x[2:], background.low < background.high
        slopes = background.derivatives(theta)[0][index][:, free]
        covariance = slopes @ np.linalg.solve(fit.curvature[2:, 2:][free][:, free], slopes.T)
        rows = zip(background.observed[index], background.rates(theta)[index], covariance.diagonal(), strict=True)
        counts = tuple(Counts(round(seen), rate, variance**0.5, variance**0.5) for seen, rate, variance in rows)
        return Bins(counts, tuple(map(tuple, covariance)))


def combined_limit(
    bins: Bins, signal: Array, signal_error: float, full: FullLikelihood | None = None, alpha: float = ALPHA
) -> UpperLimit:
    """The limit on the factor on `signal`, the events in each region. `full` replaces the backgrounds of `bins`."""
    source = full.description if full else "their covariance" if bins.covariance else "independent errors"
    about = f"{len(signal)} regions with {source}"
    populated = bins.observed[signal > 0].sum() >= ASYMPTOTIC_FROM and np.all(bins.background > 0)
    if populated and bins.effective_background(signal) >= _ASYMPTOTIC_BACKGROUND:
        background, index = full.model if full else background_model(bins)
        limit = asymptotic_limit(background, np.bincount(index, signal, len(background.observed)), signal_error, alpha)
        if limit.observed * signal.sum() >= -np.log(alpha):  # CLs excludes no smaller signal
            return replace(limit, method=f"{limit.method}; {about}")
    limit = weighted_limit(full.simplified if full else bins, signal, signal_error, alpha)
    return replace(limit, method=f"{limit.method}; {about}")
