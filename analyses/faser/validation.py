"""The benchmark yields of Roy, Sanyal and Scopel, for the card detector/faser.yaml."""

from collections.abc import Iterator

from recast.search import Check, Validation

from .._inelastic import check_yields


def validate(validation: Validation) -> Iterator[Check]:
    return check_yields(validation, "faser")
