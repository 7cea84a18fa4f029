"""From a file's units and axes to the ship's."""

from dataclasses import dataclass

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.repair.log import figure
from hullgeom.solid import Box, Floats, Point, Y

_LONGEST = 500.0  # m; no ship is longer
_SHORTEST = 10.0


def _direction(axis: str) -> Floats:
    return np.asarray(np.eye(3)["xyz".index(axis[-1])] * (-1.0 if axis[0] == "-" else 1.0))


@dataclass(frozen=True)
class Placement:
    """Scale, then turn the file's axes `bow` and `up` onto +x and +z, then shift.

    None stands for what the file says, or else for metres, +x and +z.
    """

    scale: float | None = None
    bow: str | None = None
    up: str | None = None
    shift: Point = (0.0, 0.0, 0.0)

    def completed(self, unit: float, bow: str, up: str | None) -> "Placement":
        """With a file's own unit and axes wherever none was given."""
        bow = self.bow or bow
        return Placement(
            self.scale or unit, bow, self.up or (up if up and up[-1] != bow[-1] else None), self.shift
        )

    def apply(self, points: Floats) -> Floats:
        bow = self.bow or "+x"
        up = self.up or ("+y" if bow[-1] == "z" else "+z")
        if up[-1] == bow[-1]:
            raise GeometryError(f'bow = "{bow}" and up = "{up}" lie on one axis. Change one of them.')
        forward, upward = _direction(bow), _direction(up)
        turn = np.array([forward, np.cross(upward, forward), upward])
        return np.asarray((self.scale or 1.0) * points @ turn.T + self.shift)


def _scale_doubt(largest: float, way: str, scale: float | None) -> str | None:
    if largest > _LONGEST:
        likely = "millimetres" if largest > 5000 else "feet, inches or centimetres"
        units = (0.001,) if largest > 5000 else (0.3048, 0.0254, 0.01)
        setting = " or ".join(f"{unit * (scale or 1):g}" for unit in units)
        return f"it is {largest:,.0f} m {way}, which suggests {likely}. If so, set hull.scale = {setting}."
    if largest < _SHORTEST and (scale is None or largest < 1):
        return (
            f"it is only {largest:.3g} m {way}, which suggests a model scale or a wrong unit. "
            "Set hull.scale to the ship's metres per file unit."
        )
    return None


def _has_mixed_units(length: float, breadth: float, depth: float) -> bool:
    """Whether it is too thin to be a hull at any scale. A pontoon may be very shallow for its length."""
    most = 300 if length > 2 * max(breadth, depth) else 60
    return max(length, breadth, depth) > most * min(length, breadth, depth)


def size_doubts(bounds: Box, given: Placement) -> list[str]:
    """What a placed hull's dimensions suggest about its unit and axes, where the user has not settled those."""
    length, breadth, depth = (high - low for low, high in bounds)
    size = f"it is {figure(length)} m long, {figure(breadth)} m wide and {figure(depth)} m deep"
    if _has_mixed_units(length, breadth, depth):
        return [
            f"{size}, which suggests that its axes are in different units. No scale alone can mend that: give "
            "x, y and z in one unit. In an offset table, hull.stations and hull.waterlines can multiply the "
            "labels into the unit of the offsets."
        ]
    largest = max(length, breadth, depth)
    doubts = [_scale_doubt(largest, "long" if largest == length else "across", given.scale)]
    if given.bow is None and max(breadth, depth) > 1.5 * length:
        doubts.append(f"{size}. Check hull.bow, the file axis that points forward.")
    elif given.up is None and depth > 1.3 * breadth:
        doubts.append(f"{size}. Check hull.up, the file axis that points up, and hull.mirror.")
    return [doubt for doubt in doubts if doubt]


def side_doubts(bounds: Box, given: Placement) -> list[str]:
    """A closed half, or one hull of a pair, is a sound solid. Only where it lies gives it away."""
    low, high = bounds[Y]
    if min(-low, high) > 0.05 * (high - low):  # a whole keel or rudder may reach a little past the centreline
        return []
    return [
        f"it lies to one side of the centreline (y {low + 0.0:.4g} to {high + 0.0:.4g}), and was taken as the "
        "whole hull. If it is one side of the ship, set hull.mirror = true. If it is whole, centre it with a y of "
        f"{given.shift[Y] - (low + high) / 2:.6g} in hull.shift, or set hull.mirror = false."
    ]
