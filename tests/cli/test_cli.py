"""The commands: their JSON keys, their exit status, and what they write."""

import os
import subprocess
import sys

import pytest

import stability
from tests.support.ships import CASES, ROOT, example, write_ship

BARGE = CASES / "barge.toml"
LOADING = ("--mass", 9225, "--cog", "50,0,6.4")
COMMANDS = {
    "index": ("index", BARGE),
    "damage": ("damage", BARGE, "--condition", "deepest", "--flood", "Hold 2", "--flood", "Wing 2 P"),
    "hydrostatics": ("hydrostatics", BARGE, "--draught", 5),
    "gz": ("gz", BARGE, *LOADING, "--heels", "-10:20:5"),
}
# Programs are written against these. Add to them; never take away.
KEYS = {
    "index": "subdivision_length breadth required attained partial passes checks conditions "
    "zone_limits cases floodings",
    "damage": "condition flooded permeabilities s reason heel draught trim gm gz_max range curve",
    "hydrostatics": "draught trim volume displacement lcb tcb kb bmt kmt kml waterplane_area lcf tpc",
    "gz": "mass cog permeabilities curve",
}


@pytest.mark.parametrize("name", COMMANDS)
def test_json_keys(floodline, name):
    run = floodline(*COMMANDS[name], "--json", "--threads", 1)
    assert run.status == 0
    assert run.json.keys() >= {"version", "units", "ship", "warnings", *KEYS[name].split()}


def test_cases_add_up_to_the_index(floodline):
    result = floodline(*COMMANDS["index"], "--json").json
    assert result["cases"][0].keys() >= {
        "condition",
        "side",
        "zones",
        "b",
        "height",
        "flooded",
        "reason",
        "loss",
    }
    for name, partial in result["partial"].items():
        total = sum(
            case["p"] * case["v"] * case["s"] for case in result["cases"] if case["condition"] == name
        )
        assert total / 2 == pytest.approx(partial)


@pytest.mark.parametrize(
    ("name", "suffix", "start"),
    [
        ("index", "png", b"\x89PNG"),
        ("damage", "svg", b"<?xml"),
        ("hydrostatics", "pdf", b"%PDF"),
        ("gz", "PNG", b"\x89PNG"),
    ],
)
def test_text_and_plots(floodline, tmp_path, name, suffix, start):
    run = floodline(*COMMANDS[name], "--plot", tmp_path / f"plot.{suffix}", "--set", "name=[red]$x^$ <b>")
    assert run.status == 0
    assert run.out.startswith("[red]$x^$ <b>: ")
    assert (tmp_path / f"plot.{suffix}").read_bytes().startswith(start)
    assert len(list(tmp_path.iterdir())) == 1


def test_index_ends_with_the_greatest_losses(floodline):
    worst = max(stability.attained_index(stability.load_ship(BARGE)).cases, key=lambda case: case.loss)
    losses = floodline("index", BARGE).out.partition("Where A is lost")[2].splitlines()
    assert losses[3].split()[2] == "both"
    assert losses[3].endswith(f"{2 * worst.loss:.5f}")
    assert "under water at rest" in losses[5]


def test_a_failing_ship_exits_with_one(floodline):
    run = floodline("index", BARGE, "--set", "draughts.deepest.kg=9", "--set", "draughts.partial.gm=0.01")
    assert run.status == 1
    assert "FAILS" in run.out


def test_a_sinking_gives_no_verdict(floodline, tmp_path):
    floods = [word for name in ("Hold 1", "Hold 2", "Hold 3", "Pump room") for word in ("--flood", name)]
    run = floodline("damage", BARGE, *floods, "--json", "--plot", tmp_path / "plot.png")
    assert (run.status, run.json["s"], run.json["heel"]) == (0, 0, None)


@pytest.mark.parametrize(
    ("text", "draughts"),
    [
        ("1:2:0.5", [1, 1.5, 2]),
        ("0.1:0.3:0.1", [0.1, 0.2, 0.3]),
        ("1:4:2", [1, 3, 4]),
        ("3:1:-1", [3, 2, 1]),
        ("2,1", [2, 1]),
    ],
)
def test_ranges_include_both_ends(floodline, text, draughts):
    rows = floodline("hydrostatics", BARGE, "--draught", text, "--json").json["table"]
    assert [row["draught"] for row in rows] == draughts


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("index", "absent.toml"), "absent.toml: cannot be read"),
        (("index", BARGE, "--set", "kg"), "KEY=VALUE"),
        (("index", BARGE, "--threads", 0), "--threads"),
        (("index", BARGE, "--plot", "plot.bmp"), ".png, .svg or .pdf"),
        (("index", BARGE, "--plot", "absent/plot.png"), "cannot be written"),
        (("damage", BARGE), "--flood"),
        (("damage", BARGE, "--flood", "Wing 2"), 'Did you mean "Wing 2'),
        (("damage", BARGE, "--flood", "Hold 2", "--condition", "deep"), 'Did you mean "deepest"'),
        (("gz", BARGE, "--mass", 20000, "--cog", "50,0,5"), "cannot float"),
        (("gz", BARGE, "--mass", "nan", "--cog", "50,0,5"), "finite"),
        (("gz", BARGE, "--mass", -5, "--cog", "50,0,5"), "above zero"),
        (("gz", BARGE, "--mass", 5, "--cog", "50,0"), "X,Y,Z"),
        (("gz", BARGE, "--mass", 5), "both mass and cog"),
        (("gz", BARGE, *LOADING, "--heels", "0:60:0"), "not a range"),
        (("gz", BARGE, *LOADING, "--heels", "0:200:10"), "-180 to 180"),
        (("hydrostatics", BARGE, "--draught", "nan"), "finite"),
        (("example", "cargp"), 'Did you mean "cargo"'),
    ],
)
def test_bad_input(floodline, arguments, words):
    run = floodline(*arguments)
    assert (run.status, run.out) == (2, "")
    assert words in run.err
    assert "Traceback" not in run.err


def test_warnings_go_to_standard_error_and_into_the_json(floodline, tmp_path):
    run = floodline(
        "index", write_ship(tmp_path / "ship.toml", example("barge") | {"openings": []}), "--json"
    )
    assert "no opening is listed" in run.json["warnings"][0]
    assert "no opening is listed" in run.err


def _python(script, **environment):
    return subprocess.check_output(
        [sys.executable, "-c", script], cwd=ROOT, env=os.environ | environment, text=True
    )


@pytest.mark.parametrize("name", COMMANDS)
def test_a_whole_run_leaves_standard_error_empty(tmp_path, name):
    command = [sys.executable, "-m", "stability", *map(str, COMMANDS[name]), "--plot", tmp_path / "plot.png"]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert [line for line in run.stderr.splitlines() if "font cache" not in line] == []


def test_help_imports_nothing_heavy():
    script = "import sys; from stability.cli.main import run; run(['--help']); print(sorted(sys.modules))"
    printed = _python(script)
    assert "hydrostatics" in printed
    assert not [name for name in ("numba", "matplotlib", "numpy", "trimesh") if f"'{name}'" in printed]


def test_a_second_run_compiles_nothing():
    script = "from stability.cli.main import run\n" + "".join(
        f"run({list(map(str, c))})\n" for c in COMMANDS.values()
    )
    _python(script)
    log = _python(script, NUMBA_DEBUG_CACHE="1")
    assert "data loaded from" in log
    assert "data saved to" not in log
