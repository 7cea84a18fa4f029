"""Which reader takes which file."""

from pathlib import Path
from pkgutil import resolve_name

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.polygons import require_finite
from hullgeom.formats.surface import Grid, Read, Source, Surface
from hullgeom.solid import Solid

# Each reader is named, not imported, so that a run loads only the one that it uses.
_SUFFIXES_OF = {
    "meshes.stl:read_stl": (".stl",),
    "meshes.obj:read_obj": (".obj",),
    "meshes.ply:read_ply": (".ply",),
    "meshes.panels:read_gdf": (".gdf",),
    "meshes.panels:read_nemoh": (".mar", ".dat"),
    "meshes.gltf:read_gltf": (".gltf", ".glb"),
    "meshes.three_mf:read_3mf": (".3mf",),
    "cad:read_iges": (".igs", ".iges"),
    "cad:read_step": (".stp", ".step"),
    "sections.ghs:read_ghs": (".gf", ".gf1", ".gft"),
    "sections.shipx:read_shipx": (".mgf",),
    "sections.offsets:read_offsets": (".csv", ".tsv", ".txt", ".xlsx"),
}
_READERS = {suffix: reader for reader, suffixes in _SUFFIXES_OF.items() for suffix in suffixes}
SUFFIXES = tuple(_READERS)


def read_surface(
    path: Path, *, part: str | None = None, grid: Grid | None = None, read: Read = limits.read_bytes
) -> Surface:
    """A file's shape, in its own units and axes."""
    grid = grid or Grid()
    if (reader := _READERS.get(path.suffix.lower())) is None:
        raise GeometryError(f"is not a known kind of hull file. Use one of {', '.join(SUFFIXES)}.")
    if part is not None and not reader.endswith("read_ghs"):
        raise GeometryError(f'has no part "{part}": only GHS files have named parts. Leave part out.')
    if grid != Grid() and not reader.endswith("read_offsets"):
        raise GeometryError("is not an offset table. Leave out stations, waterlines and breadth.")
    data = read(path, limits.MOST_TABLE_BYTES if reader.startswith("sections") else limits.MOST_BYTES)
    if not data:
        raise GeometryError("is empty. Copy or export it again.")
    if data.startswith(b"version https://git-lfs"):
        raise GeometryError('is only a Git LFS pointer. Fetch the file itself with "git lfs pull".')
    surface: Surface = resolve_name(f"hullgeom.formats.{reader}")(Source(path, data, read, part, grid))
    corners = surface.shape.corners if isinstance(surface.shape, Solid) else surface.shape
    if len(corners) == 0:
        raise GeometryError("holds no triangles, or was cut short. Export the hull's surface again.")
    limits.require_few_triangles(len(corners))
    require_finite(corners)
    return surface
