import os
import subprocess
import sys

import pytest

SCRIPT = """
from recast.core.arrays import compiled

@compiled
def twice(x):
    return 2 * x

print(twice(21), sum(twice.stats.cache_hits.values()))
"""


@pytest.mark.parametrize(("cache_home", "outputs"), [("home", ["42 0", "42 1"]), ("__pycache__/home", ["42 0"])])
def test_kernels_of_a_read_only_installation_are_cached_elsewhere_if_possible(tmp_path, cache_home, outputs):
    (tmp_path / "script.py").write_text(SCRIPT)
    (tmp_path / "__pycache__").touch()  # as a file it stops even root from writing there
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / cache_home), "NUMBA_CACHE_DIR": ""}
    for expected in outputs:
        done = subprocess.run([sys.executable, tmp_path / "script.py"], env=environment, capture_output=True, text=True)
        assert done.stdout.strip() == expected, done.stderr
