"""glTF 2.0, as JSON or as GLB, read and placed by trimesh.

It is given only what shapes the default scene. From the file as it stands, it would quietly leave out fans,
sparse data and whatever hangs on a camera, and would fail for want of data that is never drawn.
"""

import base64
import io
import json
import struct
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import numpy as np
from trimesh.exchange.gltf import load_gltf
from trimesh.scene.transforms import SceneGraph

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.lines import cut_short, quoted, refusing_malformed
from hullgeom.formats.polygons import placed, require_finite, split_faces, without_repeats
from hullgeom.formats.surface import Source, Surface
from hullgeom.notes import note
from hullgeom.solid import Floats, Y, Z
from hullgeom.text import decode

Json = dict[str, Any]

_TRIANGLES = 4
_STRIP = 5
_FAN = 6
_HARMLESS = ("KHR_materials", "KHR_texture", "EXT_texture", "KHR_lights", "KHR_mesh_quantization")


def _unpacked(data: bytes) -> tuple[Json, bytes]:
    """The document, and a GLB's binary chunk."""
    if not data.startswith(b"glTF"):
        return json.loads(decode(data)[0]), b""
    length, json_length = struct.unpack_from("<II", data, 8)
    if len(data) < length:
        raise cut_short(f"after {len(data):,} of its {length:,} bytes")
    return json.loads(data[20 : 20 + json_length]), data[28 + json_length :]


def _fetch(uri: str, source: Source, most_bytes: int) -> bytes:
    if uri.startswith("data:"):
        return base64.b64decode(uri.partition(",")[2])
    name = Path(unquote(uri).replace("\\", "/"))
    if urlsplit(uri).scheme or name.is_absolute() or ".." in name.parts:
        raise GeometryError(f"keeps its data at {quoted(uri)}, outside its own folder. Export it as GLB.")
    try:
        return source.read(source.path.parent / name, most_bytes)
    except GeometryError as error:
        raise GeometryError(f"keeps its data in {quoted(uri)}, which {error}") from error


def _drawn(document: Json) -> tuple[list[Json], list[Json]]:
    """The scene's nodes, the root first, and a mesh for each that draws triangles."""
    nodes = [{"children": document["scenes"][document.get("scene", 0)].get("nodes", [])}]
    meshes: list[Json] = []
    for node in nodes:  # grows as it goes
        below = [dict(document["nodes"][number]) for number in node.get("children", ())]
        node["children"] = list(range(len(nodes), len(nodes) + len(below)))
        nodes += below
        limits.require_few_instances(len(nodes))
        mesh = document["meshes"][node["mesh"]] if "mesh" in node else {"primitives": []}
        is_morphed = any(node.get("weights", mesh.get("weights", ())))
        if "skin" in node or is_morphed or "EXT_mesh_gpu_instancing" in node.get("extensions", ()):
            raise GeometryError("has a skinned, morphed or instanced mesh. Export it as a plain mesh.")
        placing = {"matrix"} if "matrix" in node else {"translation", "rotation", "scale"}
        for key in node.keys() - placing - {"children"}:
            del node[key]
        if primitives := [each for each in mesh["primitives"] if each.get("mode", _TRIANGLES) >= _TRIANGLES]:
            node["mesh"] = len(meshes)
            meshes.append({"primitives": [dict(each) for each in primitives]})
    return nodes, meshes


def _accessors(document: Json, primitives: list[Json]) -> list[Json]:
    """Of the primitives' positions and indices, to which alone they now refer. A fan becomes a strip."""
    numbers: dict[tuple[int, str], int] = {}
    triangles = 0
    for each in primitives:
        positions = each["attributes"]["POSITION"]
        each["mode"] = _STRIP if each.get("mode") in (_STRIP, _FAN) else _TRIANGLES
        count = document["accessors"][each.get("indices", positions)]["count"]
        triangles += count // 3 if each["mode"] == _TRIANGLES else count
        each["attributes"] = {"POSITION": numbers.setdefault((positions, "VEC3"), len(numbers))}
        if "indices" in each:
            each["indices"] = numbers.setdefault((each["indices"], "SCALAR"), len(numbers))
        each.pop("extensions", None)
    limits.require_few_triangles(triangles)
    accessors = [document["accessors"][number] | {"type": kind} for number, kind in numbers]
    if any("sparse" in each for each in accessors):
        raise GeometryError("has a sparse accessor. Export it as a plain mesh.")
    if any(min(each["count"], each.get("byteOffset", 0)) < 0 for each in accessors):
        raise ValueError("a count or an offset is negative")
    return accessors


