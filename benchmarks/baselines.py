"""What `run.py` compares with. Each imports only what it needs, since start-up is timed too."""

import json
import sys


def pythia(events: str, *processes: str) -> None:
    """A bare loop for each process, given as a JSON list of settings."""
    import pythia8mc

    for settings in processes:
        generator = pythia8mc.Pythia("", False)
        if not (all(map(generator.readString, json.loads(settings))) and generator.init()):
            sys.exit("Pythia could not start.")
        for _ in range(int(events)):
            generator.next()


def hepmc(*paths: str) -> None:
    import pyhepmc

    for path in paths:
        with pyhepmc.open(path) as file:
            print(path, sum(1 for _ in file))


if __name__ == "__main__":
    (pythia if sys.argv[1] == "pythia" else hepmc)(*sys.argv[2:])
