"""The coordinates of a ship file that are given by name or by frame, checked without building anything."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from spreadsheets.numerals import looks_like_number
from stability.errors import InputError
from stability.model.coordinates import Coordinates
from stability.model.fields import clean_name
from stability.model.frames import FramesSpec, frame_position, is_frame
from stability.model.schema import ShipSpec
from stability.shipfile.locations import Location, key_types, sections, types_under

# Where a coordinate without a value is, and how to explain it unless another error already does.
Unresolved = tuple[Location, Callable[[], str | None] | None]


def _named(node: Any, types: list[Any], location: Location) -> Iterator[tuple[Location, str]]:
    """Each text that stands where a number could."""
    if isinstance(node, str) and float in types and str in types:
        with suppress(ValueError):
            yield location, clean_name(node)
    elif isinstance(node, list):
        for position, item in enumerate(node):
            yield from _named(item, types, (*location, position))
    elif isinstance(node, dict):
        known = {key for section in sections(types) for key in key_types(section)}
        for key in node if location == ("planes",) else filter(known.__contains__, node):
            yield from _named(node[key], types_under(types, key), (*location, key))


def _plane_names(data: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for written in data["planes"] if isinstance(data.get("planes"), dict) else ():
        with suppress(ValueError):
            yield clean_name(written), written


def _complaint(resolve: Callable[[str], float], name: str) -> str | None:
    try:
        resolve(name)
    except InputError as error:
        return str(error)
    return None


def _no_plane(coordinates: Coordinates, name: str) -> str | None:
    if looks_like_number(name):
        return f'there is no plane "{name}". Write a number without quotes, and with a decimal point.'
    return _complaint(coordinates.value, name)


def _bad_frames(
    data: dict[str, Any], used: dict[Location, str], refused: Collection[Location]
) -> list[Unresolved]:
    if any(location[:1] == ("frames",) for location in refused):
        return [(location, None) for location in used]
    position = partial(
        frame_position, FramesSpec.model_validate(data["frames"]) if "frames" in data else None
    )
    checks = ((location, partial(_complaint, position, name)) for location, name in used.items())
    return [(location, check) for location, check in checks if check()]


def unresolved(data: dict[str, Any], refused: Collection[Location]) -> Iterator[Unresolved]:
    """`refused` is where the schema found fault."""
    planes = dict(_plane_names(data))
    named = {at: name for at, name in _named(data, [ShipSpec], ()) if at not in refused}
    frames = {
        at: name for at, name in named.items() if is_frame(name) and (name not in planes or at[0] == "planes")
    }
    yield from (bad_frames := _bad_frames(data, frames, refused))
    without_value = {*refused, *(location for location, _ in bad_frames)}
    coordinates = Coordinates(dict.fromkeys(planes, 0.0))
    for location, name in named.items():
        written = planes.get(name) or planes.get(name.removeprefix("-"))
        if location in frames:
            continue
        if ("planes",) in refused or ("planes", written) in without_value:
            yield location, None
        elif written is None:
            yield location, partial(_no_plane, coordinates, name)
