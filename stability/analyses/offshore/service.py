"""The winds that a unit's service asks for, and the facts that the criteria stand on."""

from collections.abc import Iterator
from dataclasses import replace

from hullgeom.solid import Z
from stability.flooding.loading_condition import LoadingCondition
from stability.model.loading_conditions import ConditionSpec
from stability.model.sections.unit import Unit
from stability.model.sections.windage import WindageSpec
from stability.model.ship import Ship
from stability.rule_sets.offshore import freed_from, mode_of, speed_of
from stability.rules.check import Check, at_least, holds, needs_data, not_applicable
from stability.rules.modu import stability as rule
from stability.rules.modu import wind


def _speed_check(unit: Unit, condition: ConditionSpec) -> Check:
    subject = f"{condition.name}: wind speed"
    mode = mode_of(condition)
    speed = speed_of(condition)
    full = None if unit.spec.service == "restricted" else wind.UNRESTRICTED_SPEEDS.get(mode)
    if full is None or (speed <= wind.LEAST_SPEED and unit.spec.service is None):
        remedy = f"Give a wind of more than {wind.LEAST_SPEED:g} m/s."
        check = at_least(wind.SPEED_CLAUSE, subject, wind.LEAST_SPEED, speed, mode, remedy)
        return check if speed > wind.LEAST_SPEED else replace(check, status="fail", remedy=remedy)
    if unit.spec.service is None and speed < full:
        why = f"{speed:g} m/s is enough only in restricted service"
        return needs_data(wind.SPEED_CLAUSE, subject, "unit.service", why)
    return at_least(wind.SPEED_CLAUSE, subject, full, speed, mode, f"Give a wind of at least {full:g} m/s.")


def _storm_check(ship: Ship, unit: Unit) -> Check:
    subject = "Severe-storm condition, reached without moving solid loads"
    given = unit.spec.storm_preparation
    modes = {mode_of(each) for each in ship.spec.conditions}
    if "storm" not in modes:
        if unit.spec.service == "restricted":
            return not_applicable(
                rule.STORM_CLAUSE, subject, "restricted service, with no storm condition afloat"
            )
        key = 'a condition with mode = "storm", or unit.service = "restricted"'
        return needs_data(wind.SPEED_CLAUSE, subject, key, "no condition is for a severe storm")
    if given is None and modes == {"storm"}:
        return not_applicable(rule.STORM_CLAUSE, subject, "every condition is for a severe storm")
    if given is None:
        return needs_data(rule.STORM_CLAUSE, subject, "unit.storm_preparation")
    remedy = "Reach it by ballasting alone, or have the moving of loads approved."
    return holds(rule.STORM_CLAUSE, subject, given != "solid_loads", f"as stated: {given}", remedy)


def unit_checks(ship: Ship, unit: Unit) -> Iterator[Check]:
    yield _storm_check(ship, unit)
    if all(freed_from(unit.spec, each) for each in ship.spec.conditions):
        yield needs_data(
            rule.WORKING_CLAUSES[unit.spec.type],
            "Damage in a working condition",
            "an operating or transit condition, or unit.damage.in_storm = true",
            "every condition is for a severe storm",
        )
    if "openings" not in ship.spec.model_fields_set:
        detail = "with none, the areas and ranges are not cut short by downflooding"
        yield needs_data(
            rule.DOWNFLOODING_CLAUSE,
            "Downflooding points",
            "openings, or openings = [] if there are none",
            detail,
        )


def _windage_of(unit: Unit, condition: str) -> list[WindageSpec]:
    return [each for each in unit.spec.windage if each.conditions is None or condition in each.conditions]


def _legs_are_windage(ship: Ship, unit: Unit) -> bool:
    return unit.spec.type == rule.JACK_UP and not any(part.kind == "leg" for part in ship.hull.parts)


def wind_checks(ship: Ship, unit: Unit, condition: ConditionSpec) -> Iterator[Check]:
    yield _speed_check(unit, condition)
    name = condition.name
    if _legs_are_windage(ship, unit) and not (unit.tunnel(name) or _windage_of(unit, name)):
        detail = "the wind meets no legs in this condition"
        yield needs_data(wind.FORCE_CLAUSE, f"{name}: wind on the legs", "the legs to unit.windage", detail)


def check_resistance(ship: Ship, unit: Unit, condition: str, loading: LoadingCondition) -> None:
    """A centre above the water would shorten the wind's lever, even to nothing."""
    if unit.resistance_z is not None and unit.resistance_z >= loading.draught and not unit.tunnel(condition):
        raise ship.error(
            f'unit.resistance_z = {unit.resistance_z:g} m is not under water in "{loading.name}", whose draught '
            f"is {loading.draught:.3f} m. Lower it, or leave it out to have it computed."
        )


def unit_warnings(ship: Ship, unit: Unit, has_further_draughts: bool) -> Iterator[str]:
    if has_further_draughts and unit.spec.wind_tunnel:
        yield "the wind tunnel's moments are used unchanged at the further draughts."
    computed = {c.name: _windage_of(unit, c.name) for c in ship.spec.conditions if not unit.tunnel(c.name)}
    if not computed:
        return
    if bare := [f'"{name}"' for name, parts in computed.items() if not parts]:
        where = "" if len(bare) == len(ship.spec.conditions) else f" in {', '.join(bare)}"
        yield f"the wind acts on the hull alone{where}. Add deckhouses, derricks and cranes as unit.windage."
    for name, parts in computed.items():
        if parts and _legs_are_windage(ship, unit) and not any("leg" in each.name.lower() for each in parts):
            yield f'no part of unit.windage in "{name}" is called a leg. See that the legs are among them.'
    if ship.spec.hull.top is not None:
        yield "what hull.top cuts off takes no wind. See that it is in unit.windage."
    if unit.resistance_z is not None and unit.resistance_z > ship.hull.solid.bounds[Z][0]:
        yield f"the wind's lever runs from unit.resistance_z = {unit.resistance_z:g} m, not from the computed centre."
