"""Watertight doors: the two tables, heads and leakage [2.2.2, 2.2.3]. Metres, degrees and l/min."""

from typing import Literal, NamedTuple

CLAUSE = "2.2.2"
FLOODING_CLAUSE = "2.2.3"
COLLISION_CLAUSE = "2.2.1.1"
INDICATOR_CLAUSE = "2.2.2.5"
SHELL_DOOR_CLAUSE = "2.3.4.2"
SCUTTLE_CLAUSE = "14.11.1.2-7"

Use = Literal["used_at_sea", "normally_closed", "permanently_closed"]
Notice = Literal["none", "kept_closed_at_sea", "not_to_be_opened_at_sea"]
Seal = Literal["gasket", "metal"]

SLIDING = ("sliding", "vertical_sliding")
HINGED_OR_ROLLING = ("hinged", "rolling")
REDUCED_FREEBOARD = ("bulk_carrier_b60", "bulk_carrier_b100")
WORKING_HEEL = 30.0
SHELL_INDICATOR_TONNAGE = 500.0
# The rule gives no figure for an opening of a size for the crew.
CREW_WIDTH, CREW_HEIGHT = 1.2, 2.2


class Row(NamedTuple):
    """What a table asks of a door. None leaves the choice open."""

    power_sliding: bool
    remote_closing: bool | None
    indicator: bool
    local_alarm: bool
    notice: Notice | None


def internal_row(use: Use, is_remote: bool, between_cargo: bool) -> Row:
    """`is_remote` is whether it can be closed from the bridge [2.2.2, 2.2.2.5]."""
    if use == "used_at_sea":
        return Row(True, True, True, True, None)
    if use == "normally_closed":
        return Row(False, None, True, is_remote, None if is_remote else "kept_closed_at_sea")
    return Row(False, False, not between_cargo, False, "not_to_be_opened_at_sea")


def external_uses(is_below_deck: bool) -> tuple[Use, ...]:
    """What an external door may be, below the bulkhead deck or not [2.2.2]."""
    return ("permanently_closed",) if is_below_deck else ("normally_closed", "permanently_closed")


def external_row(use: Use, is_remote: bool, is_below_deck: bool) -> Row:
    """A use that is not allowed is asked for the fittings of the nearest that is [2.2.2]."""
    allowed = external_uses(is_below_deck)
    row = internal_row(use if use in allowed else allowed[0], is_remote, between_cargo=False)
    return row._replace(remote_closing=False if use == "permanently_closed" else None)


def is_crew_sized(width: float, height: float) -> bool:
    return width <= CREW_WIDTH and height <= CREW_HEIGHT


def design_head(sill: float, deck: float, flooded: float) -> float:
    """To the bulkhead deck [2.2.2], or the worst head after flooding if that is more [2.2.3]."""
    return max(deck - sill, flooded, 0.0)


def head_for_test(sill: float, deck: float, flooded: float, is_relied_on: bool) -> float:
    """To 1 m above the freeboard deck; to that deck for an internal door that the index relies on [2.2.2].

    It is never less than the worst head after flooding.
    """
    return max(deck + (0.0 if is_relied_on else 1.0) - sill, flooded, 0.0)


def allowed_leakage(seal: Seal) -> float:
    """[2.2.2]"""
    return 0.0 if seal == "gasket" else 1.0


def large_door_leakage(perimeter: float, tested: float, designed: float) -> float:
    """Of a large gasketed cargo door or a conveyor's guillotine door, from its two heads [2.2.2]."""
    leakage = (perimeter + 4.572) * tested**3 / 6568
    return max(leakage, 0.375) if designed <= 6.1 else leakage
