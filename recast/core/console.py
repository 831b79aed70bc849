"""Keeping the prints of compiled libraries out of the toolkit's own output."""

import ctypes
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def captured_output() -> Iterator[Callable[[], str]]:
    """Divert the process's standard output to a temporary file. Yields a function that reads it so far."""
    libc = ctypes.CDLL(None)
    sys.stdout.flush()
    with tempfile.TemporaryFile() as file:

        def text() -> str:
            libc.fflush(None)
            file.seek(0)
            return file.read().decode(errors="replace")

        original = os.dup(1)
        os.dup2(file.fileno(), 1)
        try:
            yield text
        finally:
            libc.fflush(None)
            os.dup2(original, 1)
            os.close(original)
