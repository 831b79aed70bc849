"""A UFO model's parameters, particles and vertices, read from its text. None of its code is run here."""

import ast
import cmath
import math
import re
import warnings
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from types import CodeType
from typing import Any, NamedTuple, cast

from recast.core.errors import InputError, unknown
from recast.events.slha import parse_slha
from recast.generators.madgraph.ufo import Ufo

Settings = Mapping[str, float | str]  # by block and index; a width may be "auto"
Values = Mapping[str, Any]  # of parameters and couplings by name; NaN where they cannot be computed

_ARITHMETIC = (
    *(ast.Expression, ast.BinOp, ast.UnaryOp, ast.operator, ast.unaryop, ast.Constant, ast.Name, ast.Load, ast.Call),
    *(ast.Attribute, ast.IfExp, ast.Compare, ast.cmpop),
)
_ATTRIBUTES = {"real", "imag", "conjugate", *(name for name in dir(cmath) if not name.startswith("_"))}
_BASICS: dict[str, Any] = {
    "__builtins__": {},
    "cmath": cmath,
    "complex": complex,
    "abs": abs,
    "min": min,
    "max": max,
    "pow": pow,
}


@cache
def _precise_basics() -> dict[str, Any]:
    import mpmath

    context = mpmath.MPContext()
    context.dps = 60
    return _BASICS | {"cmath": context, "complex": context.mpc}


@lru_cache(maxsize=100_000)
def _compiled(formula: str) -> CodeType:
    tree = ast.parse(formula.strip(), mode="eval")
    for node in ast.walk(tree):
        if not isinstance(node, _ARITHMETIC) or (isinstance(node, ast.Attribute) and node.attr not in _ATTRIBUTES):
            raise ValueError(formula)
    return compile(tree, "UFO", "eval")


def evaluate(formula: str, values: Values, basics: dict[str, Any] = _BASICS) -> complex:
    """NaN for anything but arithmetic on known names."""
    try:
        return cast(complex, basics["complex"](eval(_compiled(formula), basics, values)))
    except (ArithmeticError, AttributeError, NameError, RecursionError, SyntaxError, TypeError, ValueError):
        return complex(math.nan)


class Species(NamedTuple):
    """A particle and its antiparticle. The mass and the width are names of parameters."""

    name: str
    antiname: str
    mass: str
    width: str
    spin_states: int
    is_coloured: bool
    is_auxiliary: bool  # a ghost or a Goldstone boson


