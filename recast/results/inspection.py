"""What an event file holds."""

from recast.core.schema import FormatOne
from recast.events.survey import Kind
from recast.results.record import Record, Value


class NewParticle(Record):
    """`ctau_m` is None for a stable particle. `count` and `undecayed` are numbers in the file."""

    pdg: int
    mass: Value
    ctau_m: Value
    lifetime_from: str
    charge: Value
    count: int
    undecayed: int


class Inspection(Record):
    """What `recast inspect` prints. docs/your-own-events.md describes the keys."""

    format: FormatOne = 1
    kind: Kind
    events: int
    cross_section_pb: Value
    sum_of_weights: Value
    weight_names: list[str]
    long_lived: list[NewParticle]
    warnings: list[str]
    new_particles: list[NewParticle]
    path: str
    sha256: str
    beams: tuple[int, int] | None
    sqrt_s: Value
    cross_section_from: str
    nominal_weight: str | None
    nominal_weight_rule: str
    negative_weights: int
    zero_weights: int
    matching: str | None
