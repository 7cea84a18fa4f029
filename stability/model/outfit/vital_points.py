"""Escape hatches and controls, which must stay usable at every stage of a flooding."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from pydantic import Field

from hullgeom.solid import Point, Solid, Y
from stability.errors import InputError
from stability.model.coordinates import Coordinates
from stability.model.fields import Flag, Name, Position, Section
from stability.model.geometry.compartments import check_unique, sided_names
from stability.model.outfit.connections import placed
from stability.model.outfit.openings import sided_space
from stability.model.problems import Problems


class EscapeHatchSpec(Section):
    """A vertical escape hatch in the freeboard deck."""

    name: Name
    at: Position
    mirror: Flag = Field(False, description='Makes "NAME P" as given and "NAME S" opposite')


class ControlSpec(EscapeHatchSpec):
    """A control for watertight doors or bulkhead valves."""

    space: Name | None = Field(None, description="A compartment whose flooding puts it out of use")


@dataclass(frozen=True)
class VitalPoint:
    """s is 0 when it is under water, or when its space is flooded."""

    kind: str
    name: str
    at: Point
    space: str | None


def build_vital_points(
    kind: str,
    specs: Sequence[EscapeHatchSpec],
    known: Collection[str],
    hull: Solid,
    coordinates: Coordinates,
    problems: Problems,
) -> tuple[VitalPoint, ...]:
    points = []
    for spec in specs:
        with problems.at(f'{kind} "{spec.name}"'):
            space = spec.space if isinstance(spec, ControlSpec) else None
            for name, sign in sided_names(spec.name, spec.mirror):
                at = placed(spec.at, sign, hull, coordinates)
                if spec.mirror and sign * at[Y] < 0:
                    raise InputError(f'"{name}" would lie to starboard. Give the port one (y > 0).')
                points.append(
                    VitalPoint(kind, name, at, space and sided_space(space, sign, spec.mirror, known))
                )
    check_unique(kind, (point.name for point in points), problems)
    return tuple(points)
