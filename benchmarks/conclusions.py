"""The papers' conclusions as numbers, from the figure cards, as printed and with the corrected cosmology.

python benchmarks/conclusions.py [FOLDER]

A scan that FOLDER (by default `results`) lacks is run and saved there. Exits with 1 if a check fails.
"""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import recast
from recast.pipeline.card import load_card
from recast.pipeline.cosmology import cosmology_of
from recast.report.validation import show_checks
from recast.search import Check

CORRECTED = "With the corrected cosmology, which the paper does not use."
SATURATED = "For cτ below 10 μm, ΔN_eff stays above 0.06 up to masses that the prompt searches do not reach."
FOLD = "Where the two branches meet, at 52 GeV, φ thermalises with a λ_HS just below the Higgs bounds."
KNOWN_SHARE = 32 / 35
WIDER = "The edge is where χ₂ decays too early, and the paper's lifetimes are a third of those computed here."


def scanned(folder: Path, card: str, **parameters: str) -> recast.ScanResult:
    home = folder / "-".join([card, *parameters.values()])
    if not (home / "result.json").is_file():
        recast.run_scan(card, parameters, progress=True).save(home)
    return recast.load_scan(home)


def extent(result: recast.ScanResult, name: str, axis: str) -> tuple[float, float]:
    """Of what a search excludes where the density rises with the solved parameter."""
    rings = [ring for contour in result.contours[name] if contour.at["branch"] == "rising" for ring in contour.excluded]
    values = [vertex[result.plane.index(axis)] for ring in rings for vertex in ring] or [math.nan]
    return min(values), max(values)


def dark_photon(folder: Path) -> Iterator[Check]:
    source = "arXiv:2507.15930, section 4.2 and figure 9"
    for treatment in ("paper", "full"):
        result = scanned(folder, "dark-photon-fig9", **({"treatment": "full"} if treatment == "full" else {}))
        judged, note = treatment == "paper", CORRECTED * (treatment == "full")
        thermal = [bool(point.excluded) for point in result.points if point.cosmology.get("phi_thermalises")]
        name, share = f"{treatment}: excluded share of {len(thermal)} points with a thermalised φ", math.nan
        share = sum(thermal) / len(thermal) if thermal else share
        yield Check(
            name, share, 0.0, 1.0, source, within=0.0 if judged else None, known_ratio=13 / 14, note=note or FOLD
        )
        lightest = extent(result, "atlas-susy-2019-14", "m_phi")[0]
        name = f"{treatment}: m_φ from which displaced photons cut the freeze-in branch [GeV] (nan: nowhere)"
        yield Check(name, lightest, 0.0, 45.0, source, 0.15 if judged else None, note=note)


def dark_radiation(folder: Path) -> Iterator[Check]:
    result, source = scanned(folder, "dark-radiation-fig3"), "arXiv:2204.01759, section 4"
    heavy = [point for point in result.points if point.parameters["m_b"] >= 120]
    for treatment in ("paper", "full"):
        models = (load_card(point.card, {"treatment": treatment})[1] for point in heavy)
        seen = [point for point, model in zip(heavy, models, strict=True) if cosmology_of(model).value >= 0.06]
        name = f"{treatment}: excluded share of {len(seen)} points with ΔN_eff ≥ 0.06 and m_B ≥ 120 GeV"
        share = sum(bool(point.excluded) for point in seen) / len(seen) if seen else math.nan
        if treatment == "paper":
            yield Check(name, share, 0.0, 1.0, source, within=0.0, known_ratio=KNOWN_SHARE, note=SATURATED)
        else:
            yield Check(name, share, 0.0, 1.0, source, note=CORRECTED)
        line = next(line for line in result.relic if (line.level, line.parameters) == (0.06, {"treatment": treatment}))
        allowed = [s.ranges["m_b"][0] for branch in line.branches for s in branch if not s.excluded_by]
        name = f"{treatment}: m_B up to which the line ΔN_eff = 0.06 is excluded [GeV]"
        note = "The reference is the end of the scan, since the paper excludes the whole line."
        end = max(point.parameters["m_b"] for point in heavy)
        yield Check(name, min(allowed, default=end), 0.0, end, source, note=note)


def inelastic_dark_matter(folder: Path) -> Iterator[Check]:
    result, source = scanned(folder, "inelastic-dm-fig3"), "Roy, Sanyal and Scopel, section 5"
    for search, (mass, low, high) in {"faser": (7.0, 0.1, 0.3), "faser2": (25.0, 0.05, 0.7)}.items():
        yield Check(f"{search}: largest m_χ₁ [GeV]", extent(result, search, "m_chi1")[1], 0.0, mass, source, 0.3)
        for end, ours, theirs in zip(
            ("smallest", "largest"), extent(result, search, "delta"), (low, high), strict=True
        ):
            known, note = (1.54, WIDER) if (search, end) == ("faser", "largest") else (None, "")
            yield Check(f"{search}: {end} δ [GeV]", ours, 0.0, theirs, source, 0.3, known_ratio=known, note=note)


def main(folder: str = "results") -> int:
    failed = False
    for paper in (dark_photon, dark_radiation, inelastic_dark_matter):
        checks = [replace(check, kind="theory paper") for check in paper(Path(folder))]
        show_checks(paper.__name__.replace("_", " "), checks)
        failed |= any(check.status == "FAIL" for check in checks)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))
