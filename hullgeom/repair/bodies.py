"""Closed bodies become one solid. Those that do not touch stay apart."""

from hullgeom.errors import GeometryError
from hullgeom.repair.log import Repair, counted
from hullgeom.repair.mesh import Mesh, components, groups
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


def is_flat(solid: Solid) -> bool:
    return bool(abs(solid.volume) <= solid.tolerance * solid.body.surface_area())


def outward(pieces: list[Solid]) -> list[Solid]:
    """Those that enclose something, each facing outward."""
    return [_turned(piece) if piece.volume < 0 else piece for piece in pieces if not is_flat(piece)]


def unite(bodies: list[Solid]) -> tuple[Solid, list[Repair]]:
    """Space within two bodies counts once, and space that they shut off from the sea counts too."""
    if len(bodies) == 1:
        return bodies[0], []
    solid, repairs = Solid.union(bodies), []
    pieces, overlap = shells(solid), sum(body.volume for body in bodies) - solid.volume
    # Flat pieces are what uniting leaves of faces that coincide.
    kept = [piece for piece in pieces if piece.volume > 0 and not is_flat(piece)]
    if overlap > 1e-9 * solid.volume or len(kept) < len(bodies):
        description = (
            f"united {len(bodies):,} bodies into {len(kept):,}, and left out what lay inside another"
        )
        repairs.append(Repair(description, max(overlap, 0.0)))
    if len(kept) < len(pieces):
        hollow, solid = solid, Solid.union(kept)
        if voids := sum(piece.volume < 0 and not is_flat(piece) for piece in pieces):
            description = f"took in {counted(voids, 'space')} that the bodies shut off from the sea"
            repairs.append(Repair(description, solid.volume - hollow.volume))
    return solid, repairs
