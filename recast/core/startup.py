"""Settings that make the toolkit's own processes start and end sooner. They are never applied to a user's program."""

import atexit
import ctypes
import gc
import os
from contextlib import suppress

# Every core has its own worker, so threads within a library would only compete.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def tune_process() -> None:
    """Call it before NumPy is imported."""
    for name, value in ONE_THREAD.items():
        os.environ.setdefault(name, value)
    # Importing makes a million objects that all stay. Looking for garbage among them takes a fifth of the time.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    # Otherwise glibc hands each large temporary array back to the kernel, which must clear it for the next one.
    with suppress(AttributeError, OSError):
        for option in (_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD):
            ctypes.CDLL(None).mallopt(option, 32 << 20)
