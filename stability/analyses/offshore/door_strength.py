"""A unit's watertight closures, under a ship's requirements on strength and working [P 5.1.1-4, 5.2.1-5]."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

from hullgeom.solid import X, Z
from stability.analyses.doors import strength
from stability.analyses.doors.checks import OF_A_DOOR, Requirements, judged
from stability.analyses.doors.setting import Setting, Verdict
from stability.analyses.doors.water import Water
from stability.model.geometry.deck_line import stated_deck
from stability.model.outfit.door_places import REACH
from stability.rules.check import Check
from stability.rules.modu import damage_extent as rule

_AS_A_SHIP = ("leakage", "closing", "opening", "heel by hand", "heel by power")


class _OnAUnit(Setting):
    """Its heads run to the deck, whatever the floodings. With no deck stated, that is the top of the hull."""

    @property
    def deck(self) -> float:
        if line := stated_deck(self.ship):
            return float(line.at(self.door.at[X], REACH))
        bodies = [part.solid for part in self.ship.hull.parts if part.kind != "leg"]
        return max(each.bounds[Z][1] for each in bodies or [self.ship.hull.solid])

    @cached_property
    def water(self) -> Water:
        return Water(None, None, is_relied_on=True)


def _on_a_unit(given: Setting) -> Setting:
    """Part P lets no standard stand for the test."""
    door = given.door
    if door.spec.proved_by == "standard":
        door = replace(door, spec=door.spec.model_copy(update={"proved_by": "test"}))
    return _OnAUnit(given.ship, door, given.place, given.contributing)


def _proof(door: Setting) -> Verdict:
    verdict = strength.tested_head(door)
    if door.door.spec.proved_by == "analysis" and verdict.status == "pass":
        return door.expect("an analysis stands for the pressure test, with a hose test", hose_tested=True)
    return verdict


def strength_checks(given: Setting) -> Iterator[Check]:
    """As on a ship, a hatch cover or a side scuttle needs only its head, and a bolted manhole nothing."""
    door = _on_a_unit(given)
    spec = door.door.spec
    if spec.tightness != "watertight" or door.kind == "manhole":
        return
    subject = f'Door "{door.door.name}"'
    own = rule.SEALED_STRENGTH_CLAUSE if spec.use == "permanently_closed" else rule.DOOR_STRENGTH_CLAUSE
    requirements: Requirements = {"design head": (own, strength.design_head)}
    if door.kind not in ("hatch_cover", "side_scuttle"):
        requirements["test head"] = rule.DOOR_TEST_CLAUSE, _proof
        for topic in _AS_A_SHIP:
            requirements[topic] = rule.AS_A_SHIP_CLAUSE, OF_A_DOOR[topic][1]
    for topic, (clause, requirement) in requirements.items():
        for check in judged(
            OF_A_DOOR[topic][0], f"{subject}: {topic}", door.door.at, partial(requirement, door)
        ):
            yield replace(check, clause=f"{clause}, {check.clause}" if topic in _AS_A_SHIP else clause)
