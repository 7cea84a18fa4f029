"""Sweeps on real Dask clusters, which these tests start on loopback."""

import logging
import os
import shutil
import socket
from pathlib import Path

import pytest

import stability
from tests.support.ships import box_corners, box_ship, space, write_mesh
from tests.support.sweeps import ship_file

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")
cluster = pytest.importorskip("stability.studies.sweep.cluster")

DIES_AT_25 = """
import os
from stability.studies.variants import Variants
def index(self, ship, sound=Variants.brief_index):
    return os._exit(1) if ship.spec.planes["aft"] == 25 else sound(self, ship)
Variants.brief_index = index
"""


@pytest.fixture(autouse=True)
def _environment():
    """Dask sets variables for its workers in the process that starts them."""
    before = dict(os.environ)
    yield
    os.environ.clear()
    os.environ.update(before)


@pytest.fixture
def ship(tmp_path):
    return stability.load_ship(ship_file(tmp_path))


def own_cluster(workers, **options):
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False, "allowed_failures": 0},
        silence_logs=logging.CRITICAL,
        **options,
    )


def listening(process):
    return {each.laddr for each in process.net_connections() if each.status == psutil.CONN_LISTEN}


def scattered_ship(folder):
    """Its files are named by an absolute path, and by one that climbs out of its folder."""
    (folder / "ship").mkdir(parents=True)
    write_mesh(folder / "hull.obj", box_corners((0, 100), (-10, 10), (0, 10)))
    (folder / "vents.csv").write_text("name,x,y,z,kind\nVent,50,5,11,unprotected\n")
    ship_file(folder / "ship", hull={"file": "../hull.obj"}, openings=str(folder / "vents.csv"))


def test_a_local_cluster_gives_the_plain_table_on_loopback_without_a_disk_though_a_worker_is_killed(
    tmp_path, monkeypatch
):
    us, sockets, killed = psutil.Process(), {}, []
    earlier_sockets, earlier_children = listening(us), us.children()

    def meddle(done, total):
        if done and not killed:
            started = [each for each in us.children() if each not in earlier_children]
            sockets.update({each: listening(each) - earlier_sockets for each in (us, *started)})
            killed.append(next(each for each in started if sockets[each]))
            killed[0].kill()

    monkeypatch.chdir(tmp_path)
    scattered_ship(tmp_path / "inputs")
    ship = stability.load_ship("inputs/ship/ship.toml", overrides={"draughts.deepest.kg": 6.5})
    shutil.rmtree("inputs")
    vary = {"aft": [20, 75, 30], "fore": range(62, 74)}
    plain = stability.sweep(ship, vary, out="plain.csv", cases=True)
    stability.sweep(ship, vary, out="dask.csv", cases=True, workers=2, progress=meddle)
    assert plain.rows[12].error.startswith(f"{Path('inputs/ship/ship.toml')}: ")
    for name in ("{}.csv", "{}-cases.csv"):
        assert Path(name.format("dask")).read_bytes() == Path(name.format("plain")).read_bytes()
    # The scheduler with its HTTP port and two nannies, and two workers with theirs.
    assert sorted(filter(None, map(len, sockets.values()))) == [2, 2, 4]
    assert {address.ip for each in sockets.values() for address in each} == {"127.0.0.1"}
    assert listening(us) == earlier_sockets


def test_a_variant_that_kills_its_workers_is_an_error_and_its_neighbours_are_not(ship):
    vary = {"aft": range(24, 28)}
    # Every restart is too slow for this setting, as one may be for Dask's own 15 s on a busy machine.
    hasty = dask.config.set({"distributed.deploy.lost-worker-timeout": "0s"})
    with hasty, own_cluster(1, preload=[DIES_AT_25]) as theirs:
        rows = stability.sweep(ship, vary, scheduler=theirs.scheduler_address).rows
    plain = stability.sweep(ship, vary).rows
    assert (rows[1].status, rows[1].attained) == ("unsolved", None)
    assert "each worker that tried this variant died" in rows[1].error
    assert (rows[0], *rows[2:]) == (plain[0], *plain[2:])


def test_a_ship_that_was_never_a_file_goes_to_a_cluster():
    data = box_ship([space("Aft", x=[0, "a"]), space("Fore", x=["a", 100])], planes={"a": 30})
    hull = box_corners((0, 100), (-10, 10), (0, 10))
    ship = stability.build_ship(data | {"hull": {"file": "hull"}}, files={"hull": hull})
    ship = ship.with_changes({"draughts.deepest.kg": 6.5})
    with own_cluster(1, processes=False, protocol="tcp") as theirs:
        rows = stability.sweep(ship, {"a": [20, 40]}, scheduler=theirs.scheduler_address).rows
    assert [row.attained for row in rows] == [
        pytest.approx(stability.attained_index(ship.with_changes({"planes.a": x})).attained) for x in (20, 40)
    ]


def test_a_worker_with_another_floodline_is_refused(ship, tmp_path, monkeypatch):
    monkeypatch.setattr("stability.studies.sweep.worker._ENGINE", "Floodline 0.0")
    with (
        own_cluster(1, processes=False, protocol="tcp") as theirs,
        pytest.raises(stability.InputError, match=r"has Floodline 0\.0, but this is Floodline"),
    ):
        stability.sweep(ship, {"aft": [20]}, out=tmp_path / "out.csv", scheduler=theirs.scheduler_address)
    assert not (tmp_path / "out.csv").exists()


def test_a_scheduler_that_is_lost_is_an_error_and_the_rows_are_kept(ship, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 5)  # also how long a client tries to connect again
    given = {"vary": {"aft": range(20, 40)}, "out": tmp_path / "out.csv"}
    with (
        own_cluster(1, processes=False, protocol="tcp") as theirs,
        pytest.raises(stability.InputError, match="scheduler was lost"),
    ):
        stability.sweep(
            ship,
            **given,
            scheduler=theirs.scheduler_address,
            progress=lambda done, _: done and theirs.close(),
        )
    assert stability.sweep(ship, **given).resumed > 0


def test_a_cluster_without_workers_is_not_waited_on_for_ever(ship, monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE", 0)
    with own_cluster(0) as theirs, pytest.raises(stability.InputError, match="no worker"):
        stability.sweep(ship, {"aft": [20]}, scheduler=theirs.scheduler_address)


def test_a_scheduler_that_cannot_be_reached_is_a_clear_error(floodline, ship, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # Held, so that nobody else takes it, but not listening.
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        run = floodline(
            "sweep", ship.source, "--vary", "aft=20", "--out", tmp_path / "a.csv", "--scheduler", address
        )
    assert run.status == 2
    assert f"{address}: no Dask scheduler can be reached" in run.err
