"""3MF: a zip of XML models. They are streamed, so that the limits hold while one is unpacked."""

import io
import zipfile
import zlib
from array import array
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from urllib.parse import unquote
from xml.parsers import expat

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.lines import quoted
from hullgeom.formats.meshes.scene import instances, placed
from hullgeom.formats.polygons import split_faces
from hullgeom.formats.surface import FOOT, Source, Surface
from hullgeom.solid import Floats

# The first only spreads a model over several files. The others leave its shape as the meshes give it.
_UNDERSTOOD = (
    "http://schemas.microsoft.com/3dmanufacturing/production/2015/06",
    "http://schemas.microsoft.com/3dmanufacturing/material/2015/02",
    "http://schemas.microsoft.com/3dmanufacturing/trianglesets/2021/07",
    "http://schemas.microsoft.com/3dmanufacturing/core/2015/02",
)
_AS_MESHES = "Export it as plain meshes, or as STL."
_UNITS = {"micron": 1e-6, "millimeter": 1e-3, "centimeter": 1e-2, "inch": 0.0254, "foot": FOOT, "meter": 1.0}
_PRODUCTION_PATH = "http://schemas.microsoft.com/3dmanufacturing/production/2015/06 path"
Key = tuple[str, str]  # a model's name in the zip, and an object's id
Attributes = dict[str, str]


def require_known_extensions(required: str, namespaces: Mapping[str, str]) -> None:
    """`required` is a model's list of prefixes. The core specification bars reading it without them (3.4)."""
    for prefix in required.split():
        if (extension := namespaces.get(prefix, prefix)) not in _UNDERSTOOD:
            raise GeometryError(f'needs the 3MF extension "{extension}", which is not read. {_AS_MESHES}')


def require_buildable(number: str, kind: str, is_empty: bool) -> None:
    """For each object that the build leads to. The core specification bars the type "other" there (3.4.3.1)."""
    if kind == "other":
        raise GeometryError(
            f'builds object {quoted(number)}, of the type "other", which 3MF forbids. '
            'Remove it, or give it the type "model" if it is part of the hull.'
        )
    if is_empty:
        raise GeometryError(
            f"builds object {quoted(number)}, which has neither triangles nor components. {_AS_MESHES}"
        )


@dataclass
class _Object:
    number: str = ""
    kind: str = "model"
    coordinates: "array[float]" = field(default_factory=lambda: array("d"))
    indices: "array[int]" = field(default_factory=lambda: array("q"))
    children: list[tuple[Key, Floats]] = field(default_factory=list)

    def triangles(self) -> Floats:
        vertices, indices = np.asarray(self.coordinates).reshape(-1, 3), np.asarray(self.indices)
        return split_faces(vertices, indices, np.full(len(indices) // 3, 3))


def _refuse_doctype(*_: object) -> None:
    raise GeometryError("has an XML document type, which 3MF forbids. Export it again.")


def _stream(
    archive: zipfile.ZipFile, name: str, element: Callable[[str, Attributes], None], namespaces: Attributes
) -> None:
    """`namespaces` is filled with each prefix's meaning as it is declared."""
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartElementHandler = lambda tag, attributes: element(tag.rpartition(" ")[2], attributes)
    parser.StartNamespaceDeclHandler = namespaces.__setitem__
    parser.StartDoctypeDeclHandler = _refuse_doctype
    with archive.open(unquote(name).lstrip("/")) as file:
        while block := file.read(1 << 22):
            parser.Parse(block)
    parser.Parse(b"", True)


def _require_few(archive: zipfile.ZipFile, name: str) -> None:
    """Counting tags takes a small part of the time that parsing them would."""
    triangles = tags = 0
    with archive.open(unquote(name).lstrip("/")) as file:
        while block := file.read(1 << 22):
            triangles, tags = triangles + block.count(b"triangle "), tags + block.count(b"<")
            limits.require_at_most(triangles, limits.MOST_TRIANGLES, "or more triangles")
            limits.require_at_most(tags, limits.MOST_TAGS, "or more XML tags")


class _Model:
    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self.name, self.unit, self.current = name, 1e-3, _Object()
        self.objects: dict[str, _Object] = {}
        self.items: list[tuple[Key, Floats]] = []
        self.namespaces: Attributes = {}
        self.elements = 0
        _require_few(archive, name)
        _stream(archive, name, self._element, self.namespaces)

    def _reference(self, values: Attributes) -> tuple[Key, Floats]:
        matrix = np.eye(4)
        if "transform" in values:  # written for row vectors
            matrix[:3] = np.array(values["transform"].split(), dtype=float).reshape(4, 3).T
        return (values.get(_PRODUCTION_PATH, self.name), values["objectid"]), matrix

    def _element(self, tag: str, values: Attributes) -> None:
        if tag == "triangle":
            self.current.indices.extend((int(values["v1"]), int(values["v2"]), int(values["v3"])))
        elif tag == "vertex":
            self.current.coordinates.extend((float(values["x"]), float(values["y"]), float(values["z"])))
        elif tag == "model":
            self.unit = _UNITS[values.get("unit", "millimeter")]
            require_known_extensions(values.get("requiredextensions", ""), self.namespaces)
        elif tag in ("object", "component", "item"):
            self.elements += 1
            limits.require_at_most(self.elements, limits.MOST_INSTANCES, "or more objects")
            if tag == "object":
                self.current = self.objects[values["id"]] = _Object(values["id"], values.get("type", "model"))
            else:
                (self.items if tag == "item" else self.current.children).append(self._reference(values))


def _root_name(archive: zipfile.ZipFile) -> str:
    names = []

    def relationship(_: str, values: Attributes) -> None:
        if values.get("Type", "").endswith("/3dmodel"):
            names.append(values["Target"])

    _stream(archive, "_rels/.rels", relationship, {})
    return names[0] if names else "3D/3dmodel.model"


def _build(archive: zipfile.ZipFile) -> Surface:
    limits.require_at_most(
        sum(each.file_size for each in archive.infolist()), limits.MOST_BYTES, "bytes unpacked"
    )
    root = _Model(archive, _root_name(archive))
    models = {unquote(root.name).lstrip("/"): root}

    def find(key: Key) -> _Object:
        if (name := unquote(key[0]).lstrip("/")) not in models:
            models[name] = _Model(archive, key[0])
        if models[name].unit != root.unit:
            raise GeometryError("holds models in different units. Export it as one model.")
        return models[name].objects[key[1]]

    found = [(find(key), matrix) for key, matrix in instances(root.items, lambda key: find(key).children)]
    drawn = [(each, matrix) for each, matrix in found if "support" not in each.kind]
    for each, _ in drawn:
        require_buildable(each.number, each.kind, is_empty=not (each.indices or each.children))
    limits.require_few_triangles(sum(len(each.indices) // 3 for each, _ in drawn))
    pieces = [placed(each.triangles(), matrix) for each, matrix in drawn]
    return Surface(np.concatenate([np.empty((0, 3, 3)), *pieces]), unit=root.unit)


def read_3mf(source: Source) -> Surface:
    damaged = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, OSError, RuntimeError)
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive, np.errstate(all="ignore"):
            return _build(archive)
    except (*damaged, ValueError, LookupError, OverflowError) as error:
        cause = f"missing or unknown: {error}" if isinstance(error, KeyError) else error
        raise GeometryError(f"is not whole, valid 3MF ({cause}). Export it again.") from error