@dataclass
class Theory:
    """
    Attributes:
        entries: each external parameter's block and index, by its name.
        defaults: their values under the restriction, by block and index.
        tied: the entries that the restriction merges with another.
        tabled: the particles to which the restriction gives a decay table.
        derived: each internal parameter's formula, and whether it is real.
        vertices: the positive codes of the particles, and the names of the couplings.
        dimensions: each coupling's power of GeV; NaN if it is unknown.
        partial_widths: for each particle, the products and the formula of its two-body decays.
        opaque: the words of form factors and propagators, through which a parameter may act unseen.
        is_complete: false if the model makes its vertices by code that was not read.
    """

    entries: dict[str, str] = field(default_factory=dict)
    defaults: dict[str, float | str] = field(default_factory=dict)
    tied: set[str] = field(default_factory=set)
    tabled: set[int] = field(default_factory=set)
    derived: dict[str, tuple[str, bool]] = field(default_factory=dict)
    functions: dict[str, tuple[tuple[str, ...], str]] = field(default_factory=dict)
    couplings: dict[str, str] = field(default_factory=dict)
    particles: dict[int, Species] = field(default_factory=dict)
    vertices: list[tuple[tuple[int, ...], tuple[str, ...]]] = field(default_factory=list)
    dimensions: dict[str, float] = field(default_factory=dict)
    partial_widths: dict[int, list[tuple[tuple[int, ...], str]]] = field(default_factory=dict)
    opaque: set[str] = field(default_factory=set)
    is_complete: bool = True

    @cached_property
    def _names(self) -> dict[str, str]:
        return {entry: name for name, entry in self.entries.items()}

    def name_of(self, entry: str) -> str:
        return self._names.get(entry, entry)

    def entry_of(self, name: str) -> str:
        """The block and index of a parameter that is given so, or by its name in any case."""
        if re.fullmatch(r"[A-Za-z]\w*( +[0-9]{1,10}){1,4}", name, re.ASCII):
            block, *indices = name.lower().split()
            entry = " ".join([block, *(str(int(index)) for index in indices)])
            if entry in self._names or not self.is_complete:
                return entry
            own = self.particles.get(int(indices[0])) if block in ("mass", "decay") else None
            if own is None or (name := own.mass if block == "mass" else own.width) not in self.derived:
                raise InputError(unknown("parameter", entry, [*self.entries, *self._names]))
        spellings = [name, *(own for own in (*self.entries, *self.derived) if own.lower() == name.lower())]
        name = next((own for own in spellings if own in self.entries or own in self.derived), name)
        if name in self.derived:
            sources = ", ".join(sorted(self._sources(name)))
            fix = f"derives it from {sources}. Set one of those" if sources else "fixes it. Leave it out"
            raise InputError(f"{name} is no external parameter: the model {fix}.")
        if name not in self.entries:
            raise InputError(unknown("parameter", name, self.entries))
        return self.entries[name]

    def _sources(self, name: str) -> set[str]:
        found, waiting = {name}, [name]
        while waiting:
            formula = self.derived.get(waiting.pop(), ("",))[0]
            waiting += (words := set(re.findall(r"\w+", formula)) - found)
            found |= words
        return found & self.entries.keys()

    def values(self, settings: Settings, precise: Collection[str] = ()) -> Values:
        """With some entries changed. An automatic width is NaN. `precise` are the only couplings, with 60 digits."""
        basics = _precise_basics() if precise else _BASICS
        values: dict[str, Any] = {}

        def function(arguments: tuple[str, ...], formula: str) -> Any:
            return lambda *given: evaluate(formula, values | dict(zip(arguments, given, strict=True)), basics)

        values |= {name: function(*definition) for name, definition in self.functions.items()}
        values |= {"complexconjugate": lambda z: z.conjugate(), "re": lambda z: z.real, "im": lambda z: z.imag}
        for name, entry in self.entries.items():
            value = settings.get(entry, self.defaults[entry])
            values[name] = math.nan if isinstance(value, str) else basics["complex"](value).real
        for name, (formula, is_real) in self.derived.items():
            number = evaluate(formula, values, basics)
            values[name] = number.real if is_real else number
        return values | {name: evaluate(self.couplings[name], values, basics) for name in precise or self.couplings}

    def mass(self, code: int, values: Values) -> float:
        return float(abs(values.get(self.particles[code].mass, math.nan)))

    def width(self, code: int, values: Values) -> float:
        return float(abs(values.get(self.particles[code].width, math.nan)))

    def two_body_widths(self, code: int, values: Values) -> Iterator[tuple[tuple[int, ...], float]]:
        """The products and the partial width of each open decay in the model's decays.py."""
        for products, formula in self.partial_widths.get(code, ()):
            if sum(self.mass(other, values) for other in products) < self.mass(code, values):
                yield products, evaluate(formula, values).real

    def is_automatic(self, code: int, settings: Settings) -> bool:
        return settings.get(f"decay {code}", self.defaults.get(f"decay {code}")) == "auto"


def _plain(node: ast.expr) -> Any:
    """A literal, with the last word of `Param.MZ` or `P.e__minus__.anti()` for that object."""
    match node:
        case ast.Call(func=ast.Attribute(value=owner, attr="anti")):
            return _plain(owner)
        case ast.Attribute(attr=name) | ast.Name(id=name):
            return name
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return tuple(map(_plain, items))
        case ast.Dict(keys=keys, values=items):
            return {_plain(key): _plain(item) for key, item in zip(keys, items, strict=True) if key}
        case ast.Constant(value=value):
            return value
    return evaluate(ast.unparse(node), {}).real


def _declared(text: bytes, kind: str) -> Iterator[tuple[str, Any]]:
    """The name and the keywords of each `name = Kind(...)`, or the particle's name for its `anti()`."""
    with warnings.catch_warnings(action="ignore"):  # of the backslashes in TeX names
        statements = ast.parse(text.decode("latin-1")).body
    for statement in statements:
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)], value=ast.Call(func=ast.Name(id=called)) as call):
                if called == kind:
                    yield name, {keyword.arg: _plain(keyword.value) for keyword in call.keywords}
            case ast.Assign(targets=[ast.Name(id=name)], value=ast.Call(func=ast.Attribute(attr="anti")) as call):
                yield name, _plain(call)


def _momenta(node: ast.expr) -> float:
    """How many powers of momentum a Lorentz structure has."""
    match node:
        case ast.Call(func=ast.Name(id=name)):
            return float(name in ("P", "PSlash"))
        case ast.Constant():
            return 0.0
        case ast.UnaryOp(operand=inner) | ast.BinOp(left=inner, op=ast.Div(), right=ast.Constant()):
            return _momenta(inner)
        case ast.BinOp(op=ast.Add() | ast.Sub(), right=term):  # all terms have the same
            return _momenta(term)
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            return _momenta(left) + _momenta(right)
        case ast.BinOp(left=base, op=ast.Pow(), right=ast.Constant(value=int(power))):
            return _momenta(base) * power
    return math.nan


