"""The index, as text."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from stability.reports.writers.terminal import facts, hanging, number, paragraphs, table
from stability.rules.check import is_met

if TYPE_CHECKING:
    from stability.analyses.index.monte_carlo.estimate import MonteCarloResult
    from stability.analyses.index.results import Applicability, DamageCase, IndexResult
    from stability.rules.check import Check

_LOSSES_SHOWN = 10
_TANKS = {"empty": "at 0.95 only", "combinations": "at 0 and 0.95, in every combination"}
_APPLIES = {True: "yes", False: "no", None: "not known"}
_CASE_HEADER = ("case", "condition", "side", "zones", "b (m)", "H (m)", "p", "v", "s")


def zone_span(zones: Sequence[int]) -> str:
    return str(zones[0]) if len(zones) == 1 else f"{zones[0]}-{zones[-1]}"


def _case_cells(case: "DamageCase") -> list[str]:
    height = "max" if case.height is None else number(case.height, 2)
    figures = [number(case.b, 2), height, number(case.p, 6), number(case.v, 4), number(case.s, 4)]
    return [str(case.number), case.condition, case.side, zone_span(case.zones), *figures]


def checks_table(checks: Sequence["Check"], decimals: int = 4) -> str:
    rows = [
        (c.subject, c.clause, *(number(x, decimals) for x in (c.required, c.actual, c.margin)), c.status)
        for c in checks
    ]
    header = ("requirement", "paragraph", "required", "actual", "margin", "status")
    details = [
        hanging("  ", f"{check.subject}: {check.detail}. {check.remedy}".strip())
        for check in checks
        if check.detail and not is_met(check)
    ]
    return "\n".join([table(header, rows, left=(0, 1, 5)), *details])


def _conditions(result: "IndexResult") -> str:
    rows = [
        (c.name, number(c.draught), number(c.trim), number(c.displacement, 1), number(c.kg), number(c.gm))
        for c in dict.fromkeys(
            (*result.conditions, *(c for each in result.trim_sets for c in each.conditions))
        )
    ]
    return table(("condition", "draught (m)", "trim (m)", "displacement (t)", "KG (m)", "GM (m)"), rows)


def _all_cases(result: "IndexResult") -> str:
    rows = [
        (*_case_cells(case), f"{', '.join(case.flooded) or 'nothing'}: {case.reason}")
        for case in (*result.cases, *(case for each in result.trim_sets for case in each.cases))
    ]
    return table((*_CASE_HEADER, "flooded: reason for s"), rows, left=(1, 2, 9))


def _sides_together(cases: Sequence["DamageCase"]) -> list["DamageCase"]:
    """A case that loses the same on both sides is one entry, under the names of its port side."""
    merged: dict[tuple[object, ...], DamageCase] = {}
    for case in cases:
        key = (case.condition, case.zones, round(case.b, 6), case.height, round(case.loss, 9))
        twin = merged.get(key)
        merged[key] = replace(twin, side="both", loss=twin.loss + case.loss) if twin else case
    return list(merged.values())


def _losses(result: "IndexResult") -> str:
    losing = _sides_together([case for case in result.cases if case.loss > 0])
    losing.sort(key=lambda case: -round(case.loss, 12))
    if not losing:
        return "No case loses any of A: s is 1 throughout."
    worst = losing[:_LOSSES_SHOWN]
    rows = [(*_case_cells(case), number(case.loss, 5)) for case in worst]
    lines = table((*_CASE_HEADER, "loss in A"), rows, left=(1, 2)).splitlines()
    shown = [
        f"{line}\n{hanging('    flooded: ', ', '.join(case.flooded))}\n{hanging('    limit:   ', case.reason)}"
        for line, case in zip(lines[2:], worst, strict=True)
    ]
    heading = f"Where A is lost: the {len(worst)} greatest of {len(losing)} cases, by weighted p*v*(1 - s)"
    return "\n".join([heading, *lines[:2], *shown])


def index_verdict(result: "IndexResult") -> str:
    comparison = f"A = {result.attained:.4f}, R = {result.required:.4f}."
    if result.verdict == "pass":
        proviso = "" if result.applicability.applies else ", if it applies"
        return f"PASSES C 2.3.2{proviso}: {comparison}"
    if result.verdict == "not_applicable":
        return hanging(
            "NO VERDICT: ", f"the rule does not apply, as {result.applicability.reason}. {comparison}"
        )
    short = "; ".join(f"{check.subject} [{check.clause}]" for check in result.checks if not is_met(check))
    if result.verdict == "needs_data":
        return hanging("NOT SHOWN TO COMPLY: ", f"{comparison} Data is needed for: {short}.")
    return hanging("FAILS: ", f"{comparison} Not met: {short}.")


def applies(rule: "Applicability") -> str:
    return f"{_APPLIES[rule.applies]}: {rule.reason} [{rule.clause}]"


def _stepped(result: "IndexResult") -> list[tuple[str, str]]:
    if (both := result.stepped_decks) is None:
        return []
    values = f'A is {both.levels:.4f} by "levels" and {both.lowest:.4f} by "lowest"'
    return [("Stepped decks", f'{values}; "{both.chosen}" counts [C 2.3.2.3-4]')]


def _monte_carlo(result: "IndexResult", estimate: "MonteCarloResult") -> str:
    difference = estimate.attained - result.attained
    errors = (
        f", or {abs(difference) / estimate.standard_error:.1f} standard errors"
        if estimate.standard_error
        else ""
    )
    return facts(
        [
            (
                "Monte Carlo A",
                f"{estimate.attained:.5f}, from {estimate.breaches:,} breaches and seed {estimate.seed}",
            ),
            ("Standard error", f"{estimate.standard_error:.5f}"),
            ("Less the zonal A", f"{difference:+.5f}{errors}"),
            ("", "The two differ where mean b stands for a curved side."),
        ]
    )


def index_text(
    ship_name: str, result: "IndexResult", every_case: bool, estimate: "MonteCarloResult | None" = None
) -> str:
    given = ", ".join(f"{name} {share:g}" for name, share in result.given_permeabilities.items())
    particulars = [
        ("Ls", f"{result.subdivision_length:.3f} m"),
        ("B'", f"{result.breadth:.3f} m"),
        ("Zone limits", ", ".join(f"{round(x, 3) + 0.0:g}" for x in result.zone_limits)),
        ("Cases", f"{len(result.cases):,}, from {len(result.floodings):,} distinct floodings"),
        *([("Permeabilities given", given)] if given else []),
        *([("Tanks", _TANKS[result.tanks])] if result.tanks in _TANKS else []),
        ("Rule applies", applies(result.applicability)),
        *_stepped(result),
    ]
    return paragraphs(
        f"{ship_name}: subdivision index",
        facts(particulars),
        _conditions(result),
        _all_cases(result) if every_case else "",
        checks_table(result.checks),
        index_verdict(result),
        _monte_carlo(result, estimate) if estimate else "",
        _losses(result),
    )
