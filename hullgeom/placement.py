"""From a file's units and axes to the ship's."""

from dataclasses import dataclass

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.solid import Floats, Point


def _direction(axis: str) -> Floats:
    return np.asarray(np.eye(3)["xyz".index(axis[-1])] * (-1.0 if axis[0] == "-" else 1.0))


@dataclass(frozen=True)
class Placement:
    """Scale, then turn the file's axes `bow` and `up` onto +x and +z, then shift."""

    scale: float = 1.0
    bow: str = "+x"
    up: str | None = None
    shift: Point = (0.0, 0.0, 0.0)

    def apply(self, points: Floats) -> Floats:
        up = self.up or ("+y" if self.bow[-1] == "z" else "+z")
        if up[-1] == self.bow[-1]:
            raise GeometryError(f'bow = "{self.bow}" and up = "{up}" lie on one axis. Change one of them.')
        forward, upward = _direction(self.bow), _direction(up)
        turn = np.array([forward, np.cross(upward, forward), upward])
        return np.asarray(self.scale * points @ turn.T + self.shift)
