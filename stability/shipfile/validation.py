"""Check a ship file against the schema, and find where each fault lies."""

import difflib
import reprlib
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, get_origin

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from stability.model.problems import Problems
from stability.model.schema import FORMAT, ShipSpec
from stability.shipfile.locations import (
    Location,
    has,
    key_types,
    sections,
    types_under,
    value_at,
)

_TOP_KEYS = (
    "format",
    *(key for key, field in ShipSpec.model_fields.items() if get_origin(field.annotation) is list),
)
EXPECTED = {
    "float_type": "a number",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "string_type": "text in quotes",
    "tuple_type": "a list in square brackets",
    "list_type": "a list",
    "model_type": "a table of keys",
    "model_attributes_type": "a table of keys",
    "dict_type": "a table of keys",
}


@dataclass(frozen=True)
class Fault:
    """A value that the schema does not allow."""

    location: Location
    error: ErrorDetails
    alternatives: tuple[str, ...] = ()  # the other kinds of value that would have done

    @property
    def known_keys(self) -> list[str]:
        types: list[Any] = [ShipSpec]
        for step in self.error["loc"][:-1]:
            tried = [section for section in sections(types) if section.__name__ in str(step)]
            types = tried or types_under(types, step)
        return [key for section in sections(types) for key in key_types(section)]

    @property
    def meant(self) -> Location:
        """The location, with a misspelt key put right."""
        if is_misplaced(self):
            return self.location[-1:]
        if self.error["type"] != "extra_forbidden":
            return self.location
        nearest = difflib.get_close_matches(str(self.location[-1]).casefold(), self.known_keys, n=1)
        return (*self.location[:-1], *nearest) if nearest else self.location


def _in_file(data: Any, error: ErrorDetails) -> tuple[Location, list[tuple[Location, int | str]]]:
    """The error's location without the labels that pydantic gives to the branches of a union, and those."""
    location: Location = ()
    branches = []
    for count, step in enumerate(error["loc"], 1):
        if has(data, step) or (error["type"] == "missing" and count == len(error["loc"])):
            data, location = value_at(data, (step,)), (*location, step)
        elif step != "[key]":
            branches.append((location, step))
    return location, branches


def _likeliest(branches: list[list[Fault]], union: Location) -> list[Fault]:
    """Of the ways in which a value could have been meant, the one that came nearest to fitting."""
    fitting = [
        faults
        for faults in branches
        if not (faults[0].location == union and faults[0].error["type"] in EXPECTED)
    ]
    if fitting:
        return min(fitting, key=len)
    kinds = tuple(EXPECTED[faults[0].error["type"]] for faults in branches)
    return [Fault(union, branches[0][0].error, kinds)]


def _faults(data: Any, errors: list[ErrorDetails], depth: int = 0) -> list[Fault]:
    faults: list[Fault] = []
    unions: dict[Location, dict[int | str, list[ErrorDetails]]] = defaultdict(lambda: defaultdict(list))
    for error in errors:
        location, branches = _in_file(data, error)
        if len(branches) > depth:
            union, branch = branches[depth]
            unions[union][branch].append(error)
        # A list whose items are refused is also called too short.
        elif error["type"] != "too_short" or len(error["input"]) < error["ctx"]["min_length"]:
            faults.append(Fault(location, error))
    for union, tried in unions.items():
        faults += _likeliest([_faults(data, each, depth + 1) for each in tried.values()], union)
    return faults


def is_misplaced(fault: Fault) -> bool:
    """In TOML, a key below a [heading] belongs to it, however many blank lines lie between."""
    location, is_unknown = fault.location, fault.error["type"] == "extra_forbidden"
    if len(location) < 2 or location[-1] not in _TOP_KEYS:
        return False
    return is_unknown or (location[0] == "planes" and isinstance(fault.error["input"], str))


def check_format(data: dict[str, Any], problems: Problems) -> None:
    """A file of another format is not looked into: its keys may mean anything."""
    version = data.get("format")
    if version is None:
        problems.error(f"format: this key is missing. Begin the file with: format = {FORMAT}")
    elif isinstance(version, bool) or version != FORMAT:
        is_later = isinstance(version, int) and version > FORMAT
        remedy = "Upgrade Floodline" if is_later else "Write format = 1"
        problems.error(f"format: this release reads format {FORMAT}, not {reprlib.repr(version)}. {remedy}.")
        if is_later:
            problems.stop_if_any()


def validate(data: dict[str, Any]) -> ShipSpec | list[Fault]:
    """The file's keys, or all that is wrong with them one by one."""
    try:
        return ShipSpec.model_validate(data | {"format": FORMAT})
    except ValidationError as invalid:
        return _faults(data, invalid.errors(include_url=False))
