"""Mesh, panel and CAD files."""

import json
import math
import sys

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

import stability
from hullgeom.errors import GeometryError
from hullgeom.formats.polygons import split_quadrilaterals
from hullgeom.hull import Placement
from hullgeom.solid import area_vectors
from stability.message import Message
from tests.support.hull_files import (
    BOX,
    FOOT,
    MESH,
    SAMPLES,
    box_panels,
    gdf,
    gltf,
    load,
    nemoh,
    obj,
    ply,
    three_mf,
)

WRITERS = {"a.gdf": gdf, "a.mar": nemoh, "a.obj": obj, "a.ply": ply}


def bounds(loaded):
    return pytest.approx(np.ravel(loaded.solid.bounds), abs=1e-9)


@pytest.mark.parametrize("name", [name for name in SAMPLES if name != "hull.gf"])
def test_a_box_in_each_format(name, tmp_path, floodline):
    (tmp_path / name).write_bytes(SAMPLES[name])
    found = floodline("hydrostatics", tmp_path / name, "--draught", 5, "--json").json
    assert (found["volume"], found["kb"], found["kmt"]) == pytest.approx((10000, 2.5, 2.5 + 400 / 60))


@pytest.mark.parametrize("name", WRITERS)
def test_twisted_panels_give_the_ruled_volume_in_any_order(name, tmp_path):
    """Each section is a square whose corners move in straight lines, so the prismoid rule is exact."""
    panels = box_panels([0, 100], [-10, 10], [-10, 10])
    cos, sin = math.cos(0.3), math.sin(0.3)
    forward = panels[:, :, 0] == 100
    panels[forward] = panels[forward] @ np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]])
    expected, random, meshes = 100 * 400 * (2 + cos) / 3, np.random.default_rng(1), set()
    for _ in range(4):
        turned = [np.roll(panel, random.integers(4), axis=0) for panel in random.permutation(panels)]
        solid = load(tmp_path, name, WRITERS[name](turned)).solid
        assert solid.volume == pytest.approx(expected, rel=1e-12)
        meshes.add(frozenset(frozenset(map(tuple, face)) for face in solid.corners.tolist()))
    assert len(meshes) == 1


@given(st.integers(0, 10**6), st.integers(0, 3), st.booleans())
def test_a_split_does_not_depend_on_the_first_corner_or_the_direction(seed, start, backward):
    quad = np.array([(0, 0, 0), (4, 0, 0), (4, 4, 0), (0, 4, 0)]) + np.random.default_rng(seed).uniform(
        -1, 1, (4, 3)
    )
    other = np.roll(quad[::-1] if backward else quad, start, axis=0)
    first, second = (
        {frozenset(map(tuple, face)) for face in split_quadrilaterals(q[None])} for q in (quad, other)
    )
    assert first == second


@pytest.mark.parametrize("start", range(4))
def test_a_notched_panel_is_split_inside_itself(start):
    dart = np.roll([(0.0, 0, 0), (4, 2, 0), (0, 4, 0), (1, 2, 0)], start, axis=0)
    assert area_vectors(split_quadrilaterals(dart[None]))[:, 2].tolist() == [3, 3]


@pytest.mark.parametrize("name", ["a.gdf", "a.mar"])
def test_triangles_written_as_panels_and_cut_along_a_row_of_vertices(name, tmp_path, build):
    panels = box_panels([0, 50, 100], [-10, 0, 10], [0, 4, 8])
    triangles = np.concatenate([panels[:, [0, 1, 2, 2]], panels[:, [0, 0, 2, 3]]])
    (tmp_path / name).write_text(
        WRITERS[name]([np.roll(each, n, axis=0) for n, each in enumerate(triangles)])
    )
    ship = build({"format": 1, "hull": {"file": name}})
    found = stability.hydrostatics(ship, draught=4)
    assert (found.volume, found.waterplane_area, found.kmt) == pytest.approx((8000, 2000, 2 + 400 / 48))
    assert not ship.warnings
    assert build({"format": 1, "hull": {"file": name, "top": 4}}).hull.solid.volume == pytest.approx(8000)


def test_symmetry_flags(tmp_path):
    whole = box_panels([-50, 0, 50], [-10, 0, 10], [0, 8])
    half = whole[whole[:, :, 1].min(axis=1) >= 0]
    quarter = half[half[:, :, 0].min(axis=1) >= 0]
    for name, text in (
        ("a.gdf", gdf(half, "0 1")),
        ("a.gdf", gdf(quarter, "1 1")),
        ("a.dat", nemoh(half, 1)),
    ):
        for mirror in (None, True):
            assert load(tmp_path, name, text, mirror=mirror).solid.volume == pytest.approx(16000)
    with pytest.raises(GeometryError, match="both sides of y = 0"):
        load(tmp_path, "a.gdf", gdf(whole, "0 1"))


