"""Watertight bulkheads and cofferdams [C 2.2.1]. Lengths are in m."""

import math
from bisect import bisect_right
from collections.abc import Iterable

from stability.message import Message

COLLISION = "C 2.2.1.1-1"
BULB = "C 2.2.1.1-2"
FURTHER_AFT = "C 2.2.1.1-3"
STEPS = "C 2.2.1.1-4"
RAMP = "C 2.2.1.1-6"
AFT_PEAK = "C 2.2.1.2-1"
STERN_TUBE = "C 2.2.1.2-2"
ENGINE_ROOM = "C 2.2.1.3"
BY_DAMAGE_RULES = "C 2.2.1.4-1"
BY_NUMBER = "C 2.2.1.4-2"
FLOODING_TEST = Message("data.table_note", table=Message("data.table", number="2.2.1-1"), note="(2)")
FEWER_BY_TEST = "C 2.2.1.4-3(1)"
FEWER_BY_TRADE = "C 2.2.1.4-3(2)(a)"
FEWER_BY_CONVEYOR = "C 2.2.1.4-3(2)(b)"
WITH_DOUBLE_SIDES = "C 2.2.1.4-3(3)"
HEIGHT = "C 2.2.1.5"
RAISED_DECK = "C 2.2.1.5(1)"
EXTENSION = "C 2.2.1.5(2)"
AFT_PEAK_HEIGHT = "C 2.2.1.5(3)"
FRESH_WATER = "C 2.2.1.6-1"
CREW_SPACES = "C 2.2.1.6-2"
GLANDS = "C 2.3.3.1"
FLAMMABLES = "C 2.4.3.1"

LONG_SUPERSTRUCTURE = 0.25  # of Lf
RAMP_HEIGHT = 2.3  # above the freeboard deck; a ramp's part below this stays within the limits
STRENGTH_SHOWN_BELOW = 200.0  # LC
LEAST_COVERING = 0.038
LEAST_COFFERDAM = 0.6  # Floodline's own: the rule asks only that one can pass through it.
LONGEST_HOLD = 30.0  # between bulkheads, without other means of transverse strength [C 10.5.1.1-2]

EMPTY = 0.95
_PERMEABILITIES = {"empty": EMPTY, "general": 0.60, "timber": 0.55, "ore": 0.50, "full_tank": 0.0}
STOWED_BY_VOLUME = ("cars", "containers")
CARGOES = (*_PERMEABILITIES, *STOWED_BY_VOLUME)

CONVEYOR = "conveyor"
TRADES = ("long_goods", "rail_wagons", "cars", CONVEYOR)


def bulb_allowance(length: float, bulb: float) -> float:
    """How far the reference point lies ahead of Lf, where the hull reaches `bulb` ahead of it [C 2.2.1.1-2]."""
    return min(max(bulb, 0.0) / 2, 0.015 * length, 3.0)


def least_bulkheads(rule_length: float, trade: str | None = None) -> int | None:
    """In all; None where the flooding test decides [C 2.2.1.4-2, -3(2)(a)]."""
    if rule_length >= 186:
        return None
    count = 5 + bisect_right((102, 123, 143, 165), rule_length)
    return count if trade is None else count - (1 if count <= 5 else 2)


def least_spacing(rule_length: float) -> float:
    """Bulkheads closer than this count as one [C 2.2.1.4-2]."""
    return 0.7 * math.sqrt(rule_length)


def count_bulkheads(positions: Iterable[float], rule_length: float) -> int:
    count = 0
    last = -math.inf
    for x in sorted(positions):
        if x - last >= least_spacing(rule_length):
            count = count + 1
            last = x
    return count


def flooding_test_permeability(cargo: str, stowed_share: float = 0.0) -> float:
    """`stowed_share` is the cargo's volume over the hold's [C Tables 2.2.1-2 and -3]."""
    return EMPTY - 0.35 * stowed_share if cargo in STOWED_BY_VOLUME else _PERMEABILITIES[cargo]
