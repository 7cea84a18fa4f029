"""Compartments of every shape, against volumes worked by hand. The hull is a box, 100 × 20 × 10 m."""

import math
from itertools import pairwise

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

import stability
from cases.hull_form import HullForm
from hullgeom.primitives import prism
from tests.support.hull_files import GHS
from tests.support.ships import INF, box_corners, box_ship, space, write_mesh

REST = space("Rest", rest=True)
HOPPER = [[6, 0], [10, 0], [10, 6], [6, 2]]
UPRIGHT = {"ends": [[50, 5, 2], [50, 5, 8]], "diameter": 4}


def volumes(ship):
    return {each.name: each.solid.volume for each in ship.compartments}


def errors(build, spaces, **keys):
    with pytest.raises(stability.InputError) as raised:
        build(box_ship(spaces, **keys))
    return str(raised.value)


@pytest.mark.parametrize(
    ("shape", "volume"),
    [
        ({"x": [40, 60], "section": HOPPER}, 20 * 16),
        ({"x": [40, 60], "section": [*HOPPER[::-1], HOPPER[-1]]}, 20 * 16),
        ({"x": [40, 60], "section": [[6, -INF], [INF, -INF], [INF, 6], [10, 6], [6, 2]]}, 20 * 16),
        ({"y": [1, 8], "profile": [[48, 2], [54, 2], [52, 5], [50, 5]]}, 7 * 12),
        ({"plan": [[40, 8], [60, 6], [60, INF], [40, INF]]}, 60 * 10),
        ({"plan": [[40, 8], [50, 8], [50, 6], [60, 6], [60, 12], [40, 12]]}, 60 * 10),
        ({"plan": [[40, 2], [46, 2], [40, 8]], "profile": [[40, 1], [46, 1], [40, 7]]}, 6**3 / 3),
        ({"corners": [[40, 2, 1], [46, 2, 1], [40, 8, 1], [40, 2, 7]]}, 6**3 / 6),
        ({"cylinder": UPRIGHT}, math.pi * 4 * 6),
        ({"cylinder": {"ends": [[40, 4, 3], [52, 7, 7]], "diameter": 2}}, math.pi * 13),
        ({"cylinder": {"ends": [[90, 0, 3], [90, 30, 3]], "diameter": 2}}, math.pi * 10),
        ({"x": [40, 60], "parts": [{"y": [0, INF], "z": [0, 2]}, {"y": [8, INF]}]}, 20 * (20 + 16)),
        ({"x": [40, 60], "y": [0, INF], "subtract": [{"cylinder": UPRIGHT}]}, 2000 - math.pi * 24),
        ({"x": [40, 60], "y": [0, 10], "subtract": [{"y": [0, 8], "subtract": [{"z": [0, 2]}]}]}, 720),
    ],
)
def test_a_shape_and_its_mirror_image_have_the_hand_volume(build, shape, volume):
    ship = build(box_ship([REST, space("A", mirror=True, **shape)]))
    assert volumes(ship) == pytest.approx(
        {"Rest": 20000 - 2 * volume, "A P": volume, "A S": volume}, rel=1e-9
    )
    port, starboard = (each.solid.bounds for each in ship.compartments[1:])
    assert port[1][0] >= 0
    np.testing.assert_allclose(starboard, [port[0], [-port[1][1], -port[1][0]], port[2]], atol=1e-9)


@given(st.lists(st.floats(1, 4), min_size=3, max_size=12), st.integers(0, 2))
def test_a_prism_on_any_star_has_the_area_of_its_triangles(radii, axis):
    step = 2 * math.pi / len(radii)
    outline = [(r * math.cos(n * step), r * math.sin(n * step)) for n, r in enumerate(radii)]
    area = sum(a * b for a, b in pairwise([*radii, radii[0]])) * math.sin(step) / 2
    assert prism(outline, axis, ((-5, 5),) * 3).volume == pytest.approx(10 * area)