def test_gravity_gives_the_unit_and_scale_replaces_it(tmp_path):
    text = gdf(BOX, gravity=32.174)
    assert load(tmp_path, "a.gdf", text).solid.volume == pytest.approx(16000 * FOOT**3)
    assert load(tmp_path, "a.gdf", text, Placement(scale=1)).solid.volume == pytest.approx(16000)
    assert "GRAV = 1" in Message.of(load(tmp_path, "a.gdf", gdf(BOX, gravity=1)).notes[0])


@pytest.mark.parametrize(
    "spelling", ["100,0 -10,0 8,0", "100.0, -10.0, 8.0", "1.0D+02 -1.0d1 8", "100,-10,8"]
)
def test_numbers_as_fortran_and_other_countries_write_them(spelling, tmp_path):
    text = gdf(BOX).replace("100.0 -10.0 8.0", spelling)
    assert load(tmp_path, "a.gdf", text).solid.volume == pytest.approx(16000)


@pytest.mark.parametrize(
    ("count", "cause"), [("5", "more follow"), ("7", "cut short"), ("6 1", "higher-order")]
)
def test_a_wrong_panel_count(count, cause, tmp_path):
    with pytest.raises(GeometryError, match=cause):
        load(tmp_path, "a.gdf", gdf(BOX).replace("\n6\n", f"\n{count}\n"))


@pytest.mark.parametrize("writer", [obj, ply, lambda faces: ply(faces, "<")])
def test_concave_polygons_among_other_faces(writer, tmp_path):
    plan = [(0, 0), (40, 0), (40, 10), (10, 10), (10, 30), (0, 30)]
    low, high = ([(x, y, z) for x, y in plan] for z in (0.0, 5.0))
    faces = [low[::-1], high, *([low[n - 1], low[n], high[n], high[n - 1]] for n in range(6))]
    solid = load(tmp_path, "a.obj" if writer is obj else "a.ply", writer(faces)).solid
    assert (solid.volume, solid.body.surface_area()) == pytest.approx((3000, 1200 + 140 * 5))


def test_obj_counted_backward_with_normals_and_continued_lines(tmp_path):
    faces = ("".join(f"v {x} {y} {z} # a corner\n" for x, y, z in panel) for panel in BOX)
    text = "".join(f"{points}vn 0 0 1\nf -4//1 -3//1 \\\n -2//1 -1//1\n" for points in faces)
    assert load(tmp_path, "a.obj", text).solid.volume == pytest.approx(16000)


def test_gltf_has_y_up_and_nested_transforms(tmp_path):
    quarter_turn_about_x = [-math.sqrt(0.5), 0, 0, math.sqrt(0.5)]
    moved = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, 1, 0, 1]
    nodes = [
        {"matrix": moved, "children": [1]},
        {"mesh": 0, "rotation": quarter_turn_about_x, "scale": [-2, 1, 1]},
    ]
    loaded = load(tmp_path, "a.gltf", gltf(nodes))
    assert bounds(loaded) == [-195, 5, -10, 10, 1, 9]
    assert not loaded.notes + loaded.repairs


def test_gltf_that_is_plainly_z_up_says_so(tmp_path):
    assert "z was taken as up" in Message.of(load(tmp_path, "a.gltf", gltf()).notes[0])
    told = load(tmp_path, "a.gltf", gltf(), Placement(up="+y"))
    assert bounds(told) == [0, 100, -8, 0, -10, 10]
    assert not told.notes


@pytest.mark.parametrize(("mode", "order"), [(5, [0, 1, 2, 3, 0, 1]), (6, [0, 1, 2, 3, 1])])
def test_gltf_strips_and_fans_with_data_beside_them(mode, order, tmp_path):
    corners = np.array([(0, 0, 0), (0, 10, 0), (30, 0, 0), (0, 0, 20)], "<f4")
    (tmp_path / "my data.bin").write_bytes(corners[[*order, 3, 2, 1]].tobytes())
    accessors = [(0, len(order)), (12 * len(order), 3)]
    primitives = [{"attributes": {"POSITION": 0}, "mode": mode}, {"attributes": {"POSITION": 1}}]
    text = gltf(
        buffers=[{"uri": "my%20data.bin"}],
        bufferViews=[{"buffer": 0, "byteLength": 12 * len(order) + 36}],
        accessors=[
            {"bufferView": 0, "byteOffset": at, "count": n, "componentType": 5126} for at, n in accessors
        ],
        meshes=[{"primitives": primitives[: mode - 4]}],
    )
    loaded = load(tmp_path, "a.gltf", text)
    assert loaded.solid.volume == pytest.approx(1000)
    assert not loaded.repairs


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"extensionsRequired": ["KHR_draco_mesh_compression"]}, "without compression"),
        ({"nodes": [{"mesh": 0, "skin": 0}]}, "plain mesh"),
        ({"buffers": [{"uri": "../other.bin"}] * 2}, "outside its own folder"),
        ({"buffers": [{"uri": "absent.bin"}] * 2}, "absent.bin"),
    ],
)
def test_gltf_that_cannot_be_read_whole(keys, cause, tmp_path):
    with pytest.raises(GeometryError, match=cause):
        load(tmp_path, "a.gltf", json.dumps(json.loads(gltf()) | keys))


