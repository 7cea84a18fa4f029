"""The pipes and vents that lie within a unit's assumed damage [P 4.3.1-3, 5.1.2, 11.1.10]."""

from collections.abc import Iterator
from functools import partial

from stability.analyses.doors.checks import judged
from stability.analyses.doors.setting import MissingError, Verdict, listed
from stability.damages.offshore.cases import UnitDamages
from stability.damages.offshore.fittings import fittings_of
from stability.damages.offshore.sources import unit_of
from stability.model.outfit.connections import Connection
from stability.model.outfit.openings import Opening
from stability.model.ship import Ship
from stability.model.sides import sided_names
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.modu import damage_extent as rule
from stability.rules.modu.stability import SEMI_SUBMERSIBLE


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
    subject = f'Pipe "{pipe.name}"'
    at = pipe.route[0]
    leaks = [name for name in pipe.spaces if ship.space_numbers[name] not in opened]
    detail = f"a damage breaks it, and it floods {listed(leaks) if leaks else 'nothing more'}"
    remedy = (
        f"Fit a valve at each boundary and name it in connections.{pipe.spec.name}.valves, or move the pipe."
    )
    yield holds(rule.VALVE_CLAUSE, f"{subject}: valves", not leaks, detail, remedy, at)
    if pipe.spec.valves:
        is_semi = unit_of(ship).type == SEMI_SUBMERSIBLE
        clause = rule.SEMI_VALVE_CLAUSE if is_semi else rule.VALVE_CLAUSE
        judge = partial(_valve_fittings, pipe, rule.valve_stations(is_semi))
        yield from judged(clause, f"{subject}: valve controls", at, judge)


def _of_opening(ship: Ship, opening: Opening, opened: frozenset[int]) -> Check:
    """An air pipe ends outside the damage, even that of a tank which the damage opens."""
    subject = f'Opening "{opening.name}": outside the damage zone'
    remedy = f"Move it more than {rule.PENETRATION:g} m in from the side."
    if opening.into and ship.space_numbers[opening.into] not in opened:
        clause = rule.BROKEN_PIPE_CLAUSE if opening.air_pipe is False else rule.AIR_PIPE_CLAUSE
        return holds(
            clause, subject, False, f"a damage breaks it, and it floods {opening.into}", remedy, opening.at
        )
    if opening.air_pipe:
        return holds(rule.AIR_PIPE_CLAUSE, subject, False, "a damage breaks it", remedy, opening.at)
    if opening.into and opening.air_pipe is False:
        why = "a damage breaks it, and it floods nothing more"
        return holds(rule.BROKEN_PIPE_CLAUSE, subject, True, why, at=opening.at)
    stated = (
        each.name for each in ship.spec.openings if opening.name in dict(sided_names(each.name, each.mirror))
    )
    key = f"openings.{next(stated)}.{'air_pipe' if opening.into else 'into'}"
    why = "a damage breaks it; no air pipe or overflow may end there, nor a way into another space"
    return needs_data(rule.AIR_PIPE_CLAUSE, subject, key, why, opening.at)


def zone_checks(ship: Ship, damages: UnitDamages) -> list[Check]:
    subject = "Pipes in the damage zone"
    fittings = fittings_of(ship)
    checks: list[Check] = []
    for number, opened in damages.struck.items():
        if isinstance(each := fittings[number], Opening):
            checks.append(_of_opening(ship, each, opened))
        elif isinstance(each, Connection) and each.kind == "pipe":
            checks += _of_pipe(ship, each, opened)
    if "connections" not in ship.spec.model_fields_set:
        why = "the file does not say what pipes and vents there are; connections = [] says that none can be broken"
        checks.append(needs_data(rule.VALVE_CLAUSE, subject, "connections", why))
    return checks or [not_applicable(rule.VALVE_CLAUSE, subject, "no damage reaches a pipe or a vent")]
