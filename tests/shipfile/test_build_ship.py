"""A ship is built without a file, and no ship reads one twice."""

import gc
import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
import trimesh

import stability
from stability.shipfile.fingerprint import fingerprint
from tests.support.ships import CASES, INF, box_corners, box_ship, example, space, write_mesh, write_ship

MESH = trimesh.creation.box(bounds=[(0, -10, 0), (100, 10, 10)])
BARE = {"format": 1, "hull": {"file": "hull"}}
NEED_NO_SHIP = {"InputError", "SolverError", "Ship", "__version__", "build_ship", "load_ship"}
VENTS = b"name,x,y,z,kind\nVent,a,5,11,unprotected\n"
ROOMS = [
    space("Aft", x=[-INF, "a"]),
    space("Middle", x=["a", 94], subtract=["Tank"]),
    space("Tank", mesh={"file": "tank.obj"}),
    space("Fore", x=[94, INF]),
]
HALVES = [ROOMS[0], space("Fore", x=["a", INF])]
DATA = box_ship(ROOMS, draught=4, kg=5, planes={"a": 30}, openings="vents.csv")
DATA["hull"] = {"file": "hull.gltf", "up": "+z"}


def volume(ship):
    return stability.hydrostatics(ship, draught=4).volume


def lay_out(folder):
    """A ship in five files."""
    folder.mkdir()
    parts = MESH.export(file_type="gltf", merge_buffers=True)
    scene = json.loads(parts.pop("model.gltf"))
    scene["buffers"][0]["uri"] = "hull.bin"
    (folder / "hull.gltf").write_text(json.dumps(scene))
    (folder / "hull.bin").write_bytes(*parts.values())
    (folder / "vents.csv").write_bytes(VENTS)
    write_mesh(folder / "tank.obj", box_corners((50, 60), (-4, 4), (2, 6)))
    return write_ship(folder / "ship.toml", DATA)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("hull", MESH),
        ("hull.stl", MESH),
        ("hull", trimesh.Scene(MESH)),
        ("hull", MESH.triangles),
        ("hull", MESH.triangles.astype(int).tolist()),
        ("hull", MESH.export(file_type="stl")),
        ("hull", bytearray(MESH.export(file_type="stl_ascii").encode())),
        ("hull.obj", MESH.export(file_type="obj").encode()),
        ("lines\\hull.csv", b"x,0,10\n0,10,10\n100,10,10\n"),
    ],
    ids=lambda each: each if isinstance(each, str) else type(each).__name__,
)
def test_a_hull_in_any_form(name, content):
    ship = stability.build_ship({"format": 1, "hull": {"file": name}}, files={name: content})
    assert volume(ship) == pytest.approx(100 * 20 * 4)


def test_triangles_keep_every_digit():
    ship = stability.build_ship(BARE, files={"hull": box_corners((0, 100.000001), (-10, 10), (0, 10))})
    assert volume(ship) == pytest.approx(100.000001 * 20 * 4, rel=1e-12)


def test_a_built_example_and_its_changes_are_the_loaded_ones():
    data = example("cargo")
    mesh = trimesh.load(data["hull"]["file"], process=False)
    ship = stability.build_ship(data | {"hull": data["hull"] | {"file": "hull"}}, files={"hull": mesh})
    other = ship.with_changes({"planes.wing": 9.4})
    loaded = stability.load_ship(CASES / "cargo.toml", overrides={"planes.wing": 9.4})
    assert stability.attained_index(other).attained == pytest.approx(
        stability.attained_index(loaded).attained, abs=1e-9
    )
    assert (ship.spec.planes["wing"], other.spec.planes["wing"]) == (data["planes"]["wing"], 9.4)


def test_the_ship_keeps_copies_of_what_it_is_given():
    data = box_ship(planes={"top": 9}) | {"hull": {"file": "hull", "shift": iter([1, 0, 0])}}
    triangles = MESH.triangles.copy()
    ship = stability.build_ship(data, files={"hull": triangles})
    other = ship.with_changes(changes := {"particulars.perpendiculars": [1, 101]})
    triangles *= 2
    data["draughts"].clear()
    changes["particulars.perpendiculars"][0] = 5
    again = other.with_changes({})
    assert (again.spec, again.hull.solid.bounds[0]) == (other.spec, (1, 101))


def test_changes_add_up_and_leave_the_first_ship_as_it_was(tmp_path):
    ship = stability.load_ship(lay_out(tmp_path / "in"), overrides={"openings.Vent.at.2": 12})
    before = fingerprint(ship)
    write_mesh(tmp_path / "in/deeper.obj", box_corners((0, 100), (-10, 10), (0, 10.5)))
    other = ship.with_changes({"hull.file": "deeper.obj"}).with_changes({"planes.a": np.float64(35)})
    assert (other.hull.solid.volume, other.openings[0].at) == (pytest.approx(21_000), (35, 5, 12))
    assert (fingerprint(ship), len(ship.inputs.files.contents)) == (before, 4)
    assert other.with_changes({"openings": "vents.csv"}).openings[0].at == (35, 5, 11)


