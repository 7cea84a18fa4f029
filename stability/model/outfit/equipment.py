"""The equipment that a damage control plan and booklet list. None of it changes the index."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from hullgeom.solid import Point
from stability.errors import InputError
from stability.model.fields import Flag, Name, Position, Positive, Section
from stability.model.outfit.site import Site
from stability.model.sections.booklet import OwnText
from stability.model.sides import meant_by

Kind = Literal[
    "pump",
    "valve",
    "flood_detector",
    "sounding_point",
    "vent",
    "overflow",
    "escape",
    "manual_closure",
    "control_position",
    "indicator",
    "alarm",
    "leak_detector",
    "camera",
]
System = Literal["bilge", "ballast", "bilge_and_ballast", "fire", "fuel", "sea_water", "scupper"]

# The keys that only some kinds have.
_OWNERS = {
    "system": ("pump", "valve"),
    "capacity": ("pump",),
    "hydraulic_line": ("valve",),
    "used_at_sea": ("manual_closure",),
}


class EquipmentSpec(Section):
    """One item of damage control equipment."""

    name: Name
    kind: Kind
    at: Position | None = Field(None, description="Without it, the item is listed but not drawn")
    location: OwnText | None = Field(None, description="Where it is, in the crew's words")
    serves: list[Name] = Field(default_factory=list, description="The compartments that it is for")
    fitted_to: list[Name] = Field(
        default_factory=list, description="The doors, openings or connections that it belongs to"
    )
    worked_from: list[Name] = Field(
        default_factory=list, description="The controls or control positions at which it is worked or read"
    )
    system: System | None = Field(None, description="Of a pump or a valve")
    capacity: Positive | None = Field(None, description="Of a pump, in m³/h")
    hydraulic_line: Flag = Field(False, description="A ballast valve's pipe has a hydraulic line alongside")
    used_at_sea: Flag | None = Field(None, description="A manual closure is opened at sea")
    note: OwnText | None = None
    mirror: Flag = Field(False, description='Makes "NAME P" as given and "NAME S" opposite')


@dataclass(frozen=True)
class Equipment:
    """`side` is 1 or −1 for the two halves of a mirrored entry, and otherwise 0."""

    name: str
    kind: Kind
    at: Point | None
    serves: tuple[str, ...]
    side: int
    spec: EquipmentSpec


def _served(spec: EquipmentSpec, side: int, site: Site) -> Iterator[str]:
    """One item may serve both halves of a mirrored compartment."""
    for space in spec.serves:
        is_both = not spec.mirror and site.is_pair(space)
        yield from meant_by(space, site.uses) if is_both else [site.space(space, side, spec.mirror)]


def build_equipment(spec: EquipmentSpec, name: str, side: int, site: Site) -> Equipment:
    for key, kinds in _OWNERS.items():
        if key in spec.model_fields_set and spec.kind not in kinds:
            owners = " or ".join(f'"{kind}"' for kind in kinds)
            raise InputError(f'{key} does not apply to kind = "{spec.kind}". Remove it, or use {owners}.')
    at = spec.at and site.sided_point(spec.at, name, side, spec.mirror)
    serves = tuple(dict.fromkeys(_served(spec, side, site)))
    return Equipment(name, spec.kind, at, serves, side if spec.mirror else 0, spec)
