"""Righting levers at chosen heels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fast import balance
from fast.body import Body
from stability.errors import SolverError
from stability.flooding.afloat import HULL, draught_and_trim, forest_of
from stability.flooding.solve import FATES, Fate, Flooding
from stability.model.ship import Ship


@dataclass(frozen=True)
class CurvePoint:
    """The ship held at one heel, free to sink and trim. At 90° it has no draught or trim."""

    heel: float
    gz: float
    draught: float | None
    trim: float | None


def righting_levers(ship: Ship, flooding: Flooding, heels: Sequence[float]) -> list[CurvePoint | Fate]:
    """For each heel in degrees, the point on the curve, or the reason that there is none."""
    loading, ascending = flooding.loading, sorted(set(heels))
    solids = np.array([HULL, *[space + 1 for space in flooding.spaces]], dtype=np.int64)
    weights = np.array([1.0, *[-share for share in flooding.permeabilities]])
    body = Body(forest_of(ship), solids, weights, loading.volume, loading.gravity, loading.radius)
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
