"""`recast new-model`, the slips of a user who edits what it writes, and the physics of its templates."""

import math
import re
import shutil

import numpy as np
import pytest
from model_kit import point

import recast
from recast.core import catalog
from recast.cosmology import Boltzmann, Cosmology, Species, higgs_width, load_bath, omega_h2, scattering_rate
from recast.geometry.decays import split_cascade
from recast.model import DecayTable, DrellYanProduction, PairProduction, Particle, Process, PythiaSource
from recast.model.offers import at_energy

TEMPLATES = catalog.PACKAGE / "model/templates"
QUICK = ("PartonLevel:MPI = off", "PartonLevel:ISR = off")
X, N = 9000001, 9000002


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["mine"], "exists already"),
        (["slepton"], "has the name 'slepton' already"),
        (["dark_photon"], "has the name 'dark-photon' already"),
        (["models"], "holds several"),
        ([" "], "give a name"),
        (["other", "--kind", "higs"], "did you mean 'higgs'"),
    ],
)
def test_nothing_is_overwritten_or_shadowed(arguments, message, cli, tmp_path):
    assert "recast run mine" in cli("new-model", "mine").stdout
    (tmp_path / "mine/model.py").write_text("edited")
    done = cli("new-model", *arguments)
    assert done.returncode == 2 and message in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["mine"]
    assert (tmp_path / "mine/model.py").read_text() == "edited"


