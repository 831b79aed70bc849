"""The exceptions that the toolkit raises on purpose."""

from collections.abc import Iterable
from difflib import get_close_matches


class RecastError(Exception):
    """Work failed for a reason that the message explains. The command exits with 1."""


class InputError(RecastError, ValueError):
    """A card, argument, plug-in or file is wrong. The command exits with 2."""


class NotApplicableError(InputError):
    """The search cannot judge this model. The run reports why, and goes on with the other searches."""


def unknown(kind: str, name: object, choices: Iterable[str]) -> str:
    """The message for a name that is not among `choices`, with the nearest one if there is any."""
    known = sorted(choices)
    spelling = {choice.lower(): choice for choice in known}
    nearest = get_close_matches(str(name).lower(), spelling, n=1, cutoff=0.6)
    hint = f"did you mean '{spelling[nearest[0]]}'? " if nearest else ""
    return f"unknown {kind} '{name}': {hint}Choose from {', '.join(known) or 'none'}."
