"""The CPU time of a plane of 40 masses by 100 couplings in FASER2, from a cold start and without the cache.

python benchmarks/portal_plane.py [MODEL ...]
"""

import resource
import subprocess
import sys

# The mass and the coupling, and the CPU seconds that FORESEE takes for the same plane (see docs/performance.md).
PLANES = {
    "vector-portal": ({"m_a": (0.01, 1.9), "epsilon": (1e-8, 1e-3)}, 76),
    "alp-photon": ({"m_a": (0.01, 1), "g": (1e-6, 1e-2)}, 65),
    "scalar-portal": ({"m_s": (0.1, 4.7), "theta": (1e-6, 1e-2)}, 137),
}
EVENTS, REQUIRED_GAIN = 3000, 5


def seconds(model: str) -> float:
    mass, coupling = PLANES[model][0].items()
    axes = {
        name: {"from": low, "to": high, "points": points, "spacing": "log"}
        for (name, (low, high)), points in ((mass, 40), (coupling, 100))
    }
    card = {"model": model, "searches": ["faser2"], "search_options": {"faser2": {"count_all": True}}, "scan": axes}
    program = f"import recast; assert not recast.run_scan({card}, events={EVENTS}, jobs=1, cache=False).failures"
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run([sys.executable, "-c", program], check=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main() -> None:
    gains = []
    for model in sys.argv[1:] or PLANES:
        ours, theirs = seconds(model), PLANES[model][1]
        gains.append(theirs / ours)
        print(
            f"{model}: {ours:.1f} s, where FORESEE took {theirs} s on the reference machine: {gains[-1]:.1f} times less"
        )
    sys.exit(min(gains) < REQUIRED_GAIN)


if __name__ == "__main__":
    main()
