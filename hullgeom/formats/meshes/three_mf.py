"""3MF: a zip of XML models. trimesh reads the meshes.

It is not given the build, in which it would float supports, and quietly lose an object that is missing, that is
in another model, or that is built twice under one part number.
"""

import io
import zipfile
import zlib
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import unquote

import numpy as np
from lxml import etree
from trimesh.exchange.threemf import load_3MF

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.lines import quoted
from hullgeom.formats.meshes.scene import MALFORMED, instances, placed
from hullgeom.formats.polygons import split_faces
from hullgeom.formats.surface import FOOT, Source, Surface
from hullgeom.solid import Floats

_UNITS = {"micron": 1e-6, "millimeter": 1e-3, "centimeter": 1e-2, "inch": 0.0254, "foot": FOOT, "meter": 1.0}
_USUAL_ROOT = "3D/3dmodel.model"
_PRODUCTION = "http://schemas.microsoft.com/3dmanufacturing/production/2015/06"
# The first only spreads a model over several files. The others leave its shape as the meshes give it.
_UNDERSTOOD = (
    _PRODUCTION,
    "http://schemas.microsoft.com/3dmanufacturing/material/2015/02",
    "http://schemas.microsoft.com/3dmanufacturing/trianglesets/2021/07",
    "http://schemas.microsoft.com/3dmanufacturing/core/2015/02",
)
_AS_MESHES = "Export it as plain meshes, or as STL."

Key = tuple[str, str]  # a model's name in the zip, and an object's id


class _Object(NamedTuple):
    kind: str
    mesh: bytes  # as XML
    triangle_count: int
    components: list[tuple[Key, Floats]]


class _Model(NamedTuple):
    unit: float
    objects: dict[str, _Object]
    items: list[tuple[Key, Floats]]


def _part_name(path: str) -> str:
    return unquote(path).lstrip("/")


def _parse(archive: zipfile.ZipFile, name: str) -> Any:
    """A part's root element. Its tags are counted first, which takes little time and no memory."""
    triangles = tags = 0
    with archive.open(name) as file:
        while block := file.read(1 << 22):
            triangles += block.count(b"triangle ")
            tags += block.count(b"<")
            limits.require_at_most(triangles, limits.MOST_TRIANGLES, "or more triangles")
            limits.require_at_most(tags, limits.MOST_TAGS, "or more XML tags")
    with archive.open(name) as file:
        tree = etree.parse(file, etree.XMLParser(resolve_entities=False, remove_blank_text=True))
    if tree.docinfo.doctype:
        raise GeometryError("has an XML document type, which 3MF forbids. Export it again.")
    return tree.getroot()


def _references(parent: Any, tag: str, model: str) -> list[tuple[Key, Floats]]:
    found = []
    for each in parent.iter(tag):
        matrix = np.eye(4)
        if "transform" in each.attrib:  # written for row vectors
            matrix[:3] = np.array(each.get("transform").split(), dtype=float).reshape(4, 3).T
        path = each.get(f"{{{_PRODUCTION}}}path")
        found.append(((model if path is None else _part_name(path), each.attrib["objectid"]), matrix))
    return found


def _object(element: Any, model: str) -> _Object:
    return _Object(
        element.get("type", "model"),
        b"".join(etree.tostring(mesh, with_tail=False) for mesh in element.iter("{*}mesh")),
        sum(1 for _ in element.iter("{*}triangle")),
        _references(element, "{*}component", model),
    )


def _model(archive: zipfile.ZipFile, name: str) -> _Model:
    root = _parse(archive, name)
    # The core specification bars reading a model without the extensions that it requires (3.4).
    for prefix in root.get("requiredextensions", "").split():
        if (extension := root.nsmap.get(prefix, prefix)) not in _UNDERSTOOD:
            raise GeometryError(f'needs the 3MF extension "{extension}", which is not read. {_AS_MESHES}')
    count = sum(1 for _ in root.iter("{*}object", "{*}component", "{*}item"))
    limits.require_at_most(count, limits.MOST_INSTANCES, "objects")
    objects = {each.attrib["id"]: _object(each, name) for each in root.iter("{*}object")}
    return _Model(_UNITS[root.get("unit", "millimeter")], objects, _references(root, "{*}item", name))


def _require_buildable(number: str, built: _Object) -> None:
    """The core specification bars the type "other" from the build (3.4.3.1)."""
    if built.kind == "other":
        raise GeometryError(
            f'builds object {quoted(number)}, of the type "other", which 3MF forbids. '
            'Remove it, or give it the type "model" if it is part of the hull.'
        )
    if not (built.triangle_count or built.components):
        raise GeometryError(
            f"builds object {quoted(number)}, which has neither triangles nor components. {_AS_MESHES}"
        )


def _triangles(built: _Object) -> Floats:
    """trimesh is given a package that holds only this object's mesh."""
    model = b'<model><object id="1">%b</object><build><item objectid="1"/></build></model>' % built.mesh
    with zipfile.ZipFile(package := io.BytesIO(), "w") as archive:
        archive.writestr(_USUAL_ROOT, model)
    (mesh,) = load_3MF(package, postprocess=False)["geometry"].values()
    if len(mesh["faces"]) != built.triangle_count:
        raise ValueError("a triangle does not have three corners")
    return split_faces(mesh["vertices"], mesh["faces"].ravel(), np.full(built.triangle_count, 3))


def _build(archive: zipfile.ZipFile) -> Surface:
    unpacked = sum(each.file_size for each in archive.infolist())
    limits.require_at_most(unpacked, limits.MOST_BYTES, "bytes unpacked")
    links = _parse(archive, "_rels/.rels").iter("{*}Relationship")
    roots = [link.attrib["Target"] for link in links if link.get("Type", "").endswith("/3dmodel")]
    model = cache(lambda name: _model(archive, name))
    root = model(_part_name(roots[0]) if roots else _USUAL_ROOT)

    def find(key: Key) -> _Object:
        if model(key[0]).unit != root.unit:
            raise GeometryError("holds models in different units. Export it as one model.")
        return model(key[0]).objects[key[1]]

    found = instances(root.items, lambda key: find(key).components)
    drawn = [(key, matrix) for key, matrix in found if "support" not in find(key).kind]
    for key, _ in drawn:
        _require_buildable(key[1], find(key))
    limits.require_few_triangles(sum(find(key).triangle_count for key, _ in drawn))
    meshes = {key: _triangles(find(key)) for key in dict(drawn) if find(key).triangle_count}
    pieces = [placed(meshes[key], matrix) for key, matrix in drawn if key in meshes]
    return Surface(np.concatenate([np.empty((0, 3, 3)), *pieces]), unit=root.unit)


def read_3mf(source: Source) -> Surface:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive, np.errstate(all="ignore"):
            return _build(archive)
    except (*MALFORMED, zipfile.BadZipFile, zlib.error, etree.LxmlError, EOFError, OSError) as error:
        cause = f"missing or unknown: {error}" if isinstance(error, KeyError) else error
        raise GeometryError(f"is not whole, valid 3MF ({cause}). Export it again.") from error
