"""The winds that a unit's service asks for, and the facts that the criteria stand on."""

from collections.abc import Iterator
from dataclasses import replace

from hullgeom.solid import Z
from stability.flooding.loading_condition import LoadingCondition
from stability.message import Message, quoted
from stability.model.loading_conditions import ConditionSpec
from stability.model.sections.unit import Unit
from stability.model.sections.windage import WindageSpec
from stability.model.ship import Ship
from stability.rule_sets.offshore import freed_from, mode_of, speed_of
from stability.rules.check import Check, Requirement
from stability.rules.modu import stability as rule
from stability.rules.modu import wind


def _speed_check(unit: Unit, condition: ConditionSpec) -> Check:
    subject = Message("unit.speed", any=condition.name)
    asked = Requirement("wind_speed", wind.SPEED_CLAUSE, subject, condition=condition.name)
    mode = mode_of(condition)
    detail = Message(f"unit.{mode}")
    speed = speed_of(condition)
    full = None if unit.spec.service == "restricted" else wind.UNRESTRICTED_SPEEDS.get(mode)
    if full is None or (speed <= wind.LEAST_SPEED and unit.spec.service is None):
        remedy = Message("unit.wind_above", speed=wind.LEAST_SPEED)
        check = asked.at_least(wind.LEAST_SPEED, speed, detail, remedy)
        return check if speed > wind.LEAST_SPEED else replace(check, status="fail", remedy=remedy)
    if unit.spec.service is None and speed < full:
        return asked.needs_data("unit.service", detail=Message("unit.only_restricted", speed=speed))
    return asked.at_least(full, speed, detail, Message("unit.wind_at_least", speed=full))


def _storm_check(ship: Ship, unit: Unit) -> Check:
    asked = Requirement("storm_condition", rule.STORM_CLAUSE, Message("unit.storm_condition"))
    given = unit.spec.storm_preparation
    modes = {mode_of(each) for each in ship.spec.conditions}
    if "storm" not in modes:
        if unit.spec.service == "restricted":
            return asked.not_applicable(Message("unit.restricted"))
        return asked.under(wind.SPEED_CLAUSE).needs_data(
            detail=Message("unit.no_storm"), remedy=Message("unit.add_storm")
        )
    if given is None and modes == {"storm"}:
        return asked.not_applicable(Message("unit.only_storms"))
    if given is None:
        return asked.needs_data("unit.storm_preparation")
    return asked.holds(
        given != "solid_loads", Message("unit.as_stated", key=given), Message("unit.by_ballast")
    )


def unit_checks(ship: Ship, unit: Unit) -> Iterator[Check]:
    yield _storm_check(ship, unit)
    if all(freed_from(unit.spec, each) for each in ship.spec.conditions):
        asked = Requirement(
            "working_condition", rule.WORKING_CLAUSES[unit.spec.type], Message("unit.working_damage")
        )
        yield asked.needs_data(detail=Message("unit.only_storms"), remedy=Message("unit.add_working"))
    if "openings" not in ship.spec.model_fields_set:
        asked = Requirement("downflooding_points", rule.DOWNFLOODING_CLAUSE, Message("unit.downflooding"))
        yield asked.needs_data(detail=Message("unit.no_downflooding"), remedy=Message("unit.add_openings"))


def _windage_of(unit: Unit, condition: str) -> list[WindageSpec]:
    return [each for each in unit.spec.windage if each.conditions is None or condition in each.conditions]


def _legs_are_windage(ship: Ship, unit: Unit) -> bool:
    return unit.spec.type == rule.JACK_UP and not any(part.kind == "leg" for part in ship.hull.parts)


def wind_checks(ship: Ship, unit: Unit, condition: ConditionSpec) -> Iterator[Check]:
    yield _speed_check(unit, condition)
    name = condition.name
    if _legs_are_windage(ship, unit) and not (unit.tunnel(name) or _windage_of(unit, name)):
        asked = Requirement("wind_on_legs", wind.FORCE_CLAUSE, Message("unit.legs", any=name), condition=name)
        yield asked.needs_data(detail=Message("unit.no_legs"), remedy=Message("unit.add_legs"))


def check_resistance(ship: Ship, unit: Unit, condition: str, loading: LoadingCondition) -> None:
    """A centre above the water would shorten the wind's lever, even to nothing."""
    if unit.resistance_z is not None and unit.resistance_z >= loading.draught and not unit.tunnel(condition):
        raise ship.error(
            f'unit.resistance_z = {unit.resistance_z:g} m is not under water in "{loading.name}", whose draught '
            f"is {loading.draught:.3f} m. Lower it, or leave it out to have it computed."
        )


def unit_warnings(ship: Ship, unit: Unit, has_further_draughts: bool) -> Iterator[Message]:
    if has_further_draughts and unit.spec.wind_tunnel:
        yield Message("unit.same_tunnel")
    computed = {c.name: _windage_of(unit, c.name) for c in ship.spec.conditions if not unit.tunnel(c.name)}
    if not computed:
        return
    if bare := [name for name, parts in computed.items() if not parts]:
        is_always = len(bare) == len(ship.spec.conditions)
        yield Message("unit.bare") if is_always else Message("unit.bare_in", names=quoted(bare))
    for name, parts in computed.items():
        if parts and _legs_are_windage(ship, unit) and not any("leg" in each.name.lower() for each in parts):
            yield Message("unit.no_leg_named", name=name)
    if ship.spec.hull.top is not None:
        yield Message("unit.cut_off")
    if unit.resistance_z is not None and unit.resistance_z > ship.hull.solid.bounds[Z][0]:
        yield Message("unit.stated_lever", z=unit.resistance_z)
