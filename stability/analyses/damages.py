"""A damage, and the intact condition that it befalls."""

from dataclasses import dataclass
from typing import NamedTuple

from hullgeom.solid import Interval, Point, Z
from stability.flooding.afloat import Loading, loading_of_condition
from stability.model.dimensions import keel_height
from stability.model.draughts import Condition
from stability.model.ship import Ship
from stability.rules.scope import PASSENGER


class Cut(NamedTuple):
    """A connection that a breach runs through, by number. Where it is not followed, the ends of what is cut."""

    connection: int
    points: tuple[Point, ...] = ()


class Damaged(NamedTuple):
    """What a breach itself opens, before any water spreads."""

    spaces: tuple[int, ...]
    cuts: tuple[Cut, ...] = ()
    lost_timber: Interval | None = None  # in x


@dataclass(frozen=True, eq=False)
class Intact:
    """A condition, with its loading and each compartment's permeability."""

    condition: Condition
    loading: Loading
    permeabilities: tuple[float, ...]


def intact_state(ship: Ship, condition: Condition) -> Intact:
    if ship.spec.particulars.ship_type == PASSENGER:
        raise ship.error(
            'particulars.ship_type is "passenger". A passenger ship has another R and other factors in s, and '
            "Floodline has only those of cargo ships [2.3.1.1]. Use a program made for passenger ships."
        )
    loading = loading_of_condition(ship, condition)
    if (kg := loading.gravity[Z]) <= keel_height(ship.hull.solid):
        raise ship.error(
            f'in condition "{condition.name}", gm = {condition.gm} puts G below the keel, at z = {kg:.3f}. Correct it.'
        )
    shares = tuple(space.permeability(condition.level) for space in ship.compartments)
    return Intact(condition, loading, shares)
