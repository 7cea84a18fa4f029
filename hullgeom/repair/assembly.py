"""Skins become bodies, and the bodies a hull. What is left over must be harmless."""

import numpy as np

from hullgeom.repair.account import account_for
from hullgeom.repair.bodies import is_flat, no_volume, outward, shells, unite
from hullgeom.repair.closing import SMALL, Fills, OpenBody, area_of
from hullgeom.repair.cover import Cover
from hullgeom.repair.leftovers import is_bulwark, leave_out, leave_out_bulwarks
from hullgeom.repair.mesh import Mesh, Tolerances
from hullgeom.repair.result import Repaired
from hullgeom.repair.skins import Skins
from hullgeom.repair.soundness import require_backing
from hullgeom.solid import Floats, Z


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
            if is_bulwark(body.mesh, hull):
                bulwarks.append(corners)
                continue
        pieces = shells(body.close(cover, volume))
        spare += [piece.corners for piece in pieces if is_flat(piece)]
        for piece in outward(pieces):
            cover.add(piece)
        fills.extend(body.fills)
    return cover, fills, spare, bulwarks


def assemble(mesh: Mesh, skins: Skins, tolerances: Tolerances) -> Repaired:
    if not skins.bodies:
        raise no_volume()
    cover, fills, spare, bulwarks = _close_all(skins, mesh.vertices, tolerances)
    if not cover.solids:
        raise no_volume()
    require_backing(cover.solids)
    solid, uniting = unite(cover.solids)
    unused = mesh.vertices[mesh.faces[~skins.used & ~skins.bulwarks]]
    repairs = [
        *account_for(fills, solid.volume),
        *leave_out(np.concatenate([unused, *spare]), cover, solid),
        *leave_out_bulwarks(np.concatenate([mesh.vertices[mesh.faces[skins.bulwarks]], *bulwarks])),
        *uniting,
    ]
    return Repaired(
        solid, tuple(repairs), min((float(fill[:, :, Z].min()) for fill in fills.lids), default=None)
    )
