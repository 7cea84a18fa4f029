"""A wall round a closed deck holds no buoyancy, and must not be taken for the rim of an open one."""

import numpy as np

from hullgeom.repair.cover import Cover
from hullgeom.repair.mesh import Indices, Mask, Mesh, norm
from hullgeom.repair.patches import Patches
from hullgeom.solid import Floats, Z, area_vectors

_HIGHEST = 1.5  # m; and at most a quarter of the hull's depth


def is_low_wall(area: Floats, length: Floats, foot: Floats, hull: Floats) -> Mask:
    """Whether walls of this area and length, which start at this z, are bulwarks on a hull of these points."""
    bottom, depth = hull[:, Z].min(), np.ptp(hull[:, Z])
    return (area <= length * min(_HIGHEST, depth / 4)) & (foot > bottom + depth / 2)


def stands_on_deck(mesh: Mesh, outline: tuple[Floats, Floats], cover: Cover, keel: float) -> bool:
    """Whether a surface with these open edges is a roofless wall, of any height, on a body that is closed.

    A tube that is tall for its length and starts low down is a column, as on a semi-submersible.
    """
    starts, ends = outline
    if len(starts) == 0:
        return False
    is_foot, lengths = cover.holds((starts + ends) / 2), norm(ends - starts)
    foot, loose = lengths[is_foot].sum(), lengths[~is_foot].sum()
    if foot == 0 or loose < 0.8 * foot:
        return False
    low, high = (
        np.average((starts + ends)[kind, Z] / 2, weights=lengths[kind]) for kind in (is_foot, ~is_foot)
    )
    extents = np.ptp(mesh.vertices, axis=0)
    is_column = low < (keel + high) / 2 and high - low > extents[:Z].max() / 3
    return bool(low < high and mesh.areas.sum() <= 1.5 * foot * extents[Z] and not is_column)


def find_bulwarks(patches: Patches, shared: Indices, loose: Indices) -> Mask:
    """The patches that are low walls with a loose top, and that stand where deck and side already meet."""
    mesh, walls = patches.mesh, np.zeros(patches.count, bool)
    owners, edges = patches.labels[shared // 3], mesh.edges[shared]
    walls[owners] = True
    if not walls.any():
        return walls
    corners, feet = mesh.vertices[mesh.faces], np.full(patches.count, np.inf)
    np.minimum.at(feet, patches.labels, corners[:, :, Z].min(axis=1))
    lengths = np.bincount(patches.labels[loose // 3], mesh.lengths(loose), patches.count)
    walls &= is_low_wall(patches.areas, lengths.astype(float), feet, mesh.vertices)
    walls &= patches.total(np.abs(area_vectors(corners)[:, Z])) < 0.7 * patches.areas
    # A wall whose loss would leave an edge open is part of the shell.
    while (needed := walls[owners] & (np.bincount(edges, ~walls[owners])[edges] == 1)).any():
        walls[owners[needed]] = False
    return walls
