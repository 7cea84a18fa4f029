"""Whether a closure must be watertight, and for what head [C 2.2.2.1-1, C 2.2.2.3, C 2.2.3].

Each requirement gives None where it asks nothing of the door.
"""

import math
from dataclasses import replace

from stability.analyses.doors.setting import MissingError, Setting, Verdict
from stability.analyses.doors.water import Head
from stability.rules.classnk import doors as rule


def decisive_head(door: Setting) -> Head | None:
    """The water that makes it watertight: at any stage if it is internal, and at the end if it is external."""
    return door.water.worst if door.place.is_internal else door.water.final


def _under(head: Head) -> str:
    return f"it is {head.metres:.3f} m under water in {head.cause}"


def _tightness_clause(door: Setting) -> str:
    if door.place.is_internal:
        return rule.CLAUSE
    is_shell_door = door.place.boundary == "shell" and door.kind != "side_scuttle"
    return "C 14.10.2.2-2" if is_shell_door else rule.OPENING_IN_SHELL


def tightness(door: Setting) -> Verdict:
    if door.door.spec.tightness == "watertight":
        return Verdict("pass", "it is watertight", clause=_tightness_clause(door))
    if door.is_below_deck:
        verdict = door.expect("below the bulkhead deck a closure is watertight", tightness="watertight")
        return replace(verdict, clause=_tightness_clause(door))
    clause = rule.INTERNAL_UNDER_WATER if door.place.is_internal else rule.EXTERNAL_UNDER_WATER
    if head := decisive_head(door):
        return replace(door.expect(_under(head), tightness="watertight"), clause=clause)
    door.stated("tightness", "width", "height")
    when = "in any stage" if door.place.is_internal else "at the end"
    why = f"it holds back no water {when} of a contributing case, so weathertight is enough"
    return Verdict("pass", why, clause=clause)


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
    why = "a side scuttle that opens, under a final waterline, has a notice, and an indicator on the bridge"
    return door.expect(why, indicator=True, bridge_indicator=True, notice="not_to_be_opened_at_sea")


def scuttle_fixed(door: Setting) -> Verdict | None:
    ship_type = door.ship.spec.particulars.ship_type
    if ship_type not in (None, *rule.REDUCED_FREEBOARD) or not door.water.worst:
        return None
    if ship_type is None and door.door.spec.type != "fixed":
        raise MissingError("particulars.ship_type")
    return door.expect(
        f"{_under(door.water.worst)}, so at a reduced freeboard it does not open", type="fixed"
    )


def _head(door: Setting, key: str, least: float, usual: str, verb: str, flooded: str = "") -> Verdict:
    """`flooded` is the clause that asks for the head after flooding, where that is another."""
    if least == 0:
        return Verdict("not_applicable", "its sill is above every head that the rule sets")
    worst = door.water.worst
    is_flooding = worst is not None and worst.metres == least
    why = f"metres of water in {worst.cause}" if worst and is_flooding else f"metres to {usual}"
    remedy = f"{verb} it for a head of {math.ceil(round(least * 100, 6)) / 100:.2f} m, or raise its sill."
    verdict = door.at_least(key, least, why, remedy)
    if verdict.status == "pass":  # With heel, a wider door lies deeper.
        door.stated("width", "height")
    return replace(verdict, clause=flooded) if is_flooding else verdict


def design_head(door: Setting) -> Verdict:
    flooded = "C 2.2.3.1-2(1)" if door.place.is_internal else "C 2.2.3.2-2(1)"
    return _head(door, "design_head", door.design_head, "the bulkhead deck", "Design", flooded)


def _is_untested(door: Setting) -> bool:
    """A test of the door's type stands for its own, with that test's head and leakage."""
    return door.door.spec.proved_by in ("analysis", "standard")


def _in_place_of_test(door: Setting) -> Verdict:
    if door.door.spec.proved_by == "standard":
        return Verdict("pass", "it is made to JIS F 2314 or a like standard, and needs no pressure test")
    if door["seal"] == "metal":
        return Verdict("pass", "an analysis stands for the pressure test")
    why = "an analysis stands for the pressure test, with a prototype test of the gasket"
    return door.expect(why, gasket_tested=True)


def tested_head(door: Setting) -> Verdict:
    if _is_untested(door):
        return replace(_in_place_of_test(door), clause="C 2.2.2.3-1")
    usual = "the freeboard deck" if door.water.is_relied_on else "1 m above the freeboard deck"
    return _head(door, "test_head", door.test_head, usual, "Test")


def leakage(door: Setting) -> Verdict:
    if _is_untested(door) and door.door.spec.leakage is None:
        return Verdict("not_applicable", "it needs no pressure test", clause="C 2.2.2.3-1")
    seal, actual = door.stated("seal", "leakage")
    margin, why = round(door.allowed_leakage - actual, 9), f"l/min at the test head, with a {seal} seal"
    remedy = "Renew or adjust the seal, and test it again." if margin < 0 else ""
    if remedy and door.is_guillotine and door.door.spec.conveyor_tunnel is None:
        remedy += " If it stands in a conveyor tunnel, give conveyor_tunnel = true."
    verdict = Verdict("fail" if margin < 0 else "pass", why, remedy, door.allowed_leakage, actual, margin)
    return replace(verdict, clause="C 2.2.2.3-2(3)") if door.is_large else verdict
