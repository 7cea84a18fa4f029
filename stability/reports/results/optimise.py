"""An optimised layout beside the given one, and the ranking of single changes."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from stability.reports.document import Block, Column, Facts, Group, Number, Paragraph, Row, Section, Table
from stability.reports.results.cells import BLANK, formatted, number
from stability.reports.results.checks import finding
from stability.reports.results.display import Display
from stability.rules.solas.required import WEIGHTS
from stability.studies.optimise.additions import DUCT_AREA

if TYPE_CHECKING:
    from stability.rules.check import Check
    from stability.studies.optimise.results import Change, LayoutFigures, OptimiseResult, Ranking

_MOST_OBSTACLES = 8
_MOST_NAMED = 3
_UNCHECKED = "The arrangement checks were left out. Run `floodline check`."
_STOPS = {
    "exhausted": "every layout within the bounds was tried",
    "converged": "a whole round of the search gained nothing",
    "budget": "THE BUDGET RAN OUT, so a larger --budget may find better",
}
_VERDICTS = {
    "pass": "PASS",
    "fail": "FAIL",
    "needs_data": "none fails, but some need data",
    "not_applicable": "NO VERDICT: the index does not apply to this ship",
}
_CHANGE = (Column("before"), Column("after"), Column("change"))


def _row(label: str, before: float | None, after: float | None, decimals: int) -> Row:
    change = None if before is None or after is None else after - before
    return [label, Number(before, decimals), Number(after, decimals), formatted(change, f"+z.{decimals}f")]


_VERBS = {"plane": "move", "opening": "raise", "duct": "duct from", "bulkhead": "divide"}


def _at_frame(frame: object, x: float) -> Number:
    return Number(x, 3, text=f"{frame} = {number(x)}" if isinstance(frame, str) else "")


def _planes(result: "OptimiseResult") -> Table:
    rows = []
    after = result.after
    for each in result.bounds:
        row = _row(each.name, result.before.planes[each.name], after.planes[each.name] if after else None, 3)
        for column, layout in enumerate((result.before, after), 1):
            if layout:
                row[column] = _at_frame(layout.frames.get(each.name), layout.planes[each.name])
        is_on_bound = after and after.planes[each.name] in (each.low, each.high)
        rows.append([*row, f"{each.low:g} to {each.high:g}" + (", reached" if is_on_bound else "")])
    return Table([Column("plane (m)"), *_CHANGE, Column("bounds")], rows)


def _figures(result: "OptimiseResult") -> Iterator[Row]:
    def row(label: str, of: Callable[["LayoutFigures"], float | None], decimals: int) -> Row:
        return _row(label, of(result.before), of(result.after) if result.after else None, decimals)

    def by_draught(label: str, key: str, decimals: int) -> Iterator[Row]:
        for level in WEIGHTS:
            before, after = (getattr(each, key, None) for each in (result.before, result.after))
            yield _row(label.format(level), before and before[level], after and after[level], decimals)

    yield row("A", lambda each: each.attained, 5)
    if any(each and each.least_attained != each.attained for each in (result.before, result.after)):
        yield row("A, worst set of trims", lambda each: each.least_attained, 5)
    yield from by_draught("A {}", "partial", 5)
    yield row("R", lambda each: each.required, 5)
    if result.objective == "kg":
        yield from by_draught("Greatest KG, {} (m)", "kg", 3)
    yield row("Checks passed", lambda each: each.passed, 0)
    yield row("Checks failed", lambda each: sum(c.status == "fail" for c in each.unmet), 0)
    yield row("Checks without data", lambda each: sum(c.status != "fail" for c in each.unmet), 0)


def _volumes(result: "OptimiseResult") -> Table:
    rows = [
        [*_row(each.name, each.before, each.after, 1), Number(each.least, 1)] for each in result.least_volumes
    ]
    listed = {each.name for each in result.least_volumes}
    for name, after in result.after.volumes.items() if result.after else ():
        if name not in listed and abs(after - result.before.volumes[name]) >= 0.05:
            rows.append([*_row(name, result.before.volumes[name], after, 1), BLANK])
    return Table([Column("volume (m³)"), *_CHANGE, Column("least")], rows)


def _checks(result: "OptimiseResult") -> Group:
    lines = [("Mended", f"{each.subject} [{each.clause}]") for each in result.mended]
    unmet = result.after.unmet if result.after else ()
    lines += [("Still fails", finding(each)) for each in unmet if each.status == "fail"]
    for names in _named("As before:", [each for each in unmet if each.status != "fail"]):
        lines.append(("Needs data", f"{names} `floodline check` says what to add."))
    return Group([Facts(lines), Paragraph("" if result.arrangement_checked else _UNCHECKED)])


def _obstacles(result: "OptimiseResult") -> Section:
    lines = [(f"{each.layouts:5}", each.reason) for each in result.obstacles[:_MOST_OBSTACLES]]
    if (further := len(result.obstacles) - _MOST_OBSTACLES) > 0:
        lines.append(("", f"and for {further} more reasons, which --json lists"))
    return Section("Layouts turned down", [Facts(lines)])


def _outcome(result: "OptimiseResult", aim: str) -> Iterator[tuple[str, str]]:
    solved = f"{result.evaluations} of {result.budget} layouts solved"
    yield "Search", f"{solved}, seed {result.seed}: {_STOPS[result.stopped]}"
    if result.after is None:
        yield (
            "Result",
            "NO ALLOWED LAYOUT WAS FOUND, and no file is written. Widen the bounds, or ask for less",
        )
        return
    if result.improved:
        yield "Result", f"{aim} is raised"
    elif result.after.planes == result.before.planes:
        yield "Result", "no better layout was found, and the planes stay where they were"
    else:
        yield "Result", f"{aim} is NOT raised: the planes moved to meet the bounds, frames, volumes or checks"
    if result.file:
        yield "Written", f'{result.file}, from which the figures under "after" were computed afresh'
    yield "Checks", _VERDICTS[result.verdict]


class OptimiseDisplay(Display["OptimiseResult"]):
    def content(self) -> Iterator[Block]:
        result = self.result
        aim = "A" if result.objective == "attained" else "the allowable KG"
        yield Paragraph(f"{self.ship.name}: planes moved to raise {aim}")
        yield _planes(result)
        yield Table([Column("", key="figure"), *_CHANGE], list(_figures(result)))
        yield _volumes(result)
        yield _checks(result)
        yield _obstacles(result)
        yield Facts(list(_outcome(result, aim)))


def _named(verb: str, checks: Sequence["Check"]) -> list[str]:
    names = "; ".join(f"{each.subject} [{each.clause}]" for each in checks[:_MOST_NAMED])
    further = f", and {len(checks) - _MOST_NAMED} more" if len(checks) > _MOST_NAMED else ""
    return [f"{verb} {names}{further}."] if checks else []


def _remarks(change: "Change") -> str:
    if change.error:
        return f"No result: {change.error}"
    return " ".join(
        [*_named("Breaks", change.breaks), *_named("Mends", change.mends), *change.faults[:_MOST_NAMED]]
    )


def _ranked(place: int, change: "Change") -> Row:
    flags = {
        "no result": change.error,
        "BREAKS": change.breaks,
        "FAULT": change.faults,
        "mends": change.mends,
    }
    return [
        place,
        f"{_VERBS[change.kind]} {change.name}",
        change.before if change.kind in ("plane", "opening") else None,
        _at_frame(change.value if change.kind == "plane" else None, change.after),
        change.attained,
        formatted(change.gain, "+z.5f"),
        [word for word, is_set in flags.items() if is_set],
    ]


class RankingDisplay(Display["Ranking"]):
    def content(self) -> Iterator[Block]:
        result = self.result
        changes = list(enumerate(result.changes, 1))
        columns = [Column("", key="rank"), Column("change"), Column("from", "m", 3), Column("to", "m", 3)]
        columns += [Column("A", decimals=5), Column("gain"), Column("note")]
        yield Paragraph(f"{self.ship.name}: single changes, by their gain in A")
        yield Facts([("A", Number(result.attained, 5)), ("R", Number(result.required, 5))])
        yield Table(columns, [_ranked(*each) for each in changes])
        yield Facts([(f"{place:3}", text) for place, each in changes if (text := _remarks(each))])
        if any(each.kind in ("duct", "bulkhead") for each in result.changes):
            yield Paragraph(
                f'A duct of {DUCT_AREA:g} m², or a bulkhead, is tried at the x under "to". --json gives its keys.'
            )
        yield Paragraph("" if result.arrangement_checked else _UNCHECKED)
