"""A watertight door against the table for internal or external doors [C Table 2.2.2-1, C Table 2.2.2-2].

Each requirement gives None where it asks nothing of the door.
"""

from dataclasses import replace

from hullgeom.solid import X
from stability.analyses.doors.setting import Setting, Verdict, listed
from stability.rules.classnk import doors as rule

_STEERING_GEAR = 0.05  # of Lf: its room begins no further forward of the aft perpendicular


def _words(use: str) -> str:
    return use.replace("_", " ")


def _joins_engine_and_steering_gear(door: Setting) -> bool:
    ship, spaces = door.ship, [door.ship.compartments[number] for number in door.place.spaces]
    if not door.place.is_internal or any(space.use != "machinery" for space in spaces):
        return False
    aftmost = min(space.solid.bounds[X][0] for space in spaces)
    return aftmost <= ship.perpendiculars[0] + _STEERING_GEAR * ship.length


def may_be_hinged_at_sea(door: Setting) -> bool:
    """Whether it stands where a hinged door may be used at sea."""
    if door["use"] != "used_at_sea" or door["type"] != "hinged" or door.is_below_deck:
        return False
    if _joins_engine_and_steering_gear(door) and door.sill > door.ship.deepest_draught:
        return True
    return door.place.boundary != "weather_deck" and door["marpol"]


def row(door: Setting, by_remote: bool = False) -> rule.Row:
    """`by_remote` is for the columns that may turn on whether it is closed from the bridge."""
    use: rule.Use = "normally_closed" if may_be_hinged_at_sea(door) else door["use"]
    if door.place.is_internal:
        is_remote = by_remote and use == "normally_closed" and door["remote_closing"]
        return rule.internal_row(use, is_remote, door.cargo_spaces == 2)
    is_remote = by_remote and use != "permanently_closed" and door["remote_closing"]
    return rule.external_row(use, is_remote, door.is_below_deck)


def use(door: Setting) -> Verdict | None:
    if door.cargo_spaces == 2:
        verdict = door.expect("between cargo spaces it is permanently closed", use="permanently_closed")
        return replace(verdict, clause="C 2.2.2.1-2")
    if door.place.is_internal or may_be_hinged_at_sea(door):
        return None
    if door.is_below_deck:
        why = "an external door below the bulkhead deck is permanently closed"
        if door["use"] == "normally_closed":
            why += " (C 2.2.3.2-3 is milder for a shell door that stays dry; the stricter table is followed)"
    else:
        why = "an external door at or above the bulkhead deck is normally or permanently closed"
    return door.expect(why, use=rule.external_uses(door.is_below_deck))


def door_type(door: Setting) -> Verdict:
    if may_be_hinged_at_sea(door):
        verdict = door.expect("here a hinged door may be used at sea if it is kept shut", shut_when_idle=True)
        return replace(verdict, clause=f"{rule.INTERNAL_TABLE} notes 2 and 5")
    if row(door).power_sliding:
        why = "a door used at sea slides by power"
        return door.expect(why, type=rule.SLIDING, power=("electric", "hydraulic"))
    return door.expect("it slides, rolls or is hinged", type=(*rule.SLIDING, *rule.HINGED_OR_ROLLING))


def remote_closing(door: Setting) -> Verdict | None:
    if (wanted := row(door).remote_closing) is None:
        return None
    why = f"a door {_words(door['use'])} {'can' if wanted else 'cannot'} be closed from the bridge"
    verdict = door.expect(why, remote_closing=wanted)
    return verdict if wanted else replace(verdict, clause=rule.INTERNAL_TABLE)


def _needs_indicator(door: Setting) -> bool:
    """A hatch cover needs none, but one that may be opened at sea serves as an access hatch."""
    return row(door).indicator and not (door.kind == "hatch_cover" and door["use"] == "permanently_closed")


def indicator(door: Setting) -> Verdict | None:
    if not _needs_indicator(door):
        return None
    return door.expect("an indicator shows whether it is closed", indicator=True)


def bridge_indicator(door: Setting) -> Verdict | None:
    if not _needs_indicator(door):
        return None
    if door.door.spec.mimic_panel and door.door.spec.bridge_indicator is None:
        return Verdict("pass", "the bridge has a mimic panel")
    return door.expect("a watertight door has an indicator on the bridge", bridge_indicator=True)


def local_alarm(door: Setting) -> Verdict | None:
    if not row(door, by_remote=True).local_alarm:
        return None
    return door.expect("an alarm sounds at a door that is closed from the bridge", local_alarm=True)


def notice(door: Setting) -> Verdict | None:
    if (wanted := row(door, by_remote=True).notice) is None:
        return None
    verdict = door.expect(f'both sides say "{_words(wanted).capitalize()}"', notice=wanted)
    return replace(verdict, clause="C 2.2.2.8-2") if wanted == "not_to_be_opened_at_sea" else verdict


def lock(door: Setting) -> Verdict | None:
    if door["use"] != "permanently_closed" or not (door.door.spec.lock or door["accessible"]):
        return None
    return door.expect("a permanently closed door that can be reached at sea has a lock", lock=True)


def log(door: Setting) -> Verdict | None:
    if door.cargo_spaces < 2:
        return None
    return door.expect(
        f"its use between {listed(door.ship.names_of(door.place.spaces))} is logged", logged=True
    )
