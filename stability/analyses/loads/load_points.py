"""The points at which pressures are wanted: given one by one, in a table, or spread over a bulkhead."""

import math
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from hullgeom.boundaries import Boundary
from hullgeom.solid import Floats, X, Z, describe_box
from stability._arguments import finite, finite_list
from stability.errors import InputError
from stability.message import Message
from stability.model.fields import LARGEST
from stability.model.sections.lengthwise import coordinate
from stability.model.ship import Ship
from stability.shipfile.tables.point_table import NamedPoint, read_points

Points = str | os.PathLike[str] | Iterable[Sequence[float]]

_NEAR = 0.05  # m
_SPACING = 1.0  # m


def _given(label: str, values: Any) -> NamedPoint:
    if len(at := finite_list(label, values, LARGEST)) != 3:
        raise InputError(f"{label} has {len(at)} numbers. Give x, y and z.")
    return NamedPoint("", (at[0], at[1], at[2]), label)


def _plane(ship: Ship, bulkhead: float | str) -> tuple[int, float]:
    """The axis and the position that 48, "#60", "collision" or "y=7.5" names."""
    if not isinstance(bulkhead, str):
        return X, finite("bulkhead", bulkhead)
    stated = re.fullmatch(r"([xyz])\s*=\s*(.+)", bulkhead.strip(), re.IGNORECASE)
    axis, given = (stated[1].lower(), stated[2]) if stated else ("x", bulkhead.strip())
    try:
        position = float(given)
    except ValueError:
        position = coordinate(ship, "bulkhead", given, axis)
    return "xyz".index(axis), finite("bulkhead", position)


def _grid(triangle: Floats, axis: int) -> Floats:
    """Its points whose other two coordinates are whole steps."""
    across = [each for each in range(3) if each != axis]
    flat = triangle[:, across] / _SPACING
    if abs(np.linalg.det(edges := flat[1:] - flat[0])) < 1e-12:
        return np.empty((0, 3))
    steps = [np.arange(math.floor(each.min()), math.ceil(each.max()) + 1.0) for each in flat.T]
    shares = (np.stack(np.meshgrid(*steps), axis=-1).reshape(-1, 2) - flat[0]) @ np.linalg.inv(edges)
    inside = shares[(shares.min(axis=1) > -1e-9) & (shares.sum(axis=1) < 1 + 1e-9)]
    return triangle[0] + inside @ (triangle[1:] - triangle[0])


def _spread_over(ship: Ship, boundary: Boundary) -> list[NamedPoint]:
    """Its corners and a grid, from the bottom up."""
    parts = [boundary.corners.reshape(-1, 3), *(_grid(each, boundary.axis) for each in boundary.corners)]
    rows = np.unique(np.concatenate(parts).round(6)[:, ::-1] + 0.0, axis=0).tolist()
    name = " / ".join(ship.compartments[number].name for number in boundary.ordered)
    return [NamedPoint(name, (x, y, z), name) for z, y, x in rows]


def _over_bulkhead(ship: Ship, bulkhead: float | str) -> list[NamedPoint]:
    axis, at = _plane(ship, bulkhead)
    square = [each for each in ship.boundaries if each.axis == axis]
    found = [each for each in square if each.bounds[axis][0] - _NEAR <= at <= each.bounds[axis][1] + _NEAR]
    if not found:
        places = sorted(
            {round(each.centre[axis], 2) + 0.0 for each in square}, key=lambda each: abs(each - at)
        )
        nearest = f"The nearest: {', '.join(f'{each:g}' for each in sorted(places[:3]))}. " if places else ""
        raise ship.error(
            f"there is no {'deck' if axis == Z else 'bulkhead'} at {'xyz'[axis]} = {at:g}. {nearest}"
            "Write X for a transverse bulkhead, y=Y for a longitudinal one, or z=Z for a deck."
        )
    return [point for boundary in found for point in _spread_over(ship, boundary)]


def _stray_notes(ship: Ship, points: Sequence[NamedPoint]) -> list[str]:
    """A point off the hull is likely to be in other units or axes. One above it may be on a deckhouse."""
    bounds = ship.hull.solid.bounds
    at = np.reshape([point.at for point in points], (-1, 3))
    low, high = np.transpose(bounds)
    beyond = np.maximum(low - at, at - high)
    where = f"the hull ({describe_box(bounds)})"
    remedy = "Give metres, with x forward, y to port and z up from the baseline."
    if (far := np.flatnonzero(beyond.max(axis=1) > (high - low).max())).size:
        raise InputError(f"{points[far[0]].origin}: {points[far[0]].at} is far from {where}. {remedy}")
    beyond[:, Z] = low[Z] - at[:, Z]
    if not (stray := np.flatnonzero(beyond.max(axis=1) > _NEAR)).size:
        return []
    first = points[stray[0]]
    others = f", as are {stray.size - 1:,} more" if stray.size > 1 else ""
    return [f"{first.origin}: {first.at} is outside {where}{others}. {remedy}"]


def wanted_points(
    ship: Ship, at: Sequence[float] | None, points: Points | None, bulkhead: float | str | None
) -> tuple[list[NamedPoint], list[str]]:
    """The points, and warnings about them."""
    if sum(each is not None for each in (at, points, bulkhead)) > 1:
        raise InputError("pressures are given at a point, at listed points or over a bulkhead. Ask for one.")
    found: list[NamedPoint] = []
    notes: list[Message] = []
    if at is not None:
        found = [_given("at", at)]
    elif bulkhead is not None:
        found = _over_bulkhead(ship, bulkhead)
    elif isinstance(points, str | os.PathLike):
        found, notes = read_points(ship, Path(points))
    elif isinstance(points, Iterable):
        found = [_given(f"point {number}", each) for number, each in enumerate(points, 1)]
    elif points is not None:
        raise InputError(f"points is {points!r}. Give the path of a table, or a list of points.")
    return found, [*notes, *_stray_notes(ship, found)]
