"""The Standard Model plasma in a radiation-dominated universe. Everything is in powers of GeV."""

import math
from functools import cache
from pathlib import Path

import numpy as np

from recast.arrays import Array
from recast.errors import InputError, unknown
from recast.inputs.text import read_yaml

PLANCK_MASS = 2.435e18  # reduced
DEFAULT_BATH = "saikawa-shirai"

_LOG_T = np.arange(-60.0, 60.0, 0.005)


class Bath:
    """An equation of state. Beyond its table, the degrees of freedom keep their end values."""

    def __init__(self, name: str, temperature: Array, g_rho: Array, g_s: Array) -> None:
        from scipy.interpolate import PchipInterpolator

        self.name = name
        known = np.log(temperature)
        inside = np.clip(_LOG_T, known[0], known[-1])
        log_g_s = PchipInterpolator(known, np.log(g_s))
        self._g_rho = np.exp(PchipInterpolator(known, np.log(g_rho))(inside))
        self._g_s = np.exp(log_g_s(inside))
        self._slope = np.where(inside == _LOG_T, log_g_s(inside, 1), 0.0)
        self._log_entropy = np.log(self.entropy(np.exp(_LOG_T)))
        self._log_hubble = np.log(self.hubble(np.exp(_LOG_T)))

    def g_rho(self, temperature: Array | float) -> Array:
        return np.asarray(np.interp(np.log(temperature), _LOG_T, self._g_rho))

    def g_s(self, temperature: Array | float) -> Array:
        return np.asarray(np.interp(np.log(temperature), _LOG_T, self._g_s))

    def energy(self, temperature: Array | float) -> Array:
        return math.pi**2 / 30 * self.g_rho(temperature) * temperature**4

    def entropy(self, temperature: Array | float) -> Array:
        return 2 * math.pi**2 / 45 * self.g_s(temperature) * temperature**3

    def hubble(self, temperature: Array | float) -> Array:
        return np.asarray(np.sqrt(self.energy(temperature) / 3) / PLANCK_MASS)

    def cooling_rate(self, temperature: Array | float) -> Array:
        """H̄ = -d ln T/dt, which is below H while particles annihilate into the bath."""
        return np.asarray(self.hubble(temperature) / (1 + np.interp(np.log(temperature), _LOG_T, self._slope) / 3))

    def temperature_at_rate(self, rate: float) -> float:
        """The temperature at which H equals `rate`."""
        return math.exp(np.interp(math.log(rate), self._log_hubble, _LOG_T))

    def temperature_at_entropy(self, entropy: float) -> float:
        return math.exp(np.interp(math.log(entropy), self._log_entropy, _LOG_T))


@cache
def load_bath(name: str = DEFAULT_BATH) -> Bath:
    """A bath by the name of its table."""
    tables = read_yaml(Path(__file__).with_name("baths.yaml"))
    if name not in tables:
        raise InputError(unknown("bath", name, tables))
    return Bath(name, *(np.array(tables[name][column], dtype=float) for column in ("temperature", "g_rho", "g_s")))
