"""Random numbers that are a function of a key.

Every event carries a 64-bit key, and its copies and particles derive theirs from it. A draw therefore does
not depend on how events are cut into chunks, on the number of workers, or on what else was drawn.
"""

import hashlib

import numpy as np
from scipy.special import ndtri

from recast.core.arrays import Array


def key_of(*labels: object) -> int:
    """A 64-bit key that depends on the labels' text alone."""
    return int.from_bytes(hashlib.blake2b(repr(labels).encode(), digest_size=8).digest())


def derive(keys: Array, index: Array | int) -> Array:
    """Independent keys, one for each pair of key and index (SplitMix64, Steele, Lea and Flood 2014)."""
    steps = np.atleast_1d(np.asarray(index, dtype=np.uint64)) + np.uint64(1)
    z: Array = keys + steps * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.asarray(z ^ (z >> np.uint64(31)))


def uniform(keys: Array, purpose: str) -> Array:
    """One number strictly between 0 and 1 for each key. Different purposes are independent."""
    return np.asarray(((derive(keys, key_of(purpose)) >> np.uint64(12)) + 0.5) * 2.0**-52)


def normal(keys: Array, purpose: str) -> Array:
    """One standard normal number for each key."""
    return np.asarray(ndtri(uniform(keys, purpose)))


def azimuth(keys: Array, purpose: str) -> Array:
    return 2 * np.pi * uniform(keys, purpose)
