"""How a watertight door is worked, watched and guarded [C 2.2.2.2 to C 2.2.2.10]."""

from functools import partial

from stability.analyses.doors.fitted import DoorRule, FittedDoor, fitting
from stability.message import Message, joined
from stability.rules.check import Check, Requirement, unless_approved
from stability.rules.classnk import doors as rule


def _is_worked_at_sea(door: FittedDoor) -> bool:
    return door["use"] != "permanently_closed"


def _is_swung_at_sea(door: FittedDoor) -> bool:
    return _is_worked_at_sea(door) and door["type"] in rule.HINGED_OR_ROLLING


def _is_remote(door: FittedDoor) -> bool:
    return bool(door.spec.remote_closing) and _is_worked_at_sea(door)


def _is_wired(door: FittedDoor) -> bool:
    return bool(door.spec.remote_closing or door.spec.indicator or door.spec.local_alarm)


def _is_wired_below_deck(door: FittedDoor) -> bool:
    return _is_wired(door) and door.is_below_deck


def _has_indicator(door: FittedDoor) -> bool:
    return bool(door.spec.indicator)


def _has_alarm(door: FittedDoor) -> bool:
    return bool(door.spec.local_alarm)


def _is_hydraulic(door: FittedDoor) -> bool:
    return door["power"] == "hydraulic"


def _is_in_cargo_space(door: FittedDoor) -> bool:
    return door.cargo_spaces > 0 and door.place.boundary != "above_hull"


def _size(asked: Requirement, door: FittedDoor) -> Check | None:
    if door.kind in ("cargo_door", "ramp") or door["type"] not in rule.HINGED_OR_ROLLING:
        return None
    width, height = door.stated("width", "height")
    sides = sorted((width, height)) if door.kind == "hatch" else (width, height)
    key = "door_rules.hinged_size" if door["type"] == "hinged" else "door_rules.rolling_size"
    size = Message(key, n=width, n2=height, n3=rule.CREW_WIDTH, n4=rule.CREW_HEIGHT)
    remedy = Message("door_rules.fit_sliding", width=rule.CREW_WIDTH, height=rule.CREW_HEIGHT)
    check = asked.holds(
        rule.is_crew_sized(*sides), joined("; ", size, Message("door_rules.own_size")), remedy
    )
    return unless_approved(
        check, "arrangement.approvals.door_size", door.ship.spec.arrangement.approvals.door_size
    )


def _at_heel(means: str, asked: Requirement, door: FittedDoor) -> Check | None:
    """It is worked by "hand" or by "power" with the ship heeled."""
    if not _is_worked_at_sea(door) or (means == "power" and door["power"] == "none"):
        return None
    remedy = Message(f"door_rules.fit_{means}_gear", heel=rule.WORKING_HEEL)
    return door.at_least(asked, f"{means}_heel", rule.WORKING_HEEL, Message(f"door_rules.by_{means}"), remedy)


def _indicator_positions(asked: Requirement, door: FittedDoor) -> Check | None:
    if not door.spec.indicator:
        return None
    wanted = {"remote_indicators": True} if _is_remote(door) else {}
    if door.spec.local_indicator is not False:
        wanted["closure_visible" if door.spec.closure_visible else "local_indicator"] = True
    elif not door["closure_visible"]:
        wanted["local_indicator"] = True
    return door.expect(asked, Message("door_rules.positions"), **wanted)


RULES = (
    DoorRule("size", "C 2.2.2.2-2", _size),
    fitting("securing", "C 2.2.2.10-2", "single_action", _is_swung_at_sea, single_action=True),
    fitting("closing", "C 2.2.2.2-4", "no_dropping", lambda _: True, closes_by_weight=False),
    fitting("way_of_opening", "C 2.2.2.4-8", "no_remote_opening", lambda _: True, remote_opening=False),
    fitting("local_operation", "C 2.2.2.4-1", "from_both_sides", _is_worked_at_sea, both_sides=True),
    DoorRule("heel_by_hand", "C 2.2.2.4-1", partial(_at_heel, "hand")),
    DoorRule("heel_by_power", "C 2.2.2.4-2", partial(_at_heel, "power")),
    fitting("remote_control", "C 2.2.2.4-4", "bridge_start", _is_remote, bridge_start=True),
    fitting("master_switch", "C 2.2.2.4-5(1)", "has_master_switch", _is_remote, master_switch=True),
    fitting("mimic_panel", "C 2.2.2.4-5(2)", "mimic_panel", _is_remote, mimic_panel=True),
    fitting("instructions", "C 2.2.2.4-6", "instructions", _is_remote, instructions=True),
    fitting("fire_door", "C 2.2.2.4-7", "fire_door", _is_worked_at_sea, fire_door=("none", "independent")),
    fitting("shows_secured", "C 2.2.2.5-2", "secured", _has_indicator, shows_secured=True),
    DoorRule("indicator_positions", "C 2.2.2.5-3", _indicator_positions),
    fitting(
        "indicator_system",
        "C 2.2.2.5-4",
        "self_test",
        _has_indicator,
        self_monitoring=True,
        indicator_test=True,
    ),
    fitting("alarm_system", "C 2.2.2.6-1", "power_alarm", _has_alarm, power_alarm=True),
    fitting("alarm_sound", "C 2.2.2.6-3", "distinct_sound", _has_alarm, distinct_sound=True),
    fitting("pressure_alarm", "C 2.2.2.6-4", "low_pressure", _is_hydraulic, pressure_alarm=True),
    fitting("emergency_power", "C 2.2.2.7-1", "power_lost", _is_wired, emergency_power=True),
    fitting("water_protection", "C 2.2.2.7-2", "electrical", _is_wired_below_deck, water_protected=True),
    fitting("cargo_guard", "C 2.2.2.3-3", "guarded", _is_in_cargo_space, cargo_guard=True),
    fitting(
        "sill", "C 2.2.2.9-2", "groove", lambda door: door["type"] == "vertical_sliding", sill_groove=False
    ),
)
