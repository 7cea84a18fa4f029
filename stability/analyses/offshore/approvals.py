"""What Part P leaves to the Society, and so needs a recorded approval."""

from collections.abc import Iterator
from dataclasses import replace

from stability.analyses.arrangement.findings import excused
from stability.model.sections.unit import UnitSpec
from stability.rules.check import Check, holds, needs_data
from stability.rules.modu import damage_extent as rule
from stability.rules.modu.stability import SEMI_SUBMERSIBLE


def approved(unit: UnitSpec, key: str, clause: str, subject: str, why: str) -> Check:
    """`key` is under [unit.approvals]."""
    if reference := getattr(unit.approvals, key):
        return holds(clause, subject, True, f'{why}; approved: "{reference}"')
    return needs_data(clause, subject, f"unit.approvals.{key}", f"{why}; that needs an approval")


def unless_approved(check: Check, unit: UnitSpec, key: str) -> Check:
    """A failure that the approval under this key excuses."""
    if check.status != "fail":
        return check
    if reference := getattr(unit.approvals, key):
        return excused(check, f'approved: "{reference}"')
    return replace(check, remedy=f"{check.remedy} Or record an approval in unit.approvals.{key}.")


def departure_checks(unit: UnitSpec) -> Iterator[Check]:
    """Of less damage than the rule's. The cases are made as the file asks, approved or not."""
    if unit.type != SEMI_SUBMERSIBLE:
        return
    above = unit.damage.band_above
    below = unit.damage.band_below
    if above < rule.BAND_ABOVE or below < rule.BAND_BELOW:
        why = f"damage reaches only {above:g} m above and {below:g} m below the waterline"
        yield approved(unit, "damage_band", rule.BAND_CLAUSE, "Reduced damage band", why)
    if unit.damage.long_pontoons:
        why = "the bulkheads of pontoons count if they are 3 m apart"
        yield approved(unit, "long_pontoons", rule.EXTENT_CLAUSE, "Long pontoons", why)
