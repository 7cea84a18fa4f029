"""Other people's meshes, faults included, against the figures that come with them."""

import math

import numpy as np
import pytest

from hullgeom.hull import Placement, load_solid
from hullgeom.repair.pipeline import repair_surface
from hullgeom.solid import Z
from tests.hullgeom.test_repair_properties import flip, repeat, round_off, split_edges
from tests.support.ships import shared

ON_THIS_MESH, PUBLISHED = 0.001, 0.015


@pytest.mark.parametrize(
    ("name", "scale", "draught", "volume", "tolerance", "open_top"),
    [
        ("dtmb5415.stl", 1, 6.15, 8386.47, ON_THIS_MESH, None),
        ("kcs.obj", 31.6, 0, 52030, PUBLISHED, None),
        ("kvlcc2_half.stl", 1, 20.8, 312622, PUBLISHED, 28),
        ("wigley.stl", 1, 0, 0.002769, ON_THIS_MESH, 0.04),
        ("volturnus.gdf", 1, 0, 20140, ON_THIS_MESH, None),  # It has its own lids.
        ("DeepCWind.mar", 1, 0, 13711, ON_THIS_MESH, 0),
        ("mss_tanker.gdf", 1, 0, 92313, ON_THIS_MESH, 0),
    ],
)
def test_a_published_hull(name, scale, draught, volume, tolerance, open_top):
    hull = load_solid(shared(f"hulls/{name}"), Placement(scale))
    assert hull.solid.between(Z, -math.inf, draught).volume == pytest.approx(volume, rel=tolerance)
    assert hull.open_top == (open_top and pytest.approx(open_top, rel=1e-4))
    assert len(hull.solid.pieces()) == 1


@pytest.mark.parametrize("seed", range(2))
def test_a_real_hull_spoilt(seed):
    clean, random = load_solid(shared("hulls/dtmb5415.stl"), Placement()), np.random.default_rng(seed)
    corners = clean.solid.corners
    for fault in (split_edges, repeat, flip, round_off):
        corners = fault(corners, random)
    assert repair_surface(corners).solid.volume == pytest.approx(clean.solid.volume, rel=1e-5)
