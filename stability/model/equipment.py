"""The equipment that a damage control plan and booklet list, and the ship's own text for the booklet."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from hullgeom.solid import Point, Solid
from stability.model.connections import placed
from stability.model.coordinates import Coordinates
from stability.model.fields import Name, Position, Section
from stability.model.problems import Problems


class EquipmentSpec(Section):
    """One item of damage control equipment."""

    name: Name
    kind: Name
    at: Position | None = None


class BookletSpec(Section):
    """The ship's own part of the booklet."""


@dataclass(frozen=True)
class Equipment:
    name: str
    kind: str
    at: Point | None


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
            items.append(Equipment(spec.name, spec.kind, spec.at and placed(spec.at, 1, hull, coordinates)))
    return tuple(items)
