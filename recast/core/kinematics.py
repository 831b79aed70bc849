"""Boosts, rotations and draws of directions. Public as `recast.model.kinematics`.

A four-momentum is an array (E, px, py, pz), each of one number for each event.
"""

import numpy as np

from recast.core.arrays import Array


def kallen(s: Array | float, m1: Array | float, m2: Array | float) -> Array:
    """λ(s, m₁², m₂²), and zero below the threshold."""
    return np.asarray(np.maximum(s - (m1 + m2) ** 2, 0.0) * np.abs(s - (m1 - m2) ** 2))


def two_body_momentum(parent: Array | float, first: Array | float, second: Array | float) -> Array:
    """The momentum of each product in the rest frame of the parent, from the three masses."""
    product = (parent - first - second) * (parent + first + second) * (parent - first + second)
    return np.asarray(np.sqrt(np.maximum(product * (parent + first - second), 0.0)) / (2 * parent))


def on_shell(momentum: Array, mass: Array | float) -> Array:
    return np.array([np.sqrt((momentum**2).sum(0) + mass**2), *momentum])


def boost(p: Array, parent: Array, mass: Array | float) -> Array:
    """`p`, given in the rest frame of `parent`, in the frame in which `parent` is given."""
    energy = (p[0] * parent[0] + (p[1:] * parent[1:]).sum(0)) / mass
    return np.array([energy, *(p[1:] + parent[1:] * (p[0] + energy) / (parent[0] + mass))])


def about_y(p: Array, angle: Array) -> Array:
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([p[0], cos * p[1] + sin * p[3], p[2], cos * p[3] - sin * p[1]])


def about_z(p: Array, angle: Array) -> Array:
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([p[0], cos * p[1] - sin * p[2], cos * p[2] + sin * p[1], p[3]])


def direction(cos_theta: Array, azimuth: Array) -> Array:
    sin_theta = np.sqrt(np.maximum(1 - cos_theta**2, 0.0))
    return np.array([sin_theta * np.cos(azimuth), sin_theta * np.sin(azimuth), cos_theta])


def quantile(edges: Array, contents: Array, level: Array) -> Array:
    """The values below which the fractions `level` of a histogram lie."""
    cumulative = np.concatenate([[0.0], np.cumsum(contents)])
    return np.asarray(np.interp(level * cumulative[-1], cumulative, edges))


def quadratic_cosine(flat: Array | float, curved: Array | float, level: Array) -> Array:
    """The quantiles `level` of the density flat + curved c² between c = -1 and 1."""
    wanted, cosine = (2 * level - 1) * (flat + curved / 3), np.zeros(len(level))
    for halving in range(1, 31):
        cosine -= np.sign(cosine * (flat + curved / 3 * cosine**2) - wanted) * 0.5**halving
    return cosine