def edited(folder, kind, old, new):
    shutil.copytree(TEMPLATES / kind, folder)
    for file in (folder / "model.py", folder / "model.yaml"):
        file.write_text(file.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    return folder


DRELL_YAN = "DrellYanProduction(X, table).processes(sqrt_s)"
RAW = "[Process('mine', __import__('recast.model').model.PythiaSource(table.settings()), (9000003,))]"
PROPERTY = "    @property\n    def ctau_mm(self):\n        {}\n\n    def processes"


@pytest.mark.parametrize(
    ("kind", "old", "new", "line", "message"),
    [
        ("charged", "3 cm", "3", "ctau: 3", "needs a unit"),
        ("charged", "m_n: 10", "mn: 10", "mn: 10", "did you mean 'm_n'"),
        ("charged", "  m_n: 10 GeV\n", "", "m_n: Energy", "--set m_n=VALUE"),
        ("charged", "ctau: Lifetime", "ctau: float", "ctau: float", "Write 'ctau: Lifetime'"),
        ("charged", "ctau: Lifetime", "ctau: Lifetime | None = None", "ctau: L", "never None"),
        ("charged", "ctau: Lifetime", "ctau = 1.0", "class", "needs a type"),
        ("charged", "ctau", "tau", "tau: L", "Rename tau to ctau"),
        ("charged", "def processes", "def production", "class", "lacks the method processes"),
        ("charged", "(self, sqrt_s: float)", "(self)", "def processes", "def processes(self, sqrt_s)"),
        ("charged", "    def processes", PROPERTY.format("2 * self.ctau"), "def ctau_mm", "End it with 'return"),
        ("charged", "    def processes", PROPERTY.format("return -self.ctau"), "@property", "zero or more"),
        ("charged", ".processes(sqrt_s)", "", "def processes", "Add .processes(sqrt_s)"),
        ("charged", DRELL_YAN, f"2 * {DRELL_YAN}", "def processes", "count twice"),
        ("charged", DRELL_YAN, RAW, "def processes", "9000003, which never appears"),
        ("charged", "self.m_x", "self.mx", "self.mx", "'mx'"),
        ("charged", "10 GeV", "500 GeV", "return Drell", "is closed"),
        ("charged", ", decays={(13, N): 1}", "", "def processes", "ctau=inf"),
        ("charged", "charge=-1", "charge=-2", "return Drell", "UFO"),
        ("charged", "400 GeV", "0.4", "return Drell", "between m_Z/2"),
        ("charged", "(13, N)", "('mu', N)", "charged = ", "PDG codes"),
        ("charged", "9000001,", "15,", "charged = ", "Take one from 9000001"),
        ("charged", "9000001,", "1000612,", "charged = ", "R-hadron"),
        ("higgs", "long_lived=(S,)", "long_lived=(5,)", "return Higgs", "5 is never made"),
        ("higgs", "long_lived=(S,)", "long_lived=(S)", "return Higgs", "needs a comma"),
        ("higgs", "40 GeV", "70 GeV", "return Higgs", "below 125 GeV"),
        ("relic", "def cosmology", "def cosmolgy", "def cosmolgy", "Name it cosmology"),
        ("relic", "return Cosmology(", "return (lambda *_, **__: 0.1)(", "def cosmology", "return Cosmology("),
        ("relic", '"omega_h2"', '"omega"', "return Cosmology", "did you mean 'omega_h2'"),
        ("relic", "[(M_H, sm.GAMMA_HIGGS)]", "[M_H]", "features=", "an energy and a width"),
        ("relic", "np.asarray(32", "np.asarray(np.nan * 32", "features=", "not finite"),
        ("relic", "else np.inf", "else np.nan", "def bounds", "zero or more"),
    ],
)
def test_a_slip_gets_its_file_its_line_and_the_fix(kind, old, new, line, message, tmp_path):
    folder = edited(tmp_path / "mine", kind, old, new)
    search = "auto" if message == "is closed" else "atlas-susy-2018-14"  # `auto` must not take it for a missing energy
    with pytest.raises(recast.RecastError) as raised:
        recast.relic(folder) if kind == "relic" else recast.run(folder, searches=[search], events=10, jobs=1)
    name, number = re.match(r".*/mine/(model\.\w+), line (\d+): ", str(raised.value)).groups()
    assert line in (folder / name).read_text(encoding="utf-8").splitlines()[int(number) - 1]
    assert message in str(raised.value)


def test_a_model_needs_no_yaml_if_its_fields_have_defaults(tmp_path):
    folder = edited(tmp_path / "mine", "charged", "ctau: Lifetime", 'ctau: Lifetime = "2 m"')
    assert point(folder / "model.yaml").ctau_mm == 30
    (folder / "model.yaml").unlink()
    assert point(folder / "model.py", m_x=300, m_n=1).ctau_mm == 2000
    with pytest.raises(recast.InputError, match=r"model\.yaml, which does not exist yet"):
        point(folder)


@pytest.mark.parametrize(
    ("modes", "pb"), [("ggh", 48.58), ("VBF, wh", 5.155), (["zh", "tth", "zh"], 1.391), ("all", 55.126)]
)
def test_each_higgs_mode_counts_once(modes, pb):
    processes = point(TEMPLATES / "higgs", modes=modes, br=1).processes(13000.0)
    assert sum(process.cross_section_pb for process in processes) == pytest.approx(pb, rel=1e-3)


def test_the_first_manuals_higgs_decay_works_in_gluon_fusion():
    scalar = (f"{X}:new = S void 1 0 0 40", f"{X}:oneChannel = 1 1 0 13 -13", f"{X}:isResonance = off")
    source = PythiaSource(("HiggsSM:gg2H = on", *QUICK, *scalar, f"25:oneChannel = 1 1 100 {X} {X}"))
    process = at_energy(Process("ggh", source, (X,)), 13000.0)
    assert process.source.settings[-1] == "Beams:eCM = 13000.0"
    assert np.all(split_cascade(process.source.chunks(20, 1)[0].produce(), (X,)).parents.counts == 2)


def pairs(mass, decays, spin=0.5, charge=-1, m_n=10, **more):
    table = DecayTable(Particle(X, "X", mass, spin, charge, decays), Particle(N, "N", m_n, 0.5 - spin))
    return DrellYanProduction(X, table, **more).processes(13000.0)[0]


@pytest.mark.parametrize(
    ("mass", "decays", "more"),
    [
        (100, {}, {"spin": 0}),
        (1500, {(-24, 14): 0.5, (23, 13): 0.25, (25, 13): 0.25}, {}),
        (300, {(-1, 2, N): 1}, {"charge": 1, "spin": 0}),
        (500, {(-211, N): 1}, {"m_n": 499.84}),
    ],
)
def test_a_charged_pair_gives_its_charge_and_momentum_to_any_products(mass, decays, more):
    events = pairs(mass, decays, **more).with_settings(*QUICK).source.chunks(20, 1)[0].produce()
    cascade = split_cascade(events, (X,))
    parents, products = cascade.parents, cascade.finals[cascade.finals.llp >= 0]
    assert np.all(parents.counts == 2) and np.all(parents.final == (not decays))
    assert parents.mass == pytest.approx(mass, rel=1e-4)
    assert np.all(parents.charge == more.get("charge", -1) * np.sign(parents.pdg))
    for name in ("px", "charge") if decays else ():
        owner = parents.offsets[products.row] + products.llp
        assert np.bincount(owner, products.columns[name]) == pytest.approx(parents.columns[name], abs=0.5)


@pytest.mark.parametrize(
    ("mass", "spin", "multiplet", "pb"),
    [
        # Between the nodes of our table, and a doublet, which it lacks (Bhattiprolu and Martin, arXiv:1905.00498).
        (225, 0.5, "singlet", 0.06799),
        (225, 0.5, "doublet", 0.1600),
        (500, 0, "doublet", 0.4835e-3),  # a left slepton (Fuks et al., arXiv:1310.2621)
    ],
)
def test_a_charged_pair_has_the_published_rate(mass, spin, multiplet, pb):
    assert pairs(mass, {}, spin, multiplet=multiplet).cross_section_pb == pytest.approx(pb, rel=0.03)


def test_a_charged_pair_is_the_slepton_where_they_overlap():
    slepton = PairProduction.sleptons("mu", "right", 300, 10).process("smuon", 13000.0)
    spectra = []
    for process in (slepton, pairs(300, {(13, N): 1}, spin=0)):
        events = process.with_settings(*QUICK, "HadronLevel:all = off").source.chunks(500, 1)[0].produce()
        muons = events.columns[events.columns.final & (np.abs(events.columns.pdg) == 13)]
        spectra.append(np.quantile(np.hypot(muons.px, muons.py), [0.25, 0.5, 0.75]))
    assert spectra[0] == pytest.approx(spectra[1], rel=0.1)


@pytest.mark.parametrize(
    ("m_s", "coupling", "micromegas"),
    [(30, 0.1, 0.231), (700, 0.15, 0.0621), (2000, 0.3, 0.124), (60, 3e-4, 0.1328), (75, 0.04, 0.1028)],
)
def test_the_singlet_agrees_with_micromegas(m_s, coupling, micromegas):
    found = point(TEMPLATES / "relic", m_s=m_s, coupling=coupling).cosmology(load_bath())
    assert found.value == pytest.approx(micromegas, rel=0.1)
    assert bool(found.warnings) == (m_s == 60)


def test_the_higgs_width_is_the_working_groups():
    # The LHC Higgs working group's total widths, which have electroweak corrections of a few percent.
    published = {80: 1.99e-3, 125: 4.07e-3, 150: 1.73e-2, 160: 8.31e-2, 200: 1.43, 280: 6.43}
    assert higgs_width(np.array([*published])) == pytest.approx([*published.values()], rel=0.08)
    assert higgs_width(1e4) == pytest.approx(3 * 1e12 / (32 * math.pi * 246**2), rel=0.03)  # three Goldstone bosons


@pytest.mark.parametrize("width", [10, 4e-3, 1e-7])
@pytest.mark.parametrize("threshold", [20, 110, 124.9])
def test_a_pole_that_is_not_named_is_found(threshold, width):
    def pole(s):
        return np.sqrt(1 - threshold**2 / s) / ((s - 125**2) ** 2 + (125 * width) ** 2)

    temperature = np.geomspace(100, 1, 9)
    named, found = (scattering_rate(pole, threshold, temperature, own).log_scaled for own in ([(125, width / 2)], []))
    assert found[:5] == pytest.approx(named[:5], abs=0.02)


@pytest.mark.parametrize(
    ("first", "last", "size", "doubt"),
    [
        (100, 0.01, 0.1, None),
        (1e4, 10, 0.1, "settled"),
        (100, 0.01, 1e-9, "thermal-start"),
        (1, 100, 0.1, "thermal-start"),
    ],
)
def test_a_density_that_depends_on_its_ends_says_so(first, last, size, doubt):
    chi = Species("chi", 100, 1)
    system = Boltzmann(load_bath(), [chi], first, last)
    system.scattering("annihilation", (chi, chi), lambda s: size**2 * np.sqrt(1 - 4e4 / s) / (16 * math.pi))
    history = system.solve(thermal=True)
    found = Cosmology("omega_h2", omega_h2(100, history.total), history=history)
    assert list(found.broken("assumption"))[-1:] == [doubt] * bool(doubt)
    if not doubt:  # the canonical thermal cross section is 2.2e-26 cm³/s (Steigman et al., arXiv:1204.3622)
        assert found.value * size**2 / (32 * math.pi * 100**2) * 1.167e-17 == pytest.approx(
            0.12 * 2.2e-26, rel=0.15, abs=0
        )
