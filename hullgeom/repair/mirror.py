"""Half a hull becomes a whole one."""

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.repair.mesh import Mesh, Tolerances
from hullgeom.solid import Mask, Solid, X, Y, Z, area_vectors


def _on_centre_plane(mesh: Mesh, reach: float) -> Mask:
    return np.abs(mesh.vertices[:, Y])[mesh.faces].max(axis=1) <= reach


def _is_one_sided(mesh: Mesh) -> bool:
    """Whether next to all the surface is on one side of y = 0. A whole rudder on half a hull is not."""
    breadths = mesh.vertices[:, Y]
    lesser, greater = sorted([-breadths.min(), breadths.max()])
    return bool(lesser <= greater / 4)


def is_plain_half(mesh: Mesh, tolerances: Tolerances) -> bool:
    """It lies to one side of y = 0, and is open there over most of its length and depth.

    A whole hull that is measured from its side has plating on that plane, and a half has none.
    """
    breadths = mesh.vertices[:, Y][mesh.faces].mean(axis=1)
    if min(mesh.areas @ (way * breadths > tolerances.seam) for way in (1, -1)) > 0.05 * mesh.areas.sum():
        return False
    segments = np.stack(mesh.segments(mesh.free), axis=1)
    cut = segments[(np.abs(segments[:, :, Y]) <= tolerances.seam / 2).all(axis=1)].reshape(-1, 3)
    if len(cut) == 0 or not _is_one_sided(mesh):
        return False
    spans = np.ptp(cut, axis=0)[[X, Z]]
    plating = mesh.areas[_on_centre_plane(mesh, tolerances.weld)].sum()
    return bool((spans > np.ptp(mesh.vertices, axis=0)[[X, Z]] / 2).all() and plating < 0.02 * spans.prod())


def may_be_closed_half(solid: Solid) -> bool:
    """It is as slender as half a ship, and only its side at y = 0 is a flat wall. A box has two."""
    near, far = sorted(solid.bounds[Y], key=abs)
    if abs(near) > solid.tolerance or np.ptp(solid.bounds[X]) < 4 * abs(far):
        return False
    corners = solid.corners
    sideways = np.abs(area_vectors(corners)[:, Y])
    wall, other = (
        sideways @ (np.abs(corners[:, :, Y] - y) <= solid.tolerance).all(axis=1) for y in (near, far)
    )
    return bool(wall > 0.98 * sideways.sum() / 2 > other)


def mirrored(mesh: Mesh, tolerances: Tolerances) -> Mesh:
    """The mesh and its image in y = 0, joined there."""
    if not _is_one_sided(mesh):
        low = mesh.vertices[:, Y].min()
        high = mesh.vertices[:, Y].max()
        raise GeometryError(
            f"lies on both sides of the centre plane (y {low:.4g} to {high:.4g}), so it is not half a hull. "
            "Leave out hull.mirror, or shift the half so that it is cut at y = 0."
        )
    mesh = mesh.keeping(~_on_centre_plane(mesh, tolerances.rounding))
    vertices = mesh.vertices.copy()
    free = mesh.free_vertices
    vertices[free[np.abs(vertices[free, Y]) <= tolerances.on_edge], Y] = 0.0
    images = np.arange(len(vertices)) + np.where(vertices[:, Y] == 0, 0, len(vertices))
    faces = np.concatenate([mesh.faces, images[mesh.faces[:, ::-1]]])
    return Mesh(np.concatenate([vertices, vertices * (1, -1, 1)]), faces)
