"""Small faulty surfaces give the clean solid, whose volume is known in closed form, or are refused."""

import math
import subprocess
import sys

import numpy as np
import pytest
import trimesh

import stability
from hullgeom.errors import GeometryError
from hullgeom.repair.pipeline import repair_surface
from hullgeom.solid import Solid
from tests.support.plating import (
    BOX,
    FACES,
    GRID,
    OPEN,
    XS,
    YS,
    ZS,
    assert_is_the_box,
    joined,
    outside,
    plate,
    plates,
    said,
    sheet,
    wall_sided,
    without,
)
from tests.support.ships import ROOT, box_corners, write_mesh

HALF = plates(XS, YS[2:], ZS)
RUDDER = box_corners((-3, 2), (-0.5, 0.5), (1, 5))
BULWARK = without(plates(XS, YS, [10, 11]), "deck", "bottom")

BOXES = {
    "some faces inverted": (joined(BOX[:5, ::-1], BOX[5:]), "turned 5 faces"),
    "inside out": (BOX[:, ::-1], "inside out"),
    "every face twice": (joined(BOX, BOX), "12 duplicate"),
    "two-sided": (joined(BOX, BOX[:, ::-1]), "12 duplicate"),
    "collapsed faces": (joined(BOX, BOX[:, [0, 1, 1]]), "12 zero-area"),
    "a needle far away": (joined(BOX, [[(1e5, 0, 0), (2e5, 0, 0), (3e5, 0, 0)]]), "1 zero-area"),
    "a loose deck plate": (joined(BOX, plate([10, 90], [-8, 8], 4)), "2 faces inside"),
    "a deck plate out to the shell": (joined(BOX, plate([0, 100], [-10, 10], 4)), "2 faces inside"),
    "a two-sided deck plate": (joined(BOX, (p := plate([0, 100], [-10, 10], 4)), p[:, ::-1]), "inside"),
    "a deck that shares edges": (joined(GRID, plate(XS, YS, 4)), "80 faces inside"),
    "a deck on its own grid": (joined(GRID, plate(XS[::5], YS[::2], 4)), "inside"),
    "a part deck": (joined(GRID, plate(XS[:4], YS, 8)), "24 faces inside"),
    "a diagonal plate": (
        joined(BOX, sheet([[(0, -10, 0), (0, 10, 10)], [(100, -10, 0), (100, 10, 10)]])),
        "inside",
    ),
    "decks and bulkheads": (joined(GRID, plate(XS, YS, 2), plate(30, YS, ZS), plate(XS, 0, ZS)), "inside"),
    "a tank within": (joined(BOX, box_corners((10, 20), (-5, 5), (1, 5))), "united"),
    "a cavity": (joined(BOX, box_corners((10, 20), (-5, 5), (1, 5))[:, ::-1]), "united"),
    "an open tank within": (joined(BOX, without(plates([10, 20], [-5, 5], [1, 5]), "port")), "inside"),
    "a tank on the shell": (joined(GRID, without(plates(XS[2:5], YS[:3], ZS[:3]))), "inside"),
    "two blocks": (joined(*(box_corners(x, (-10, 10), (0, 10)) for x in ((0, 40), (40, 100)))), "inside"),
    "two blocks, one inside out": (
        joined(box_corners((0, 40), (-10, 10), (0, 10))[:, ::-1], box_corners((40, 100), (-10, 10), (0, 10))),
        "inside",
    ),
    "overlapping blocks": (
        joined(*(box_corners(x, (-10, 10), (0, 10)) for x in ((0, 60), (40, 100)))),
        "united",
    ),
    "T-junctions": (
        joined(without(FACES, "port"), plate(np.linspace(0, 100, 8), 10, [0, 3, 10])),
        "T-junction",
    ),
    "the bottom twice": (joined(GRID, plate([0, 100], [-10, 10], 0)), "on it"),
    "the box twice": (joined(GRID, BOX), ""),
    "a bilge keel": (joined(GRID, plate(XS[3:8], 10, [-1, 0])), "encloses nothing"),
    "a bulwark": (joined(GRID, BULWARK), "bulwark"),
    "a loose bulwark": (joined(BOX, BULWARK * (0.9, 0.9, 1)), "bulwark"),
    "a bulwark at the bow": (joined(GRID, outside(BULWARK, x=(0, 70))), "bulwark"),
    "a port half": (without(HALF, "starboard"), "mirrored"),
    "a starboard half": (without(HALF, "starboard") * (1, -1, 1), "mirrored"),
}
OPEN_BOXES = {
    "no deck": OPEN,
    "with an inner bottom": joined(OPEN, plate(XS, YS, 2)),
    "with bulkheads": joined(OPEN, plate(30, YS, ZS), plate(XS, 0, ZS)),
    "with a loose bulkhead": joined(OPEN, plate(33, [-10, 10], [0, 10])),
    "a half": without(HALF, "starboard", "deck"),
    "a hatch": outside(GRID, x=(20, 40), y=(-5, 5), z=(9.9, 11)),
}


