"""FASER's curves for photonic final states, for the card detector/faser-alp-2024.yaml. Nothing is fitted."""

from collections.abc import Iterator

from recast.search import Check, Validation

from .._faser import check_curves


def validate(validation: Validation) -> Iterator[Check]:
    return check_curves(validation, {})
