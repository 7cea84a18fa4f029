"""What the benchmarks' verdicts rest on. Nothing is timed here."""

import math

import pytest
from manifold3d import Manifold

import stability
from benchmarks.baseline import Floating
from benchmarks.findings import Cost, Target, agreement
from benchmarks.index_timing import timed_index
from benchmarks.plot import write_plot
from tests.support.ships import CASES


@pytest.mark.parametrize(
    ("target", "verdict"),
    [
        (Target("", 400, least=400), "met"),
        (Target("", 399.9, least=400), "MISSED"),
        (Target("", 3.9, most=4), "met"),
        (Target("", 4.1, most=4), "MISSED"),
        (Target("", math.nan, most=4), "MISSED"),
        (Target("", None, least=1.6), "not run"),
    ],
)
def test_a_target_says_whether_it_is_met(target, verdict):
    assert str(target).startswith(verdict)


@pytest.mark.parametrize("theirs", [[1, 2.02], [1, math.nan]])
def test_results_that_disagree_end_the_run(theirs):
    assert agreement("The curves", [1, 2], [1, 2.005], 0.01) == pytest.approx(0.005)
    with pytest.raises(SystemExit, match="The curves differ"):
        agreement("The curves", [1, 2], theirs, 0.01)


def test_the_baseline_gives_the_wall_sided_formula():
    box = Floating([(1.0, Manifold.cube((100, 20, 10)))], 10_000, (50, 10, 6))
    bm, heel = 20**2 / (12 * 5), math.radians(15)
    gz = math.sin(heel) * (2.5 + bm - 6 + bm * math.tan(heel) ** 2 / 2)
    assert box.gz(15) == pytest.approx(gz, abs=1e-7)


def test_the_kernels_of_an_index_can_be_found_and_counted():
    timed = timed_index(stability.load_ship(CASES / "barge.toml"))
    assert (
        0 < timed.solved <= 2 * len(timed.result.floodings) + 2
    )  # two states of the tanks, and the fore peak


def test_the_picture_has_a_panel_for_each_cost(tmp_path):
    costs = [Cost(f"Panel {n}", "triangles", "seconds", [10, 100], {"Index": [1, 3]}) for n in range(2)]
    write_plot(costs, tmp_path / "cost.svg")
    assert (tmp_path / "cost.svg").read_text("utf-8").count("<!-- Panel ") == 2
