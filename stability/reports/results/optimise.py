"""An optimised layout beside the given one, and the ranking of single changes, as text."""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from stability.reports.results.checks import finding
from stability.reports.writers.terminal import facts, hanging, number, paragraphs, table
from stability.rules.solas.required import WEIGHTS

if TYPE_CHECKING:
    from stability.rules.check import Check
    from stability.studies.optimise.results import Change, LayoutFigures, OptimiseResult, Ranking

_MOST_OBSTACLES, _MOST_NAMED = 8, 3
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


def _signed(value: float | None, decimals: int) -> str:
    return "-" if value is None else f"{round(value, decimals) + 0.0:+.{decimals}f}"


def _row(label: str, before: float | None, after: float | None, decimals: int) -> list[str]:
    change = None if before is None or after is None else after - before
    return [label, number(before, decimals), number(after, decimals), _signed(change, decimals)]


def _planes(result: "OptimiseResult") -> str:
    rows, before, after = [], result.before, result.after
    for each in result.bounds:
        row = _row(each.name, before.planes[each.name], after.planes[each.name] if after else None, 3)
        for column, layout in enumerate((before, after), 1):
            if layout and each.name in layout.frames:
                row[column] = f"{layout.frames[each.name]} = {row[column]}"
        is_on_bound = after and after.planes[each.name] in (each.low, each.high)
        rows.append([*row, f"{each.low:g} to {each.high:g}" + (", reached" if is_on_bound else "")])
    return table(("plane (m)", "before", "after", "change", "bounds"), rows, left=(0, 4))


def _figures(result: "OptimiseResult") -> Iterator[list[str]]:
    def row(label: str, of: Callable[["LayoutFigures"], float | None], decimals: int) -> list[str]:
        return _row(label, of(result.before), of(result.after) if result.after else None, decimals)

    def by_draught(label: str, key: str, decimals: int) -> Iterator[list[str]]:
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


def _volumes(result: "OptimiseResult") -> str:
    rows = [[*_row(e.name, e.before, e.after, 1), number(e.least, 1)] for e in result.least_volumes]
    listed = {each.name for each in result.least_volumes}
    for name, after in result.after.volumes.items() if result.after else ():
        if name not in listed and abs(after - result.before.volumes[name]) >= 0.05:
            rows.append([*_row(name, result.before.volumes[name], after, 1), ""])
    return table(("volume (m³)", "before", "after", "change", "least"), rows) if rows else ""


def _checks(result: "OptimiseResult") -> str:
    lines = [hanging("Mended      ", f"{each.subject} [{each.clause}]") for each in result.mended]
    unmet = result.after.unmet if result.after else ()
    lines += [finding("Still fails ", each) for each in unmet if each.status == "fail"]
    if unknown := [each for each in unmet if each.status != "fail"]:
        (names,) = _named("As before:", unknown)
        lines.append(hanging("Needs data  ", f"{names} `floodline check` says what to add."))
    return "\n".join(lines if result.arrangement_checked else [*lines, _UNCHECKED])


def _obstacles(result: "OptimiseResult") -> str:
    lines = [hanging(f"{each.layouts:5}  ", each.reason) for each in result.obstacles[:_MOST_OBSTACLES]]
    if (further := len(result.obstacles) - _MOST_OBSTACLES) > 0:
        lines.append(f"       and for {further} more reasons, which --json lists")
    return "\n".join(["Layouts turned down", *lines]) if lines else ""


def _outcome(result: "OptimiseResult", aim: str) -> Iterator[tuple[str, str]]:
    yield (
        "Search",
        f"{result.evaluations} of {result.budget} layouts solved, seed {result.seed}: {_STOPS[result.stopped]}",
    )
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


def optimise_text(ship_name: str, result: "OptimiseResult") -> str:
    aim = "A" if result.objective == "attained" else "the allowable KG"
    return paragraphs(
        f"{ship_name}: planes moved to raise {aim}",
        _planes(result),
        table(("", "before", "after", "change"), _figures(result)),
        _volumes(result),
        _checks(result),
        _obstacles(result),
        facts(_outcome(result, aim)),
    )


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


def _flags(change: "Change") -> str:
    flags = {
        "no result": change.error,
        "BREAKS": change.breaks,
        "FAULT": change.faults,
        "mends": change.mends,
    }
    return ", ".join(word for word, is_set in flags.items() if is_set)


def ranking_text(ship_name: str, result: "Ranking") -> str:
    rows = [
        (
            str(place),
            f"{'move' if each.kind == 'plane' else 'raise'} {each.name}",
            number(each.before),
            (f"{each.value} = " if isinstance(each.value, str) else "") + number(each.after),
            number(each.attained, 5),
            _signed(each.gain, 5),
            _flags(each),
        )
        for place, each in enumerate(result.changes, 1)
    ]
    remarks = [
        hanging(f"{n:3}  ", text) for n, each in enumerate(result.changes, 1) if (text := _remarks(each))
    ]
    return paragraphs(
        f"{ship_name}: single changes, by their gain in A",
        facts([("A", number(result.attained, 5)), ("R", number(result.required, 5))]),
        table(("", "change", "from (m)", "to (m)", "A", "gain", "note"), rows, left=(1, 6)),
        "\n".join(remarks),
        "" if result.arrangement_checked else _UNCHECKED,
    )
