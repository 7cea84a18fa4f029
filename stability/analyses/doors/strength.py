"""Whether a closure must be watertight, and for what head [2.2.2, 2.2.3].

Each requirement gives None where it asks nothing of the door.
"""

import math
from dataclasses import replace

from stability.analyses.doors.setting import MissingError, Setting, Verdict
from stability.analyses.doors.water import Head
from stability.rules import doors as rule


def decisive_head(door: Setting) -> Head | None:
    """The water that makes it watertight: at any stage if it is internal, and at the end if it is external."""
    return door.water.worst if door.place.is_internal else door.water.final


def _under(head: Head) -> str:
    return f"it is {head.metres:.3f} m under water in {head.cause}"


def tightness(door: Setting) -> Verdict:
    if door.door.spec.tightness == "watertight":
        return Verdict("pass", "it is watertight")
    if door.is_below_deck:
        return door.expect("below the bulkhead deck a closure is watertight", tightness="watertight")
    if head := decisive_head(door):
        return replace(door.expect(_under(head), tightness="watertight"), clause=rule.FLOODING_CLAUSE)
    door.stated("tightness", "width", "height")
    when = "in any stage" if door.place.is_internal else "at the end"
    why = f"it holds back no water {when} of a contributing case, so weathertight is enough"
    return Verdict("pass", why, clause=rule.FLOODING_CLAUSE)


def closed_under_water(door: Setting) -> Verdict | None:
    """Below the bulkhead deck the table has asked this of a door already."""
    if door.place.is_internal or door.door.spec.type == "fixed":
        return None
    if (door.kind not in ("hatch_cover", "side_scuttle") and door.is_below_deck) or not door.water.final:
        return None
    return door.expect(f"{_under(door.water.final)}, so it is permanently closed", use="permanently_closed")


def scuttle_fittings(door: Setting) -> Verdict | None:
    if not door.water.final or door["type"] == "fixed":
        return None
    why = "a side scuttle that opens, under a final waterline, has an indicator and a notice"
    return door.expect(why, indicator=True, notice="not_to_be_opened_at_sea")


def scuttle_fixed(door: Setting) -> Verdict | None:
    ship_type = door.ship.spec.particulars.ship_type
    if ship_type not in (None, *rule.REDUCED_FREEBOARD) or not door.water.worst:
        return None
    if ship_type is None and door.door.spec.type != "fixed":
        raise MissingError("particulars.ship_type")
    return door.expect(
        f"{_under(door.water.worst)}, so at a reduced freeboard it does not open", type="fixed"
    )


def _head(door: Setting, key: str, least: float, usual: str, verb: str) -> Verdict:
    if least == 0:
        return Verdict("not_applicable", "its sill is above every head that the rule sets")
    worst = door.water.worst
    is_flooding = worst is not None and worst.metres == least
    why = f"metres of water in {worst.cause}" if worst and is_flooding else f"metres to {usual}"
    remedy = f"{verb} it for a head of {math.ceil(round(least * 100, 6)) / 100:.2f} m, or raise its sill."
    verdict = door.at_least(key, least, why, remedy)
    if verdict.status == "pass":  # With heel, a wider door lies deeper.
        door.stated("width", "height")
    return replace(verdict, clause=rule.FLOODING_CLAUSE) if is_flooding else verdict


def design_head(door: Setting) -> Verdict:
    return _head(door, "design_head", door.design_head, "the bulkhead deck", "Design")


def tested_head(door: Setting) -> Verdict:
    usual = "the freeboard deck" if door.water.is_relied_on else "1 m above the freeboard deck"
    return _head(door, "test_head", door.test_head, usual, "Test")


def leakage(door: Setting) -> Verdict:
    seal, actual = door.stated("seal", "leakage")
    margin, why = round(door.allowed_leakage - actual, 9), f"l/min at the test head, with a {seal} seal"
    remedy = "Renew or adjust the seal, and test it again." if margin < 0 else ""
    return Verdict("fail" if margin < 0 else "pass", why, remedy, door.allowed_leakage, actual, margin)
