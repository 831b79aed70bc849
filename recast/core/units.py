"""Quantities as users write them (`2 m`, `0.1ns`, `0.4 fb`), converted to GeV, mm, ns and pb."""

import math
import re
from collections.abc import Mapping
from numbers import Real
from typing import Annotated

import hepunits
from pydantic import BeforeValidator, PlainSerializer

from recast.core.constants import C_LIGHT
from recast.core.errors import InputError, unknown


def _in_units_of(base: float, names: Mapping[str, str]) -> dict[str, float]:
    return {symbol: float(f"{getattr(hepunits, name) / base:.12g}") for symbol, name in names.items()}


_ENERGIES = _in_units_of(hepunits.GeV, {name: name for name in ("eV", "keV", "MeV", "GeV", "TeV")})
_LENGTHS = _in_units_of(
    hepunits.mm, {"nm": "nanometer", "um": "micrometer", "mm": "mm", "cm": "cm", "m": "m", "km": "km"}
)
_TIMES = _in_units_of(
    hepunits.ns, {"fs": "femtosecond", "ps": "picosecond", "ns": "ns", "us": "us", "ms": "ms", "s": "s"}
)
_CROSS_SECTIONS = _in_units_of(hepunits.pb, {name: name for name in ("ab", "fb", "pb", "nb", "ub", "mb")})
_LIFETIMES = _LENGTHS | {symbol: size * C_LIGHT for symbol, size in _TIMES.items()}

_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\+?\.?(?i:inf(?:inity)?))\s*([^\W\d_]*)")


def _split(value: object) -> tuple[float, str]:
    """The number and the unit's symbol, which may be empty."""
    if isinstance(value, Real) and not isinstance(value, bool) and not math.isnan(value):
        return float(value), ""
    text = str(value).strip().replace("−", "-").replace("µ", "u").replace("μ", "u")
    match = _QUANTITY.fullmatch(text)
    if match is None:
        hint = " Write decimals with a point, and no thousands separator." if "," in text else ""
        raise InputError(f"'{value}' is not a number.{hint}")
    return math.inf if "inf" in match[1].lower() else float(match[1]), match[2]


def _convert(value: object, units: Mapping[str, float], example: str, infinite: bool = False) -> float:
    size, symbol = _split(value)
    if math.isinf(size) and not infinite:
        raise InputError(f"'{value}' must be finite.")
    if not symbol and symbol not in units:
        if size == 0 or math.isinf(size):
            return size
        raise InputError(f"'{value}' needs a unit, as in '{size:g} {example}'.")
    if symbol not in units:
        if not example:
            raise InputError(f"'{value}' must be a plain number, without a unit.")
        raise InputError(unknown("unit", symbol, filter(None, units)))
    return size * units[symbol]


def number(value: object) -> float:
    """A finite number without a unit."""
    return _convert(value, {"": 1.0}, "")


def relative_error(value: object) -> float:
    """Such as `5%` or 0.05."""
    text = str(value).strip()
    size = number(text[:-1]) / 100 if text.endswith("%") else number(value)
    if not 0.001 <= size <= 0.5:
        raise InputError(f"must lie between 0.1% and 50%, as in '5%' or 0.05, not '{value}'.")
    return size


def energy_gev(value: object) -> float:
    """An energy, mass or temperature. A bare number is in GeV."""
    return _convert(value, _ENERGIES | {"": 1.0}, "GeV")


def length_mm(value: object) -> float:
    return _convert(value, _LENGTHS, "m")


def time_ns(value: object) -> float:
    return _convert(value, _TIMES, "ns")


def duration_s(value: object) -> float:
    """A time on the clock, such as a time-out."""
    return _convert(value, {"s": 1.0, "min": 60.0, "h": 3600.0}, "min")


def cross_section_pb(value: object) -> float:
    return _convert(value, _CROSS_SECTIONS, "fb")


def ctau_mm(value: object) -> float:
    """A lifetime, given as cτ, as τ, as `0` or as `inf`."""
    ctau = _convert(value, _LIFETIMES, "m", infinite=True)
    if ctau < 0:
        raise InputError(f"'{value}' must not be negative.")
    return ctau


def format_ctau(ctau: float) -> str:
    """A cτ in mm as text that `ctau_mm` reads back."""
    return "inf" if math.isinf(ctau) else f"{ctau / 1000:.15g} m"


# Field types for schemas. Each is written back with its unit, so that a stored card reads again.
Number = Annotated[float, BeforeValidator(number)]
RelativeError = Annotated[float, BeforeValidator(relative_error)]
Energy = Annotated[float, BeforeValidator(energy_gev)]
Length = Annotated[float, BeforeValidator(length_mm), PlainSerializer(lambda size: f"{size!r} mm")]
Time = Annotated[float, BeforeValidator(time_ns), PlainSerializer(lambda size: f"{size!r} ns")]
Duration = Annotated[float, BeforeValidator(duration_s), PlainSerializer(lambda size: f"{size!r} s")]
Lifetime = Annotated[float, BeforeValidator(ctau_mm), PlainSerializer(format_ctau)]
CrossSection = Annotated[float, BeforeValidator(cross_section_pb), PlainSerializer(lambda size: f"{size!r} pb")]
