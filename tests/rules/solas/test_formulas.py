"""The rule's formulas against values worked by hand."""

import pytest

from stability.rules.solas import probability
from stability.rules.solas.permeability import permeability
from stability.rules.solas.probability import mean_distance
from stability.rules.solas.required import partial_draught
from stability.rules.solas.survival import s_final


@pytest.mark.parametrize(
    ("above", "expected"), [(-1, 0), (3.9, 0.4), (7.8, 0.8), (10.15, 0.9), (12.5, 1), (20, 1)]
)
def test_v(above, expected):
    assert probability.v_below(6 + above, 6) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("heel", "gz_max", "extent", "expected"),
    [
        (25, 0.12, 16, 1),
        (0, 3, 60, 1),
        (-28.75, 1, 20, 0.5),
        (30, 1, 20, 0),
        (0, 0.0075, 16, 0.5),
        (0, 0.03, 4, 0.5),
    ],
)
def test_s_final(heel, gz_max, extent, expected):
    assert s_final(heel, gz_max, extent) == pytest.approx(expected)


def test_partial_draught_and_permeability():
    assert partial_draught(7, 4) == pytest.approx(5.8)
    assert [permeability("timber", name) for name in ("deepest", "partial", "light")] == [0.35, 0.70, 0.95]


@pytest.mark.parametrize(
    ("barrier", "shell", "at_middle", "expected"),
    [
        ([(0, 7), (20, 7)], [(0, 10), (20, 10)], 10, 3),  # parallel
        ([(0, 8), (20, 6)], [(0, 10), (20, 10)], 10, 3),  # from 2 to 4 m: the mean
        ([(0, 9), (20, 5)], [(0, 10), (20, 10)], 10, 2),  # from 1 to 5 m: twice the least
        ([(0, 7), (20, 7)], [(0, 10), (20, 8)], 9.5, 2),  # the shell closes in to 1 m
        ([(0, 6), (10, 8), (20, 6)], [(0, 10), (20, 10)], 10, 2),  # a knuckle at mid-length
        ([(0, 7), (20, 7)], [(0, 7.5), (20, 7.5)], 10, 1),  # no plane will do: twice the least
        ([(0, 7), (20, 7)], [(0, 10), (20, 6)], 9, 0),  # the barrier meets the shell
    ],
)
def test_mean_b(barrier, shell, at_middle, expected):
    assert mean_distance(barrier, shell, 10, at_middle) == pytest.approx(expected)
