"""Signs that a hull's solid is not the ship that its user meant."""

from collections.abc import Iterator

import numpy as np

from hullgeom.basins import find_basins
from hullgeom.notes import Figure, box_note
from hullgeom.solid import Box, Solid
from stability.message import Message

_ROUNDING = 0.001  # m, of a height as it is typed
_THINNEST = 0.04  # of its least dimension; a box is over 0.3, and a semi-submersible over 0.1


def place_of(box: Box) -> Message:
    return Message.of(box_note(box))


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
