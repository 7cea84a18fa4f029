"""What a ship has, beyond its compartments and openings, that bears on surviving a flooding."""

from collections.abc import Collection
from dataclasses import dataclass

from hullgeom.solid import Solid
from stability.errors import InputError, suggestion
from stability.model.coordinates import Coordinates
from stability.model.outfit.connections import Connection, build_connections
from stability.model.outfit.doors import Door, build_doors
from stability.model.outfit.equipment import Equipment, build_equipment
from stability.model.outfit.timber import Timber, build_timber
from stability.model.outfit.vital_points import VitalPoint, build_vital_points
from stability.model.problems import Problems
from stability.model.schema import ShipSpec


@dataclass(frozen=True)
class Outfit:
    equipment: tuple[Equipment, ...]
    connections: tuple[Connection, ...]
    vital_points: tuple[VitalPoint, ...]
    timber: tuple[Timber, ...]
    doors: tuple[Door, ...]


def build_outfit(
    spec: ShipSpec, known: Collection[str], hull: Solid, coordinates: Coordinates, problems: Problems
) -> Outfit:
    for name in spec.index.fore_peak or ():
        with problems.at("index.fore_peak"):
            if name not in known:
                raise InputError(f'there is no compartment "{name}". {suggestion(name, known)}')
    context = (known, hull, coordinates, problems)
    connections = build_connections(spec.connections, *context)
    return Outfit(
        build_equipment(spec.equipment, *context),
        connections,
        (
            *build_vital_points("escape hatch", spec.escape_hatches, *context),
            *build_vital_points("control", spec.controls, *context),
            *(
                VitalPoint("control of", each.name, each.control, None)
                for each in connections
                if each.control
            ),
        ),
        build_timber(spec.timber, hull, coordinates, problems),
        build_doors(spec.doors, *context),
    )
