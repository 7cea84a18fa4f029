"""Which variants a sweep tries, and what it writes of them."""

import copy
import math
import sys
import tracemalloc
from collections import defaultdict

import numpy as np
import openpyxl
import pyarrow.parquet as pq
import pytest
from scipy.stats import qmc

import stability
from stability.studies.sweep.design import make_design
from stability.studies.variants import Variants
from tests.support.ships import space
from tests.support.sweeps import read_csv, ship_file, three_holds


@pytest.fixture
def ship(tmp_path):
    return stability.load_ship(ship_file(tmp_path, frames={"spacing": 0.7}))


@pytest.fixture
def sweep(floodline, ship, tmp_path):
    return lambda *more, out="out.csv": floodline("sweep", ship.source, "--out", tmp_path / out, *more)


def points(design):
    return [design.values(variant) for variant in range(1, design.count + 1)]


def test_each_row_of_a_grid_is_a_fresh_index(sweep, ship, tmp_path):
    run = sweep(
        "--vary", "planes.aft=20:30:10", "--vary", "draughts.deepest.kg=5,8", "--set", "planes.fore=80"
    )
    rows = read_csv(tmp_path / "out.csv")
    assert list(rows[0])[:6] == [
        "planes.aft",
        "draughts.deepest.kg",
        "attained",
        "required",
        "passes",
        "error",
    ]
    for row, (aft, kg) in zip(rows, [(20, 5), (20, 8), (30, 5), (30, 8)], strict=True):
        overrides = {"planes.aft": aft, "draughts.deepest.kg": kg, "planes.fore": 80}
        fresh = stability.attained_index(stability.load_ship(ship.source, overrides=overrides))
        assert (float(row["planes.aft"]), float(row["draughts.deepest.kg"])) == (aft, kg)
        assert float(row["attained"]) == pytest.approx(fresh.attained, abs=1e-9)
        assert float(row["attained_light"]) == pytest.approx(fresh.partial.light, abs=1e-9)
        assert float(row["required"]) == fresh.required
        assert (row["passes"], row["error"]) == (str(fresh.passes).lower(), "")
    assert len({row["attained"] for row in rows}) == 4
    assert run.status == 0


def test_a_range_has_both_ends_and_no_drift(sweep, tmp_path):
    sweep("--vary", "aft=29.7:30.1:0.1")
    assert [row["aft"] for row in read_csv(tmp_path / "out.csv")] == ["29.7", "29.8", "29.9", "30.0", "30.1"]


@pytest.mark.parametrize(
    ("values", "metres"), [("#38:#42:2", [19, 20, 21.6]), ("#41+0.2,#39", [21, 19.5]), ("#40:#40:#1", [20])]
)
def test_a_plane_takes_frames_and_a_step_counts_them(sweep, tmp_path, values, metres):
    sweep("--vary", f"aft={values}", "--set", "frames.spacing=[[0, 0.5], [40, 0.8]]")
    assert [float(row["aft"]) for row in read_csv(tmp_path / "out.csv")] == metres


