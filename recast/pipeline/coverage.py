"""Which signatures the events have, and who looks for each."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache
from pathlib import Path

from recast.core import catalog
from recast.core.arrays import Array
from recast.core.schema import parse
from recast.core.text import read_yaml
from recast.pipeline.fates import KINDS, Kind
from recast.results.run import Coverage
from recast.search.scope import Signature

_SMALLEST_SHARE = 1e-3  # that is listed
_PLACES = {"tracker": "tracker", "calorimeter": "calorimeter", "muon-system": "muon system"}
_ADJECTIVES = {"leptons": "leptonic", "hadrons": "hadronic", "taus": "τ", "photons": "photonic", "nothing": "soft"}


def looks_for(signatures: Sequence[Signature], kind: Kind) -> bool:
    return any(signature.includes(*kind) for signature in signatures)


def share_of(signatures: Sequence[Signature], shares: Array) -> float:
    """`shares` has one entry for each of KINDS."""
    return float(sum(share for kind, share in zip(KINDS, shares, strict=True) if share and looks_for(signatures, kind)))


def described(kind: Kind) -> str:
    gives = "semileptonic" if len(kind.gives) > 1 else _ADJECTIVES[kind.gives[0]]
    if kind.where == "prompt":
        return f"prompt {gives} decays"
    if kind.where != "outside":
        return f"{gives} decays of {kind.charge} particles in the {_PLACES[kind.where]}"
    if kind.charge == "charged":
        return "charged particles that cross the detector"
    return "neutral particles that escape" + f", with prompt {' and '.join(kind.gives)}" * (gives != "soft")


@cache
def _others(ran: frozenset[str]) -> dict[str, list[Signature]]:
    """The signatures of the other central searches on events, and of the published ones that are lacking."""
    folders = {name: path for name, path in catalog.automatic().items() if name not in ran and path.is_dir()}
    infos = {name: read_yaml(path / "search.yaml") for name, path in folders.items()}
    # A search without regions describes only its own models.
    listed = {f"{name} (built in)": info["signatures"] for name, info in infos.items() if "regions" in info}
    listed |= read_yaml(Path(__file__).with_name("elsewhere.yaml"))
    return {name: [parse(Signature, one, name) for one in signatures] for name, signatures in listed.items()}


def far_coverage(early: Mapping[str, float | None]) -> list[Coverage]:
    """For samples that are aimed at far detectors. `early` is each one's `Measurement.early_share`."""
    counting = {name: share for name, share in early.items() if share is not None}
    if not counting:
        return [
            Coverage(signature="decays that fail the far detectors' selections", share=1, searches=[], elsewhere=[])
        ]
    best = min(counting, key=counting.__getitem__)
    parts = [
        (counting[best], f"decays in the first tenth of the way to {best}", []),
        (1 - counting[best], f"particles that fly on towards {best}", list(counting)),
    ]
    return [
        Coverage(signature=signature, share=min(share, 1.0), searches=searches, elsewhere=[])
        for share, signature, searches in sorted(parts, reverse=True)
        if share >= _SMALLEST_SHARE
    ]


def coverage_of(
    shares: Array, looking: Mapping[str, Sequence[Signature]], ran: Collection[str], unsimulated: float = 0.0
) -> list[Coverage]:
    """By falling share. `looking` has those of the searches that `ran` which can see these events.

    `unsimulated` is the share of the model's signal that the events lack.
    """
    found = [
        Coverage(
            signature=described(kind),
            share=min(float(share), 1.0),
            searches=[name for name, signatures in looking.items() if looks_for(signatures, kind)],
            elsewhere=[name for name, signatures in _others(frozenset(ran)).items() if looks_for(signatures, kind)],
        )
        for share, kind in sorted(zip(shares * (1 - unsimulated), KINDS, strict=True), reverse=True)
        if share >= _SMALLEST_SHARE
    ]
    if unsimulated >= _SMALLEST_SHARE:
        found.append(Coverage(signature="what is not simulated", share=unsimulated, searches=[], elsewhere=[]))
    return sorted(found, key=lambda one: -one.share)
