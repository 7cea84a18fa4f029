"""The points of a unit that can go under: a ship's, and its essential services."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stability.model.outfit.critical_points import CriticalPoint
from stability.model.sections.unit import BALLAST_CONTROL, EMERGENCY_POWER
from stability.model.ship import Ship
from stability.rules.modu.damage_extent import BALLAST_CONTROL_CLAUSE, EMERGENCY_POWER_CLAUSE

Mask = NDArray[np.bool_]

SERVICE_CLAUSES = {EMERGENCY_POWER: EMERGENCY_POWER_CLAUSE, BALLAST_CONTROL: BALLAST_CONTROL_CLAUSE}


class Points(NamedTuple):
    """With a flag for each point in each mask."""

    each: tuple[CriticalPoint, ...]
    leaky: Mask  # openings, doors and hatches that are not watertight
    unprotected: Mask  # downflooding points
    vital: Mask  # escape hatches and controls
    emergency_power: Mask
    ballast_control: Mask


def points_of(ship: Ship) -> Points:
    """An internal door that is not watertight is left to the checks of closures, which it fails."""
    unit = ship.unit
    assert unit is not None
    points = (
        *(each for each in ship.critical_points if not each.between),
        *(CriticalPoint(each.kind, each.name, each.at, (each.at,)) for each in unit.services),
    )

    def where(is_one: Callable[[CriticalPoint], bool]) -> Mask:
        return np.array([is_one(each) for each in points], dtype=bool)

    leaky = where(lambda each: each.tightness in ("unprotected", "weathertight"))
    floods = where(lambda each: each.tightness == "unprotected" or each.into in unit.chain_lockers)
    power = where(lambda each: each.kind == EMERGENCY_POWER)
    control = where(lambda each: each.kind == BALLAST_CONTROL)
    vital = where(lambda each: each.tightness is None) & ~power & ~control
    return Points(points, leaky, leaky & floods, vital, power, control)
