"""STL, binary or text."""

import re

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats.limits import require_few_triangles
from hullgeom.formats.lines import cut_short, number_rows
from hullgeom.formats.surface import Source, Surface
from hullgeom.solid import Floats
from hullgeom.text import decode

_HEADER = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_VERTEX = re.compile(r"vertex[ \t]+([-+.0-9]\S*[ \t]+\S+[ \t]+\S+)")
_BLOCK = 1 << 24


def _binary(data: bytes, count: int) -> Floats:
    require_few_triangles(count)
    held = max(len(data) - _HEADER, 0) // _FACET.itemsize
    if held < count or len(data) < _HEADER:
        raise cut_short(f"after {held:,} of its {count:,} triangles")
    if held > count and data[_HEADER + count * _FACET.itemsize :].strip(b"\0"):
        raise GeometryError(f"says that it has {count:,} triangles, but holds {held:,}. Export it again.")
    with np.errstate(invalid="ignore"):
        return np.frombuffer(data, _FACET, count, _HEADER)["corners"].astype(np.float64)


def _text(text: str) -> Floats:
    require_few_triangles(count := text.count("endfacet"))
    _, ended, after = text.rpartition("endsolid")
    if not ended or after.partition("\n")[2].lstrip().startswith(("s", "facet")):
        raise cut_short('without "endsolid"')
    blocks, start = [np.empty((0, 3))], 0
    while start < len(text):  # in blocks, to hold few strings at once
        end = text.find("endfacet", start + _BLOCK)
        end = len(text) if end < 0 else end
        blocks.append(number_rows(_VERTEX.findall(text, start, end), 3, "vertex"))
        start = end
    points = np.concatenate(blocks)
    if len(points) != 3 * count:
        raise GeometryError(
            f"has {len(points):,} vertices for {count:,} facets of three each. Export it again."
        )
    return points.reshape(-1, 3, 3)


def read_stl(source: Source) -> Surface:
    data = source.data
    count = int.from_bytes(data[_HEADER - 4 : _HEADER], "little")
    # A binary file may start with "solid" too, so its length decides first.
    if len(data) != _HEADER + count * _FACET.itemsize:
        start = decode(data[:4000])[0].lower()
        if "facet" in start and "vertex" in start:
            return Surface(_text(decode(data)[0].lower()))
        if b"\0" not in data[:4000]:
            raise GeometryError("holds no triangles, or was cut short. Export the hull's surface again.")
    return Surface(_binary(data, count))
