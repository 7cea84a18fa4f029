"""The clearance of a unit's underside over the waves [P 8.3]."""

from dataclasses import replace

from stability.analyses.offshore.approvals import approved
from stability.damages.offshore.sources import unit_of
from stability.message import Message
from stability.model.sections.unit_damage import AirGapSpec
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement
from stability.rules.modu.damage_extent import AIR_GAP_CLAUSES, FLOATING_AIR_GAP_CLAUSE, least_air_gap
from stability.rules.modu.stability import JACK_UP, SEMI_SUBMERSIBLE


def _air_gap(kind: str) -> Requirement:
    return Requirement("air_gap_on_seabed", AIR_GAP_CLAUSES[kind], Message("unit.air_gap"))


def _on_the_seabed(asked: Requirement, spec: AirGapSpec) -> Check:
    given = spec.model_dump()
    if missing := [f"unit.air_gap.{key}" for key, value in given.items() if value is None]:
        return asked.needs_data(*missing, detail=Message("unit.unknown_gap"))
    crest_level = given["high_tide"] + given["storm_tide"] + given["crest"]
    gap = round(given["underside"] - crest_level, 9)
    least = round(least_air_gap(crest_level), 9)
    remedy = Message("unit.raise_underside", height=crest_level + least)
    check = asked.holds(gap > least, Message("unit.crest", n=crest_level), remedy)
    return replace(check, required=least, actual=gap, margin=gap - least)


def air_gap_checks(ship: Ship) -> list[Check]:
    """A semi-submersible is taken to stand on the seabed only if it has [unit.air_gap]."""
    unit = unit_of(ship)
    if unit.type == JACK_UP:
        return [_on_the_seabed(_air_gap(JACK_UP), unit.air_gap or AirGapSpec())]
    if unit.type != SEMI_SUBMERSIBLE:
        return [_air_gap(JACK_UP).not_applicable(Message(f"unit.{unit.type}_floats"))]
    checks = [_on_the_seabed(_air_gap(unit.type), unit.air_gap)] if unit.air_gap else []
    if not checks or any(each.mode != "transit" for each in ship.spec.conditions):
        asked = Requirement("air_gap", FLOATING_AIR_GAP_CLAUSE, Message("unit.gap_afloat"))
        checks.append(approved(unit, asked, Message("unit.gap_judged")))
    return checks
