"""Scans of a UFO model, on a toy model and a stand-in for MadGraph. test_ufo_real.py runs MadGraph itself.

A Z′ (1 TeV) gives pairs of a charged scalar S, which decays to a muon (coupling y) or an electron (ye) and to X.
"""

import math
import pickle
from dataclasses import replace

import pytest

import recast
from recast.api.scans import scan_cost
from recast.core.constants import HBAR_C
from recast.core.errors import InputError, RecastError
from recast.events import lhe
from recast.events.slha import parse_slha
from recast.generators.madgraph import widths
from recast.generators.madgraph.diagrams import terms_of
from recast.generators.madgraph.driver import Run
from recast.generators.madgraph.installation import Installation
from recast.generators.madgraph.own import own_run
from recast.generators.madgraph.scaling import NewEventsError, scaling, width_factor
from recast.generators.madgraph.theory import evaluate, read_theory
from recast.generators.madgraph.ufo import Ufo
from recast.generators.runtimes import find_runtime
from recast.generators.settings import MadGraphSettings, Physics
from recast.pipeline.workers import Workers
from recast.scan.card import load_scan_card
from recast.scan.run import Prepared, scan_card
from tests.event_files import pair_lhe, written

S, X, ZP, SEARCH = 2000013, 1000039, 32, "atlas-susy-2018-14"
EXTERNAL = {
    **{"MS": (f"MASS {S}", 400), "MZp": (f"MASS {ZP}", 1000), "MW": ("MASS 24", 80), "MX": (f"MASS {X}", 0)},
    **{"WS": (f"DECAY {S}", 1), "WZp": (f"DECAY {ZP}", 10), "theta": ("DARK 1", 1e-8), "ye": ("DARK 2", 0)},
    **{"gq": ("DARK 3", 0.1), "gw": ("DARK 4", 0), "aS": ("SMINPUTS 3", 0.1)},
}
PARTICLES = {"s": (S, "MS", "WS"), "zp": (ZP, "MZp", "WZp"), "x": (X, "MX", "ZERO"), "w": (24, "MW", "ZERO")}
PARTICLES |= {name: (code, "ZERO", "ZERO") for name, code in {"u": 2, "e": 11, "ve": 12, "mu": 13, "a": 22}.items()}
SPINS = {"s": 1, "zp": 3, "w": 3, "a": 3}
VERTICES = {"s mu x": "y*complex(0,1)", "s e x": "ye", "zp u u": "gq", "zp s s": "1.0", "a s s": "0.3"}
VERTICES |= {"a u u": "0.2", "s w x": "gw", "w e ve": "0.6"}
BY_ZP = """      CALL IXXXXX(P(0,1),ZERO,NHEL(1),+1*IC(1),W(1,1))
      CALL OXXXXX(P(0,2),ZERO,NHEL(2),-1*IC(2),W(1,2))
      CALL SXXXXX(P(0,3),+1*IC(3),W(1,3))
      CALL SXXXXX(P(0,4),+1*IC(4),W(1,4))
      CALL FFV1_3(W(1,1),W(1,2),-GC_2,MDL_MZP,
     $  FK_MDL_WZP,W(1,5))
      CALL VSS1_0(W(1,5),W(1,3),W(1,4),GC_3,AMP(1))
"""
BY_PHOTON = """      CALL FFV1P0_3(W(1,1),W(1,2),GC_5,ZERO, FK_ZERO,W(1,5))
      CALL VSS1_0(W(1,5),W(1,3),W(1,4),GC_4,AMP(2))
"""
WITH_DECAY = BY_ZP.replace("SXXXXX(P(0,4),+1*IC(4),W(1,4))", "FFS1_3(W(1,1),W(1,2),GC_0,MDL_MS,FK_MDL_WS,W(1,4))")


