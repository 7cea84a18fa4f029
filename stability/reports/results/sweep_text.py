"""A sweep, in short."""

import heapq

from stability.reports.writers.terminal import facts, number, paragraphs, table
from stability.studies.sweep.results import SweepResult, SweepRow, merit

_SHOWN = 10


def _line(row: SweepRow) -> list[str]:
    indices = (row.attained, row.required, *(vars(row.partial).values() if row.partial else ()))
    values = (f"{value:.8g}" for value in row.values.values())
    status = (row.verdict or row.status) + (", with warnings" if row.warnings else "")
    return [str(row.variant), *values, *(number(each, 4) for each in indices), status]


def _leaders(result: SweepResult) -> str:
    rows = heapq.nlargest(_SHOWN, (row for row in result.rows if row.error is None), key=merit)
    if not rows:
        return "No variant could be computed."
    header = ["variant", *result.keys, "A", "R", "A deepest", "A partial", "A light", "status"]
    return f"The best {len(rows)}, by A\n" + table(header, map(_line, rows), left=[len(header) - 1])


def sweep_text(ship_name: str, result: SweepResult) -> str:
    resumed = f", of which {result.resumed:,} were stored by an earlier run" if result.resumed else ""
    counts = [
        ("Variants", f"{result.variants:,}{resumed}"),
        ("Pass C 2.3.2", f"{result.passing:,}"),
        ("Do not pass", f"{result.failing:,}"),
        ("Invalid", f"{result.invalid:,}"),
        ("Unsolved", f"{result.unsolved:,}"),
    ]
    return paragraphs(
        f"{ship_name}: sweep", facts(counts), _leaders(result), f"Wrote {', '.join(result.files)}"
    )
