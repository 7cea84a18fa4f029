"""Shared boundaries, against areas worked by hand."""

import math

import numpy as np
import pytest

import stability
from hullgeom.boundaries import inner_faces, shared_boundaries
from hullgeom.solid import Solid, X, Y, Z, area_vectors
from tests.support.ships import CASES, box_ship

HULL = Solid.from_box(((0, 10), (-3, 3), (0, 4))).as_hull()


def test_a_recess_is_a_bulkhead_a_side_and_a_deck():
    recess = Solid.from_box(((7, 11), (1, 4), (-1, 1.5)))
    found = shared_boundaries([HULL - recess, HULL & recess])
    assert [(each.axis, each.ordered) for each in found] == [(X, (0, 1)), (Y, (0, 1)), (Z, (1, 0))]
    assert [each.area for each in found] == pytest.approx([3, 4.5, 6])
    assert found[2].centre == pytest.approx((8.5, 2, 1.5))
    assert area_vectors(found[2].corners).sum(axis=0) == pytest.approx([0, 0, -6])


def test_spaces_that_meet_along_an_edge_share_nothing():
    quarters = [HULL.within((x, (-9, 9), z)) for x in ((0, 5), (5, 10)) for z in ((0, 2), (2, 4))]
    assert [(each.first, each.second) for each in shared_boundaries(quarters)] == [
        (0, 1),
        (0, 2),
        (1, 3),
        (2, 3),
    ]


@pytest.mark.parametrize("degrees", [10, 30])
def test_a_raked_bulkhead(degrees):
    ahead = Solid(
        Solid.from_box(((0, 20), (-9, 9), (-9, 9))).body.rotate((0, degrees, 0)).translate((4, 0, 0))
    )
    (found,) = shared_boundaries([HULL - ahead, HULL & ahead])
    assert (found.axis, found.area) == (X, pytest.approx(24 / math.cos(math.radians(degrees))))


@pytest.mark.parametrize("name", ["cargo", "bulk"])
def test_every_inner_face_has_a_neighbour(name):
    ship = stability.load_ship(CASES / f"{name}.toml")
    for number, space in enumerate(ship.compartments):
        own = np.linalg.norm(area_vectors(inner_faces(space.solid)[0]), axis=1).sum()
        shared = sum(each.area for each in ship.boundaries if number in each.ordered)
        assert shared == pytest.approx(own, rel=1e-5), space.name


@pytest.mark.parametrize(
    ("length", "stock", "expected"),
    [(200, None, 194), (200, 7, 193), (200, 1, 194), (200, 20, 192), (80, None, 90)],
)
def test_the_rule_length(build, length, stock, expected):
    data = box_ship(size=(length, 20, 10))
    data["particulars"] |= {} if stock is None else {"rudder_stock": stock}
    assert build(data).rule_length == pytest.approx(expected)
