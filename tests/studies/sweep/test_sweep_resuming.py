"""A sweep carries on after any interruption, and never mixes or loses rows."""

import json
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

import stability
from stability.studies.sweep import identity
from stability.studies.sweep.evaluation import unpacked_cases
from stability.studies.sweep.results import row_from_json
from stability.studies.sweep.store import Store, open_store
from tests.support.ships import ROOT, box_corners, write_mesh
from tests.support.sweeps import read_csv, ship_file

VARY = {"aft": range(20, 32)}
OPTIONS = ("--vary", "aft=20:31:1", "--cases")
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

# The real command, with something done to its process once five rows are stored.
TROUBLED = """
import os, resource, signal, sys
from stability.studies.sweep.store import Store
from stability.cli.main import main
def add(self, records, sound=Store.add):
    sound(self, records)
    assert "dask" not in sys.modules
    if len(self) == 5:
        {trouble}
Store.add = add
main()
"""


def tables(folder):
    return [(folder / name).read_bytes() for name in ("out.csv", "out-cases.csv")]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """The folder of a sweep that nothing disturbed."""
    folder = tmp_path_factory.mktemp("finished")
    stability.sweep(stability.load_ship(ship_file(folder)), VARY, out=folder / "out.csv", cases=True)
    return folder


@pytest.fixture
def resume(finished, tmp_path):
    ship = stability.load_ship(finished / "ship.toml")
    return lambda **more: stability.sweep(ship, VARY, out=tmp_path / "out.csv", cases=True, **more)


def troubled(finished, folder, trouble):
    arguments = ["sweep", finished / "ship.toml", *OPTIONS, "--out", folder / "out.csv"]
    command = [sys.executable, "-c", TROUBLED.format(trouble=trouble), *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


@posix
def test_a_sweep_killed_outright_loses_no_row_and_at_worst_a_torn_one(finished, resume, tmp_path):
    assert troubled(finished, tmp_path, "os.kill(os.getpid(), signal.SIGKILL)").returncode == -signal.SIGKILL
    left = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert sorted(path.name for path in left) == ["out.csv.sqlite", "out.csv.sqlite-wal"]
    for torn, kept in ((0, 5), (100, 4)):
        for path, content in left.items():
            path.write_bytes(content[: len(content) - torn * path.name.endswith("-wal")])
        assert resume().resumed == kept
        assert tables(tmp_path) == tables(finished)
    assert [row["variant"] for row in read_csv(tmp_path / "out.csv")] == [str(n) for n in range(1, 13)]


def test_a_sweep_stopped_by_ctrl_c_says_so_and_carries_on(floodline, finished, resume, tmp_path, monkeypatch):
    def add(self, records, sound=Store.add):
        sound(self, records)
        if len(self) == 5:
            raise KeyboardInterrupt

    monkeypatch.setattr(Store, "add", add)
    run = floodline("sweep", finished / "ship.toml", *OPTIONS, "--out", tmp_path / "out.csv")
    assert (run.status, run.out, (tmp_path / "out.csv").exists()) == (130, "", False)
    assert "carries on" in run.err
    assert resume().resumed == 5
    assert tables(tmp_path) == tables(finished)


@posix
def test_a_sweep_that_fills_the_disk_says_so_and_carries_on(finished, resume, tmp_path):
    room = "os.path.getsize(sys.argv[-1] + '.sqlite-wal') + 999"
    run = troubled(finished, tmp_path, f"resource.setrlimit(resource.RLIMIT_FSIZE, [{room}] * 2)")
    assert (run.returncode, run.stdout, (tmp_path / "out.csv").exists()) == (2, "", False)
    assert "carries on" in run.stderr
    assert "Traceback" not in run.stderr
    assert resume().resumed == 5
    assert tables(tmp_path) == tables(finished)


@posix
def test_a_disk_that_fills_during_the_tables_leaves_the_earlier_one(finished, resume, tmp_path):
    shutil.copy(finished / "out.csv.sqlite", tmp_path)
    (tmp_path / "out.csv").write_text("earlier")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))"
    command = [sys.executable, "-c", f"from stability.cli.main import main; {limit}; main()"]
    arguments = ["sweep", finished / "ship.toml", *OPTIONS, "--out", tmp_path / "out.csv"]
    run = subprocess.run([*command, *arguments], cwd=ROOT, capture_output=True, text=True, check=False)
    assert (run.returncode, (tmp_path / "out.csv").read_text()) == (2, "earlier")
    assert "out-cases.csv: cannot be written" in run.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.csv", "out.csv.sqlite"]
    assert resume().resumed == 12
    assert tables(tmp_path) == tables(finished)


@pytest.mark.parametrize(
    ("damage", "least", "most"),
    [
        (lambda data: data[:-5000], 1, 11),
        (lambda data: data[:-7], 1, 11),
        (lambda data: data.replace(b'"attained": 0.', b'"attained": 1.', 1), 11, 11),
        (lambda data: b"not a database" * 99, 0, 0),
    ],
)
def test_a_damaged_store_gives_only_its_sound_rows(finished, resume, tmp_path, damage, least, most):
    (tmp_path / "out.csv.sqlite").write_bytes(damage((finished / "out.csv.sqlite").read_bytes()))
    result = resume()
    assert least <= result.resumed <= most
    assert any("damaged" in warning for warning in result.warnings)
    assert tables(tmp_path) == tables(finished)