def test_other_files_come_from_the_folder(tmp_path):
    loaded = stability.load_ship(lay_out(tmp_path / "in"))
    (tmp_path / "in/vents.csv").write_text("not the one that is given")
    ship = stability.build_ship(DATA, files={"vents.csv": VENTS}, folder=tmp_path / "in")
    assert (fingerprint(ship), ship.warnings) == (fingerprint(loaded), ())


def test_a_file_that_nothing_names_is_not_passed_over_in_silence():
    (warning,) = stability.build_ship(box_ship(), files={"hull": MESH}).warnings
    assert 'files has "hull", but the ship names no such file' in warning


@pytest.mark.parametrize(
    ("data", "keys", "words"),
    [
        ("ship.toml", {}, "data cannot be 'ship.toml'. Give a dict"),
        (None, {}, "data cannot be None"),
        ({1: 2}, {}, "data cannot be"),
        ({"hull": {"box": [1, 1, 1]}}, {}, "format: this key is missing"),
        ({"format": 1, "hull": MESH}, {}, "hull: should be a table of keys"),
        ({"format": 1, "hull": {"file": MESH}}, {}, "hull.file: should be text"),
        (BARE, {"files": [MESH]}, "files is .*Give a dict"),
        (BARE, {"files": MESH}, "files is .*Give a dict"),
        (BARE, {"files": {0: MESH}}, "files has the key 0"),
        (BARE, {"files": {"hul": MESH}}, 'hull is not in files, nor in .*Did you mean "hul"'),
        (BARE, {"files": {"hull": "hull.stl"}}, "Give a file's bytes, a trimesh, or triangles"),
        (BARE, {"files": {"hull": None}}, r"shape \(n, 3, 3\)"),
        (BARE, {"files": {"hull": MESH.vertices}}, r"shape \(n, 3, 3\)"),
        (BARE, {"files": {"hull": [[1], [2, 3]]}}, r"shape \(n, 3, 3\)"),
        (BARE, {"files": {"hull": trimesh.Scene()}}, r"shape \(n, 3, 3\)"),
        (BARE, {"files": {"hull": np.empty((0, 3, 3))}}, "has no triangles"),
        (BARE, {"files": {"hull": MESH.triangles * np.nan}}, "not finite"),
        (BARE, {"files": {"hull": b""}}, "hull is empty"),
        (BARE, {"files": {"hull": b"v 0 0 0\n"}}, "It was read as STL"),
        (BARE, {"folder": 7}, "folder is 7. Give a path"),
        (BARE, {"folder": "absent"}, "absent: is not a folder"),
    ],
)
def test_wrong_arguments(data, keys, words):
    with pytest.raises(stability.InputError, match=words):
        stability.build_ship(data, **keys)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (None, "Give a dict"),
        ([("name", "A")], "Give a dict"),
        ({3: 1}, "Give a dict"),
        ({"draughts.deepest.kg": "high"}, "<ship>: draughts.deepest.kg: should be a number"),
        ({"hull.top": -1}, "below the hull"),
        ({"a." * 40: 1}, "nested more than 32"),
    ],
)
def test_wrong_changes(values, words):
    with pytest.raises(stability.InputError, match=words):
        stability.build_ship(box_ship()).with_changes(values)


@pytest.mark.parametrize("name", sorted({*stability.__all__} - NEED_NO_SHIP))
def test_a_path_in_place_of_a_ship(name):
    function = getattr(stability, name)
    with pytest.raises(stability.InputError, match=r"ship is 'ship\.toml'. Give what load_ship"):
        function(ship="ship.toml")
    assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("sweep", {"out": 5}, "out is 5. Give a path"),
        ("sweep", {"table": 5}, "table is 5. Give a path"),
        ("sweep", {"out": "x" * 300 + ".csv"}, "cannot be written .*Choose another name"),
        ("optimise", {"out": "a\0.toml"}, "cannot be written .*Choose another name"),
        ("optimise", {"min_volumes": [1]}, r"min_volumes is \[1\]. Give a dict"),
        ("optimise", {"hold": 5}, "hold is 5. Give a name"),
        ("report", {"out": None}, "out is None. Give a path"),
        ("report", {"languages": [1]}, "languages is .*Give a name"),
        ("report", {"messages": 5}, "messages is 5. Give a path"),
        ("report", {"draughts": 5}, "draughts is 5. Give a list"),
        ("report", {"penetration": "deep"}, "penetration is deep. Give metres"),
    ],
)
def test_wrong_arguments_of_a_study_or_a_report(tmp_path, name, keys, words):
    usual = {
        "sweep": {"vary": {"a": [28]}},
        "optimise": {"move": {"a": (25, 45)}},
        "report": {"out": tmp_path},
    }
    ship = stability.build_ship(box_ship(HALVES, planes={"a": 30}))
    with pytest.raises(stability.InputError, match=words):
        getattr(stability, name)(ship, **usual[name] | keys)


