"""The wind on an offshore unit in one condition, as the kernels take it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fast import wind as kernels
from fast.equilibrium_any_axis import axes_about, heel_and_pitch
from fast.immersion import Axes
from fast.simd import WIDTH
from hullgeom.solid import Floats, Point, area_vectors
from stability.flooding.waterplane import Plane
from stability.model.sections.unit import Unit
from stability.model.sections.windage import WindPart
from stability.model.ship import Ship
from stability.rules.modu import wind as rule

_GRAVITY = 9.81  # m/s²
_COSINE_HEELS = np.radians(np.linspace(-90, 90, 1801))


def kilonewtons(ship: Ship, volume: float) -> float:
    """The weight of this much sea water."""
    return volume * ship.water_density * _GRAVITY


class PartLoad(NamedTuple):
    """In m², m above the sea, and kN."""

    part: WindPart
    area: float
    height: float
    ch: float
    force: float


def _blocks(triangles: Floats) -> Floats:
    """The last is filled up with triangles of no area."""
    rows = np.zeros((-(-len(triangles) // WIDTH) * WIDTH, kernels.BLOCK_ROWS))
    rows[: len(triangles)] = np.hstack([triangles.reshape(-1, 9), area_vectors(triangles)])
    return rows.reshape(-1, WIDTH, kernels.BLOCK_ROWS).transpose(0, 2, 1)


def _windage(unit: Unit, parts: Sequence[WindPart]) -> kernels.Windage:
    blocks = [_blocks(part.triangles) for part in parts]
    return kernels.Windage(
        np.ascontiguousarray(np.concatenate(blocks)),
        np.cumsum([0, *map(len, blocks)], dtype=np.int64),
        np.array([(part.cs, part.solidity, part.area, part.lift_area, *part.at) for part in parts]),
        np.array(rule.HEIGHT_COEFFICIENTS),
        math.nan if unit.resistance_z is None else unit.resistance_z,
        math.nan if unit.mooring_z is None else unit.mooring_z,
    )


class Wind:
    """A speed in m/s, on a unit that floats upright and intact at `sea`."""

    def __init__(self, unit: Unit, condition: str, speed: float, sea: Plane, gravity: Point) -> None:
        self._parts = [part for part in unit.parts if part.conditions is None or condition in part.conditions]
        self._tunnel = unit.tunnel(condition)
        self._is_cosine = unit.spec.cosine
        self._speed = speed
        self._pressure = rule.pressure(speed) / 1000
        self._sea = sea
        self._gravity = gravity
        self.windage = _windage(unit, self._parts)
        self.heels = np.radians(self._tunnel.heels) if self._tunnel else _COSINE_HEELS

    def _axes(self, azimuth: float) -> Axes:
        return axes_about(math.radians(azimuth), *heel_and_pitch(math.radians(azimuth), self._sea.up))

    def computed(self, azimuth: float) -> tuple[float, float]:
        """From the areas, upright: the force in kN and the moment in kN·m."""
        level = -self._sea.clearance(self._gravity)
        force, moment = kernels.wind_load(self.windage, self._axes(azimuth), self._gravity, level)
        return self._pressure * force, self._pressure * moment

    def upright_moment(self, azimuth: float) -> float:
        """In kN·m, from the tunnel if there is one."""
        if self._tunnel is None:
            return self.computed(azimuth)[1]
        scales, tables = self.for_azimuths(np.array([azimuth]))
        return float(scales[0] * tables[0, 0])

    def part_loads(self, azimuth: float) -> list[PartLoad]:
        """Of the parts that stand above the water, upright."""
        axes = self._axes(azimuth)
        sea = float(np.dot(self._sea.up, self._sea.point))
        loads = []
        for number, part in enumerate(self._parts):
            if (seen := kernels.exposure(self.windage, number, axes, sea)).dry > 1e-9:
                height = seen.dry_moment / seen.dry
                ch = kernels.height_coefficient(self.windage, height)
                loads.append(PartLoad(part, seen.dry, height, ch, self._pressure * ch * part.cs * seen.dry))
        return loads

    def for_azimuths(self, azimuths: Floats) -> tuple[Floats, Floats]:
        """For each, what turns the kernels' moment into kN·m; and the tables, if any, that give that moment."""
        if tunnel := self._tunnel:
            columns = [
                np.interp(azimuths, tunnel.azimuths, each, period=360)
                for each in np.transpose(tunnel.moments)
            ]
            return np.full(len(azimuths), (self._speed / tunnel.speed) ** 2), np.column_stack(columns)
        if self._is_cosine:
            distinct, places = np.unique(azimuths, return_inverse=True)
            return np.array([self.computed(each)[1] for each in distinct])[places], np.cos(self.heels)[None]
        return np.full(len(azimuths), self._pressure), np.empty((1, 0))
