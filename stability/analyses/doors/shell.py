"""Doors and side scuttles in the shell [C 2.3.4.2, C 14.10.1.2-1, C 14.10.2.2-3, C 14.11.1.2-7, C 14.11.1.5-1]."""

from hullgeom.solid import X, Y
from stability.analyses.doors.fitted import DoorRule, FittedDoor, MissingError, fitting
from stability.flooding.hydrostatics import waterplane
from stability.message import NOTHING, Message, joined, listed
from stability.model.geometry.deck_line import sheer
from stability.model.particulars import keel_height
from stability.model.sections.lengthwise import coordinate
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement, remarked
from stability.rules.classnk import doors as rule

_LOAD_LINE = "arrangement.highest_load_line"
_SAFEGUARDS = ("inner_door", "leak_detector", "drain_valve", "opens_outward")


def _deepest(ship: Ship) -> float:
    if "deepest" not in ship.conditions:
        raise MissingError("draughts.deepest")
    return ship.deepest_draught


def _sill_above(
    asked: Requirement, door: FittedDoor, least: float, why: Message, otherwise: Message = NOTHING
) -> Check:
    remedy = joined(" ", Message("door_rules.raise_sill", z=least), otherwise)
    return asked.by_margin(least, door.sill, round(door.sill - least, 4), why, remedy)


def _sill_above_sheer(
    asked: Requirement, door: FittedDoor, least: float, why: Message, otherwise: Message = NOTHING
) -> Check:
    """`least` is the lowest point of a line that follows the freeboard deck."""
    stated, possible = sheer(door.ship, door.door.at[X])
    if stated > 0:
        why = joined(", ", why, Message("door_rules.sheer", sheer=stated))
    check = _sill_above(asked, door, least + stated, why, otherwise)
    if check.status == "pass" and round(door.sill - least - possible, 4) < 0:
        raise MissingError("loads.deck_at_side", why=Message("door_rules.unknown_sheer"))
    return check


def _is_bow_door(door: FittedDoor) -> bool:
    """It is in the fore body, and looks forward or spans the stem."""
    x, y, _ = door.door.at
    normal = door.place.normal or (0.0, 0.0, 0.0)
    is_across = normal[X] > abs(normal[Y]) or abs(y) <= (door.spec.width or 0.0) / 2
    return is_across and x > sum(door.ship.perpendiculars) / 2


def _bow_door_sill(asked: Requirement, door: FittedDoor) -> Check | None:
    if door.place.boundary != "shell" or not _is_bow_door(door):
        return None
    return _sill_above(asked, door, door.deck, Message("door_rules.bow_door"))


def _highest_load_line(door: FittedDoor) -> tuple[float, Message]:
    """z of its top edge, and where that comes from."""
    ship = door.ship
    draught = _deepest(ship)
    if (given := ship.spec.arrangement.highest_load_line) is not None:
        if (z := coordinate(ship, _LOAD_LINE, given, "z")) < draught:
            raise ship.error(Message("door_rules.low_load_line", key=_LOAD_LINE, z=z))
        return z, Message("data.stated", key=_LOAD_LINE)
    if (ship.outfit.timber or ship.spec.particulars.ship_type == "timber_carrier") and door.is_below_deck:
        raise MissingError(_LOAD_LINE, why=Message("door_rules.timber_line"))
    water = waterplane(ship, draught, 0.0)
    z = draught + rule.tropical_fresh_rise(draught - keel_height(ship.hull.solid), water.volume, water.area)
    return z, Message("door_rules.tropical", z=z, key=_LOAD_LINE)


def _side_door_sill(asked: Requirement, door: FittedDoor) -> Check | None:
    """Of a side or stern door."""
    if door.place.boundary != "shell" or _is_bow_door(door):
        return None
    afloat = _sill_above(asked, door, _deepest(door.ship), Message("door_rules.above_ds"))
    if afloat.status == "fail":
        return afloat
    if all(getattr(door.spec, key) for key in _SAFEGUARDS):
        return remarked(afloat, Message("door_rules.safeguards"))
    load_line, source = _highest_load_line(door)
    why = joined("; ", Message("door_rules.above_load_line"), source)
    otherwise = Message("door_rules.second_door", keys=listed(_SAFEGUARDS))
    return _sill_above_sheer(asked, door, load_line + rule.SHELL_DOOR_CLEARANCE, why, otherwise)


def _indicator(asked: Requirement, door: FittedDoor) -> Check | None:
    is_above = door.place.boundary == "above_hull" and door.kind in ("cargo_door", "ramp")
    if door.place.boundary != "shell" and not is_above:
        return None
    if not door.spec.bridge_indicator:
        if door.spec.excused in ("high", "small"):
            return asked.not_applicable(Message(f"door_rules.excused_{door.spec.excused}"))
        if (tonnage := door.ship.spec.particulars.gross_tonnage) is None:
            raise MissingError("particulars.gross_tonnage")
        if tonnage < rule.SHELL_INDICATOR_TONNAGE:
            return asked.not_applicable(Message("data.small_ship", tonnage=rule.SHELL_INDICATOR_TONNAGE))
    return door.expect(asked, Message("door_rules.shell_indicator"), bridge_indicator=True)


def _scuttle_type(asked: Requirement, door: FittedDoor) -> Check | None:
    ship_type = door.ship.spec.particulars.ship_type
    if ship_type not in (None, *rule.REDUCED_FREEBOARD) or not door.heads.worst:
        return None
    if ship_type is None and door.spec.type != "fixed":
        raise MissingError("particulars.ship_type")
    why = joined(", ", door.heads.worst.immersion, Message("door_rules.scuttle_fixed"))
    return door.expect(asked, why, type="fixed")


def _scuttle_sill(asked: Requirement, door: FittedDoor) -> Check | None:
    if door.place.boundary != "shell":
        return None
    draught = _deepest(door.ship)
    clearance = rule.scuttle_clearance(door.ship.breadth)
    why = Message("door_rules.scuttle_height", height=clearance)
    return _sill_above_sheer(asked, door, draught + clearance, why)


def _scuttle_space(asked: Requirement, door: FittedDoor) -> Check | None:
    if door.place.is_internal or not door.place.spaces:
        return None
    return asked.holds(
        not door.cargo_spaces, Message("door_rules.scuttle_cargo"), Message("door_rules.plate")
    )


def _opens_below_deck(door: FittedDoor) -> bool:
    return not door.place.is_internal and door.is_below_deck and door["type"] != "fixed"


# These hold whether or not it is watertight.
OF_ANY_DOOR = (
    DoorRule("sill_height", "C 14.10.2.2-3", _side_door_sill),
    DoorRule("bow_door", "C 14.10.1.2-1", _bow_door_sill),
    DoorRule("bridge_indicator", "C 2.3.4.2", _indicator),
)
OF_ANY_SCUTTLE = (
    DoorRule("scuttle_type", "C 14.11.1.2-7", _scuttle_type),
    DoorRule("sill_height", "C 14.11.1.5-1", _scuttle_sill),
    DoorRule("space_behind", "C 14.11.1.5-1", _scuttle_space),
    fitting("lock", "C 14.11.1.5-1", "scuttle_lock", _opens_below_deck, lock=True),
)
SCUTTLE_FITTINGS = fitting(
    "scuttle_fittings",
    "C 2.2.3.2-2(2), (3)",
    "scuttle_fittings",
    lambda door: door.heads.final and door["type"] != "fixed",
    indicator=True,
    bridge_indicator=True,
    notice="not_to_be_opened_at_sea",
)
