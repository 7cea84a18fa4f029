"""A curve as a master reads it: one side at a time, with GZ positive where it rights the ship."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from stability.errors import InputError
from stability.flooding.curve import CurvePoint
from stability.flooding.solver import UPRIGHT_GZ

CurveAt = Callable[[Sequence[float]], Sequence[CurvePoint]]

_SIDES = {"port": -1, "starboard": 1}


class SideCurve(NamedTuple):
    """The points run from upright, and their heels are sizes."""

    side: str
    listed_to: str | None  # the side to which the ship falls from upright
    points: tuple[CurvePoint, ...]

    @property
    def is_away_from_list(self) -> bool:
        return self.listed_to not in (None, self.side)


def _side_of_list(curve: Sequence[CurvePoint]) -> str | None:
    lever = next((point.gz for point in curve if point.heel == 0), 0.0)
    return None if abs(lever) < UPRIGHT_GZ else "port" if lever > 0 else "starboard"


def _on_side(curve: Sequence[CurvePoint], side: str, listed_to: str | None) -> SideCurve:
    sign = _SIDES[side]
    points = (replace(p, heel=abs(p.heel), gz=sign * p.gz) for p in curve if sign * p.heel >= 0)
    return SideCurve(side, listed_to, tuple(sorted(points, key=lambda point: point.heel)))


def side_curves(curve: Sequence[CurvePoint], curve_at: CurveAt, keeps_asked: bool = True) -> list[SideCurve]:
    """The side of the list first. `curve_at` gives the same ship's curve at other heels.

    The levers away from a list flatter the ship. So where the curve has only those, the same angles on the side
    of the list come before them, or without `keeps_asked` in their place.
    """
    if not curve:
        return []
    listed_to = _side_of_list(curve if any(point.heel == 0 for point in curve) else curve_at([0.0]))
    sides = [side for side, sign in _SIDES.items() if any(sign * point.heel > 0 for point in curve)]
    found = [_on_side(curve, side, listed_to) for side in sides or [listed_to or "starboard"]]
    if listed_to and all(each.is_away_from_list for each in found):
        with suppress(InputError):  # A ship that stands on end there has no curve to add.
            if mirrored := curve_at([-point.heel for point in curve]):
                found = [_on_side(mirrored, listed_to, listed_to), *(found if keeps_asked else ())]
    return sorted(found, key=lambda each: each.is_away_from_list)
