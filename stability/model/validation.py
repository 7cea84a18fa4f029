"""Check a ship file against the schema, and say what is wrong in the file's own terms."""

from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from stability.errors import suggestion
from stability.model.problems import Problems
from stability.model.schema import FORMAT, ShipSpec

Location = tuple[int | str, ...]

_EXPECTED = {
    "float_type": "should be a number",
    "finite_number": "should be a finite number",
    "bool_type": "should be true or false",
    "string_type": "should be text in quotes",
    "tuple_type": "should be a list in square brackets",
    "list_type": "should be a list",
    "model_type": "should be a table of keys",
    "dict_type": "should be a table of keys",
}


def _section_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)


def _known_keys(location: Location) -> list[str]:
    section: type[BaseModel] = ShipSpec
    for step in location:
        if field := section.model_fields.get(str(step)):
            section = _section_in(field.annotation) or section
    return [field.alias or name for name, field in section.model_fields.items()]


def _place(data: Any, location: Location) -> str:
    """Such as `compartment "Hold 2", x`."""
    place, joint = "", ""
    for step in location:
        if isinstance(step, str):
            data = data.get(step) if isinstance(data, dict) else None
            place, joint = place + joint + step, "."
            continue
        data = data[step] if isinstance(data, list) and step < len(data) else None
        if isinstance(data, dict):
            label = f'"{data["name"]}"' if isinstance(data.get("name"), str) else f"number {step + 1}"
            place, joint = f"{place.removesuffix('s')} {label}", ", "
    return place or "the file"


def _explain(data: Any, error: ErrorDetails) -> str:
    location, kind, value = error["loc"], error["type"], error["input"]
    place = _place(data, location)
    if kind == "extra_forbidden":
        return f"{place}: unknown key. {suggestion(str(location[-1]), _known_keys(location[:-1]))}"
    if kind == "missing" and isinstance(location[-1], str):
        return f"{place}: this key is missing. Add it."
    if kind in ("missing", "too_long", "too_short"):
        return f"{place}: {value} has too {'many' if kind == 'too_long' else 'few'} values. Correct the list."
    if kind == "literal_error":
        choices = error["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"{place}: {value!r} is not known. {suggestion(str(value), choices)}"
    cause = _EXPECTED.get(kind) or error["msg"].removeprefix("Input ").removeprefix("Value error, ")
    if isinstance(value, dict):
        return f"{place}: {cause}."
    return f"{place}: {cause}, but is {repr(value)[:60]}. Correct the value."


def validate(data: dict[str, Any], problems: Problems) -> ShipSpec:
    """The file's keys, checked one by one."""
    version = data.get("format")
    if version is None:
        problems.error(f"format: this key is missing. Begin the file with: format = {FORMAT}")
    elif isinstance(version, bool) or version != FORMAT:
        remedy = "Upgrade Floodline" if isinstance(version, int) and version > FORMAT else "Write format = 1"
        problems.error(f"format: this release reads format {FORMAT}, not {version!r}. {remedy}.")
        problems.stop_if_any()
    try:
        spec = ShipSpec.model_validate(data | {"format": FORMAT})
    except ValidationError as invalid:
        for error in invalid.errors():
            problems.error(_explain(data, error))
    problems.stop_if_any()
    return spec
