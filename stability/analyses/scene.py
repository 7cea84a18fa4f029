"""The ship's surfaces, ready to be shown in three dimensions."""

from dataclasses import dataclass

from hullgeom.display import creases, lighten
from hullgeom.solid import Faces, Floats, Point, X
from stability.model.ship import Ship

# What a phone, or a browser without a graphics card, still turns smoothly.
_MOST_TRIANGLES = 200_000


@dataclass(frozen=True, eq=False)
class Surface:
    """A closed mesh, and its sharp edges."""

    vertices: Floats
    faces: Faces
    edges: Faces


@dataclass(frozen=True, eq=False)
class Scene:
    """The hull, and then each compartment in the ship's order."""

    surfaces: tuple[Surface, ...]
    is_simplified: bool


def scene_of(ship: Ship) -> Scene:
    solids = [ship.hull.solid, *(space.solid for space in ship.compartments)]
    lighter = lighten(solids, _MOST_TRIANGLES)
    surfaces = tuple(Surface(solid.vertices, solid.faces, creases(solid)) for solid in lighter)
    return Scene(surfaces, lighter != solids)


def deepest_waterline(ship: Ship) -> tuple[Point, Point] | None:
    """Where it meets the hull's two ends on the centreline, if the file gives it."""
    if "deepest" not in ship.conditions:
        return None
    condition, (aft, forward) = ship.conditions["deepest"], ship.perpendiculars
    stern, bow = (
        (x, 0.0, condition.draught + condition.trim * ((x - aft) / (forward - aft) - 0.5))
        for x in ship.hull.solid.bounds[X]
    )
    return stern, bow
