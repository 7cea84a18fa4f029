"""Small geometry files of each kind, written on the spot."""

import io
import json
import zipfile

import numpy as np
import trimesh

from hullgeom.hull import Placement, load_solid

FOOT = 0.3048


def load(folder, name, content, placement=None, **keys):
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_solid(path, placement or Placement(), **keys)


def box_panels(xs, ys, zs):
    """The outward (n, 4, 3) panels of a box, on a grid of these coordinates."""
    grid = np.stack(np.meshgrid(xs, ys, zs, indexing="ij"), axis=-1).astype(float)
    sides = [grid[-1], grid[0, ::-1], grid[:, 0], grid[::-1, -1], grid[:, :, -1], grid[::-1, :, 0]]
    return np.concatenate(
        [np.stack([g[:-1, :-1], g[1:, :-1], g[1:, 1:], g[:-1, 1:]], axis=2).reshape(-1, 4, 3) for g in sides]
    )


BOX = box_panels([0, 100], [-10, 10], [0, 8])
MESH = trimesh.creation.box(bounds=[(0, -10, 0), (100, 10, 8)])


def _words(values):
    return " ".join(map(repr, np.ravel(values).tolist()))


def gdf(panels, flags="0 0", gravity=9.80665):
    rows = "".join(f"{_words(corner)}\n" for corner in np.reshape(panels, (-1, 3)))
    return f"Panels\n2.5 {gravity} ULEN GRAV\n{flags} ISX ISY\n{len(panels)}\n{rows}"


def _numbered(panels):
    points, numbers = np.unique(np.concatenate(panels), axis=0, return_inverse=True)
    return points, np.split(numbers.ravel(), np.cumsum([len(panel) for panel in panels])[:-1])


def nemoh(panels, flag=0):
    points, faces = _numbered(panels)
    nodes = "".join(f"{n} {_words(point)}\n" for n, point in enumerate(points, 1))
    return f"2 {flag}\n{nodes}0 0. 0. 0.\n" + "".join(f"{_words(face + 1)}\n" for face in faces) + "0 0 0 0\n"


def obj(panels):
    points, faces = _numbered(panels)
    return "".join(
        [f"v {_words(point)}\n" for point in points] + [f"f {_words(face + 1)}\n" for face in faces]
    )


def ply(panels, order=None):
    points, faces = _numbered(panels)
    kind = {None: "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    header = (
        f"ply\nformat {kind} 1.0\nelement vertex {len(points)}\n"
        + "".join(f"property double {axis}\n" for axis in "xyz")
        + f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    )
    if order is None:
        rows = [_words(point) for point in points] + [f"{len(face)} {_words(face)}" for face in faces]
        return (header + "\n".join(rows) + "\n").encode()
    rows = [bytes([len(face)]) + face.astype(order + "i4").tobytes() for face in faces]
    return header.encode() + points.astype(order + "f8").tobytes() + b"".join(rows)


def gltf(nodes=({"mesh": 0},), mesh=MESH, **keys):
    """The mesh as another library writes it, placed by these nodes."""
    files = trimesh.exchange.gltf.export_gltf(trimesh.Scene(mesh), embed_buffers=True)
    return json.dumps(json.loads(files["model.gltf"]) | {"nodes": nodes, "scenes": [{"nodes": [0]}], **keys})


def three_mf(objects="", item='objectid="1"', unit='unit="meter"', start=""):
    vertices = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in MESH.vertices)
    triangles = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in MESH.faces)
    return zipped(
        f'{start}<model {unit} xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"><resources>'
        f'<object id="1"><mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh></object>'
        f"{objects}</resources><build><item {item}/></build></model>"
    )


def zipped(model, parts=()):
    kind = "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"
    links = f'<Relationships><Relationship Target="/3D/hull.model" Type="{kind}"/></Relationships>'
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, text in {"_rels/.rels": links, "3D/hull.model": model, **dict(parts)}.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def ghs_shape(name, sections):
    rows = "".join(
        f"{x},{len(points)}\n" + "".join(f"{y},{z}\n" for y, z in points) for x, points in sections
    )
    return f"*\n{name}\n{len(sections)}\n{rows}0,0,0\n"


def ghs_part(name, kind, *components):
    """Each component is a shape's name, a side, an effectiveness and a shift."""
    records = "".join(
        f"**\nC{n}\n{side}\n{share}\n{shift}\n{shape}\n"
        for n, (shape, side, share, shift) in enumerate(components)
    )
    names = "".join(f"C{n}\n" for n in range(len(components)))
    return f"{records}***\n{name}\nSEA WATER\n{kind}\n1.025\n0,0,0\n{len(components)}\n{names}0\n"


HALF = [(0, 0), (30, 0), (30, 25), (0, 25)]
TANK = [(10, 0), (30, 0), (30, 5), (10, 5)]
GHS = (
    "Barge\nL:300\nP:M\n\\A comment\n"
    + ghs_shape("S1", [(-300, HALF), (0, HALF)])
    + ghs_shape("S2", [(0, TANK), (40, TANK)])
    + ghs_part("HULL", 1, ("S1", 0, 1, "0,0,0"))
    + ghs_part("WING.S\\Ballast", 4, ("S2", 1, 0.95, "-100,0,0"))
    + ghs_part("WING.P", 4, ("S2", -1, 0.95, "-100,0,0"))
    + ghs_part("HOUSE", 10, ("S2", 0, 1, "-50,0,25"))
    + "*CRT\n1,Vent\n-10,5,30\n****\n"
)


def shipx(sections, lpp=100.0):
    rows = (
        f"{n}\n{x}\n{len(points)}\n" + "".join(f"{y:.4f} {z:.4f}\n" for y, z in points)
        for n, (x, points) in enumerate(sections, 1)
    )
    return f"Barge\n\n\n\n{lpp}\n" + "".join(rows)


SIDE = [(10, 8), (10, 0), (0, 0)]
SHIPX = shipx([(-50, SIDE), (0, SIDE), (50, SIDE)])
OFFSETS = "x\\z,0,4,8\n0,10,10,10\n50,10,10,10\n100,10,10,10\n"

# Each is a 100 by 20 by 8 m box, but for the GHS barge.
SAMPLES = {
    "binary.stl": MESH.export(file_type="stl"),
    "text.stl": MESH.export(file_type="stl_ascii").encode(),
    "hull.obj": obj(BOX).encode(),
    "text.ply": ply(BOX),
    "binary.ply": ply(BOX, ">"),
    "hull.gltf": gltf().encode(),
    "hull.glb": MESH.export(file_type="glb"),
    "hull.3mf": three_mf(),
    "hull.gdf": gdf(BOX).encode(),
    "hull.mar": nemoh(BOX).encode(),
    "hull.gf": GHS.encode(),
    "hull.mgf": SHIPX.encode(),
    "hull.csv": OFFSETS.encode(),
    "points.csv": ("x,y,z\n" + "".join(f"{x},{y},{z}\n" for x in (0, 100) for y, z in SIDE)).encode(),
}
