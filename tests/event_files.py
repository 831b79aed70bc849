"""Small event files of known content. The HepMC ones are written by pyhepmc, not by the toolkit."""

import numpy as np
import pyhepmc

PHI, DARK = 9000001, 9000002
HBAR_C = 1.973269804e-13  # GeV mm


def on_shell(momentum, mass):
    return np.array([*momentum, np.sqrt(np.dot(momentum, momentum) + mass**2)])


def two_body(rng, parent, m1, m2):
    """The four-momenta (px, py, pz, E) of an isotropic decay."""
    mass = np.sqrt(parent[3] ** 2 - parent[:3] @ parent[:3])
    size = np.sqrt((mass**2 - (m1 + m2) ** 2) * (mass**2 - (m1 - m2) ** 2)) / (2 * mass)
    direction = rng.normal(size=3)
    rest = on_shell(size * direction / np.linalg.norm(direction), m1)
    first = on_shell(rest[:3] + parent[:3] * (rest[:3] @ parent[:3] / (parent[3] + mass) + rest[3]) / mass, m1)
    return first, parent - first


def higgs_event(rng, ctau=1000.0, mass=50.0, higgs=True, copies=0, dark=DARK, decayed=2):
    """pp → e h, h → φφ, φ → γ + dark, as rows of (pdg, status, mother or None, momentum, mass, vertex)."""
    origin, rows = np.zeros(4), []

    def add(pdg, status, mother, momentum, own_mass, vertex=origin):
        rows.append((pdg, status, mother, momentum, own_mass, vertex))
        return len(rows) - 1

    for sign in (1, -1):
        add(2212, 4, None, on_shell([0, 0, sign * 6500], 0.938), 0.938)
    boson = on_shell([*rng.normal(0, 90, 2), rng.normal(0, 40)], 125.0)
    add(11, 1, 0, on_shell([-boson[0], -boson[1], 10], 0.0), 0.0)
    source = add(25, 2, 0, boson, 125.0) if higgs else 0
    for number, momentum in enumerate(two_body(rng, boson, mass, mass)):
        parent = source
        for _ in range(copies):
            parent = add(PHI, 44, parent, momentum, mass)
        parent = add(PHI, 2 if number < decayed else 1, parent, momentum, mass)
        vertex = momentum / mass * rng.exponential(1.0) * ctau
        for pdg, own, own_mass in zip((22, dark), two_body(rng, momentum, 0.0, 1.0), (0.0, 1.0), strict=True):
            if number < decayed:
                add(pdg, 1, parent, own, own_mass, vertex)
    return rows


def higgs_events(count, seed=1, **options):
    rng = np.random.default_rng(seed)
    return [higgs_event(rng, **options) for _ in range(count)]


def write_hepmc(
    path, events, version=3, weights=None, names=("Weight",), cross_section=0.5, units="GEV MM", shift=None
):
    """`cross_section` is one value in pb or one for each event. `shift` moves the collision, by (x, y, z, ct) in mm."""
    run = pyhepmc.GenRunInfo()
    run.weight_names = list(names)
    momentum_unit, length_unit = units.split()
    per_gev, per_mm = {"GEV": 1, "MEV": 1000}[momentum_unit], {"MM": 1, "CM": 0.1}[length_unit]
    with pyhepmc.open(path, "w", format=f"hepmc{version}") as file:
        for number, rows in enumerate(events):
            event = pyhepmc.GenEvent(run, getattr(pyhepmc.Units, momentum_unit), getattr(pyhepmc.Units, length_unit))
            event.event_number, particles, vertices = number, [], {}
            for pdg, status, mother, momentum, mass, position in rows:
                particles.append(pyhepmc.GenParticle(tuple(momentum * per_gev), pdg, status))
                particles[-1].generated_mass = mass * per_gev
                event.add_particle(particles[-1])
                if mother is not None and mother not in vertices:
                    vertices[mother] = pyhepmc.GenVertex(tuple((position + np.array(shift or 0.0)) * per_mm))
                    for incoming in particles[:2] if mother == 0 else [particles[mother]]:
                        vertices[mother].add_particle_in(incoming)
                    event.add_vertex(vertices[mother])
                if mother is not None:
                    vertices[mother].add_particle_out(particles[-1])
            event.weights = [1.0] if weights is None else np.atleast_1d(weights[number]).tolist()
            if cross_section is not None:
                event.cross_section = pyhepmc.GenCrossSection()
                event.cross_section.set_cross_section(np.broadcast_to(cross_section, len(events))[number], 0.0)
            file.write(event)
    return path


