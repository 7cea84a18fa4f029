"""Damages whose water goes no further than the breach. Each has one stage, so all are judged together, as arrays."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Faces as Integers
from hullgeom.solid import Floats, Mask
from stability.analyses.assessment.ranking import Runs, Sides
from stability.analyses.assessment.worst import Ending, Stage, Survival, Tanks
from stability.flooding.progression.block import MOST_COMBINED_TANKS
from stability.flooding.progression.follower import too_many_tanks
from stability.flooding.progression.stages import State
from stability.flooding.residuals import residuals_of
from stability.flooding.table import Sets, Table, packed, unpacked
from stability.flooding.types import Flooding
from stability.model.ship import Ship
from stability.rule_sets.rule_set import Case, Criterion, RuleSet

_AT_A_TIME = 4096  # damages that are made into objects


class Ways(NamedTuple):
    """A row for each way in which the tanks of some damages are tried. Those of one damage come together."""

    damages: Integers
    opened: Sets
    full: Sets


def _combinations(ship: Ship, tanks: Tanks) -> Iterator[tuple[int, ...]]:
    if len(tanks) > MOST_COMBINED_TANKS:
        raise too_many_tanks(ship, len(tanks))
    for count in range(1, len(tanks) + 1):
        yield from combinations(sorted(tanks), count)


def ways_of(ship: Ship, rules: RuleSet, damages: Sequence[tuple[int, ...]], tanks: Tanks) -> Ways:
    count = len(ship.compartments)
    opened = packed(damages, count)
    if rules.tanks == "combinations":
        tried = [
            (n, full)
            for n, spaces in enumerate(damages)
            for full in _combinations(ship, tanks.intersection(spaces))
        ]
        owners = np.array([n for n, _ in tried], np.int64)
        full = packed([full for _, full in tried], count)
    else:
        full = opened & packed([tanks if rules.tanks == "both" else ()], count)
        owners = np.flatnonzero(full.any(axis=1))
        full = full[owners]
    owners = np.append(np.arange(len(damages)), owners)
    order = np.argsort(owners, kind="stable")
    return Ways(owners[order], opened[owners[order]], np.vstack([np.zeros_like(opened), full])[order])


class AtOnce(NamedTuple):
    """Some damages in one condition, by one criterion. Each array has the worst way of each damage."""

    criterion: Criterion
    damages: Sequence[tuple[int, ...]]
    tanks: Tanks
    table: Table
    ways: Integers  # its row of the table
    is_port: Mask
    full: Sets
    figures: Floats  # three rows: what is required, the actual figure and the margin
    pitch: Floats
    case: Case

    @property
    def actual(self) -> Floats:
        return np.asarray(self.figures[1])

    @property
    def times(self) -> dict[str, Floats]:
        return {}

    def endings(self, places: Integers) -> Iterator[Ending]:
        state = State(self.table.family)
        count = len(self.table.permeabilities)
        for start in range(0, len(places), _AT_A_TIME):
            part = places[start : start + _AT_A_TIME]
            fulls = unpacked(self.full[part], count)
            for place, sides, is_port, figures, full, full_count in zip(
                part.tolist(),
                residuals_of(self.table.rows[self.ways[part]], self.table.labels),
                self.is_port[part].tolist(),
                self.figures[:, part].T.tolist(),
                fulls,
                fulls.sum(axis=1).tolist(),
                strict=True,
            ):
                reached = frozenset(self.damages[place])
                tanks = self.tanks & reached
                filled = tanks if full_count == len(tanks) else Tanks(full.nonzero()[0].tolist())
                stage = Stage._make((state, sides[-is_port], self.criterion, *figures, sides, self.case))
                yield Ending(stage, stage, reached, tanks, filled)

    def survivals(self, places: Integers) -> Iterator[Survival]:
        family = self.table.family
        shares = self.table.permeabilities.tolist()
        damages = map(self.damages.__getitem__, places.tolist())
        for spaces, (bare, _, reached, tanks, full) in zip(damages, self.endings(places), strict=True):
            own = tuple([0.0 if space in full else shares[space] for space in spaces])
            flooding = Flooding(family.loading, spaces, own, *family[3:])
            stage = Stage(State(flooding), *bare[1:])
            yield Survival(stage, stage, [stage], (), reached, tanks, full, {})


def judge_at_once(
    rules: RuleSet, case: Case, damages: Sequence[tuple[int, ...]], tanks: Tanks, ways: Ways, table: Table
) -> Iterator[AtOnce]:
    """By each criterion. The table has a row for each way."""
    sides = Sides(case, table.rows, table.labels)
    runs = Runs(ways.damages)
    for criterion in rules.criteria:
        figures = sides.figures(criterion)
        worse = sides.worse(figures[-1])
        worst = runs.first(runs.are_least(figures[-1, worse]))
        chosen = worse[worst]
        found = (worst, sides.are_port(chosen), ways.full[worst], figures[:, chosen], sides.pitch(chosen))
        yield AtOnce(criterion, damages, tanks, table, *found, case)
