"""The ship's surfaces, ready to be shown in three dimensions."""

from dataclasses import dataclass

from hullgeom.decimate import Surface, light_surfaces
from hullgeom.solid import Point, X
from stability.model.ship import Ship

# What a phone, or a browser without a graphics card, still turns smoothly.
_MOST_TRIANGLES = 200_000


@dataclass(frozen=True, eq=False)
class Scene:
    """The hull, and then each compartment in the ship's order."""

    surfaces: tuple[Surface, ...]
    is_simplified: bool


def scene_of(ship: Ship) -> Scene:
    solids = [ship.hull.solid, *(space.solid for space in ship.compartments)]
    surfaces = tuple(light_surfaces(solids, _MOST_TRIANGLES))
    is_simplified = sum(len(each.faces) for each in surfaces) < sum(len(each.faces) for each in solids)
    return Scene(surfaces, is_simplified)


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
