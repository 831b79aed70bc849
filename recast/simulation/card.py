"""The schema of a card for a central detector. `detector/atlas.yaml` is an annotated example."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, Field

from recast.core import catalog
from recast.core.arrays import Array, Columns
from recast.core.errors import InputError, unknown
from recast.core.schema import FormatOne, Schema, parse
from recast.core.tables import Table
from recast.core.text import read_yaml
from recast.core.units import Energy, Length, Time
from recast.geometry.tracks import Barrel

_KINEMATICS = ("pt", "eta", "abs_eta", "energy")


def _axes_among(*names: str) -> AfterValidator:
    def check(table: Table) -> Table:
        for axis in table.axes:
            if axis.name not in names:
                raise InputError(unknown("axis", axis.name, names))
        return table

    return AfterValidator(check)


Map = Annotated[Table, _axes_among(*_KINEMATICS)]
PhotonMap = Annotated[Table, _axes_among(*_KINEMATICS, "abs_dz", "e_cell")]
LeptonMap = Annotated[Table, _axes_among(*_KINEMATICS, "abs_d0")]


def look_up(table: Table, objects: Columns) -> Array:
    """A table's value for each object. An axis `abs_x` reads the magnitude of the column `x`."""
    variables = [
        np.abs(objects.columns[axis.name[4:]]) if axis.name.startswith("abs_") else objects.columns[axis.name]
        for axis in table.axes
    ]
    return np.asarray(table(*variables))


class Volume(Schema):
    radius: Length = Field(gt=0)
    half_length: Length = Field(gt=0)

    @property
    def barrel(self) -> Barrel:
        return Barrel(self.radius, self.half_length)


class Resolution(Schema):
    """A relative resolution in bins of |η|: constant ⊕ stochastic/√x ⊕ noise/x ⊕ slope·x, with x in GeV."""

    abs_eta: tuple[float, ...]
    constant: tuple[float, ...] = ()
    stochastic: tuple[float, ...] = ()
    noise: tuple[float, ...] = ()
    slope: tuple[float, ...] = ()

    def model_post_init(self, _: object) -> None:
        if not np.all(np.diff(self.abs_eta) > 0):
            raise InputError("the edges in abs_eta must rise.")
        for term in (self.constant, self.stochastic, self.noise, self.slope):
            if term and len(term) != len(self.abs_eta) - 1:
                raise InputError(f"each term needs {len(self.abs_eta) - 1} numbers, one for each bin of abs_eta.")

    def relative(self, eta: Array, x: Array) -> Array:
        region = np.searchsorted(self.abs_eta[1:-1], np.abs(eta))
        variance = np.zeros(len(x))
        for term, power in ((self.constant, 0), (self.stochastic, -1), (self.noise, -2), (self.slope, 2)):
            if term:
                variance += np.square(term)[region] * x**power
        return np.sqrt(variance)


class Tracker(Schema):
    max_radius: Length
    max_d0: Length
    max_z0: Length
    min_radius: Length = 500.0  # that a charged particle must reach to leave a track
    hadron_efficiency: Map
    electron_efficiency: Map
    muon_efficiency: Map
    hadron_resolution: Resolution
    muon_resolution: Resolution


class Calorimeter(Schema):
    face: Volume
    back: Volume | None = None
    max_abs_eta: float
    electromagnetic: Resolution
    hadronic: Resolution
    electromagnetic_threshold: Energy
    hadronic_threshold: Energy

    def model_post_init(self, _: object) -> None:
        if self.outer._enclosing(self.face.barrel) != self.outer:
            raise InputError("back must enclose face.")

    @property
    def outer(self) -> Barrel:
        """The outer surface: `back`, or by default a depth between those of ATLAS and CMS."""
        return self.back.barrel if self.back else Barrel(self.face.radius + 2000, self.face.half_length + 2500)


class MuonSystem(Schema):
    """A heavy charged particle that passes `stations` is taken for a muon, with a factor `by_speed` on the efficiency.

    The default factor is ATLAS's (HEPData ins2080541, table 87), averaged over |η| < 1.8 and one at β = 1.
    """

    stations: Volume | None = None
    by_speed: Annotated[Table, _axes_among("beta", "abs_eta")] = Field(
        default={
            "axes": [{"name": "beta", "points": [0.22, 0.34, 0.42, 0.5, 0.58, 0.66, 0.74, 0.82, 0.9, 0.98]}],
            "values": [0.0, 0.04, 0.08, 0.13, 0.23, 0.47, 0.75, 0.95, 0.99, 1.0],
            "outside": "hold",
        },
        validate_default=True,
    )


class Shrinking(Schema):
    """A cone that closes around a hard object: `offset` + `scale`/pT, but no less than `smallest`."""

    scale: Energy = Field(gt=0)
    offset: float = Field(default=0.0, ge=0)
    smallest: float = Field(default=0.0, ge=0)


