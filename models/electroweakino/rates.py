"""The cross sections of electroweakino pairs."""

import numpy as np

from recast.model import NotApplicableError, higgsino_rates, sparticle_rate

RUN_1, RUN_2 = 8000.0, 13000.0
LIGHTEST, HEAVIEST = 100.0, 2000.0  # the range of the wino's table
# The sum of the wino's channels at 8 TeV in fb, as CMS's analysts quote it in github.com/OSU-CMS/DisappTrks.
_AT_RUN_1 = {100: 16650, 200: 1165, 300: 214.7, 400: 57.5, 500: 18.17, 600: 6.85}
_RESCALING_ERROR = 0.1


def _power_law(mass: float, masses: list[float], values: list[float]) -> float:
    """Between the points; beyond them the end value is held."""
    return float(np.exp(np.interp(np.log(mass), np.log(masses), np.log(values))))


def _at_run_2(kind: str, mass: float) -> tuple[dict[str, float], float, str]:
    if kind == "higgsino":
        pb, error, origin = higgsino_rates(mass)
        mixed = pb["N1C1"] + pb["N2C1"]
        rates = {"chargino pairs": pb["C1C1"], "chargino and neutralino": mixed, "neutralino pairs": pb["N1N2"]}
        return rates, error, origin
    (pairs, error, origin), mixed = sparticle_rate("wino pairs", mass), sparticle_rate("wino and neutralino", mass)[0]
    return {"chargino pairs": pairs, "chargino and neutralino": mixed}, error, origin


def cross_sections_pb(kind: str, mass: float, sqrt_s: float) -> tuple[dict[str, float], float, str]:
    """Those of the channels, their relative error, and in words where they come from."""
    if sqrt_s == RUN_2:
        return _at_run_2(kind, mass)
    if sqrt_s != RUN_1:
        raise NotApplicableError(f"electroweakino has cross sections at 8 and 13 TeV, not at {sqrt_s / 1000:g} TeV.")

    # Only the wino's sum is at hand for 8 TeV. m²σ depends on m/√s alone, but for the running of the parton densities,
    # which adds 5 to 13% and is taken from that sum.
    scale = RUN_2 / RUN_1
    if mass * scale > HEAVIEST:
        raise NotApplicableError(f"electroweakino's cross sections at 8 TeV end at {HEAVIEST / scale:.0f} GeV.")
    scaled = [1000 * sum(_at_run_2("wino", point * scale)[0].values()) for point in _AT_RUN_1]
    ratio = _power_law(mass, list(_AT_RUN_1), np.divide(list(_AT_RUN_1.values()), scaled).tolist())
    rates, error, origin = _at_run_2(kind, mass * scale)
    origin += ": 13 TeV at the same m/√s, normalised to winos of 100 to 600 GeV at 8 TeV"
    return {name: ratio * pb for name, pb in rates.items()}, float(np.hypot(error, _RESCALING_ERROR)), origin
