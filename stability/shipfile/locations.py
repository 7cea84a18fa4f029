"""Places in a ship file's data: what the schema expects there, and how a message names them."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel

from stability.model.problems import EntryName, Origin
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


def origins_of_entries(data: dict[str, Any]) -> dict[EntryName, Origin]:
    """Of each entry from a table, and of both sides of a mirrored one. A name used twice has no one row."""
    found = defaultdict(list)
    for key, entries in data.items():
        for entry in entries if isinstance(entries, list) else ():
            if isinstance(entry, Entry) and isinstance(name := entry.get("name"), str):
                for side in ("", " P", " S") if entry.get("mirror") else ("",):
                    found[key.removesuffix("s"), unicodedata.normalize("NFC", name) + side].append(entry)
    return {name: entries[0].origin_of_text for name, entries in found.items() if len(entries) == 1}
