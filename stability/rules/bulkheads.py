"""Watertight bulkheads and cofferdams [2.2.1]. Lengths are in m."""

import math
from bisect import bisect_right
from collections.abc import Iterable

COLLISION = "2.2.1.1"
AFT_PEAK = "2.2.1.2"
ENGINE_ROOM = "2.2.1.3"
HOLDS = "2.2.1.4"
HEIGHT = "2.2.1.5"
COFFERDAMS = "2.2.1.6"
GLANDS = "2.3.3"
FLAMMABLES = "2.4.3.1"

LONG_SUPERSTRUCTURE = 0.25  # of Lf
RAMP_HEIGHT = 2.3  # above the freeboard deck; a ramp's part below this stays within the limits
STRENGTH_SHOWN_BELOW = 200.0  # LC
LEAST_COVERING = 0.038
LEAST_COFFERDAM = 0.6  # The rule asks only that one can pass through it.

EMPTY = 0.95
_PERMEABILITIES = {"empty": EMPTY, "general": 0.60, "timber": 0.55, "ore": 0.50, "full_tank": 0.0}
STOWED_BY_VOLUME = ("cars", "containers")
CARGOES = (*_PERMEABILITIES, *STOWED_BY_VOLUME)

CONVEYOR = "conveyor"
TRADES = ("long_goods", "rail_wagons", "cars", CONVEYOR)


def bulb_allowance(length: float, bulb: float) -> float:
    """How far the reference point lies ahead of Lf, where the hull reaches `bulb` ahead of it [2.2.1.1]."""
    return min(max(bulb, 0.0) / 2, 0.015 * length, 3.0)


def least_bulkheads(rule_length: float, trade: str | None = None) -> int | None:
    """In all; None where the flooding test decides [2.2.1.4]."""
    if rule_length >= 186:
        return None
    count = 5 + bisect_right((102, 123, 143, 165), rule_length)
    return count if trade is None else count - (1 if count <= 5 else 2)


def least_spacing(rule_length: float) -> float:
    """Bulkheads closer than this count as one [2.2.1.4]."""
    return 0.7 * math.sqrt(rule_length)


def count_bulkheads(positions: Iterable[float], rule_length: float) -> int:
    count, last = 0, -math.inf
    for x in sorted(positions):
        if x - last >= least_spacing(rule_length):
            count, last = count + 1, x
    return count


def flooding_test_permeability(cargo: str, stowed_share: float = 0.0) -> float:
    """`stowed_share` is the cargo's volume over the hold's [2.2.1.4]."""
    return EMPTY - 0.35 * stowed_share if cargo in STOWED_BY_VOLUME else _PERMEABILITIES[cargo]
