"""Every requirement on a ship's doors, hatches and other openings [C 2.2.1.1-5, C 2.2.2, C 2.2.3]."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from hullgeom.solid import Point
from stability.analyses.arrangement.findings import unless_approved
from stability.analyses.arrangement.layout import missing_loading
from stability.analyses.doors import collision, fittings, shell, strength, tables
from stability.analyses.doors.passages import Passage, closure, immersion, passages
from stability.analyses.doors.setting import MissingError, Setting, Verdict, listed, solved
from stability.analyses.index.damage_waterplanes import Contributing, contributing_stages
from stability.model.outfit.door_places import Place, Unplaced, place_of_door
from stability.model.outfit.doors import Door
from stability.model.ship import Ship
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.classnk import doors as rule

# By topic: the usual clause, and what judges it. A verdict may cite another.
Requirements = dict[str, tuple[str, Callable[[Setting], Verdict | None]]]

_OF_A_COVER: Requirements = {
    "design head": ("C 2.2.2.3-1", strength.design_head),
    "closed at sea": ("C 2.2.3.2-2", strength.closed_under_water),
}
_OF_AN_INNER_COVER: Requirements = {
    "use": (rule.EXTERNAL_TABLE, tables.use),
    "indicator": ("C 2.2.2.5-1", tables.indicator),
    "bridge indicator": ("C 2.2.2.5-1", tables.bridge_indicator),
    "notice": ("C 2.2.2.8-1", tables.notice),
    "log": (f"{rule.INTERNAL_TABLE} note 3", tables.log),
}
OF_A_DOOR: Requirements = {
    **_OF_A_COVER,
    "test head": ("C 2.2.2.3-2(1)", strength.tested_head),
    "leakage": ("C 2.2.2.3-2(2)", strength.leakage),
    **_OF_AN_INNER_COVER,
    "type": ("C 2.2.2.2-1 to -3", tables.door_type),
    "remote closing": ("C 2.2.2.4-3", tables.remote_closing),
    "local alarm": ("C 2.2.2.6-2", tables.local_alarm),
    "lock": ("C 2.2.2.8-2", tables.lock),
    "size": ("C 2.2.2.2-2", fittings.size),
    "securing": ("C 2.2.2.10-2", fittings.securing),
    "closing": ("C 2.2.2.2-4", fittings.closing),
    "opening": ("C 2.2.2.4-8", fittings.opening),
    "local operation": ("C 2.2.2.4-1", fittings.local_operation),
    "heel by hand": ("C 2.2.2.4-1", fittings.heel_by_hand),
    "heel by power": ("C 2.2.2.4-2", fittings.heel_by_power),
    "remote control": ("C 2.2.2.4-4", fittings.remote_control),
    "master switch": ("C 2.2.2.4-5(1)", fittings.master_switch),
    "mimic panel": ("C 2.2.2.4-5(2)", fittings.mimic_panel),
    "instructions": ("C 2.2.2.4-6", fittings.instructions),
    "fire door": ("C 2.2.2.4-7", fittings.fire_door),
    "shows secured": ("C 2.2.2.5-2", fittings.shows_secured),
    "indicator positions": ("C 2.2.2.5-3", fittings.indicator_positions),
    "indicator system": ("C 2.2.2.5-4", fittings.indicator_system),
    "alarm system": ("C 2.2.2.6-1", fittings.alarm_system),
    "alarm sound": ("C 2.2.2.6-3", fittings.alarm_sound),
    "pressure alarm": ("C 2.2.2.6-4", fittings.pressure_alarm),
    "emergency power": ("C 2.2.2.7-1", fittings.emergency_power),
    "water protection": ("C 2.2.2.7-2", fittings.water_protection),
    "cargo guard": ("C 2.2.2.3-3", fittings.cargo_guard),
    "sill": ("C 2.2.2.9-2", fittings.sill),
}
_OF_A_SCUTTLE: Requirements = {
    **_OF_A_COVER,
    "scuttle fittings": ("C 2.2.3.2-2(2), (3)", strength.scuttle_fittings),
}
# These hold whether or not it is watertight.
_OF_ANY_SCUTTLE: Requirements = {
    "scuttle type": ("C 14.11.1.2-7", strength.scuttle_fixed),
    "sill height": ("C 14.11.1.5-1", shell.scuttle_sill),
    "space behind": ("C 14.11.1.5-1", shell.scuttle_space),
    "lock": ("C 14.11.1.5-1", shell.scuttle_lock),
}
_OF_ANY_DOOR: Requirements = {
    "sill height": ("C 14.10.2.2-3", shell.side_door_sill),
    "bow door": ("C 14.10.1.2-1", shell.bow_door_sill),
    "bridge indicator": ("C 2.3.4.2", fittings.shell_indicator),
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
    always: Requirements = {
        "tightness": (
            rule.CLAUSE if door.place.is_internal else rule.EXTERNAL_UNDER_WATER,
            strength.tightness,
        )
    }
    if door.kind == "side_scuttle":
        own = _OF_A_SCUTTLE
        always |= _OF_ANY_SCUTTLE
    elif door.kind == "hatch_cover":
        own = _OF_A_COVER | (_OF_AN_INNER_COVER if door.place.is_internal else {})
    else:
        own = OF_A_DOOR
        always |= _OF_ANY_DOOR
    return always | own if is_watertight else always


def _of_door(door: Setting) -> Iterator[Check]:
    label = f'Door "{door.door.name}"'
    if door.kind == "manhole":
        yield not_applicable("C 2.2.3.1-5", label, "a bolted manhole is outside the rules for doors")
        return
    lacking = set()
    approval = door.ship.spec.arrangement.approvals.door_size
    for topic, (clause, requirement) in _requirements(door).items():
        for check in judged(clause, f"{label}: {topic}", door.door.at, partial(requirement, door)):
            # Many requirements turn on one key, such as `use`. It is asked for once.
            if check.status != "needs_data" or check.remedy not in lacking:
                yield unless_approved(check, "door_size", approval) if topic == "size" else check
            lacking.add(check.remedy)


def unplaced(door: Door, place: Unplaced) -> Check:
    remedy = f"Correct doors.{door.spec.name}.at: give the middle of its sill, on its boundary."
    return Verdict("needs_data", place.why, remedy).check(rule.CLAUSE, f'Door "{door.name}": place', door.at)


def piercing_checks(ship: Ship) -> Iterator[Check]:
    """Of what goes through the collision bulkhead."""
    places = ((door, place_of_door(ship, door)) for door in ship.outfit.doors)
    placed = [(door, place) for door, place in places if isinstance(place, Place)]
    try:
        piercings = collision.piercings(ship, placed, list(passages(ship)))
    except MissingError as missing:
        yield _unknown(rule.COLLISION_CLAUSE, _COLLISION, missing, None)
        return
    for each in piercings:
        judge = partial(collision.allowed, ship, each)
        yield from judged(rule.COLLISION_CLAUSE, f"{_COLLISION}: {each.label}", each.at, judge)
    if not has_schedule(ship):
        yield needs_data(rule.COLLISION_CLAUSE, _COLLISION, "doors")
    elif lost := [door for door in ship.outfit.doors if all(door is not each for each, _ in placed)]:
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
        yield from judged(
            rule.CLAUSE if each.place.is_internal else rule.OPENING_IN_SHELL,
            subject,
            each.at,
            partial(closure, ship, each),
        )
    if not others:
        return
    subject, dry = "Openings under water", 0
    try:
        solved(contributing)
    except MissingError as missing:
        yield _unknown(rule.ANY_UNDER_WATER, subject, missing, None)
        return
    for each in others:
        judge = partial(immersion, ship, each, contributing)
        clause = rule.INTERNAL_UNDER_WATER if each.place.is_internal else rule.EXTERNAL_UNDER_WATER
        checks = judged(clause, f"{subject}: {each.label}", each.at, judge)
        dry += not checks
        yield from checks
    if dry:
        yield holds(rule.ANY_UNDER_WATER, subject, True, f"{dry} of {len(others)} need hold back no water")


def _floodings(ship: Ship) -> Contributing | MissingError:
    if key := missing_loading(ship) if ship.compartments else "compartments":
        return MissingError(key, why=f"the flooding results are not known: {key} is missing")
    return contributing_stages(ship)


def door_checks(ship: Ship, contributing: Contributing | None = None) -> tuple[Check, ...]:
    """Without `contributing`, the index is run if a door or an opening needs it."""
    places = [(door, place_of_door(ship, door)) for door in ship.outfit.doors]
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
    return (*piercing_checks(ship), *checks, *_of_passages(ship, others, floodings))
