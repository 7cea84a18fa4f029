"""The equipment that a damage control plan and booklet list. None of it changes the index."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

from pydantic import Field

from hullgeom.solid import Point, Solid, Y
from stability.errors import InputError
from stability.model.coordinates import Coordinates
from stability.model.fields import Flag, Name, Position, Positive, Section
from stability.model.geometry.compartments import check_unique, sided_names
from stability.model.outfit.connections import placed
from stability.model.outfit.openings import sided_space
from stability.model.problems import Problems
from stability.model.sections.booklet import BookletSpec, OwnText

__all__ = ["BookletSpec", "Equipment", "EquipmentSpec", "Kind", "build_equipment"]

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


def _check_keys(spec: EquipmentSpec) -> None:
    for key, kinds in _OWNERS.items():
        if key in spec.model_fields_set and spec.kind not in kinds:
            owners = " or ".join(f'"{kind}"' for kind in kinds)
            raise InputError(f'{key} does not apply to kind = "{spec.kind}". Remove it, or use {owners}.')


def _item(
    spec: EquipmentSpec, name: str, sign: int, known: Collection[str], hull: Solid, coordinates: Coordinates
) -> Equipment:
    at = spec.at and placed(spec.at, sign, hull, coordinates)
    if at and spec.mirror and sign * at[Y] < 0:
        raise InputError(f'"{name}" would lie to starboard. Give the port one (y > 0).')
    serves = (side for space in spec.serves for side in _sides(space, sign, spec.mirror, known))
    return Equipment(name, spec.kind, at, tuple(dict.fromkeys(serves)), sign if spec.mirror else 0, spec)


def _sides(space: str, sign: int, mirror: bool, known: Collection[str]) -> list[str]:
    """One item may serve both halves of a mirrored compartment."""
    pair = [name for name, _ in sided_names(space, True)]
    if not mirror and space not in known and all(name in known for name in pair):
        return pair
    return [sided_space(space, sign, mirror, known)]


def build_equipment(
    specs: Sequence[EquipmentSpec],
    known: Collection[str],
    hull: Solid,
    coordinates: Coordinates,
    problems: Problems,
) -> tuple[Equipment, ...]:
    items = []
    for spec in specs:
        with problems.at(f'equipment "{spec.name}"'):
            _check_keys(spec)
            for name, sign in sided_names(spec.name, spec.mirror):
                items.append(_item(spec, name, sign, known, hull, coordinates))
    check_unique("equipment item", (item.name for item in items), problems)
    return tuple(items)
