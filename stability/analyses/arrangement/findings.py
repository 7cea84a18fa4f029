"""Checks of the kinds that only the arrangement has: measured, stated and approved."""

from dataclasses import replace

from hullgeom.solid import Point
from stability.rules.check import Check, at_least, at_most, holds, needs_data

# Lengths are compared to 0.1 mm, so that a mesh file's rounding cannot fail what is drawn on the limit.
_DECIMALS = 4


def no_less(
    clause: str, subject: str, limit: float, value: float, detail: str, remedy: str, at: Point | None = None
) -> Check:
    return at_least(clause, subject, round(limit, _DECIMALS), round(value, _DECIMALS), detail, remedy, at)


def no_more(
    clause: str, subject: str, limit: float, value: float, detail: str, remedy: str, at: Point | None = None
) -> Check:
    return at_most(clause, subject, round(limit, _DECIMALS), round(value, _DECIMALS), detail, remedy, at)


def stated(clause: str, subject: str, key: str, value: bool | None, remedy: str) -> Check:
    """What only the user can know. `key` is under [arrangement]."""
    if value is None:
        return needs_data(clause, subject, f"arrangement.{key}")
    return holds(clause, subject, value, f"as arrangement.{key} states", remedy)


def excused(check: Check, why: str, clause: str = "") -> Check:
    """A shortfall that the rule allows, perhaps in another clause. Its margin stays negative."""
    detail = "; ".join(filter(None, (check.detail, why)))
    return replace(check, clause=clause or check.clause, status="pass", detail=detail, remedy="")


def unless_approved(check: Check, key: str, approval: str | None, clause: str = "") -> Check:
    if check.status != "fail":
        return check
    if approval:
        return excused(check, f'approved: "{approval}"', clause)
    return replace(check, remedy=f"{check.remedy} Or record an approval in arrangement.approvals.{key}.")
