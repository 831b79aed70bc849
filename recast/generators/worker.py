"""The program that produces one chunk in another Python, such as a container's; see `remote.py`.

It loads the toolkit from beside this file, so that the other Python need only hold the dependencies.
"""

import importlib.util
import json
import platform
import sys
from importlib.metadata import version
from pathlib import Path

REQUEST, ANSWER, ARRAYS = "chunk.pickle", "answer.json", "events.npz"


def _load_toolkit() -> None:
    spec = importlib.util.spec_from_file_location("recast", Path(__file__).parents[1] / "__init__.py")
    assert spec is not None and spec.loader is not None
    sys.modules["recast"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["recast"])


def _answer() -> dict[str, object]:
    """Produce the chunk in the working directory. Without one, only show that this Python could."""
    import numpy as np

    from recast.core.errors import InputError, RecastError
    from recast.core.plugins import unpack

    if not Path(REQUEST).exists():
        for module in ("pythia8mc", "recast.generators.pythia"):
            importlib.import_module(module)
        return {"pythia": version("pythia8mc"), "python": platform.python_version()}
    try:
        events = unpack(Path(REQUEST).read_bytes())()
    except RecastError as error:
        return {"error": str(error), "bad_input": isinstance(error, InputError)}
    np.savez(ARRAYS, **events.to_arrays())
    return {"info": dict(events.info)}


if __name__ == "__main__":
    _load_toolkit()
    Path(ANSWER).write_text(json.dumps(_answer()), encoding="utf-8")
