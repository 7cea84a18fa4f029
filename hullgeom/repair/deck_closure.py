"""An open deck or waterline is closed by straight lines across the ship, so that it follows the sheer."""

from dataclasses import dataclass

import numpy as np
from manifold3d import triangulate

from hullgeom.repair.mesh import Indices, Tolerances, facing
from hullgeom.solid import Faces, Floats, X, Y, Z, area_vectors, norm, unit

_STRETCH = 1e3  # Lengths along the ship count so much more that the shortest cuts run across it.


@dataclass(frozen=True, eq=False)
class Lid:
    """Faces over a rim, and the rims within it, such as a moonpool's."""

    faces: Faces
    rims: list[Indices]


def _plan(points: Floats, nudge: float) -> Floats:
    """A rim from above. The two ends of a step are drawn apart, each towards its own neighbour."""
    flat = points[:, :Z]
    ahead = np.roll(flat, -1, axis=0) - flat
    is_step = norm(ahead) < nudge
    moves = np.roll(is_step, 1)[:, None] * unit(ahead) - is_step[:, None] * np.roll(unit(ahead), 1, axis=0)
    return (flat + nudge * moves) * (_STRETCH, 1)


def _turn(a: list[float], b: list[float], c: list[float]) -> float:
    return (b[X] - a[X]) * (c[Y] - a[Y]) - (b[Y] - a[Y]) * (c[X] - a[X])


def _run_across(faces: Faces, plan: Floats) -> Faces:
    """Flip the edge between two faces wherever the other diagonal spans less of the ship's length."""
    points = plan.tolist()
    apexes = {(a, b): c for turn in range(3) for a, b, c in np.roll(faces, turn, axis=1).tolist()}
    waiting = list(apexes)
    while waiting:
        a, b = waiting.pop()
        if (a, b) not in apexes or (b, a) not in apexes:
            continue
        c = apexes[a, b]
        d = apexes[b, a]
        if abs(points[c][X] - points[d][X]) >= abs(points[a][X] - points[b][X]) or (c, d) in apexes:
            continue
        if min(_turn(points[c], points[a], points[d]), _turn(points[d], points[b], points[c])) > 0:
            del apexes[a, b], apexes[b, a]
            apexes.update({(c, a): d, (a, d): c, (d, c): a, (d, b): c, (b, c): d, (c, d): b})
            waiting += [(c, a), (a, d), (d, b), (b, c)]
    return np.array([(a, b, c) for (a, b), c in apexes.items() if a < min(b, c)], np.int64)


def _cover(rims: list[Indices], vertices: Floats, tolerances: Tolerances) -> Faces:
    numbers = np.concatenate([rim[::-1] for rim in rims])
    plans = [_plan(vertices[rim[::-1]] - vertices[numbers[0]], tolerances.on_edge) for rim in rims]
    faces = np.asarray(triangulate(plans, allow_convex=False), np.int64)
    is_level = np.ptp(vertices[numbers, Z]) <= tolerances.rounding
    return numbers[faces if is_level else _run_across(faces, np.concatenate(plans))]


def _surrounds(outer: Floats, inner: Floats, reach: float) -> bool:
    """Whether `inner` is within a rim from above, and up at its height. A hole in the bottom is far below."""
    ahead = np.roll(outer, -1, axis=0)
    for x, y, z in inner[[inner[:, Z].argmin(), inner[:, X].argmin(), inner[:, X].argmax()]]:
        abreast = (outer[:, X] <= x) != (ahead[:, X] <= x)
        start = outer[abreast]
        span = (ahead - outer)[abreast]
        crossings = start + span * ((x - start[:, X]) / span[:, X])[:, None]
        if np.count_nonzero(crossings[:, Y] > y) % 2 == 0 or z < crossings[:, Z].min() - reach:
            return False
    return True


def _is_deck(lid: Lid, vertices: Floats, tolerances: Tolerances) -> bool:
    """A deck may have sheer and steps. A rim that dips on one side only has a piece of that side missing."""
    points = vertices[lid.rims[0]]
    vectors = np.abs(area_vectors(vertices[lid.faces]))
    edges = np.roll(points, -1, axis=0) - points
    sideways = vectors[:, Y].sum()
    upward = vectors[:, Z].sum()
    rises = np.abs(edges[:, Z])
    steep = rises[rises > norm(edges[:, :Z]) / 2]
    is_notched = steep.sum() > 2 * tolerances.seam and sideways > tolerances.seam * steep.sum()
    is_shallow = np.ptp(points[:, Z]) < 0.6 * (points[:, Z].max() - vertices[:, Z].min())
    return bool(is_shallow and sideways < upward / 4 and not is_notched)


def find_lids(
    loops: list[Indices], vertices: Floats, tolerances: Tolerances
) -> tuple[list[Lid], list[Indices]]:
    """The lids over those loops that are open to the sky, and the other loops."""
    vectors = [facing(vertices[loop]) for loop in loops]
    by_size = sorted(range(len(loops)), key=lambda n: abs(vectors[n][Z]))
    level = [n for n in by_size if abs(vectors[n][Z]) > 0.8 * norm(vectors[n])]
    lids = []
    left = set(by_size)
    sunken = [n for n in level if vectors[n][Z] < 0]
    for outer in (n for n in level if vectors[n][Z] > 0):
        rim = vertices[loops[outer]]
        within = [n for n in sunken if n in left and _surrounds(rim, vertices[loops[n]], tolerances.seam)]
        rims = [loops[n] for n in (outer, *within)]
        if _is_deck(lid := Lid(_cover(rims, vertices, tolerances), rims), vertices, tolerances):
            lids.append(lid)
            left -= {outer, *within}
    return lids, [loops[n] for n in sorted(left)]


def levelled(vertices: Floats, lids: list[Lid], tolerances: Tolerances) -> Floats:
    """Rims that are level but for noise are made exactly so, for a waterline may be asked for just there."""
    vertices = vertices.copy()
    for rim in (vertices[np.concatenate(lid.rims), Z] for lid in lids):
        if np.ptp(rim) <= tolerances.weld:
            near = np.abs(vertices[:, Z] - rim.max()) <= np.ptp(rim) + tolerances.rounding
            top = float(vertices[near, Z].max())
            vertices[near, Z] = (
                round(top, 3) + 0.0 if abs(round(top, 3) - top) <= tolerances.rounding else top
            )
    return vertices