def toy(y="cmath.sin(theta)", **more):
    parameters = [
        f"{name} = Parameter(name='{name}', nature='external', type='real', value={value}, texname='\\m', "
        f"lhablock='{entry.split()[0]}', lhacode=[{entry.split()[1]}])"
        for name, (entry, value) in EXTERNAL.items()
    ]
    parameters += [
        f"{name} = Parameter(name='{name}', nature='internal', type='real', value='{value}')"
        for name, value in (("ZERO", "0.0"), ("y", y))
    ]
    files = {
        "parameters": parameters,
        "particles": [
            f"{n} = Particle(pdg_code={code}, name='{n}', antiname='{n}~', spin={SPINS.get(n, 2)}, mass=Param.{m}, "
            f"width=Param.{w})\n"
            f"{n}_bar = {n}.anti()"
            for n, (code, m, w) in PARTICLES.items()
        ],
        "couplings": [f"GC_{i} = Coupling(name='GC_{i}', value='{v}')" for i, v in enumerate(VERTICES.values())],
        "vertices": [
            f"V_{i} = Vertex(particles=[P.{', P.'.join(names.split())}_bar], lorentz=[L.L{i}], "
            f"couplings={{(0, 0): C.GC_{i}}})"
            for i, names in enumerate(VERTICES)
        ],
        "lorentz": [
            f"L{i} = Lorentz(structure='{'P(1,2) - P(1,3)' if 's s' in v else 1}')" for i, v in enumerate(VERTICES)
        ],
        "decays": ["D = Decay(particle=P.zp, partial_widths={(P.u, P.u_bar): 'gq**2*MZp/(4*cmath.pi)'})"],
    }
    return Ufo((*((f"{name}.py", "\n".join(lines).encode()) for name, lines in files.items()), *more.items()))


THEORY = read_theory(toy())
AUTO = {f"decay {S}": "auto"}


def scaled(code, changes, made=AUTO, theory=THEORY):
    made = {entry: theory.defaults[entry] for entry in changes} | made
    return scaling(theory, terms_of([code], theory.couplings), made, made | changes)


def test_the_powers_come_from_the_diagrams():
    decay = scaled(BY_ZP + BY_PHOTON, {"dark 1": 1.0})
    assert (decay.rate, decay.widths) == (1, {S: pytest.approx(math.sin(1) ** 2 / 1e-16)})
    production = scaled(BY_ZP, {"dark 3": -0.3})
    assert (production.rate, production.widths) == (pytest.approx(9), {})
    chain = scaled(WITH_DECAY, {"dark 1": 3e-8})  # the partial and the total width cancel
    assert (chain.rate, chain.resonances) == (pytest.approx(1), {S: 1})
    # The Z′ does not notice how its products decay.
    assert list(scaled(BY_ZP, {"dark 1": 3e-8}, AUTO | {f"decay {ZP}": "auto"}).widths) == [S]


@pytest.mark.parametrize(
    ("code", "changes", "made", "reason"),
    [
        (BY_ZP + BY_PHOTON, {"dark 3": 0.2}, {}, "depend on it in different ways"),
        (BY_ZP + BY_PHOTON, {"dark 3": -0.1}, {}, "depend on it in different ways"),  # the interference alone
        (BY_ZP, {"dark 1": 1e-7}, {"dark 2": 1e-15}, "branching ratios of s"),
        (BY_ZP, {"dark 2": 1e-9}, {}, "branching ratios of s"),  # from zero
        (BY_ZP, {"dark 1": 1e-7}, {"dark 4": 1e-9, f"mass {X}": 390.0}, "branching ratios of s"),  # by a virtual W
        (BY_ZP, {"dark 3": 0.2}, {f"decay {ZP}": "auto"}, "branching ratios of zp"),
        (BY_ZP, {f"mass {S}": 400.001}, {}, "the mass of s"),
        (BY_ZP, {"sminputs 3": 0.2}, {}, "Standard Model"),
        (BY_ZP.replace("GC_3", "UNKNOWN"), {"dark 3": 0.2}, {}, "could not be read"),
    ],
)
def test_anything_else_needs_new_events(code, changes, made, reason):
    with pytest.raises(NewEventsError, match=reason):
        scaled(code, changes, AUTO | made)


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        ({"form_factors.py": b"F = FormFactor(value='1/(1 + gq*P(-1,1)**2)')"}, "form factor"),
        ({"restrict_default.dat": b"BLOCK DARK\n 3 0.1\n 4 0.1\n"}, "merges it"),
        ({"more.py": b"for p in ps:\n    Vertex(particles=p)"}, "made by code"),
    ],
)
def test_what_the_formulae_hide_needs_new_events(files, reason):
    with pytest.raises(NewEventsError, match=reason):
        scaled(BY_ZP, {"dark 3": 0.2}, theory=read_theory(toy(**files)))


