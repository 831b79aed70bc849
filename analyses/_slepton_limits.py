"""What the searches that look up limits on sleptons share."""

from recast.search import Model, Sleptons


def cross_section_error(model: Model) -> float:
    """The relative error that the searches on events get for the same point."""
    return max(process.cross_section_error or 0.0 for process in model.processes(13000.0))


def stau_doubts(point: Sleptons) -> tuple[str, ...]:
    """For a limit that rests on staus alone."""
    doubt = "right-handed staus give softer leptons than the experiment's, so the limit is too strong"
    return (doubt,) if point.chiralities == {"right"} else ()
