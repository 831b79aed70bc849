"""Other codes for those particles of a spectrum file whose own would mean something else to Pythia or the searches."""

from dataclasses import replace

from recast.core.sm import M_HIGGS
from recast.events import species
from recast.events.slha import Channel, Spectrum

HIGGS = 25
SAME_HIGGS = 3.0  # GeV
_OLD_HIGGS = 15.0  # GeV: a calculator's lightest Higgs boson that is this near still stands for the known one
_LIGHT = 1.0  # GeV, below which Pythia refuses the codes that it knows as resonances
_FREE = range(9_000_051, 9_000_100)


def _changes(spectrum: Spectrum) -> dict[int, int]:
    masses, changes = spectrum.masses, {}
    free = (code for code in _FREE if code not in masses)
    if abs(masses.get(HIGGS, M_HIGGS) - M_HIGGS) > SAME_HIGGS:
        is_other = abs(masses[HIGGS] - M_HIGGS) > _OLD_HIGGS
        near = [code for code in (35, 45) if abs(masses.get(code, 0) - M_HIGGS) <= SAME_HIGGS]
        if known := next((code for code in near if spectrum.widths.get(code, 1) > 1e-4), None):
            changes = {HIGGS: known, known: HIGGS}
        elif is_other and (spare := next((code for code in (45, 46, 35) if code not in masses), None)):
            changes = {HIGGS: spare}
    for code, mass in masses.items():
        is_taken = not species.is_new(code) and (code >= 9_900_000 or (code > 1_000_000 and code in spectrum.qnumbers))
        is_resonance = species.is_new(code) and 0 < mass < _LIGHT and (code < 100 or code >= 9_900_000)
        if code not in changes and (is_taken or is_resonance):
            changes[code] = next(free, code)
        if spectrum.qnumbers.get(code, {}).get(3) == -3:  # R-hadrons are made of the triplet
            changes[code] = -changes.get(code, code)
    return changes


def recoded(spectrum: Spectrum) -> Spectrum:
    changes = _changes(spectrum)

    def new(pdg: int) -> int:
        return changes.get(abs(pdg), abs(pdg)) * (1 if pdg > 0 else -1)

    def each(codes: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(map(new, codes))

    def place(key: object) -> object:
        if not isinstance(key, tuple):
            return key
        return (key[0], abs(new(key[1]))) if isinstance(key[0], str) else (new(key[0]), each(key[1]))

    def numbers(code: int, own: dict[int, int]) -> dict[int, int]:
        own = own | {key: -own[key] for key in (1, 3) if key in own and new(code) < 0}
        charge = species.standard_charge(code)
        return own if charge is None or 1 in own else own | {1: round(3 * charge)}

    declared: dict[int, dict[int, int]] = {
        code: {}
        for code, own in changes.items()
        if own in _FREE and species.standard_charge(code) is not None and species.is_new(code)
    }
    return replace(
        spectrum,
        blocks=spectrum.blocks
        | {"mass": {tuple(map(abs, each(k))): m for k, m in spectrum.blocks.get("mass", {}).items()}},
        widths={abs(new(code)): width for code, width in spectrum.widths.items()},
        channels={new(c): [Channel(x, each(own)) for x, own in table] for c, table in spectrum.channels.items()},
        qnumbers={abs(new(code)): numbers(code, own) for code, own in (declared | spectrum.qnumbers).items()},
        cross_sections={s: {each(k): rate for k, rate in own.items()} for s, own in spectrum.cross_sections.items()},
        lines={place(key): line for key, line in spectrum.lines.items()},
        recoded=changes,
    )
