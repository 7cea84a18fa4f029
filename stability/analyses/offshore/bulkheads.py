"""The bulkheads of a ship- or barge-shaped unit, which are arranged as a ship's [P 5.1.1-1]."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from stability.analyses.arrangement import bulkheads, collision_bulkhead
from stability.analyses.arrangement.collision_extension import extension_checks
from stability.analyses.arrangement.hold_bulkheads import without_damage_rules
from stability.analyses.arrangement.layout import Layout
from stability.analyses.doors.collision import piercing_checks
from stability.flooding.loading_condition import LoadingCondition, free_surface_moment
from stability.message import Message, joined
from stability.model.sections.unit import Unit
from stability.model.ship import Ship
from stability.rules.check import Check, Requirement, remarked, unless_approved
from stability.rules.modu.damage_extent import BULKHEAD_CLAUSE

_SHAPED = ("ship", "barge")


def layout_of(
    ship: Ship, unit: Unit, loadings: Sequence[LoadingCondition], threads: int | None
) -> Layout | None:
    """As a ship whose deepest draught is that of the deepest condition, unless the file gives a deeper one."""
    if unit.spec.type not in _SHAPED or not ship.compartments:
        return None
    deepest = max(loadings, key=lambda each: each.draught)
    if "deepest" in ship.conditions and ship.deepest_draught >= deepest.draught:
        return Layout(ship, threads)
    kg = deepest.kg + free_surface_moment(deepest.liquids.each) / deepest.mass
    draughts = {"deepest": {"draught": deepest.draught, "kg": kg}}
    return Layout(ship.with_changes({"draughts": draughts, "trim_sets": []}), threads)


def _as_a_ship(layout: Layout) -> Iterator[Check]:
    yield from collision_bulkhead.position_checks(layout)
    yield from extension_checks(layout)
    yield from piercing_checks(layout.ship)
    yield from bulkheads.aft_peak_checks(layout)
    yield from bulkheads.engine_room_checks(layout)
    yield from without_damage_rules(layout)
    yield from bulkheads.height_checks(layout)
    yield from bulkheads.duct_checks(layout)


def bulkhead_checks(unit: Unit, layout: Layout | None) -> Iterator[Check]:
    asked = Requirement("bulkheads", BULKHEAD_CLAUSE, Message("unit.bulkheads"))
    if unit.spec.type not in _SHAPED:
        return
    if approval := unit.spec.approvals.bulkheads:
        yield asked.not_applicable(
            joined("; ", Message("unit.long_stay"), Message("data.approved", name=approval))
        )
    elif layout is None:
        yield asked.needs_data("compartments")
    else:
        for found in _as_a_ship(layout):
            check = replace(found, clause=joined(", ", BULKHEAD_CLAUSE, found.clause))
            check = unless_approved(check, "unit.approvals.bulkheads", approval)
            # Without its own rule's text, a shortfall shows neither that it fails nor that it complies.
            if check.status == "fail" and unit.spec.type == "barge":
                check = replace(remarked(check, Message("unit.part_q")), status="needs_data")
            yield check
