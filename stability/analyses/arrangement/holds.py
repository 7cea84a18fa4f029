"""The double bottom and the double sides of each hold, as the structure's spans."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats, Point, X, Y, Z, area_vectors
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.find_bulkheads import SHELL_USES
from stability.analyses.arrangement.layout import Survey
from stability.rules.solas.permeability import CARGO_USES

_HOPPER = 0.34  # the sine of 20°; a plate that leans further is no part of the side


class Panel(NamedTuple):
    """A hold's inner bottom or inner side: its extent along each axis, and its middle."""

    hold: int
    size: Point
    at: Point


def _panel(hold: int, parts: list[Floats]) -> Panel:
    points = np.concatenate(parts).reshape(-1, 3)
    low, high = points.min(axis=0), points.max(axis=0)
    return Panel(hold, tuple((high - low).tolist()), tuple(((low + high) / 2).tolist()))


def _main_level(corners: Floats) -> Floats:
    """The triangles at the height that has most level area. All of them, if none is level."""
    is_level = np.ptp(corners[..., Z], axis=1) <= SLACK
    if not is_level.any():
        return corners
    level = corners[is_level]
    heights = np.unique(level[:, 0, Z].round(2), return_inverse=True)[1]
    return level[heights == np.bincount(heights, np.abs(area_vectors(level)[:, Z])).argmax()]


def inner_bottoms(survey: Survey) -> list[Panel]:
    """The largest level part of each, so no hopper or well. A hold on a deck above the waterline has none."""
    cargo, tanks = survey.used_as(*CARGO_USES), survey.used_as(*SHELL_USES)
    floors: dict[int, list[Floats]] = defaultdict(list)
    for deck in survey.ship.boundaries:
        below, hold = deck.ordered
        is_low = deck.corners[..., Z].min(axis=1) < survey.ship.deepest_draught
        if deck.axis == Z and hold in cargo and below in tanks and is_low.any():
            floors[hold].append(deck.corners[is_low])
    return [_panel(hold, [_main_level(np.concatenate(parts))]) for hold, parts in sorted(floors.items())]


def _side(survey: Survey, hold: int, corners: Floats) -> Panel:
    """Its height runs from the top of any hopper, and stops at the deck [C 7.3.1.6]."""
    _, (length, breadth, _), at = _panel(hold, [corners])
    heights = corners[..., Z]
    vectors = area_vectors(corners)
    is_sloping = np.abs(vectors[:, Z]) > _HOPPER * np.linalg.norm(vectors, axis=1)
    foot = heights.min()
    hopper = heights[is_sloping & (heights.min(axis=1) <= foot + SLACK)]
    top = min(heights.max(), survey.deck.at(at[X]))
    if hopper.size and hopper.max() < top - SLACK:
        foot = hopper.max()
    return Panel(hold, (length, breadth, float(top - foot if top > foot else np.ptp(heights))), at)


def double_sides(survey: Survey) -> list[Panel]:
    """Each side of a hold that tanks or voids line for more than half its area."""
    cargo, tanks = survey.used_as(*CARGO_USES), survey.used_as(*SHELL_USES)
    walls = defaultdict(list)
    for wall in survey.ship.boundaries:
        for side, (hold, wing) in enumerate((wall.ordered, wall.ordered[::-1])):
            if wall.axis == Y and hold in cargo and wing in tanks:
                walls[hold, side].append(wall)
    panels = []
    for (hold, _), lining in sorted(walls.items()):
        size = np.ptp(survey.spaces[hold].solid.bounds, axis=1)
        if sum(wall.area for wall in lining) > size[X] * size[Z] / 2:
            panels.append(_side(survey, hold, np.concatenate([wall.corners for wall in lining])))
    return panels
