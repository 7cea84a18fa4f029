"""Signs that a hull's solid is not the ship that its user meant."""

from collections.abc import Iterator

import numpy as np

from hullgeom.basins import find_basins
from hullgeom.hull import Placement
from hullgeom.notes import Figure, box_note
from hullgeom.solid import Box, Solid, Y
from stability.message import Message

_LONGEST = 500.0  # m; no ship is longer
_SHORTEST = 10.0
_ROUNDING = 0.001  # m, of a height as it is typed
_THINNEST = 0.04  # of its least dimension; a box is over 0.3, and a semi-submersible over 0.1


def place_of(box: Box) -> Message:
    return Message.of(box_note(box))


def _scale_doubt(largest: float, is_length: bool, scale: float | None) -> Message | None:
    size = Message("hull.long" if is_length else "hull.across", size=largest)
    unit = scale or 1
    if largest > 5000:
        return Message("hull.in_millimetres", size=size, scale=0.001 * unit)
    if largest > _LONGEST:
        return Message(
            "hull.in_other_units",
            size=size,
            feet=0.3048 * unit,
            inches=0.0254 * unit,
            centimetres=0.01 * unit,
        )
    if largest < _SHORTEST and (scale is None or largest < 1):
        return Message("hull.too_short" if is_length else "hull.too_small", size=largest)
    return None


def _has_mixed_units(length: float, breadth: float, depth: float) -> bool:
    """Whether it is too thin to be a hull at any scale. A pontoon may be very shallow for its length."""
    most = 300 if length > 2 * max(breadth, depth) else 60
    return max(length, breadth, depth) > most * min(length, breadth, depth)


def size_doubts(bounds: Box, given: Placement) -> list[Message]:
    """What a placed hull's dimensions suggest about its unit and axes, where the user has not settled those."""
    length, breadth, depth = (high - low for low, high in bounds)
    size = Message("hull.size", length=Figure(length), breadth=Figure(breadth), depth=Figure(depth))
    if _has_mixed_units(length, breadth, depth):
        return [Message("hull.mixed_units", size=size)]
    largest = max(length, breadth, depth)
    doubts = [_scale_doubt(largest, largest == length, given.scale)]
    if given.bow is None and max(breadth, depth) > 1.5 * length:
        doubts.append(Message("hull.check_bow", size=size))
    elif given.up is None and depth > 1.3 * breadth:
        doubts.append(Message("hull.check_up", size=size))
    return [doubt for doubt in doubts if doubt]


def side_doubts(bounds: Box, given: Placement) -> list[Message]:
    """A closed half, or one hull of a pair, is a sound solid. Only where it lies gives it away."""
    low, high = bounds[Y]
    if min(-low, high) > 0.05 * (high - low):  # a whole keel or rudder may reach a little past the centreline
        return []
    return [
        Message("hull.to_one_side", low=low + 0.0, high=high + 0.0, shift=given.shift[Y] - (low + high) / 2)
    ]


def unreached_top(key: str, top: float, highest: float, open_top: float | None = None) -> Iterator[Message]:
    """A limit only cuts, but is easily taken to carry the sides up. `key` is that of the message which names it."""
    limit = Message(key, z=top)
    if top > highest + _ROUNDING:
        yield Message("hull.top_above", limit=limit, z=round(highest, 3) + 0.0)
    elif open_top is not None and top > open_top + _ROUNDING:
        yield Message("hull.top_partly", limit=limit, z=round(open_top, 3) + 0.0)


def _dry_spaces(solid: Solid) -> Iterator[Message]:
    if basins := find_basins(solid):
        volume = Figure(sum(each.volume for each in basins))
        yield Message("hull.wells", volume=volume, count=len(basins), place=place_of(basins[0].bounds))


def _plating_alone(solid: Solid) -> Iterator[Message]:
    """Where a scupper or an open end lets the sea in, there is no well to give such a hull away."""
    thickness = 2 * solid.volume / solid.body.surface_area()
    if thickness < _THINNEST * np.ptp(solid.bounds, axis=1).min():
        yield Message("hull.plating", thickness=thickness, volume=Figure(solid.volume))


def buoyancy_doubts(solid: Solid) -> list[Message]:
    """Of what is counted as sea."""
    return [*_dry_spaces(solid), *_plating_alone(solid)]
