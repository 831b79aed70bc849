"""A toy portal whose limit on a coupling has two edges and a tip, all known in closed form."""

import numpy as np
from plugin_kit import write
from scipy.special import lambertw

TIP = 0.137  # GeV

MODEL = '''
    """A toy portal."""
    from recast.model import Energy, Model, Number, Overlay

    class Portal(Model):
        mass: Energy = 0.05
        epsilon: Number = 1e-5
        flavour: str = "e"

        @property
        def ctau_mm(self):
            return 1e-11 / (self.epsilon**2 * self.mass)

        def processes(self, sqrt_s):
            return []

        def overlays(self):
            low = {"e": 1e-6, "mu": 1e-5, "none": 1.0}[self.flavour]
            corners = [(low, 1e-4), (low, 0.5), (1e5, 0.5), (1e5, 1e-4)]
            return [
                Overlay("Dump", "Doe et al., arXiv:0001.00001", ("epsilon", "mass"), corners),
                Overlay("Elsewhere", "Roe", ("mass", "theta"), corners),
            ] * (low < 1)
'''

# With u = (ε m / 2e-6 GeV)², the signal over the limit is (TIP / m)³ (e u / 2)² exp(-u), which peaks at u = 2.
SEARCH = f"""
    import math
    from recast.search import Finding, PointSearch

    class Far(PointSearch):
        def evaluate(self, model):
            u = (model.epsilon * model.mass / 2e-6) ** 2
            signal = ({TIP} / model.mass) ** 3 * (math.e * u / 2) ** 2 * math.exp(-u)
            return Finding("a formula", signal > 1, 1 / signal if signal > 1e-40 else None)
"""


def edges(mass, factor=1.0):
    """The two couplings at which the limit times `factor` is one."""
    root = -np.sqrt(factor * (np.asarray(mass) / TIP) ** 3) / np.e
    return [2e-6 / mass * np.sqrt(-2 * lambertw(root, branch).real) for branch in (0, -1)]


def span(first, last, points):
    return {"from": first, "to": last, "points": points, "spacing": "log"}


def valley_card(folder, masses, couplings, **keys):
    """`masses` and `couplings` are numbers of points, or entries of a card."""
    write(folder, {"portal.py": MODEL})
    write(folder / "far", {"search.py": SEARCH, "search.yaml": "{title: Far, sqrt_s: 13 TeV, confidence_level: 0.9}"})
    axes = {
        "mass": span(0.01, 1, masses) if isinstance(masses, int) else masses,
        "epsilon": span(1e-7, 1e-2, couplings) if isinstance(couplings, int) else couplings,
    }
    card = {"model": str(folder / "portal.py"), "searches": [str(folder / "far")]}
    return card | {"scan": axes | keys.pop("scan", {})} | keys
