"""The keys that give a compartment its shape."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, model_validator

from stability.model.fields import (
    UNBOUNDED,
    Axis,
    Limit,
    Limits,
    Name,
    Number,
    Position,
    Positive,
    Section,
    clean_name,
)

DEEPEST_NESTING = 8
MOST_POINTS = 1000


def _few_enough(points: Any) -> Any:
    if isinstance(points, list) and len(points) > MOST_POINTS:
        raise ValueError(f"should have at most {MOST_POINTS:,} points (a mesh file may have more)")
    return points


Polygon = Annotated[list[tuple[Limit, Limit]], Field(min_length=3), BeforeValidator(_few_enough)]
Corners = Annotated[list[Position], Field(min_length=4), BeforeValidator(_few_enough)]


class CylinderSpec(Section):
    """A round cylinder with square ends."""

    ends: tuple[Position, Position] = Field(description="The centre of each end")
    diameter: Positive


class MeshSpec(Section):
    """A solid from a geometry file. What is left out is as in [hull]."""

    file: str | None = Field(None, description="A path relative to the ship file")
    part: str | None = Field(None, description="One body of a file that has several, such as a GHS tank")
    scale: Positive | None = Field(None, description="Metres per file unit")
    bow: Axis | None = Field(None, description="The file axis that points forward")
    up: Axis | None = Field(None, description="The file axis that points up")
    shift: tuple[Number, Number, Number] | None = Field(None, description="A translation, in m")


def _name_or_shape(given: Any) -> Any:
    """Chosen here, so that an error speaks only of the one that was meant."""
    if not isinstance(given, str | dict):
        raise ValueError("should be the name of a compartment, or a shape in curly brackets")
    return clean_name(given) if isinstance(given, str) else ShapeSpec.model_validate(given)


def _inner(shapes: list[Any]) -> list[Any]:
    lists = (shape.get(key) for shape in shapes if isinstance(shape, dict) for key in ("parts", "subtract"))
    return [each for inner in lists if isinstance(inner, list) for each in inner if isinstance(each, dict)]


class ShapeSpec(Section):
    """What lies inside all that is given, less what is subtracted."""

    x: Limits = UNBOUNDED
    y: Limits = UNBOUNDED
    z: Limits = UNBOUNDED
    section: Polygon | None = Field(None, description="A polygon of [y, z], drawn along x")
    profile: Polygon | None = Field(None, description="A polygon of [x, z], drawn along y")
    plan: Polygon | None = Field(None, description="A polygon of [x, y], drawn along z")
    corners: Corners | None = Field(None, description="The [x, y, z] corners of a convex solid")
    cylinder: CylinderSpec | None = None
    mesh: MeshSpec | None = None
    parts: list["ShapeSpec"] | None = Field(None, min_length=1, description="Shapes that are united")
    subtract: list[Annotated["Name | ShapeSpec", BeforeValidator(_name_or_shape)]] = Field(
        default_factory=list, description="Shapes, and names of compartments, that are taken away"
    )

    @model_validator(mode="before")
    @classmethod
    def _not_too_deep(cls, given: Any) -> Any:
        level = [given]
        for _ in range(DEEPEST_NESTING + 1):
            if not (level := _inner(level)):
                return given
        raise ValueError(
            f"has shapes nested more than {DEEPEST_NESTING} deep. Make it simpler, or use a mesh"
        )

    @property
    def is_unbounded(self) -> bool:
        shaped = self.section or self.profile or self.plan or self.corners or self.cylinder or self.mesh
        return self.x == self.y == self.z == UNBOUNDED and not (shaped or self.parts)

    def shapes(self) -> Iterator["ShapeSpec"]:
        """This shape and all that are nested in it."""
        yield self
        for each in (*(self.parts or ()), *self.subtract):
            if isinstance(each, ShapeSpec):
                yield from each.shapes()

    def names_subtracted(self) -> list[str]:
        return [each for shape in self.shapes() for each in shape.subtract if isinstance(each, str)]