def test_a_closed_channel_does_not_count():
    closed = {"dark 4": 1.0, f"mass {X}": 390.0}
    theory = replace(THEORY, vertices=THEORY.vertices[:-1])  # the W has no decay
    assert width_factor(theory, S, theory.values(closed), theory.values(closed | {"dark 1": 2e-8})) == pytest.approx(4)


def test_a_decay_is_passed_over_only_where_it_is_negligible_at_both_points():
    """S → X e ν by a virtual W, beside S → μ X."""
    theory = replace(THEORY, partial_widths={S: [((13, X), "y**2*MS/(16*cmath.pi)")]})
    assert [theory.dimensions[name] for name in ("GC_0", "GC_3")] == [0, 0]
    point = {f"mass {S}": 10.0, "dark 4": 1e-9}
    factors = [
        width_factor(theory, S, theory.values(point | {"dark 1": 1e-6}), theory.values(point | {"dark 1": theta}))
        for theta in (1e-7, 1e-11)
    ]
    assert factors == [pytest.approx(0.01), None]


def test_formulae_are_only_arithmetic():
    assert evaluate("2*cmath.sqrt(x).conjugate()", {"x": -4}) == -4j
    assert all(math.isnan(evaluate(text, {}).real) for text in ("len(().__doc__)", "[1][0]", "1/0", "open"))


def test_widths_that_cannot_be_trusted_are_found():
    assert widths.named_particles(THEORY, Physics(groups={"l": "e mu"}, processes="u u~ > zp > s s~ / a, s > l x")) == {
        **{2: False, ZP: True, S: True, 11: False, 13: False, X: False}
    }
    assert not list(widths.overfull_widths(THEORY, {"dark 3": 0.3}, [ZP]))
    assert "have 7.96 times its fixed width" in next(widths.overfull_widths(THEORY, {"dark 3": 1.0}, [ZP]))
    assert "lacks zp → s s" in next(widths.incomplete_widths(THEORY, {f"decay {ZP}": "auto"}, [ZP]))
    assert not list(widths.incomplete_widths(THEORY, {f"decay {ZP}": "auto", f"mass {S}": 501.0}, [ZP]))
    lossy = read_theory(toy(y="cmath.sqrt(1 - (MS/MZp)/(MS/MZp + theta**2))"))
    assert [len([*widths.noisy_widths(lossy, AUTO | {"dark 1": x}, [S])]) for x in (1e-6, 1e-8)] == [0, 1]
    stuck = read_theory(toy(y="theta + ((MS + theta) - MS)"))  # rounding leaves a smooth half of it
    assert [len([*widths.noisy_widths(stuck, AUTO | {"dark 1": x}, [S])]) for x in (1e-6, 1e-16)] == [0, 1]
    cards = (parse_slha(f"BLOCK MASS\n{S} 400\n{X} {m}\nDECAY {S} 1e-15\n1 3 {X} 1 -2", "") for m in (390, 399))
    assert [len([*widths.partonic_widths(THEORY, AUTO, card, [S])]) for card in cards] == [0, 1]


