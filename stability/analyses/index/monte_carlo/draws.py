"""Breaches drawn from the distributions that lie behind the rule's formulas."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Draws(NamedTuple):
    """In metres. `height` is above the waterline."""

    aft: Floats
    forward: Floats
    depth: Floats
    height: Floats
    is_port: NDArray[np.bool_]


def _knuckle(longest: float) -> float:
    """Where the density turns, given that it starts at 11, and that 11/12 of all breaches are shorter."""
    roots = np.roots([66.0, -(66 * longest + 12), 11 * longest])
    return float(roots.min())


def _lengths(chance: Floats, subdivision_length: float) -> Floats:
    """As shares of Ls. The density is two straight lines, and the second falls to zero."""
    longest = min(10 / 33, 60 / subdivision_length)
    knuckle = (
        _knuckle(longest) if subdivision_length <= 260 else _knuckle(60 / 260) * 260 / subdivision_length
    )
    at_knuckle = 2 / 12 / (longest - knuckle)
    at_zero = 2 * 11 / 12 / knuckle - at_knuckle
    fall = (at_zero - at_knuckle) / knuckle
    early = np.minimum(chance, 11 / 12)
    short = 2 * early / (at_zero + np.sqrt(at_zero**2 - 2 * fall * early))
    return np.where(chance < 11 / 12, short, longest - (longest - knuckle) * np.sqrt(12 * (1 - chance)))


def draw(random: np.random.Generator, count: int, terminals: tuple[float, float], breadth: float) -> Draws:
    place, length_chance, depth_chance, height_chance, side = random.random((count, 5)).T
    subdivision_length = terminals[1] - terminals[0]
    length = _lengths(length_chance, subdivision_length)
    # Near a terminal, a breach is shortened about its centre.
    half = np.minimum(length / 2, np.minimum(place, 1 - place))
    # The density of depth falls in a straight line from 3.2/B' at the shell to 0.8/B' at B'/2.
    depth = np.minimum((3.2 - np.sqrt(3.2**2 - 9.6 * depth_chance)) / 4.8, 15 * length)
    return Draws(
        terminals[0] + (place - half) * subdivision_length,
        terminals[0] + (place + half) * subdivision_length,
        depth * breadth,
        np.interp(height_chance, (0.0, 0.8, 1.0), (0.0, 7.8, 12.5)),
        side < 0.5,
    )