class Isolation(Schema):
    """Within `cone`, the weighted pT of the listed deposits must stay under `max_fraction` of the object's.

    An electron without a track counts among the `photons`, and a charged hadron without one as a neutral one.
    """

    cone: float = Field(gt=0)
    shrinking: Shrinking | None = None
    max_fraction: float = Field(gt=0)
    tracks: float = 0.0
    min_track_pt: Energy = 0.0
    photons: float = 0.0
    neutral_hadrons: float = 0.0


class Objects(Schema):
    min_pt: Energy = Field(gt=0)
    abs_eta: tuple[tuple[float, float], ...]
    isolation: tuple[Isolation, ...] = ()

    def accepts(self, objects: Columns) -> Array:
        eta = np.abs(objects.eta)
        within = np.any([(eta >= low) & (eta < high) for low, high in self.abs_eta], axis=0)
        return np.asarray((objects.pt > self.min_pt) & within)


class Leptons(Objects):
    identification: tuple[LeptonMap, ...] = ()
    dressing: float = Field(default=0.0, ge=0)  # photons within this ΔR are measured as part of the lepton


class Layer(Schema):
    """Where the photon enters a layer, and the radius of its shower there: a polynomial in |η| for each bin."""

    entry: Length
    abs_eta: tuple[float, ...]
    depth_mm: tuple[tuple[float, float, float], ...]

    def depth(self, eta: Array) -> Array:
        a = np.minimum(np.abs(eta), self.abs_eta[-1])
        c0, c1, c2 = np.array(self.depth_mm)[np.searchsorted(self.abs_eta[1:-1], a, side="right")].T
        return np.asarray(c0 + c1 * a + c2 * a**2)


class Pointing(Schema):
    layers: tuple[Layer, Layer]
    resolution_mm: PhotonMap


class Timing(Schema):
    """σ_t = noise/E_cell ⊕ constant, up to `max_sigma`, with E_cell = `cell_fraction` × the photon's energy."""

    cell_fraction: float = Field(gt=0, le=1)
    noise_ns_gev: PhotonMap
    constant_ns: PhotonMap
    max_sigma: Time


class Photons(Objects):
    identification: tuple[PhotonMap, ...] = ()
    cluster: float = Field(default=0.05, ge=0)  # showers within this ΔR at the calorimeter are one photon
    trackless_electrons: bool = False  # whether an electron whose track is lost counts as a photon
    pointing: Pointing | None = None
    timing: Timing | None = None


Probability = Annotated[float, Field(ge=0, le=1)]


class BTagging(Schema):
    """The probability of a tag for each true flavour: a number or a table."""

    bottom: Map | Probability
    charm: Map | Probability
    light: Map | Probability
    max_abs_eta: float = 2.5


class Jets(Schema):
    radius: float = Field(gt=0)
    min_pt: Energy = Field(gt=0)
    max_abs_eta: float
    pileup_noise: Energy = Field(default=0.0, ge=0)  # the spread that other collisions add to a jet's pT
    b_tagging: BTagging | None = None
    bad_beyond: Volume | None = None  # jet cleaning: a neutral particle's decay outside it must give no jet


class Significance(Schema):
    """The errors that the MET significance gives a jet: relative on its pT, and in radians on its azimuth."""

    jet_resolution: Map
    jet_phi_resolution: Annotated[Table, _axes_among("pt", "eta", "abs_eta")]


class MissingMomentum(Schema):
    soft_resolution: Energy = Field(default=0.0, ge=0)  # of each component, from activity outside the objects
    significance: Significance | None = None

    def model_post_init(self, _: object) -> None:
        if self.significance and self.soft_resolution == 0:
            raise InputError("the significance needs a soft_resolution above zero.")


Collection = Literal["photons", "electrons", "muons", "jets"]


class Overlap(Schema):
    remove: Collection
    near: Collection
    within: float = Field(gt=0)
    shrinking: Shrinking | None = None  # with the pT of the object to remove


class Detector(Schema):
    format: FormatOne = 1
    description: str = ""
    tracker: Tracker
    calorimeter: Calorimeter
    muon_system: MuonSystem = MuonSystem()
    photons: Photons
    electrons: Leptons
    muons: Leptons
    jets: Jets
    met: MissingMomentum = MissingMomentum()
    overlap_removal: tuple[Overlap, ...] = ()

    @property
    def muon_stations(self) -> Barrel:
        """What a particle must pass to be taken for a muon. It encloses the calorimeter."""
        outer, stations = self.calorimeter.outer, self.muon_system.stations
        return outer._enclosing(stations.barrel) if stations else Barrel(1.8 * outer.radius, 1.8 * outer.half_length)


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        both_sections = isinstance(value, dict) and isinstance(base.get(key), dict) and "axes" not in value
        merged[key] = _merged(base[key], value) if both_sections else value
    return merged


def load_detector(name: str, changes: Mapping[str, Any], named_in: Path) -> Detector:
    """The card `name`, with a search's own `changes`. Sections merge; lists and tables are replaced whole."""
    try:
        path = catalog.find("detector", catalog.beside(named_in, name))
    except InputError as error:
        raise InputError(f"{named_in}: {error}") from None
    return parse(Detector, _merged(read_yaml(path), changes), f"{path} with {named_in}" if changes else path)