@pytest.fixture
def runs(tmp_path, monkeypatch):
    """The parameters of each sample that the stand-in makes, with σ ∝ gq² and Γ = (y² + ye²) m/16π."""
    made = []

    def events(run, store, cores):
        values = THEORY.values(run.request.physics.parameters)
        made.append((values["MS"], values["theta"], values["gq"]))
        if values["MS"] > 500:
            raise RecastError("MadGraph failed.")
        squares, rate = {13: values["y"] ** 2, 11: values["ye"] ** 2}, 0.1 * values["gq"] ** 2
        width = sum(squares.values()) * values["MS"] / (16 * math.pi)
        slha = f"BLOCK MASS\n {S} {values['MS']}\n {X} 0\nDECAY {S} {width}\n"
        slha += "".join(f" {part / sum(squares.values())} 2 {code} {X}\n" for code, part in squares.items())
        text = pair_lhe(20, mass=values["MS"], slha=slha, init=f"-4 1\n{rate} 1e-6 {rate} 1")
        (folder := tmp_path / f"run{len(made)}").mkdir()
        written(folder / "run.json", '{"version": "0"}')
        return lhe.survey_lhe(written(folder / "events.lhe", text))

    installation = Installation(find_runtime("native", None), "mg5_aMC", "0", toy())
    monkeypatch.setattr("recast.generators.madgraph.own.find_installation", lambda *_: installation)
    monkeypatch.setattr(Run, "events", events)
    monkeypatch.setattr(Run, "terms", lambda _, store, couplings: terms_of([BY_ZP], couplings))
    return made


def card(folder, text, parameters="{WS: auto}", process="u u~ > s s~"):
    start = f"model: external\nsearches: [{SEARCH}]\ninput: {{pythia: PartonLevel:MPI = off}}"
    madgraph = f"    model: toy\n    processes: ['{process}']\n    parameters: {parameters}"
    return written(folder / "card.yaml", f"{start}\ngenerator:\n  madgraph:\n{madgraph}\n{text}\n")


def signal(result):
    return result.searches[SEARCH].regions["mm"].signal


def test_an_input_in_the_place_of_alpha_s_is_kept_from_madgraph(runs, monkeypatch):
    card = b"Block SMINPUTS\n 1 127\n    3 0.25 # Gf\nBlock DARK\n 3 0.1\n"
    files = dict(toy().files)
    files |= {"parameters.py": files["parameters.py"].replace(b"aS", b"Gf"), "restrict_default.dat": card}
    settings = MadGraphSettings(model="toy", processes="u u~ > s s~", parameters={"sminputs 3": 0.5})
    assert own_run(settings, 13000.0, 1, 1).model == toy()
    installation = Installation(find_runtime("native", None), "mg5_aMC", "0", Ufo(tuple(files.items())))
    monkeypatch.setattr("recast.generators.madgraph.own.find_installation", lambda *_: installation)
    run = own_run(settings, 13000.0, 1, 1)
    moved = read_theory(run.model)
    assert moved.entries["Gf"] == "sminputs 103" and run.request.physics.parameters == {"sminputs 103": 0.5}
    assert (moved.defaults["sminputs 103"], moved.defaults["dark 3"]) == (0.25, 0.1)
    altered = widths.altered_inputs(read_theory(installation.model), {}, parse_slha("BLOCK SMINPUTS\n3 0.13", ""))
    assert "changed Gf from 0.25 to 0.13" in next(altered)


def test_a_scan_makes_one_sample_for_each_mass(runs, tmp_path, monkeypatch):
    file = card(tmp_path, f"scan: {{mass {S}: [300, 400, 600], THETA: [1e-8, 3e-8, 9e-8], gq: [0.1, 0.2]}}")
    cost = scan_cost(file, {}, jobs=1, cache=True, progress=False, cluster=None, scheduler=None)[0]
    assert (cost.points, cost.samples, runs) == (18, 3, [])
    prepared = Prepared.of(load_scan_card(file), workers := Workers.local(1))
    result = scan_card(prepared, workers)
    assert runs == [(mass, 3e-8, 0.2) for mass in (300, 400, 600)]
    assert [point.status == "failed" for point in result.points] == [False] * 12 + [True] * 6
    for point in result.points[:12]:
        mass, theta, gq = point.coordinates.values()
        assert point.derived["ctau_m"] == pytest.approx(16 * math.pi * HBAR_C / (theta**2 * mass) / 1000)
        assert point.derived["cross_section_pb"] == pytest.approx(0.1 * gq**2)
    # A worker has all that it needs.
    assert pickle.loads(pickle.dumps(prepared.scan)).model_at((300.0, 9e-8, 0.1)).ctau_mm and len(runs) == 3

    point = result.points[0]
    assert signal(recast.run(point.card, jobs=1)) == pytest.approx(signal(point)) and runs[-1] == runs[0]
    fresh = recast.run(card(tmp_path, ""), {"MS": 300, "theta": 1e-8, "gq": 0.1}, jobs=1)
    assert runs[-1] == (300, 1e-8, 0.1) and signal(fresh) == pytest.approx(signal(point), rel=0.2)


