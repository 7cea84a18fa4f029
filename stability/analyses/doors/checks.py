"""Every requirement on a ship's doors, hatches and other openings [2.2.1.1, 2.2.2, 2.2.3]."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from hullgeom.solid import Point
from stability.analyses.arrangement.survey import missing_loading
from stability.analyses.contributing import Contributing, contributing_stages
from stability.analyses.doors import collision, fittings, strength, tables
from stability.analyses.doors.passages import Passage, closure, immersion, passages
from stability.analyses.doors.setting import MissingError, Setting, Verdict, listed, solved
from stability.analyses.verdicts import Check, holds, needs_data, not_applicable
from stability.model.door_places import Place, Unplaced, place_of_door
from stability.model.doors import Door
from stability.model.ship import Ship
from stability.rules import doors as rule

Requirements = dict[str, Callable[[Setting], Verdict | None]]

_OF_A_COVER: Requirements = {
    "design head": strength.design_head,
    "closed at sea": strength.closed_under_water,
}
_OF_AN_INNER_COVER: Requirements = {
    "use": tables.use,
    "indicator": tables.indicator,
    "notice": tables.notice,
    "log": tables.log,
}
_OF_A_DOOR: Requirements = {
    **_OF_A_COVER,
    "test head": strength.tested_head,
    "leakage": strength.leakage,
    **_OF_AN_INNER_COVER,
    "type": tables.door_type,
    "remote closing": tables.remote_closing,
    "local alarm": tables.local_alarm,
    "lock": tables.lock,
    "size": fittings.size,
    "securing": fittings.securing,
    "closing": fittings.closing,
    "opening": fittings.opening,
    "local operation": fittings.local_operation,
    "heel by hand": fittings.heel_by_hand,
    "heel by power": fittings.heel_by_power,
    "remote control": fittings.remote_control,
    "indicator system": fittings.indicator_system,
    "indicator positions": fittings.indicator_positions,
    "alarm system": fittings.alarm_system,
    "pressure alarm": fittings.pressure_alarm,
    "emergency power": fittings.emergency_power,
    "water protection": fittings.water_protection,
    "cargo guard": fittings.cargo_guard,
    "sill": fittings.sill,
}
_CLAUSES = {
    "closed at sea": rule.FLOODING_CLAUSE,
    "scuttle fittings": rule.FLOODING_CLAUSE,
    "scuttle type": rule.SCUTTLE_CLAUSE,
    "bridge indicator": rule.SHELL_DOOR_CLAUSE,
}
_COLLISION = "Openings in the collision bulkhead"


def has_schedule(ship: Ship) -> bool:
    """Whether the file says what doors there are, even if that is none."""
    return "doors" in ship.spec.model_fields_set


def _unknown(clause: str, subject: str, missing: MissingError, at: Point | None) -> Check:
    verb = "is" if len(missing.keys) == 1 else "are"
    keys = listed(missing.keys)
    return needs_data(clause, subject, keys, missing.why or f"{keys} {verb} missing", at)


def judged(clause: str, subject: str, at: Point | None, judge: Callable[[], Verdict | None]) -> list[Check]:
    try:
        verdict = judge()
    except MissingError as missing:
        return [_unknown(clause, subject, missing, at)]
    return [verdict.check(clause, subject, at)] if verdict else []


def _requirements(door: Setting) -> Requirements:
    """The rules for watertight doors wait until it is said to be one."""
    is_watertight = door.door.spec.tightness == "watertight"
    always: Requirements = {"tightness": strength.tightness}
    if door.kind == "side_scuttle":
        own = {**_OF_A_COVER, "scuttle fittings": strength.scuttle_fittings}
        always["scuttle type"] = strength.scuttle_fixed
    elif door.kind == "hatch_cover":
        own = _OF_A_COVER | (_OF_AN_INNER_COVER if door.place.is_internal else {})
    else:
        own = _OF_A_DOOR
        always["bridge indicator"] = fittings.shell_indicator
    return always | own if is_watertight else always


def _of_door(door: Setting) -> Iterator[Check]:
    label = f'Door "{door.door.name}"'
    if door.kind == "manhole":
        yield not_applicable(rule.CLAUSE, label, "a bolted manhole is outside the rules for doors")
        return
    lacking = set()
    for topic, requirement in _requirements(door).items():
        clause = _CLAUSES.get(topic, rule.CLAUSE)
        for check in judged(clause, f"{label}: {topic}", door.door.at, partial(requirement, door)):
            # Many requirements turn on one key, such as `use`. It is asked for once.
            if check.status != "needs_data" or check.remedy not in lacking:
                yield check
            lacking.add(check.remedy)


def unplaced(door: Door, place: Unplaced) -> Check:
    remedy = f"Correct doors.{door.spec.name}.at: give the middle of its sill, on its boundary."
    return Verdict("needs_data", place.why, remedy).check(rule.CLAUSE, f'Door "{door.name}": place', door.at)


def _of_collision_bulkhead(
    ship: Ship, placed: Sequence[tuple[Door, Place]], others: Sequence[Passage]
) -> Iterator[Check]:
    try:
        piercings = collision.piercings(ship, placed, others)
    except MissingError as missing:
        yield _unknown(rule.COLLISION_CLAUSE, _COLLISION, missing, None)
        return
    for each in piercings:
        judge = partial(collision.allowed, ship, each)
        yield from judged(rule.COLLISION_CLAUSE, f"{_COLLISION}: {each.label}", each.at, judge)
    if not has_schedule(ship):
        yield needs_data(rule.COLLISION_CLAUSE, _COLLISION, "doors")
    elif lost := [door for door in ship.provisions.doors if all(door is not each for each, _ in placed)]:
        keys = listed(dict.fromkeys(f"doors.{door.spec.name}.at" for door in lost))
        unknown = Verdict("needs_data", "a door stands in no boundary", f"Correct {keys}.")
        yield unknown.check(rule.COLLISION_CLAUSE, _COLLISION, None)
    elif not piercings:
        yield holds(rule.COLLISION_CLAUSE, _COLLISION, True, "no door, manhole or duct goes through it")


def _of_passages(
    ship: Ship, others: Sequence[Passage], contributing: Contributing | MissingError
) -> Iterator[Check]:
    for each in others:
        subject = f"{each.label[0].upper()}{each.label[1:]}: closure"
        yield from judged(rule.CLAUSE, subject, each.at, partial(closure, ship, each))
    if not others:
        return
    subject, dry = "Openings under water", 0
    try:
        solved(contributing)
    except MissingError as missing:
        yield _unknown(rule.FLOODING_CLAUSE, subject, missing, None)
        return
    for each in others:
        judge = partial(immersion, ship, each, contributing)
        checks = judged(rule.FLOODING_CLAUSE, f"{subject}: {each.label}", each.at, judge)
        dry += not checks
        yield from checks
    if dry:
        yield holds(rule.FLOODING_CLAUSE, subject, True, f"{dry} of {len(others)} need hold back no water")


def _floodings(ship: Ship) -> Contributing | MissingError:
    if key := missing_loading(ship) if ship.compartments else "compartments":
        return MissingError(key, why=f"the flooding results are not known: {key} is missing")
    return contributing_stages(ship)


def door_checks(ship: Ship, contributing: Contributing | None = None) -> tuple[Check, ...]:
    """Without `contributing`, the index is run if a door or an opening needs it."""
    places = [(door, place_of_door(ship, door)) for door in ship.provisions.doors]
    placed = [(door, place) for door, place in places if isinstance(place, Place)]
    others, checks = list(passages(ship)), list[Check]()
    floodings = contributing or (_floodings(ship) if placed or others else MissingError())
    if not has_schedule(ship):
        why = "the file does not say whether the ship has doors; doors = [] says that it has none"
        checks.append(needs_data(rule.CLAUSE, "Doors", "doors", why))
    elif not places:
        checks.append(not_applicable(rule.CLAUSE, "Doors", "the ship has none"))
    for door, place in places:
        if isinstance(place, Unplaced):
            checks.append(unplaced(door, place))
        else:
            checks += _of_door(Setting(ship, door, place, floodings))
    return (*_of_collision_bulkhead(ship, placed, others), *checks, *_of_passages(ship, others, floodings))
