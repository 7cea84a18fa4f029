"""What the benchmarks' verdicts rest on. Nothing is timed here."""

import math

import pytest
from manifold3d import Manifold

import stability
from benchmarks.baseline import Floating
from benchmarks.findings import agreement
from benchmarks.index_timing import timed_index
from tests.support.ships import CASES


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
