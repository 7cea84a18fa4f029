"""R, p and r against values that were worked by hand from C 2.3.2.

Source: the section "Hand values" of `../shared/reference/README.md`. R at 120 m is 1 − 128 / (120 + 152).
"""

import pytest

from stability.rules.solas import probability
from stability.rules.solas.required import required_index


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
