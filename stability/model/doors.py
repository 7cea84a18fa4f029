"""The watertight doors of a ship file."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from hullgeom.solid import Solid
from stability.model.coordinates import Coordinates
from stability.model.fields import Name, Section
from stability.model.problems import Problems


class DoorSpec(Section):
    """A door or hatch in a watertight boundary."""

    name: Name


@dataclass(frozen=True)
class Door:
    name: str


def build_doors(
    specs: Sequence[DoorSpec],
    known: Collection[str],
    hull: Solid,
    coordinates: Coordinates,
    problems: Problems,
) -> tuple[Door, ...]:
    return tuple(Door(spec.name) for spec in specs)
