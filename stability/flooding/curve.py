"""Righting levers at chosen heels, and the heels at which points go under."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fast.body import Body
from fast.equilibrium import FAILED, FLOATS, righting_curve
from hullgeom.solid import Point
from stability.errors import SolverError
from stability.flooding.hydrostatics import draught_and_trim
from stability.flooding.packing import Packer
from stability.flooding.solver import FATES
from stability.flooding.types import Fate, Flooding, Residual
from stability.flooding.waterplane import Plane, sea_at
from stability.model.ship import Ship

_LAST_IMMERSION = 90.0  # degrees
_SCAN_STEP = 0.5
_HALVINGS = 20


@dataclass(frozen=True)
class CurvePoint:
    """The ship held at one heel, free to sink and trim. At 90° it has no draught or trim."""

    heel: float
    gz: float
    draught: float | None
    trim: float | None


def _balances(ship: Ship, body: Body, flooding: Flooding, heels: Sequence[float]) -> list[list[float]]:
    """The status, pitch, level and GZ at each heel in degrees."""
    loading = flooding.loading
    ascending = sorted(set(heels))
    out = np.empty((len(ascending), 4))
    righting_curve(body, loading.pitch, loading.level, np.radians(ascending), out)
    rows = dict(zip(ascending, out.tolist(), strict=True))
    for heel, row in rows.items():
        if row[0] == FAILED:
            raise SolverError(f"{ship.source}: no floating position was found at a heel of {heel:g}°.")
    return [rows[heel] for heel in heels]


def righting_levers(ship: Ship, flooding: Flooding, heels: Sequence[float]) -> list[CurvePoint | Fate]:
    """For each heel in degrees, the point on the curve, or the reason that there is none."""
    rows = _balances(ship, Packer(ship, [flooding]).body(flooding), flooding, heels)
    return [
        CurvePoint(
            heel, gz, *draught_and_trim(ship, flooding.loading.gravity, math.radians(heel), pitch, level)
        )
        if status == FLOATS
        else FATES[status]
        for heel, (status, pitch, level, gz) in zip(heels, rows, strict=True)
    ]


def immersion_angles(
    ship: Ship, flooding: Flooding, residual: Residual, points: Sequence[Point]
) -> list[float | None]:
    """The first heel from rest, on its side, at which each point is under water. None if not by 90°."""
    body = Packer(ship, [flooding]).body(flooding)

    def seas(heels: Sequence[float]) -> list[Plane]:
        rows = _balances(ship, body, flooding, heels)  # NaN where the ship does not float: nothing is under.
        return [sea_at(body.gravity, math.radians(h), *row[1:3]) for h, row in zip(heels, rows, strict=True)]

    scan = [
        residual.side * float(h)
        for h in (*np.arange(abs(residual.heel), _LAST_IMMERSION, _SCAN_STEP), _LAST_IMMERSION)
    ]
    scanned = seas(scan)
    brackets = {}
    for number, point in enumerate(points):
        if (wet := next((n for n, sea in enumerate(scanned) if sea.clearance(point) < 0), None)) is not None:
            brackets[number] = scan[max(wet - 1, 0)], scan[wet]
    for _ in range(_HALVINGS if brackets else 0):
        middles = [sum(ends) / 2 for ends in brackets.values()]
        for (number, (dry, under)), middle, sea in zip(brackets.items(), middles, seas(middles), strict=True):
            brackets[number] = (dry, middle) if sea.clearance(points[number]) < 0 else (middle, under)
    return [brackets[number][1] if number in brackets else None for number in range(len(points))]
