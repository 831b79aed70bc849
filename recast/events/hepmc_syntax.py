"""Checking the particles and vertices of a HepMC event before pyhepmc reads them.

The library takes a damaged number for zero, stops without raising on a damaged event, and trusts the indices
that it is given. It also spends most of its time on attributes that are of no use here. So it gets a checked copy
that holds only the particles and vertices. There a particle of version 3 names a mother rather than a vertex where
it can, since the library looks for a vertex among all others, which takes half of its time.
"""

import itertools
import re
from typing import NamedTuple

import numpy as np

from recast.core.arrays import Array, kernel
from recast.events.stream import MAX_PARTICLES, FormatError, shown

_SPACE, _NEWLINE, _MINUS, _PLUS, _POINT, _COMMA, _ZERO, _NINE = b" \n-+.,09"
_PARTICLE, _VERTEX, _EXPONENT, _AT, _OPEN, _CLOSE = b"PVe@[]"
_INTEGER, _REAL, _LIST, _MARK, _UNUSED, _COUNT, _BAD = range(7)
_CODES = {"i": _INTEGER, "f": _REAL, "[": _LIST, "@": _MARK, "u": _UNUSED, "n": _COUNT}

# The fields of a particle and of a vertex in each version. Those marked u (energy, polarisation) are not used, and
# those marked n count what follows on the line (colour flow, vertex weights). Both become zero, which reads fastest.
_LAYOUTS = {
    version: tuple(np.array([_CODES[kind] for kind in layout]) for layout in layouts)
    for version, layouts in {2: ("iifffufiuuin", "iiffffiin"), 3: ("iiifffufi", "ii[@ffff")}.items()
}
_SHORT_VERTEX = 3  # fields of a version 3 vertex that has no position
_OTHER_LINES = np.isin(np.arange(256), list(b"UWNCFHAT#\r\n"))
_LONGEST_NUMBER = 40
_LARGEST_INTEGER = 2**31 - 1


class Checked(NamedTuple):
    lines: bytes
    vertices: int
    particles: int


@kernel
def _copy_lines(
    text: Array, particle: Array, vertex: Array, other: Array, out: Array, table: Array, entering: Array
) -> tuple[int, int]:
    """Copy the P and V lines of a text that ends in a newline, and note their letters and integers in `table`.

    The value of a list is its largest entry. Returns the bytes and the lines copied, or the position of a bad line
    and -1. It is one function because calls that pass arrays would take as long as the work.

    `entering` is zero for each vertex of version 3. It gets a particle that enters the vertex, or -1 if the vertex
    is named before one is known: the library forgets a vertex's number once it is reached through a particle.
    """
    i = size = lines = particles = 0
    while i < len(text):
        line, letter = i, text[i]
        if letter in (_PARTICLE, _VERTEX):
            fields = len(particle) if letter == _PARTICLE else len(vertex)
            if lines == len(table) or text[i + 1] > _SPACE:
                return line, -1
            out[size] = table[lines, 0] = letter
            i, size, field, extra = i + 1, size + 1, 0, 0
            while True:
                while text[i] <= _SPACE and text[i] != _NEWLINE:
                    i += 1
                if text[i] == _NEWLINE:
                    break

                start, kind, value, entry = i, _INTEGER, 0, 0
                if text[i] == _AT:
                    i, kind = i + 1, _MARK
                elif text[i] == _OPEN:
                    i += 1
                    while text[i] == _COMMA or _ZERO <= text[i] <= _NINE:
                        entry = 0 if text[i] == _COMMA else min(10 * entry + int(text[i]) - _ZERO, _LARGEST_INTEGER)
                        i, value = i + 1, max(value, entry)
                    i, kind = (i + 1, _LIST) if text[i] == _CLOSE else (i, _BAD)
                else:
                    first = i = i + (text[i] == _MINUS or text[i] == _PLUS)
                    while _ZERO <= text[i] <= _NINE:
                        i, value = i + 1, min(10 * value + int(text[i]) - _ZERO, _LARGEST_INTEGER)
                    if text[i] == _POINT:
                        i, first, kind = i + 1, first + 1, _REAL
                        while _ZERO <= text[i] <= _NINE:
                            i += 1
                    if i > first and text[i] | _SPACE == _EXPONENT:  # in either case
                        first = i = i + 1 + (text[i + 1] == _MINUS or text[i + 1] == _PLUS)
                        kind = _REAL
                        while _ZERO <= text[i] <= _NINE:
                            i += 1
                    if i == first or i - start > _LONGEST_NUMBER:
                        kind = _BAD
                    elif value == _LARGEST_INTEGER:
                        kind = _REAL
                    value = -value if text[start] == _MINUS else value

                wanted = _UNUSED if field >= fields else particle[field] if letter == _PARTICLE else vertex[field]
                if wanted in (_REAL, _UNUSED):
                    fits = kind in (_INTEGER, _REAL)
                else:
                    fits = kind == (_INTEGER if wanted == _COUNT else wanted)
                if text[i] > _SPACE or not fits:
                    return line, -1
                if field < fields:
                    out[size], table[lines, 1 + field] = _SPACE, value
                    mother = 0
                    if letter == _PARTICLE and field == 1 and 0 < -value < len(entering):
                        mother = entering[-value] = entering[-value] or -1
                    elif wanted == _LIST and 0 < -table[lines, 1] < len(entering) and value <= particles:
                        entering[-table[lines, 1]] = entering[-table[lines, 1]] or value
                    if mother > 0:
                        size += 2 + int(np.log10(mother + 0.5))
                        k = size
                        while mother:
                            k -= 1
                            out[k], mother = _ZERO + mother % 10, mother // 10
                    elif wanted in (_UNUSED, _COUNT):
                        out[size + 1], size = _ZERO, size + 2
                        extra = value * (2 if letter == _PARTICLE else 1) if wanted == _COUNT else 0
                    else:
                        for k in range(i - start):
                            out[size + 1 + k] = text[start + k]
                        size += 1 + i - start
                field += 1
            has_no_position = letter == _VERTEX and field == _SHORT_VERTEX and vertex[field] == _MARK
            if not (field == fields + extra >= fields or has_no_position):
                return line, -1
            out[size] = _NEWLINE
            size, lines, particles = size + 1, lines + 1, particles + (letter == _PARTICLE)
        elif not other[letter]:
            return line, -1
        while text[i] != _NEWLINE:
            i += 1
        i += 1
    return size, lines


