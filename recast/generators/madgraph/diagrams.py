"""What the diagrams of a process are made of, from the HELAS calls in MadGraph's Fortran."""

import itertools
import math
import re
from collections.abc import Iterable

# The upper-case names of the couplings, masses and widths in one product of vertices and propagators.
Term = tuple[str, ...]

_CALL = re.compile(r"^ +CALL (\w+)\((.*)\) *$", re.MULTILINE)
_ARGUMENT = re.compile(r"([A-Z]\w*)(\([^()]*\))?")
_LEG = re.compile(r"[IOVST]R?X{4,5}")
_LINES = ("W", "AMP")
_MOST_TERMS = 20_000


def terms_of(sources: Iterable[str], couplings: Iterable[str]) -> list[Term]:
    """Each distinct term of any amplitude. There are none if the code is not understood."""
    known = {name.upper() for name in couplings}
    found: set[Term] = set()
    for source in sources:
        lines: dict[tuple[str, str], set[Term]] = {}
        has_amplitudes = False
        for routine, text in _CALL.findall(re.sub(r"\n     \S *", "", source.upper())):
            arguments = _ARGUMENT.findall(text.replace(" ", ""))
            if not arguments or arguments[-1][0] not in _LINES:
                continue
            *given, result = arguments
            if _LEG.fullmatch(routine):
                lines[result] = {()}
                continue
            names = [re.sub("^(FK_)?(MDL_)?", "", name) for name, _ in given if name not in _LINES]
            inputs = [lines.get(argument, set()) for argument in given if argument[0] in _LINES]
            rest = tuple(name for name in names if name not in known and name != "ZERO")
            vertex = {(name, *rest) for name in names if name in known}  # one for each Lorentz structure
            if not 0 < math.prod(map(len, (vertex, *inputs))) < _MOST_TERMS or len(found) > _MOST_TERMS:
                return []
            lines[result] = {tuple(sorted(itertools.chain(*parts))) for parts in itertools.product(vertex, *inputs)}
            if result[0] == "AMP":
                found |= lines[result]
                has_amplitudes = True
        if not has_amplitudes:
            return []
    return sorted(found)