def test_frames_bound_a_sample_and_never_give_a_height(build):
    planes = {"aft": 30, "fore": 70, "vent": 11}
    vent = {"name": "Vent", "at": [50, 5, "vent"], "kind": "unprotected"}
    ship = build(three_holds(frames={"spacing": 0.5}, planes=planes, openings=[vent]))
    sample = np.array(points(make_design(ship, {"aft": ("#40", "#48")}, 4)))
    assert sorted(sample[:, 0] // 1) == [20, 21, 22, 23]
    with pytest.raises(stability.InputError, match="not a plane that gives x"):
        make_design(ship, {"vent": ["#22"]})


def test_frame_numbers_without_their_mark_are_pointed_out(build):
    ship = build(three_holds(frames={"spacing": 0.7}, planes={"aft": "#40", "fore": 70}))
    (warning,) = make_design(ship, {"aft": range(38, 43)}).warnings
    assert 'read as metres, and the file has it at "#40", which is 28 m' in warning
    assert make_design(ship, {"aft": range(24, 35)}).warnings == ()
    assert make_design(ship, {"aft": ["#57"]}).warnings == ()


def test_a_count_can_be_varied_by_whole_numbers(build):
    duct = {"name": "Duct", "kind": "cross_flooding", "spaces": ["Aft", "Middle"], "at": [30, 0, 1]}
    ship = build(three_holds(connections=[duct | {"area": 1, "length": 2, "air_pipe_area": 0.2}]))
    whole, broken = stability.sweep(ship, {"connections.Duct.bends": [2, 2.5]}).rows
    assert (whole.error, broken.status) == (None, "invalid")


def test_a_sobol_sample_is_seeded_and_fills_its_bounds(ship):
    first, again, other = (
        np.array(points(make_design(ship, {"aft": (20, 36), "fore": (60, 92)}, 16, seed)))
        for seed in (1, 1, 2)
    )
    assert first.tolist() == again.tolist() != other.tolist()
    # Each of 16 equal strips of either key holds one point.
    assert sorted((first[:, 0] - 20) // 1) == sorted((first[:, 1] - 60) // 2) == list(range(16))
    assert qmc.discrepancy((first - [20, 60]) / [16, 32]) < 0.005


@pytest.mark.parametrize(
    "key",
    [
        *("aft", "planes.aft", "hull.box.1", "draughts.light.trim", "draughts.deepest.gm", "frames.spacing"),
        *("openings.Vent.at.2", "openings.0.at.0", "compartments.Aft.permeability", "compartments.Aft.x.1"),
        *("particulars.freeboard_deck", "particulars.water_density"),
    ],
)
def test_a_numeric_key_can_be_varied_whether_or_not_the_file_gives_it(ship, key):
    assert points(make_design(ship, {key: [1, 2]})) == [[1], [2]]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--vary afft=1,2", 'Did you mean "aft"?'),
        ("--vary planes.for=1,2", 'Did you mean "fore"?'),
        ("--vary plane.aft=1,2", 'Did you mean "planes"?'),
        ("--vary draughts.deepst.kg=1,2", 'Did you mean "deepest"?'),
        ("--vary draughts.deepest.KG=1,2", 'Did you mean "kg"?'),
        ("--vary openings.Vant.at.2=1,2", 'Did you mean "Vent"?'),
        ("--vary openings.Vent.at.3=1,2", 'no entry "3"'),
        ("--vary openings.Vent.at=1,2", "it is a list"),
        ("--vary openings.Vent.kind=1,2", "not a number"),
        ("--vary compartments.Aft.mirror=0,1", "not a number"),
        ("--vary compartments.Aft.z.1=1,2", "gives nothing there"),
        ("--vary doors.D1.at.0=1,2", "has no doors"),
        ("--vary draughts.deepest=1,2", ".kg"),
        ("--vary draughts.deepest.kg.0=1,2", "shorten the key"),
        ("--vary name=1,2", "not a number"),
        ("--vary format=1", "not a number"),
        ("--vary aft=1,2 --vary planes.aft=3", "set the same thing"),
        ("--vary draughts.light.kg=1 --vary draughts.light.gm=3", "set the same thing"),
        ("--vary aft=1 --vary aft=2", "twice"),
        ("--vary aft", "KEY=FROM:TO:STEP"),
        ("--vary aft=20:30", "KEY=FROM:TO:STEP"),
        ("--vary aft=30:20:1", "not a range"),
        ("--vary aft=20:30:0", "not a range"),
        ("--vary aft=nan", "finite"),
        ("--vary aft=#40,41", "mixes frames and metres"),
        ("--vary aft=#40:44:1", "mixes frames and metres"),
        ("--vary aft=#40,#x", "is not a frame"),
        ("--vary draughts.light.kg=#8", "not a plane that gives x"),
        ("--vary aft=20:30:1 --sobol 4", "FROM:TO with --sobol"),
        ("--vary aft=30:20 --sobol 4", "the lower, then a higher"),
        ("--vary aft=20:30 --sobol 99999999999", "1,000,000"),
        ("--vary aft=0:99:0.001 --vary fore=0:99:0.001", "9,801,198,001 variants"),
        ("--vary aft=20 --seed 1", "no use"),
        ("--vary aft=20 --workers 1 --scheduler tcp://127.0.0.1:1", "only one"),
        ("", "nothing to vary"),
    ],
)
def test_a_sweep_that_cannot_be_meant_is_refused_before_anything_is_written(sweep, tmp_path, options, words):
    run = sweep(*options.split())
    assert (run.status, run.out) == (2, "")
    assert words in run.err
    assert [path.name for path in tmp_path.iterdir()] == ["ship.toml"]


def test_a_plane_that_nothing_uses_is_pointed_out(build):
    ship = build(three_holds(planes={"aft": 30, "fore": 70, "spare": 5}))
    (warning,) = make_design(ship, {"aft": [30], "spare": [1]}).warnings
    assert 'nothing refers to the plane "spare"' in warning


