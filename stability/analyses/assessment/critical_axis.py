"""Find the axis about which each criterion has its least margin."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats
from stability.flooding.any_axis import FIRST_INTERCEPT, AxisCurves, AxisSolver, Equilibrium, Integers, Walk
from stability.rule_sets.offshore import EQUILIBRIUM, GM
from stability.rule_sets.offshore_points import Mask
from stability.rule_sets.rule_set import Case, Criterion, RuleSet

_NARROWINGS = 26  # at most, as where a margin has a corner or a step: from 20° to 0.0001°
_GOLDEN = 0.381966
NOISE = 1e-6  # margins closer than this are the same
# Degrees. A curve that forks is solved again about the axes this far to each side, where it takes each branch.
BESIDE = np.array([-1e-3, 1e-3])


class Samples(NamedTuple):
    """Curves that were solved, the evenly spaced ones first."""

    equilibria: Integers
    azimuths: Floats
    curves: AxisCurves
    figures: Floats  # by criterion: what is required, the actual figure and the margin

    @property
    def margins(self) -> Floats:
        return self.figures[:, -1]

    def only(self, kept: Mask) -> "Samples":
        curves = AxisCurves._make(each[kept] for each in self.curves)
        return Samples(self.equilibria[kept], self.azimuths[kept], curves, self.figures[..., kept])

    def least(self, criterion: int, among: Integers) -> int:
        """The place of the least margin. Of those that tie, the first, unless that would hide a failure."""
        margins = self.margins[criterion, among]
        least = margins.min()
        return int(among[np.argmax((margins <= least + NOISE) & (np.sign(margins) == np.sign(least)))])


class Search(NamedTuple):
    samples: Samples
    grid: Floats  # the margins about the evenly spaced axes, by criterion, equilibrium and direction


def _joined(parts: Sequence[Samples]) -> Samples:
    equilibria, azimuths, curves, figures = zip(*parts, strict=True)
    joined = AxisCurves(*(np.concatenate(each) for each in zip(*curves, strict=True)))
    return Samples(
        np.concatenate(equilibria), np.concatenate(azimuths), joined, np.concatenate(figures, axis=-1)
    )


def axis_criteria(rules: RuleSet) -> list[Criterion]:
    """Those that depend on the axis."""
    return [each for each in rules.criteria if each is not GM]


def _dips(
    margins: Floats, criteria: Sequence[Criterion], walk: Walk, is_verdict_only: bool
) -> tuple[Integers, ...]:
    """The criterion, equilibrium and direction of each dip in the grid that could hold the least margin, or a failure.

    Between two directions a margin is taken to fall by no more than it changes over a step beside them.
    """
    before = np.roll(margins, 1, axis=2)
    after = np.roll(margins, -1, axis=2)
    with np.errstate(invalid="ignore"):
        fall = np.maximum(before, after) - margins
        floor = margins - fall
    could_fail = (floor < 0) & (margins.min(axis=2, keepdims=True) >= 0)
    is_sought = np.array([each.is_narrowed and not is_verdict_only for each in criteria])
    could_govern = (floor < margins.min(axis=(1, 2), keepdims=True)) & is_sought[:, None, None]
    if walk.kind == FIRST_INTERCEPT.kind:
        # With no range asked for, only its heel shows that a case is about to be blown over.
        heels = criteria.index(EQUILIBRIUM)
        could_fail[heels] |= floor[heels] < margins[heels].min(axis=1, keepdims=True)
    if is_verdict_only:  # One failure decides a case.
        could_fail &= margins.min(axis=(0, 2), keepdims=True) >= 0
    is_dip = (margins <= before) & (margins <= after) & np.isfinite(margins) & (fall > NOISE)
    return np.nonzero(is_dip & (could_fail | could_govern))


def search(
    solver: AxisSolver,
    equilibria: Sequence[Equilibrium],
    rules: RuleSet,
    case: Case,
    walk: Walk,
    directions: int,
    is_verdict_only: bool,
) -> Search:
    """Try evenly spaced directions, then narrow in on the dips by golden section."""
    asked = axis_criteria(rules)
    parts: list[Samples] = []

    def solve(numbers: Integers, azimuths: Floats) -> Samples:
        curves = solver.heel([equilibria[n] for n in numbers], azimuths, walk)
        return Samples(
            numbers, azimuths % 360, curves, np.array([each.figures(curves, case) for each in asked])
        )

    def margins_about(numbers: Integers, azimuths: Floats) -> Floats:
        """Where a curve forks, those of the worse branch."""
        found = solve(numbers, azimuths)
        forks = found.curves.forks
        parts.append(found.only(~forks))
        if forks.any():
            branches = [solve(numbers[forks], azimuths[forks] + beside) for beside in BESIDE]
            parts.extend(branches)
            found.margins[:, forks] = np.minimum(*(each.margins for each in branches))
        return found.margins

    step = 360 / directions
    grid = margins_about(
        np.repeat(np.arange(len(equilibria)), directions),
        np.tile(np.arange(directions) * step, len(equilibria)),
    ).reshape(len(asked), len(equilibria), directions)
    criteria, numbers, places = _dips(grid, asked, walk, is_verdict_only)
    # Each row is a bracket: its low end, the best so far and its high end.
    around = places[:, None] + np.array([-1, 0, 1])
    axes = around * step
    margins = grid[criteria[:, None], numbers[:, None], around % directions]
    for _ in range(_NARROWINGS):
        is_open = margins.max(axis=1) > margins[:, 1] + NOISE
        criteria, numbers, axes, margins = (each[is_open] for each in (criteria, numbers, axes, margins))
        if not len(axes):
            break
        low, at, high = axes.T
        rows = np.arange(len(axes))
        wider = np.where(high - at > at - low, 2, 0)
        tried = at + _GOLDEN * (axes[rows, wider] - at)
        found = margins_about(numbers, tried)[criteria, rows]
        is_lower = found < margins[:, 1]
        for bracket, new in ((axes, tried), (margins, found)):
            bracket[rows, np.where(is_lower, 2 - wider, wider)] = np.where(is_lower, bracket[:, 1], new)
            bracket[is_lower, 1] = new[is_lower]
    return Search(_joined(parts), grid)
