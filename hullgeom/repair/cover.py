"""Which points lie within the bodies that are already closed."""

import numpy as np

from hullgeom.repair.mesh import Mask
from hullgeom.solid import Floats, Solid

# A point counts as within if a step in any of these directions takes it in.
_STEPS = np.array([(0, 0, 0), *((x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1))]) / 3**0.5


class Cover:
    def __init__(self, reach: float) -> None:
        self.solids: list[Solid] = []
        self._boxes, self._reach = np.empty((0, 3, 2)), reach

    def add(self, solid: Solid) -> None:
        self.solids.append(solid)
        self._boxes = np.append(self._boxes, [np.add(solid.bounds, (-self._reach, self._reach))], axis=0)

    def holds(self, points: Floats) -> Mask:
        """Which points are inside a body, or within reach of its surface."""
        held = np.zeros(len(points), bool)
        near = (self._boxes[:, :, 0] <= points.max(axis=0)) & (self._boxes[:, :, 1] >= points.min(axis=0))
        for number in np.flatnonzero(near.all(axis=1)):
            for step in _STEPS * self._reach:
                if held.all():
                    return held
                held[~held] = np.array(self.solids[number].body.winding_number(points[~held] + step)) > 0
        return held

    def holds_faces(self, corners: Floats) -> Mask:
        """Which triangles are within, going by their middles and their corners."""
        held = self.holds(corners.mean(axis=1))
        if held.any():
            held[held] = self.holds(corners[held].reshape(-1, 3)).reshape(-1, 3).all(axis=1)
        return held
