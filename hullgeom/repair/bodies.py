"""Closed bodies become one solid. Those that do not touch stay apart."""

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.repair.mesh import Mesh, components, groups
from hullgeom.repair.result import Repair, counted
from hullgeom.solid import Solid


def no_volume() -> GeometryError:
    return GeometryError("encloses no volume: its faces are flat or loose. Export the hull's whole surface.")


def shells(solid: Solid) -> list[Solid]:
    """Each connected surface by itself. Unlike `Solid.pieces`, this parts a cavity from the body round it."""
    if solid.is_empty:
        return []
    faces = solid.faces
    labels = components(len(solid.vertices), faces[:, :2].ravel(), faces[:, 1:].ravel())
    if labels.max() == 0:
        return [solid]
    meshes = (Mesh(solid.vertices, faces[group]).compact() for group in groups(labels[faces[:, 0]]))
    return [Solid.from_mesh(mesh.vertices, mesh.faces) for mesh in meshes]


def _turned(solid: Solid) -> Solid:
    return Solid.from_mesh(solid.vertices, solid.faces[:, ::-1])


def _is_flat(solid: Solid) -> bool:
    return bool(abs(solid.volume) <= solid.tolerance * solid.body.surface_area())


def outward(pieces: list[Solid]) -> list[Solid]:
    """Those that enclose something, each facing outward."""
    return [_turned(piece) if piece.volume < 0 else piece for piece in pieces if not _is_flat(piece)]


def outward_bodies(solid: Solid) -> tuple[list[Solid], list[Repair]] | None:
    """The bodies of a closed mesh, each facing outward. None if one of them is flat."""
    pieces = shells(solid)
    if not pieces or any(map(_is_flat, pieces)):
        return None
    inverted = sum(piece.volume < 0 for piece in pieces)
    subject = "the mesh" if inverted == len(pieces) else f"{inverted} of {len(pieces):,} bodies"
    repairs = [Repair(f"turned {subject} outward, from inside out", 0.0)] if inverted else []
    return outward(pieces), repairs


def unite(bodies: list[Solid]) -> tuple[Solid, list[Repair]]:
    """Space within two bodies counts once, and space that they shut off from the sea counts too."""
    if len(bodies) == 1:
        return bodies[0], []
    solid, repairs = Solid.union(bodies), []
    pieces, overlap = shells(solid), sum(body.volume for body in bodies) - solid.volume
    if overlap > 1e-9 * solid.volume or len(pieces) < len(bodies):
        outcome = counted(sum(piece.volume > 0 for piece in pieces), "body", "bodies")
        description = f"united {len(bodies):,} bodies into {outcome}, and left out what lay inside another"
        repairs.append(Repair(description, float(np.maximum(overlap, 0.0))))
    if voids := [piece for piece in pieces if piece.volume < 0 and not _is_flat(piece)]:
        hollow, solid = solid, Solid.union(piece for piece in pieces if piece.volume > 0)
        description = f"took in {counted(len(voids), 'space')} that the bodies shut off from the sea"
        repairs.append(Repair(description, solid.volume - hollow.volume))
    return solid, repairs
