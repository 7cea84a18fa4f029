"""Ship files: what loads, and what is refused in which words."""

import math

import pytest
import trimesh

import stability
from tests.support.ships import CASES, INF, box_corners, box_ship, example, space, write_mesh

BOX = box_corners((0, 100), (-10, 10), (0, 10))


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        (
            "compartments.Hold 2.x",
            [38, 67],
            r'"Hold 2" overlaps "Hold 1" by 101.4 m³ \(x 66 to 67, y -6.5 to 6.5, z 1.2 to 9\)',
        ),
        ("compartments.Hold 2.x", [38, 65], r"101.4 m³ of the hull is in no compartment \(x 65 to 66"),
        ("compartments.Hold 2.x", [38, 65.999], r"0.1 m³ of the hull is in no compartment"),
        ("compartments.Hold 2.x", [66, 38], r'"Hold 2": x runs from 66 to 38'),
        (
            "compartments.Hold 2.x",
            [38, math.nan],
            r'"Hold 2", x: should be a number or the name of a plane, but is nan',
        ),
        ("compartments.Hold 2.x", [38], "too few values"),
        ("compartments.Hold 2.x", [200, 210], "lies outside the hull"),
        ("compartments.Hold 2.x", [38, "colision"], 'Did you mean "collision"'),
        ("compartments.Hold 2.use", "drycargo", 'Did you mean "dry_cargo"'),
        ("compartments.Hold 2.permeabilty", 0.5, 'unknown key. Did you mean "permeability"'),
        ("compartments.Hold 2.permeability", 95, "less than or equal to 1"),
        ("compartments.Hold 2.permeability", -0.1, "greater than or equal to 0"),
        ("compartments.Hold 2.permeability", True, "should be a number"),
        ("compartments.Hold 2.name", "Hold 1", '2 compartments are named "Hold 1"'),
        ("compartments.Hold 9.use", "void", 'there is no entry "Hold 9"'),
        ("openings.Hatch 1.into", "Hold", "there is no compartment"),
        ("openings.Hatch 1.at", [80, 6, 10200], "far outside the hull"),
        ("openings.Hatch 1.at", [80, 6, INF], "should be finite"),
        ("draughts.light.draught", 6, "deeper than the deepest"),
        ("draughts.light.draught", -1, "not between the keel"),
        ("draughts.deepest.draught", 9, "top of the hull"),
        ("draughts.deepest.kg", math.nan, "finite"),
        ("draughts.deepest.kg", -6, "below the keel"),
        ("draughts.partial.draught", 3, "makes it 4.000 m"),
        ("draughts.partial", {"kg": 6, "gm": 1}, "both kg and gm"),
        ("hull.box", [100, -18, 9], "greater than 0"),
        ("hull.file", "absent.stl", "absent.stl cannot be read"),
        ("hull.top", -1, "below the hull"),
        ("particulars.perpendiculars", [100, 0], "runs from 100 to 0"),
        ("particulars.terminals", [0, 1000], "far from the hull's ends"),
        ("draught.deepest.kg", 5, 'Did you mean "draughts"'),
        ("format", 2, "Upgrade Floodline"),
    ],
)
def test_refusals(key, value, words):
    with pytest.raises(stability.InputError, match=rf"barge\.toml: .*{words}"):
        stability.load_ship(CASES / "barge.toml", overrides={key: value})


def test_a_gap_is_found_though_an_overlap_of_the_same_size_hides_it(build):
    with pytest.raises(stability.InputError, match=r"(?s)overlaps.*in no compartment"):
        build(box_ship([space("A", x=[0, 41]), space("B", x=[40, 60]), space("C", x=[61, 100])]))


def test_each_command_asks_only_for_what_it_needs(build):
    ship = build({"format": 1, "hull": {"box": [100, 20, 10]}})
    assert stability.hydrostatics(ship, draught=1).volume == pytest.approx(2000)
    with pytest.raises(stability.InputError, match=r"draughts\.deepest is missing"):
        stability.attained_index(ship)
    with pytest.raises(stability.InputError, match="compartments is missing"):
        stability.attained_index(build(box_ship()))


def test_mirrored_entries_follow_their_own_side(build):
    ship = build(example("barge"))
    pipe = next(each for each in ship.openings if each.name == "Wing 1 air pipe S")
    assert (pipe.at, pipe.into) == ((80, -8.5, 9.76), "Wing 1 S")
    assert stability.damage(ship, flooded=["Wing 1 S"]).heel > 1


def test_lf_is_measured_when_left_out(build):
    assert build({"format": 1, "hull": {"box": [100, 20, 10]}}).perpendiculars == pytest.approx((4, 100))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp932"])
def test_however_the_file_was_saved(tmp_path, encoding):
    text = (CASES / "barge.toml").read_text().replace("Barge 100", "第1貨物倉").replace("\n", "\r\n")
    (tmp_path / "ship.toml").write_bytes(text.encode(encoding))
    assert stability.load_ship(tmp_path / "ship.toml").name == "第1貨物倉"


@pytest.mark.parametrize("name", ["hull.stl", "hull.STL", "hull.obj", "hull.ply", "text.stl"])
def test_mesh_formats(tmp_path, name):
    kind = "stl_ascii" if name == "text.stl" else name[-3:].lower()
    trimesh.Trimesh(**trimesh.triangles.to_kwargs(BOX)).export(tmp_path / name, file_type=kind)
    assert stability.hydrostatics(stability.load_ship(tmp_path / name), draught=4).volume == pytest.approx(
        8000
    )


def test_scale_bow_shift_and_top_apply_in_that_order(build, tmp_path):
    write_mesh(tmp_path / "model.obj", box_corners((-10, 10), (-90, 10), (-4, 8)) * 1000)
    hull = {"file": "model.obj", "scale": 0.001, "bow": "-y", "shift": [10, 0, 4], "top": 10}
    bounds = build({"format": 1, "hull": hull}).hull.solid.bounds
    assert [*bounds[0], *bounds[1], *bounds[2]] == pytest.approx([0, 100, -10, 10, 0, 10])


def test_an_inside_out_mesh_is_turned(tmp_path):
    ship = stability.load_ship(write_mesh(tmp_path / "hull.obj", BOX[:, ::-1]))
    assert stability.hydrostatics(ship, draught=4).volume == pytest.approx(8000)


def test_a_mesh_with_a_hole_in_its_bottom_is_refused(tmp_path):
    bottom = next(n for n, corners in enumerate(BOX) if not corners[:, 2].any())
    with pytest.raises(stability.InputError, match=r"open|hole"):
        stability.load_ship(
            write_mesh(tmp_path / "hull.obj", [each for n, each in enumerate(BOX) if n != bottom])
        )


@pytest.mark.parametrize(
    "content", [b"", b"\x00\xff" * 99, b"solid a\nfacet normal 0 0 1\nouter loop\nvertex 1 2"]
)
@pytest.mark.parametrize("name", ["a.stl", "a.obj", "a.ply", "a.toml"])
def test_broken_files(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(stability.InputError, match=name):
        stability.load_ship(tmp_path / name)
