"""What the validations of the searches for sleptons share."""

from collections.abc import Mapping
from typing import Any

from recast.search import Check, Measured, Validation, excluded_range


def mass_reach(strengths: Mapping[float, float]) -> float:
    """The highest excluded mass, from the limits on the signal strength at rising masses."""
    return excluded_range(list(strengths), list(strengths.values()))[1]


def strength(validation: Validation, ctau: str, **parameters: object) -> float:
    """The limit of a search without events on the model `slepton`; infinite where it has none."""
    return float(validation.limits(validation.model("slepton", **parameters), [ctau], events=1)[0])


def reach_check(validation: Validation, name: str, published: float, source: str, **parameters: Any) -> Check:
    """The highest mass that a search without events excludes, beside the published one, to 5%."""
    near = [mass for mass in range(50, 901, 50) if abs(mass - published) < 110]
    reach = mass_reach({mass: strength(validation, m_slepton=mass, **parameters) for mass in near})
    return Check(f"{name}: mass limit [GeV]", reach, 0.0, published, source, 0.05, kind="experiment")


def limit_check(
    validation: Validation, name: str, measured: Measured, lifetime: int, published_fb: float, source: str
) -> Check:
    """The observed limit on the summed cross section, as a row that measures the search's accuracy."""
    limit, inside = measured.limit(lifetime), validation.inside(measured, lifetime)
    ours = 1000 * limit.observed * measured.cross_section_pb
    numbers = (ours, ours * limit.error, published_fb)
    return Check(f"{name}: observed limit [fb]", *numbers, source, kind="experiment", measures="limit", inside=inside)


def prompt(
    validation: Validation, m_slepton: float, m_lsp: float, events: int, flavours: str = "e,mu", full: bool = False
) -> Measured:
    """Promptly decaying sleptons. Unless they are `full`, with the underlying event, they take a sixth of the time."""
    model = validation.model("slepton", m_slepton=m_slepton, m_lsp=m_lsp, flavours=flavours)
    return validation.measure(model.processes(13000.0) if full else validation.light_processes(model), None, events)
