"""Whether a closure must be watertight, and for what head [C 2.2.2.1-1, C 2.2.2.3, C 2.2.3]."""

import math

from stability.analyses.doors.fitted import DoorRule, FittedDoor
from stability.message import Message, joined
from stability.rules.check import Check, Requirement
from stability.rules.classnk import doors as rule

_PROOF = "C 2.2.2.3-1"


def tightness(asked: Requirement, door: FittedDoor) -> Check:
    is_internal = door.place.is_internal
    if door.place.boundary == "shell" and door.kind != "side_scuttle":
        by_place = asked.under("C 14.10.2.2-2")
    else:
        by_place = asked.under(rule.CLAUSE if is_internal else rule.OPENING_IN_SHELL)
    if door.spec.tightness == "watertight":
        return by_place.holds(True, Message("doors.watertight"))
    if door.is_below_deck:
        return door.expect(by_place, Message("doors.below_deck"), tightness="watertight")
    by_water = asked.under(rule.INTERNAL_UNDER_WATER if is_internal else rule.EXTERNAL_UNDER_WATER)
    if head := door.heads.decisive(door.place):
        return door.expect(by_water, head.immersion, tightness="watertight")
    door.stated("tightness", "width", "height")
    return by_water.holds(True, Message("door_rules.dry_always" if is_internal else "door_rules.dry_at_end"))


def _closed_at_sea(asked: Requirement, door: FittedDoor) -> Check | None:
    """Below the bulkhead deck the table has asked this of a door already."""
    if door.place.is_internal or door.spec.type == "fixed":
        return None
    if (door.kind not in ("hatch_cover", "side_scuttle") and door.is_below_deck) or not door.heads.final:
        return None
    why = joined(", ", door.heads.final.immersion, Message("door_rules.so_closed"))
    return door.expect(asked, why, use="permanently_closed")


def _head(asked: Requirement, door: FittedDoor, key: str, usual: Message, flooded_clause: str) -> Check:
    """`key` is "design_head" or "test_head". `usual` says what sets it, unless a flooding does."""
    if (least := getattr(door, key)) == 0:
        return asked.not_applicable(Message("door_rules.above_heads"))
    why = usual
    if (worst := door.heads.worst) and worst.metres == least:
        cause = "door_rules.in_case" if worst.stage.governs else "door_rules.in_extent"
        why = Message(cause, n=worst.stage.case, any=worst.damage)
        asked = asked.under(flooded_clause)
    remedy = Message(f"door_rules.raise_{key}", head=math.ceil(round(least * 100, 6)) / 100)
    check = door.at_least(asked, key, least, why, remedy)
    if check.status == "pass":  # With heel, a wider door lies deeper.
        door.stated("width", "height")
    return check


def _design_head(asked: Requirement, door: FittedDoor) -> Check:
    flooded_clause = "C 2.2.3.1-2(1)" if door.place.is_internal else "C 2.2.3.2-2(1)"
    return _head(asked, door, "design_head", Message("door_rules.to_bulkhead_deck"), flooded_clause)


def _test_head(asked: Requirement, door: FittedDoor) -> Check:
    """A test of the door's type stands for its own, with that test's head and leakage."""
    if door.spec.proved_by == "standard":
        return asked.under(_PROOF).holds(True, Message("door_rules.standard"))
    if door.spec.proved_by != "analysis":
        usual = Message(
            "door_rules.to_freeboard_deck" if door.heads.is_relied_on else "door_rules.above_deck"
        )
        return _head(asked, door, "test_head", usual, asked.clause)
    why = Message("door_rules.analysis")
    if door["seal"] == "metal":
        return asked.under(_PROOF).holds(True, why)
    why = joined(", ", why, Message("door_rules.gasket_test"))
    return door.expect(asked.under(_PROOF), why, gasket_tested=True)


def _leakage(asked: Requirement, door: FittedDoor) -> Check:
    if door.spec.proved_by in ("analysis", "standard") and door.spec.leakage is None:
        return asked.under(_PROOF).not_applicable(Message("door_rules.untested"))
    seal, actual = door.stated("seal", "leakage")
    allowed = door.allowed_leakage
    remedy = Message("door_rules.renew_seal")
    if door.is_guillotine and door.spec.conveyor_tunnel is None:
        remedy = joined(" ", remedy, Message("door_rules.tunnel"))
    asked = asked.under("C 2.2.2.3-2(3)") if door.is_large else asked
    return asked.by_margin(allowed, actual, round(allowed - actual, 9), Message(f"door_rules.{seal}"), remedy)


DESIGN_HEAD = DoorRule("design_head", _PROOF, _design_head)
CLOSED_AT_SEA = DoorRule("closed_at_sea", "C 2.2.3.2-2", _closed_at_sea)
TEST_HEAD = DoorRule("test_head", "C 2.2.2.3-2(1)", _test_head)
LEAKAGE = DoorRule("leakage", "C 2.2.2.3-2(2)", _leakage)