def _corners(mesh: Json, is_fan: bool, is_normalised: bool | None) -> Floats:
    vertices = mesh["vertices"].astype(np.float64)
    if is_normalised:
        vertices = np.maximum(vertices / np.iinfo(mesh["vertices"].dtype).max, -1)
    faces = mesh["faces"].astype(np.int64)
    if is_fan:  # Every other triangle of the strip was turned over.
        faces[1::2] = faces[1::2, ::-1]
        faces = np.column_stack([faces[:, 1:], np.repeat(faces[:1, 0], len(faces))])
    return without_repeats(split_faces(vertices, faces.ravel(), np.full(len(faces), 3)))


def _triangles(document: Json, chunk: bytes, source: Source) -> Floats:
    for name in document.get("extensionsRequired", ()):
        if not name.startswith(_HARMLESS):
            raise GeometryError(f"needs the glTF extension {quoted(name)}. Export it without compression.")
    nodes, meshes = _drawn(document)
    primitives = [each for mesh in meshes for each in mesh["primitives"]]
    are_fans = [each.get("mode") == _FAN for each in primitives]
    accessors = _accessors(document, primitives)
    views = [document["bufferViews"][each["bufferView"]] for each in accessors]
    buffers: dict[str, memoryview] = {}
    for number in sorted({view["buffer"] for view in views}):
        uri = document["buffers"][number].get("uri")
        room = limits.MOST_BYTES - sum(map(len, buffers.values()))
        buffers[str(number)] = memoryview(chunk if uri is None else _fetch(uri, source, room))
    plain = {
        "scenes": [{"nodes": [0]}],
        "nodes": nodes,
        "meshes": meshes,
        "accessors": [each | {"bufferView": number} for number, each in enumerate(accessors)],
        "bufferViews": [
            {key: value for key, value in view.items() if key != "byteStride" or value} | {"buffer": number}
            for number, view in enumerate(views)
        ],
        "buffers": [{"uri": str(view["buffer"])} for view in views],
    }
    loaded = load_gltf(io.BytesIO(json.dumps(plain).encode()), buffers, skip_materials=True)
    corners = {
        name: _corners(mesh, is_fan, accessors[each["attributes"]["POSITION"]].get("normalized"))
        for (name, mesh), each, is_fan in zip(loaded["geometry"].items(), primitives, are_fans, strict=True)
    }
    graph = SceneGraph(repair_rigid=None)  # or a scale that is nearly 1 would be taken for 1
    for edge in loaded["graph"]:
        require_finite(edge["matrix"])  # The graph would pass over it.
        graph.update(**edge)
    return placed((corners[name], matrix) for matrix, name in map(graph.get, graph.nodes_geometry))


def _is_centred(values: Floats) -> bool:
    return bool(values.size and abs(values.max() + values.min()) < 0.01 * np.ptp(values))


def read_gltf(source: Source) -> Surface:
    with refusing_malformed("glTF 2.0", struct.error):
        corners = _triangles(*_unpacked(source.data), source)
    require_finite(corners)
    # Mesh libraries write z up regardless, and such a hull is centred on y = 0 where it should be on z = 0.
    if _is_centred(corners[:, :, Y]) and not _is_centred(corners[:, :, Z]):
        doubt = note("hull_file.gltf_up")
        return Surface(corners, up="+z", up_doubt=doubt)
    return Surface(corners, up="+y")
