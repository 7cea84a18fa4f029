"""The bulkheads of a ship- or barge-shaped unit, which are arranged as a ship's [P 5.1.1-1]."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from stability.analyses.arrangement import collision_bulkhead as collision
from stability.analyses.arrangement import main_bulkheads
from stability.analyses.arrangement.collision_extension import extension_checks
from stability.analyses.arrangement.hold_bulkheads import without_damage_rules
from stability.analyses.arrangement.layout import Survey
from stability.analyses.doors.checks import piercing_checks
from stability.analyses.offshore.approvals import unless_approved
from stability.flooding.loading_condition import LoadingCondition, free_surface_moment
from stability.model.sections.unit import Unit
from stability.model.ship import Ship
from stability.rules.check import Check, needs_data, not_applicable
from stability.rules.modu.damage_extent import BULKHEAD_CLAUSE

_SHAPED = ("ship", "barge")
_STANDS_IN = "a barge goes by Part Q, for which Floodline takes Part C's figures"


def survey_of(
    ship: Ship, unit: Unit, loadings: Sequence[LoadingCondition], threads: int | None
) -> Survey | None:
    """As a ship whose deepest draught is that of the deepest condition, unless the file gives a deeper one."""
    if unit.spec.type not in _SHAPED or not ship.compartments:
        return None
    deepest = max(loadings, key=lambda each: each.draught)
    if "deepest" in ship.conditions and ship.deepest_draught >= deepest.draught:
        return Survey(ship, threads)
    kg = deepest.kg + free_surface_moment(deepest.liquids.each) / deepest.mass
    draughts = {"deepest": {"draught": deepest.draught, "kg": kg}}
    return Survey(ship.with_changes({"draughts": draughts, "trim_sets": []}), threads)


def _as_a_ship(survey: Survey) -> Iterator[Check]:
    yield from collision.position_checks(survey)
    yield from extension_checks(survey)
    yield from piercing_checks(survey.ship)
    yield from main_bulkheads.aft_peak_checks(survey)
    yield from main_bulkheads.engine_room_checks(survey)
    yield from without_damage_rules(survey)
    yield from main_bulkheads.height_checks(survey)
    yield from main_bulkheads.duct_checks(survey)


def bulkhead_checks(unit: Unit, survey: Survey | None) -> Iterator[Check]:
    subject = "Arrangement of bulkheads"
    if unit.spec.type not in _SHAPED:
        return
    if approval := unit.spec.approvals.bulkheads:
        why = f'it is excused for a long stay in a restricted area; approved: "{approval}"'
        yield not_applicable(BULKHEAD_CLAUSE, subject, why)
    elif survey is None:
        yield needs_data(BULKHEAD_CLAUSE, subject, "compartments")
    else:
        for found in _as_a_ship(survey):
            check = unless_approved(
                replace(found, clause=f"{BULKHEAD_CLAUSE}, {found.clause}"), unit.spec, "bulkheads"
            )
            # Without its own rule's text, a shortfall shows neither that it fails nor that it complies.
            if check.status == "fail" and unit.spec.type == "barge":
                check = replace(
                    check, status="needs_data", detail="; ".join(filter(None, (check.detail, _STANDS_IN)))
                )
            yield check
