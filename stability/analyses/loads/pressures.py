"""z_FD, θ_FD and the pressures that follow from them [C 4.4.4.1, C 4.6.5.2, C 4.6.5.3]."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats
from stability.analyses.index.damage_waterplanes import Contributing, ContributingStage, Heads
from stability.analyses.loads.results import PointLoad
from stability.flooding.waterplane import sea_at
from stability.model.geometry.deck_line import DeckLine
from stability.rules.classnk import flooded_pressure as rule
from stability.shipfile.tables.point_table import NamedPoint


class Extremes(NamedTuple):
    """The final stages with the highest waterline and with the greatest heel."""

    deepest: ContributingStage
    steepest: ContributingStage

    @property
    def waterline(self) -> tuple[float, float]:
        """z_FD in m, and θ_FD in degrees."""
        return self.deepest.draught, abs(self.steepest.heel)


def _greatest(
    stages: Sequence[ContributingStage], size: Callable[[ContributingStage], float]
) -> ContributingStage:
    """On a tie, the first that its case shows."""
    most = max(map(size, stages))
    return max((stage for stage in stages if size(stage) >= most - 1e-9), key=lambda stage: stage.governs)


def find_extremes(contributing: Contributing) -> Extremes | None:
    """None if no damage has s > 0."""
    if not (finals := [stage for stage in contributing.stages if stage.is_final]):
        return None
    deepest = _greatest(finals, lambda each: each.draught)
    return Extremes(deepest, _greatest(finals, lambda each: abs(each.heel)))


def _case_by_case(contributing: Contributing, at: Floats) -> Heads:
    """The rule's head is the depth of a point to port, under a waterplane heeled to port with no trim."""
    untrimmed = tuple(
        stage._replace(sea=sea_at((0.0, 0.0, stage.draught), -math.radians(abs(stage.heel)), 0.0, 0.0))
        for stage in contributing.stages
        if stage.is_final
    )
    x, y, z = at.T
    return replace(contributing, stages=untrimmed).worst_heads(np.column_stack([x, np.abs(y), z]))


def _cases(found: Heads, least: Floats | float) -> list[int | None]:
    """The case of each head that is over `least`."""
    pairs = zip(found.stages, found.heads > least, strict=True)
    return [stage.case if stage and counts else None for stage, counts in pairs]


def point_loads(
    contributing: Contributing, extremes: Extremes, deck: DeckLine, points: Sequence[NamedPoint]
) -> tuple[PointLoad, ...]:
    at = np.array([point.at for point in points], dtype=float).reshape(-1, 3)
    x, y, z = at.T
    z_fb = deck.at(x)
    z_fd, theta_fd = extremes.waterline
    by_case = _case_by_case(contributing, at)
    sea = contributing.worst_heads(at)
    head = np.maximum(rule.local_head(y, z, z_fb, z_fd, theta_fd), 0.0)
    to_deck = rule.head_fd3(z, z_fb)
    fd3 = zip(rule.pressure(to_deck).tolist(), z_fb.tolist(), strict=True)
    columns = (
        z_fb.tolist(),
        head.tolist(),
        rule.pressure(head).tolist(),
        rule.pressure(rule.head_fd1(y, z, z_fd, theta_fd)).tolist(),
        rule.pressure(rule.head_fd2(y, z, z_fd, theta_fd)).tolist(),
        [pressure if rule.needs_fd3(z_fd, height) else None for pressure, height in fd3],
        rule.pressure(np.maximum(by_case.heads, to_deck)).tolist(),
        _cases(by_case, np.maximum(to_deck, 0.0)),
        rule.pressure(sea.heads).tolist(),
        _cases(sea, 0.0),
    )
    return tuple(PointLoad(point.name, point.at, *row) for point, *row in zip(points, *columns, strict=True))
