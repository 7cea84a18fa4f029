"""p, r, v and b: the chance that a breach has a given length, depth and height [C 2.3.2.2, C 2.3.2.3]."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

DECK_CLAUSE = "C 2.3.2.3-4"
GREATEST_HEIGHT = 12.5  # of a breach above the waterline, in m


class Density(NamedTuple):
    """The two straight lines that give the density of a breach's length, as a share of Ls."""

    jm: float
    jk: float
    b11: float
    b12: float
    b21: float
    b22: float


def _knuckle(longest: float) -> float:
    return longest / 2 + (1 - math.sqrt(1 - 55 / 6 * longest + 121 / 4 * longest**2)) / 11


def length_density(subdivision_length: float) -> Density:
    """Jm, Jk and the coefficients b11 to b22, for Ls in m [C 2.3.2.2-2; SOLAS II-1/7-1.1.1]."""
    jm = min(10 / 33, 60 / subdivision_length)
    if subdivision_length <= 260:
        jk = _knuckle(jm)
        b12 = 11.0
    else:
        jk = _knuckle(3 / 13) * 260 / subdivision_length
        b12 = (11 / jk - 1 / (jm - jk)) / 6
    b11 = (2 / ((jm - jk) * jk) - 11 / jk**2) / 6
    b21 = -1 / (6 * (jm - jk) ** 2)
    return Density(jm, jk, b11, b12, b21, -b21 * jm)


def _first_line(d: Density, j: float, upto: float) -> float:
    return -d.b11 * upto**3 / 3 + (d.b11 * j - d.b12) * upto**2 / 2 + d.b12 * j * upto


def p_within(d: Density, j: float, terminals: int) -> float:
    """p(x1, x2): the chance that a breach lies within a length [C 2.3.2.2-2; SOLAS II-1/7-1.1.1].

    Parameters
    ----------
    d : Density
    j : float
        J = (x2 − x1)/Ls.
    terminals : int
        How many of its ends are at a terminal. With one, p is the mean of J and the p for none. With two it is 1.
    """
    q = _first_line(d, j, min(j, d.jk))
    if j > d.jk:
        jn = min(j, d.jm)
        jk = d.jk
        q += -d.b21 * (jn**3 - jk**3) / 3 + (d.b21 * j - d.b22) * (jn**2 - jk**2) / 2 + d.b22 * j * (jn - jk)
    return (q, (q + j) / 2, 1.0)[terminals]


def r_within(d: Density, j: float, terminals: int, penetration: float) -> float:
    """r(x1, x2, b): the chance that such a breach stops within b [C 2.3.2.2-3; SOLAS II-1/7-1.1.2].

    r = 1 − (1 − C)·(1 − G/p), where C = 12·Jb·(4 − 45·Jb) and Jb = b/(15·B'). `penetration` is b/B', from 0 to
    0.5. The other parameters are those of `p_within`.
    """
    jb = penetration / 15
    c = 12 * jb * (4 - 45 * jb)
    g1 = d.b11 * jb**2 / 2 + d.b12 * jb
    g2 = _first_line(d, j, min(j, jb))
    g = (g2, (g2 + g1 * j) / 2, g1)[terminals]
    return 1 - (1 - c) * (1 - g / p_within(d, j, terminals))


def p_of_group(d: Density, limits: Sequence[float], first: int, last: int, penetration: float) -> float:
    """The chance that a breach opens just zones `first` to `last` and stops within b [C 2.3.2.2].

    Zone n runs from limits[n] to limits[n + 1], as shares of Ls. The p_i of barrier k is the difference
    between this at b_k and at b_k−1.
    """

    def run(aft: int, forward: int) -> float:
        if aft > forward:
            return 0.0
        j = limits[forward + 1] - limits[aft]
        terminals = (aft == 0) + (forward == len(limits) - 2)
        return p_within(d, j, terminals) * r_within(d, j, terminals, penetration)

    return run(first, last) - run(first, last - 1) - run(first + 1, last) + run(first + 1, last - 1)


def can_be_opened(d: Density, limits: Sequence[float], first: int, last: int) -> bool:
    """Whether the longest breach spans the group's inner zones. If not, its p_i is exactly 0."""
    return limits[last] - limits[first + 1] < d.jm


def v_below(height: float, draught: float) -> float:
    """v(H, d): the chance that a breach stays below H [C 2.3.2.3-4; SOLAS II-1/7-2.6.1.1].

    v = 0.8·(H − d)/7.8 up to H − d = 7.8 m, and 0.8 + 0.2·(H − d − 7.8)/4.7 beyond, held between 0 and 1. Both
    heights are in m above the baseline.
    """
    above = height - draught
    v = 0.8 * above / 7.8 if above <= 7.8 else 0.8 + 0.2 * (above - 7.8) / 4.7
    return min(max(v, 0.0), 1.0)


Chain = Sequence[tuple[float, float]]


def _slopes(chain: Chain) -> list[float]:
    return [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(chain)]


def mean_distance(barrier: Chain, shell: Chain, middle: float, shell_at_middle: float) -> float:
    """b in m, to the best assumed plane that touches the barrier [C 2.3.2.2].

    Points are (x, distance outboard of the centreline). `barrier` is the outer side of the barrier's convex
    hull, and `shell` the inner side of the waterline's, over the group's whole length. The plane's distance
    at mid-length may be no more than twice its least distance. Interpretation: where no plane meets that, b is
    twice the greatest least distance of any.
    """

    def distances(slope: float) -> tuple[float, float]:
        plane = max(y - slope * (x - middle) for x, y in barrier)
        return shell_at_middle - plane, 2 * (min(y - slope * (x - middle) for x, y in shell) - plane)

    # Both distances are straight lines in the slope, but for corners where it equals that of an edge.
    slopes = sorted({*_slopes(barrier), *_slopes(shell)})
    corners = [distances(slope) for slope in (slopes[0] - 100, *slopes, slopes[-1] + 100)]
    allowed = [mean for mean, limit in corners if mean <= limit]
    for (mean0, limit0), (mean1, limit1) in pairwise(corners):
        if (mean0 <= limit0) != (mean1 <= limit1):
            allowed.append(mean0 + (mean1 - mean0) * (limit0 - mean0) / (limit0 - mean0 + mean1 - limit1))
    return max(*(allowed or [limit for _, limit in corners]), 0.0)
