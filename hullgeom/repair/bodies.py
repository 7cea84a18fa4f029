"""Closed bodies become one solid. Those that do not touch stay apart."""

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.notes import Repair, counted, note
from hullgeom.repair.mesh import Mesh, connected_faces
from hullgeom.solid import Floats, Mask, Solid

# A point counts as within if a step in any of these directions takes it in.
_NUDGES = np.array([(0, 0, 0), *((x, y, z) for x in (-1, 1) for y in (-1, 1) for z in (-1, 1))]) / 3**0.5


def no_volume() -> GeometryError:
    return GeometryError("encloses no volume: its faces are flat or loose. Export the hull's whole surface.")


def shells(solid: Solid) -> list[Solid]:
    """Each connected surface by itself. Unlike `Solid.pieces`, this parts a cavity from the body round it."""
    if solid.is_empty:
        return []
    sets = connected_faces(solid.faces)
    if len(sets) == 1:
        return [solid]
    meshes = (Mesh(solid.vertices, solid.faces[each]).compact() for each in sets)
    return [Solid.from_mesh(mesh.vertices, mesh.faces) for mesh in meshes]


def _turned(solid: Solid) -> Solid:
    return Solid.from_mesh(solid.vertices, solid.faces[:, ::-1])


def is_flat(solid: Solid) -> bool:
    return bool(abs(solid.volume) <= solid.tolerance * solid.body.surface_area())


def outward(pieces: list[Solid]) -> list[Solid]:
    """Those that enclose something, each facing outward."""
    return [_turned(piece) if piece.volume < 0 else piece for piece in pieces if not is_flat(piece)]


def unite(bodies: list[Solid]) -> tuple[Solid, list[Repair]]:
    """Space within two bodies counts once, and space that they shut off from the sea counts too."""
    if len(bodies) == 1:
        return bodies[0], []
    solid = Solid.union(bodies)
    repairs = []
    pieces = shells(solid)
    overlap = sum(body.volume for body in bodies) - solid.volume
    # Flat pieces are what uniting leaves of faces that coincide.
    kept = [piece for piece in pieces if piece.volume > 0 and not is_flat(piece)]
    if overlap > 1e-9 * solid.volume or len(kept) < len(bodies):
        repairs.append(Repair(note("repair.united", bodies=len(bodies), kept=len(kept)), max(overlap, 0.0)))
    if len(kept) < len(pieces):
        hollow = solid
        solid = Solid.union(kept)
        voids = sum(piece.volume < 0 and not is_flat(piece) for piece in pieces)
        repairs += counted("repair.voids", voids, solid.volume - hollow.volume)
    return solid, repairs


class ClosedBodies:
    """The bodies that are sound already, and which points lie within them."""

    def __init__(self, reach: float) -> None:
        self.solids: list[Solid] = []
        self._boxes = np.empty((0, 3, 2))
        self._reach = reach

    def add(self, solid: Solid) -> None:
        self.solids.append(solid)
        self._boxes = np.append(self._boxes, [np.add(solid.bounds, (-self._reach, self._reach))], axis=0)

    def holds(self, points: Floats) -> Mask:
        """Which points are inside a body, or within reach of its surface."""
        held = np.zeros(len(points), bool)
        near = (self._boxes[:, :, 0] <= points.max(axis=0)) & (self._boxes[:, :, 1] >= points.min(axis=0))
        for number in np.flatnonzero(near.all(axis=1)):
            for step in _NUDGES * self._reach:
                if held.all():
                    return held
                held[~held] = self.solids[number].holds(points[~held] + step)
        return held

    def holds_faces(self, corners: Floats) -> Mask:
        """Which triangles are within, going by their middles and their corners."""
        held = self.holds(corners.mean(axis=1))
        if held.any():
            held[held] = self.holds(corners[held].reshape(-1, 3)).reshape(-1, 3).all(axis=1)
        return held