def test_3mf_units_and_transforms(tmp_path):
    assert load(tmp_path, "a.3mf", three_mf(unit="")).solid.volume == pytest.approx(16000e-9)
    assert load(tmp_path, "a.3mf", three_mf(unit='unit="foot"')).solid.volume == pytest.approx(
        16000 * FOOT**3
    )
    turn = "0 1 0 -1 0 0 0 0 1 0 0 0"  # x becomes y
    group = f'<object id="2"><components><component objectid="1" transform="{turn}"/></components></object>'
    data = three_mf(group, 'objectid="2" transform="2 0 0 0 1 0 0 0 1 1 2 3"')
    assert bounds(load(tmp_path, "a.3mf", data)) == [-19, 21, 2, 102, 3, 11]


@pytest.mark.parametrize(
    ("size", "keys", "advice"),
    [
        ((100e3, 20e3, 8e3), {}, "hull.scale = 0.001"),
        ((820, 130, 60), {}, "feet"),
        ((4, 0.6, 0.3), {}, "model scale"),
        ((20, 100, 8), {}, "hull.bow"),
        ((100, 8, 20), {}, "hull.up"),
        ((100e3, 20e3, 8e3), {"scale": 0.001}, None),
        ((4, 1.6, 0.8), {"scale": 1}, None),
    ],
)
def test_a_size_that_suggests_a_wrong_unit_or_axis(size, keys, advice, tmp_path, build):
    trimesh.creation.box(size).export(tmp_path / "a.stl")
    warnings = build({"format": 1, "hull": {"file": "a.stl", **keys}}).warnings
    assert [advice in warning for warning in warnings] == ([True] if advice else [])


def write_cad(path, unit):
    """A cylinder 60 m long and 10 m across."""
    pytest.importorskip("OCP")
    from OCP.BRepPrimAPI import BRepPrimAPI_MakeCylinder
    from OCP.IGESControl import IGESControl_Writer
    from OCP.Interface import Interface_Static
    from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

    shape = BRepPrimAPI_MakeCylinder(5000, 60000).Shape()
    if path.suffix == ".igs":
        writer = IGESControl_Writer(unit, 0)
        writer.AddShape(shape)
    else:
        writer = STEPControl_Writer()
        Interface_Static.SetCVal_s("write.step.unit", unit)
        writer.Transfer(shape, STEPControl_AsIs)
    writer.Write(str(path))
    return path.read_bytes()


@pytest.mark.parametrize(("name", "unit", "scale"), [("a.igs", "FT", None), ("a.step", "M", 1.0)])
def test_cad_surfaces_in_their_own_unit(name, unit, scale, tmp_path):
    data = write_cad(tmp_path / name, unit)
    loaded = load(tmp_path, name, data, Placement(scale))
    assert loaded.solid.volume == pytest.approx(math.pi * 25 * 60, rel=1e-3)
    assert not loaded.notes
    with pytest.raises(GeometryError, match="cut short"):
        load(tmp_path, name, data[:-200])


def test_cad_without_its_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "OCP", None)
    with pytest.raises(GeometryError, match=r"floodline\[cad\]"):
        load(tmp_path, "a.stp", "ISO-10303-21;\nEND-ISO-10303-21;\n")


def test_a_binary_stl_may_start_with_solid(tmp_path):
    data = b"solid facet vertex".ljust(80) + MESH.export(file_type="stl")[80:]
    assert load(tmp_path, "a.stl", data).solid.volume == pytest.approx(16000)


def test_the_mirror_key_and_the_volume_in_its_warning(tmp_path, build):
    (tmp_path / "a.obj").write_text(obj(box_panels([0, 100], [0, 10], [0, 8])))
    whole, half = (build({"format": 1, "hull": {"file": "a.obj", "mirror": flag}}) for flag in (True, False))
    assert (whole.hull.solid.volume, half.hull.solid.volume) == pytest.approx((16000, 8000))
    assert any("mirror" in warning and "8,000 m³ (50.00 %)" in warning for warning in whole.warnings)
