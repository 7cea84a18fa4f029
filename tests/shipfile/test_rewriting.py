"""A copy of a ship file keeps what its author wrote, and means what the ship does."""

import codecs

import pytest

import stability
from stability.shipfile.write import draft_ship_file
from tests.support.ships import box_corners, write_mesh

TEXT = """\
# 船体 and its holds
format = 1
openings = 'lists\\vents.csv'   # from the yard
hull.file = "hull.obj"
draughts.deepest = { draught = 5, kg = 6 }

[planes]
"hold 1.5"   =   4_0     # 隔壁
file = 70

[[compartments]]
name = "Aft"
use = "void"
x = [
  -inf,  # the stern
  "hold 1.5",
]

[[compartments]]
name = "Fore"
use = "void"
mesh = { file = "hull.obj" }
x = ["hold 1.5", inf]

[particulars]
freeboard_deck = 10
"""
MOVED = {"planes.hold 1.5": 42.5}


@pytest.fixture
def source(tmp_path):
    (tmp_path / "ship/lists").mkdir(parents=True)
    (tmp_path / "ship/lists/vents.csv").write_text("name,x,y,z,kind,mirror\nVent,50,9,12,unprotected,yes\n")
    write_mesh(tmp_path / "ship/hull.obj", box_corners((0, 100), (-10, 10), (0, 10)))
    (path := tmp_path / "ship/ship.toml").write_text(TEXT, "utf-8")
    return path


def copied(source, out, **overrides):
    draft = draft_ship_file(stability.load_ship(source, **overrides).with_changes(MOVED).inputs, out)
    out.write_bytes(draft.contents.pop(out))
    assert not draft.contents
    return stability.load_ship(out), draft.notes


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932"])
def test_only_the_value_changes(source, encoding, ending):
    source.write_bytes(TEXT.replace("\n", ending).encode(encoding))
    _, notes = copied(source, out := source.with_name("new.toml"))
    mark = b"" if encoding == "utf-8" else codecs.BOM_UTF8
    assert out.read_bytes() == mark + TEXT.replace("4_0", "42.5").replace("\n", ending).encode()
    assert bool(notes) == (not encoding.startswith("utf-8"))


def test_entries_that_stand_apart_keep_their_meaning_and_their_comments(source):
    source.write_text(TEXT.replace("]\n\n[[comp", "]\n\n[index]  # between\n\n[[comp"), "utf-8")
    ship, notes = copied(source, out := source.with_name("new.toml"))
    assert (ship.spec, notes) == (stability.load_ship(source, overrides=MOVED).spec, [])
    assert "[index]  # between" in out.read_text("utf-8")


def test_paths_hold_from_a_linked_folder(source, tmp_path):
    (tmp_path / "deep/down").mkdir(parents=True)
    (tmp_path / "link").symlink_to(tmp_path / "deep/down")
    ship, notes = copied(source, out := tmp_path / "link/new.toml")
    assert [space.solid.volume for space in ship.compartments] == pytest.approx([8500, 11_500])
    assert "openings = '../../ship/lists/vents.csv'   # from the yard" in out.read_text("utf-8")
    assert notes == []


def test_the_meshes_of_hull_parts_and_windage_are_found_from_elsewhere(source, tmp_path):
    write_mesh(source.with_name("house.obj"), box_corners((10, 20), (-5, 5), (10, 20)))
    house = {"name": "House", "cs": 1, "parts": [{"mesh": {"file": "house.obj"}}]}
    keys = {
        "hull": {"parts": [{"name": "Barge", "mesh": {"file": "hull.obj"}}]},
        "unit": {"type": "barge", "windage": [house]},
    }
    spec = copied(source, tmp_path / "new.toml", overrides=keys)[0].spec
    assert spec.hull.parts[0].mesh.file == "ship/hull.obj"
    assert spec.unit.windage[0].parts[0].mesh.file == "ship/house.obj"


@pytest.mark.parametrize(
    "overrides",
    [
        {"draughts.deepest.gm": 2.0, "draughts.light.draught": 3, "name": 'A "name"'},
        {"compartments.Aft.x.0": -1, "compartments.Fore.permeability": 0.5, "frames.spacing": [(0, 0.7)]},
        {"openings.Vent.at.2": 13.0},
        {"openings": [{"name": "Pipe", "at": [1, 2, 11], "kind": "weathertight"}], "doors": []},
        {"hull.box": [100, 20, 10], "particulars.ship_type": "roro", "arrangement.superstructure.length": 0},
    ],
)
def test_overrides_are_carried_in(source, overrides):
    ship, _ = copied(source, out := source.with_name("new.toml"), overrides=overrides)
    assert ship.spec == stability.load_ship(source, overrides=overrides | MOVED).spec
    assert all(comment in out.read_text("utf-8") for comment in ("# 船体", "# 隔壁", "# the stern"))
