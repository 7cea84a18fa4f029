"""The arrangement's checks, as text."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from stability.reports.results.doors import doors_text
from stability.reports.writers.terminal import facts, hanging, number, paragraphs, table

if TYPE_CHECKING:
    from stability.analyses.arrangement.check import CheckResult
    from stability.analyses.offshore.results import OffshoreResult
    from stability.rules.check import Check


def verdict(result: "CheckResult | OffshoreResult") -> str:
    count = Counter(check.status for check in result.checks)
    word = "Does not comply" if count["fail"] else "Complies" if result.passes else "Not shown to comply"
    return (
        f"{word}: {count['fail']} failed, {count['needs_data']} without data, {count['pass']} passed, "
        f"{count['not_applicable']} not applicable"
    )


def _figure(value: float | None) -> str:
    return str(value) if isinstance(value, int) else number(value)


def finding(lead: str, check: "Check") -> str:
    numbers = f" Required {_figure(check.required)}, actual {_figure(check.actual)}." if check.margin else ""
    is_in_remedy = check.status == "needs_data" and check.detail.endswith(" is missing")
    detail = f": {check.detail}" if check.detail and not is_in_remedy else ""
    return hanging(lead, f"{check.subject} [{check.clause}]{detail}.{numbers} {check.remedy}")


def _section_of(clause: str) -> str:
    """Such as "C 2.2.2", for C 2.2.2.4-1 or C Table 2.2.2-1."""
    return re.sub(r"(?:Table )?(\d+\.\d+\.\d+).*", r"\1", clause)


def _passes_in_brief(checks: Sequence["Check"]) -> list["Check"]:
    """A door meets a score of requirements that have no number. They share a line, under their section."""
    groups = defaultdict(list)
    for place, check in enumerate(checks):
        owner = check.subject.rpartition('": ')[0] if check.required is None else ""
        groups[_section_of(check.clause), owner or place].append(check)
    return [
        replace(first, clause=section, subject=f'{owner}": {len(others) + 1} requirements')
        if others
        else first
        for (section, owner), (first, *others) in groups.items()
    ]


def _idle_in_brief(checks: Sequence["Check"]) -> list["Check"]:
    """Many with one reason share a line."""
    groups = defaultdict(list)
    for check in checks:
        groups[check.clause, check.detail].append(check)
    brief = []
    for first, *others in groups.values():
        is_many = len(others) > 2
        brief += (
            [replace(first, subject=f"{first.subject} and {len(others)} more")]
            if is_many
            else [first, *others]
        )
    return brief


def _section(title: str, lines: list[str]) -> str:
    return "\n".join([title, *lines]) if lines else ""


def check_text(ship_name: str, result: "CheckResult") -> str:
    """The failures are numbered as on the drawing."""
    failed, unknown, passed, idle = (
        [check for check in result.checks if check.status == status]
        for status in ("fail", "needs_data", "pass", "not_applicable")
    )
    measured = [
        (
            "Lf, LC, B'",
            ", ".join(f"{number(x)} m" for x in (result.length, result.rule_length, result.breadth)),
        ),
        ("Collision band", "x = " + " to ".join(map(number, result.collision_band))),
        (
            "Bulkheads",
            ", ".join(number(each.x, 2) for each in result.bulkheads if each.reaches_deck) or "none",
        ),
    ]
    rows = [
        (c.status, c.clause, *map(_figure, (c.required, c.actual, c.margin)), c.subject)
        for c in (*failed, *_passes_in_brief(passed))
    ]
    return paragraphs(
        f"{ship_name}: watertight arrangement",
        facts(measured),
        _section("Failures", [finding(f"{count:>3}. ", check) for count, check in enumerate(failed, 1)]),
        _section("Needs data", [finding("  - ", check) for check in unknown]),
        table(("status", "paragraph", "required", "actual", "margin", "subject"), rows, left=(0, 1, 5)),
        _section("Allowed departures", [finding("  - ", c) for c in passed if (c.margin or 0) < 0]),
        _section("Not applicable", [finding("  - ", check) for check in _idle_in_brief(idle)]),
        doors_text(result.closures) if result.closures else "",
        f"{verdict(result)}.",
    )