def test_a_ship_that_was_never_a_file_gives_the_results_of_its_file(build, tmp_path):
    data = box_ship([HALVES[0], space("Middle", x=["a", 94]), ROOMS[-1]], planes={"a": 30})
    calls = {
        "hydrostatics": lambda ship: stability.hydrostatics(ship, draught=4).kmt,
        "gz_curve": lambda ship: stability.gz_curve(ship, condition="deepest", heels=[20]).curve[0].gz,
        "inspect": lambda ship: stability.inspect(ship).volume,
        "damage": lambda ship: stability.damage(ship, flooded=["Aft"]).s,
        "monte_carlo_index": lambda ship: stability.monte_carlo_index(ship, breaches=200).attained,
        "limits": lambda ship: stability.limits(ship).governs,
        "check": lambda ship: " ".join(each.status for each in stability.check(ship).checks),
        "loads": lambda ship: stability.loads(ship).z_fd,
    }
    meshed = stability.build_ship(data | BARE, files={"hull": MESH})
    loaded = build(data)
    for name, call in calls.items():
        assert call(meshed) == pytest.approx(call(loaded), abs=1e-6), name
    delivery = stability.report(meshed, tmp_path / "out")
    assert delivery.attained == pytest.approx(stability.attained_index(loaded).attained)


def test_the_rows_of_a_sweep_outlive_its_result():
    ship = stability.build_ship(box_ship(HALVES, planes={"a": 30}))
    rows = iter(stability.sweep(ship, {"a": [28, 32]}).rows)
    gc.collect()
    assert [row.values for row in rows] == [{"a": 28}, {"a": 32}]


def results(ship, out):
    """Of all that once went back to the files."""
    search = {"move": {"a": (25, 45, 5)}, "checks": False, "threads": 1}
    written = stability.optimise(ship, **search, out=out / "better.toml")
    return (
        stability.attained_index(ship.with_changes({"planes.a": 33}), threads=1).attained,
        [row.attained for row in stability.sweep(ship, {"a": [28, 32]}, threads=1).rows],
        stability.optimise(ship, **search).after,
        written.after,
        stability.attained_index(stability.load_ship(written.file), threads=1).attained,
        [each.gain for each in stability.rank_changes(ship, checks=False, threads=1).changes],
        fingerprint(ship),
    )


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    found = results(stability.load_ship(lay_out(folder / "in")), folder / "out")
    assert [path.name for path in (folder / "out").iterdir()] == ["better.toml"]
    return found


def deleted(folder):
    ship = stability.load_ship(lay_out(folder))
    shutil.rmtree(folder)
    return ship


def spoilt(folder):
    ship = stability.load_ship(lay_out(folder))
    for path in folder.iterdir():
        path.write_text("spoilt")
    return ship


def built(folder):
    files = {path.name: path.read_bytes() for path in lay_out(folder).parent.iterdir() if path.stem != "ship"}
    shutil.rmtree(folder)
    return stability.build_ship(DATA, files=files)


@pytest.mark.parametrize("ship_without_files", [deleted, spoilt, built])
def test_no_file_is_read_again(undisturbed, tmp_path, monkeypatch, ship_without_files):
    monkeypatch.chdir(tmp_path)
    ship = ship_without_files(Path("in"))
    monkeypatch.chdir(tmp_path.parent)
    assert results(ship, tmp_path / "out") == undisturbed


def test_a_report_needs_no_file(undisturbed, tmp_path):
    delivery = stability.report(deleted(tmp_path / "in"), tmp_path / "out", threads=1)
    assert delivery.inputs_sha256 == undisturbed[-1].whole


def test_the_optimiser_writes_a_mesh_that_was_never_a_file(tmp_path):
    data = box_ship(HALVES, planes={"a": 30}, name=None) | BARE
    ship = stability.build_ship(data, files={"hull": MESH})
    result = stability.optimise(ship, {"a": (25, 45, 5)}, checks=False, out=tmp_path / "better.toml")
    assert stability.attained_index(stability.load_ship(result.file)).attained == result.after.attained
    assert trimesh.load(tmp_path / "better-files/hull.ply").volume == pytest.approx(20_000)
    assert any("go into better-files" in each for each in result.warnings)


def test_a_built_ship_resumes_only_its_own_sweep(tmp_path):
    def resumed(mesh=MESH, **keys):
        data = box_ship(HALVES, planes={"a": 30}, **keys) | BARE
        ship = stability.build_ship(data, files={"hull": mesh})
        return stability.sweep(ship, {"a": [28]}, out=tmp_path / "a.csv", threads=1).resumed

    assert [resumed(), resumed(), resumed(kg=6.5), resumed(MESH.triangles * 1.01), resumed()] == [
        0,
        1,
        0,
        0,
        1,
    ]


def test_a_built_or_changed_ship_guards_the_files_that_it_read(tmp_path):
    lay_out(tmp_path / "in")
    (tmp_path / "in/more.csv").write_bytes(VENTS)
    ship = stability.build_ship(DATA, folder=tmp_path / "in").with_changes({"openings": "more.csv"})
    for name in ("vents.csv", "more.csv"):
        with pytest.raises(stability.InputError, match="would be written over"):
            stability.sweep(ship, {"a": [28]}, out=tmp_path / "in" / name)
        assert (tmp_path / "in" / name).read_bytes() == VENTS
