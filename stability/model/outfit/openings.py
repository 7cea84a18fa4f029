"""The openings of a ship file."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from hullgeom.solid import Point, Solid, X, Y, describe_box
from stability.errors import InputError, suggestion
from stability.model.coordinates import Coordinates
from stability.model.fields import Flag, Name, Position, Section
from stability.model.geometry.compartments import check_unique, sided_names
from stability.model.problems import Problems

Kind = Literal["unprotected", "weathertight", "watertight"]


class OpeningSpec(Section):
    """A point at which the sea could get in."""

    name: Name
    at: Position = Field(description="x, y and z of its lower edge")
    kind: Kind
    into: Name | None = Field(None, description="The compartment that it leads to")
    follow: Flag = Field(False, description="Compute the flooding through it, rather than take s = 0")
    air_pipe: Flag | None = Field(None, description="On an offshore unit: it ends an air pipe or an overflow")
    mirror: Flag = Field(False, description='Makes "NAME P" as given and "NAME S" opposite')


@dataclass(frozen=True)
class Opening:
    """A point at which the sea could get in."""

    name: str
    at: Point
    kind: Kind
    into: str | None
    follow: bool
    air_pipe: bool | None = None


def sided_space(name: str, sign: int, mirror: bool, spaces: Collection[str]) -> str:
    """The compartment that one side of an entry means. A mirrored entry follows a mirrored compartment."""
    if mirror and name not in spaces and f"{name} P" in spaces and f"{name} S" in spaces:
        return f"{name} {'P' if sign > 0 else 'S'}"
    if name not in spaces:
        raise InputError(f'there is no compartment "{name}". {suggestion(name, spaces)}')
    twin = name[:-2] + {" P": " S", " S": " P"}.get(name[-2:], name[-2:])
    return twin if sign < 0 and twin in spaces else name


def check_on_board(point: Point, hull: Solid) -> None:
    """A point far from the ship is a slip of the pen, and would quietly never go under."""
    slack = (hull.bounds[Y][1] - hull.bounds[Y][0]) / 2
    height = max(hull.bounds[X][1] - hull.bounds[X][0], 2 * slack)
    for value, (low, high), above in zip(point, hull.bounds, (slack, slack, height), strict=True):
        if not low - slack <= value <= high + above:
            raise InputError(
                f"{list(point)} is far outside the hull ({describe_box(hull.bounds)}). Give it in metres."
            )


def build_openings(
    specs: Sequence[OpeningSpec],
    spaces: Collection[str],
    hull: Solid,
    coordinates: Coordinates,
    problems: Problems,
) -> tuple[Opening, ...]:
    openings = []
    for spec in specs:
        with problems.at_entry("opening", spec.name):
            x, y, z = coordinates.point(spec.at)
            check_on_board((x, y, z), hull)
            if spec.mirror and y < 0:
                raise InputError(f'y is {y:g}, so "{spec.name} P" would lie to starboard. Give the port one.')
            if spec.follow and not spec.into:
                raise InputError("follow needs to know where the water goes. Add into.")
            for name, sign in sided_names(spec.name, spec.mirror):
                into = spec.into and sided_space(spec.into, sign, spec.mirror, spaces)
                openings.append(Opening(name, (x, sign * y, z), spec.kind, into, spec.follow, spec.air_pipe))
    check_unique("opening", (opening.name for opening in openings), problems)
    return tuple(openings)
