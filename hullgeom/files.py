"""Mesh files."""

import io
from pathlib import Path

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.solid import Floats
from hullgeom.text import decode

SUFFIXES = (".stl", ".obj", ".ply")

_STL_HEADER = 84
_STL_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def _binary_stl(data: bytes) -> Floats | None:
    """The commonest file is one array, and importing trimesh takes longer than a whole index."""
    count = int.from_bytes(data[_STL_HEADER - 4 : _STL_HEADER], "little")
    if len(data) != _STL_HEADER + count * _STL_FACET.itemsize:
        return None
    return np.frombuffer(data, _STL_FACET, count, _STL_HEADER)["corners"].astype(np.float64)


def _through_trimesh(data: bytes, kind: str) -> Floats:
    import trimesh

    if kind != "ply":
        data = decode(data)[0].encode("ascii", "replace")
    try:
        mesh = trimesh.load_mesh(io.BytesIO(data), file_type=kind, process=False, skip_materials=True)
        return np.asarray(mesh.triangles, dtype=np.float64)
    except Exception as error:  # trimesh raises whatever its parsers run into.
        raise GeometryError(f"cannot be read as {kind.upper()} ({error}). Export it again.") from error


def read_triangles(path: Path) -> Floats:
    """A file's triangles, as an (n, 3, 3) array in the file's own units."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise GeometryError(f"is not a known kind of hull file. Use one of {', '.join(SUFFIXES)}.")
    try:
        data = path.read_bytes()
    except OSError as error:
        raise GeometryError(f"cannot be read ({error.strerror}). Check the path.") from error
    corners = _binary_stl(data) if suffix == ".stl" else None
    if corners is None:
        corners = _through_trimesh(data, suffix[1:])
    if len(corners) == 0:
        raise GeometryError("holds no triangles, or was cut short. Export the hull's surface again.")
    if not np.isfinite(corners).all():
        raise GeometryError("has a coordinate that is not a finite number. Export it again.")
    return corners
