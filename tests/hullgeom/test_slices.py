"""The areas in which planes cut a solid."""

import pytest

from hullgeom.slices import Slicer
from hullgeom.solid import Solid, X, Y, Z


def test_slices_are_seen_from_astern_starboard_and_above():
    solid = Solid.from_box(((1, 2), (3, 5), (7, 11)))
    cuts = [Slicer(solid, axis).cut(at).bounds for axis, at in ((X, 1.5), (Y, 4), (Z, 8))]
    assert cuts == [(-5, 7, -3, 11), (1, 7, 2, 11), (1, 3, 2, 5)]
    assert Slicer(solid, Y).cut(-4).is_empty


def test_a_slice_keeps_a_hole_and_the_island_in_it():
    outer, well, island = (Solid.from_box(((-r, r), (-r, r), (0, 1))) for r in (3, 2, 1))
    slicer = Slicer(Solid.union([outer - well, island]), Z)
    assert (slicer.cut(0.5).area, slicer.silhouette().area) == pytest.approx((36 - 16 + 4, 36 - 16 + 4))
