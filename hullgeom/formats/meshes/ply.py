"""Stanford PLY, as text or binary of either byte order, with faces of any size."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.lines import cut_short, quoted
from hullgeom.formats.polygons import split_faces
from hullgeom.formats.surface import Source, Surface
from hullgeom.text import decode

_TYPES = {
    "char": "i1",
    "uchar": "u1",
    "short": "i2",
    "ushort": "u2",
    "int": "i4",
    "uint": "u4",
    "float": "f4",
    "double": "f8",
    "float32": "f4",
    "float64": "f8",
    **{f"{sign}int{8 * size}": f"{sign or 'i'}{size}" for sign in ("", "u") for size in (1, 2, 4, 8)},
}
_BYTE_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}

Columns = dict[str, tuple[NDArray[Any], NDArray[np.int64]]]  # all of a property's values, and how many a row


@dataclass
class _Element:
    name: str
    count: int
    properties: list[tuple[str, str | None, str]] = field(default_factory=list)  # name, length's type, type


def _header(text: str) -> tuple[str, list[_Element]]:
    """The byte order, and the elements. Text is turned into doubles, and then read as binary is."""
    order, elements = "", []
    for line in text.splitlines():
        try:
            match line.split():
                case ["format", name, _]:
                    order = _BYTE_ORDERS[name]
                case ["element", name, count] if count.isdecimal():
                    elements.append(_Element(name, int(count)))
                case ["property", "list", length, kind, name]:
                    types = (order + _TYPES[length], order + _TYPES[kind]) if order else ("f8", "f8")
                    elements[-1].properties.append((name, *types))
                case ["property", kind, name]:
                    elements[-1].properties.append((name, None, order + _TYPES[kind] if order else "f8"))
                case ["element" | "property", *_]:
                    raise KeyError(line)
        except (LookupError, ValueError) as error:
            raise GeometryError(
                f"has {quoted(line)} in its header, which is not PLY. Export it again."
            ) from error
    return order, elements


class _Body:
    def __init__(self, data: bytes) -> None:
        self.data, self.place = data, 0

    def take(self, kind: Any, count: int) -> NDArray[Any]:
        start, self.place = self.place, self.place + np.dtype(kind).itemsize * count
        if self.place > len(self.data):
            raise cut_short("before all that its header lists")
        return np.frombuffer(self.data, kind, count, start)

    def row(self, element: _Element) -> list[NDArray[Any]]:
        values = []
        for _, length, kind in element.properties:
            size = self.take(length, 1)[0] if length else 1
            if not 0 <= size <= limits.MOST_OUTLINE_POINTS:
                raise GeometryError(f"has a {element.name} of {size:g} values. Export it again.")
            values.append(self.take(kind, int(size)))
        return values

    def alike_rows(self, element: _Element) -> Columns | None:
        """All the rows at once, if each has lists as long as the first's."""
        start, fields, sizes = self.place, [], [len(values) for values in self.row(element)]
        for number, (_, length, kind) in enumerate(element.properties):
            fields += [
                (f"n{number}", length or "u1", (1 if length else 0,)),
                (f"v{number}", kind, (sizes[number],)),
            ]
        self.place = start
        if start + np.dtype(fields).itemsize * element.count > len(self.data):
            return None
        rows = self.take(fields, element.count)
        if any((rows[f"n{number}"] != size).any() for number, size in enumerate(sizes)):
            self.place = start
            return None
        return {
            name: (rows[f"v{number}"].ravel(), np.full(element.count, sizes[number]))
            for number, (name, _, _) in enumerate(element.properties)
        }

    def columns(self, element: _Element) -> Columns:
        if not element.count or not element.properties:
            return {}
        if alike := self.alike_rows(element):
            return alike
        columns = zip(*(self.row(element) for _ in range(element.count)), strict=True)
        return {
            name: (np.concatenate(column), np.array([len(values) for values in column]))
            for (name, _, _), column in zip(element.properties, columns, strict=True)
        }


def _as_doubles(text: bytes) -> bytes:
    try:
        return np.array(text.rstrip(b"\x1a").replace(b",", b".").split(), dtype=np.float64).tobytes()
    except ValueError as error:
        raise GeometryError("has something other than numbers after its header. Export it again.") from error


def _tables(data: bytes) -> dict[str, Columns]:
    if not data.startswith(b"ply") or b"format ascii" in data[:200]:
        data = decode(data)[0].encode()
    head, ended, rest = data.partition(b"end_header")
    if not ended or not head.lstrip().startswith(b"ply"):
        raise GeometryError('has no header from "ply" to "end_header". Export it again.')
    order, elements = _header(head.decode("latin-1"))
    for element in elements:
        most = limits.MOST_TRIANGLES * (1 if element.name == "face" else 3)
        limits.require_at_most(element.count, most, f"of the element {quoted(element.name)}")
    body = _Body(rest.partition(b"\n")[2] if order else _as_doubles(rest))
    tables = {element.name: body.columns(element) for element in elements}
    if body.data[body.place :].strip(b"\r\n " if order else b""):
        raise GeometryError("holds more than its header lists. Export it again.")
    return tables


def read_ply(source: Source) -> Surface:
    with np.errstate(invalid="ignore"):
        tables = _tables(source.data)
        vertex, face = tables.get("vertex", {}), tables.get("face", {})
        corners = face.get("vertex_indices") or face.get("vertex_index")
        if corners is None or not all(axis in vertex and (vertex[axis][1] == 1).all() for axis in "xyz"):
            raise GeometryError(
                "has no faces, or no x, y and z. Export it as a mesh, not as points or strips."
            )
        vertices = np.column_stack([vertex[axis][0] for axis in "xyz"]).astype(np.float64)
        return Surface(split_faces(vertices, corners[0].astype(np.int64), corners[1]))