@pytest.mark.parametrize(
    "content",
    [
        b"aft,draughts.deepest.kg\n20.5,6\n31,6.25\n",
        (
            "Options for 2 holds\r\n\r\nName;Aft (m);draughts.deepest.kg\r\n"
            "A;20,5;6\r\nB;31;6,25\r\nTotal;51,5;12,25\r\n;;\r\n"
        ).encode("utf-16"),
        b"aft,draughts.deepest.kg,notes\n#30-0.5,6,\n31,6.25,total\n",
        b"\xef\xbb\xbf,aft,draughts.deepest.kg,attained\n0,20.5,6,0.7\n1,31,6.25,\n",
    ],
)
def test_a_table_of_variants_however_it_was_saved(ship, tmp_path, content):
    (tmp_path / "t.csv").write_bytes(content)
    assert points(make_design(ship, {}, table=tmp_path / "t.csv")) == [[20.5, 6], [31, 6.25]]


def test_each_row_of_a_workbook_is_tried_with_each_point_of_a_grid(ship, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["A cover sheet"])
    sheet = book.create_sheet("Options")
    for row in (["aft"], [20.5], ["31"]):
        sheet.append(row)
    book.save(tmp_path / "t.xlsx")
    design = make_design(ship, {"fore": [70, 80]}, table=tmp_path / "t.xlsx")
    assert points(design) == [[20.5, 70], [20.5, 80], [31, 70], [31, 80]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("aft,fre\n20,70\n", 'row 1, column B: .*Did you mean "fore"'),
        ("aft (mm),fore\n20000,70\n", "row 1, column A"),
        ("aft,fore\n20,70\n30,\n", "row 3, column B: it is empty"),
        ("aft,fore\n20,#REF!\n", "row 2, column B: it shows the error"),
        ("aft\n20,5\n21,5\n", "row 2, column B: .* has no heading"),
        ("20,70\naft,fore\n30,80\n", "row 1: this variant is above the header"),
        ("#40,#99\naft,fore\n30,80\n", "row 1: this variant is above the header"),
        ("aft,draughts.light.kg\n#40,#8\n", "row 2, column B: .* not a plane that gives x"),
        ("20,70\n30,80\n", "no header row"),
        ("aft,fore\n", "no rows"),
        ("a,b,c,d,e,f,g\n1,2,3,4,5,6,7\n", "row 1, column E: [^\n]*$"),
    ],
)
def test_a_doubtful_table_is_refused(ship, tmp_path, text, words):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(stability.InputError, match=words):
        stability.sweep(ship, table=tmp_path / "t.csv")


def test_parquet_is_not_read_as_text(ship, tmp_path):
    stability.sweep(ship, {"aft": [75]}, out=tmp_path / "t.parquet")
    with pytest.raises(stability.InputError, match=r"Save it as \.csv or \.xlsx"):
        stability.sweep(ship, table=tmp_path / "t.parquet")


def test_an_input_is_never_written_over(sweep, tmp_path):
    (tmp_path / "t.csv").write_text("aft\n20\n")
    run = sweep("--table", tmp_path / "t.csv", out="t.csv")
    assert (run.status, (tmp_path / "t.csv").read_text()) == (2, "aft\n20\n")
    assert sweep("--vary", "aft=20", out="ship.toml").status == 2


def test_an_invalid_variant_is_a_row_with_its_error_and_no_numbers(sweep, tmp_path):
    run = sweep("--vary", "aft=30,75", "--json", out="out.parquet")
    good, bad = pq.read_table(tmp_path / "out.parquet").to_pylist()
    assert (good["error"], good["passes"]) == (None, True)
    assert (bad["aft"], bad["attained"], bad["required"], bad["passes"]) == (75, None, None, None)
    assert 'ship.toml: compartment "Middle": x runs from 75 to 70' in bad["error"]
    assert (run.status, run.json["invalid"], run.json["best"]["attained"]) == (0, 1, good["attained"])


@pytest.mark.parametrize(("values", "status"), [("6,30", 0), ("30", 1)])
def test_the_status_says_whether_any_variant_passes(sweep, values, status):
    assert sweep("--vary", f"draughts.light.kg={values}").status == status


def test_a_sweep_of_nothing_but_invalid_variants_is_bad_input(sweep):
    assert sweep("--vary", "aft=75,80").status == 2


