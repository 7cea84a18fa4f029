"""The compartments of a ship file."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from hullgeom.solid import Solid
from stability.model.fields import Flag, Name, Share
from stability.model.geometry.shapes import ShapeSpec
from stability.rules.solas import permeability as table

if TYPE_CHECKING:
    Use = str
else:
    Use = Literal[table.USES]


class CompartmentSpec(ShapeSpec):
    """A watertight space: a shape, cut by the hull."""

    name: Name
    use: Use
    rest: Flag = Field(False, description="Takes what the other compartments leave of its shape")
    permeability: Share | None = Field(None, description="Replaces the rule's value at every draught")
    mirror: Flag = Field(False, description='Makes "NAME P" as given and "NAME S" opposite')


@dataclass(frozen=True, eq=False)
class Compartment:
    """A watertight space."""

    name: str
    use: str
    given_permeability: float | None
    solid: Solid

    @property
    def is_tank(self) -> bool:
        """Whether it is tried both empty and full."""
        return self.use == table.TANK and self.given_permeability is None

    def permeability(self, draught: str) -> float:
        given = self.given_permeability
        return table.permeability(self.use, draught) if given is None else given
