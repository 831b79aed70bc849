"""What Pythia's supersymmetric processes need of a spectrum, and what they get wrong."""

import re
from collections.abc import Sequence

from recast.events.slha import parse_slha

# Pythia 8.317 gives 0.42 and 0.20 fb for left and right smuons of 400 GeV, where the leading order is 0.93 and 0.39 fb.
SLEPTON_ERROR = 1.3
SLEPTON_NOTE = (
    "Pythia's cross sections for sleptons are about half of the leading order. Unless the process gives its own, "
    "the range of the limit allows for that. 'recast run FILE.slha' has the right ones."
)
_SFERMIONS = [family + code for family in (1_000_000, 2_000_000) for code in (*range(1, 7), *range(11, 17))]
_SPARTICLES = [*_SFERMIONS, *(1_000_000 + code for code in (21, 22, 23, 24, 25, 35, 37))]


def makes_sleptons(settings: Sequence[str]) -> bool:
    return any(re.match(r"(?i)\s*susy:(all|qqbar2sleptonantislepton)[\s=]+(on|true|yes|1)\b", one) for one in settings)


def completed(text: str, settings: Sequence[str]) -> str:
    """With what a minimal file lacks. Pythia would make no slepton without a mixing matrix, and would give every
    sparticle without a mass one of 500 GeV."""
    if not text or not any(re.match(r"(?i)\s*susy:", one) for one in settings):
        return text
    spectrum = parse_slha(text, "the SLHA text of PythiaSource")
    lines, added = text.split("\n"), ["BLOCK MODSEL", " 1 0"] * ("modsel" not in spectrum.lines)
    if makes_sleptons(settings) and (start := spectrum.lines.get("mass")):
        lines[start:start] = [f" {code} 1e5" for code in _SPARTICLES if code not in spectrum.masses]
        if not {"staumix", "selmix"} & spectrum.blocks.keys():
            added += ["BLOCK STAUMIX", " 1 1 1", " 1 2 0", " 2 1 0", " 2 2 1"]
        added += ["BLOCK MINPAR", " 3 10"] * (not {"minpar", "hmix", "extpar"} & spectrum.blocks.keys())
    return "\n".join([*added, *lines])
