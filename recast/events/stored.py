"""What a HepMC file that the toolkit wrote says of itself, so that it is analysed as it was when generated."""

import json
import re

from recast.core.errors import InputError
from recast.core.schema import FormatOne, Schema, parse
from recast.core.units import Lifetime
from recast.events.survey import Survey

ATTRIBUTE = "llp-recast"


class Stored(Schema):
    """`charges` are those of the new particles, by positive code. `ctau` is None if no lifetime was imposed."""

    format: FormatOne = 1
    process: str
    long_lived: tuple[int, ...]
    ctau: Lifetime | None = None
    charges: dict[int, float]
    invisible: tuple[int, ...]
    isotropic: bool = False


def stored_in(survey: Survey) -> Stored | None:
    found = re.search(rf"^A {ATTRIBUTE} (.*)$", survey.header, re.MULTILINE) if survey.kind == "hepmc3" else None
    if not found:
        return None
    where = f"{survey.index.path}: attribute {ATTRIBUTE}"
    try:
        return parse(Stored, json.loads(found[1].replace("\\\\", "\\")), where)  # HepMC doubles backslashes
    except (json.JSONDecodeError, RecursionError):
        raise InputError(f"{where}: is not valid JSON.") from None
