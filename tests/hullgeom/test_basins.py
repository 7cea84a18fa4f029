"""What the sea cannot reach is never counted as sea in silence, and what it can reach is left alone."""

import heapq
import math

import numpy as np
import pytest
import trimesh
from manifold3d import Manifold

import stability
from hullgeom.basins import find_basins
from hullgeom.solid import Solid
from stability.message import without_file
from stability.reports.translate import Words
from tests.support.ships import INF, write_mesh


def box(x, y, z):
    return Solid.from_box((x, y, z))


def tube(x, radius, bottom, top, top_radius=-1):
    return Solid(Manifold.cylinder(top - bottom, radius, top_radius, 24).translate((x, 0, bottom)))


HULL = box((0, 40), (-5, 5), (0, 5))
HOLD = box((5, 35), (-4, 4), (0.5, 9))
RING = 12 * math.sin(math.pi / 12)  # the area of a tube of radius 1


def boat(thickness):
    return HULL - box((thickness, 40 - thickness), (thickness - 5, 5 - thickness), (thickness, 9))


@pytest.fixture
def ship_of(tmp_path, build):
    def read(solid, **keys):
        trimesh.Trimesh(solid.vertices, solid.faces).export(tmp_path / "a.stl")
        return build({"format": 1, "hull": {"file": "a.stl", **keys}})

    return read


def displaced(ship, draught):
    return stability.hydrostatics(ship, draught=draught).volume


DRY = {
    "plating of 40 mm": (boat(0.04), 400),
    "plating of 300 mm": (boat(0.3), 400),
    "two holds": (HULL - box((5, 15), (-4, 4), (1, 9)) - box((20, 35), (-4, 4), (0.2, 9)), 400),
    "a round well": (HULL - tube(20, 3, 1, 9), 400),
    "a funnel": (HULL - tube(20, 0.1, 0.5, 5.5, 4), 400),
    "a hold under a small hatch": (HULL - box((1, 39), (-4.9, 4.9), (0.1, 4.9)) - tube(9, 0.5, 4, 9), 400),
    "a hold with a pillar": (HULL - (HOLD - tube(20, 1, 0, 9)), 400),
    "a hold with a moonpool's trunk": (HULL - (HOLD - tube(20, 2, 0, 9)) - tube(20, 1, -1, 9), 400 - RING),
    "a hold beside a moonpool": (HULL - HOLD - tube(2.5, 1, -1, 9), 400 - RING),
}


@pytest.mark.parametrize("name", DRY)
def test_a_deep_well_floats(ship_of, name):
    solid, waterplane = DRY[name]
    ship = ship_of(solid)
    assert [displaced(ship, draught) for draught in (2, 5)] == pytest.approx([2 * waterplane, 5 * waterplane])
    assert ["that the sea cannot reach" in warning for warning in ship.warnings] == [True]


WET = {
    "a moonpool": HULL - tube(20, 3, -1, 9),
    "a moonpool with a ledge": HULL - HOLD - tube(20, 1, -1, 9),
    "a catamaran's tunnel": HULL - box((-1, 41), (-3, 3), (-1, 4)),
    "a recess in the bottom": HULL - box((5, 35), (-4, 4), (-1, 4)),
    "a dock that is open aft": HULL - box((-1, 35), (-4, 4), (1, 9)),
    "a floating dock": HULL - box((-1, 41), (-4, 4), (1, 9)),
    "a thruster's tunnel": HULL - Solid(Manifold.cylinder(12, 1).rotate((90, 0, 0)).translate((35, 6, 2))),
    "twin hulls": HULL - box((-1, 41), (-3, 3), (-1, 9)),
}


@pytest.mark.parametrize("name", WET)
def test_what_is_open_to_the_sea_stays_sea(ship_of, name):
    ship = ship_of(WET[name])
    assert ship.warnings == ()
    assert ship.hull.solid.volume == pytest.approx(WET[name].volume)


@pytest.mark.parametrize("seed", range(8))
def test_a_curved_and_tilted_boat_floats_on_its_outer_surface(ship_of, seed):
    random = np.random.default_rng(seed)
    axes, thickness, angles = np.array([20, 5, 5]), random.uniform(0.08, 0.4), random.uniform(-3, 3, 3)
    outer, inner = (Manifold.sphere(1, 32).scale(tuple(each)) for each in (axes, axes - thickness))
    bowl = (outer - inner).trim_by_plane((0, 0, -1), -random.uniform(-1, 2)).rotate(tuple(angles))
    ship = ship_of(Solid(bowl))
    whole = outer.rotate(tuple(angles))
    assert displaced(ship, -2.5) == pytest.approx(whole.trim_by_plane((0, 0, -1), 2.5).volume(), rel=1e-5)
    assert not [warning for warning in ship.warnings if "counted as sea" in warning]


def test_the_sea_comes_in_at_the_lowest_point_of_the_rim(ship_of):
    ship = ship_of(HULL - HOLD - box((10, 11), (0, 9), (4, 9)))
    assert displaced(ship, 4) == pytest.approx(1600)
    with pytest.raises(stability.InputError, match=r"open at z = 4\.000"):
        displaced(ship, 4.5)


