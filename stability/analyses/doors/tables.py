"""A watertight door against the table for internal or external doors [C Table 2.2.2-1, C Table 2.2.2-2]."""

from hullgeom.solid import X
from stability.analyses.doors.fitted import DoorRule, FittedDoor, fitting
from stability.message import Message, listed
from stability.rules.check import Check, Requirement
from stability.rules.classnk import doors as rule

_STEERING_GEAR = 0.05  # of Lf: its room begins no further forward of the aft perpendicular


def _joins_engine_and_steering_gear(door: FittedDoor) -> bool:
    spaces = [door.ship.compartments[number] for number in door.place.spaces]
    if not door.place.is_internal or any(space.use != "machinery" for space in spaces):
        return False
    aftmost = min(space.solid.bounds[X][0] for space in spaces)
    return aftmost <= door.ship.perpendiculars[0] + _STEERING_GEAR * door.ship.length


def _may_be_hinged_at_sea(door: FittedDoor) -> bool:
    if door["use"] != "used_at_sea" or door["type"] != "hinged" or door.is_below_deck:
        return False
    if _joins_engine_and_steering_gear(door) and door.sill > door.ship.deepest_draught:
        return True
    return door.place.boundary != "weather_deck" and door["marpol"]


def _row(door: FittedDoor, by_remote: bool = False) -> rule.Row:
    """`by_remote` is for the columns that may turn on whether it is closed from the bridge."""
    use: rule.Use = "normally_closed" if _may_be_hinged_at_sea(door) else door["use"]
    if door.place.is_internal:
        is_remote = by_remote and use == "normally_closed" and door["remote_closing"]
        return rule.internal_row(use, is_remote, door.cargo_spaces == 2)
    is_remote = by_remote and use != "permanently_closed" and door["remote_closing"]
    return rule.external_row(use, is_remote, door.is_below_deck)


def _use(asked: Requirement, door: FittedDoor) -> Check | None:
    if door.cargo_spaces == 2:
        return door.expect(
            asked.under("C 2.2.2.1-2"), Message("doors.cargo_closed"), use="permanently_closed"
        )
    if door.place.is_internal or _may_be_hinged_at_sea(door):
        return None
    why = Message("door_rules.external_below" if door.is_below_deck else "door_rules.external_above")
    if door.is_below_deck and door["use"] == "normally_closed":
        why = Message("door_rules.stricter_table")
    return door.expect(asked, why, use=rule.external_uses(door.is_below_deck))


def _type(asked: Requirement, door: FittedDoor) -> Check:
    if _may_be_hinged_at_sea(door):
        by_notes = asked.under(
            Message("data.table_notes", table=rule.INTERNAL_TABLE, notes=listed(["2", "5"]))
        )
        return door.expect(by_notes, Message("door_rules.hinged_at_sea"), shut_when_idle=True)
    if _row(door).power_sliding:
        return door.expect(asked, Message("doors.slides"), type=rule.SLIDING, power=("electric", "hydraulic"))
    return door.expect(asked, Message("doors.kinds"), type=(*rule.SLIDING, *rule.HINGED_OR_ROLLING))


def _remote_closing(asked: Requirement, door: FittedDoor) -> Check | None:
    if (wanted := _row(door).remote_closing) is None:
        return None
    why = Message("door_rules.from_bridge" if wanted else "door_rules.not_from_bridge")
    return door.expect(asked if wanted else asked.under(rule.INTERNAL_TABLE), why, remote_closing=wanted)


def _needs_indicator(door: FittedDoor) -> bool:
    """A hatch cover needs none, but one that may be opened at sea serves as an access hatch."""
    return _row(door).indicator and not (door.kind == "hatch_cover" and door["use"] == "permanently_closed")


def _indicator(asked: Requirement, door: FittedDoor) -> Check | None:
    return (
        door.expect(asked, Message("doors.indicator_shows"), indicator=True)
        if _needs_indicator(door)
        else None
    )


def _bridge_indicator(asked: Requirement, door: FittedDoor) -> Check | None:
    if not _needs_indicator(door):
        return None
    if door.spec.mimic_panel and door.spec.bridge_indicator is None:
        return asked.holds(True, Message("door_rules.mimic_panel"))
    return door.expect(asked, Message("door_rules.bridge_indicator"), bridge_indicator=True)


def _local_alarm(asked: Requirement, door: FittedDoor) -> Check | None:
    is_needed = _row(door, by_remote=True).local_alarm
    return door.expect(asked, Message("doors.alarm_sounds"), local_alarm=True) if is_needed else None


def _notice(asked: Requirement, door: FittedDoor) -> Check | None:
    if (wanted := _row(door, by_remote=True).notice) is None:
        return None
    asked = asked.under("C 2.2.2.8-2") if wanted == "not_to_be_opened_at_sea" else asked
    return door.expect(asked, Message("door_rules.says", name=Message(f"door_rules.{wanted}")), notice=wanted)


def _needs_lock(door: FittedDoor) -> bool:
    return door["use"] == "permanently_closed" and (door.spec.lock or door["accessible"])


def _log(asked: Requirement, door: FittedDoor) -> Check | None:
    if door.cargo_spaces < 2:
        return None
    why = Message("door_rules.logged", spaces=listed(door.ship.names_of(door.place.spaces)))
    return door.expect(asked, why, logged=True)


# These bind a hatch cover inside the ship too.
OF_ANY_CLOSURE = (
    DoorRule("use", rule.EXTERNAL_TABLE, _use),
    DoorRule("indicator", "C 2.2.2.5-1", _indicator),
    DoorRule("bridge_indicator", "C 2.2.2.5-1", _bridge_indicator),
    DoorRule("notice", "C 2.2.2.8-1", _notice),
    DoorRule("log", Message("data.table_note", table=rule.INTERNAL_TABLE, note="3"), _log),
)
OF_A_DOOR = (
    *OF_ANY_CLOSURE,
    DoorRule("type", "C 2.2.2.2-1 to -3", _type),
    DoorRule("remote_closing", "C 2.2.2.4-3", _remote_closing),
    DoorRule("local_alarm", "C 2.2.2.6-2", _local_alarm),
    fitting("lock", "C 2.2.2.8-2", "has_lock", _needs_lock, lock=True),
)
