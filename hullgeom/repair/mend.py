"""The steps of a repair, in order."""

from dataclasses import replace

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.repair.assembly import assemble
from hullgeom.repair.bodies import no_volume, outward_bodies, unite
from hullgeom.repair.junctions import join_junctions
from hullgeom.repair.mesh import Mesh, Tolerances, is_proper, place
from hullgeom.repair.mirror import is_plain_half, mirrored
from hullgeom.repair.patches import find_patches
from hullgeom.repair.result import Repair, Repaired, counted
from hullgeom.repair.skins import find_skins
from hullgeom.repair.twins import find_twins
from hullgeom.repair.weld import drop_needless, weld_equal, weld_near
from hullgeom.solid import Floats, Solid

MOST_FREE_EDGES = 500_000  # after welding


def _is_closed(mesh: Mesh) -> bool:
    """Whether every edge is used just once in each direction."""
    starts, ends, count = mesh.faces.ravel(), np.roll(mesh.faces, -1, axis=1).ravel(), len(mesh.vertices)
    forward, backward = np.sort(starts * count + ends), np.sort(ends * count + starts)
    return bool(np.array_equal(forward, backward) and (forward[1:] != forward[:-1]).all())


def _dropped(count: int, kind: str) -> list[Repair]:
    return [Repair(f"dropped {counted(count, f'{kind} face')}", 0.0)] if count else []


def _as_given(mesh: Mesh) -> Repaired | None:
    """The quick way, for a mesh that is closed already."""
    proper = mesh.keeping(is_proper(mesh.faces))
    if len(proper.faces) == 0 or not _is_closed(proper):
        return None
    if (outward := outward_bodies(Solid.from_mesh(proper.vertices, proper.faces))) is None:
        return None
    solid, uniting = unite(outward[0])
    return Repaired(
        solid, (*_dropped(len(mesh.faces) - len(proper.faces), "zero-area"), *outward[1], *uniting)
    )


def _tidied(mesh: Mesh) -> tuple[Mesh, Tolerances, list[Repair]]:
    mesh, flat, repeated = drop_needless(mesh, Tolerances.of(mesh.vertices))
    if len(mesh.faces) == 0:
        raise no_volume()
    if flat:
        mesh = mesh.compact()  # A stray point must not set the hull's size.
    tolerances = Tolerances.of(mesh.vertices)
    mesh, welding = weld_near(mesh, tolerances)
    return mesh, tolerances, [*_dropped(flat, "zero-area"), *_dropped(repeated, "duplicate"), *welding]


def _closed(mesh: Mesh, tolerances: Tolerances) -> Repaired:
    if len(mesh.faces) == 0:
        raise no_volume()
    if len(mesh.free) > MOST_FREE_EDGES:
        raise GeometryError(
            f"has {len(mesh.free):,} edges that meet no other, at {place(mesh.vertices[mesh.free_vertices])}. "
            f"At most {MOST_FREE_EDGES:,} can be mended. Export it with its surfaces joined."
        )
    mesh, repairs = join_junctions(mesh, tolerances)
    patches = find_patches(mesh)
    if (twins := find_twins(patches, tolerances)).any():
        patches = find_patches(mesh.keeping(~twins))
        repairs.append(Repair(f"dropped {counted(int(twins.sum()), 'face')} that covered a patch twice", 0.0))
    skins = find_skins(patches, tolerances)
    if turned := int(skins.turned.sum()):
        repairs.append(Repair(f"turned {counted(turned, 'face')} outward", 0.0))
    hull = assemble(patches.mesh, skins, tolerances)
    return replace(hull, repairs=(*repairs, *hull.repairs))


def mend(corners: Floats, *, mirror: bool | None = None) -> Repaired:
    """One solid from (n, 3, 3) triangles in ship axes.

    `mirror` says whether they are half a hull, cut at y = 0. If it is None, a plain half is recognised.
    Raises GeometryError, with the place, where the shape is in doubt.
    """
    if len(corners) == 0:
        raise no_volume()
    mesh = weld_equal(corners)
    if not mirror and (hull := _as_given(mesh)):
        return hull
    mesh, tolerances, repairs = _tidied(mesh)
    if is_half := is_plain_half(mesh, tolerances) if mirror is None else mirror:
        mesh = drop_needless(mirrored(mesh, tolerances), tolerances)[0]
    hull = _closed(mesh, tolerances)
    if is_half:
        repairs.append(Repair("mirrored half a hull about y = 0", hull.solid.volume / 2))
    return replace(hull, repairs=(*repairs, *hull.repairs))
