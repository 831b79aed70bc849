"""The parton densities as arrays, and the strong coupling that goes with them."""

import math
from functools import cache

import numpy as np
from scipy.ndimage import map_coordinates

from recast.core.arrays import Array
from recast.core.sm import M_Z
from recast.generators.drell_yan import PARTON_SETTING
from recast.generators.pythia import proton

GLUON = 21
QUARKS = (1, 2, 3, 4, 5)

_LOGITS = np.linspace(-15.0, 4.0, 153)  # of x
_LOG_SCALES = np.linspace(math.log(2.0), math.log(3e4), 17)
_ALPHA_S = 0.130  # at the Z mass, as in the fit of the densities


@cache
def _roots(parton: int) -> Array:
    """The fourth root of x f is smooth, and unlike the logarithm it may vanish."""
    x, scale = 1 / (1 + np.exp(-_LOGITS)), np.exp(_LOG_SCALES)
    return np.asarray(np.maximum(np.vectorize(proton(PARTON_SETTING)[0].xf)(parton, x[:, None], scale**2), 0) ** 0.25)


def density(parton: int, x: Array, scale: Array) -> Array:
    """x f(x) in the proton at a scale in GeV, to about 0.3%."""
    places = [
        (value - nodes[0]) / (nodes[1] - nodes[0])
        for value, nodes in ((np.log(x / (1 - x)), _LOGITS), (np.log(scale), _LOG_SCALES))
    ]
    return np.asarray(map_coordinates(_roots(parton), np.broadcast_arrays(*places), order=1, mode="nearest") ** 4)


def alpha_s(scale: float) -> float:
    """At one loop, with five flavours."""
    return _ALPHA_S / (1 + _ALPHA_S * 23 / (6 * math.pi) * math.log(max(scale, 2.0) / M_Z))