def test_a_second_run_is_kept_out_while_the_first_goes_on(finished, resume, tmp_path):
    def second_run(done, total):
        if done == 3:
            with pytest.raises(stability.InputError, match="another sweep is using it"):
                resume()
            refused.append(done)

    refused = []
    resume(progress=second_run)
    assert refused == [3]
    assert tables(tmp_path) == tables(finished)


def test_any_changed_input_starts_afresh_and_nothing_is_destroyed(tmp_path, monkeypatch):
    def run(values=(20, 30), cases=False, **overrides):
        ship = stability.load_ship(tmp_path / "ship.toml", overrides=overrides)
        return stability.sweep(ship, {"aft": values}, out=tmp_path / "out.csv", cases=cases)

    def write(breadth=10, vent=11, fore=70):
        write_mesh(tmp_path / "hull.obj", box_corners((0, 100), (-breadth, breadth), (0, 10)))
        (tmp_path / "vents.csv").write_text(f"name,x,y,z,kind\nVent,50,5,{vent},unprotected\n")
        ship_file(tmp_path, hull={"file": "hull.obj"}, openings="vents.csv", planes={"aft": 30, "fore": fore})

    write()
    first, table = run(cases=True), (tmp_path / "out.csv").read_bytes()
    for change in ({"breadth": 9}, {"vent": 10.5}, {"fore": 75}):
        write(**change)
        changed = run(cases=True)
        assert changed.resumed == 0
        assert any(
            "differs in the ship's files. Its rows (2) stay" in warning for warning in changed.warnings
        )
    assert (tmp_path / "out.earlier-1.csv").read_bytes() == table
    assert any("is kept as out.earlier-" in warning for warning in changed.warnings)
    write()
    assert [run().resumed, run((20, 31), True).resumed, run(cases=True, name="B").resumed] == [0, 0, 0]
    with monkeypatch.context() as patch:
        patch.setattr(identity, "engine", lambda: "another build")
        rebuilt = run(cases=True)
    assert rebuilt.resumed == 0
    assert any("differs in the build of Floodline and --set." in warning for warning in rebuilt.warnings)
    assert (run(cases=True).resumed, run(cases=True).rows) == (2, first.rows)
    run((25,))
    assert not (tmp_path / "out-cases.csv").exists()  # They were another table's.
    run(cases=True)
    (tmp_path / "out.csv").unlink()
    run((25,))
    assert not (tmp_path / "out-cases.csv").exists()


def test_a_file_edited_meanwhile_is_not_mixed_in(finished, tmp_path):
    def edit(done, total):
        ship_file(tmp_path, planes={"aft": 30, "fore": 90})

    ship = stability.load_ship(ship_file(tmp_path))
    stability.sweep(ship, VARY, out=tmp_path / "out.csv", progress=edit)
    indices = [[row["attained"] for row in read_csv(folder / "out.csv")] for folder in (tmp_path, finished)]
    assert indices[0] == indices[1]
    again = stability.sweep(ship, VARY, out=tmp_path / "out.csv")
    assert again.resumed == again.variants


@pytest.mark.parametrize(
    ("stamp", "words"), [("user_version = 2", "Upgrade Floodline"), ("application_id = 7", "not a sweep's")]
)
def test_a_store_that_is_not_understood_is_left_alone(finished, resume, tmp_path, stamp, words):
    path = shutil.copy(finished / "out.csv.sqlite", tmp_path / "out.csv.sqlite")
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(f"PRAGMA {stamp}")
    before = path.read_bytes()
    with pytest.raises(stability.InputError, match=words):
        resume()
    assert path.read_bytes() == before


def test_a_store_of_format_1_still_opens_and_keeps_its_rows(resume, tmp_path):
    path = shutil.copy(ROOT / "tests/data/sweep-format-1.sqlite", tmp_path / "out.csv.sqlite")
    with closing(sqlite3.connect(path)) as connection:
        stored = connection.execute("SELECT hash, inputs FROM sweeps").fetchone()
    result = resume()
    assert result.resumed == 0
    assert any(
        f"Its rows (2) stay in the store, under the hash {stored[0][:12]}" in each for each in result.warnings
    )
    (query,) = re.findall(r'sqlite3 \S+ "(.*)"', (ROOT / "docs/guide/sweeps.md").read_text("utf-8"))
    with closing(sqlite3.connect(path)) as connection:
        listed = connection.execute(query.replace("HASH", stored[0][:12])).fetchall()
    assert [json.loads(row)["status"] for (row,) in listed] == ["pass", "invalid"]
    with open_store(path, *stored, []) as store:
        good, bad = store
    assert row_from_json(good.row).required == pytest.approx(1 - 128 / (100 + 152))
    assert sum(case[9] * case[10] for case in unpacked_cases(good.cases)) == pytest.approx(6)
    assert (row_from_json(bad.row).values, row_from_json(bad.row).status) == ({"aft": 75}, "invalid")
