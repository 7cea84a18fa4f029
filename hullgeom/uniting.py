"""Unite solids into one, and keep track of whose each face is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from hullgeom.boundaries import TOUCHING, shared_boundaries
from hullgeom.cache import remembered, working_unkept
from hullgeom.solid import Floats, Solid, area_vectors

_FIELD = 100.0  # m; no gap is sought beyond this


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


def _around(solid: Solid, margin: float) -> Solid:
    x, y, z = ((low - margin, high + margin) for low, high in solid.bounds)
    return Solid.from_box((x, y, z))


def _filled(whole: Solid) -> tuple[Solid, list[Solid]]:
    """Without its hollows, and those of them that are more than specks."""
    sea, *hollows = sorted((_around(whole, 1.0) - whole).pieces(), key=lambda piece: piece.bounds[0][0])
    if not hollows:
        return whole, []
    return _around(whole, 0.5) - sea, [each for each in hollows if each.volume > 1e-9 * whole.volume]


@remembered
@working_unkept()
def unite(solids: tuple[Solid, ...]) -> United:
    """Faces that touch but for rounding are joined, so that no wall is left between them."""
    marked = [solid.as_hull() for solid in solids]
    owners = {solid.shell_id: number for number, solid in enumerate(marked)}
    whole = Solid.union(marked)
    for owner, area, wafer in _wafers([Solid(solid.body) for solid in solids]):
        wafer = wafer.as_hull()
        joined = Solid.union([whole, wafer])
        if whole.body.surface_area() - joined.body.surface_area() > 0.01 * area:
            whole = joined
            owners[wafer.shell_id] = owner
    whole, hollows = _filled(whole)
    marks, places = np.unique(whole.marks, return_inverse=True)
    owned = np.array([owners.get(mark, 0) for mark in marks.tolist()])[places]
    return United(whole, [whole.vertices[whole.faces[owned == n]] for n in range(len(solids))], hollows)


def gap(one: Solid, others: Sequence[Solid]) -> float:
    """The least distance from a solid to any of the others."""
    return float(min(one.body.min_gap(other.body, _FIELD) for other in others))
