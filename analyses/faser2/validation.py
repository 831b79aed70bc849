"""The benchmark yields of Roy, Sanyal and Scopel, for the card detector/faser2.yaml."""

from collections.abc import Iterator

from recast.models.inelastic_dm.benchmarks import check_yields
from recast.search import Check, Validation


def validate(validation: Validation) -> Iterator[Check]:
    return check_yields(validation, "faser2")
