"""How a watertight door is worked, watched and guarded [C 2.2.2.2 to C 2.2.2.10].

Each requirement gives None where it asks nothing of the door.
"""

from stability.analyses.doors.setting import MissingError, Setting, Verdict, met
from stability.rules.classnk import doors as rule


def _is_worked_at_sea(door: Setting) -> bool:
    return door["use"] != "permanently_closed"


def size(door: Setting) -> Verdict | None:
    if door.kind in ("cargo_door", "ramp") or door["type"] not in rule.HINGED_OR_ROLLING:
        return None
    width, height = door.stated("width", "height")
    limit = f"{rule.CREW_WIDTH:g} by {rule.CREW_HEIGHT:g} m"
    sides = sorted((width, height)) if door.kind == "hatch" else (width, height)
    return met(
        rule.is_crew_sized(*sides),
        f"it is {width:g} by {height:g} m; a {door['type']} door is for cargo, or for the crew up to {limit}; "
        "that size is Floodline's own",
        f'Fit a sliding door, or one of at most {limit}. If it is for cargo, give kind = "cargo_door".',
    )


def securing(door: Setting) -> Verdict | None:
    if not _is_worked_at_sea(door) or door["type"] not in rule.HINGED_OR_ROLLING:
        return None
    return door.expect("a hinged or rolling door secures in a single action", single_action=True)


def closing(door: Setting) -> Verdict:
    return door.expect("no door closes by dropping or by a dropped weight", closes_by_weight=False)


def opening(door: Setting) -> Verdict:
    return door.expect("no door opens by remote control", remote_opening=False)


def local_operation(door: Setting) -> Verdict | None:
    if not _is_worked_at_sea(door):
        return None
    return door.expect("it is worked from both sides", both_sides=True)


def fire_door(door: Setting) -> Verdict | None:
    if not _is_worked_at_sea(door):
        return None
    return door.expect("it works apart from any fire door beside it", fire_door=("none", "independent"))


def _at_heel(door: Setting, means: str) -> Verdict:
    remedy = f"Fit gear that works it by {means} at {rule.WORKING_HEEL:g}° of heel."
    return door.at_least(f"{means}_heel", rule.WORKING_HEEL, f"degrees at which it works by {means}", remedy)


def heel_by_hand(door: Setting) -> Verdict | None:
    return _at_heel(door, "hand") if _is_worked_at_sea(door) else None


def heel_by_power(door: Setting) -> Verdict | None:
    return _at_heel(door, "power") if _is_worked_at_sea(door) and door["power"] != "none" else None


def _of_remote(door: Setting, why: str, key: str) -> Verdict | None:
    if not door.door.spec.remote_closing or not _is_worked_at_sea(door):
        return None
    return door.expect(why, **{key: True})


def remote_control(door: Setting) -> Verdict | None:
    return _of_remote(door, "its power can be started from the bridge", "bridge_start")


def master_switch(door: Setting) -> Verdict | None:
    return _of_remote(door, "the bridge has a master switch for local and remote control", "master_switch")


def mimic_panel(door: Setting) -> Verdict | None:
    return _of_remote(door, "the bridge has a mimic panel", "mimic_panel")


def instructions(door: Setting) -> Verdict | None:
    return _of_remote(door, "instructions for working it locally are posted", "instructions")


def indicator_system(door: Setting) -> Verdict | None:
    if not door.door.spec.indicator:
        return None
    why = "the indicator monitors itself, and can be tested at the door"
    return door.expect(why, self_monitoring=True, indicator_test=True)


def shows_secured(door: Setting) -> Verdict | None:
    if not door.door.spec.indicator:
        return None
    return door.expect("the indicator shows that it is secured", shows_secured=True)


def indicator_positions(door: Setting) -> Verdict | None:
    if not (spec := door.door.spec).indicator:
        return None
    wanted = {"remote_indicators": True} if spec.remote_closing and _is_worked_at_sea(door) else {}
    if spec.local_indicator is not False:
        wanted["closure_visible" if spec.closure_visible else "local_indicator"] = True
    elif not door["closure_visible"]:
        wanted["local_indicator"] = True
    return door.expect("every operating position has an indicator, or a plain view of the closure", **wanted)


def alarm_system(door: Setting) -> Verdict | None:
    if not door.door.spec.local_alarm:
        return None
    return door.expect("the bridge is warned if the alarm loses power", power_alarm=True)


def alarm_sound(door: Setting) -> Verdict | None:
    if not door.door.spec.local_alarm:
        return None
    return door.expect("the alarm has a sound of its own", distinct_sound=True)


def pressure_alarm(door: Setting) -> Verdict | None:
    if door["power"] != "hydraulic":
        return None
    return door.expect("the bridge is warned of low fluid or gas pressure", pressure_alarm=True)


def _is_wired(door: Setting) -> bool:
    spec = door.door.spec
    return bool(spec.remote_closing or spec.indicator or spec.local_alarm)


def emergency_power(door: Setting) -> Verdict | None:
    if not _is_wired(door):
        return None
    return door.expect("its controls and signals work with main power lost", emergency_power=True)


def water_protection(door: Setting) -> Verdict | None:
    if not _is_wired(door) or not door.is_below_deck:
        return None
    return door.expect("electrical parts below the freeboard deck are protected", water_protected=True)


def cargo_guard(door: Setting) -> Verdict | None:
    if not door.cargo_spaces or door.place.boundary == "above_hull":
        return None
    return door.expect("a door in a cargo space is guarded against cargo", cargo_guard=True)


def sill(door: Setting) -> Verdict | None:
    if door["type"] != "vertical_sliding":
        return None
    return door.expect("a vertical sliding door has no groove in its sill", sill_groove=False)


def shell_indicator(door: Setting) -> Verdict | None:
    """Of one that is not watertight. Nothing excuses a watertight door from its indicator [C 2.2.2.5-1]."""
    spec, tonnage = door.door.spec, door.ship.spec.particulars.gross_tonnage
    is_above = door.place.boundary == "above_hull" and door.kind in ("cargo_door", "ramp")
    if door.place.boundary != "shell" and not is_above:
        return None
    if not spec.bridge_indicator:
        if spec.excused in ("high", "small"):
            return Verdict("not_applicable", f"it is excused as {spec.excused}")
        if tonnage is None:
            raise MissingError("particulars.gross_tonnage")
        if tonnage < rule.SHELL_INDICATOR_TONNAGE:
            return Verdict("not_applicable", f"the ship is under {rule.SHELL_INDICATOR_TONNAGE:g} GT")
    return door.expect("a bow, stern or shell door has an indicator on the bridge", bridge_indicator=True)
