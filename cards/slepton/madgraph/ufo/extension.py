"""Unmixed charged sleptons, made by γ*/Z, that decay to their lepton and a Majorana fermion n1.

There are no sneutrinos, and so no W couplings.
"""

from .fields import FERMION, LEFT, RIGHT, SCALAR, by_code, neutral_currents, parameter, particle, vertex

n1 = particle(1000022, "n1", FERMION, mass=1.0, stable=True)

for flavour, lepton in (("e", 11), ("mu", 13), ("ta", 15)):
    for side, offset, isospin in (("l", 1000000, -0.5), ("r", 2000000, 0.0)):
        code, name = offset + lepton, f"s{flavour}{side}"
        slepton, anti = particle(code, name, SCALAR, mass=400.0, charge=-1), by_code(-code)

        currents = neutral_currents(-1, isospin)
        for i, (boson, coupling) in enumerate(currents):
            vertex([boson, slepton, anti], {"P(1,2) - P(1,3)": coupling}, "QED")
            for second, other in currents[i:]:
                vertex([boson, second, slepton, anti], {"Metric(1,2)": f"2*({coupling})*({other})"}, "QED", 2)

        # The projector that stands beside the lepton's field has the lepton's chirality.
        y = parameter("y" + name, "DARK", code, 1e-7).name
        own, opposite = (LEFT, RIGHT) if side == "l" else (RIGHT, LEFT)
        vertex([n1, by_code(lepton), anti], {own: y})
        vertex([by_code(-lepton), n1, slepton], {opposite: y})
