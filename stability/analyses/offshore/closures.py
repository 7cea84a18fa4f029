"""How a unit's doors, hatches and scuttles are fitted [P 5.1, 5.2]. Where the water stands is judged elsewhere."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from hullgeom.solid import X, Z
from stability.analyses.doors.checks import unplaced
from stability.analyses.doors.fitted import FittedDoor, MissingError, has_schedule, judged, of_door
from stability.analyses.doors.sizes import size_checks
from stability.analyses.offshore.door_strength import strength_checks
from stability.analyses.offshore.zone_checks import zone_checks
from stability.damages.offshore.cases import UnitDamages
from stability.damages.offshore.sources import UnitWaterline, unit_of, water_heights
from stability.message import NOTHING, Message, in_metres, joined
from stability.model.outfit.door_places import Unplaced, place_of_door
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement
from stability.rules.classnk.doors import SLIDING
from stability.rules.modu import damage_extent as rule
from stability.rules.modu.stability import INTACT_DRY_CLAUSE, JACK_UP, SEMI_SUBMERSIBLE

Waterlines = Mapping[str, UnitWaterline]

_DOORS = ("door", "cargo_door", "conveyor_door")


def _is_above_water(door: FittedDoor, waterlines: Waterlines) -> bool:
    if not waterlines:
        raise MissingError("conditions")
    x = np.array([door.door.at[X]])
    return all(door.door.at[Z] > water_heights(door.ship, each, x)[0] for each in waterlines.values())


def _needs_power(door: FittedDoor, waterlines: Waterlines) -> bool:
    """One that is normally closed, where it may not be merely quick-acting, is fitted as one used afloat.

    On a jack-up any may be. On other units only a door may, above the deepest draught [P 5.2.2(2)].
    """
    if door["use"] == "normally_closed":
        return unit_of(door.ship).type != JACK_UP and not (
            door.kind in _DOORS and _is_above_water(door, waterlines)
        )
    return bool(door["use"] == "used_at_sea")


def _working(asked: Requirement, door: FittedDoor, waterlines: Waterlines) -> Check | None:
    if door["use"] == "permanently_closed" or not door.place.is_internal:
        return None
    if not _needs_power(door, waterlines):
        if door.spec.type in SLIDING:
            return door.expect(asked, Message("door_rules.from_both_sides"), both_sides=True)
        return door.expect(asked, Message("unit.quick_acting"), single_action=True, both_sides=True)
    being = Message("unit.below_draught" if door.kind in _DOORS else "unit.a_hatch")
    being = Message("unit.used_afloat") if door["use"] == "used_at_sea" else being
    why = joined(", ", being, Message("unit.worked_remotely"))
    wanted = {"remote_closing": True, "remote_indicators": True, "both_sides": True}
    if door.kind not in _DOORS:
        return door.expect(asked, why, **wanted)
    why = joined("; ", why, Message("unit.slides"))
    return door.expect(asked, why, **wanted, type=SLIDING, local_alarm=True, emergency_power=True)


def _notice(asked: Requirement, door: FittedDoor) -> Check | None:
    notices = ("not_to_be_opened_at_sea", "kept_closed_at_sea")
    if door["use"] == "permanently_closed":
        return door.expect(asked, Message("unit.permanently_closed"), notice=notices[0])
    if door["use"] == "used_at_sea" or (not door.place.is_internal and door["tightness"] != "watertight"):
        return None
    why = Message("unit.normally_closed")
    return door.expect(asked, why, notice=notices, local_indicator=True, remote_indicators=True)


def _tightness(asked: Requirement, door: FittedDoor) -> Check | None:
    return (
        door.expect(asked, Message("unit.in_boundary"), tightness="watertight")
        if door.place.is_internal
        else None
    )


def _of_door(door: FittedDoor, waterlines: Waterlines) -> Iterator[Check]:
    spec = door.spec
    use_key = f"doors.{spec.name}.use"
    asked = partial(of_door, door.door)
    yield from judged(_tightness, asked("tightness", rule.DOOR_CLAUSE), door)
    if spec.type == "fixed" or (door.kind == "manhole" and spec.use in (None, "permanently_closed")):
        yield asked("notice", rule.MANHOLE_CLAUSE)._replace(at=None).not_applicable(Message("unit.bolted"))
    elif spec.use is None:
        yield asked("fittings", rule.DOOR_CLAUSE).needs_data(use_key)
    else:
        clause = rule.USE_CLAUSES[spec.use]
        yield from judged(_working, asked("working", clause, Message("unit.working")), door, waterlines)
        yield from judged(_notice, asked("notice", clause), door)
    # The use has been asked for once already.
    yield from (each for each in strength_checks(door) if use_key not in each.missing)


def _scuttle_checks(ship: Ship) -> Iterator[Check]:
    """None is allowed below a semi-submersible's deck structure, not even a fixed one."""
    if ship.unit is None or ship.unit.spec.type != SEMI_SUBMERSIBLE:
        return
    decks = [part.solid.bounds[Z][0] for part in ship.hull.parts if part.kind == "deck"]
    underside = min(decks, default=None) if ship.unit.deck_underside is None else ship.unit.deck_underside
    for door in (each for each in ship.outfit.doors if each.spec.kind == "side_scuttle"):
        asked = of_door(door, "scuttle_height", rule.SCUTTLE_CLAUSE, in_metres(Message("unit.scuttle")))
        if underside is None:
            yield asked.needs_data("unit.deck_underside")
        else:
            yield asked.length_at_least(underside, door.at[Z], NOTHING, Message("door_rules.plate"))


def _door_checks(ship: Ship, waterlines: Waterlines) -> Iterator[Check]:
    schedule = Requirement("doors", rule.DOOR_CLAUSE, Message("unit.doors"))
    if not has_schedule(ship):
        yield schedule.needs_data("doors", detail=Message("unit.unknown_doors"))
    elif not ship.outfit.doors:
        yield schedule.not_applicable(Message("unit.no_doors"))
    for door in ship.outfit.doors:
        if isinstance(place := place_of_door(ship, door), Unplaced):
            yield unplaced(door, place, rule.DOOR_CLAUSE)
        else:
            yield from _of_door(FittedDoor(ship, door, place, MissingError()), waterlines)


def closure_checks(ship: Ship, waterlines: Waterlines, damages: UnitDamages) -> list[Check]:
    if not ship.compartments:
        asked = Requirement("closures", rule.VALVE_CLAUSE, Message("unit.closures"))
        return [asked.needs_data("compartments", detail=Message("unit.no_boundaries"))]
    return [*zone_checks(ship, damages), *_door_checks(ship, waterlines), *_scuttle_checks(ship)]


def tightness_checks(ship: Ship) -> Iterator[Check]:
    """Of outside doors, which count as weathertight meanwhile. Those inside are checked with their fittings."""
    outside = {each.name for each in ship.critical_points if each.kind != "opening" and not each.between}
    for door in ship.outfit.doors:
        if door.spec.tightness is None and door.name in outside:
            key = f"doors.{door.spec.name}.tightness"
            yield of_door(door, "tightness", INTACT_DRY_CLAUSE).needs_data(key)
    yield from size_checks(ship, INTACT_DRY_CLAUSE)
