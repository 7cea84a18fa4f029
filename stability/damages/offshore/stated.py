"""What [unit.damage] says."""

import shapely

from stability.model.coordinates import Coordinates
from stability.model.sections.unit import UnitSpec
from stability.model.ship import Ship
from stability.model.sides import meant_by

_ON_WALL = 0.02  # m; a plan that is drawn on a well's walls holds them


def unit_of(ship: Ship) -> UnitSpec:
    if ship.spec.unit is None:
        raise ship.error("unit is missing. Add [unit], with its type.")
    return ship.spec.unit


def _spaces(ship: Ship, names: list[str]) -> set[int]:
    return {ship.space_numbers[each] for name in names for each in meant_by(name, ship.space_numbers)}


def pump_rooms(ship: Ship) -> set[int]:
    """The spaces that the sea can enter through pumps or cooling water."""
    given = unit_of(ship).damage
    machinery = {number for number, space in enumerate(ship.compartments) if space.use == "machinery"}
    return machinery - _spaces(ship, given.dry_machinery) | _spaces(ship, given.pump_rooms)


def warned_wells(ship: Ship) -> shapely.Geometry:
    """The plan in which the side takes no damage. Only a jack-up has any [P 4.3]."""
    unit, coordinates = unit_of(ship), Coordinates(ship.spec.planes, ship.spec.frames)
    warned = (well for well in unit.damage.wells if well.warning_posted and unit.type == "jack_up")
    return shapely.union_all(
        [shapely.Polygon(well.corners(coordinates)).buffer(_ON_WALL, join_style="mitre") for well in warned]
    )
