"""Floodings as the arrays that the kernels take."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from fast.batch import DRY_AT_REST, ENDS_RANGE, ENOUGH_RANGE, GREATEST_HEEL, IGNORED, SPAN, STOPS, Batch, Work
from fast.body import POOL_COLUMNS, Body
from fast.jit import Integers
from fast.tree import Forest, join, plant
from hullgeom.solid import Floats, Mask, Solid
from stability.flooding import timber
from stability.flooding.hydrostatics import HULL, forest_of
from stability.flooding.types import DownfloodingPoint, Flooding, StopCriteria
from stability.message import Message
from stability.model.outfit.critical_points import CriticalPoint
from stability.model.per_ship import per_ship
from stability.model.ship import Ship

_ROLES = {"unprotected": ENDS_RANGE, "watertight": IGNORED}
_NO_POOLS = np.empty((0, POOL_COLUMNS))
_TO_RADIANS = np.where(np.isin(range(STOPS), (ENOUGH_RANGE, GREATEST_HEEL, SPAN)), math.pi / 180, 1.0)

Item = TypeVar("Item")


def role_of(point: CriticalPoint) -> int:
    """An internal door counts only with water behind it, so a flooding brings it as a point of its own."""
    return IGNORED if point.between else _ROLES.get(point.category, DRY_AT_REST)


class _OwnPoints(NamedTuple):
    """A ship's critical points. The kernels take each corner of a point's lower edge."""

    corners: Floats
    owners: list[int]  # of each corner
    labels: list[Message]  # of each corner
    into: Integers  # a space, for each point
    dry: NDArray[np.int8]  # its role while that space is dry
    wet: NDArray[np.int8]


@per_ship
def _own_points(ship: Ship) -> _OwnPoints:
    points = ship.critical_points
    dry = np.array([role_of(each) for each in points], np.int8)
    return _OwnPoints(
        np.array([at for each in points for at in each.edge], np.float64).reshape(-1, 3),
        [number for number, each in enumerate(points) for _ in each.edge],
        [label for each in points for label in [each.label] * len(each.edge)],
        np.array([ship.space_numbers[each.into] if each.into else 0 for each in points], np.int64),
        dry,
        np.where([bool(each.into) for each in points], np.int8(IGNORED), dry),
    )


def distinct(items: Iterable[Item]) -> tuple[list[Item], list[int]]:
    """Each item once, and the place of every item among those."""
    numbers: dict[Item, int] = {}
    places = [numbers.setdefault(each, len(numbers)) for each in items]
    return list(numbers), places


def membership(sets: Sequence[Collection[int]], count: int) -> Mask:
    """A row for each set, which says whether each of so many spaces is in it."""
    is_member = np.zeros((len(sets), count), dtype=bool)
    rows = np.repeat(np.arange(len(sets)), list(map(len, sets)))
    is_member[rows, np.fromiter(chain.from_iterable(sets), np.int64, len(rows))] = True
    return is_member


def stop_rows(stops: Sequence[StopCriteria]) -> Floats:
    return np.asarray(np.array(stops).reshape(-1, STOPS) * _TO_RADIANS)


def with_floats(forest: Forest, floats: Iterable[timber.Floats]) -> tuple[Forest, dict[Solid, int]]:
    """The forest with some solids outside the hull, and the number of each."""
    numbers: dict[Solid, int] = {}
    for solid, _ in chain.from_iterable(floats):
        numbers.setdefault(solid, len(forest.roots) - 1 + len(numbers))
    return join([forest, plant([solid.corners for solid in numbers])]) if numbers else forest, numbers


def _lost(spaces: tuple[int, ...], permeabilities: tuple[float, ...]) -> tuple[list[int], list[float]]:
    """The solids that lose buoyancy, and their weights."""
    pairs = [pair for pair in zip(spaces, permeabilities, strict=True) if pair[1] > 0]
    return [space + 1 for space, _ in pairs], [-share for _, share in pairs]


def _add_members(
    floats: Mapping[Solid, int], case: Flooding, solids: list[int], weights: list[float], pools: list[float]
) -> None:
    """Those of one more flooding. `pools` has its rows end to end."""
    start = len(solids)
    solids.append(HULL)
    weights.append(1.0)
    for solid, share in case.floats:
        solids.append(floats[solid])
        weights.append(share)
    lost, shares = _lost(case.spaces, case.permeabilities)
    solids += lost
    weights += shares
    for spaces, permeabilities, held, stowed, entered in case.pools:
        first = len(solids) - start
        lost, shares = _lost(spaces, permeabilities)
        solids += lost
        weights += shares
        at = stowed or case.loading.gravity
        pools += (first, first + len(lost), held, *at, held - entered if stowed else 0.0, *at)


def _pool_rows(pools: Sequence[float]) -> Floats:
    return np.fromiter(pools, np.float64, len(pools)).reshape(-1, POOL_COLUMNS)


def _body(forest: Forest, floats: Mapping[Solid, int], case: Flooding) -> Body:
    solids: list[int] = []
    weights: list[float] = []
    pools: list[float] = []
    _add_members(floats, case, solids, weights, pools)
    loading = case.loading
    arrays = np.array(solids, np.int64), np.array(weights), _pool_rows(pools) if pools else _NO_POOLS
    return Body(forest, *arrays, loading.volume, loading.gravity, loading.radius)


def body_of(ship: Ship, case: Flooding) -> Body:
    """Of one flooding by itself."""
    return _body(*with_floats(forest_of(ship), [case.floats]), case)


class Packer:
    """Numbers the solids and the points of some floodings of one ship."""

    def __init__(self, ship: Ship, cases: Sequence[Flooding]) -> None:
        self._ship = ship
        self.forest, self._floats = with_floats(forest_of(ship), (case.floats for case in cases))
        self.unions: dict[tuple[Solid, Solid], Solid] = {}  # of spaces
        self._planted: dict[Solid, int] = {}
        self._own = _own_points(ship)
        # For each of the ship's own points, the critical point on whose edge it is.
        self.owners = self._own.owners
        added = dict.fromkeys(chain.from_iterable(dict.fromkeys([case.points for case in cases])))
        self._added: dict[DownfloodingPoint, int] = {
            point: number for number, point in enumerate(added, len(self.owners))
        }

    @property
    def labels(self) -> list[Message]:
        """Of each point, by its number."""
        return self._own.labels + [point.label for point in self._added]

    def body(self, case: Flooding) -> Body:
        return _body(self.forest, self._floats, case)

    def own_roles(self, is_flooded: Mask, points: Sequence[int] | slice = slice(None)) -> NDArray[np.int8]:
        """Of the ship's critical points, in floodings that have a row each and a column for each space."""
        *_, into, dry, wet = self._own
        leads_in = is_flooded.take(into[points], axis=1).view(np.int8)
        roles: NDArray[np.int8] = dry[points] - leads_in * (dry - wet)[points]
        return roles

    def _roles(self, cases: Sequence[Flooding]) -> NDArray[np.int8]:
        own = self.own_roles(membership([case.spaces for case in cases], len(self._ship.compartments) + 1))
        ignored, places = distinct([case.ignored for case in cases])
        own[membership(ignored, own.shape[1]).take(places, axis=0)] = IGNORED
        added, places = distinct([case.points for case in cases])
        kinds = np.full((len(added), len(self.owners) + len(self._added)), IGNORED, np.int8)
        for row, points in enumerate(added):
            for point in points:
                kinds[row, self._added[point]] = ENDS_RANGE if point.ends_range else DRY_AT_REST
        roles = kinds.take(places, axis=0)
        roles[:, : len(self.owners)] = own.take(self.owners, axis=1)
        return roles

    def batch(self, cases: Sequence[Flooding]) -> Batch:
        starts = [0, 0]
        solids: list[int] = []
        weights: list[float] = []
        pools: list[float] = []
        for case in cases:
            _add_members(self._floats, case, solids, weights, pools)
            starts += len(solids), len(pools) // POOL_COLUMNS
        loadings, loading_of = distinct([case.loading for case in cases])
        rows = [(each.volume, *each.gravity, each.radius, each.pitch, each.level) for each in loadings]
        stops, stop_of = distinct([case.stop for case in cases])
        corners = self._own.corners
        return Batch(
            np.array(starts, np.int64).reshape(-1, 2),
            np.fromiter(solids, np.int64, len(solids)),
            np.fromiter(weights, np.float64, len(weights)),
            _pool_rows(pools),
            np.array(rows).take(loading_of, axis=0),
            stop_rows(stops).take(stop_of, axis=0),
            np.concatenate([corners, [point.at for point in self._added]]) if self._added else corners,
            self._roles(cases),
        )

    def planted(self, unions: Sequence[Solid]) -> list[int]:
        """The number of each in the forest, which gains those that it lacks."""
        if new := [each for each in unions if each not in self._planted]:
            first = len(self.forest.roots) - 1
            self._planted.update(zip(new, range(first, first + len(new)), strict=True))
            self.forest = join([self.forest, plant([solid.corners for solid in new])])
        return [self._planted[each] for each in unions]

    def variations(
        self,
        case: Flooding,
        places: Integers,
        unions: Sequence[int],
        lost: Mask,
        permeabilities: Floats,
        roles: NDArray[np.int8],
    ) -> Batch:
        """Of a flooding with no spaces, one for each row of `roles`.

        Only those at `places` have a body. Each has a row of `lost`, with a column for each space and then for
        each of the `unions`.
        """
        one = self.batch([case])
        count = len(roles)
        members = np.hstack([np.ones((len(places), len(one.weights)), bool), lost])
        solids = np.array([*one.solids, *range(1, len(self._ship.compartments) + 1), *unions], np.int64)
        rows, columns = np.divmod(np.flatnonzero(members), len(solids))
        starts = np.zeros((count + 1, 2), np.int64)
        starts[:, 0] = np.searchsorted(places[rows], np.arange(count + 1))
        return one._replace(
            starts=starts,
            solids=solids[columns],
            weights=np.append(one.weights, -permeabilities)[columns],
            loadings=one.loadings.repeat(count, axis=0),
            stops=one.stops.repeat(count, axis=0),
            roles=roles,
        )


def find_twins(batch: Batch) -> Work:
    """Full tanks lose no buoyancy, so many damages leave the same body under the same loading and stop criteria."""
    members = np.column_stack([batch.solids, batch.weights]).tobytes()
    members_at, pools_at = (batch.starts * (16, 1)).T.tolist()
    alike = np.hstack([batch.loadings.view(np.uint8), batch.stops.view(np.uint8), batch.roles == ENDS_RANGE])
    others = alike.tobytes()
    width = alike.shape[1]
    sets: dict[object, list[int]] = defaultdict(list)
    for n in range(len(alike)):
        body = members[members_at[n] : members_at[n + 1]], others[n * width : (n + 1) * width]
        # A pool remembers its last surface, so sharing one would let a twin change the last digits.
        sets[body if pools_at[n] == pools_at[n + 1] else n].append(n)
    return Work(
        np.fromiter(chain.from_iterable(sets.values()), np.int64),
        np.cumsum([0, *map(len, sets.values())], dtype=np.int64),
        np.zeros(1, np.int64),
    )
