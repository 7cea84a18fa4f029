"""How a unit's doors, hatches and scuttles are fitted [P 5.1, 5.2]. Where the water stands is judged elsewhere."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from hullgeom.solid import X, Z
from stability.analyses.arrangement.findings import no_less
from stability.analyses.doors.checks import has_schedule, judged, unplaced
from stability.analyses.doors.setting import MissingError, Setting, Verdict
from stability.analyses.offshore.door_strength import strength_checks
from stability.analyses.offshore.zone_checks import zone_checks
from stability.damages.offshore.cases import UnitDamages
from stability.damages.offshore.sources import UnitWaterline, unit_of, water_heights
from stability.model.outfit.door_places import Unplaced, place_of_door
from stability.model.ship import Ship
from stability.rules.check import Check, needs_data, not_applicable
from stability.rules.classnk.doors import SLIDING
from stability.rules.modu import damage_extent as rule
from stability.rules.modu.stability import INTACT_DRY_CLAUSE, JACK_UP, SEMI_SUBMERSIBLE

Waterlines = Mapping[str, UnitWaterline]

_DOORS = ("door", "cargo_door", "conveyor_door")


def _is_above_water(door: Setting, waterlines: Waterlines) -> bool:
    if not waterlines:
        raise MissingError("conditions")
    x = np.array([door.door.at[X]])
    return all(door.door.at[Z] > water_heights(door.ship, each, x)[0] for each in waterlines.values())


def _needs_power(door: Setting, waterlines: Waterlines) -> bool:
    """One that is normally closed, where it may not be merely quick-acting, is fitted as one used afloat.

    On a jack-up any may be. On other units only a door may, above the deepest draught [P 5.2.2(2)].
    """
    if door["use"] == "normally_closed":
        return unit_of(door.ship).type != JACK_UP and not (
            door.kind in _DOORS and _is_above_water(door, waterlines)
        )
    return bool(door["use"] == "used_at_sea")


def _working(door: Setting, waterlines: Waterlines) -> Verdict | None:
    if door["use"] == "permanently_closed" or not door.place.is_internal:
        return None
    if not _needs_power(door, waterlines):
        if door.door.spec.type in SLIDING:
            return door.expect("it is worked from both sides", both_sides=True)
        return door.expect("it is quick-acting, from both sides", single_action=True, both_sides=True)
    where = "below the deepest draught" if door.kind in _DOORS else "a hatch"
    where = "used afloat" if door["use"] == "used_at_sea" else where
    why = f"being {where}, it is worked from both sides and from the ballast control room, which has an indicator"
    wanted = {"remote_closing": True, "remote_indicators": True, "both_sides": True}
    if door.kind not in _DOORS:
        return door.expect(why, **wanted)
    why += "; it slides, sounds an alarm, and works with main power lost"
    return door.expect(why, **wanted, type=SLIDING, local_alarm=True, emergency_power=True)


def _warning(door: Setting) -> Verdict | None:
    notices = ("not_to_be_opened_at_sea", "kept_closed_at_sea")
    if door["use"] == "permanently_closed":
        return door.expect("being permanently closed, it has a notice", notice=notices[0])
    if door["use"] == "used_at_sea" or (not door.place.is_internal and door["tightness"] != "watertight"):
        return None
    why = "being normally closed, it has a notice, and an alarm beside it and in the control room"
    return door.expect(why, notice=notices, local_indicator=True, remote_indicators=True)


def _of_door(door: Setting, waterlines: Waterlines) -> Iterator[Check]:
    spec = door.door.spec
    subject = f'Door "{door.door.name}"'
    at = door.door.at
    if door.place.is_internal:
        tight = partial(door.expect, "it stands in a watertight boundary", tightness="watertight")
        yield from judged(rule.DOOR_CLAUSE, f"{subject}: tightness", at, tight)
    if spec.type == "fixed" or (door.kind == "manhole" and spec.use in (None, "permanently_closed")):
        yield not_applicable(
            rule.MANHOLE_CLAUSE, f"{subject}: notice", "it is bolted or fixed, and needs none"
        )
    elif spec.use is None:
        yield needs_data(rule.DOOR_CLAUSE, f"{subject}: fittings", f"doors.{spec.name}.use", at=at)
    else:
        clause = rule.USE_CLAUSES[spec.use]
        yield from judged(clause, f"{subject}: working", at, partial(_working, door, waterlines))
        yield from judged(clause, f"{subject}: notice", at, partial(_warning, door))
    # The use has been asked for once already.
    yield from (each for each in strength_checks(door) if not each.remedy.endswith(f"{spec.name}.use."))


def _scuttle_checks(ship: Ship) -> Iterator[Check]:
    """None is allowed below a semi-submersible's deck structure, not even a fixed one."""
    if ship.unit is None or ship.unit.spec.type != SEMI_SUBMERSIBLE:
        return
    decks = [part.solid.bounds[Z][0] for part in ship.hull.parts if part.kind == "deck"]
    underside = min(decks, default=None) if ship.unit.deck_underside is None else ship.unit.deck_underside
    for door in (each for each in ship.outfit.doors if each.spec.kind == "side_scuttle"):
        subject = f'Door "{door.name}": not below the deck structure (m)'
        if underside is None:
            yield needs_data(rule.SCUTTLE_CLAUSE, subject, "unit.deck_underside", at=door.at)
        else:
            yield no_less(rule.SCUTTLE_CLAUSE, subject, underside, door.at[Z], "", "Plate it over.", door.at)


def _door_checks(ship: Ship, waterlines: Waterlines) -> Iterator[Check]:
    if not has_schedule(ship):
        why = "the file does not say what doors and hatches there are; doors = [] says that there are none"
        yield needs_data(rule.DOOR_CLAUSE, "Doors and hatches", "doors", why)
    elif not ship.outfit.doors:
        yield not_applicable(rule.DOOR_CLAUSE, "Doors and hatches", "there are none")
    for door in ship.outfit.doors:
        if isinstance(place := place_of_door(ship, door), Unplaced):
            yield replace(unplaced(door, place), clause=rule.DOOR_CLAUSE)
        else:
            yield from _of_door(Setting(ship, door, place, MissingError()), waterlines)


def closure_checks(ship: Ship, waterlines: Waterlines, damages: UnitDamages) -> list[Check]:
    if not ship.compartments:
        return [
            needs_data(rule.VALVE_CLAUSE, "Closures", "compartments", "no boundary or damage zone is known")
        ]
    return [*zone_checks(ship, damages), *_door_checks(ship, waterlines), *_scuttle_checks(ship)]


def tightness_checks(ship: Ship) -> Iterator[Check]:
    """Of outside doors, which count as weathertight meanwhile. Those inside are checked with their fittings."""
    outside = {each.name for each in ship.critical_points if each.kind != "opening" and not each.between}
    for door in ship.outfit.doors:
        if door.spec.tightness is None and door.name in outside:
            key = f"doors.{door.spec.name}.tightness"
            yield needs_data(INTACT_DRY_CLAUSE, f'Door "{door.name}": tightness', key, at=door.at)
