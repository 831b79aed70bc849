"""Points of the built-in models."""

from recast.core import catalog
from recast.core.text import read_yaml
from recast.pipeline.card import load_card


def point(card, **parameters):
    return load_card(card, parameters)[1]


class Benchmark:
    """One of `inelastic-dm`."""

    def __init__(self, masses, ctau_m, cross_section_pb, events):
        self.masses, self.m_a, self.events = masses, masses["m_a"], events
        self.as_published = masses | {"ctau": f"{ctau_m} m", "cross_section": f"{cross_section_pb} pb"}

    def model(self, **changes):
        return point("inelastic-dm", **self.masses | changes)


_POINTS = read_yaml(catalog.BUILTIN / "models/inelastic_dm/benchmarks.yaml")
BENCHMARKS = {name: Benchmark(**entry) for name, entry in _POINTS.items()}
