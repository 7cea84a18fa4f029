"""3MF: a zip of XML models. trimesh reads the meshes.

It is not given the build, in which it would float supports, and quietly lose an object that is missing, that is
in another model, or that is built twice under one part number.
"""

import io
import re
import zipfile
import zlib
from functools import cache
from secrets import token_hex
from typing import Any
from urllib.parse import unquote

import numpy as np
from lxml import etree
from trimesh.exchange.threemf import load_3MF

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.lines import quoted, refusing_malformed
from hullgeom.formats.polygons import placed, split_faces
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
_ONE_OBJECT = b'<model><object id="1">%b</object><build><item objectid="1"/></build></model>'
# Runs of plain vertices and triangles are nearly all of a file. Marks stand for them until trimesh parses them.
_RUN = re.compile(rb"(?:<(?:vertex|triangle)\s[^<>\x80-\xff]*+(?<=/)>\s*+)++")
_TARGET = f"run-{token_hex(8)}"  # No file can hold such a mark, and so repeat a run past the limits.
_MARK = re.compile(rf"<\?{_TARGET} (\d+)\?>".encode())
_AS_MESHES = "Export it as plain meshes, or as STL."


def _parse(archive: zipfile.ZipFile, path: str, runs: list[bytes]) -> Any:
    """A part's root element, less what is added to `runs`. Its tags are counted first, which costs little."""

    def mark(run: re.Match[bytes]) -> bytes:
        runs.append(run[0])
        return f"<?{_TARGET} {len(runs) - 1}?>".encode()

    data = archive.read(path)
    limits.require_at_most(data.count(b"triangle "), limits.MOST_TRIANGLES, "triangles")
    limits.require_at_most(data.count(b"<"), limits.MOST_TAGS, "XML tags")
    root = etree.parse(
        io.BytesIO(_RUN.sub(mark, data)), etree.XMLParser(resolve_entities=False, remove_blank_text=True)
    ).getroot()
    if root.getroottree().docinfo.doctype:
        raise GeometryError("has an XML document type, which 3MF forbids. Export it again.")
    # The core specification bars reading a model without the extensions that it requires (3.4).
    for prefix in root.get("requiredextensions", "").split():
        if (extension := root.nsmap.get(prefix, prefix)) not in _UNDERSTOOD:
            raise GeometryError(f'needs the 3MF extension "{extension}", which is not read. {_AS_MESHES}')
    return root


def _triangles(built: Any, runs: list[bytes]) -> Floats:
    """Of an object's own mesh. The core specification bars the type "other" from the build (3.4.3.1)."""
    name = quoted(built.get("id"))
    if built.get("type") == "other":
        raise GeometryError(
            f'builds object {name}, of the type "other", which 3MF forbids. '
            'Remove it, or give it the type "model" if it is part of the hull.'
        )
    own = [runs[int(each.text)] for each in built.iter(etree.PI) if each.target == _TARGET]
    count = sum(run.count(b"<triangle") for run in own) + sum(1 for _ in built.iter("{*}triangle"))
    if not count:
        if built.find(".//{*}component") is None:
            raise GeometryError(
                f"builds object {name}, which has neither triangles nor components. {_AS_MESHES}"
            )
        return np.empty((0, 3, 3))
    meshes = _MARK.sub(lambda mark: runs[int(mark[1])], b"".join(map(etree.tostring, built.iter("{*}mesh"))))
    built.clear()  # or the mesh would be in memory twice
    with zipfile.ZipFile(package := io.BytesIO(), "w") as archive:
        archive.writestr(_USUAL_ROOT, _ONE_OBJECT % meshes)
    (mesh,) = load_3MF(package, postprocess=False)["geometry"].values()
    if len(mesh["faces"]) != count:
        raise ValueError("a triangle does not have three corners")
    return split_faces(mesh["vertices"], mesh["faces"].ravel(), np.full(count, 3))


def _build(archive: zipfile.ZipFile) -> Surface:
    unpacked = sum(each.file_size for each in archive.infolist())
    limits.require_at_most(unpacked, limits.MOST_BYTES, "bytes unpacked")
    runs: list[bytes] = []
    part = cache(lambda path: _parse(archive, unquote(path).lstrip("/"), runs))
    objects = cache(lambda model: {each.attrib["id"]: each for each in model.iter("{*}object")})
    links = part("_rels/.rels").iter("{*}Relationship")
    roots = [link.attrib["Target"] for link in links if link.get("Type", "").endswith("/3dmodel")]
    root = part(roots[0] if roots else _USUAL_ROOT)
    unit = root.get("unit", "millimeter")
    references = [(item, np.eye(4)) for item in root.iter("{*}item")]
    drawn = []
    for reference, matrix in references:  # grows as it goes
        path = reference.get(f"{{{_PRODUCTION}}}path")
        model = reference.getroottree().getroot() if path is None else part(path)
        if model.get("unit", "millimeter") != unit:
            raise GeometryError("holds models in different units. Export it as one model.")
        if "transform" in reference.attrib:  # written for row vectors
            rows = np.array(reference.get("transform").split(), dtype=float).reshape(4, 3)
            matrix = np.column_stack([rows, (0, 0, 0, 1)]) @ matrix
        built = objects(model)[reference.attrib["objectid"]]
        references += [(component, matrix) for component in built.iter("{*}component")]
        limits.require_few_instances(len(references))
        if "support" not in built.get("type", ""):
            drawn.append((built, matrix))
    meshes = {built: _triangles(built, runs) for built in dict(drawn)}
    limits.require_few_triangles(sum(len(meshes[built]) for built, _ in drawn))
    return Surface(placed((meshes[built], matrix.T) for built, matrix in drawn), unit=_UNITS[unit])


def read_3mf(source: Source) -> Surface:
    with refusing_malformed("3MF", zipfile.BadZipFile, zlib.error, etree.LxmlError, EOFError, OSError):
        return _build(zipfile.ZipFile(io.BytesIO(source.data)))
