"""The openings of a ship file."""

from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from hullgeom.solid import Point
from stability.errors import InputError
from stability.model.fields import Flag, Name, Position, Section
from stability.model.outfit.site import Site

Kind = Literal["unprotected", "weathertight", "watertight"]


class OpeningSpec(Section):
    """A point at which the sea could get in."""

    name: Name
    at: Position = Field(description="x, y and z of its lower edge")
    kind: Kind
    into: Name | None = Field(None, description="The compartment that it leads to")
    follow: Flag = Field(False, description="Compute the flooding through it, rather than take s = 0")
    air_pipe: Flag | None = Field(None, description="On an offshore unit: it ends an air pipe or an overflow")
    ventilator: Flag = Field(False, description="It is for ventilation, so it may not be low in the shell")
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
    ventilator: bool = False


def build_opening(spec: OpeningSpec, name: str, side: int, site: Site) -> Opening:
    at = site.sided_point(spec.at, name, side, spec.mirror)
    if spec.follow and not spec.into:
        raise InputError("follow needs to know where the water goes. Add into.")
    into = spec.into and site.space(spec.into, side, spec.mirror)
    return Opening(name, at, spec.kind, into, spec.follow, spec.air_pipe, spec.ventilator)