def _read_parameters(theory: Theory, files: Mapping[str, bytes]) -> dict[str, str]:
    """Returns the parameters' names by those of their variables."""
    names = {}
    for variable, own in _declared(files["parameters.py"], "Parameter"):
        name = names[variable] = own["name"]
        if own["nature"] == "external":
            entry = theory.entries[name] = " ".join(map(str, (own["lhablock"].lower(), *map(int, own["lhacode"]))))
            theory.defaults[entry] = evaluate(str(own["value"]), {}).real
        else:
            theory.derived[name] = str(own["value"]), own["type"] == "real"
    for _, own in _declared(files.get("function_library.py", b""), "Function"):
        arguments = own["arguments"]
        theory.functions[own["name"]] = (arguments,) if isinstance(arguments, str) else arguments, own["expression"]
    return names


def _read_interactions(theory: Theory, files: Mapping[str, bytes], parameters: Mapping[str, str]) -> None:
    codes: dict[str, int] = {}
    for variable, own in _declared(files["particles.py"], "Particle"):
        code = codes[variable] = codes[own] if isinstance(own, str) else abs(int(own["pdg_code"]))
        if code not in theory.particles:
            is_auxiliary = own.get("spin", 1) < 0 or any(
                value for key, value in own.items() if key and re.match("goldstone|ghost", key.lower())
            )
            names = (own["name"], own["antiname"], parameters[own["mass"]], parameters[own["width"]])
            theory.particles[code] = Species(*names, own.get("spin", 1), own.get("color", 1) != 1, is_auxiliary)
    couplings = dict(_declared(files["couplings.py"], "Coupling"))
    theory.couplings = {own["name"]: str(own["value"]) for own in couplings.values()}
    structures = {name: own["structure"] for name, own in _declared(files.get("lorentz.py", b""), "Lorentz")}
    for _, own in _declared(files["vertices.py"], "Vertex"):
        members = tuple(codes[variable] for variable in own["particles"])
        used = {key: couplings[variable]["name"] for key, variable in own["couplings"].items()}
        fields = sum(1 if theory.particles[code].spin_states % 2 else 1.5 for code in members)
        for (_, position), name in used.items():
            structure = ast.parse(structures.get(own["lorentz"][position], "unknown").strip(), mode="eval")
            theory.dimensions[name] = 4 - fields - _momenta(structure.body)
        theory.vertices.append((members, tuple(used.values())))
    for _, own in _declared(files.get("decays.py", b""), "Decay"):
        theory.partial_widths[codes[own["particle"]]] = [
            (tuple(codes[variable] for variable in products), formula)
            for products, formula in own["partial_widths"].items()
        ]


def _restrict(theory: Theory, card: bytes, name: str) -> None:
    spectrum = parse_slha(card.decode("latin-1"), name)
    theory.tabled = {abs(code) for code in spectrum.channels}
    theory.defaults |= {f"decay {code}": width for code, width in spectrum.widths.items()}
    theory.defaults |= {f"decay {int(code)}": "auto" for code in re.findall(rb"(?im)^\s*decay\s+(\d+)\s+auto", card)}
    for block, listed in spectrum.blocks.items():
        sizes = [abs(value) for value in listed.values()]
        for index, value in listed.items():
            theory.defaults[entry := " ".join(map(str, (block, *index)))] = value
            if sizes.count(abs(value)) > 1 and abs(value) not in (1e-99, 0.9999999):  # which stand for a free 0 and 1
                theory.tied.add(entry)


@lru_cache(maxsize=4)
def read_theory(model: Ufo, restriction: str | None = None) -> Theory:
    """As much as can be read. Whether the model is sound is for MadGraph to say."""
    theory, files = Theory(), dict(model.files)
    try:
        _read_interactions(theory, files, _read_parameters(theory, files))
        if card := files.get(name := f"restrict_{restriction or 'default'}.dat"):
            _restrict(theory, card, name)
    except (AttributeError, LookupError, RecursionError, SyntaxError, TypeError, ValueError):
        theory.is_complete = False
    made = sum(len(re.findall(rb"(?m)^(?!\s*#|class ).*?\bVertex\(", t)) for n, t in files.items() if n.endswith(".py"))
    theory.is_complete &= made == len(theory.vertices) > 0
    for name, text in files.items():
        if name in ("form_factors.py", "propagators.py", "running.py") or name.lower().endswith((".f", ".f90")):
            theory.opaque |= set(re.findall(r"\w+", text.decode("latin-1").lower().replace("mdl_", "")))
    return theory
