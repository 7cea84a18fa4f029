"""Which of several floodings is the worst. Every document makes this one choice."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from stability.analyses.damage_control.consequences import Consequence


def _heel(each: Consequence) -> float:
    """To the decimal that a master reads, as is the clearance."""
    return round(abs(each.attitude.heel), 1) if each.attitude else 0.0


def _clearance(each: Consequence) -> float:
    return round(each.nearest[0].height, 2) if each.nearest else math.inf


def rank(each: Consequence) -> tuple[float, ...]:
    """Sorts the worst first: the least s, then a ship that is lost, the least clearance, and the greatest heel.

    At s = 0 the least damage comes before those, since it tells the master how little is fatal.
    """
    s = each.result.s
    volume = round(each.breached_volume, 3)
    lying = (each.attitude is not None, _clearance(each), -_heel(each))
    return (s > 0, round(s, 9), s >= 1, 0.0 if s > 0 else volume, *lying, -volume)


def worst_of(floodings: Iterable[Consequence]) -> Consequence:
    return min(floodings, key=rank)


class Extremes(NamedTuple):
    """The floodings that outdo the worst case in one respect. None where none does."""

    lost: Consequence | None = None
    lowest: Consequence | None = None
    steepest: Consequence | None = None


def extremes_of(floodings: Sequence[Consequence]) -> Extremes:
    """The worst case has the least s, yet another may heel further, or sink a ship that it leaves afloat."""
    ranked = sorted(floodings, key=rank)
    worst = ranked[0]
    if worst.result.s <= 0:
        lost = next((each for each in ranked if each.attitude is None), worst)
        return Extremes(lost=None if lost is worst else lost)
    lowest = min(ranked, key=_clearance)
    steepest = max(ranked, key=_heel)
    return Extremes(None, None if lowest is worst else lowest, None if steepest is worst else steepest)
