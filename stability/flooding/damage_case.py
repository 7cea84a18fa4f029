"""A damage, and the intact condition that it befalls."""

from dataclasses import dataclass
from typing import NamedTuple

from hullgeom.solid import Interval, Point, Z
from stability.flooding.hydrostatics import Loading, loading_of_condition
from stability.flooding.liquids import Liquids
from stability.flooding.loading_condition import LoadingCondition
from stability.model.draughts import Condition
from stability.model.particulars import keel_height
from stability.model.ship import Ship
from stability.rules.solas.scope import PASSENGER


class Cut(NamedTuple):
    """A connection that a breach runs through, by number. Where it is not followed, the ends of what is cut."""

    connection: int
    points: tuple[Point, ...] = ()


class DamageCase(NamedTuple):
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
    liquids: Liquids | None = None  # None in a condition of the index
    known_tanks: frozenset[int] = frozenset()  # whose contents are stated, and so are not tried as full


def _require_cargo_ship(ship: Ship) -> None:
    if ship.spec.particulars.ship_type == PASSENGER:
        raise ship.error(
            'particulars.ship_type is "passenger". A passenger ship has another R and other factors in s, and '
            "Floodline has only those of cargo ships [2.3.1.1]. Use a program made for passenger ships."
        )


def listed_state(named: LoadingCondition) -> Intact:
    """Of a condition that the file lists. Where it lists every weight, its other tanks are empty."""
    ship = named.ship
    _require_cargo_ship(ship)
    is_whole = ship.listed_conditions[named.name].draught is None
    known = range(len(ship.compartments)) if is_whole else [tank.space for tank in named.listed_tanks]
    condition = Condition(named.name, "", named.draught, named.trim, named.kg, None)
    return Intact(condition, named.loading, named.permeabilities, named.liquids, frozenset(known))


def intact_state(ship: Ship, condition: Condition) -> Intact:
    _require_cargo_ship(ship)
    loading = loading_of_condition(ship, condition)
    if (kg := loading.gravity[Z]) <= keel_height(ship.hull.solid):
        raise ship.error(
            f'in condition "{condition.name}", gm = {condition.gm} puts G below the keel, at z = {kg:.3f}. Correct it.'
        )
    shares = tuple(space.permeability(condition.level) for space in ship.compartments)
    return Intact(condition, loading, shares)
