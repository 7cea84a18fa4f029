"""Change what a TOML text says, and keep its comments and layout."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from stability.shipfile.toml_file import parse_toml

_BEFORE_A_HEADING = re.compile(r"^(?=[ \t]*\[\[?[^\[\],\n]+\]\]?[ \t]*(?:#.*)?$)", re.MULTILINE)


def _edit(node: Any, old: Any, new: Any) -> None:
    """Make the document's `node`, which reads as `old`, read as `new`. What is the same is not touched."""
    is_table = isinstance(new, dict)
    for key in [key for key in old if key not in new] if is_table else ():
        del node[key]
    for key, value in new.items() if is_table else enumerate(new):
        was = old.get(key) if is_table else old[key]
        if repr(was) == repr(value):
            continue
        if type(was) is type(value) and (isinstance(value, dict) or _is_as_long(was, value)):
            _edit(node[key], was, value)
        else:
            node[key] = value


def _is_as_long(was: Any, value: Any) -> bool:
    return isinstance(value, list) and len(was) == len(value)


def _sections(text: str) -> Iterator[tuple[tuple[str, int], str]]:
    """Each with its heading, and the count of that heading so far."""
    counts = Counter[str]()
    for number, section in enumerate(_BEFORE_A_HEADING.split(text)):
        heading = section.partition("]")[0].strip() if number else ""
        counts[heading] += 1
        yield (heading, counts[heading]), section


def _in_order_of(original: str, text: str) -> str:
    """tomlkit gathers the entries of a list, though their author may have put others between them."""
    places = {label: place for place, (label, _) in enumerate(_sections(original))}
    place, placed = 0, []
    for label, section in _sections(text):
        placed.append((place := places.get(label, place), section))
    return "".join(section for _, section in sorted(placed, key=lambda each: each[0]))


def edited(text: str, data: dict[str, Any]) -> str | None:
    """The text, changed to read as `data`. None where that cannot be done."""
    whole_lines = text if text.endswith("\n") else text + "\n"
    with suppress(TOMLKitError, ValueError, KeyError):
        document = tomlkit.parse(whole_lines)
        _edit(document, parse_toml(text), data)
        gathered = tomlkit.dumps(document)
        for candidate in (_in_order_of(whole_lines, gathered), gathered):
            with suppress(ValueError):
                if parse_toml(candidate) == data:
                    return candidate
    return None
