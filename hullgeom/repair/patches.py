"""Patches: faces joined two to an edge, and so able to face one way."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgeom.repair.mesh import Indices, Mask, Mesh, components
from hullgeom.solid import Floats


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
        labels, edges = np.repeat(self.labels, 3), self.mesh.edges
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
    one, other = halves[np.argsort(mesh.edges[halves], kind="stable")].reshape(-1, 2).T
    first, second, clash = one // 3, other // 3, mesh.starts(one) == mesh.starts(other)
    fronts, backs = _side_labels(len(mesh.faces), first, second, clash)
    if (twisted := fronts == backs).any():
        # A patch with only one side is parted where the file's own faces disagree.
        kept = ~(twisted[first] & clash)
        fronts, backs = _side_labels(len(mesh.faces), first[kept], second[kept], clash[kept])
    turned = backs < fronts
    if turned.any():
        mesh = Mesh(mesh.vertices, np.where(turned[:, None], mesh.faces[:, ::-1], mesh.faces))
    return Patches(mesh, np.unique(np.minimum(fronts, backs), return_inverse=True)[1], turned)