def test_compartments_are_subtracted_by_name_in_any_order(build):
    spaces = [
        space("Hold", subtract=["Wing", "Trunk", "Pipe"]),
        space("Wing", y=[7, INF], subtract=["Trunk P"], mirror=True),
        space("Trunk", x=[10, 12], y=[6, 8], mirror=True),
        space("Pipe", y=[-1, 1], z=[0, 1]),
    ]
    assert volumes(build(box_ship(spaces))) == pytest.approx(
        {"Hold": 13760, "Wing P": 2980, "Wing S": 2980, "Trunk P": 40, "Trunk S": 40, "Pipe": 200}
    )


def test_the_rest_of_the_hull_comes_after_the_rest_of_a_shape(build):
    ship = build(box_ship([REST, space("Hold", x=[0, 60], rest=True), space("Bottom", z=[0, 1])]))
    assert volumes(ship) == pytest.approx({"Rest": 7200, "Hold": 10800, "Bottom": 2000})
    assert ship.warnings == ()


def test_a_slip_that_the_rest_takes_up_is_pointed_out(build):
    apart = build(box_ship([REST, space("A", x=[0, 40]), space("B", x=[40.1, 60])]))
    assert "2 separate pieces" in apart.warnings[0]
    assert "x 40 to 40.1" in apart.warnings[0]
    joined = build(box_ship([REST, space("A", x=[0, 40], z=[0, 2]), space("B", x=[40.002, 60], z=[0, 2])]))
    assert "under 0.05 m thick (x 40 to 40.002, y -10 to 10, z 0 to 2)" in joined.warnings[0]


def test_a_polygon_just_short_of_the_side_is_pointed_out(build):
    ship = build(box_ship([REST, space("A", section=[[6, 0], [9.98, 0], [9.98, 6], [6, 2]])]))
    assert "under 0.05 m thick (x 0 to 100, y 9.98 to 9.98, z 0 to 6)" in ship.warnings[0]


def test_a_polygon_drawn_to_the_side_leaves_no_skin_on_a_hull_with_seven_digits(build, tmp_path):
    hull = {
        "file": write_mesh(tmp_path / "h.obj", box_corners((0, 100), (-10.00001, 10.00001), (0, 10))).name
    }
    ship = build(box_ship([REST, space("A", section=[[6, 0], [10, 0], [10, 10], [8, 10]])], hull=hull))
    assert ship.compartments[0].solid.bounds[1][1] == pytest.approx(8, abs=1e-7)


def test_a_mesh_is_placed_as_the_hull_is_unless_it_says_otherwise(build, tmp_path):
    write_mesh(tmp_path / "hull.obj", box_corners((-50, 50), (-10, 10), (0, 10)) * 1000)
    write_mesh(tmp_path / "a.obj", box_corners((0, 5), (2, 4), (1, 4)) * 1000)
    hull = {"file": "hull.obj", "scale": 0.001, "shift": [50, 0, 0]}
    meshes = [space("A", mesh={"file": "a.obj"}), space("B", mesh={"file": "a.obj", "shift": [0, 0, 0]})]
    ship = build(box_ship([*meshes, REST], hull=hull))
    np.testing.assert_allclose(
        [each.solid.bounds for each in ship.compartments[:2]],
        [[(50, 55), (2, 4), (1, 4)], [(0, 5), (2, 4), (1, 4)]],
    )


def test_a_mesh_that_just_misses_the_shell_is_taken_out_to_it(build, tmp_path):
    trimesh.creation.box(bounds=[(40.1, 7.3, 0.02), (60.1, 9.98, 9.98)]).export(tmp_path / "wing.stl")
    ship = build(box_ship([space("Wing", mesh={"file": "wing.stl"}, mirror=True), REST]))
    assert volumes(ship)["Wing S"] == pytest.approx(20 * 2.7 * 10, rel=1e-8)
    assert ["taken out to it" in each for each in ship.warnings] == [True]


