"""What `recast validate` recomputes. Replace it with the paper's numbers when you change the selection.

For a model's point, write `validation.run("slepton", {"m_slepton": 300}, events=2000)`.
"""

import math
from collections.abc import Iterator

from recast.search import Check, Process, PythiaSource, Validation

# Z → ττ at rest, with the τ as the long-lived particle. Its boost is fixed, so the efficiency has a closed form.
SETTINGS = (
    *("Beams:idA = 11", "Beams:idB = -11", "Beams:eCM = 91.2", "PDF:lepton = off", "PartonLevel:FSR = off"),
    *("WeakSingleBoson:ffbar2gmZ = on", "23:onMode = off", "23:onIfAny = 15", "TauDecays:mode = 0"),
)
BOOST = math.sqrt((45.6 / 1.777) ** 2 - 1)
BINS = ((4, 30, 0.8), (30, 100, 0.5), (100, 300, 0.2))  # from and to in mm, and the efficiency


def validate(validation: Validation) -> Iterator[Check]:
    ctaus = (0.2, 2, 20)  # mm
    sample = Process("Z → ττ", PythiaSource(SETTINGS), long_lived=(15,))
    measured = validation.measure([sample], [f"{ctau} mm" for ctau in ctaus], events=1000)
    for i, ctau in enumerate(ctaus):
        flight = BOOST * ctau
        one = sum(found * (math.exp(-low / flight) - math.exp(-high / flight)) for low, high, found in BINS)
        ours = measured.efficiency("signal", i)
        name, law = f"efficiency at cτ = {ctau} mm", "the exponential decay law"
        yield Check(
            name, ours.value, ours.error, 1 - (1 - one) ** 2, law, tolerance=0.05, kind="independent calculation"
        )
