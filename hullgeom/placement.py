"""From a file's units and axes to the ship's."""

from dataclasses import dataclass

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.solid import Floats, Point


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