def test_a_mesh_drawn_far_past_the_shell_keeps_its_bulkheads(build, tmp_path):
    write_mesh(tmp_path / "slab.obj", box_corners((40, 60), (-50, 900), (-200, 700)))
    ship = build(box_ship([space("Slab", mesh={"file": "slab.obj"}), REST]))
    assert volumes(ship)["Slab"] == pytest.approx(4000)


def test_a_tank_of_the_hulls_own_ghs_file(build, tmp_path):
    (tmp_path / "a.gf").write_text(GHS)
    spaces = [space("Wing", mesh={"part": "WING.P"}, mirror=True), REST]
    ship = build({"format": 1, "hull": {"file": "a.gf"}, "compartments": spaces})
    cubic_feet = {name: volume / 0.3048**3 for name, volume in volumes(ship).items()}
    assert cubic_feet == pytest.approx({"Wing P": 4000, "Wing S": 4000, "Rest": 442000})
    assert ship.warnings == ()


def test_a_tank_from_a_coarser_mesh_of_the_hull_leaves_no_skin(build, tmp_path):
    coarse, fine = (HullForm(100, 20, 10, 6, fineness=n).triangles() for n in (1, 2))
    box = {"x": [15, 35], "y": [4, INF], "z": [-INF, 8]}
    source = {"file": write_mesh(tmp_path / "coarse.obj", coarse).name}
    tank = build(box_ship([space("Tank", **box), REST], hull=source)).compartments[0].solid
    trimesh.Trimesh(tank.vertices, tank.faces).export(tmp_path / "tank.stl")
    hull = {"file": write_mesh(tmp_path / "fine.obj", fine).name}
    meshed, boxed = (
        build(box_ship([space("Tank", **shape), REST], hull=hull))
        for shape in ({"mesh": {"file": "tank.stl"}}, box)
    )
    assert volumes(meshed) == pytest.approx(volumes(boxed), rel=1e-6)
    areas = [ship.compartments[1].solid.body.surface_area() for ship in (meshed, boxed)]
    assert areas[0] == pytest.approx(areas[1], abs=0.01)


