"""The keys of the ship file, format 1."""

from typing import Literal, Self

from pydantic import Field, model_validator

from stability.model.compartments import CompartmentSpec
from stability.model.fields import Coordinate, Name, Number, Plane, Positive, Section
from stability.model.frames import FramesSpec
from stability.model.hull import HullSpec
from stability.model.openings import OpeningSpec

FORMAT = 1


class ParticularsSpec(Section):
    """Main dimensions. What is left out is measured from the hull."""

    perpendiculars: tuple[Coordinate, Coordinate] | None = Field(None, description="x of the ends of Lf")
    terminals: tuple[Coordinate, Coordinate] | None = Field(None, description="x of the ends of Ls")
    zone_limits: list[Coordinate] | None = Field(None, description="x of the limits between zones, from aft")
    breadth: Positive | None = Field(None, description="B', in m")
    freeboard_deck: Coordinate | None = Field(None, description="Its height above the baseline")
    water_density: Positive = Field(1.025, le=2, description="In t/m³")


class DraughtSpec(Section):
    """An intact condition of the index."""

    draught: Number | None = Field(None, description="At the middle of Lf; computed for the partial draught")
    trim: Number = Field(0.0, description="Forward draught less aft draught, in m")
    kg: Number | None = Field(None, description="Height of G above the baseline")
    gm: Number | None = Field(None, description="Metacentric height, in place of kg")

    @model_validator(mode="after")
    def _not_both(self) -> Self:
        if self.kg is not None and self.gm is not None:
            raise ValueError("has both kg and gm. Keep one of them")
        return self


class DraughtsSpec(Section):
    """The three draughts of the index."""

    deepest: DraughtSpec | None = None
    partial: DraughtSpec | None = None
    light: DraughtSpec | None = None


class ShipSpec(Section):
    """A Floodline ship file. Metres, tonnes and degrees; x forward, y to port, z up."""

    format: Literal[1]
    name: Name | None = None
    hull: HullSpec
    particulars: ParticularsSpec = Field(default_factory=ParticularsSpec)
    draughts: DraughtsSpec = Field(default_factory=DraughtsSpec)
    frames: FramesSpec | None = None
    planes: dict[Name, Plane] = Field(default_factory=dict, description="Named coordinates")
    compartments: list[CompartmentSpec] = Field(default_factory=list)
    openings: list[OpeningSpec] = Field(default_factory=list)
