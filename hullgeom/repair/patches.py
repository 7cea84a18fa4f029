"""Patches: faces joined two to an edge, and so able to face one way. One that was exported twice is a twin."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgeom.repair.mesh import Indices, Mesh, Tolerances, components, groups, stable_order
from hullgeom.solid import Floats, Mask, area_vectors, dot, norm, unit

_SAMPLES = 12
_ALIKE = 0.02  # of the area, and of the size


@dataclass(frozen=True, eq=False)
class Patches:
    """A mesh in which the faces of each patch agree, though they may all face inward."""

    mesh: Mesh
    labels: Indices  # each face's patch
    turned: Mask  # the faces that no longer face as they did in the file

    @cached_property
    def count(self) -> int:
        return int(self.labels.max()) + 1

    @cached_property
    def areas(self) -> Floats:
        return self.total(self.mesh.areas)

    @cached_property
    def borders(self) -> Indices:
        """The half-edges at which a patch ends. Where it runs on across an edge, others there don't count."""
        labels = np.repeat(self.labels, 3)
        edges = self.mesh.edges
        ways = np.where(self.mesh.faces < np.roll(self.mesh.faces, -1, axis=1), 1.0, -1.0).ravel()
        is_plain = (self.mesh.valences == 2) & (np.bincount(edges, ways * (labels + 1)) == 0)[edges]
        halves = np.flatnonzero(~is_plain)
        return self.mesh.unbalanced(halves, labels[halves])

    def total(self, values: Floats) -> Floats:
        """The sum over each patch of a value given for each face."""
        return np.bincount(self.labels, values, self.count).astype(np.float64)


def _side_labels(count: int, first: Indices, second: Indices, clash: Mask) -> tuple[Indices, Indices]:
    """Labels for the front and for the back of each face, shared by the sides that run into each other."""
    labels = components(
        2 * count, np.append(2 * first, 2 * first + 1), np.append(2 * second + clash, 2 * second + ~clash)
    )
    return labels[::2], labels[1::2]


def find_patches(mesh: Mesh) -> Patches:
    halves = np.flatnonzero(mesh.valences == 2)
    one, other = halves[stable_order(mesh.edges[halves])].reshape(-1, 2).T
    first = one // 3
    second = other // 3
    clash = mesh.starts(one) == mesh.starts(other)
    fronts, backs = _side_labels(len(mesh.faces), first, second, clash)
    if (twisted := fronts == backs).any():
        # A patch with only one side is parted where the file's own faces disagree.
        kept = ~(twisted[first] & clash)
        fronts, backs = _side_labels(len(mesh.faces), first[kept], second[kept], clash[kept])
    turned = backs < fronts
    if turned.any():
        mesh = Mesh(mesh.vertices, np.where(turned[:, None], mesh.faces[:, ::-1], mesh.faces))
    return Patches(mesh, np.unique(np.minimum(fronts, backs), return_inverse=True)[1], turned)


def _alike(patches: Patches, corners: Floats, reach: float) -> Indices:
    """Pairs of open patches with much the same limits, area and centre."""
    from scipy.spatial import KDTree

    owners = np.unique(patches.labels[patches.borders // 3])
    owners = owners[patches.areas[owners] > (10 * reach) ** 2]
    if len(owners) < 2:
        return np.empty((0, 2), np.int64)
    limits = np.full((6, patches.count), np.inf)
    centres = np.empty((patches.count, 3))
    for axis, values in enumerate(corners.T):
        np.minimum.at(limits[axis], patches.labels, values.min(axis=0))
        np.minimum.at(limits[axis + 3], patches.labels, -values.max(axis=0))
        centres[:, axis] = patches.total(values.mean(axis=0) * patches.mesh.areas) / patches.areas
    pairs = owners[KDTree(limits.T[owners]).query_pairs(2 * reach, p=np.inf, output_type="ndarray")]
    first, second = pairs.T
    areas = patches.areas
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
    corners = patches.mesh.corners
    is_twin = np.zeros(patches.count, bool)
    if len(pairs := _alike(patches, corners, tolerances.seam)):
        faces = groups(patches.labels)
        for first, second in pairs.tolist():
            if not (is_twin[first] or is_twin[second]):
                is_twin[second] = _lies_on(corners[faces[second]], corners[faces[first]], tolerances.seam)
    return is_twin[patches.labels]
