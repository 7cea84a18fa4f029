"""The report's columns, each with one heading, unit and precision wherever it stands."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from stability.reports.document import Cell, Column, Gap, Number, Table
from stability.reports.translate import Words
from stability.rules.check import Check

_KINDS = {
    ("m", 3): "x y z aft forward length x1 x2 b b_before height draught trim lcg kg gm least_gm most_kg top "
    "first_head last_head x_from x_to y_from y_to z_from z_to",
    ("m", 2): "head design_head test_head",
    ("m", 4): "gz_max",
    ("°", 2): "heel range",
    ("m³", 1): "volume water",
    ("m²", 4): "section effective_section",
    ("t", 1): "displacement",
    ("s", 0): "time",
    ("l/min", 2): "leakage",
    ("", 2): "mu mu_deepest mu_partial mu_light tank_mu weight",
    ("", 4): "s v pv",
    ("", 5): "r partial share index_loss",
    ("", 6): "p p_run pvs term_1 term_2 term_3 term_4",
}
_FORMS = {key: form for form, keys in _KINDS.items() for key in keys.split()}
_TEXTS = {"name", "subject", "detail", "flooded", "reason", "spaces", "notes", "stage", "governs", "barriers"}


def columns(words: Words, keys: str) -> list[Column]:
    """From their keys, with spaces between."""
    return [
        Column(words(f"report.column.{key}"), *_FORMS.get(key, ("", 3)), share=float(key in _TEXTS))
        for key in keys.split()
    ]


def spans(numbers: Iterable[int]) -> str:
    """Such as "2–5, 8". The dash is one that no spreadsheet takes for a date's."""
    runs = [
        [n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda each: each[1] - each[0])
    ]
    return ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def _check_row(words: Words, check: Check, decimals: int) -> list[Cell]:
    status = words(f"common.status.{check.status}")
    figures = (check.required, check.actual, check.margin)
    return [
        check.clause,
        words.engine(check.subject),
        *(None if value is None else Number(value, decimals) for value in figures),
        Gap(status) if check.status in ("fail", "needs_data") else status,
        words.join([words.engine(text) for text in (check.detail, check.remedy) if text], "\n"),
    ]


def checks_table(words: Words, checks: Sequence[Check], name: str = "", caption: str = "") -> Table:
    """A check that fails or lacks data is marked as a gap is."""
    rows = [
        _check_row(words, check, 5 if check.subject.split(",")[0].split()[0] in ("A", "s") else 3)
        for check in checks
    ]
    heads = columns(words, "clause subject required actual margin status detail")
    return Table(heads, rows, caption, name)