def test_a_hull_cut_at_planes_through_its_vertices_sums_to_the_whole(build, tmp_path):
    corners = HullForm(length=100, breadth=20, depth=10, draught=6).triangles()
    mesh = trimesh.Trimesh(**trimesh.triangles.to_kwargs(corners))
    x, y, z = (np.unique(mesh.vertices[:, axis]) for axis in range(3))
    cuts = [x[len(x) // 7 :: len(x) // 4], [-8.2, 0.0, y[len(y) * 3 // 4]], [z[1], 1.8, z[15]]]
    assert all(np.isin(each, values).all() for each, values in zip(cuts, (x, y, z), strict=True))
    hull = {"file": write_mesh(tmp_path / "hull.obj", corners).name}
    for axis, planes in enumerate(cuts):
        limits = list(pairwise([-INF, *map(float, planes), INF]))
        ship = build(box_ship([space(str(each), **{"xyz"[axis]: each}) for each in limits], hull=hull))
        assert sum(volumes(ship).values()) == pytest.approx(mesh.volume, rel=1e-11)
    # A sloping plane through two vertices, and level ones through whole rows of them.
    (y0, z0), (y1, z1) = (8.2, 0.0), (10.0, float(z[15]))
    spaces = [
        space("Bilge", section=[[y0, z0], [y1, z1], [INF, z1], [INF, z0]], mirror=True),
        *(space(str(each), z=each, rest=True) for each in pairwise([-INF, 1.8, z1, INF])),
    ]
    assert sum(volumes(build(box_ship(spaces, hull=hull))).values()) == pytest.approx(mesh.volume, rel=1e-11)


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ({"section": [[0, 0], [4, 4], [4, 0], [0, 4]]}, "section: its edges cross"),
        ({"plan": [[0, 0], [4, 4], [8, 8]]}, "plan: its edges cross"),
        ({"section": [[0, 0], [4, 0]]}, "too few values"),
        ({"section": [[0, 0], [INF, 0], [4, 4]]}, "slopes out to inf"),
        ({"section": [[n, n % 2] for n in range(1001)]}, "at most 1,000 points"),
        ({"section": HOPPER, "y": [0, 5]}, "outside its own limits"),
        ({"corners": [[0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]]}, "one plane"),
        ({"corners": [[0, 0, 0], [9, 0, 0], [0, 9, 0], [0, 0, 9], [1, 1, 1]]}, "lies inside the others"),
        ({"cylinder": {"ends": [[1, 1, 1]] * 2, "diameter": 1}}, "two ends are one point"),
        ({"cylinder": UPRIGHT | {"diametre": 1}}, 'Did you mean "diameter"'),
        ({"cylinder": {"ends": [[200, 0, 0], [210, 0, 0]], "diameter": 1}}, "lies outside the hull"),
        ({"mesh": {"file": "absent.stl"}}, "mesh: absent.stl cannot be read"),
        ({"mesh": {"part": "Tank"}}, "needs a file"),
        ({"parts": []}, "too few values"),
        ({"parts": [{"x": [0, 5]}, {"x": [5000, 9000]}]}, "part 2: it lies outside the hull"),
        ({"parts": [{"secton": HOPPER}]}, 'Did you mean "section"'),
        ({"subtract": [{"secton": HOPPER}]}, 'Did you mean "section"'),
        ({"subtract": [3]}, "name of a compartment, or a shape"),
        ({"subtract": ["Rst"]}, 'Did you mean "Rest"'),
        ({"subtract": ["Rest"]}, "cannot be subtracted"),
        ({"subtract": ["A"]}, 'it subtracts "A"'),
        ({"x": [0, 5], "subtract": [{"x": [0, 9]}]}, "nothing of it is left"),
    ],
)
def test_a_faulty_shape_gets_one_error(build, shape, words):
    message = errors(build, [space("A", **shape), REST])
    assert words in message
    assert 'compartment "A"' in message
    assert "\n" not in message


def test_all_faults_are_reported_in_one_go(build):
    spaces = [
        space("A", x=[0, 20], y=[5, 1], plan=[[0, 0], [4, 4], [8, 8]]),
        space("B", x=[20, 41]),
        space("C", x=[40, 60]),
        space("D", x=[62, 80], subtract=["E"]),
        space("E", x=[80, 100], subtract=["D"]),
    ]
    lines = errors(build, spaces, particulars={"terminals": [0, 900], "freeboard_deck": -1}).splitlines()
    overlap = (
        'ship.toml: compartment "B" overlaps "C" by 200.0 m³ (x 40 to 41, y -10 to 10, z 0 to 10). '
        "Move a limit, or subtract one from the other."
    )
    expected = [
        "terminals",
        "freeboard_deck",
        "which subtracts",
        "edges cross",
        "y runs",
        overlap,
        "x 60 to 62",
    ]
    assert [words in line for words, line in zip(expected, lines, strict=True)] == [True] * 7


def test_two_rests_may_not_overlap(build):
    assert "overlaps" in errors(build, [space("A", x=[0, 51], rest=True), space("B", x=[50, 100], rest=True)])


def test_limits(build):
    assert "5,002 compartments" in errors(build, [space(f"S{n}", mirror=True) for n in range(2501)])
    assert "more errors" in errors(build, [space(f"S{n}") for n in range(2000)])
    shape = {}
    for _ in range(8):
        shape = {"parts": [shape]}
    assert volumes(build(box_ship([space("A", **shape)]))) == pytest.approx({"A": 20000})
    assert "nested more than 8 deep" in errors(build, [space("A", parts=[shape])])