WALLED = box((0, 40), (-5, 5), (0, 6)) - box((0.3, 39.7), (-4.7, 4.7), (5, 9))
SHEER = Solid(
    Manifold.hull_points(
        [(x, y, z) for x in (0.3, 39.7) for y in (-4.7, 4.7) for z in (9, 5 + (x - 0.3) / 80)]
    )
)
BULWARKED = {
    "one hold": (WALLED - HOLD, 2000 + 400 - 39.4 * 9.4),
    "two holds": (
        WALLED - box((5, 15), (-3, 3), (1, 9)) - box((20, 35), (-3, 3), (0.2, 9)),
        2400 - 39.4 * 9.4,
    ),
    "a coaming": (
        Solid.union([WALLED, box((4.8, 35.2), (-4.2, 4.2), (4, 5.5))]) - HOLD,
        2400 - 39.4 * 9.4 + 7.68,
    ),
    # The hold is sea from z = 5 up to the deck, which is 19.7/80 m higher at its middle.
    "sheer": (
        box((0, 40), (-5, 5), (0, 6)) - SHEER - HOLD,
        2400 - 39.4 * 9.4 + (39.4 * 9.4 - 240) * 19.7 / 80,
    ),
}


@pytest.mark.parametrize("name", BULWARKED)
def test_a_hold_within_thick_bulwarks_is_closed_at_the_deck(ship_of, name):
    solid, volume = BULWARKED[name]
    ship = ship_of(solid)
    assert (ship.hull.solid.volume, displaced(ship, 5)) == pytest.approx((volume, 2000), rel=1e-5)
    with pytest.raises(stability.InputError, match=r"open at z = 5\.000"):
        displaced(ship, 5.5)
    (warning,) = (without_file(each) for each in ship.warnings if "for a bulwark" in each)
    assert "hull.top" in warning
    assert "ブルワーク" in Words(["ja"]).engine(warning)
    assert ship_of(solid, top=5).hull.solid.volume == pytest.approx(2000)


def test_a_well_that_is_closed_at_its_rim_names_the_remedy_for_a_bulwark(ship_of):
    """A step low down in a hold is no deck."""
    ship = ship_of(HULL - box((5, 35), (-4, 4), (3, 9)) - box((10, 30), (-2, 2), (1, 9)))
    assert displaced(ship, 5) == pytest.approx(2000)
    assert ["bulwark or a coaming, set hull.top" in warning for warning in ship.warnings] == [True]


def test_a_hold_is_found_in_a_half_and_below_a_deckhouse(ship_of):
    assert displaced(ship_of((HULL - HOLD).between(1, 0, INF), mirror=True), 2) == pytest.approx(800)
    housed = Solid.union([HULL - HOLD, box((0, 4), (-5, 5), (4, 20))])
    assert displaced(ship_of(housed, top=5), 2) == pytest.approx(800)
    assert "cannot reach 1,080 m³" in ship_of(housed).warnings[-1]


@pytest.mark.parametrize(
    ("solid", "words"),
    [
        (HULL - box((0.1, 39.9), (-4.9, 4.9), (4, 9)), "cannot reach 390 m³"),  # a deck within bulwarks
        (Solid.union([HULL - HOLD, tube(2.5, 2, 4, 12)]), "cannot reach 1,080 m³"),  # in a pontoon's top
        (boat(0.05) - tube(20, 0.1, -1, 1), "only 0.05 m thick"),  # with a sea inlet
        (boat(0.05) - box((-1, 1), (-4, 4), (0.05, 9)), "only 0.05 m thick"),  # with its ramp down
    ],
    ids=["bulwarks", "pontoon", "inlet", "ramp"],
)
def test_what_may_be_either_is_left_as_sea_and_warned_of(ship_of, solid, words):
    ship = ship_of(solid)
    assert ship.hull.solid.volume == pytest.approx(solid.volume, rel=1e-4)
    (warning,) = (without_file(each) for each in ship.warnings if words in each)
    assert Words(["ja"]).engine(warning).startswith("船体：")


def test_a_well_in_a_hull_of_parts_is_warned_of(build, tmp_path):
    write_mesh(tmp_path / "a.obj", (HULL - HOLD).corners)
    ship = build({"format": 1, "hull": {"parts": [{"name": "Hull", "mesh": {"file": "a.obj"}}]}})
    assert ["cannot reach 1,080 m³" in warning for warning in ship.warnings] == [True]


def rain_held(heights):
    """By a grid of unit columns, flooding inward from the lowest point of the shore."""
    padded = np.pad(heights, 1)
    seen = {cell for cell, height in np.ndenumerate(padded) if not height}
    shore = sorted((0, *cell) for cell in seen)
    held = 0
    while shore:
        level, i, j = heapq.heappop(shore)
        held += level - padded[i, j]
        for cell in {(i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1)} - seen:
            if 0 <= cell[0] < padded.shape[0] and 0 <= cell[1] < padded.shape[1]:
                seen.add(cell)
                heapq.heappush(shore, (max(level, padded[cell]), *cell))
    return held


@pytest.mark.parametrize("seed", range(10))
def test_basins_hold_what_rain_would_fill(seed):
    heights = np.random.default_rng(seed).integers(0, 7, (9, 9))  # A height of 0 is a moonpool.
    # Columns overlap a little, so that no water passes between two that meet at a corner.
    columns = [
        box((i - 1e-4, i + 1.0001), (j - 1e-4, j + 1.0001), (0, float(height)))
        for (i, j), height in np.ndenumerate(heights)
        if height
    ]
    held = sum(basin.volume for basin in find_basins(Solid.union(columns)))
    assert held == pytest.approx(rain_held(heights), rel=1e-3)
    assert held > 0
