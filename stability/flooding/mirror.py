"""What a ship has alike to port and to starboard. It is found from the geometry, and never from a name."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from hullgeom.solid import Point, Solid, Y
from hullgeom.symmetry import SAME_MOMENTS, are_images, twins_among
from stability.flooding.hydrostatics import Loading
from stability.flooding.timber import Floats
from stability.model.outfit.critical_points import CriticalPoint
from stability.model.ship import Ship

NO_TWIN = -1


def reflected(at: Point) -> Point:
    return at[0], 0.0 - at[1], at[2]


def rounded(at: Point) -> Point:
    return round(at[0], 9), round(at[1], 9), round(at[2], 9)


def _places(points: Iterable[Point]) -> frozenset[Point]:
    return frozenset(map(rounded, points))


class Mirror(NamedTuple):
    """Of a symmetric hull: the twin of each compartment and critical point, which may be itself or `NO_TWIN`."""

    hull: Solid
    spaces: Sequence[int]
    points: Sequence[int]
    buoyant: dict[Floats, bool]  # whether each set of solids outside the hull is its own image

    def holds_for(self, loading: Loading, floats: Floats) -> bool:
        """Whether G is on the centreline, and the buoyancy outside the hull is alike on both sides."""
        if floats not in self.buoyant:
            twins = twins_among([solid for solid, _ in floats], self.hull)
            self.buoyant[floats] = all(
                twin != NO_TWIN and floats[twin][1] == share
                for twin, (_, share) in zip(twins, floats, strict=True)
            )
        return self.buoyant[floats] and abs(loading.gravity[Y]) <= SAME_MOMENTS * loading.radius

    def unlike(self, *figures: Sequence[object]) -> list[int]:
        """The spaces that have no twin, or differ from it in one of these figures."""
        return [
            space
            for space, twin in enumerate(self.spaces)
            if twin == NO_TWIN or any(each[space] != each[twin] for each in figures)
        ]


def _twin_points(ship: Ship, spaces: Sequence[int]) -> list[int]:
    """Those that share a place are paired in their order, as it is the first of them that is named."""

    def key(point: CriticalPoint, is_image: bool) -> Hashable:
        into = ship.space_numbers[point.into] if point.into else None
        if is_image and into is not None:
            into = spaces[into]
        edge = _places(map(reflected, point.edge) if is_image else point.edge)
        return point.category, point.follow, bool(point.between), into, edge

    alike: dict[Hashable, list[int]] = defaultdict(list)
    for number, point in enumerate(ship.critical_points):
        alike[key(point, False)].append(number)
    twins = [NO_TWIN] * len(ship.critical_points)
    for numbers in alike.values():
        images = alike.get(key(ship.critical_points[numbers[0]], True), ())
        for number, twin in zip(numbers, images, strict=False):
            twins[number] = twin
    return twins


def _find(ship: Ship) -> Mirror | None:
    hull = ship.hull.solid
    if not all(are_images(each, each, hull) for each in {hull, ship.hull.buoyant}):
        return None
    spaces = twins_among([space.solid for space in ship.compartments], hull)
    return Mirror(hull, spaces, _twin_points(ship, spaces), {})


_mirrors: WeakKeyDictionary[Ship, Mirror | None] = WeakKeyDictionary()
_WORTH_PROVING = 32  # floodings


def mirror_of(ship: Ship, floodings: int) -> Mirror | None:
    """None if the hull is not symmetric, or if so few floodings are solved sooner than the proof is found."""
    if floodings < _WORTH_PROVING:
        return None
    if ship not in _mirrors:
        _mirrors[ship] = _find(ship)
    return _mirrors[ship]
