"""An offshore unit's assessment, as text."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from stability.analyses.offshore.cases import DRY, FOR_INFORMATION
from stability.reports.results.checks import finding, verdict
from stability.reports.results.offshore import tables
from stability.reports.results.offshore.choosing import (
    TYPES,
    by_tightness,
    split_curves,
    tightest_of_each_kind,
)
from stability.reports.writers.terminal import hanging, paragraphs

if TYPE_CHECKING:
    from stability.analyses.offshore.results import OffshoreResult, UnitCondition
    from stability.rules.check import Check

_TIGHTEST = 3  # of each kind of damage
_MOST_ROWS = 15
_AXES = (
    "An axis of heel is measured from +x towards port. At 0° the wind is from port and the unit heels to "
    "starboard. At 90° it is from astern and the bow goes down."
)


def _section(title: str, *parts: str) -> str:
    return "\n".join([hanging("", title), *filter(None, parts)]) if any(parts) else ""


def _rest(count: int) -> str:
    return f"{count} more. --cases lists them all." if count > 0 else ""


def _findings(checks: Sequence["Check"], status: str, title: str) -> str:
    return _section(title, *(finding("  - ", each) for each in checks if each.status == status))


def _checks(result: "OffshoreResult", in_full: bool) -> str:
    """The closures' many requirements that have no number are only counted."""
    judged = [each for each in result.checks if each.status in ("fail", "pass")]
    shown = [each for each in judged if in_full or each.status == "fail" or each.actual is not None]
    rest = len(judged) - len(shown)
    return _section(
        "Checks",
        tables.checks(sorted(shown, key=lambda each: each.status)),
        f"{rest} more that have no number are met. --cases lists them." if rest else "",
    )


def _wind(condition: "UnitCondition") -> str:
    title = f'"{condition.name}": a beam wind of {condition.wind:g} m/s, upright'
    if condition.wind_force is None:
        return _section(title, f"The wind tunnel's moment is {condition.wind_moment:,.1f} kN·m.")
    lever = f" on a lever of {condition.wind_lever:.3f} m" if condition.wind_lever is not None else ""
    total = f"{condition.wind_force:,.1f} kN{lever} gives {condition.wind_moment:,.1f} kN·m."
    return _section(title, tables.wind(condition.wind_loads), total)


def _damages(condition: "UnitCondition", in_full: bool) -> str:
    shown = by_tightness(condition) if in_full else list(tightest_of_each_kind(condition, _TIGHTEST))
    asked = [each for each in condition.damages if each.applies]
    others = [each for each in condition.damages if not each.applies]
    counts = [f"{sum(not each.passes for each in asked)} of {len(asked)} damage cases fail"] if asked else []
    if others:
        unmet = sum(not each.passes for each in others)
        counts.append(f"{len(others)} cases are {FOR_INFORMATION}, and {unmet} of them would fail")
    title = f'"{condition.name}": {"; ".join(counts)}. The tightest come first'
    return _section(title, tables.damages(shown), _rest(len(condition.damages) - len(shown)))


def _condition(condition: "UnitCondition", asked: int, in_full: bool) -> str:
    critical, further = split_curves(condition, asked)
    return paragraphs(
        _wind(condition),
        _section(f'"{condition.name}": the critical curves', tables.curves(critical)),
        _section(f'"{condition.name}": intact curves about the axes asked for', tables.curves(further)),
        _damages(condition, in_full),
    )


def _openings(result: "OffshoreResult", in_full: bool) -> str:
    if not result.openings:
        return ""
    needs, failing = (
        Counter(each.required for each in result.openings),
        [each for each in result.openings if not each.passes],
    )
    summary = (
        f"{needs['watertight']} must be watertight, {needs['weathertight']} weathertight, and "
        f"{needs['unprotected']} may be unprotected. {sum(each.required != DRY for each in failing)} not tight enough."
    )
    if needs[DRY]:
        under = sum(each.required == DRY for each in failing)
        summary += f" {needs[DRY]} other points must stay above water, and {under} do not."
    ranked = sorted(result.openings, key=lambda each: (each.passes, each.required == "unprotected"))
    shown = ranked if in_full or len(ranked) <= _MOST_ROWS else failing[:_MOST_ROWS]
    return _section(
        "Openings, and other points that can go under",
        hanging("", summary),
        tables.openings(shown),
        _rest(len(ranked) - len(shown)),
    )


def offshore_text(ship_name: str, result: "OffshoreResult", asked: int = 0, in_full: bool = False) -> str:
    """`asked` counts the axes about which intact curves were asked for."""
    informative = [each for each in result.checks if each.detail.startswith(FOR_INFORMATION)]
    idle = [each for each in result.checks if each.status == "not_applicable" and each not in informative]
    return paragraphs(
        f"{ship_name}: {TYPES[result.type]}, to Part P\n{verdict(result)}.",
        _findings(result.checks, "fail", "Failures"),
        _findings(result.checks, "needs_data", "Needs data"),
        _section("Conditions", tables.conditions(result), hanging("", _AXES)),
        _checks(result, in_full),
        _section(f"For information: {FOR_INFORMATION}", tables.information(informative)),
        _findings(idle, "not_applicable", "Not applicable") if in_full or len(idle) <= _MOST_ROWS else "",
        *(_condition(each, asked, in_full) for each in result.conditions),
        _openings(result, in_full),
        _section("Allowable KG", tables.allowable(result.allowable_kg)),
        f"{verdict(result)}.",
    )
