"""A floating body: the hull, less what is flooded, carrying a weight."""

from typing import NamedTuple

from fast.immersion import Immersion, combine, immerse, water_axes
from fast.jit import Floats, Integers, Vector, kernel
from fast.tree import Forest


class Body(NamedTuple):
    """A weighted sum of solids: 1 for the hull, and minus its permeability for each flooded space."""

    forest: Forest
    solids: Integers
    weights: Floats
    volume: float  # of the water that the ship's mass displaces
    gravity: Vector
    radius: float  # no part of the hull lies further than this from G


@kernel
def buoyancy(body: Body, heel: float, pitch: float, level: float) -> Immersion:
    """The body's integrals about G, with the sea `level` above G."""
    axes = water_axes(heel, pitch)
    g, up = body.gravity, axes.up
    surface = (g[0] + level * up[0], g[1] + level * up[1], g[2] + level * up[2])
    total = Immersion(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    for member in range(len(body.solids)):
        total = combine(total, body.weights[member], immerse(body.forest, body.solids[member], axes, surface))
    return combine(total, level, Immersion(0.0, 0.0, 0.0, total.volume, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0))


@kernel
def can_float(body: Body) -> bool:
    """Whether any buoyancy is left over with the whole body under water."""
    return buoyancy(body, 0.0, 0.0, body.radius).volume > body.volume * (1.0 + 1e-10)
