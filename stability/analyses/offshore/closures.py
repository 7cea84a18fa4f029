"""How a unit's valves, doors and hatches are fitted [5.1, 5.2]. Where the water stands is judged elsewhere."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from hullgeom.solid import X, Z
from stability.analyses.doors.checks import has_schedule, judged, unplaced
from stability.analyses.doors.setting import MissingError, Setting, Verdict, listed, met
from stability.analyses.offshore.damage_cases import UnitDamages, UnitWaterline, water_heights
from stability.analyses.offshore.stated import unit_of
from stability.analyses.verdicts import Check, holds, needs_data, not_applicable
from stability.model.connections import Connection
from stability.model.door_places import Unplaced, place_of_door
from stability.model.ship import Ship
from stability.rules import unit_damage as rule
from stability.rules.doors import SLIDING

Waterlines = Mapping[str, UnitWaterline]

_DOORS = ("door", "cargo_door", "conveyor_door")


def _valve_fittings(pipe: Connection, stations: tuple[rule.Station, ...]) -> Verdict:
    spec = pipe.spec
    why = f"its valves have indicators, and are worked from the {listed(stations, 'or').replace('_', ' ')}"
    if spec.valve_indicators is False:
        return Verdict("fail", f"{why}, but they have no indicators", "Fit an indicator to each.")
    if spec.valves_worked_from not in (None, *stations):
        has = f'valves_worked_from = "{spec.valves_worked_from}"'
        return Verdict("fail", f"{why}, but it has {has}", "Lead their controls there.")
    if missing := [key for key in ("valve_indicators", "valves_worked_from") if getattr(spec, key) is None]:
        raise MissingError(*(f"connections.{spec.name}.{key}" for key in missing))
    return Verdict("pass", why)


def _of_pipe(ship: Ship, pipe: Connection, opened: frozenset[int]) -> Iterator[Check]:
    """A space that the damage itself opens needs no valve: this may be its own air pipe."""
    subject, at = f'Pipe "{pipe.name}"', pipe.route[0]
    leaks = [name for name in pipe.spaces if ship.space_numbers[name] not in opened]
    detail = f"a damage breaks it, and it floods {listed(leaks) if leaks else 'nothing more'}"
    remedy = (
        f"Fit a valve at each boundary and name it in connections.{pipe.spec.name}.valves, or move the pipe."
    )
    yield holds(rule.VALVE_CLAUSE, f"{subject}: valves", not leaks, detail, remedy, at)
    if pipe.spec.valves:
        stations = rule.valve_stations(unit_of(ship).type == "semi_submersible")
        yield from judged(
            rule.VALVE_CLAUSE, f"{subject}: valve controls", at, partial(_valve_fittings, pipe, stations)
        )


def _valve_checks(ship: Ship, damages: UnitDamages) -> list[Check]:
    ways, subject = ship.provisions.connections, "Pipes in the damage zone"
    if "connections" not in ship.spec.model_fields_set:
        why = "the file does not say what pipes and vents there are; connections = [] says that none can be broken"
        return [needs_data(rule.VALVE_CLAUSE, subject, "connections", why)]
    struck = [
        (ways[number], opened) for number, opened in damages.struck.items() if ways[number].kind == "pipe"
    ]
    checks = [check for pipe, opened in struck for check in _of_pipe(ship, pipe, opened)]
    return checks or [not_applicable(rule.VALVE_CLAUSE, subject, "no damage reaches a pipe or a vent")]


def _is_above_water(door: Setting, waterlines: Waterlines) -> bool:
    if not waterlines:
        raise MissingError("conditions")
    x = np.array([door.door.at[X]])
    return all(door.door.at[Z] > water_heights(door.ship, each, x)[0] for each in waterlines.values())


def _needs_power(door: Setting, waterlines: Waterlines) -> bool:
    """One that is normally closed, where it may not be merely quick-acting, is fitted as one used afloat."""
    if door["use"] == "normally_closed":
        return unit_of(door.ship).type != "jack_up" and not _is_above_water(door, waterlines)
    return bool(door["use"] == "used_at_sea")


def _working(door: Setting, waterlines: Waterlines) -> Verdict | None:
    if door["use"] == "permanently_closed" or not door.place.is_internal:
        return None
    if not _needs_power(door, waterlines):
        if door.door.spec.type in SLIDING:
            return door.expect("it is worked from both sides", both_sides=True)
        return door.expect("it is quick-acting, from both sides", single_action=True, both_sides=True)
    where = "used afloat" if door["use"] == "used_at_sea" else "below the deepest draught"
    why = f"being {where}, it is worked from both sides and from the ballast control room, which has an indicator"
    wanted = {"remote_closing": True, "remote_indicators": True, "both_sides": True}
    if door.kind not in _DOORS:
        return door.expect(why, **wanted)
    why += "; it slides, sounds an alarm, and works by hand and with main power lost"
    if door.door.spec.hand_heel == 0:
        return met(False, f"{why}, but it has hand_heel = 0", "Fit gear that works it by hand.")
    verdict = door.expect(why, **wanted, type=SLIDING, local_alarm=True, emergency_power=True)
    if verdict.status == "pass":
        door.stated("hand_heel")
    return verdict


def _warning(door: Setting) -> Verdict | None:
    notices = ("not_to_be_opened_at_sea", "kept_closed_at_sea")
    if door["use"] == "permanently_closed":
        return door.expect("being permanently closed, it has a notice", notice=notices[0])
    if door["use"] == "used_at_sea" or (not door.place.is_internal and door["tightness"] != "watertight"):
        return None
    why = "being normally closed, it has a notice, and an alarm beside it and in the control room"
    return door.expect(why, notice=notices, local_indicator=True, remote_indicators=True)


def _of_door(door: Setting, waterlines: Waterlines) -> Iterator[Check]:
    spec, subject, at = door.door.spec, f'Door "{door.door.name}"', door.door.at
    if door.place.is_internal:
        tight = partial(door.expect, "it stands in a watertight boundary", tightness="watertight")
        yield from judged(rule.DOOR_CLAUSE, f"{subject}: tightness", at, tight)
    if spec.type == "fixed" or (door.kind == "manhole" and spec.use in (None, "permanently_closed")):
        yield not_applicable(rule.DOOR_CLAUSE, f"{subject}: notice", "it is bolted or fixed, and needs none")
    elif spec.use is None:
        yield needs_data(rule.DOOR_CLAUSE, f"{subject}: fittings", f"doors.{spec.name}.use", at=at)
    else:
        yield from judged(rule.DOOR_CLAUSE, f"{subject}: working", at, partial(_working, door, waterlines))
        yield from judged(rule.DOOR_CLAUSE, f"{subject}: notice", at, partial(_warning, door))


def _door_checks(ship: Ship, waterlines: Waterlines) -> Iterator[Check]:
    if not has_schedule(ship):
        why = "the file does not say what doors and hatches there are; doors = [] says that there are none"
        yield needs_data(rule.DOOR_CLAUSE, "Doors and hatches", "doors", why)
    elif not ship.provisions.doors:
        yield not_applicable(rule.DOOR_CLAUSE, "Doors and hatches", "there are none")
    for door in ship.provisions.doors:
        if isinstance(place := place_of_door(ship, door), Unplaced):
            yield replace(unplaced(door, place), clause=rule.DOOR_CLAUSE)
        else:
            yield from _of_door(Setting(ship, door, place, MissingError()), waterlines)


def closure_checks(ship: Ship, waterlines: Waterlines, damages: UnitDamages) -> list[Check]:
    if not ship.compartments:
        return [
            needs_data(rule.VALVE_CLAUSE, "Closures", "compartments", "no boundary or damage zone is known")
        ]
    return [*_valve_checks(ship, damages), *_door_checks(ship, waterlines)]
