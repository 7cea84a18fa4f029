"""The clearance of a unit's underside over the waves [P 8.3]."""

from stability.analyses.doors.setting import listed
from stability.analyses.offshore.approvals import approved
from stability.damages.offshore.sources import unit_of
from stability.model.sections.unit_damage import AirGapSpec
from stability.model.ship import Ship
from stability.rules.check import Check, needs_data, not_applicable
from stability.rules.modu.damage_extent import AIR_GAP_CLAUSES, FLOATING_AIR_GAP_CLAUSE, least_air_gap
from stability.rules.modu.stability import JACK_UP, SEMI_SUBMERSIBLE

_SUBJECT = "Air gap"


def _on_the_seabed(clause: str, spec: AirGapSpec) -> Check:
    given = spec.model_dump()
    if missing := [f"unit.air_gap.{key}" for key, value in given.items() if value is None]:
        return needs_data(clause, _SUBJECT, listed(missing), "the storm's clearance is not known")
    crest_level = given["high_tide"] + given["storm_tide"] + given["crest"]
    gap = round(given["underside"] - crest_level, 9)
    least = round(least_air_gap(crest_level), 9)
    detail = f"m above the storm's crest, which is {crest_level:.2f} m above mean low water"
    if gap > least:
        return Check(clause, _SUBJECT, "pass", least, gap, gap - least, detail)
    remedy = f"Raise the underside to more than {crest_level + least:.2f} m above mean low water."
    return Check(clause, _SUBJECT, "fail", least, gap, gap - least, detail, remedy)


def air_gap_checks(ship: Ship) -> list[Check]:
    """A semi-submersible is taken to stand on the seabed only if it has [unit.air_gap]."""
    unit = unit_of(ship)
    if unit.type == JACK_UP:
        return [_on_the_seabed(AIR_GAP_CLAUSES[JACK_UP], unit.air_gap or AirGapSpec())]
    if unit.type != SEMI_SUBMERSIBLE:
        why = f"a {unit.type} does not stand on the seabed"
        return [not_applicable(AIR_GAP_CLAUSES[JACK_UP], _SUBJECT, why)]
    checks = [_on_the_seabed(AIR_GAP_CLAUSES[unit.type], unit.air_gap)] if unit.air_gap else []
    if not checks or any(each.mode != "transit" for each in ship.spec.conditions):
        why = "the rule has no figure, and the Society judges it from the motions"
        checks.append(approved(unit, "air_gap", FLOATING_AIR_GAP_CLAUSE, "Air gap afloat", why))
    return checks
