"""glTF 2.0, as JSON or as GLB. Every primitive is read or refused, so that none is lost quietly."""

import base64
import json
import struct
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import numpy as np
from numpy.typing import NDArray

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.lines import cut_short, quoted
from hullgeom.formats.meshes.scene import instances, placed
from hullgeom.formats.polygons import require_finite, split_faces, without_repeats
from hullgeom.formats.surface import Source, Surface
from hullgeom.solid import Floats, Y, Z
from hullgeom.text import decode

Json = dict[str, Any]

_TYPES = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_TRIANGLES, _STRIP, _FAN = 4, 5, 6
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
    quaternion = np.array(node.get("rotation", (0, 0, 0, 1)), dtype=float)
    x, y, z, w = quaternion / np.linalg.norm(quaternion)
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    matrix = np.eye(4)
    matrix[:3, :3] = (np.eye(3) + 2 * w * cross + 2 * cross @ cross) * node.get("scale", 1)
    matrix[:3, 3] = node.get("translation", 0)
    return matrix


class _Asset:
    def __init__(self, document: Json, chunk: bytes, source: Source) -> None:
        self.document = document
        self.chunk = chunk
        self.source = source
        self.buffers: dict[int, bytes] = {}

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

    def values(self, number: int, width: int) -> NDArray[Any]:
        accessor = self.document["accessors"][number]
        if "sparse" in accessor:
            raise GeometryError("has a sparse accessor. Export it as a plain mesh.")
        view = self.document["bufferViews"][accessor["bufferView"]]
        if (buffer := view["buffer"]) not in self.buffers:
            self.buffers[buffer] = self._buffer(self.document["buffers"][buffer].get("uri"))
        start, kind = view.get("byteOffset", 0), np.dtype(_TYPES[accessor["componentType"]])
        if (
            len(data := memoryview(self.buffers[buffer])[start : start + view["byteLength"]])
            < view["byteLength"]
        ):
            raise cut_short("before all the data that it lists")
        limits.require_at_most(accessor["count"], 3 * limits.MOST_TRIANGLES, "vertices in one mesh")
        strides = (view.get("byteStride") or width * kind.itemsize, kind.itemsize)
        values = np.ndarray((accessor["count"], width), kind, data, accessor.get("byteOffset", 0), strides)
        return np.maximum(values / np.iinfo(kind).max, -1) if accessor.get("normalized") else values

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
        vertices = self.values(primitive["attributes"]["POSITION"], 3).astype(np.float64)
        order = (
            self.values(primitive["indices"], 1)[:, 0] if "indices" in primitive else np.arange(len(vertices))
        )
        n = np.arange(len(order) - 2)
        if (mode := primitive.get("mode")) in (_STRIP, _FAN):
            order = order[
                np.column_stack(
                    (n, n + 1 + n % 2, n + 2 - n % 2) if mode == _STRIP else (n + 1, n + 2, 0 * n)
                )
            ]
        faces = order.astype(np.int64).reshape(-1, 3)
        return without_repeats(split_faces(vertices, faces.ravel(), np.full(len(faces), 3)))


def _scene(asset: _Asset) -> Floats:
    document, nodes = asset.document, asset.document.get("nodes", [])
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
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        ArithmeticError,
        RecursionError,
        struct.error,
    ) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise GeometryError(f"is not whole, valid glTF 2.0 ({cause}). Export it again.") from error
    require_finite(corners)
    # Mesh libraries write z up regardless, and such a hull is centred on y = 0 where it should be on z = 0.
    if _is_centred(corners[:, :, Y]) and not _is_centred(corners[:, :, Z]):
        doubt = (
            'glTF has y up, but this shape is centred on y = 0, so z was taken as up. Set up = "+z" or "+y".'
        )
        return Surface(corners, up="+z", up_doubt=doubt)
    return Surface(corners, up="+y")
