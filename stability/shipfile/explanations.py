"""What the schema refused, in the file's own terms."""

import reprlib
from collections.abc import Iterator
from typing import Any

from spreadsheets.numerals import plain_spelling
from stability.errors import suggestion
from stability.shipfile.locations import (
    cell_of,
    place,
    value_at,
)
from stability.shipfile.tables.lists import TABLES
from stability.shipfile.tables.origins import Entry, Unreadable
from stability.shipfile.validation import EXPECTED, Fault, is_misplaced

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 60


def _wrong_value(fault: Fault, in_table: bool) -> str:
    kind, value = fault.error["type"], fault.error["input"]
    if kind in EXPECTED:
        kinds = dict.fromkeys(fault.alternatives or [EXPECTED[kind]])
        is_table = len(fault.location) == 1 and fault.location[0] in TABLES
        cause = f"should be {' or '.join(kinds)}" + (
            f" of [[{fault.location[0]}]], or a file name" * is_table
        )
    else:
        cause = fault.error["msg"].removeprefix("Input ").removeprefix("Value error, ")
    if isinstance(value, dict):
        return f"{cause}."
    quoted = kind in ("float_type", "bool_type") and isinstance(value, str) and not in_table
    return (
        f"{cause}, but is {_BRIEF.repr(value)}. Correct the value{', and write it without quotes' * quoted}."
    )


def _cause(fault: Fault, in_table: bool) -> str:
    kind, value, key = fault.error["type"], fault.error["input"], fault.location[-1:]
    if is_misplaced(fault):
        return "this key belongs at the top of the file. Move it above the first [heading]."
    if kind == "extra_forbidden":
        return f"unknown key. {suggestion(str(key[0]), fault.known_keys)}"
    if kind == "missing" and isinstance(key[0], str):
        return "this key is missing. Add it."
    if kind in ("missing", "too_long", "too_short"):
        most = f" (the most is {fault.error['ctx']['max_length']:,})" if kind == "too_long" else ""
        return f"{_BRIEF.repr(value)} has too {'many' if most else 'few'} values{most}. Correct the list."
    if kind == "literal_error":
        choices = fault.error["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"{_BRIEF.repr(value)} is not known. {suggestion(plain_spelling(str(value)[:80]), choices)}"
    return _wrong_value(fault, in_table)


def explanations(data: dict[str, Any], fault: Fault) -> Iterator[str]:
    location, value = fault.location, fault.error["input"]
    cell = cell_of(data, location)
    if not isinstance(value, Unreadable):
        in_table = isinstance(value_at(data, location[:2]), Entry)
        yield f"{cell}{place(data, location)}: {_cause(fault, in_table)}"
    else:
        yield from (f"{cell}{place(data, location[:2])}: {why}" if cell else why for why in value.reasons)
