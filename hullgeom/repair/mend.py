"""The steps of a repair, in order."""

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.repair.result import Repair, Repaired
from hullgeom.solid import Faces, Floats, Solid


def _weld(corners: Floats) -> tuple[Floats, Faces]:
    points = corners.reshape(-1, 3)
    order = np.lexsort(points.T)
    is_new = np.append(True, np.diff(points[order], axis=0).any(axis=1))
    numbers = np.empty(len(points), np.int64)
    numbers[order] = np.cumsum(is_new) - 1
    faces = numbers.reshape(-1, 3)
    return points[order[is_new]], faces[(faces != np.roll(faces, 1, axis=1)).all(axis=1)]


def _require_closed(vertices: Floats, faces: Faces) -> None:
    starts, ends = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
    unpaired = np.setxor1d(starts * len(vertices) + ends, ends * len(vertices) + starts)
    if len(unpaired):
        x, y, z = vertices[unpaired[0] // len(vertices)]
        raise GeometryError(
            f"is open, or has faces turned the wrong way, at {len(unpaired) // 2} edges, the first near "
            f"x {x:.3f}, y {y:.3f}, z {z:.3f}. Export it as one watertight body."
        )


def mend(corners: Floats, *, mirror: bool | None = None) -> Repaired:
    """One solid from (n, 3, 3) triangles in ship axes. `mirror` says whether they are half a hull."""
    vertices, faces = _weld(corners)
    _require_closed(vertices, faces)
    solid, repairs = Solid.from_mesh(vertices, faces), []
    if solid.volume < 0:
        solid = Solid.from_mesh(vertices, faces[:, ::-1])
        repairs.append(Repair("the mesh was inside out, and was turned", 0.0))
    pieces = solid.pieces()
    if not pieces or min(piece.volume for piece in pieces) <= 0:
        raise GeometryError("has a body that is flat or inside out. Export it as one watertight body.")
    return Repaired(Solid.union(pieces) if len(pieces) > 1 else solid, tuple(repairs))
