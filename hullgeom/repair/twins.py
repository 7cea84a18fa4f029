"""A patch that was exported twice, with other triangles the second time."""

import numpy as np

from hullgeom.repair.mesh import Indices, Mask, Tolerances, dot, groups, norm, unit
from hullgeom.repair.patches import Patches
from hullgeom.solid import Floats, area_vectors

_SAMPLES = 12
_ALIKE = 0.02  # of the area, and of the size


def _alike(patches: Patches, corners: Floats, reach: float) -> Indices:
    """Pairs of open patches with much the same limits, area and centre."""
    from scipy.spatial import KDTree

    owners = np.unique(patches.labels[patches.borders // 3])
    owners = owners[patches.areas[owners] > (10 * reach) ** 2]
    if len(owners) < 2:
        return np.empty((0, 2), np.int64)
    limits, centres = np.full((6, patches.count), np.inf), np.empty((patches.count, 3))
    for axis, values in enumerate(corners.T):
        np.minimum.at(limits[axis], patches.labels, values.min(axis=0))
        np.minimum.at(limits[axis + 3], patches.labels, -values.max(axis=0))
        centres[:, axis] = patches.total(values.mean(axis=0) * patches.mesh.areas) / patches.areas
    pairs = owners[KDTree(limits.T[owners]).query_pairs(2 * reach, p=np.inf, output_type="ndarray")]
    (first, second), areas = pairs.T, patches.areas
    is_alike = np.abs(areas[first] - areas[second]) <= _ALIKE * areas[first]
    is_alike &= norm(centres[first] - centres[second]) <= _ALIKE * np.sqrt(areas[first])
    return np.unique(pairs[is_alike], axis=0)


def _lies_on(corners: Floats, other: Floats, reach: float) -> bool:
    """Whether the middles of faces spread evenly over a patch's area are within reach of the other patch."""
    running = np.cumsum(norm(area_vectors(corners)))
    samples = corners[np.searchsorted(running, running[-1] * (np.arange(_SAMPLES) + 0.5) / _SAMPLES)]
    normals = unit(area_vectors(other))
    inward = unit(np.cross(normals[:, None], np.roll(other, -1, axis=1) - other))
    return all(
        ((np.abs(dot(offsets[:, 0], normals)) <= reach) & (dot(offsets, inward) >= -reach).all(axis=1)).any()
        for offsets in (point - other for point in samples.mean(axis=1))
    )


def find_twins(patches: Patches, tolerances: Tolerances) -> Mask:
    """The faces of each patch that repeats an earlier one."""
    corners, is_twin = patches.mesh.vertices[patches.mesh.faces], np.zeros(patches.count, bool)
    if len(pairs := _alike(patches, corners, tolerances.seam)):
        faces = groups(patches.labels)
        for first, second in pairs.tolist():
            if not (is_twin[first] or is_twin[second]):
                is_twin[second] = _lies_on(corners[faces[second]], corners[faces[first]], tolerances.seam)
    return is_twin[patches.labels]
