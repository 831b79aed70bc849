"""The Standard Model plasma in a radiation-dominated universe. Everything is in powers of GeV."""

import math
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from recast.core.arrays import Array
from recast.core.errors import InputError, unknown
from recast.core.text import read_yaml

PLANCK_MASS = 2.435e18  # reduced
DEFAULT_BATH = "saikawa-shirai"

_LOG_T = np.arange(-60.0, 60.0, 0.005)


class Bath:
    """An equation of state. Beyond its table, the degrees of freedom keep their end values."""

    def __init__(self, name: str, temperature: Array, g_rho: Array, g_s: Array) -> None:
        self.name = name
        self._known, self._given = np.log(temperature), np.log([g_rho, g_s])

    @cached_property
    def _grids(self) -> Array:
        """g_ρ, g_s and d ln g_s/d ln T at `_LOG_T`. A model without a cosmology never needs them, nor the import."""
        from scipy.interpolate import PchipInterpolator

        inside = np.clip(_LOG_T, self._known[0], self._known[-1])
        log_g = PchipInterpolator(self._known, self._given, axis=1)
        return np.array([*np.exp(log_g(inside)), np.where(inside == _LOG_T, log_g(inside, 1)[1], 0.0)])

    @cached_property
    def _log_entropy(self) -> Array:
        return np.asarray(np.log(self.entropy(np.exp(_LOG_T))))

    @cached_property
    def _log_hubble(self) -> Array:
        return np.asarray(np.log(self.hubble(np.exp(_LOG_T))))

    def g_rho(self, temperature: Array | float) -> Array:
        return np.asarray(np.interp(np.log(temperature), _LOG_T, self._grids[0]))

    def g_s(self, temperature: Array | float) -> Array:
        return np.asarray(np.interp(np.log(temperature), _LOG_T, self._grids[1]))

    def energy(self, temperature: Array | float) -> Array:
        return math.pi**2 / 30 * self.g_rho(temperature) * temperature**4

    def entropy(self, temperature: Array | float) -> Array:
        return 2 * math.pi**2 / 45 * self.g_s(temperature) * temperature**3

    def hubble(self, temperature: Array | float) -> Array:
        return np.asarray(np.sqrt(self.energy(temperature) / 3) / PLANCK_MASS)

    def cooling_rate(self, temperature: Array | float) -> Array:
        """H̄ = -d ln T/dt, which is below H while particles annihilate into the bath."""
        slope = np.interp(np.log(temperature), _LOG_T, self._grids[2])
        return np.asarray(self.hubble(temperature) / (1 + slope / 3))

    def temperature_at_rate(self, rate: float) -> float:
        """The temperature at which H equals `rate`."""
        return math.exp(np.interp(math.log(rate), self._log_hubble, _LOG_T))

    def settled(self, mass: float, width: float) -> float:
        """A temperature by which a particle has stopped annihilating and has decayed."""
        return min(mass / 1e4, self.temperature_at_rate(width) / 8)

    def temperature_at_entropy(self, entropy: float) -> float:
        return math.exp(np.interp(math.log(entropy), self._log_entropy, _LOG_T))


@cache
def load_bath(name: str = DEFAULT_BATH) -> Bath:
    """A bath by the name of its table."""
    tables = read_yaml(Path(__file__).with_name("baths.yaml"))
    if name not in tables:
        raise InputError(unknown("bath", name, tables))
    return Bath(name, *(np.array(tables[name][column], dtype=float) for column in ("temperature", "g_rho", "g_s")))