@pytest.mark.parametrize("failure", [stability.SolverError("no root."), MemoryError("no root.")])
def test_a_failed_solver_is_an_error_that_the_next_run_tries_again(sweep, tmp_path, monkeypatch, failure):
    def index(self, ship, sound=Variants.brief_index):
        if ship.spec.planes["aft"] == 25:
            raise failure
        return sound(self, ship)

    with monkeypatch.context() as patch:
        patch.setattr(Variants, "brief_index", index)
        assert sweep("--vary", "aft=20:30:5").status == 3
    row = read_csv(tmp_path / "out.csv")[1]
    assert (row["attained"], row["passes"], row["status"]) == ("", "", "unsolved")
    assert "no root." in row["error"]
    again = sweep("--vary", "aft=20:30:5", "--json")
    assert (again.status, again.json["resumed"], again.json["unsolved"]) == (0, 2, 0)


def test_a_variant_keeps_its_own_warnings(ship):
    result = stability.sweep(ship, {"openings.Vent.at.2": [11, 4]})
    dry, wet = (" ".join(row.warnings) for row in result.rows)
    assert "under the intact waterline" in wet
    assert "under the intact waterline" not in dry
    assert any("warnings of their own" in warning for warning in result.warnings)


def test_rows_act_as_a_tuple(ship):
    rows = stability.sweep(ship, {"aft": np.arange(20, 23)}).rows
    assert [row.values["aft"] for row in (rows[0], *rows[1:], rows[-1])] == [20, 21, 22, 22]
    assert rows == copy.deepcopy(rows) != rows[::-1]


def test_the_cases_of_each_variant_add_up_to_its_index(sweep, tmp_path):
    sweep("--vary", "aft=20,75,30", "--cases", out="out.parquet")
    weights, sums = {"deepest": 0.4, "partial": 0.4, "light": 0.2}, defaultdict(list)
    for case in pq.read_table(tmp_path / "out-cases.parquet").to_pylist():
        sums[case["variant"], case["aft"]].append(
            weights[case["condition"]] * case["p"] * case["v"] * case["s"] / 2
        )
    rows = pq.read_table(tmp_path / "out.parquet").to_pylist()
    expected = {(1, 20): rows[0]["attained"], (3, 30): rows[2]["attained"]}
    assert {key: math.fsum(terms) for key, terms in sums.items()} == pytest.approx(expected, abs=1e-12)


def test_names_stay_text_and_numbers_stay_whole(build, tmp_path):
    holds = [
        space("=1+1 船倉", x=[0, "error"]),
        space("Fore", x=["error", "@b"]),
        space("End", x=["@b", 100]),
    ]
    ship = build(three_holds(compartments=holds, planes={"error": 30, "@b": 70}))
    vary = {"error": [100 / 3], "@b": [70], "draughts.light.trim": [-0.5]}
    result = stability.sweep(ship, vary, out=tmp_path / "out.csv", cases=True)
    (row,) = read_csv(tmp_path / "out.csv")
    assert (float(row["planes.error"]), row["'@b"], row["draughts.light.trim"]) == (100 / 3, "70.0", "-0.5")
    assert float(row["attained"]) == result.rows[0].attained
    assert read_csv(tmp_path / "out-cases.csv")[0]["flooded"] == "'=1+1 船倉"
    assert (tmp_path / "out-cases.csv").read_bytes().startswith(b"\xef\xbb\xbf")


@pytest.mark.parametrize("more", [[], ["--vary", "draughts.light.kg=6,30"]])
def test_the_plot_shows_r_and_what_is_invalid(sweep, tmp_path, more):
    sweep("--vary", "aft=20,30,75", *more, "--plot", tmp_path / "a.svg")
    drawn = (tmp_path / "a.svg").read_text()
    assert all(
        words in drawn for words in ("R = 0.4921", "Invalid", "Passes", *["Does not pass"] * bool(more))
    )


def test_without_dask_only_a_cluster_is_refused(sweep, monkeypatch):
    for name in ("dask", "distributed", "stability.studies.sweep.cluster"):
        monkeypatch.setitem(sys.modules, name, None)
    assert sweep("--vary", "aft=30").status == 0
    run = sweep("--vary", "aft=25", "--workers", 2)
    assert run.status == 2
    assert "floodline[cluster]" in run.err


def test_what_the_sweep_holds_does_not_grow_with_its_variants(ship, tmp_path, monkeypatch):
    result = stability.attained_index(ship)
    monkeypatch.setattr(Variants, "ship", lambda self, values: ship)
    monkeypatch.setattr(Variants, "brief_index", lambda self, ship: result)
    peaks = []
    for count in (2, 10, 110):
        tracemalloc.start()
        stability.sweep(ship, {"aft": range(count)}, out=tmp_path / f"{count}.csv", cases=True)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] - peaks[1] < 100 * 400  # A row alone takes about 700 bytes.
