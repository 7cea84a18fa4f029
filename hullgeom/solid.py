"""A closed solid that remembers which of its faces lie on the hull's shell."""

import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from weakref import WeakSet

import numpy as np
from manifold3d import Error, Manifold, ManifoldError, Mesh64, OpType
from numpy.typing import NDArray

from hullgeom.cache import recall, remembered
from hullgeom.errors import GeometryError

Floats = NDArray[np.float64]
Faces = NDArray[np.int64]
Mask = NDArray[np.bool_]
Point = tuple[float, float, float]
Interval = tuple[float, float]
Box = tuple[Interval, Interval, Interval]

X, Y, Z = range(3)
EVERYWHERE: Interval = (-math.inf, math.inf)


class _Living(WeakSet["Solid"]):
    """Frees the bodies of the solids that are left when Python ends, which manifold3d would report as leaks.

    Python never frees what a daemon thread or a C library still refers to. This runs as the module is
    cleared, and so later than any `atexit` function or thread that might yet use a ship.
    """

    def __del__(self) -> None:
        for solid in self:
            vars(solid).clear()


_living = _Living()
_module = sys.modules[__name__]  # Python clears only a module that is still referred to.


@dataclass(frozen=True, eq=False)
class Solid:
    """An immutable closed mesh, facing outward."""

    body: Manifold
    shell_id: int = -1  # manifold3d's mark on the faces that came from the hull

    def __post_init__(self) -> None:
        _living.add(self)

    @classmethod
    def from_mesh(cls, vertices: Floats, faces: Faces) -> "Solid":
        """A solid from a welded, closed, outward-facing mesh."""
        arrays = np.ascontiguousarray(vertices, np.float64), np.ascontiguousarray(faces, np.uint64)
        return recall(
            lambda: (Mesh64, *(sha256(each.data).digest() for each in arrays)),
            lambda: cls._closed(Mesh64(*arrays)),
        )

    @classmethod
    def _closed(cls, mesh: Mesh64) -> "Solid":
        try:
            body = Manifold(mesh)
            status = body.status()
        except ManifoldError as error:
            status = error.code
        if status != Error.NoError:
            raise GeometryError(
                f"the mesh is not a closed solid ({status}). Export it as one watertight body."
            )
        return cls(body)

    @classmethod
    @remembered
    def from_box(cls, box: Box) -> "Solid":
        """A solid from finite limits."""
        corners = np.array([(x, y, z) for x in box[X] for y in box[Y] for z in box[Z]])
        return cls(Manifold.hull_points(corners))

    @classmethod
    def union(cls, solids: Iterable["Solid"]) -> "Solid":
        return cls._union(*solids)

    @classmethod
    @remembered
    def _union(cls, *solids: "Solid") -> "Solid":
        body = Manifold.batch_boolean([solid.body for solid in solids], OpType.Add)
        return cls(body, max((solid.shell_id for solid in solids), default=-1))

    def as_hull(self) -> "Solid":
        """This solid with every face marked as shell."""
        body = self.body.as_original()
        return Solid(body, body.original_id())

    @remembered
    def __and__(self, other: "Solid") -> "Solid":
        return Solid(self.body ^ other.body, self.shell_id)

    @remembered
    def __sub__(self, other: "Solid") -> "Solid":
        return Solid(self.body - other.body, self.shell_id)

    @remembered
    def within(self, box: Box) -> "Solid":
        """The part inside a box, whose limits may be infinite. A limit at the solid's edge cuts nothing."""
        if self.is_empty:
            return self
        slack = self.tolerance
        limits = [
            (low if low > own_low + slack else own_low - 1, high if high < own_high - slack else own_high + 1)
            for (low, high), (own_low, own_high) in zip(box, self.bounds, strict=True)
        ]
        pairs = list(zip(limits, self.bounds, strict=True))
        if any(low >= min(high, own[1] - slack) or high <= own[0] + slack for (low, high), own in pairs):
            return Solid(Manifold(), self.shell_id)
        if all(low < own[0] and high > own[1] for (low, high), own in pairs):
            return self
        return self & Solid.from_box((limits[X], limits[Y], limits[Z]))

    def between(self, axis: int, low: float, high: float) -> "Solid":
        """The part between two planes square to an axis."""
        x, y, z = ((low, high) if each == axis else EVERYWHERE for each in (X, Y, Z))
        return self.within((x, y, z))

    @remembered
    def mirrored(self) -> "Solid":
        """Its image in the centreline plane."""
        return Solid(self.body.mirror((0, 1, 0)), self.shell_id)

    @remembered
    def rounded(self) -> "Solid":
        """With each coordinate that is a whole millimetre, but for a file's seven digits, made exactly so."""
        whole = self.vertices.round(3)
        is_whole = np.abs(self.vertices - whole) <= 1e-7 * np.abs(whole)
        return Solid.from_mesh(np.where(is_whole, whole, self.vertices), self.faces)

    @remembered
    def pieces(self) -> list["Solid"]:
        """The parts that do not touch each other."""
        return [Solid(body, self.shell_id) for body in self.body.decompose()]

    def holds(self, points: Floats) -> Mask:
        """Which of the points, in an array of any shape, are inside."""
        numbers = self.body.winding_number(np.ascontiguousarray(points.reshape(-1, 3)))
        return np.reshape(numbers, points.shape[:-1]) > 0

    @cached_property
    def is_empty(self) -> bool:
        return self.body.is_empty()

    @cached_property
    def volume(self) -> float:
        return self.body.volume()

    @cached_property
    def bounds(self) -> Box:
        x0, y0, z0, x1, y1, z1 = self.body.bounding_box()
        return (x0, x1), (y0, y1), (z0, z1)

    @cached_property
    def tolerance(self) -> float:
        """Distances under this are rounding: mesh files often hold only seven digits."""
        return 2e-7 * max(abs(limit) for limits in self.bounds for limit in limits)

    @cached_property
    def _mesh(self) -> Mesh64:
        return self.body.to_mesh64()

    @cached_property
    def vertices(self) -> Floats:
        return np.array(self._mesh.vert_properties)[:, :3]  # A view would keep the mesh alive.

    @cached_property
    def faces(self) -> Faces:
        return np.array(self._mesh.tri_verts, dtype=np.int64)

    @property
    def corners(self) -> Floats:
        """The triangles, as an (n, 3, 3) array."""
        return self.vertices.take(self.faces, axis=0)  # several times as quick as indexing

    @property
    def marks(self) -> Faces:
        """For each face, the `shell_id` or other mark of the solid that it came from."""
        return np.repeat(self._mesh.run_original_id, (np.diff(self._mesh.run_index) // 3).astype(np.int64))

    @property
    def inner_corners(self) -> Floats:
        """The triangles that do not lie on the shell: bulkheads and decks."""
        return self.vertices.take(self.faces[self.marks != self.shell_id], axis=0)


@remembered
def hull_of(solid: Solid) -> Solid:
    """`as_hull`, for a whole hull. Variants share it, and so share all that is cut from it."""
    return solid.as_hull()


def dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("...i,...i->...", first, second)


def norm(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(norm(vectors), 1e-300)[..., None]


def area_vectors(corners: Floats) -> Floats:
    """Each triangle's outward normal, as long as its area."""
    first, second, third = corners.transpose(1, 2, 0)
    u = np.subtract(second, first, order="C")  # Each coordinate lies in one run of memory.
    v = np.subtract(third, first, order="C")
    return np.array([u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]]).T / 2


def area_of(corners: Floats) -> float:
    return float(norm(area_vectors(corners)).sum())


def box_round(points: Floats) -> Box:
    """The bounds of points, or of triangles."""
    flat = points.reshape(-1, 3)
    x, y, z = zip(flat.min(axis=0).tolist(), flat.max(axis=0).tolist(), strict=True)
    return x, y, z


def describe_box(box: Box) -> str:
    """Limits as messages give them."""
    return ", ".join(
        f"{axis} {round(low, 3) + 0.0:g} to {round(high, 3) + 0.0:g}"
        for axis, (low, high) in zip("xyz", box, strict=True)
    )


def centre_of_volume(solid: Solid) -> Point:
    """Summed over tetrahedra from the middle of the bounds, so that a distant origin costs no digits."""
    middle = np.mean(solid.bounds, axis=1)
    corners = solid.corners - middle
    volumes = np.einsum("ij,ij->i", corners[:, 0], area_vectors(corners))
    x, y, z = (middle + np.einsum("i,ijk->k", volumes, corners) / (4 * volumes.sum())).tolist()
    return x, y, z
