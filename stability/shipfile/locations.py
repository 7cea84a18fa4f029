"""Places in a ship file's data: what the schema expects there, and how a message names them."""

from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel

from stability.shipfile.tables.origins import Entry

Location = tuple[int | str, ...]


def has(node: Any, step: int | str) -> bool:
    if isinstance(node, list):
        return isinstance(step, int) and step < len(node)
    return isinstance(node, dict) and step in node


def value_at(data: Any, location: Location) -> Any:
    for step in location:
        data = data[step] if has(data, step) else None
    return data


def leaf_types(annotation: Any) -> Iterator[Any]:
    """The plain types and sections that an annotation allows, at any depth of list or union."""
    arguments = get_args(annotation)
    if get_origin(annotation) is Annotated:
        yield from leaf_types(arguments[0])
    elif arguments:
        for argument in arguments[1:] if get_origin(annotation) is dict else arguments:
            yield from leaf_types(argument)
    else:
        yield annotation


@cache
def key_types(section: type[BaseModel]) -> dict[str, list[Any]]:
    fields = section.model_fields.items()
    return {field.alias or name: list(leaf_types(field.annotation)) for name, field in fields}


def sections(types: list[Any]) -> list[type[BaseModel]]:
    return [each for each in types if isinstance(each, type) and issubclass(each, BaseModel)]


def types_under(types: list[Any], key: int | str) -> list[Any]:
    """What is allowed one step further in. A list's item or a name of the user's changes nothing."""
    keyed = [key_types(section) for section in sections(types)]
    return [each for keys in keyed for each in keys.get(str(key), ())] or types


def place(data: Any, location: Location) -> str:
    """Such as `compartment "Hold 2", x`."""
    words, joint = "", ""
    for step in location:
        data = data[step] if has(data, step) else None
        if isinstance(step, str):
            words, joint = words + joint + step, "."
        elif isinstance(data, dict):
            name = data.get("name")
            label = f'"{" ".join(name.split())[:80]}"' if isinstance(name, str) else f"number {step + 1}"
            words, joint = f"{words.removesuffix('s')} {label}", ", "
    return words or "the file"


def cell_of(data: Any, location: Location) -> str:
    """The start of a message about a value that came from a table, or nothing."""
    entry = value_at(data, location[:2])
    return f"{entry.origin(location[2:])}: " if isinstance(entry, Entry) else ""


def rows_by_entry(data: dict[str, Any]) -> dict[str, str]:
    """The table and row of each entry, by the words that name it. A name used twice has no one row."""
    rows: dict[str, str] = {}
    for key, entries in data.items():
        for position, entry in enumerate(entries if isinstance(entries, list) else ()):
            if isinstance(entry, Entry):
                words = place(data, (key, position))
                rows[words] = "" if words in rows else entry.row
    return rows
