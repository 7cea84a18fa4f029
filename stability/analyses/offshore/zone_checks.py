"""The pipes and vents that lie within a unit's assumed damage [P 4.3.1-3, 5.1.2, 11.1.10]."""

from collections.abc import Iterator

from stability.damages.offshore.cases import UnitDamages
from stability.damages.offshore.fittings import fittings_of
from stability.damages.offshore.sources import unit_of
from stability.message import Message, joined, listed
from stability.model.outfit.connections import Connection
from stability.model.outfit.openings import Opening
from stability.model.ship import Ship
from stability.model.sides import sided_names
from stability.rules.check import Check, Requirement
from stability.rules.modu import damage_extent as rule
from stability.rules.modu.stability import SEMI_SUBMERSIBLE


def _valve_controls(pipe: Connection, is_semi: bool) -> Check:
    spec = pipe.spec
    clause = rule.SEMI_VALVE_CLAUSE if is_semi else rule.VALVE_CLAUSE
    subject = Message("unit.valve_controls", name=pipe.name)
    asked = Requirement("valve_controls", clause, subject, pipe.route[0], pipe.name)
    why = Message("unit.valves_from_room" if is_semi else "unit.valves_from_any")
    if spec.valve_indicators is False:
        return asked.holds(
            False, joined(", ", why, Message("unit.no_indicators")), Message("unit.fit_indicators")
        )
    if spec.valves_worked_from not in (None, *rule.valve_stations(is_semi)):
        but = Message("door_rules.but", settings=f'valves_worked_from = "{spec.valves_worked_from}"')
        return asked.holds(False, joined(", ", why, but), Message("unit.lead_controls"))
    if missing := [key for key in ("valve_indicators", "valves_worked_from") if getattr(spec, key) is None]:
        return asked.needs_data(*(f"connections.{spec.name}.{key}" for key in missing))
    return asked.holds(True, why)


def _of_pipe(ship: Ship, pipe: Connection, opened: frozenset[int]) -> Iterator[Check]:
    """A space that the damage itself opens needs no valve: this may be its own air pipe."""
    asked = Requirement(
        "valves", rule.VALVE_CLAUSE, Message("unit.valves", name=pipe.name), pipe.route[0], pipe.name
    )
    leaks = [name for name in pipe.spaces if ship.space_numbers[name] not in opened]
    detail = Message("unit.breaks_and_floods", spaces=listed(leaks)) if leaks else Message("unit.breaks_only")
    yield asked.holds(not leaks, detail, Message("unit.fit_valve", name=pipe.spec.name))
    if pipe.spec.valves:
        yield _valve_controls(pipe, unit_of(ship).type == SEMI_SUBMERSIBLE)


def _of_opening(ship: Ship, opening: Opening, opened: frozenset[int]) -> Check:
    """An air pipe ends outside the damage, even that of a tank which the damage opens."""
    subject = joined(": ", Message("doors.opening", name=opening.name), Message("unit.outside_zone"))
    clause = rule.BROKEN_PIPE_CLAUSE if opening.into and opening.air_pipe is False else rule.AIR_PIPE_CLAUSE
    asked = Requirement("opening_outside_damage_zone", clause, subject, opening.at, opening.name)
    remedy = Message("unit.move_in", depth=rule.PENETRATION)
    if opening.into and ship.space_numbers[opening.into] not in opened:
        return asked.holds(False, Message("unit.breaks_and_floods", spaces=opening.into), remedy)
    if opening.air_pipe:
        return asked.holds(False, Message("unit.breaks"), remedy)
    if opening.into and opening.air_pipe is False:
        return asked.holds(True, Message("unit.breaks_only"))
    stated = (
        each.name for each in ship.spec.openings if opening.name in dict(sided_names(each.name, each.mirror))
    )
    key = f"openings.{next(stated)}.{'air_pipe' if opening.into else 'into'}"
    return asked.needs_data(key, detail=joined("; ", Message("unit.breaks"), Message("unit.no_end_there")))


def zone_checks(ship: Ship, damages: UnitDamages) -> list[Check]:
    asked = Requirement("pipes_in_damage_zone", rule.VALVE_CLAUSE, Message("unit.pipes"))
    fittings = fittings_of(ship)
    checks: list[Check] = []
    for number, opened in damages.struck.items():
        if isinstance(each := fittings[number], Opening):
            checks.append(_of_opening(ship, each, opened))
        elif isinstance(each, Connection) and each.kind == "pipe":
            checks += _of_pipe(ship, each, opened)
    if "connections" not in ship.spec.model_fields_set:
        checks.append(asked.needs_data("connections", detail=Message("unit.unknown_pipes")))
    return checks or [asked.not_applicable(Message("unit.no_pipe"))]