@pytest.mark.parametrize("name", BOXES)
def test_a_faulty_box(name):
    corners, words = BOXES[name]
    repaired = repair_surface(corners)
    assert_is_the_box(repaired)
    assert words in said(repaired)
    assert repaired.open_top is None


@pytest.mark.parametrize("name", OPEN_BOXES)
def test_an_open_box(name):
    repaired = repair_surface(OPEN_BOXES[name])
    assert_is_the_box(repaired)
    assert repaired.open_top == 10


REFUSED = {
    "no bottom": (without(FACES, "bottom"), "2,000 m² at x 0 to 100, y -10 to 10, z 0 to 0.*upside down"),
    "a hole in the bottom": (
        outside(GRID, (20, 30), (0, 5), (0, 0)),
        "50 m² at x 20 to 30, y 0 to 5, z 0 to 0",
    ),
    "the same, under an open deck": (
        outside(OPEN, (20, 30), (0, 5), (0, 0)),
        "x 20 to 30, y 0 to 5, z 0 to 0",
    ),
    "the same, under an inner bottom": (
        joined(outside(GRID, (20, 30), (0, 5), (0, 0)), plate(XS, YS, 2)),
        "x 20 to 30",
    ),
    "a hole in the side": (outside(GRID, (20, 30), (10, 10), (2, 4)), "x 20 to 30, y 10 to 10, z 2 to 4"),
    "a notch in one side": (outside(OPEN, (20, 30), (10, 10), (8, 10)), "hole"),
    "no side and no deck": (without(FACES, "port", "deck"), "hole"),
    "no bow": (without(FACES, "fore"), "x 100 to 100"),
    "no bow and no deck": (without(FACES, "fore", "deck"), "hole"),
    "a half that is off centre": (without(HALF, "starboard") + np.array([0, 3, 0]), "y 3 to 3.*mirror"),
    "a whole hull on one side, holed": (
        outside(GRID, (20, 30), (-10, -10), (2, 4)) + np.array([0, 10, 0]),
        "hole",
    ),
    "one hull of two holed": (joined(BOX, without(FACES, "bottom") + np.array([0, 40, 0])), "y 30 to 50"),
    "a sheet of sea": (joined(BOX, plate([-200, 300], [-200, 200], 5)), "encloses nothing"),
    "a plate": (FACES["deck"], "no volume"),
    "a point": (np.zeros((3, 3, 3)), "no volume"),
    "nothing": (np.zeros((0, 3, 3)), "no volume"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_shape_in_doubt_is_refused(name):
    corners, words = REFUSED[name]
    with pytest.raises(GeometryError, match=words):
        repair_surface(corners)


def test_small_holes_are_closed_until_they_are_too_many():
    faces = plates(np.linspace(0, 100, 101), np.linspace(-10, 10, 21), ZS)
    repaired = repair_surface(outside(without(faces), (20, 21), (0, 1), (0, 0)))
    assert_is_the_box(repaired)
    assert "1 small hole, of 1 m² at x 20 to 21, y 0 to 1, z 0 to 0" in said(repaired)
    is_hole = (np.floor(faces["bottom"].mean(axis=1)[:, :2]) % 3 == 1).all(axis=1)
    with pytest.raises(GeometryError, match="so many holes"):
        repair_surface(joined(without(faces, "bottom"), faces["bottom"][~is_hole]))


def test_mirror_is_obeyed():
    closed_half = without(HALF)
    assert repair_surface(closed_half).solid.volume == pytest.approx(10000)
    assert_is_the_box(repair_surface(closed_half, mirror=True))
    assert len(repair_surface(closed_half + np.array([0, 5, 0]), mirror=True).solid.pieces()) == 2
    with pytest.raises(GeometryError, match="y 0 to 0"):
        repair_surface(without(HALF, "starboard"), mirror=False)
    with pytest.raises(GeometryError, match="both sides"):
        repair_surface(BOX, mirror=True)


@pytest.mark.parametrize("mirror", [None, True])
def test_half_a_hull_with_a_whole_rudder(mirror):
    assert repair_surface(
        joined(without(HALF, "starboard"), RUDDER), mirror=mirror
    ).solid.volume == pytest.approx(20012)


def test_a_closed_half_is_pointed_out():
    half = trimesh.convex.convex_hull(
        [(x, y, z) for x in (0, 100) for y, z in ((0, 0), (0, 10), (10, 10))]
    ).triangles
    assert "hull.mirror" in said(repair_surface(half))
    assert (
        repair_surface(half, mirror=False).repairs == repair_surface(BOX + np.array([0, 10, 0])).repairs == ()
    )
    assert repair_surface(half, mirror=True).solid.volume == pytest.approx(10000)


def test_plating_with_a_thickness_is_refused():
    hollow = Solid.from_box(((0, 100), (-10, 10), (0, 10))) - Solid.from_box(
        ((0.02, 99.98), (-9.98, 9.98), (0.02, 11))
    )
    with pytest.raises(GeometryError, match="outer surface alone"):
        repair_surface(hollow.corners)


def test_a_surface_that_passes_through_itself_is_refused():
    corners = repair_surface(GRID).solid.corners
    corners[(corners[:, :, 2] == 10) & (np.abs(corners[:, :, 1]) < 6) & (corners[:, :, 0] == 50), 2] = -20
    with pytest.raises(GeometryError, match="passes through itself near x 4"):
        repair_surface(corners)


def test_a_loose_cover_over_a_recess_is_refused():
    recess = without(plates(XS[4:7], YS[1:4], ZS[:3]), "bottom")
    with pytest.raises(GeometryError, match="encloses nothing, at x 39 to 61"):
        repair_surface(joined(outside(GRID, (40, 60), (-5, 5), (0, 0)), recess, plate([39, 61], [-6, 6], 0)))


def test_a_rudder_counts_once_where_it_overlaps():
    repaired = repair_surface(joined(BOX, RUDDER))
    assert repaired.solid.volume == pytest.approx(20012)
    assert [repair.volume for repair in repaired.repairs] == pytest.approx([8])


@pytest.mark.parametrize("top", [0, 1])
def test_a_skeg_that_is_open_where_it_meets_the_hull(top):
    repaired = repair_surface(joined(BOX, without(plates([5, 25], [-1, 1], [-2, top]), "deck")))
    assert (repaired.solid.volume, repaired.open_top) == (pytest.approx(20080), None)


def test_bodies_that_meet_at_an_edge_or_a_corner():
    for shift in ((100, 20, 0), (100, 20, 10)):
        assert repair_surface(
            joined(BOX, BOX[:, ::-1] / 2 + np.subtract(shift, (0, 5, 0)))
        ).solid.volume == pytest.approx(22500)


def test_slabs_that_shut_off_a_space():
    limits = [(0, 100), (-10, 10), (0, 10)]
    slabs = [
        box_corners(*limits[:axis], (end - 0.5, end + 0.5), *limits[axis + 1 :])
        for axis in range(3)
        for end in limits[axis]
    ]
    assert repair_surface(joined(*slabs)).solid.volume == pytest.approx(20000 + 6400 / 2)


@pytest.mark.parametrize("stations", [5, 40, 400])
def test_a_lid_follows_the_sheer(stations):
    x = np.linspace(-50, 50, stations)
    y, z = 10 - 8 * (x / 50) ** 2, 10 + 3 * (x / 50) ** 2
    repaired = repair_surface(wall_sided(x, y, z))
    middles = (y[1:] + y[:-1]) * (z[1:] + z[:-1])
    simpson = np.diff(x) @ (y[1:] * z[1:] + middles + y[:-1] * z[:-1]) / 3
    assert (repaired.solid.volume, repaired.open_top) == pytest.approx((simpson, z.min()), rel=1e-9)


def test_a_lid_follows_a_step():
    forecastle = without(plates(XS[8:], YS, [10, 13]), "deck", "bottom", "aft")
    repaired = repair_surface(joined(OPEN, forecastle))
    assert (repaired.solid.volume, repaired.open_top) == pytest.approx((20000 + 20 * 20 * 3, 10))


@pytest.mark.parametrize("missing", [("aft",), ("aft", "deck")])
def test_an_open_transom(missing):
    corners = without(FACES, *missing)
    corners[:, :, 2] += np.maximum(0, 1 - corners[:, :, 0] / 20) * (10 - corners[:, :, 2]) * 0.6
    repaired = repair_surface(corners)
    assert repaired.solid.volume == pytest.approx(20000 - 20 * 6 / 2 * 20)
    assert "open transom" in said(repaired)
    assert repaired.open_top == (10 if "deck" in missing else None)


def test_a_seam_with_other_points_on_each_side():
    """Two lengths of a round pontoon, drawn with 40 and with 57 sides."""

    def length(end, sides):
        angles = np.arange(sides + 1) % sides * 2 * np.pi / sides
        rings = ((end, 0), (end, 5), (0, 5))
        return sheet([[(x, r * np.cos(a), r * np.sin(a)) for a in angles] for x, r in rings])

    repaired = repair_surface(joined(length(-50, 40), length(50, 57)))
    polygons = sum(50 * sides * 25 * math.sin(2 * math.pi / sides) / 2 for sides in (40, 57))
    assert repaired.solid.volume == pytest.approx(polygons, rel=1e-4)
    assert len(repaired.solid.pieces()) == 1


def loaded(tmp_path, corners):
    return stability.load_ship(write_mesh(tmp_path / "hull.obj", corners))


@pytest.mark.parametrize("missing", [(), ("deck",)])
def test_a_catamaran(tmp_path, missing):
    demihull = without(plates(XS, [6, 10], ZS), *missing)
    ship = loaded(tmp_path, joined(demihull, demihull * (1, -1, 1)))
    found = stability.hydrostatics(ship, draught=5)
    assert len(ship.hull.solid.pieces()) == 2
    assert (found.volume, found.bmt) == pytest.approx((4000, 2 * (100 * 4**3 / 12 + 400 * 8**2) / 4000))


@pytest.mark.parametrize(("missing", "draught"), [((), 5), (("deck",), 5), (("deck",), 10)])
def test_a_moonpool(tmp_path, missing, draught):
    well = without(plates(XS[4:7], YS[1:4], ZS), "deck", "bottom")
    ship = loaded(tmp_path, joined(outside(without(FACES, *missing), (40, 60), (-5, 5)), well))
    found = stability.hydrostatics(ship, draught=draught)
    assert (found.volume, found.waterplane_area) == pytest.approx((1800 * draught, 1800))
    assert found.bmt == pytest.approx((100 * 20**3 - 20 * 10**3) / 12 / found.volume)


def test_a_moonpool_that_stops_short_is_refused():
    well = without(plates(XS[4:7], YS[1:4], ZS[:3]), "deck", "bottom")
    with pytest.raises(GeometryError, match="x 40 to 60, y -5 to 5, z 4 to 4"):
        repair_surface(joined(outside(OPEN, (40, 60), (-5, 5)), well))


def test_a_waterline_at_a_noisy_rim(tmp_path):
    corners = OPEN.copy()
    corners[:, :, 2] += (corners[:, :, 2] == 10) * 2e-6 * np.sin(corners[:, :, 0] + corners[:, :, 1])
    ship = loaded(tmp_path, corners)
    assert ship.hull.open_top == 10
    assert stability.hydrostatics(ship, draught=10).waterplane_area == pytest.approx(2000)


@pytest.mark.parametrize("corner_down", [False, True])
def test_a_hexagonal_prism_of_half_the_density_of_water(tmp_path, corner_down):
    """It is stable with a flat down, and unstable with a corner down.

    With sides a, half the section is 3√3a²/4. A flat down gives BG = 2√3a/9 and BM = 8√3a/27. A corner
    down gives BG = 7a/18 and BM = a/3.
    """
    side, angles = 4.0, np.radians(np.arange(0, 360, 60) + 30 * corner_down)
    points = [(x, side * np.cos(angle), side * np.sin(angle)) for x in (0, 60) for angle in angles]
    corners = trimesh.convex.convex_hull(points).triangles.copy()
    corners[::3] = corners[::3, ::-1]
    ship = loaded(tmp_path, corners)
    gm = side * (1 / 3 - 7 / 18 if corner_down else math.sqrt(3) * (8 / 27 - 2 / 9))
    assert stability.hydrostatics(ship, draught=0).kmt == pytest.approx(gm)
    mass = 1.025 * 60 * 3 * math.sqrt(3) * side**2 / 4
    gz = stability.gz_curve(ship, mass=mass, cog=(30, 0, 0), heels=[0, 30, 60, 0.001, 15, 45]).gz
    assert gz[:3] == pytest.approx([0, 0, 0], abs=1e-7)
    assert gz[3] == pytest.approx(gm * math.radians(0.001), rel=1e-3)
    assert (gz[4] > 0, gz[5] > 0) == (not corner_down, corner_down)


def test_a_clean_mesh_needs_no_repair_and_no_heavy_library(tmp_path):
    np.save(tmp_path / "two.npy", joined(trimesh.creation.icosphere(2).triangles, BOX + 5))
    code = (
        "import sys, numpy; from hullgeom.repair.pipeline import repair_surface; "
        "hull = repair_surface(numpy.load(sys.argv[1]));"
        "print(hull.repairs, len(hull.solid.pieces()), {'scipy.spatial', 'trimesh', 'shapely'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code, tmp_path / "two.npy"], cwd=ROOT, text=True)
    assert printed.strip() == "() 2 set()"
