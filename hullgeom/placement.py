"""From a file's units and axes to the ship's."""

from dataclasses import dataclass

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.solid import Box, Floats, Point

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


def _scale_doubt(length: float, scale: float | None) -> str | None:
    if length > _LONGEST:
        likely = "millimetres" if length > 5000 else "feet, inches or centimetres"
        setting = "0.001" if length > 5000 else "0.3048, 0.0254 or 0.01"
        return f"it is {length:,.0f} m long, which suggests {likely}. If so, set hull.scale = {setting}."
    if length < _SHORTEST and (scale is None or length < 1):
        return (
            f"it is only {length:.3g} m long, which suggests a model scale or a wrong unit. "
            "Set hull.scale to the ship's metres per file unit."
        )
    return None


def size_doubts(bounds: Box, given: Placement) -> list[str]:
    """What a placed hull's dimensions suggest about its unit and axes, where the user has not settled those."""
    length, breadth, depth = (high - low for low, high in bounds)
    doubts = [_scale_doubt(max(length, breadth, depth), given.scale)]
    size = f"it is {length:.4g} m long, {breadth:.4g} m wide and {depth:.4g} m deep"
    if given.bow is None and max(breadth, depth) > 1.5 * length:
        doubts.append(f"{size}. Check hull.bow, the file axis that points forward.")
    elif given.up is None and depth > 1.3 * breadth:
        doubts.append(f"{size}. Check hull.up, the file axis that points up, and hull.mirror.")
    return [doubt for doubt in doubts if doubt]
