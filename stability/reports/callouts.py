"""Symbols with their tags, placed so that none covers another. Lengths are millimetres on the paper."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from hullgeom.slices import flatten
from hullgeom.solid import Floats
from stability.analyses.plan_items import Item
from stability.reports.lettering import Label, wrap
from stability.reports.palette import INK
from stability.reports.sheet import MARKS, Panel
from stability.reports.symbols import RADIUS, ROUTES, draw_symbol

_SIZE, _WIDEST, _DOT = 6.0, 20.0, 0.4
_ANGLES = np.radians(
    [90, 270, 60, 120, 240, 300, 30, 150, 210, 330, 0, 180, 75, 105, 255, 285, 45, 135, 225, 315]
)
_RING = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_RINGS, _APART = 8, 2.0  # tried together, and the distance between them
_DETOUR = 6.0  # that a leader will make to miss one label or symbol


class _Callout(NamedTuple):
    """Items of one kind that a view shows in one place, such as a mirrored pair in the profile."""

    point: Floats
    kind: str
    layer: str
    label: Label


def _callouts(items: Sequence[Item], axis: int, scale: float) -> list[_Callout]:
    tags: dict[tuple[str, str, float, float], list[str]] = {}
    for item in items:
        if item.at:
            x, y = flatten(item.at, axis)
            tags.setdefault((item.kind, item.group.upper(), round(x, 2), round(y, 2)), []).append(item.tag)
    return [
        _Callout(
            scale * np.array(point), kind, layer, Label(tuple(wrap(" ".join(each), _SIZE, _WIDEST)), _SIZE)
        )
        for (kind, layer, *point), each in tags.items()
    ]


def _squares(centres: Floats, half: float) -> Floats:
    return np.hstack([centres - half, centres + half])


def _beside(label: Label) -> Floats:
    """From a symbol to its tag: right, left, above or below."""
    x, y = np.array(label.half_size) + RADIUS + 0.05
    return np.array([(x, 0), (-x, 0), (0, y), (0, -y)])


def _leader_steps(point: Floats, at: Floats) -> Floats:
    """Points along a leader, clear of its two ends."""
    length = float(np.linalg.norm(at - point))
    return point + np.arange(1.2, length - RADIUS, 1.2)[:, None] * (at - point) / length


def _place_apart(panel: Panel, callout: _Callout) -> tuple[Floats, Floats]:
    """The places of the symbol and its tag, on wider and wider rings until there is room."""
    radii = 2 * RADIUS + _APART * np.arange(_RINGS)
    while True:
        places = callout.point + (radii[:, None, None] * _RING).reshape(-1, 2)
        # The tag goes on the side away from the leader.
        tags = places + _beside(callout.label)[(places[:, 0] < callout.point[0] - 1e-6).astype(int)]
        taken = panel.touches(_squares(places, RADIUS + 0.2)) + panel.touches(callout.label.rectangles(tags))
        if len(free := np.flatnonzero(taken == 0)[:12]):
            steps = [_leader_steps(callout.point, places[each]) for each in free]
            costs = [
                1.2 * len(each) + _DETOUR * np.count_nonzero(panel.touches(_squares(each, 0.1)))
                for each in steps
            ]
            best = free[np.argmin(costs)]
            return places[best], tags[best]
        radii = radii + _APART * _RINGS


def _draw(panel: Panel, callout: _Callout, at: Floats, tag: Floats) -> None:
    with panel.on(callout.layer):
        draw_symbol(panel, callout.kind, at)
        panel.label(callout.label, tag, ground="white")
        if at is not callout.point:
            end = at + RADIUS * 0.5 * (callout.point - at) / np.linalg.norm(callout.point - at)
            panel.lines([[callout.point, end]], INK, 0.35)
            panel.area(shapely.Point(callout.point).buffer(_DOT, 3), INK, "none", 0, MARKS)
            for square in _squares(_leader_steps(callout.point, at), 0.1):
                panel.take(square)


def draw_items(panel: Panel, items: Sequence[Item], axis: int, scale: float) -> None:
    """A symbol stands on its true place if nothing else is near. Otherwise a leader ends there in a dot."""
    for item in (item for item in items if item.route):
        with panel.on(item.group.upper()):
            panel.lines(
                [[scale * np.array(flatten(point, axis)) for point in item.route]], *ROUTES[item.kind]
            )
    callouts = _callouts(items, axis, scale)
    points = np.reshape([each.point for each in callouts], (-1, 2))
    is_alone = (np.abs(points[:, None] - points).max(axis=2, initial=0) < 2 * RADIUS).sum(axis=1) == 1
    for point, alone in zip(points, is_alone, strict=True):
        panel.take(_squares(point, RADIUS if alone else _DOT))
    crowded = []
    for callout, alone in zip(callouts, is_alone, strict=True):
        if (
            alone
            and (tag := panel.free_place(callout.label, callout.point + _beside(callout.label))) is not None
        ):
            _draw(panel, callout, callout.point, tag)
        else:
            crowded.append(callout)
    for callout in crowded:
        _draw(panel, callout, *_place_apart(panel, callout))
