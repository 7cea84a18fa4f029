"""Righting levers at chosen heels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fast import balance
from fast.body import Body, buoyancy
from fast.immersion import water_axes
from hullgeom.solid import Point
from stability.errors import SolverError
from stability.flooding.afloat import HULL, draught_and_trim, forest_of
from stability.flooding.solve import FATES, Fate, Flooding, Rest
from stability.model.ship import Ship


@dataclass(frozen=True)
class CurvePoint:
    """The ship held at one heel, free to sink and trim. At 90° it has no draught or trim."""

    heel: float
    gz: float
    draught: float | None
    trim: float | None


@dataclass(frozen=True)
class Plane:
    """The sea's surface in ship axes: a point on it, and the unit vector that points up from it."""

    point: Point
    up: Point


def _body(ship: Ship, flooding: Flooding) -> Body:
    loading = flooding.loading
    solids = np.array([HULL, *[space + 1 for space in flooding.spaces]], dtype=np.int64)
    weights = np.array([1.0, *[-share for share in flooding.permeabilities]])
    return Body(forest_of(ship), solids, weights, loading.volume, loading.gravity, loading.radius)


def sea_and_buoyancy(ship: Ship, flooding: Flooding, rest: Rest) -> tuple[Plane, Point]:
    """The waterplane and B of a ship that floats."""
    heel, gravity = math.radians(rest.heel), np.array(flooding.loading.gravity)
    water, axes = buoyancy(_body(ship, flooding), heel, rest.pitch, rest.level), water_axes(heel, rest.pitch)
    x, y, z = (gravity + rest.level * np.array(axes.up)).tolist()
    bx, by, bz = (gravity + np.array(water[1:4]) @ np.array(axes) / water.volume).tolist()
    return Plane((x, y, z), axes.up), (bx, by, bz)


def righting_levers(ship: Ship, flooding: Flooding, heels: Sequence[float]) -> list[CurvePoint | Fate]:
    """For each heel in degrees, the point on the curve, or the reason that there is none."""
    loading, ascending = flooding.loading, sorted(set(heels))
    body = _body(ship, flooding)
    out = np.empty((len(ascending), 4))
    balance.righting_curve(body, loading.pitch, loading.level, np.radians(ascending), out)
    points: dict[float, CurvePoint | Fate] = {}
    for heel, (status, pitch, level, gz) in zip(ascending, out.tolist(), strict=True):
        if status == balance.FLOATS:
            attitude = draught_and_trim(ship, loading.gravity, math.radians(heel), pitch, level)
            points[heel] = CurvePoint(heel, gz, *attitude)
        elif status == balance.FAILED:
            raise SolverError(f"{ship.source}: no floating position was found at a heel of {heel:g}°.")
        else:
            points[heel] = FATES[status]
    return [points[heel] for heel in heels]
