"""Skins become bodies, and the bodies a hull. What is left over must be harmless."""

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.repair.account import account_for
from hullgeom.repair.bodies import no_volume, outward, shells, unite
from hullgeom.repair.bulwarks import is_low_wall
from hullgeom.repair.closing import SMALL, Fills, OpenBody, area_of
from hullgeom.repair.cover import Cover
from hullgeom.repair.mesh import Mesh, Tolerances, norm, place
from hullgeom.repair.result import Repair, Repaired, counted, figure
from hullgeom.repair.skins import Skins
from hullgeom.solid import Floats, Z

_MOST_LOOSE = 0.1  # of the hull's area


def _is_loose_bulwark(body: OpenBody, hull: Floats) -> bool:
    """A low wall with no roof, that stands on another body."""
    mesh = body.mesh
    if not (body.fills.buried and body.fills.lids):
        return False
    length = norm(np.subtract(*mesh.segments(mesh.free))).sum() / 2
    return bool(is_low_wall(mesh.areas.sum(), length, mesh.vertices[:, Z].min(), hull))


def _close_all(
    skins: Skins, hull: Floats, tolerances: Tolerances
) -> tuple[Cover, Fills, list[Floats], list[Floats]]:
    """The closed bodies, the faces added to them, the surfaces that were left out, and the bulwarks.

    Whole bodies go first and then the largest, so that an opening is buried only in what is already sound.
    """
    bodies = [OpenBody(mesh, tolerances) for mesh in skins.bodies]
    cover, fills, spare, bulwarks = Cover(tolerances.seam), Fills(), [], []
    volume = bodies[0].rough_volume()
    for body in sorted(bodies, key=lambda body: bool(body.loops)):
        if body.loops and body is not bodies[0]:
            corners = body.mesh.vertices[body.mesh.faces]
            is_sheet = abs(body.rough_volume()) <= min(SMALL * volume, tolerances.seam * area_of(corners))
            if is_sheet or cover.holds_faces(corners).all():
                spare.append(corners)
                continue
        solid = body.close(cover, volume)
        if _is_loose_bulwark(body, hull):
            bulwarks.append(body.mesh.vertices[body.mesh.faces])
        else:
            for piece in outward(shells(solid)):
                cover.add(piece)
            fills.extend(body.fills)
    return cover, fills, spare, bulwarks


def _left_out(corners: Floats, cover: Cover, hull_area: float) -> list[Repair]:
    if len(corners) == 0:
        return []
    is_inner = cover.holds(corners.mean(axis=1))
    inner, outer = int(is_inner.sum()), corners[~is_inner]
    repairs = [Repair(f"left out {counted(inner, 'face')} inside the hull or on it", 0.0)] if inner else []
    if len(outer) == 0:
        return repairs
    plating = f"{figure(area_of(outer))} m² of plating that encloses nothing, at {place(outer)}"
    if area_of(outer) > _MOST_LOOSE * hull_area:
        raise GeometryError(f"has {plating}. Delete it, or close it if it is part of the hull.")
    return [*repairs, Repair(f"left out {plating}", 0.0)]


def _bulwarks(corners: Floats) -> list[Repair]:
    if len(corners) == 0:
        return []
    within = float(np.ptp(corners.reshape(-1, 3), axis=0).prod())
    return [Repair(f"left out a bulwark above the closed deck, at {place(corners)}", within)]


def assemble(mesh: Mesh, skins: Skins, tolerances: Tolerances) -> Repaired:
    if not skins.bodies:
        raise no_volume()
    cover, fills, spare, bulwarks = _close_all(skins, mesh.vertices, tolerances)
    if not cover.solids:
        raise no_volume()
    solid, uniting = unite(cover.solids)
    area = solid.body.surface_area()
    if solid.volume <= tolerances.seam * area / 2:
        raise GeometryError(
            f"encloses only {figure(solid.volume)} m³ within {figure(area)} m² of surface, as the two "
            "faces of its plating would. Export the outer surface alone."
        )
    unused = mesh.vertices[mesh.faces[~skins.used & ~skins.bulwarks]]
    repairs = [
        *account_for(fills, solid.volume),
        *_left_out(np.concatenate([unused, *spare]), cover, area),
        *_bulwarks(np.concatenate([mesh.vertices[mesh.faces[skins.bulwarks]], *bulwarks])),
        *uniting,
    ]
    return Repaired(
        solid, tuple(repairs), min((float(fill[:, :, Z].min()) for fill in fills.lids), default=None)
    )