def write_delphes(path, events, shift=(0, 0, 0, 0), times=True):
    import awkward as ak
    import uproot

    def entry(pdg, status, mother, momentum, mass, position):
        x, y, z, ct = position + np.array(shift) if mother is not None else np.zeros(4)
        place = {"X": x, "Y": y, "Z": z, "T": times * ct / 299792458e3}
        codes = {"PID": pdg, "Status": status, "M1": -1 if mother is None else mother}
        return codes | dict(zip(("Px", "Py", "Pz"), momentum[:3], strict=True)) | {"Mass": mass} | place

    branches = {
        "Particle": ak.Array([[entry(*row) for row in rows] for rows in events]),
        "Event": ak.Array([[{"Weight": 2.0, "CrossSection": 0.5, "CrossSectionError": 0.0}]] * len(events)),
    }
    with uproot.recreate(path) as file:
        types = {name: array.type.content for name, array in branches.items()}
        naming = {"field_name": lambda outer, inner: f"{outer}.{inner}", "counter_name": lambda name: f"{name}_size"}
        file.mktree("Delphes", types, **naming).extend(branches)
    return path


def qnumbers(code, charge3, has_antiparticle, colour=1):
    return f"BLOCK QNUMBERS {code}\n 1 {charge3}\n 2 1\n 3 {colour}\n 4 {int(has_antiparticle)}\n"


def smuon_slha(ctau=30.0, channels="1.0 2 13 1000039"):
    return f"BLOCK MASS\n 2000013 400\n 1000039 0\nDECAY 2000013 {HBAR_C / ctau:.9e}\n {channels}\n"


def pair_lhe(
    count=5,
    pdg=(2000013, -2000013),
    mass=400.0,
    slha="",
    weights=None,
    init="-4 1\n0.5 0.001 0.5 1",
    ctau=0.0,
    banner="",
    beam=6500.0,
    seed=1,
    extra="",
    process=lambda number: 1,
    colours=("501 0", "0 501", "0 0", "0 0"),
):
    """The text of an LHE file of q q̄ → a pair of undecayed particles. `ctau` fills the lifetime column."""
    rng = np.random.default_rng(seed)
    lines = ['<LesHouchesEvents version="3.0">', "<header>", banner, f"<slha>\n{slha}</slha>", "</header>"]
    lines += ["<init>", f"2212 2212 {beam} {beam} 0 0 0 0 {init}", "</init>"]
    for number in range(count):
        energy = mass * rng.uniform(1.1, 1.8) + 5
        incoming = [on_shell([0, 0, sign * energy], 0) for sign in (1, -1)]
        momenta = [*incoming, *two_body(rng, sum(incoming), mass, mass)]
        lines += [
            "<event>",
            f"4 {process(number)} {0.5 if weights is None else weights[number]} {2 * energy} 0.008 0.1",
        ]
        for i, (code, colour, p) in enumerate(zip((2, -2, *pdg), colours, momenta, strict=True)):
            codes, numbers = f"{code} {'-1 0 0' if i < 2 else '1 1 2'} {colour}", " ".join(f"{x:.10e}" for x in p)
            lines.append(f"{codes} {numbers} {mass * (i > 1)} {rng.exponential(1.0) * ctau * (i > 1):.5e} 9")
        lines.append(f"{extra}</event>")
    return "\n".join([*lines, "</LesHouchesEvents>\n"])


def written(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def external(*files, ctau=None, **options):
    """The `external` model on some files."""
    from recast.core.schema import parse
    from recast.events.cache import Cache
    from recast.model.external.input import Input
    from recast.model.external.model import External

    given = parse(Input, {"files": list(files), "pythia": "PartonLevel:MPI = off"} | options, "input")
    return External.from_layers([{} if ctau is None else {"ctau": ctau}], "test").with_input(given, Cache(None))


def events_of(model, count=10**6):
    """The record of a model's first process."""
    from recast.events.record import concatenate

    return concatenate([chunk.produce() for chunk in model.processes(13000.0)[0].source.chunks(count, 1)], {})