def test_a_coupling_that_changes_the_decays_gets_its_own_samples(runs, tmp_path):
    result = recast.run_scan(card(tmp_path, "scan: {theta: [1e-8, 3e-8]}", "{WS: auto, ye: 1e-8}"), jobs=1)
    assert sorted(theta for _, theta, _ in runs) == [1e-8, 3e-8]
    assert any(
        "theta needs events of its own, since it changes the branching ratios of s" in w for w in result.warnings
    )


def test_a_card_without_model_parameters_runs_with_a_stale_width_but_excludes_nothing(runs, tmp_path):
    sound, stale = (recast.run(card(tmp_path, "", text), jobs=1) for text in ("{MS: 300, WS: auto}", "{MS: 300}"))
    assert [one.searches[SEARCH].mu_limit.range[1] < 1 for one in (sound, stale)] == [True, True]
    assert [doubt for doubt in stale.searches[SEARCH].doubts if "stays at the model's default" in doubt]
    assert not [doubt for doubt in sound.searches[SEARCH].doubts if "default" in doubt] and stale.outcome == "marginal"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"text": "scan:\n  thet: [1, 2]"}, r"line 10: .*did you mean 'theta'"),
        ({"text": "scan:\n  dark 9: [1, 2]"}, r"line 10: .*unknown parameter 'dark 9'"),
        ({"text": "scan:\n  y: [1, 2]"}, r"line 10: .*derives it from theta\. Set one of those"),
        ({"text": "scan:\n  gq: [big]"}, r"line 10: .*'big' is not a number"),
        ({"parameters": "{gq: auto}"}, r"line 8: .*only a width"),
        ({"parameters": "{gq: 1, dark 3: 2}"}, r"line 8: .*given twice"),
        ({"parameters": "{}"}, r"line 8: .*default of 1 GeV.*Write 'WS: auto'"),
        ({"parameters": "{WS: 1e-15}", "process": "u u~ > s s~, s > mu x"}, r"line 8: .*partial width over WS"),
    ],
)
def test_a_wrong_card_gets_its_line_and_the_fix_before_any_events(runs, tmp_path, changes, message):
    with pytest.raises(InputError, match=rf"card\.yaml, {message}"):
        recast.run_scan(card(tmp_path, **{"text": "scan: {MS: [200, 300]}"} | changes), jobs=1)
    assert not runs


def test_an_slha_file_may_give_the_decays_but_not_fix_the_width_along_a_coupling(runs, tmp_path):
    def lifetimes(slha, parameters="{WS: auto}"):
        given = {"slha": str(written(tmp_path / "decays.slha", slha))}
        result = recast.run_scan(card(tmp_path, "scan: {theta: [2e-8, 4e-8]}", parameters), input=given, jobs=1)
        return [point.derived["ctau_m"] for point in result.points]

    longer, shorter = lifetimes(f"DECAY {S} auto\n 1 2 11 {X}")
    assert longer / shorter == pytest.approx(4)
    with pytest.raises(InputError, match=rf"decays\.slha, line 1: .* Write 'DECAY {S} auto'"):
        lifetimes(f"DECAY {S} 1e-15\n 1 2 11 {X}")
    with pytest.raises(InputError, match="stays at the model's default"):
        lifetimes("BLOCK MASS\n 25 125", "{}")
