"""Watertight doors: the two tables, heads, leakage and sills [C 2.2.2, C 2.2.3]. Metres, degrees and l/min."""

from typing import Literal, NamedTuple

from stability.message import Message

CLAUSE = "C 2.2.2.1-1"  # a watertight closure for every opening in a watertight bulkhead
COLLISION_CLAUSE = "C 2.2.1.1-5"
INTERNAL_TABLE = Message("data.table", number="2.2.2-1")
EXTERNAL_TABLE = Message("data.table", number="2.2.2-2")
INTERNAL_UNDER_WATER = "C 2.2.3.1-1"
EXTERNAL_UNDER_WATER = "C 2.2.3.2-1"
ANY_UNDER_WATER = "C 2.2.3.1-1, C 2.2.3.2-1"
OPENING_IN_SHELL = "C 2.2.3.2-1, -3"
VENTILATOR_IN_SHELL = "C 14.11.1.5-1(4)"

Use = Literal["used_at_sea", "normally_closed", "permanently_closed"]
Notice = Literal["none", "kept_closed_at_sea", "not_to_be_opened_at_sea"]
Seal = Literal["gasket", "metal"]

SLIDING = ("sliding", "vertical_sliding")
HINGED_OR_ROLLING = ("hinged", "rolling")
REDUCED_FREEBOARD = ("bulk_carrier_b60", "bulk_carrier_b100")
WORKING_HEEL = 30.0
SHELL_INDICATOR_TONNAGE = 500.0
SHELL_DOOR_CLEARANCE = 0.23  # above the top edge of the highest load line [C 14.10.2.2-3]
# Floodline's own: C 2.2.2.2-2 gives no figure for an opening of a size for the crew.
CREW_WIDTH = 1.2
CREW_HEIGHT = 2.2


class Row(NamedTuple):
    """What a table asks of a door. None leaves the choice open."""

    power_sliding: bool
    remote_closing: bool | None
    indicator: bool
    local_alarm: bool
    notice: Notice | None


def internal_row(use: Use, is_remote: bool, between_cargo: bool) -> Row:
    """`is_remote` is whether it can be closed from the bridge [C Table 2.2.2-1, C 2.2.2.5-1]."""
    if use == "used_at_sea":
        return Row(True, True, True, True, None)
    if use == "normally_closed":
        return Row(False, None, True, is_remote, None if is_remote else "kept_closed_at_sea")
    return Row(False, False, not between_cargo, False, "not_to_be_opened_at_sea")


def external_uses(is_below_deck: bool) -> tuple[Use, ...]:
    """What an external door may be, below the bulkhead deck or not [C Table 2.2.2-2]."""
    return ("permanently_closed",) if is_below_deck else ("normally_closed", "permanently_closed")


def external_row(use: Use, is_remote: bool, is_below_deck: bool) -> Row:
    """A use that is not allowed is asked for the fittings of the nearest that is [C Table 2.2.2-2]."""
    allowed = external_uses(is_below_deck)
    row = internal_row(use if use in allowed else allowed[0], is_remote, between_cargo=False)
    return row._replace(remote_closing=None)


def is_crew_sized(width: float, height: float) -> bool:
    return width <= CREW_WIDTH and height <= CREW_HEIGHT


def design_head(sill: float, deck: float, flooded: float) -> float:
    """To the bulkhead deck [C 2.2.2.3-1], or the worst flooded head [C 2.2.3.1-2(1), C 2.2.3.2-2(1)]."""
    return max(deck - sill, flooded, 0.0)


def head_for_test(sill: float, deck: float, flooded: float, is_relied_on: bool) -> float:
    """To 1 m above the freeboard deck; to that deck for an internal door that the index relies on.

    It is never less than the worst head after flooding [C 2.2.2.3-2(1)].
    """
    return max(deck + (0.0 if is_relied_on else 1.0) - sill, flooded, 0.0)


def allowed_leakage(seal: Seal) -> float:
    """[C 2.2.2.3-2(2)]"""
    return 0.0 if seal == "gasket" else 1.0


def large_door_leakage(perimeter: float, tested: float, designed: float) -> float:
    """Of a large gasketed door in a cargo space, or a conveyor tunnel's guillotine door [C 2.2.2.3-2(3)]."""
    leakage = (perimeter + 4.572) * tested**3 / 6568
    return max(leakage, 0.375) if designed <= 6.1 else leakage


def scuttle_clearance(breadth: float) -> float:
    """The least height of a side scuttle's sill above ds, from B' [C 14.11.1.5-1]."""
    return max(0.025 * breadth, 0.5)


def tropical_fresh_rise(draught: float, volume: float, waterplane_area: float) -> float:
    """The height of the tropical fresh-water load line above the summer one, by the Load Line Convention.

    The tropical line is a 48th of the draught higher, and the allowance for fresh water is Δ/(40·TPC) cm.
    """
    return draught / 48 + volume / (40 * waterplane_area)
