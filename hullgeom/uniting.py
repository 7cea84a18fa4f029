"""Unite solids into one, and keep track of whose each face is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from hullgeom.boundaries import TOUCHING, shared_boundaries
from hullgeom.cache import remembered, working_unkept
from hullgeom.repair.mesh import connected_faces
from hullgeom.solid import Box, Floats, Solid, area_vectors, box_round

_FIELD = 100.0  # m; no gap is sought beyond this
_MARGIN = 0.0137  # m; an odd figure, which misses the faces that are drawn


class United(NamedTuple):
    solid: Solid
    surfaces: list[Floats]  # for each of the solids, the (n, 3, 3) triangles of the whole that lie on it
    hollows: list[Solid]  # what the solids closed in all round, and is now filled


def _wafers(solids: Sequence[Solid]) -> Iterator[tuple[int, float, Solid]]:
    """For each place where two solids touch: the first of them, the area, and a thin solid across the joint."""
    for joint in shared_boundaries(solids):
        steps = 2 * TOUCHING * area_vectors(joint.corners) / np.maximum(joint.areas, 1e-12)[:, None]
        prisms = np.concatenate([joint.corners + steps[:, None], joint.corners - steps[:, None]], axis=1)
        yield joint.first, joint.area, Solid.union(Solid(Manifold.hull_points(each)) for each in prisms)


def _around(solids: Sequence[Solid], margin: float) -> Box:
    corners = np.array([solid.bounds for solid in solids]).transpose(0, 2, 1)
    x, y, z = ((low - margin, high + margin) for low, high in box_round(corners))
    return x, y, z


def _needed_wafers(solids: Sequence[Solid], whole: Solid) -> Iterator[tuple[int, Solid]]:
    """Those that take away a wall. They are tried on no more of the whole than lies round them."""
    if not (wafers := list(_wafers([Solid(solid.body) for solid in solids]))):
        return
    near = whole.within(_around([wafer for _, _, wafer in wafers], _MARGIN))
    for owner, area, wafer in wafers:
        joined = Solid.union([near, wafer])
        if near.body.surface_area() - joined.body.surface_area() > 0.01 * area:
            near = joined
            yield owner, wafer.as_hull()


def _filled(whole: Solid) -> tuple[Solid, list[Solid]]:
    """Without its hollows, and those of them that are more than specks."""
    if len(connected_faces(whole.faces)) == 1:  # A hollow has a surface of its own.
        return whole, []
    outside = Solid.from_box(_around([whole], 1.0)) - whole
    sea, *hollows = sorted(outside.pieces(), key=lambda piece: piece.bounds[0][0])
    if not hollows:
        return whole, []
    filled = Solid.from_box(_around([whole], 0.5)) - sea
    return filled, [each for each in hollows if each.volume > 1e-9 * whole.volume]


@remembered
@working_unkept()
def unite(solids: tuple[Solid, ...]) -> United:
    """Faces that touch but for rounding are joined, so that no wall is left between them."""
    marked = [solid.as_hull() for solid in solids]
    owners = {solid.shell_id: number for number, solid in enumerate(marked)}
    whole = Solid.union(marked)
    for owner, wafer in _needed_wafers(solids, whole):
        whole = Solid.union([whole, wafer])
        whole.body.status()  # Left for later, the unions would be made in another order, and round otherwise.
        owners[wafer.shell_id] = owner
    whole, hollows = _filled(whole)
    marks, places = np.unique(whole.marks, return_inverse=True)
    owned = np.array([owners.get(mark, 0) for mark in marks.tolist()])[places]
    corners = whole.corners
    return United(whole, [corners[owned == n] for n in range(len(solids))], hollows)


def gap(one: Solid, others: Sequence[Solid]) -> float:
    """The least distance from a solid to any of the others."""
    return float(min(one.body.min_gap(other.body, _FIELD) for other in others))
