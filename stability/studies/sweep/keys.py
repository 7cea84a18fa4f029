"""Which keys of a ship file can be varied."""

from collections.abc import Iterator, Sequence
from types import UnionType
from typing import Annotated, Any, NamedTuple, Union, get_args, get_origin

from stability.errors import InputError, headed, suggestion
from stability.model.geometry.stretching import stretch_warnings
from stability.model.schema import ShipSpec
from stability.model.ship import Ship
from stability.shipfile.locations import Location, leaf_types, sections
from stability.shipfile.overrides import named_entry


class Key(NamedTuple):
    name: str  # as the user wrote it
    path: str  # as an override
    location: Location  # the same however it was written

    @property
    def plane(self) -> str:
        """Empty for any other key."""
        return str(self.location[1]) if self.location[0] == "planes" else ""


def _takes_number(annotation: Any) -> bool:
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return any(map(_takes_number, get_args(annotation)))
    return annotation in (float, int)


def _fields(annotation: Any) -> dict[str, Any]:
    return {
        field.alias or name: field.annotation
        for section in sections(list(leaf_types(annotation)))
        for name, field in section.model_fields.items()
    }


def _in_list(items: Sequence[Any], annotation: Any, path: str) -> Location:
    place, rest = named_entry(list(items), path)
    if isinstance(items[place], dict | list | tuple):
        return (place, *_locate(items[place], annotation, rest))
    return (place, *_locate(items[place], float if float in leaf_types(annotation) else str, rest))


def _locate(node: Any, annotation: Any, path: str) -> Location:
    """Follow the path through what the file gives, and through the schema where it gives nothing."""
    is_list = isinstance(node, list | tuple)
    fields = _fields(annotation)
    if path and is_list:
        return _in_list(node, annotation, path)
    if path:
        head, _, rest = path.partition(".")
        if not fields or isinstance(node, str) or (node is None and head.isdigit()):
            raise InputError(f'the file gives nothing there that has a "{head}". Add it, or shorten the key.')
        if head not in fields:
            raise InputError(f'there is no key "{head}". {suggestion(head, fields)}')
        if get_origin(fields[head]) is list and not (node or {}).get(head):
            raise InputError(f"the file has no {head}. Add them.")
        return (head, *_locate((node or {}).get(head), fields[head], rest))
    if is_list:
        raise InputError("it is a list. Name one number in it, by its place from 0, as in x.1 or at.2.")
    if not _takes_number(annotation):
        inner = [name for name, each in fields.items() if _takes_number(each)]
        remedy = f"Add one of .{', .'.join(inner)}" if inner else "Choose a key that is"
        raise InputError(f"it is not a number. {remedy}.")
    return ()


def _texts(node: Any) -> Iterator[str]:
    if isinstance(node, str):
        yield node
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list | tuple) else ():
        yield from _texts(child)


class Keys:
    """Finds the keys of one ship."""

    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self._given = ship.spec.model_dump(exclude_unset=True, by_alias=True, warnings=False)

    def _location(self, name: str) -> Location:
        planes = self._ship.spec.planes
        plane = name.removeprefix("planes.")
        if plane in planes:
            return ("planes", plane)
        if plane != name or ("." not in name and name not in ShipSpec.model_fields):
            raise InputError(f'there is no plane "{plane}". {suggestion(plane, planes)}')
        if name == "frames.spacing":  # One number in the file, though it is held as a list.
            return ("frames", "spacing")
        return _locate(self._given, ShipSpec, name)

    def find(self, name: str) -> Key:
        """A plane's bare name stands for planes.NAME. Raises InputError unless the key takes a number."""
        with headed(f'{self._ship.source}: cannot vary "{name}": '):
            location = self._location(str(name))
        return Key(name, f"planes.{location[1]}" if location[0] == "planes" else name, location)

    def check_distinct(self, keys: Sequence[Key]) -> None:
        seen: dict[Location, Key] = {}
        for key in keys:
            height = (*key.location[:-1], "kg") if key.location[-1] == "gm" else key.location
            if height in seen:
                raise self._ship.error(
                    f'"{seen[height].name}" and "{key.name}" set the same thing. Vary only one of them.'
                )
            seen[height] = key

    def plane_warnings(self, keys: Sequence[Key]) -> list[str]:
        """For each varied plane that nothing refers to, or that deforms a shape."""
        used = {each for text in _texts(self._given) for each in (text, text.removeprefix("-"))}
        planes = [key.plane for key in keys if key.plane]
        idle = (
            f'nothing refers to the plane "{name}", so moving it changes nothing.'
            for name in planes
            if name not in used
        )
        return [
            f"{self._ship.source}: {each}" for each in (*idle, *stretch_warnings(self._ship.spec, planes))
        ]
