"""Unmixed charged sleptons, made by γ*/Z, that decay to their lepton and a Majorana fermion n1.

There are no sneutrinos, and so no W couplings.
"""

from .fields import FERMION, LEFT, RIGHT, SCALAR, by_code, neutral_currents, parameter, particle, vertex

n1 = particle(1000022, "n1", FERMION, mass=1.0, stable=True)

# The left and the right one, by the names that MadGraph imposes on their PDG codes.
for lepton, names in ((11, ("el", "er")), (13, ("mul", "mur")), (15, ("ta1", "ta2"))):
    for name, code, isospin in ((names[0], 1000000 + lepton, -0.5), (names[1], 2000000 + lepton, 0.0)):
        slepton, anti = particle(code, name, SCALAR, mass=400.0, charge=-1), by_code(-code)

        currents = neutral_currents(-1, isospin)
        for i, (boson, coupling) in enumerate(currents):
            vertex([boson, slepton, anti], {"P(1,2) - P(1,3)": coupling}, "QED")
            for second, other in currents[i:]:
                vertex([boson, second, slepton, anti], {"Metric(1,2)": f"2*({coupling})*({other})"}, "QED", 2)

        # The projector that stands beside the lepton's field has the lepton's chirality.
        y = parameter("y" + name, "DARK", code, 1e-7).name
        own, opposite = (LEFT, RIGHT) if isospin else (RIGHT, LEFT)
        vertex([n1, by_code(lepton), anti], {own: y})
        vertex([by_code(-lepton), n1, slepton], {opposite: y})
