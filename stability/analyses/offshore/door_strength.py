"""A unit's watertight closures, under a ship's requirements on strength and working [P 5.1.1-4, 5.2.1-5]."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from hullgeom.solid import X, Z
from stability.analyses.doors import strength
from stability.analyses.doors.checks import OF_A_DOOR
from stability.analyses.doors.fitted import FittedDoor
from stability.analyses.doors.heads import Heads
from stability.message import Message, joined
from stability.model.geometry.deck_line import stated_deck
from stability.model.outfit.door_places import REACH
from stability.rules.check import Check, Requirement
from stability.rules.modu import damage_extent as rule

_AS_A_SHIP = ("leakage", "closing", "way_of_opening", "heel_by_hand", "heel_by_power")


class _OnAUnit(FittedDoor):
    """Its heads run to the deck, whatever the floodings. With no deck stated, that is the top of the hull."""

    @property
    def deck(self) -> float:
        if line := stated_deck(self.ship):
            return float(line.at(self.door.at[X], REACH))
        bodies = [part.solid for part in self.ship.hull.parts if part.kind != "leg"]
        return max(each.bounds[Z][1] for each in bodies or [self.ship.hull.solid])

    @cached_property
    def heads(self) -> Heads:
        return Heads(None, None, is_relied_on=True)


def _on_a_unit(given: FittedDoor) -> FittedDoor:
    """Part P lets no standard stand for the test."""
    door = given.door
    if door.spec.proved_by == "standard":
        door = replace(door, spec=door.spec.model_copy(update={"proved_by": "test"}))
    return _OnAUnit(given.ship, door, given.place, given.contributing)


def _proof(asked: Requirement, door: FittedDoor) -> Check | None:
    check = strength.TEST_HEAD.judge(asked, door)
    if door.spec.proved_by == "analysis" and check and check.status == "pass":
        return door.expect(asked, Message("unit.hose_test"), hose_tested=True)
    return check


def strength_checks(given: FittedDoor) -> Iterator[Check]:
    """As on a ship, a hatch cover or a side scuttle needs only its head, and a bolted manhole nothing."""
    door = _on_a_unit(given)
    if door.spec.tightness != "watertight" or door.kind == "manhole":
        return
    clause = (
        rule.SEALED_STRENGTH_CLAUSE if door.spec.use == "permanently_closed" else rule.DOOR_STRENGTH_CLAUSE
    )
    yield from (replace(check, clause=clause) for check in strength.DESIGN_HEAD.checks(door))
    if door.kind in ("hatch_cover", "side_scuttle"):
        return
    for check in strength.TEST_HEAD._replace(judge=_proof).checks(door):
        yield replace(check, clause=rule.DOOR_TEST_CLAUSE)
    for check in (check for each in OF_A_DOOR if each.topic in _AS_A_SHIP for check in each.checks(door)):
        yield replace(check, clause=joined(", ", rule.AS_A_SHIP_CLAUSE, check.clause))
