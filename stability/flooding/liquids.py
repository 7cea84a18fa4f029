"""Liquids in tanks: where they lie, how they move, and what is left when a tank is opened to the sea."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fast.body import buoyancy
from fast.immersion import Immersion, water_axes
from hullgeom.solid import Point, X, Z, centre_of_volume
from stability.flooding.hydrostatics import Loading, loading_at, shared_loading
from stability.flooding.packing import Packer
from stability.flooding.types import Flooding, Pool
from stability.model.condition_contents import Tank
from stability.model.ship import Ship

_NOMINALLY_FULL = 0.98  # [IS Code B 3.1.2]
_NOMINAL_HEEL = math.radians(5)


@dataclass(frozen=True)
class Liquid:
    """A tank's liquid as it lies with the ship upright. `pool` is the sea water that would weigh the same."""

    tank: Tank
    pool: Pool
    centre: Point
    free_surface_moment: float  # density times the surface's second moment about its own axis, in t·m
    lengthwise_moment: float  # the same, as the ship trims

    @property
    def moves(self) -> bool:
        return bool(self.tank.is_slack or self.pool.stowed)


def _alone(ship: Ship, pool: Pool, about: Point, heel: float, pitch: float) -> Immersion:
    """With the sea below the hull, only the pool is left of the body."""
    loading = loading_at(ship, pool.volume, about)
    body = Packer(ship, []).body(Flooding(loading, (), (), (pool,)))
    return buoyancy(body, heel, pitch, -loading.radius)


def liquid_in(ship: Ship, tank: Tank, pitch: float) -> Liquid:
    solid = ship.compartments[tank.space].solid
    heaviness = tank.density / ship.water_density
    middle = centre_of_volume(solid)
    pool = Pool((tank.space,), (heaviness * tank.capacity / solid.volume,), heaviness * tank.volume)
    if not tank.is_slack:
        return Liquid(tank, pool, middle, 0.0, 0.0)
    lost = _alone(ship, pool, middle, 0.0, pitch)
    x, y, z = (np.array(lost[1:4]) @ np.array(water_axes(0.0, pitch)) / lost.volume + middle).tolist()
    return Liquid(
        tank, pool, (x, y, z), -lost.area_yy * ship.water_density, -lost.area_xx * ship.water_density
    )


def with_ullage(ship: Ship, cargo: Liquid, pitch: float) -> Liquid:
    """Over 98 %, it keeps its mass and centre, but shifts as at 98 %, and has at least that surface at 5° of heel."""
    tank = cargo.tank
    if tank.volume <= _NOMINALLY_FULL * tank.capacity * (1 + 1e-9):
        return cargo
    slack = liquid_in(ship, tank._replace(volume=_NOMINALLY_FULL * tank.capacity), pitch)
    heeled = (_alone(ship, slack.pool, slack.centre, side * _NOMINAL_HEEL, pitch) for side in (1, -1))
    moment = max(cargo.free_surface_moment, *(-each.area_yy * ship.water_density for each in heeled))
    return replace(cargo, pool=slack.pool._replace(stowed=slack.centre), free_surface_moment=moment)


def centre_of(liquids: Sequence[Liquid]) -> Point:
    total = sum(each.pool.volume for each in liquids)
    x, y, z = (sum(each.pool.volume * each.centre[axis] for each in liquids) / total for axis in range(3))
    return x, y, z


def lightened(loading: Loading, lost: Sequence[Liquid], share: float = 1.0) -> Loading:
    """Without this share of some of its liquids."""
    if not lost:
        return loading
    gone = share * sum(each.pool.volume for each in lost)
    volume = loading.volume - gone
    shift = [gone / volume * (own - at) for own, at in zip(loading.gravity, centre_of(lost), strict=True)]
    x, y, z = (own + each for own, each in zip(loading.gravity, shift, strict=True))
    level = loading.level + math.sin(loading.pitch) * shift[X] - math.cos(loading.pitch) * shift[Z]
    return shared_loading(
        volume, (x, y, z), loading.radius + math.dist((x, y, z), loading.gravity), loading.pitch, level
    )


@dataclass(frozen=True, eq=False)
class Liquids:
    """All the liquids that a loading counts in its weight."""

    each: tuple[Liquid, ...] = ()

    @cached_property
    def _slack(self) -> list[Pool]:
        return [
            each.pool._replace(stowed=each.pool.stowed or each.centre) for each in self.each if each.moves
        ]

    def within(self, spaces: Collection[int]) -> list[Liquid]:
        return [each for each in self.each if each.tank.space in spaces]

    def aboard(self, flooding: Flooding, share: float = 1.0) -> Flooding:
        """The flooding with the slack liquids free to move, and without this share of those that it reaches."""
        if not self.each:
            return flooding
        wet = {*flooding.spaces, *(space for pool in flooding.pools for space in pool.spaces)}
        loading = lightened(flooding.loading, self.within(wet), share)
        moving = (pool for pool in self._slack if pool.spaces[0] not in wet)
        return flooding._replace(loading=loading, pools=(*flooding.pools, *moving))

    def mixed(
        self, spaces: Sequence[int], permeabilities: tuple[float, ...], share: float
    ) -> tuple[float, ...]:
        """Those of a pool that has `share` of the water that will come, and the rest of what its tanks held."""
        if not (held := {each.tank.space: each.pool.permeabilities[0] for each in self.within(spaces)}):
            return permeabilities
        return tuple(
            share * own + (1 - share) * held[space] if space in held else own
            for space, own in zip(spaces, permeabilities, strict=True)
        )


NO_LIQUIDS = Liquids()
