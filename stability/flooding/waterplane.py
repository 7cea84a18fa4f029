"""The sea around a ship at equilibrium: what is under it, and by how much."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fast.body import buoyancy
from fast.immersion import water_axes
from hullgeom.solid import Floats, Point
from stability.flooding.packing import Packer
from stability.flooding.types import Flooding, Residual
from stability.model.ship import Ship


@dataclass(frozen=True)
class Plane:
    """The sea's surface in ship axes: a point on it, and the unit vector that points up from it."""

    point: Point
    up: Point

    def clearance(self, at: Sequence[float]) -> float:
        """The height of a point above the sea."""
        x, y, z = self.point
        up = self.up
        return up[0] * (at[0] - x) + up[1] * (at[1] - y) + up[2] * (at[2] - z)


def sea_at(gravity: Point, heel: float, pitch: float, level: float) -> Plane:
    """From radians, and the height of the sea above G."""
    up = (-math.sin(pitch), math.sin(heel) * math.cos(pitch), math.cos(heel) * math.cos(pitch))
    x, y, z = gravity
    return Plane((x + level * up[0], y + level * up[1], z + level * up[2]), up)


def sea_around(flooding: Flooding, residual: Residual) -> Plane:
    return sea_at(flooding.loading.gravity, math.radians(residual.heel), residual.pitch, residual.level)


def _ups(heel: ArrayLike, pitch: ArrayLike) -> Floats:
    return np.stack([-np.sin(pitch), np.sin(heel) * np.cos(pitch), np.cos(heel) * np.cos(pitch)], axis=-1)


def clearances(ship: Ship, residuals: Residual, points: ArrayLike) -> Floats:
    """The height of each point above the sea in metres, with a row for each of some residuals."""
    up = _ups(np.radians(residuals.heel), residuals.pitch)
    sea = up[..., 0] * sum(ship.perpendiculars) / 2 + up[..., 2] * residuals.draught
    return np.asarray(up @ np.transpose(points) - sea[..., None])


def _centre(ship: Ship, flooding: Flooding, residual: Residual) -> Point:
    heel = math.radians(residual.heel)
    water = buoyancy(Packer(ship, [flooding]).body(flooding), heel, residual.pitch, residual.level)
    offset = np.array(water[1:4]) @ np.array(water_axes(heel, residual.pitch)) / water.volume
    x, y, z = (offset + flooding.loading.gravity).tolist()
    return x, y, z


def centre_of_buoyancy(ship: Ship, flooding: Flooding, residual: Residual) -> Point:
    """The shift of the tanks' liquids is counted in G, not here."""
    return _centre(ship, flooding._replace(pools=tuple(p for p in flooding.pools if not p.stowed)), residual)


def centre_of_gravity(ship: Ship, flooding: Flooding, residual: Residual) -> Point:
    """With the tanks' liquids where they have run to."""
    if not any(pool.stowed for pool in flooding.pools):
        return flooding.loading.gravity
    shift = np.subtract(centre_of_buoyancy(ship, flooding, residual), _centre(ship, flooding, residual))
    x, y, z = (shift + flooding.loading.gravity).tolist()
    return x, y, z
