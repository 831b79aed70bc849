"""The 125 GeV Higgs boson as a source of new particles."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from recast.core.errors import InputError, unknown
from recast.core.sm import M_HIGGS
from recast.events.source import Process
from recast.generators.decay_tables import charge_of, least_mass
from recast.generators.pythia import PythiaSource
from recast.model.particles import DecayTable

_SQRT_S = 13000.0
# By collision energy, each mode's cross section (de Florian et al., arXiv:1610.07922). Those at other energies than
# 13 TeV are recalled, unverified, and serve only to tell the branching ratio of a user's sample.
RATES_PB = {
    8000.0: {"ggh": 21.42, "VBF": 1.601, "Wh": 0.7026, "Zh": 0.4208, "tth": 0.1330},
    _SQRT_S: {"ggh": 48.58, "VBF": 3.782, "Wh": 1.373, "Zh": 0.8839, "tth": 0.5071},
    13600.0: {"ggh": 52.23, "VBF": 4.078, "Wh": 1.457, "Zh": 0.9439, "tth": 0.5700},
    14000.0: {"ggh": 54.67, "VBF": 4.278, "Wh": 1.513, "Zh": 0.9860, "tth": 0.6137},
}
# The relative error of each rate from scales and parton densities, rounded, and the settings for Pythia.
_MODES = {
    # Pythia takes the rate from the channel h → gg, so it must exist. It stays closed.
    "ggh": (0.07, ["HiggsSM:gg2H = on", "25:addChannel = 0 1 0 21 21"]),
    "VBF": (0.02, ["HiggsSM:ff2Hff(t:ZZ) = on", "HiggsSM:ff2Hff(t:WW) = on"]),
    "Wh": (0.02, ["HiggsSM:ffbar2HW = on"]),
    "Zh": (0.04, ["HiggsSM:ffbar2HZ = on"]),
    "tth": (0.10, ["HiggsSM:gg2Httbar = on", "HiggsSM:qqbar2Httbar = on"]),
}
# The boson that comes with the Higgs boson, and how often it decays to electrons or muons.
_BOSONS = {"Wh": (24, 2 * 0.1086), "Zh": (23, 2 * 0.03366)}


def _modes(given: str | Sequence[str]) -> list[str]:
    """Each once, since a repeated one would count twice."""
    known = {mode.lower(): [mode] for mode in _MODES} | {"all": list(_MODES)}
    names = [name.strip() for name in (given.split(",") if isinstance(given, str) else given)]
    for name in names or [""]:
        if name.lower() not in known:
            raise InputError(unknown("mode of Higgs production", name, known))
    return list(dict.fromkeys(mode for name in names for mode in known[name.lower()]))


def higgs_process(mode: str, name: str, settings: Sequence[str], long_lived: tuple[int, ...], ratio: float) -> Process:
    """At 13 TeV. `settings` declare the new particles and give h its new decays, of branching ratio `ratio`."""
    error, production = _MODES[mode]
    source = PythiaSource((f"Beams:eCM = {_SQRT_S}", *settings, *production))
    origin = "de Florian et al., arXiv:1610.07922, times the branching ratios"
    return Process(name, source, long_lived, RATES_PB[_SQRT_S][mode] * ratio, origin, cross_section_error=error)


@dataclass(frozen=True)
class HiggsProduction:
    """pp → h in each mode with its published rate, and one new decay of h.

    Attributes:
        products: the PDG codes that h decays to.
        branching_ratio: of that decay.
        table: the new particles.
        long_lived: the codes of those whose lifetime is the model's cτ.
    """

    products: tuple[int, ...]
    branching_ratio: float
    table: DecayTable
    long_lived: tuple[int, ...]

    def __post_init__(self) -> None:
        self.table.require_made(self.products, self.long_lived)
        known, decay = self.table._data, f"the decay h → {' '.join(map(str, self.products))}"
        if (mass := sum(least_mass(pdg, known, decay) for pdg in self.products)) >= M_HIGGS:
            raise InputError(f"{decay} is closed: its products weigh {mass:g} GeV. Keep them below {M_HIGGS:g} GeV.")
        if len(self.products) < 2 or abs(sum(charge_of(pdg, known) for pdg in self.products)) > 0.01:
            raise InputError(f"{decay} needs two products or more, whose charges add up to zero.")
        if not 0 <= self.branching_ratio <= 1:
            raise InputError(f"{decay} needs a branching ratio between 0 and 1, not {self.branching_ratio:g}.")
        if not all(abs(code) in known and known[abs(code)].channels for code in self.long_lived):
            raise InputError(f"the long-lived particles {list(self.long_lived)} need decays in the DecayTable.")

    def processes(self, sqrt_s: float, modes: str | Sequence[str] = tuple(_MODES)) -> list[Process]:
        """Those of `ggh`, `vbf`, `wh`, `zh` and `tth` that are listed, or `all`. W and Z bosons decay freely."""
        return [self._process(mode, f"{mode}-inclusive" if mode in _BOSONS else mode, sqrt_s) for mode in _modes(modes)]

    def processes_with_lepton(self, sqrt_s: float) -> list[Process]:
        """The modes that have a prompt lepton of their own: Wh and Zh with leptonic decays, and tth."""
        forced = [
            self._process(mode, mode, sqrt_s, share, f"{boson}:onMode = off", f"{boson}:onIfAny = 11 13")
            for mode, (boson, share) in _BOSONS.items()
        ]
        return [*forced, self._process("tth", "tth", sqrt_s)]

    def _process(self, mode: str, name: str, sqrt_s: float, share: float = 1.0, *forced: str) -> Process:
        if sqrt_s != _SQRT_S:
            raise InputError(f"Higgs production has cross sections at 13 TeV only, not at {sqrt_s / 1000:g} TeV.")
        decay = f"25:oneChannel = 1 1 100 {' '.join(map(str, self.products))}"
        settings = (*self.table.settings(self.products), f"25:m0 = {M_HIGGS}", decay)
        process = higgs_process(mode, name, settings, tuple(self.long_lived), share * self.branching_ratio)
        isotropic = all(self.table.particles[abs(code)].spin == 0 for code in self.long_lived)
        return replace(process.with_settings(*forced), isotropic=isotropic)
