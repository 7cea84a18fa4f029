"""What differs between two variants of a ship, and which floodings that leaves as they were."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from hullgeom.partition import Exchanges, find_exchanges
from hullgeom.solid import Mask, Point
from stability.analyses.assessment.survival import Assessor
from stability.flooding.grades import POOLED, Grades
from stability.flooding.hydrostatics import Loading
from stability.flooding.loading_condition import index_conditions
from stability.flooding.types import Residual
from stability.flooding.waterplane import clearances
from stability.model.ship import Ship
from stability.rule_sets.rule_set import RuleSet

_MARGIN = 1e-6  # m, so that rounding never decides which point is under water


def _frame(ship: Ship) -> Any:
    """What the solver takes from a ship under any rule set, less the solids and places that may move."""
    points = [
        replace(each, at=(0.0, 0.0, 0.0), edge=((0.0, 0.0, 0.0),) * len(each.edge))
        for each in ship.critical_points
    ]
    return ship.hull.solid, ship.hull.buoyant, ship.perpendiculars, list(ship.space_numbers), points


class Inputs(NamedTuple):
    """What a variant's floodings depend on, beside the solids and the points that the solver takes from the ship."""

    ship: Ship
    contents: list[tuple[bool | float, ...]]  # of each space: whether it may be full, and each permeability
    loadings: Mapping[str, Loading]

    @classmethod
    def of(cls, rules: RuleSet, assessor: Assessor) -> "Inputs":
        conditions = index_conditions(assessor.ship)
        is_tank = [space in assessor.tanks for space in range(len(assessor.ship.compartments))]

        return cls(
            assessor.ship,
            list(zip(is_tank, *(rules.permeabilities(each) for each in conditions.values()), strict=True)),
            {name: each.loading for name, each in conditions.items()},
        )


def are_comparable(before: Ship, after: Ship) -> bool:
    return bool(_frame(before) == _frame(after))


class Changes:
    """Between two comparable ships. It compares what was built, and never asks which key was set."""

    def __init__(self, before: Inputs, after: Inputs) -> None:
        self._before = before.ship
        self._after = after.ship
        spaces = zip(before.ship.compartments, after.ship.compartments, strict=True)
        self.reshaped = frozenset(n for n, (old, new) in enumerate(spaces) if old.solid is not new.solid)
        contents = zip(before.contents, after.contents, strict=True)
        self.refilled = frozenset(n for n, (old, new) in enumerate(contents) if old != new)
        self._moved = list(self._moved_points())

    def _moved_points(self) -> Iterator[tuple[Point, Point, bool]]:
        """Where each was and is, and whether all that it does is to make s = 0 if under water at equilibrium."""
        for old, new in zip(self._before.critical_points, self._after.critical_points, strict=True):
            if old.edge != new.edge and new.tightness != "watertight":
                is_passive = new.tightness != "unprotected" and not new.follow and not new.between
                yield from ((*pair, is_passive) for pair in zip(old.edge, new.edge, strict=True))

    @property
    def extent(self) -> float:
        """A rough share of the ship that differs, by which to choose among earlier ones."""
        spaces = len(self.reshaped | self.refilled) / len(self._after.compartments)
        points = sum(0.001 if is_passive else 1.0 for _, _, is_passive in self._moved)
        return spaces + points

    @cached_property
    def _exchanges(self) -> Exchanges:
        before, after = ([space.solid for space in ship.compartments] for ship in (self._before, self._after))
        return find_exchanges(before, after, self._after.hull.solid)

    def keeps_bodies(self, grades: Grades) -> Mask:
        """A bulkhead may stand anywhere between spaces that lose the same share of their buoyancy."""
        groups, others = self._exchanges
        is_kept = ~grades[:, others].any(axis=1)
        for group in groups:
            own = grades[:, group]
            is_kept &= (own == own[:, :1]).all(axis=1) & (own[:, 0] != POOLED)
        return np.asarray(is_kept)

    def feeling_points(self, residuals: Residual) -> Mask:
        """Which of many residuals a moved point may bear on.

        A point that ends the range may do so anywhere along the curve, so it bears on all that float. Any other
        does not, if before and after it is dry, or less deep than another.
        """
        floats: Mask = np.equal(np.asarray(residuals.fate, object), np.array("floats", object))
        if not (self._moved and all(is_passive for _, _, is_passive in self._moved)):
            return floats & bool(self._moved)
        points = [point for old, new, _ in self._moved for point in (old, new)]
        lowest = clearances(self._after, residuals, points).min(axis=1)
        return np.asarray(floats & ~(lowest > np.minimum(residuals.clearance, 0.0) + _MARGIN))
