"""The rule's formulas against values worked by hand."""

import pytest

from stability.rules.solas import probability
from stability.rules.solas.penetration import mean_distance
from stability.rules.solas.permeability import permeability
from stability.rules.solas.required import partial_draught, required_index
from stability.rules.solas.survival import s_final


@pytest.mark.parametrize(
    ("length", "expected"),
    [
        (100, (0.303030, 0.151515, -65.34, 11, -7.26, 2.2)),
        (198, (0.303030, 0.151515, -65.34, 11, -7.26, 2.2)),
        (230, (0.260870, 0.147082, -64.829786, 11, -12.872353, 3.358005)),
        (300, (0.2, 0.123324, -85.292672, 12.692308, -28.348652, 5.669730)),
    ],
)
def test_length_density(length, expected):
    assert probability.length_density(length) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("length", "expected"), [(80, 0.393939), (90, 0.444926), (100, 0.492063), (120, 0.529412)]
)
def test_required_index(length, expected):
    assert required_index(length) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        (0, 0, 0.166992),
        (2, 2, 0.133983),
        (3, 4, 0.065355),
        (1, 2, 0.064693),
        (1, 3, 0.001323),
        (0, 3, 0),
        (0, 4, 0),
    ],
)
def test_p_of_five_equal_zones(first, last, expected):
    density, limits = probability.length_density(100), [0, 0.2, 0.4, 0.6, 0.8, 1]
    assert probability.p_of_group(density, limits, first, last, 0.5) == pytest.approx(expected, abs=1e-6)
    assert probability.can_be_opened(density, limits, first, last) == (expected > 0)


@pytest.mark.parametrize(("b", "expected"), [(0, 0), (2, 0.370288), (4, 0.636728), (10, 1)])
def test_r(b, expected):
    assert probability.r_within(probability.length_density(100), 0.2, 0, b / 20) == pytest.approx(
        expected, abs=1e-6
    )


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
