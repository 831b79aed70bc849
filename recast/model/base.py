"""What every model provides."""

import re
from abc import ABC
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Self

from recast.core.errors import InputError, unknown
from recast.core.schema import Schema, parse
from recast.core.text import read_yaml
from recast.cosmology.bath import Bath
from recast.cosmology.outcome import Cosmology
from recast.events.source import Process
from recast.generators.madgraph.recipe import MadGraphRecipe
from recast.model.glimpse import common_mass, glimpse

RUN_2 = 13000.0  # GeV


@dataclass(frozen=True)
class Bound:
    """A constraint that needs no events.

    Attributes:
        title: what it is, in words.
        strength: the largest signal strength it allows; the point is excluded below one. Infinite if it
            does not constrain the point.
        level: its confidence level, in words.
    """

    title: str
    strength: float
    level: str = "95% CL"


@dataclass(frozen=True)
class Panel:
    """One panel of the plot of limits along the lifetime curve.

    Attributes:
        x, y: the key in `derived()` on the horizontal axis, and the limited quantity on the vertical one.
        labels: of the two axes, in Matplotlib's notation.
        top: the largest value of y worth showing.
    """

    x: str
    y: str
    labels: tuple[str, str]
    top: float


@dataclass(frozen=True)
class LifetimeCurve:
    """The lifetimes that a run also covers, since they cost no events, and how to draw them.

    Where a parameter sets the lifetime, `coupling` names it, and `couplings` are its values in place of `ctaus_mm`.
    """

    ctaus_mm: Sequence[float] = ()
    panels: Sequence[Panel] = field(default_factory=tuple)
    caption: str = ""
    coupling: str | None = None
    couplings: Sequence[float] = ()


@dataclass(frozen=True)
class Overlay:
    """A region that another experiment excludes. A scan draws it in grey, and no verdict uses it.

    Attributes:
        label: the experiment.
        source: whose figures these are.
        axes: the two parameters or derived quantities of `points`.
        points: the corners of the region in order, in the units of a plot.
    """

    label: str
    source: str
    axes: tuple[str, str]
    points: Sequence[tuple[float, float]]

    @classmethod
    def read(cls, file: Path) -> "list[Overlay]":
        """From a YAML file with `source`, `axes`, and under `regions` a list of polygons for each label."""
        own = parse(_OverlayFile, read_yaml(Path(file)), file)
        return [cls(label, own.source, own.axes, one) for label, polygons in own.regions.items() for one in polygons]


class _OverlayFile(Schema):
    source: str
    axes: tuple[str, str]
    regions: dict[str, list[list[tuple[float, float]]]]


class Model(Schema, ABC):
    """A point in a model's parameter space. The parameters are the fields; `model.yaml` gives their defaults."""

    # Groups of parameters that set the same thing, so that at most one of each may be given.
    alternatives: ClassVar[tuple[tuple[str, ...], ...]] = ()

    @classmethod
    def from_layers(cls, layers: Sequence[Mapping[str, object]], where: object) -> Self:
        """The point given by layers of parameters, of which later ones replace earlier ones."""
        # Pydantic takes a default as it stands, so one with a unit is read as the first layer.
        texts = {name: own.default for name, own in cls.model_fields.items() if isinstance(own.default, str)}
        merged: dict[str, object] = {name: text for name, text in texts.items() if re.match(r"\.?\d|inf", text)}
        for layer in layers:
            for name, value in layer.items():
                if name not in cls.model_fields:
                    raise InputError(f"{where}: {unknown('parameter', name, cls.model_fields)}")
                if value is None or value == "":
                    raise InputError(f"{where}: {name}: has no value.")
            for group in cls.alternatives:
                given = [name for name in group if name in layer]
                if len(given) > 1:
                    raise InputError(f"{where}: {' and '.join(given)} set the same thing. Give only one of them.")
                if given:
                    merged = {name: value for name, value in merged.items() if name not in group}
            merged |= layer
        return parse(cls, merged, where)

    def parameters(self) -> dict[str, Any]:
        """The parameters as a card would give them."""
        return self.model_dump(mode="json", exclude_none=True)

    def replace(self, **parameters: object) -> Self:
        """The same point with some parameters changed."""
        return self.from_layers([self.parameters(), parameters], "parameters")

    @property
    def ctau_mm(self) -> float | None:
        """The long-lived particle's cτ, or None to keep the decays that the events have. By default `ctau`."""
        return getattr(self, "ctau", None)  # `slips` refuses a model for which that would be wrong

    @property
    def long_lived_mass(self) -> float | None:
        """In GeV, for searches whose regions depend on it; None if there are several. A few events tell it."""
        try:
            processes = self.processes(RUN_2)
        except InputError:
            return None
        mass = common_mass([mass for p in processes for mass in glimpse(p.source, p.long_lived).masses])
        return mass and float(f"{mass:.5g}")

    @property
    def missing_decays(self) -> str | None:
        """Why the events lack the decay products that this lifetime calls for, and the fix; None if they do not."""
        return None

    def processes(self, sqrt_s: float) -> Sequence[Process]:
        """The samples at a collision energy in GeV. They must not depend on the lifetime.

        Only a model with a cosmology or bounds, and without a `ctau`, may leave this out.
        """
        return []

    def processes_with_lepton(self, sqrt_s: float) -> Sequence[Process]:
        """For searches that need a prompt lepton: the samples, without those parts that cannot give one."""
        return self.processes(sqrt_s)

    def madgraph(self, process: Process) -> MadGraphRecipe | None:
        """How `--generator madgraph` makes one of the processes, or None if it cannot."""
        return None

    def derived(self) -> dict[str, float | None]:
        """Quantities that follow from the parameters, with the unit in the name where it is not GeV."""
        return {}

    def bounds(self) -> dict[str, Bound]:
        return {}

    def overlays(self) -> Sequence[Overlay]:
        """For the plots of a scan. They may depend on a parameter that is no axis of the plot, such as a flavour."""
        return ()

    def limits_at(self, strength: float) -> dict[str, float | None]:
        """The model's own quantities at a signal strength; None where no physical value gives it."""
        return {}

    def lifetime_curve(self) -> LifetimeCurve:
        return LifetimeCurve()

    def warnings(self) -> list[str]:
        """The assumptions that fail at this point."""
        return []

    def cosmology(self, bath: Bath) -> Cosmology | None:
        """The point's thermal history, or None for a model without one."""
        return None

    def solvable(self) -> Mapping[str, Sequence[float]]:
        """The parameters that `--solve` may vary, each with rising values that span its range.

        Values between the two ends mark narrow features, such as a resonance.
        """
        return {}
