"""The quick way, for a mesh that is closed already, or is a series of closed bodies."""

import numpy as np

from hullgeom.repair.bodies import is_flat, outward, shells, unite
from hullgeom.repair.log import Repair, Repaired, dropped
from hullgeom.repair.mesh import Mesh, is_proper
from hullgeom.repair.weld import scrambled
from hullgeom.solid import Solid


def _is_closed(mesh: Mesh) -> bool:
    """Whether every edge is used just once in each direction."""
    starts, ends, count = mesh.faces.ravel(), np.roll(mesh.faces, -1, axis=1).ravel(), len(mesh.vertices)
    forward, backward = np.sort(starts * count + ends), np.sort(ends * count + starts)
    return bool(np.array_equal(forward, backward) and (forward[1:] != forward[:-1]).all())


def _in_series(mesh: Mesh) -> list[Mesh]:
    """The closed bodies that follow one another in the file. Nothing else tells them apart if they share edges.

    Each edge adds a number that its reverse takes away, so the running sum is zero where a body ends.
    """
    sums = np.zeros(len(mesh.faces), np.uint64)
    for corner in range(3):
        starts, ends = mesh.faces[:, corner - 1], mesh.faces[:, corner]
        sums += scrambled([starts, ends]) - scrambled([ends, starts])
    lasts = np.flatnonzero(np.cumsum(sums) == 0) + 1
    if len(lasts) < 2 or lasts[-1] != len(sums) or np.diff(lasts, prepend=0).min() < 4:
        return []
    runs = np.split(mesh.faces, lasts[:-1])
    if len({np.unique(run).tobytes() for run in runs}) < len(runs):
        return []  # One body twice: dropping its faces is surer than uniting it with itself.
    bodies = [Mesh(mesh.vertices, run).compact() for run in runs]
    return bodies if all(map(_is_closed, bodies)) else []


def as_given(mesh: Mesh) -> Repaired | None:
    """The solid, or None if the mesh needs more than turning and uniting."""
    proper = mesh.keeping(is_proper(mesh.faces))
    bodies = [proper] if _is_closed(proper) else _in_series(proper)
    pieces = [
        piece
        for body in bodies
        if len(body.faces)
        for piece in shells(Solid.from_mesh(body.vertices, body.faces))
    ]
    if not pieces or any(map(is_flat, pieces)):
        return None
    repairs = dropped(len(mesh.faces) - len(proper.faces), "zero-area")
    if inverted := sum(piece.volume < 0 for piece in pieces):
        subject = "the mesh" if inverted == len(pieces) else f"{inverted} of {len(pieces):,} bodies"
        repairs.append(Repair(f"turned {subject} outward, from inside out", 0.0))
    solid, uniting = unite(outward(pieces))
    return Repaired(solid, (*repairs, *uniting))
