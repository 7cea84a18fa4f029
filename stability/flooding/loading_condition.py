"""A ship in a named loading condition, and what a flooding does to that loading."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hullgeom.solid import Z
from stability.flooding.hydrostatics import (
    Loading,
    loading_at,
    loading_of_condition,
    loading_of_mass,
    waterplane,
)
from stability.flooding.liquids import Liquid, Liquids, liquid_in
from stability.flooding.types import Flooding
from stability.flooding.upright import upright_waterline
from stability.model.condition_contents import Tank, Weight, tanks_of, weights_of
from stability.model.draughts import Condition
from stability.model.loading_conditions import ConditionSpec
from stability.model.ship import Ship
from stability.rule_sets.permeabilities import permeabilities_at


@dataclass(frozen=True, eq=False)
class LoadingCondition:
    """`mass` and `kg` are of everything on board, with the liquids as they lie when the ship is upright.

    `draught` and `trim` are those of the ship held upright.
    """

    ship: Ship
    name: str
    draught: float
    trim: float
    loading: Loading
    liquids: Liquids

    @property
    def mass(self) -> float:
        return self.loading.volume * self.ship.water_density

    @property
    def kg(self) -> float:
        return self.loading.gravity[Z]

    @cached_property
    def listed_tanks(self) -> list[Tank]:
        """With those that are listed as empty."""
        spec = self.ship.listed_conditions.get(self.name)
        return tanks_of(self.ship, spec) if spec else []

    @cached_property
    def permeabilities(self) -> tuple[float, ...]:
        """Of every compartment. A tank that has lost its liquid is as empty as at the light draught."""
        spaces = self.ship.compartments
        if self.name in self.ship.conditions:
            return tuple(space.permeability(self.ship.conditions[self.name].level) for space in spaces)
        shares = list(permeabilities_at(self.ship, range(len(spaces)), self.loading.volume))
        for tank in self.listed_tanks:
            shares[tank.space] = max(shares[tank.space], spaces[tank.space].permeability("light"))
        return tuple(shares)

    def flooding(self, spaces: Iterable[int] = ()) -> Flooding:
        """With these compartments open to the sea.

        A breached tank loses its contents. The flooding's own loading is then lighter than `mass`, and a
        righting moment is its GZ times that loading's weight.
        """
        opened = tuple(sorted(set(spaces)))
        shares = tuple(self.permeabilities[space] for space in opened)
        return self.liquids.aboard(Flooding(self.loading, opened, shares))

    def with_kg(self, kg: float) -> "LoadingCondition":
        """The same masses and liquids, with the solid weights moved up or down. The trim stays as it is."""
        (x, y, _), rise, old = self.loading.gravity, kg - self.kg, self.loading
        moved = loading_at(self.ship, old.volume, (x - rise * math.tan(old.pitch), y, kg))
        level = old.level - rise / math.cos(old.pitch)
        return replace(self, loading=replace(moved, pitch=old.pitch, level=level))


def _liquids(ship: Ship, tanks: Sequence[Tank], pitch: float) -> Liquids:
    return Liquids(tuple(liquid_in(ship, tank, pitch) for tank in tanks if tank.volume))


def free_surface_moment(liquids: Sequence[Liquid]) -> float:
    return sum(each.free_surface_moment for each in liquids)


def _by_draught(ship: Ship, spec: ConditionSpec, draught: float, tanks: Sequence[Tank]) -> LoadingCondition:
    plane = waterplane(ship, draught, spec.trim)
    liquids, mass = _liquids(ship, tanks, plane.pitch), plane.volume * ship.water_density
    if (held := sum(tank.mass for tank in tanks)) >= mass * (1 - 1e-6):
        raise ship.error(
            f'condition "{spec.name}": its tanks hold {held:,.1f} t, but at a draught of {draught:g} m the '
            f"whole ship weighs {mass:,.1f} t. Correct the draught or the tanks."
        )
    solid_gm = None if spec.gm is None else spec.gm + free_surface_moment(liquids.each) / mass
    loading = loading_of_condition(ship, Condition(spec.name, "", draught, spec.trim, spec.kg, solid_gm))
    if loading.gravity[Z] <= ship.hull.solid.bounds[Z][0]:
        raise ship.error(f'condition "{spec.name}": gm = {spec.gm} puts G below the keel. Correct it.')
    return LoadingCondition(ship, spec.name, draught, spec.trim, loading, liquids)


def _summed(ship: Ship, weights: Sequence[Weight], liquids: Liquids) -> Loading:
    masses = [*(each.mass for each in weights), *(each.tank.mass for each in liquids.each)]
    centres = [*(each.at for each in weights), *(each.centre for each in liquids.each)]
    x, y, z = np.average(centres, axis=0, weights=masses).tolist()
    return loading_of_mass(ship, sum(masses), (x, y, z))


def _by_weights(ship: Ship, spec: ConditionSpec, tanks: Sequence[Tank]) -> LoadingCondition:
    weights, level = weights_of(ship, spec), _liquids(ship, tanks, 0.0)
    first = _summed(ship, weights, level)
    if first.gravity[Z] <= ship.hull.solid.bounds[Z][0]:
        raise ship.error(
            f'condition "{spec.name}": its weights put G at z = {first.gravity[Z]:.2f}, at or below the keel. '
            "Check their heights, which are measured upward."
        )
    found = upright_waterline(ship, level.aboard(Flooding(first, (), ())))
    if not (found.is_balanced or ship.spec.unit):
        raise ship.error(
            f'condition "{spec.name}": no trim balances the ship, with G at x = {first.gravity[0]:.2f} and '
            f"z = {first.gravity[Z]:.2f}. It would stand on end. Check the places of its weights."
        )
    liquids = _liquids(ship, tanks, found.pitch)
    loading = _summed(ship, weights, liquids)
    loading = replace(loading, pitch=found.pitch, level=-found.sea.clearance(loading.gravity))
    return LoadingCondition(ship, spec.name, found.draught, found.trim, loading, liquids)


def loaded(ship: Ship, name: str) -> LoadingCondition:
    """A condition that the file lists, or one of the index."""
    if (spec := ship.listed_conditions.get(name)) is None:
        own = ship.condition(name)
        return LoadingCondition(ship, name, own.draught, own.trim, loading_of_condition(ship, own), Liquids())
    tanks = tanks_of(ship, spec)
    return (
        _by_weights(ship, spec, tanks)
        if spec.draught is None
        else _by_draught(ship, spec, spec.draught, tanks)
    )


def at_draught(ship: Ship, name: str, draught: float, kg: float) -> LoadingCondition:
    """On an even keel, with no liquids."""
    loading = loading_of_condition(ship, Condition(name, "", draught, 0.0, kg, None))
    return LoadingCondition(ship, f"{name} at {draught:g} m", draught, 0.0, loading, Liquids())
