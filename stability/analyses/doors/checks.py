"""Every requirement on a ship's doors, hatches and other openings [C 2.2.1.1-5, C 2.2.2, C 2.2.3]."""

from collections.abc import Iterable, Iterator

from stability.analyses.arrangement.layout import missing_loading
from stability.analyses.doors import fittings, shell, strength, tables
from stability.analyses.doors.collision import piercing_checks
from stability.analyses.doors.fitted import DoorRule, FittedDoor, MissingError, has_schedule, of_door
from stability.analyses.doors.openings import opening_checks, passages
from stability.analyses.index.damage_waterplanes import Contributing, contributing_stages
from stability.message import Message, joined
from stability.model.outfit.door_places import Place, Unplaced, place_of_door
from stability.model.outfit.doors import Door
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement, are_missing
from stability.rules.classnk import doors as rule

_OF_A_COVER = (strength.DESIGN_HEAD, strength.CLOSED_AT_SEA)
OF_A_DOOR = (*_OF_A_COVER, strength.TEST_HEAD, strength.LEAKAGE, *tables.OF_A_DOOR, *fittings.RULES)


def _rules(door: FittedDoor) -> Iterable[DoorRule]:
    """The rules for watertight doors wait until it is said to be one, and then replace any of the same topic."""
    clause = rule.CLAUSE if door.place.is_internal else rule.EXTERNAL_UNDER_WATER
    rules = [DoorRule("tightness", clause, strength.tightness)]
    if door.kind == "side_scuttle":
        rules += shell.OF_ANY_SCUTTLE
        if_watertight = [*_OF_A_COVER, shell.SCUTTLE_FITTINGS]
    elif door.kind == "hatch_cover":
        if_watertight = [*_OF_A_COVER, *(tables.OF_ANY_CLOSURE if door.place.is_internal else ())]
    else:
        rules += shell.OF_ANY_DOOR
        if_watertight = [*OF_A_DOOR]
    if door.spec.tightness == "watertight":
        rules += if_watertight
    return {each.topic: each for each in rules}.values()


def _of_door(door: FittedDoor) -> Iterator[Check]:
    if door.kind == "manhole":
        name = door.door.name
        asked = Requirement("door_manhole", "C 2.2.3.1-5", Message("doors.door", name=name), item=name)
        yield asked.not_applicable(Message("doors.manhole"))
        return
    asked_for = set()
    for check in (check for each in _rules(door) for check in each.checks(door)):
        # Many requirements turn on one key, such as `use`. It is asked for once.
        if not check.missing or check.missing not in asked_for:
            yield check
        asked_for.add(check.missing)


def unplaced(door: Door, place: Unplaced, clause: str = rule.CLAUSE) -> Check:
    remedy = Message("door_rules.correct_place", name=door.spec.name)
    return of_door(door, "place", clause).needs_data(detail=place.why, remedy=remedy)


def _floodings(ship: Ship) -> Contributing | MissingError:
    if key := missing_loading(ship) if ship.compartments else "compartments":
        return MissingError(key, why=joined(": ", Message("door_rules.no_floodings"), are_missing(key)))
    return contributing_stages(ship)


def door_checks(ship: Ship, contributing: Contributing | None = None) -> tuple[Check, ...]:
    """Without `contributing`, the index is run if a door or an opening needs it."""
    places = [(door, place_of_door(ship, door)) for door in ship.outfit.doors]
    openings = list(passages(ship))
    needs_heads = openings or any(isinstance(place, Place) for _, place in places)
    floodings = contributing or (_floodings(ship) if needs_heads else MissingError())
    checks = list(piercing_checks(ship))
    schedule = Requirement("doors", rule.CLAUSE, Message("doors.doors"))
    if not has_schedule(ship):
        checks.append(schedule.needs_data("doors", detail=Message("doors.unknown")))
    elif not places:
        checks.append(schedule.not_applicable(Message("data.ship_has_none")))
    for door, place in places:
        if isinstance(place, Unplaced):
            checks.append(unplaced(door, place))
        else:
            checks += _of_door(FittedDoor(ship, door, place, floodings))
    return (*checks, *opening_checks(ship, openings, floodings))