def _check_version_2(lines: Array, vertices: int) -> None:
    is_vertex = lines[:, 0] == _VERTEX
    at, barcode = np.flatnonzero(is_vertex), lines[is_vertex, 1]
    if len(at) != vertices:
        raise FormatError(f"it announces {vertices} vertices but lists {len(at)}.")
    if not is_vertex[0] or np.any(np.diff(at, append=len(lines)) - 1 != lines[at, 7] + lines[at, 8]):
        raise FormatError("a vertex does not have the particles that it announces.")
    ends = lines[~is_vertex, 11]
    if len(np.unique(barcode)) < vertices or np.any(barcode >= 0) or not np.all(np.isin(ends[ends != 0], barcode)):
        raise FormatError("a particle ends at a vertex that is not in the event, or is there twice.")


def _check_version_3(lines: Array, vertices: int, particles: int) -> int:
    """Returns how many vertices the lines describe. Writers leave out one that has nothing to say."""
    is_vertex = lines[:, 0] == _VERTEX
    number, origin = lines[~is_vertex, 1], lines[~is_vertex, 2]
    if len(number) != particles:
        raise FormatError(f"it announces {particles} particles but lists {len(number)}.")
    if np.any(number != np.arange(1, particles + 1)):
        raise FormatError("its particles are not numbered in order.")
    listed = -lines[is_vertex, 1]
    in_range = np.all((listed > 0) & (listed <= vertices)) and np.all((origin >= -vertices) & (origin <= particles))
    if not in_range or np.any(lines[is_vertex, 3] > particles) or np.any(origin == number):
        raise FormatError("it refers to a particle or a vertex that it does not have.")
    times = np.bincount(listed, minlength=vertices + 1)
    implied = np.count_nonzero(np.bincount(origin[origin > 0]))
    if times.max() > 1 or not np.all(times[-origin[origin < 0]]) or len(listed) + implied > vertices:
        raise FormatError(f"its vertices are not the {vertices} that it announces.")
    return len(listed) + int(implied)


def _spelt_out(event: Checked, table: Array, highest_vertex: int) -> Checked:
    """Version 3 lines without the two forms that the library writes but cannot read.

    A mother that is listed after her daughter gets a V line, and a vertex that nothing enters gets a particle.
    """
    lines, vertices, particles = event
    late = np.unique(table[(table[:, 0] == _PARTICLE) & (table[:, 2] > table[:, 1]), 2])
    if len(late):
        ends = {b"%d" % mother: b"-%d" % (highest_vertex + 1 + i) for i, mother in enumerate(late)}
        lines = re.sub(rb"(?m)^(P \S+ )(\d+)", lambda found: found[1] + ends.get(found[2], found[2]), lines)
        lines = b"".join(b"V %b 0 [%b]\n" % (end, mother) for mother, end in ends.items()) + lines
    if np.any((table[:, 0] == _VERTEX) & (table[:, 3] == 0)):
        numbers = itertools.count(particles + 1)
        lines, added = re.subn(rb"\[0?\]", lambda _: b"[%d]" % next(numbers), lines)
        lines += b"".join(b"P %d 0 0 0 0 0 0 0 0\n" % (particles + 1 + i) for i in range(added))
        particles += added
    return Checked(lines, vertices, particles)


def checked_lines(body: bytes, version: int, vertices: int, particles: int) -> Checked:
    """The P and V lines of an event's text after its E line.

    `vertices` and `particles` are what the E line announces; version 2 does not announce the latter.
    """
    too_many = FormatError(f"it has more than the limit of {MAX_PARTICLES} particles or vertices.")
    if max(vertices, particles) > MAX_PARTICLES:
        raise too_many
    if not body.endswith(b"\n"):
        raise FormatError("its last line is incomplete.")
    text = np.frombuffer(body, dtype=np.uint8)
    table = np.empty((min(int(np.count_nonzero(text == _NEWLINE)), 2 * MAX_PARTICLES), 13), dtype=np.int32)
    out = np.empty(2 * len(text), dtype=np.uint8)  # a mother's number may be longer than her vertex's
    entering = np.zeros(vertices + 1 if version == 3 else 0, dtype=np.int64)
    particle, vertex = _LAYOUTS[version]
    size, count = _copy_lines(text, particle, vertex, _OTHER_LINES, out, table, entering)
    if count < 0 and body.count(b"\nP ", 0, size) >= MAX_PARTICLES:
        raise too_many
    if count < 0:
        raise FormatError(f"the line {shown(body[size : body.index(_NEWLINE, size)])} is malformed.")
    found = np.count_nonzero(table[:count, 0] == _PARTICLE)
    if found > MAX_PARTICLES:
        raise too_many
    if not found:
        raise FormatError("it has no particles.")
    if version == 2:
        _check_version_2(table[:count], vertices)
        return Checked(out[:size].tobytes(), vertices, int(found))
    used = _check_version_3(table[:count], vertices, particles)
    return _spelt_out(Checked(out[:size].tobytes(), used, particles), table[:count], vertices)
