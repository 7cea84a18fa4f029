"""Lf and LC, against the rudder stock and the rudder post [C 1.4.3.1]."""

import pytest

import stability
from stability.errors import InputError
from tests.support.ships import ROOT, box_ship


@pytest.mark.parametrize(
    ("rudder", "lf", "lc"),
    [
        ({}, 192, 194),
        ({"rudder_stock": 7}, 193, 193),
        ({"rudder_stock": 1}, 199, 194),
        ({"rudder_stock": -2}, 202, 194),
        ({"rudder_stock": 20}, 192, 192),
        ({"rudder_stock": 5, "rudder_post": 6.5}, 195, 193.5),
        ({"rudder_post": 6.5}, 193.5, 193.5),
        ({"rudder_stock": 1, "perpendiculars": [4, 200]}, 196, 194),
    ],
)
def test_lf_runs_to_the_stock_and_lc_to_the_post(build, rudder, lf, lc):
    ship = build(box_ship(size=(200, 20, 10)) | {"particulars": rudder})
    assert (ship.length, ship.rule_length) == pytest.approx((lf, lc))


def test_a_post_forward_of_the_after_part_is_refused(build):
    with pytest.raises(InputError, match=r"particulars\.rudder_post: x = 80"):
        build(box_ship() | {"particulars": {"rudder_post": 80}})


def test_the_stock_brings_a_ship_of_82_m_under_the_index():
    result = stability.check(stability.load_ship(ROOT / "tests/data/faults/verdicts/rudder_stock.toml"))
    (holds,) = [check for check in result.checks if check.clause.startswith("C 2.2.1.4")]
    assert result.length == pytest.approx(81)
    assert result.collision_band == pytest.approx((82 - 7.05, 82 - 4.05))
    assert (holds.subject, holds.status) == ("Hold bulkheads: attained index", "fail")
    assert (holds.actual, holds.required) == pytest.approx((0.347, 0.404), abs=5e-4)
