"""What differs between two variants of a ship, and which floodings that leaves as they were."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from hullgeom.partition import Exchanges, find_exchanges
from hullgeom.solid import Point
from stability.flooding.hydrostatics import Loading, loading_of_condition
from stability.flooding.types import Flooding, Residual
from stability.flooding.waterplane import clearances
from stability.model.ship import Ship

_MARGIN = 1e-6  # m, so that rounding never decides which point is under water


def _frame(ship: Ship) -> Any:
    """What every flooding depends on, and the names and numbers that its results go by."""
    points = [
        replace(each, at=(0.0, 0.0, 0.0), edge=((0.0, 0.0, 0.0),) * len(each.edge))
        for each in ship.critical_points
    ]
    return ship.hull.solid, ship.perpendiculars, list(ship.space_numbers), points


def _ways(ship: Ship) -> Any:
    """What decides the floodings that follow from a damage, but for the spaces that it reaches."""
    given = ship.outfit
    piped = ship.spaces_named(
        name for each in given.connections if each.kind == "pipe" for name in each.spaces
    )
    return (
        ship.spec.index,
        given.connections,
        [ship.compartments[space].solid.bounds for space in piped],  # They give each pipe's crests.
        [each for each in ship.critical_points if each.between],
        [(each.kind, each.name, each.space) for each in given.vital_points],
        [vars(stow) for stow in given.timber],
    )


def loadings(ship: Ship) -> dict[str, Loading]:
    sets = ship.condition_sets.values()
    return {each.name: loading_of_condition(ship, each) for group in sets for each in group.values()}


def are_comparable(before: Ship, after: Ship) -> bool:
    return bool(_frame(before) == _frame(after))


class Changes:
    """Between two comparable ships. It compares what was built, and never asks which key was set."""

    def __init__(self, before: Ship, after: Ship) -> None:
        self._before, self._after = before, after
        pairs = list(enumerate(zip(before.compartments, after.compartments, strict=True)))
        self.reshaped = frozenset(n for n, (old, new) in pairs if old.solid is not new.solid)
        self.refilled = frozenset(
            n
            for n, (old, new) in pairs
            if (old.use, old.given_permeability) != (new.use, new.given_permeability)
        )
        self.has_same_ways = _ways(before) == _ways(after)
        self._moved = list(self._moved_points())
        self._bodies: dict[tuple[tuple[int, float], ...], bool] = {}

    def _moved_points(self) -> Iterator[tuple[Point, Point, bool]]:
        """Where each was and is, and whether all that it does is to make s = 0 if under water at rest."""
        for old, new in zip(self._before.critical_points, self._after.critical_points, strict=True):
            if old.edge != new.edge and new.tightness != "watertight":
                is_passive = new.tightness != "unprotected" and not new.follow and not new.between
                yield from ((*pair, is_passive) for pair in zip(old.edge, new.edge, strict=True))

    @property
    def extent(self) -> float:
        """A rough share of the ship that differs, by which to choose among earlier ones."""
        spaces = len(self.reshaped | self.refilled) / len(self._after.compartments)
        points = sum(0.001 if is_passive else 1.0 for _, _, is_passive in self._moved)
        return spaces + points + (0.0 if self.has_same_ways else 0.2)

    @cached_property
    def _exchanges(self) -> Exchanges:
        before, after = ([space.solid for space in ship.compartments] for ship in (self._before, self._after))
        return find_exchanges(before, after, self._after.hull.solid)

    def keeps_body(self, flooding: Flooding) -> bool:
        """A bulkhead may stand anywhere between spaces that lose the same share of their buoyancy."""
        if flooding.pools and not all(self.reshaped.isdisjoint(pool.spaces) for pool in flooding.pools):
            return False
        shares, reshaped = zip(flooding.spaces, flooding.permeabilities, strict=True), self.reshaped
        if (key := tuple([pair for pair in shares if pair[0] in reshaped])) not in self._bodies:
            lost, (groups, others) = dict(key), self._exchanges
            self._bodies[key] = not any(map(lost.get, others)) and all(
                len({lost.get(space, 0.0) for space in group}) == 1 for group in groups
            )
        return self._bodies[key]

    def feeling_points(self, floating: Sequence[tuple[Flooding, Residual]]) -> list[int]:
        """Which of these rests a moved point may bear on, by their places in the list.

        A point that ends the range may do so anywhere along the curve, so it bears on them all. Any other
        does not, if before and after it is dry, or less deep than another.
        """
        if not (self._moved and floating):
            return []
        if not all(is_passive for _, _, is_passive in self._moved):
            return list(range(len(floating)))
        lowest = clearances(floating, [point for old, new, _ in self._moved for point in (old, new)]).min(
            axis=1
        )
        deepest = np.minimum([residual.clearance for _, residual in floating], 0.0)
        return list(np.flatnonzero(~(lowest > deepest + _MARGIN)).tolist())
