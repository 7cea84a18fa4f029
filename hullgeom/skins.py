"""Thin skins and sheets, which are left where two surfaces that should meet just fail to.

They hold next to no water, but a breach that enters one opens the whole space that it belongs to.
"""

import numpy as np

from hullgeom.boundaries import inner_faces
from hullgeom.cache import remembered
from hullgeom.repair.mesh import stable_order
from hullgeom.solid import Box, Floats, Mask, Solid, area_of, area_vectors, box_round, dot, norm

# In m: no real space is this narrow, and two meshes of one shell seldom differ by more.
SKIN = 0.05
_HAIR = 2e-8  # m; well above the rounding of a cut, and well below what any result shows
_CLEARED = 1e-9  # of a hair, which is less than a coordinate can show
# A triangle's centre, and points near its corners and edges, as weights of its corners.
_SAMPLES = np.vstack([np.full(3, 1 / 3), 0.05 + 0.85 * np.eye(3), 0.475 - 0.425 * np.eye(3)])


def _normals(shape: Solid) -> Floats:
    """Of unit length, or zero where a face has no area."""
    vectors = area_vectors(shape.corners)
    areas = norm(vectors)[:, None]
    return np.asarray(vectors / np.where(areas > 1e-9, areas, np.inf))


def _outward(shape: Solid, normals: Floats, is_outer: Mask) -> Floats:
    """For each vertex, the move that takes its outer faces about 1 m out and keeps the rest in their planes."""
    weights = np.where(is_outer, 1.0, 1e9)[:, None, None]
    stiffness = np.tile(0.02 * np.eye(3), (len(shape.vertices), 1, 1))
    pull = np.zeros(shape.vertices.shape)
    for corner in shape.faces.T:
        np.add.at(stiffness, corner, weights * normals[:, :, None] * normals[:, None, :])
        np.add.at(pull, corner[is_outer], normals[is_outer])
    return np.asarray(np.linalg.solve(stiffness, pull[..., None])[..., 0])


@remembered
def past_bounds(shape: Solid, hull: Solid) -> Solid:
    """The shape, with any face that lies on the hull's flat side, bottom, top or end moved out past it."""
    limits = np.array(hull.bounds)
    if not (np.abs(shape.vertices[..., None] - limits) <= hull.tolerance).any():
        return shape
    lies_on = (np.abs(shape.corners[..., None] - limits) <= hull.tolerance).all(axis=1)
    normals = _normals(shape)
    is_outer = (lies_on & (normals[..., None] * [-1, 1] > 0.5)).any(axis=(1, 2))
    if not is_outer.any():
        return shape
    return Solid.from_mesh(shape.vertices + SKIN * _outward(shape, normals, is_outer), shape.faces)


@remembered
def past_shell(shape: Solid, hull: Solid) -> Solid:
    """The shape, with every face that lies within SKIN of the shell moved out past it."""
    normals = _normals(shape)
    samples = _SAMPLES @ shape.corners
    step = SKIN * normals[:, None]
    # A face with no sample near the hull stays put: it may be a great bulkhead that the hull passes through.
    is_outer = ~hull.holds(samples + step).any(axis=1) & hull.holds(samples - step).any(axis=1)
    moves = 2 * SKIN * _outward(shape, normals, np.asarray(is_outer))
    return Solid.from_mesh(shape.vertices + moves, shape.faces) if moves.any() else shape


@remembered
def inset(hull: Solid) -> Solid:
    """The hull, smaller by a hair, so that a shape drawn on its shell is sure to reach past it."""
    normals = _normals(hull)
    inward = np.zeros(hull.vertices.shape)
    order = stable_order(hull.faces.ravel())
    order = order[norm(normals)[order // 3] > 0]
    ends = hull.faces.ravel()[order]
    normals = normals.take(order // 3, axis=0)
    # Each vertex steps again and again away from the face that it has cleared least, until it has cleared all.
    for _ in range(60):
        firsts = np.flatnonzero(np.diff(ends, prepend=-1))
        counts = np.diff(firsts, append=len(ends))
        lacking = 1 + dot(inward.take(ends, axis=0), normals)
        most = np.repeat(np.maximum.reduceat(lacking, firsts), counts)
        worst = np.maximum.reduceat((lacking == most) * np.arange(len(ends)), firsts)
        inward[ends[worst]] -= np.maximum(lacking[worst], 0)[:, None] * normals[worst]
        ends = ends[most > _CLEARED]
        normals = normals.compress(most > _CLEARED, axis=0)
    return Solid.from_mesh(hull.vertices + _HAIR * inward, hull.faces).as_hull()


@remembered
def sheet(space: Solid) -> tuple[float, Box] | None:
    """The area and place of those bulkheads and decks that have less than SKIN of the space behind them."""
    corners, normals = inner_faces(space)
    thin = corners[~space.holds(_SAMPLES @ corners - SKIN * normals[:, None]).any(axis=1)]
    return (area_of(thin), box_round(thin)) if len(thin) else None


@remembered
def slit(hull: Solid) -> Box | None:
    """Where over 1 m² of the shell faces more shell, less than SKIN away."""
    corners = hull.corners
    normals = _normals(hull)
    faced = np.flatnonzero(normals.any(axis=1))
    for weights in _SAMPLES:  # One point in the open sea clears a face.
        faced = faced[hull.holds(weights @ corners[faced] + SKIN * normals[faced])]
    thin = corners[faced]
    return box_round(thin) if area_of(thin) > 1 else None
