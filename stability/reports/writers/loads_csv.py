"""The flooded loads as CSV tables, for a structural model."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Any

from stability.analyses.loads.results import LoadsResult, SectionMoments

# Where the comma is the decimal mark, a spreadsheet starts a new cell at a semicolon.
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[-=+@＝＋－＠])")
_POINT_KEYS = (
    "z_fb",
    "head",
    "pressure",
    "fd1",
    "fd2",
    "fd3",
    "envelope",
    "envelope_case",
    "sea",
    "sea_case",
)
_LIMITS = tuple(f"{axis}_{end}" for axis in "xyz" for end in ("min", "max"))


def inert(text: str) -> str:
    """A name that a spreadsheet would run as a formula gets an apostrophe."""
    return _FORMULA.sub(r"\1'", text)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return inert(value)
    return round(value, 4) + 0.0 if isinstance(value, float) else value


def _csv(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> bytes:
    content = io.StringIO()
    csv.writer(content).writerows([header, *(map(_cell, row) for row in rows)])
    text = content.getvalue()
    # Excel needs the byte order mark to read UTF-8, but it trips simple readers, so plain text has none.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _pressures(result: LoadsResult) -> bytes:
    rows = ((each.name, *each.at, *(getattr(each, key) for key in _POINT_KEYS)) for each in result.points)
    return _csv(("name", "x", "y", "z", *_POINT_KEYS), rows)


def _boundaries(result: LoadsResult) -> bytes:
    rows = (
        (
            *(each.kind, *each.between, *(limit for pair in each.limits for limit in pair)),
            *(each.head, each.cause and each.cause.case, each.design_head, each.test_head, each.pressure),
        )
        for each in result.boundaries
    )
    return _csv(
        ("kind", "first", "second", *_LIMITS, "head", "case", "design_head", "test_head", "pressure"), rows
    )


def _waterlines(result: LoadsResult) -> bytes:
    rows = (
        (each.case, each.condition, ", ".join(each.flooded), each.stage, each.draught, each.heel)
        for each in result.waterlines
    )
    return _csv(("case", "condition", "flooded", "stage", "draught", "heel"), rows)


def loads_tables(result: LoadsResult) -> dict[str, bytes]:
    """Each file's content, by name. All are always written, so that none is left over from another run."""
    moments = (vars(each).values() for each in result.moments)
    return {
        "pressures.csv": _pressures(result),
        "boundaries.csv": _boundaries(result),
        "moments.csv": _csv([field.name for field in fields(SectionMoments)], moments),
        "waterlines.csv": _waterlines(result),
    }
