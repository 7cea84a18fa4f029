"""The points of a unit that can go under: a ship's, and its essential services."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stability.model.outfit.critical_points import CriticalPoint
from stability.model.sections.unit import BALLAST_CONTROL, EMERGENCY_POWER, Unit
from stability.model.ship import Ship
from stability.rules.check import Check, needs_data
from stability.rules.modu import stability as rule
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


def points_of(ship: Ship, unit: Unit) -> Points:
    """An internal door that is not watertight is left to the checks of closures, which it fails."""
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


def tightness_checks(ship: Ship) -> Iterator[Check]:
    """Of outside doors, which count as weathertight meanwhile. Those inside are checked with their fittings."""
    outside = {each.name for each in ship.critical_points if each.kind != "opening" and not each.between}
    for door in ship.outfit.doors:
        if door.spec.tightness is None and door.name in outside:
            key = f"doors.{door.spec.name}.tightness"
            yield needs_data(rule.INTACT_DRY_CLAUSE, f'Door "{door.name}": tightness', key, at=door.at)
