"""Which of a unit's many results are shown first."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from stability.analyses.offshore.cases import KINDS

if TYPE_CHECKING:
    from stability.analyses.offshore.results import (
        DamageOutcome,
        Finding,
        MomentCurve,
        OffshoreResult,
        UnitCondition,
    )
    from stability.rules.check import Status

TYPES = {
    "jack_up": "jack-up",
    "semi_submersible": "semi-submersible",
    "ship": "ship-shaped unit",
    "barge": "barge-shaped unit",
}


def standing(result: "OffshoreResult", condition: "UnitCondition") -> "Status":
    """A condition that only lacks data, such as compartments or an approval, has neither passed nor failed."""
    own = (f"{condition.name}: ", f"{condition.name}, ")
    statuses = {check.status for check in result.checks if check.subject.startswith(own)}
    if condition.passes:
        return "pass"
    return "fail" if "fail" in statuses else "needs_data"


def _slack(finding: "Finding") -> tuple[bool, float]:
    """The margin as a share of what is required, so that unlike criteria can be ranked."""
    if finding.margin is None:
        return finding.passes, math.inf if finding.passes else -math.inf
    return finding.passes, finding.margin / (abs(finding.required or 0.0) or 1.0)


def tightest(damage: "DamageOutcome") -> "Finding":
    return min(damage.findings, key=_slack)


def by_tightness(condition: "UnitCondition") -> list["DamageOutcome"]:
    return sorted(condition.damages, key=lambda each: (_slack(tightest(each)), -(each.inclination or 0.0)))


def tightest_of_each_kind(condition: "UnitCondition", count: int) -> Iterator["DamageOutcome"]:
    ranked = by_tightness(condition)
    for kind in KINDS:
        yield from [each for each in ranked if each.kind == kind][:count]


def split_curves(
    condition: "UnitCondition", asked: int
) -> tuple[tuple["MomentCurve", ...], tuple["MomentCurve", ...]]:
    """The critical curves, and those that were asked for. A unit that does not float intact has neither."""
    count = len(condition.curves) - (0 if condition.inclination is None else asked)
    return condition.curves[:count], condition.curves[count:]
