"""A dark parent that outlives its production and decays to the dark matter and one light visible particle.

The bounds are those of Arias, Díaz Sáez and Jaeckel, arXiv:2501.17234, section 5, and the Lyman-α forest.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

import recast.cosmology.warmness as warmness
from recast.core.arrays import Array
from recast.core.constants import C_LIGHT, HBAR_C
from recast.cosmology.bath import PLANCK_MASS, Bath
from recast.cosmology.boltzmann import History, Species
from recast.cosmology.outcome import Condition, omega_h2

HBAR = HBAR_C / C_LIGHT * 1e-9  # GeV s

_AGE_OF_UNIVERSE = 4.35e17  # s
_MAX_VELOCITY = 1e-3
_MAX_ENERGY_SHARE = 1e-5
_MAX_LIFETIME = 1e4  # s
_NO_POPULATION = 1e-20
_GATHERING = 10.0  # Γt, by which all but 5e-5 of a population has decayed
_FEW = 0.01  # a hot share of the observed dark matter that structure formation does not notice
_SOME = 0.35  # a warm share that the Lyman-α forest allows; Boyarsky et al., arXiv:0812.0010


def entropy_growth(bath: Bath, mass_yield: float, width: float, visible: float) -> float:
    """S after over S before the decay of a population at rest, of which the share `visible` heats the bath.

    `mass_yield` is m Y. The parent's energy enters the expansion rate; that of its dark daughters does not.
    """
    decay_temperature = bath.temperature_at_rate(width)
    if mass_yield * visible < 1e-5 * decay_temperature:
        return 1.0
    start = 30 * max(decay_temperature, mass_yield)
    entropy = float(bath.entropy(start))

    def slopes(log_time: float, state: Array) -> tuple[float, float]:
        """Of ln a³ and ln S, by ln Γt."""
        time, density = math.exp(log_time), entropy * math.exp(state[1] - state[0])
        temperature = bath.temperature_at_entropy(density)
        matter = mass_yield * entropy * math.exp(-state[0] - time)
        hubble = math.sqrt((bath.energy(temperature) + matter) / 3) / PLANCK_MASS
        return 3 * hubble * time / width, visible * matter * time / (temperature * density)

    span = math.log(width / (2 * bath.hubble(start))), math.log(30.0)
    return math.exp(scipy.integrate.solve_ivp(slopes, span, (0.0, 0.0), rtol=1e-6, atol=1e-7, max_step=1.0).y[1, -1])


@dataclass(frozen=True)
class LateDecay:
    """The consequences of the decay of `parent` to `daughter` in a history whose reaction "decay" it is."""

    history: History
    parent: Species
    daughter: Species
    width: float

    @property
    def lifetime_s(self) -> float:
        return HBAR / self.width

    @cached_property
    def temperature(self) -> float:
        """Where H = Γ."""
        return self.history.bath.temperature_at_rate(self.width)

    @property
    def _momentum(self) -> float:
        return (self.parent.mass**2 - self.daughter.mass**2) / (2 * self.parent.mass)

    @cached_property
    def late_yield(self) -> float:
        """The parents that are out of equilibrium when they decay.

        Only the first lifetimes count. After them, parents decay as soon as they are made, and never gather.
        """
        history = self.history
        parents, equilibrium = history.yields[self.parent], history.equilibrium[self.parent]
        excess = np.maximum(1 - equilibrium / np.maximum(parents, 1e-300), 0.0)
        lifetimes = self.width / (2 * history.bath.hubble(history.temperature))
        early = np.clip(2 - lifetimes / _GATHERING, 0.0, 1.0)  # a gradual end keeps the result smooth
        forward, backward = history.flux["decay"]
        decayed = np.trapezoid(np.maximum(forward - backward, 0.0) * excess * early, -np.log(history.temperature))
        return min(float(decayed + parents[-1] * excess[-1]), history.total)

    @property
    def late_share(self) -> float:
        """The share of the dark matter that comes from `late_yield`."""
        return self.late_yield / self.history.total if self.history.total else 0.0

    @cached_property
    def dilution(self) -> float:
        visible = self._momentum / self.parent.mass
        return entropy_growth(self.history.bath, self.parent.mass * self.late_yield, self.width, visible)

    @property
    def omega_h2(self) -> float:
        """Every parent ends as one daughter."""
        return omega_h2(self.daughter.mass, self.history.total / self.dilution)

    def details(self) -> dict[str, float]:
        return {"lifetime_s": self.lifetime_s, "t_decay": self.temperature, "entropy_dilution": self.dilution}

    def _speed_limits(self) -> dict[str, Condition]:
        """On two populations: that from `late_yield`, which is the faster, and the rest. Each has its median speed."""
        history, mass = self.history, self.daughter.mass
        share = self.late_share
        slow, fast = warmness.momentum_quantiles(history, self.daughter, ((1 - share) / 2, 1 - share / 2))
        # The paper's estimate for late decays: all at H = Γ, and with a momentum that falls as T.
        sudden = self._momentum * warmness.EQUALITY / min(self.temperature, history.temperature[0], self.parent.mass)
        early = warmness.Population(
            (1 - share) * self.omega_h2, warmness.velocity(slow / self.dilution ** (1 / 3), mass)
        )
        late, estimated = (
            warmness.Population(share * self.omega_h2, warmness.velocity(p, mass)) for p in (fast, sudden)
        )
        lightest = warmness.LIGHTEST_THERMAL_RELIC
        return {
            "warmness": warmness.speed_limit(
                "dark matter slower than 0.001 c at matter-radiation equality, but for 1% of the observed density",
                (early, estimated),
                _MAX_VELOCITY,
                _FEW,
            ),
            "lyman-alpha": warmness.speed_limit(
                f"dark matter slower than a {1e6 * lightest:.1f} keV thermal relic, "
                "but for 35% of the observed density",
                (early, late),
                warmness.thermal_relic_velocity(history.bath, lightest),
                _SOME,
            ),
        }

    def conditions(self, bbn_start: float) -> dict[str, Condition]:
        """Warmness and nucleosynthesis, for which the parent's energy is taken at the temperature `bbn_start`."""
        history, bath = self.history, self.history.bath
        parents = history.yields[self.parent]
        present = float(np.interp(-bbn_start, -history.temperature, parents))
        present = float(parents[history.temperature <= bbn_start].max(initial=present))
        share = self.parent.mass * present * float(bath.entropy(bbn_start) / bath.energy(bbn_start))
        return self._speed_limits() | {
            "bbn-energy": Condition(
                f"a parent with under 1e-5 of the radiation's energy at {1000 * bbn_start:g} MeV",
                share,
                _MAX_ENERGY_SHARE,
            ),
            "bbn-lifetime": Condition(
                "a lifetime below 1e4 s, unless the parent's yield is below 1e-20",
                self.lifetime_s,
                _MAX_LIFETIME if parents.max() > _NO_POPULATION else math.inf,
            ),
            "decayed": Condition(
                "that the parent has decayed by today, and counts only its daughter's mass",
                self.lifetime_s,
                _AGE_OF_UNIVERSE,
                "assumption",
            ),
        }
