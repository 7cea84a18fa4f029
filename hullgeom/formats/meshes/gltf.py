"""glTF 2.0, as JSON or as GLB. trimesh reads each primitive.

It is not given the whole scene, of which it would quietly leave out fans, sparse data and whatever hangs on a
camera. Here every primitive is read or refused.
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
from trimesh.transformations import quaternion_matrix, translation_matrix

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.lines import cut_short, quoted
from hullgeom.formats.meshes.scene import MALFORMED, instances, placed
from hullgeom.formats.polygons import require_finite, split_faces, without_repeats
from hullgeom.formats.surface import Source, Surface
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


def _local_matrix(node: Json) -> Floats:
    if "matrix" in node:
        return np.array(node["matrix"], dtype=float).reshape(4, 4).T
    x, y, z, w = node.get("rotation", (0, 0, 0, 1))
    turn = quaternion_matrix(np.divide((w, x, y, z), np.linalg.norm((w, x, y, z))))
    return translation_matrix(node.get("translation", (0, 0, 0))) @ turn * [*node.get("scale", (1, 1, 1)), 1]


class _Asset:
    def __init__(self, document: Json, chunk: bytes, source: Source) -> None:
        self.document = document
        self.chunk = chunk
        self.source = source
        self.buffers: dict[str, memoryview] = {}  # by number, as trimesh asks for them

    def _buffer(self, uri: str | None) -> bytes:
        if uri is None or uri.startswith("data:"):
            return self.chunk if uri is None else base64.b64decode(uri.partition(",")[2])
        name = Path(unquote(uri).replace("\\", "/"))
        if urlsplit(uri).scheme or name.is_absolute() or ".." in name.parts:
            raise GeometryError(f"keeps its data at {quoted(uri)}, outside its own folder. Export it as GLB.")
        try:
            return self.source.read(
                self.source.path.parent / name, limits.MOST_BYTES - sum(map(len, self.buffers.values()))
            )
        except GeometryError as error:
            raise GeometryError(f"keeps its data in {quoted(uri)}, which {error}") from error

    def _view(self, accessor: Json) -> Json:
        """Where an accessor's data lies. Its buffer is fetched now, so that one that is not used may be absent."""
        if "sparse" in accessor:
            raise GeometryError("has a sparse accessor. Export it as a plain mesh.")
        view = self.document["bufferViews"][accessor["bufferView"]]
        if (name := str(view["buffer"])) not in self.buffers:
            self.buffers[name] = memoryview(self._buffer(self.document["buffers"][view["buffer"]].get("uri")))
        if len(self.buffers[name][view.get("byteOffset", 0) :]) < view["byteLength"]:
            raise cut_short("before all the data that it lists")
        if min(accessor["count"], accessor.get("byteOffset", 0)) < 0:
            raise ValueError("a count or an offset is negative")
        limits.require_at_most(accessor["count"], 3 * limits.MOST_TRIANGLES, "vertices in one mesh")
        return {key: value for key, value in view.items() if key != "byteStride" or value}

    def _alone(self, primitive: Json) -> Json:
        """A document that holds only this primitive's positions and indices. A fan is given as a strip."""
        mode = _STRIP if primitive.get("mode") in (_STRIP, _FAN) else _TRIANGLES
        plain: Json = {"attributes": {"POSITION": 0}, "mode": mode}
        accessors = [self.document["accessors"][primitive["attributes"]["POSITION"]] | {"type": "VEC3"}]
        if "indices" in primitive:
            plain["indices"] = 1
            accessors.append(self.document["accessors"][primitive["indices"]] | {"type": "SCALAR"})
        views = [self._view(each) for each in accessors]
        return {
            "buffers": [{"uri": str(view["buffer"])} for view in views],
            "bufferViews": [view | {"buffer": number} for number, view in enumerate(views)],
            "accessors": [each | {"bufferView": number} for number, each in enumerate(accessors)],
            "meshes": [{"primitives": [plain]}],
        }

    def primitives(self, node: Json) -> list[Json]:
        mesh = self.document["meshes"][node["mesh"]] if "mesh" in node else {"primitives": []}
        is_morphed = any(node.get("weights", mesh.get("weights", ())))
        if "skin" in node or is_morphed or "EXT_mesh_gpu_instancing" in node.get("extensions", ()):
            raise GeometryError("has a skinned, morphed or instanced mesh. Export it as a plain mesh.")
        return [each for each in mesh["primitives"] if each.get("mode", _TRIANGLES) >= _TRIANGLES]

    def triangle_count(self, primitive: Json) -> int:
        count = self.document["accessors"][primitive.get("indices", primitive["attributes"]["POSITION"])][
            "count"
        ]
        return max(count // 3 if primitive.get("mode", _TRIANGLES) == _TRIANGLES else count - 2, 0)

    def triangles(self, primitive: Json) -> Floats:
        document = self._alone(primitive)
        loaded = load_gltf(io.BytesIO(json.dumps(document).encode()), self.buffers, skip_materials=True)
        (mesh,) = loaded["geometry"].values()
        vertices = mesh["vertices"].astype(np.float64)
        if document["accessors"][0].get("normalized"):
            vertices = np.maximum(vertices / np.iinfo(mesh["vertices"].dtype).max, -1)
        faces = mesh["faces"].astype(np.int64)
        if primitive.get("mode") == _FAN:  # Every other triangle of the strip was turned over.
            faces[1::2] = faces[1::2, ::-1]
            faces = np.column_stack([faces[:, 1:], np.repeat(faces[:1, 0], len(faces))])
        return without_repeats(split_faces(vertices, faces.ravel(), np.full(len(faces), 3)))


def _scene(asset: _Asset) -> Floats:
    document = asset.document
    nodes = document.get("nodes", [])
    for name in document.get("extensionsRequired", ()):
        if not name.startswith(_HARMLESS):
            raise GeometryError(f"needs the glTF extension {quoted(name)}. Export it without compression.")

    def with_matrices(numbers: list[int]) -> list[tuple[int, Floats]]:
        return [(number, _local_matrix(nodes[number])) for number in numbers]

    roots = document["scenes"][document.get("scene", 0)].get("nodes", [])
    found = instances(with_matrices(roots), lambda number: with_matrices(nodes[number].get("children", [])))
    drawn = [(each, matrix) for number, matrix in found for each in asset.primitives(nodes[number])]
    limits.require_few_triangles(sum(asset.triangle_count(each) for each, _ in drawn))
    return np.concatenate(
        [np.empty((0, 3, 3)), *(placed(asset.triangles(each), matrix) for each, matrix in drawn)]
    )


def _is_centred(values: Floats) -> bool:
    return bool(values.size and abs(values.max() + values.min()) < 0.01 * np.ptp(values))


def read_gltf(source: Source) -> Surface:
    try:
        with np.errstate(all="ignore"):
            corners = _scene(_Asset(*_unpacked(source.data), source))
    except (*MALFORMED, struct.error) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error) or "its data is too short"
        raise GeometryError(f"is not whole, valid glTF 2.0 ({cause}). Export it again.") from error
    require_finite(corners)
    # Mesh libraries write z up regardless, and such a hull is centred on y = 0 where it should be on z = 0.
    if _is_centred(corners[:, :, Y]) and not _is_centred(corners[:, :, Z]):
        doubt = (
            'glTF has y up, but this shape is centred on y = 0, so z was taken as up. Set up = "+z" or "+y".'
        )
        return Surface(corners, up="+z", up_doubt=doubt)
    return Surface(corners, up="+y")
