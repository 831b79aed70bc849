"""The vocabulary of the toolkit's UFO extensions.

The driver copies this file and a model's extension into a copy of MadGraph's own Standard Model. Whatever they
create joins that model's lists. They run in MadGraph's Python, which may be as old as 3.7.
"""

import sys

# The Standard Model's files import each other by their bare names in some releases, and relatively in others.
_model = sys.modules[__package__]
_ufo, P, _parameters = _model.object_library, _model.particles, _model.parameters

NP = _ufo.CouplingOrder(name="NP", expansion_order=99, hierarchy=2)

SCALAR, FERMION, VECTOR = 1, 2, 3  # 2s + 1
LEFT, RIGHT = "ProjM(2,1)", "ProjP(2,1)"
CURRENT = "Gamma(3,2,1)"
LEFT_CURRENT, RIGHT_CURRENT = "Gamma(3,2,-1)*ProjM(-1,1)", "Gamma(3,2,-1)*ProjP(-1,1)"


def by_code(code):
    """A particle of the Standard Model or of the extension. A neutral one may be its own antiparticle."""
    found = {particle.pdg_code: particle for particle in _ufo.all_particles}
    return found[code] if code in found else found[-code]


def parameter(name, block, index, value):
    """An entry of the parameter card."""
    return _ufo.Parameter(name, "external", "real", value, name, lhablock=block, lhacode=[index])


def particle(code, name, spin, mass, charge=0, stable=False):
    """A colourless particle. A charged one is called NAME- and NAME+; a neutral one is its own antiparticle."""
    names = (name + "-", name + "+") if charge else (name, name)
    width = _parameters.ZERO if stable else parameter("W" + name, "DECAY", code, 1.0)
    made = _ufo.Particle(
        code, *names, spin, 1, parameter("M" + name, "MASS", code, mass), width, *names, charge, GhostNumber=0
    )
    if charge:
        made.anti()
    return made


def vertex(particles, terms, order="NP", power=1):
    """`terms` gives each Lorentz structure's factor in the Lagrangian; the Feynman rule is i times that."""
    name = f"NEW{len(_ufo.all_vertices)}"
    spins = [particle.spin for particle in particles]
    letters = "".join(" SFV"[spin] for spin in spins)
    structures, couplings = [], {}
    for i, (structure, factor) in enumerate(terms.items()):
        structures.append(_ufo.Lorentz(f"{letters}{100 + len(_ufo.all_lorentz)}", spins, structure))
        couplings[0, i] = _ufo.Coupling(f"GC_{name}_{i}", f"complex(0,1)*({factor})", {order: power})
    colour = "Identity(1,2)" if particles[0].color != 1 else "1"
    _ufo.Vertex(f"V_{name}", particles, [colour], structures, couplings)


def neutral_currents(charge, isospin):
    """The couplings to the photon and the Z, with the signs of MadGraph's Standard Model."""
    return [(P.a, f"ee*({charge})"), (P.Z, f"ee*(({isospin}) - ({charge})*sw**2)/(sw*cw)")]
