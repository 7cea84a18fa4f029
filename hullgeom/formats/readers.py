"""Which reader takes which file."""

import importlib
from pathlib import Path
from typing import NamedTuple

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.polygons import require_finite
from hullgeom.formats.surface import Grid, Read, Source, Surface
from hullgeom.solid import Solid


class _Format(NamedTuple):
    """A reader is named, not imported, so that a run loads only the one that it uses."""

    module: str
    reader: str
    suffixes: tuple[str, ...]
    is_table: bool = False


_FORMATS = (
    _Format("meshes.stl", "read_stl", (".stl",)),
    _Format("meshes.obj", "read_obj", (".obj",)),
    _Format("meshes.ply", "read_ply", (".ply",)),
    _Format("meshes.panels", "read_gdf", (".gdf",)),
    _Format("meshes.panels", "read_nemoh", (".mar", ".dat")),
    _Format("meshes.gltf", "read_gltf", (".gltf", ".glb")),
    _Format("meshes.three_mf", "read_3mf", (".3mf",)),
    _Format("cad", "read_iges", (".igs", ".iges")),
    _Format("cad", "read_step", (".stp", ".step")),
    _Format("sections.ghs", "read_ghs", (".gf", ".gf1", ".gft"), is_table=True),
    _Format("sections.shipx", "read_shipx", (".mgf",), is_table=True),
    _Format("sections.offsets", "read_offsets", (".csv", ".tsv", ".txt", ".xlsx"), is_table=True),
)
_BY_SUFFIX = {suffix: each for each in _FORMATS for suffix in each.suffixes}
SUFFIXES = tuple(_BY_SUFFIX)


def _format_of(path: Path, part: str | None, grid: Grid) -> _Format:
    kind = _BY_SUFFIX.get(path.suffix.lower())
    if kind is None:
        raise GeometryError(f"is not a known kind of hull file. Use one of {', '.join(SUFFIXES)}.")
    if part is not None and kind.module != "sections.ghs":
        raise GeometryError(f'has no part "{part}": only GHS files have named parts. Leave part out.')
    if grid != Grid() and kind.module != "sections.offsets":
        raise GeometryError("is not an offset table. Leave out stations, waterlines and breadth.")
    return kind


def read_surface(
    path: Path, *, part: str | None = None, grid: Grid | None = None, read: Read = limits.read_bytes
) -> Surface:
    """A file's shape, in its own units and axes."""
    grid = grid or Grid()
    kind = _format_of(path, part, grid)
    data = read(path, limits.MOST_TABLE_BYTES if kind.is_table else limits.MOST_BYTES)
    if not data:
        raise GeometryError("is empty. Copy or export it again.")
    if data.startswith(b"version https://git-lfs"):
        raise GeometryError('is only a Git LFS pointer. Fetch the file itself with "git lfs pull".')
    reader = getattr(importlib.import_module(f"hullgeom.formats.{kind.module}"), kind.reader)
    surface: Surface = reader(Source(path, data, read, part, grid))
    if isinstance(surface.shape, Solid):
        limits.require_few_triangles(len(surface.shape.faces))
    else:
        if len(surface.shape) == 0:
            raise GeometryError("holds no triangles, or was cut short. Export the hull's surface again.")
        limits.require_few_triangles(len(surface.shape))
        require_finite(surface.shape)
    return surface
