"""Escape hatches and controls, which must stay usable at every stage of a flooding."""

from collections.abc import Sequence
from dataclasses import dataclass

from pydantic import Field

from hullgeom.solid import Point
from stability.model.fields import Flag, Name, Position, Section
from stability.model.outfit.site import Site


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


def build_vital_points(kind: str, specs: Sequence[EscapeHatchSpec], site: Site) -> tuple[VitalPoint, ...]:
    def build(spec: EscapeHatchSpec, name: str, side: int, site: Site) -> VitalPoint:
        at = site.sided_point(spec.at, name, side, spec.mirror)
        space = spec.space if isinstance(spec, ControlSpec) else None
        return VitalPoint(kind, name, at, space and site.space(space, side, spec.mirror))

    return site.entries(kind, specs, build)
