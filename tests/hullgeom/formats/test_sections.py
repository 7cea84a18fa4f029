"""GHS geometry, ShipX sections and offset tables."""

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import stability
from hullgeom.errors import GeometryError
from hullgeom.formats.sections.lofting import solid_of_halves, solid_of_sections
from hullgeom.formats.surface import Grid
from hullgeom.hull import Placement
from hullgeom.solid import Z
from stability.message import Message
from tests.support.hull_files import (
    FOOT,
    GHS,
    HALF,
    OFFSETS,
    SHIPX,
    SIDE,
    TANK,
    ghs_part,
    ghs_shape,
    load,
    shipx,
)


def in_feet(loaded):
    return pytest.approx(np.ravel(loaded.solid.bounds) / FOOT, abs=1e-9)


def test_ghs_is_in_feet_with_x_aft_and_y_to_starboard(tmp_path):
    assert in_feet(load(tmp_path, "a.gf", GHS)) == [0, 300, -30, 30, 0, 25]
    assert in_feet(load(tmp_path, "a.gf", GHS, part="WING.S")) == [60, 100, -30, -10, 0, 5]
    port = load(tmp_path, "a.gf", GHS, part="wing.p")
    assert in_feet(port) == [60, 100, 10, 30, 0, 5]
    assert port.solid.volume == pytest.approx(4000 * FOOT**3)


def test_an_unknown_part_lists_the_names(tmp_path):
    with pytest.raises(GeometryError, match=r'no part "WING".*"HULL", "WING\.S", "WING\.P", "HOUSE"'):
        load(tmp_path, "a.gf", GHS, part="WING")
    with pytest.raises(GeometryError, match="only GHS"):
        load(tmp_path, "a.csv", OFFSETS, part="WING")


def ghs_hull(*components):
    shapes = ghs_shape("S1", [(-300, HALF), (0, HALF)]) + ghs_shape("S2", [(0, TANK), (40, TANK)])
    return "Hull\n" + shapes + ghs_part("HULL", 1, ("S1", 0, 1, "0,0,0"), *components) + "****\n"


def test_ghs_appendages_add_and_deductions_subtract(tmp_path):
    text = ghs_hull(("S2", 1, 1, "-40,0,-5"), ("S2", -1, 1, "-40,0,-5"), ("S2", 1, -1, "-200,-20,0"))
    assert load(tmp_path, "a.gf", text).solid.volume / FOOT**3 == pytest.approx(450000 + 2 * 4000 - 4000)


def test_a_partly_buoyant_component_is_not_counted_whole(tmp_path):
    with pytest.raises(GeometryError, match=r"effectiveness of 0\.5"):
        load(tmp_path, "a.gf", ghs_hull(("S2", 0, 0.5, "-40,0,25")))


def section(x, points):
    return np.array([(x, y, z) for y, z in points], dtype=float)


@given(st.integers(0, 5), st.booleans(), st.floats(0.3, 3), st.integers(0, 5))
def test_a_tapering_tank_is_a_frustum_however_its_points_are_listed(start, backward, ratio, edge):
    outline = np.array([(0, 0), (6, 0), (6, 8), (4, 8), (4, 2), (0, 2)], dtype=float)  # an L of area 24
    other = np.insert(outline, edge, (outline[edge - 1] + outline[edge]) / 2, axis=0) * ratio + (3, 1)
    other = np.roll(other[::-1] if backward else other, start, axis=0)
    solid = solid_of_sections([section(0, outline), section(10, other)])
    assert solid.volume == pytest.approx(10 * 24 * (1 + ratio + ratio**2) / 3)


@pytest.mark.parametrize("seed", range(3))
def test_half_an_ellipsoid_from_sections_of_unlike_points(seed):
    random, halves = np.random.default_rng(seed), []
    for turn in np.linspace(0, np.pi, 25):
        around = np.linspace(0, np.pi / 2, random.integers(12, 30))
        points = np.sin(turn) * np.column_stack([8 * np.sin(around), -6 * np.cos(around)])
        halves.append(section(50 * np.cos(turn), points))
    assert solid_of_halves(halves).volume == pytest.approx(2 / 3 * np.pi * 50 * 8 * 6, rel=0.01)


def test_shipx_has_x_aft_and_ends_at_its_lowest_deck_edge(tmp_path):
    text = shipx([(-50, [(0, 9), (0, 0)]), (-20, SIDE), (50, SIDE)])
    loaded = load(tmp_path, "a.mgf", text, Placement(shift=(50, 0, 1)))
    assert loaded.solid.between(0, 0, 70).volume == pytest.approx(70 * 160)
    assert loaded.open_top == 9


def test_shipx_twin_hulls(tmp_path):
    side = [(10, 8), (10, 0), (6, 0), (6, 8)]
    solid = load(tmp_path, "a.mgf", shipx([(-50, side), (50, side)])).solid
    assert [piece.volume for piece in solid.pieces()] == pytest.approx([3200, 3200])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (shipx([(-50, SIDE), (0, SIDE)]), "span only 50 m"),
        (shipx([(-50, SIDE), (50, SIDE), (50, SIDE)]), "two sections at x = 50"),
        (shipx([(-50, SIDE), (50, [(0, 0), (10, 8), (10, 0), (0, 8)])]), "crosses itself"),
        (SHIPX.replace("-50\n3", "-50\n2"), "line 11"),
    ],
)
def test_sections_that_make_no_hull(text, cause, tmp_path):
    with pytest.raises(GeometryError, match=cause):
        load(tmp_path, "a.mgf", text)


# Half-breadths of (1 + z/2) times 1, 2 and 1. The volume is 2 × 8 × 150.
TABLES = [
    ",WL-0,WL-2,WL-4\nx=0 m,1,2,3\nx=50 m,2,4,6\nx=100 m,1,2,3\n",
    "Station,0 m WL,2 m WL,4 m WL\n0 (AP),1,2,3\n50,2,4,6\n100 FP,1,2,3\n",
    "Station,x (m),0,2,4\n0,0,1,2,3\n1,50,2,4,6\n2,100,1,2,3\n",
    "x\\z,0,2,4\n0,1,2,3\n50,2,4,6\n100,1,2,3\n",
    ",0,2,4\n100,1,2,3\n50,2,4,6\n0,1,2,3\n",
    "0,4,2,0\n0,3,2,1\n50,6,4,2\n100,3,2,1\n",
    "z\\x,0,50,100\n0,1,2,1\n2,2,4,2\n4,3,6,3\n",
    "Lines of hull 12\nB;12\n\nStation;BL;WL 2,0;WL 4,0\nSt 0;1,0;2;3\nSt 50;2;4;6\nSt 100;1;2;3\n\nDrawn 2020\n",
    "     0  2  4\n0    1  2  3\n50   2  4  6\n100  1  2  3\n",
    "Station x  0  2  4\n0    1  2  3\n50   2  4  6\n100  1  2  3\n",
    "Offsets\nz (m),x (m),half-breadth (m)\n0,0,1\n4,0,3\n0,50,2\n4,50,6\n0,100,1\n4,100,3\n",
]
DOUBTED = {0: ["waterline"], 1: ["station"], 7: ["station", "waterline"]}  # named, with no axis or unit


@pytest.mark.parametrize("text", TABLES)
def test_layouts_of_an_offset_table(text, tmp_path):
    loaded = load(tmp_path, "a.txt", text)
    assert loaded.solid.volume == pytest.approx(2400)
    assert (loaded.solid.bounds, loaded.open_top) == (((0, 100), (-6, 6), (0, 4)), 4)
    doubted = [Message.of(note).split()[1] for note in loaded.notes]
    assert doubted == DOUBTED.get(TABLES.index(text), [])


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("1 2 3\n2 4 6\n1 2 3\n", {"stations": [0, 50, 100], "waterlines": [0, 2, 4]}),
        ("1 2 3\n2 4 6\n1 2 3\n", {"stations": 50, "waterlines": 2}),
        ("1 2 1\n3 6 3\n", {"stations": [0, 50, 100], "waterlines": [0, 4]}),
        ("Station,0,1,2\n0,1,2,3\n1,2,4,6\n2,1,2,3\n", {"stations": 50, "waterlines": 2}),
        ("St,0,4\nAP,1,3\n5,2,6\nFP,1,3\n", {"stations": [0, 50, 100]}),
        (",0,4\n0,0.25,0.25\n50,1,1\n100,0.25,0.25\n", {"breadth": 9.6}),
    ],
)
def test_keys_for_what_a_table_does_not_say(text, keys, tmp_path, build):
    (tmp_path / "a.txt").write_text(text)
    assert build({"format": 1, "hull": {"file": "a.txt", **keys}}).hull.solid.volume == pytest.approx(2400)


@pytest.mark.parametrize(
    ("text", "grid", "cause"),
    [
        ("1 2 3\n2 4 6\n1 2 3\n", Grid(), "hull.stations and hull.waterlines"),
        ("Station,0,1.5\n0,1,2\n1,2,4\n2,1,2\n", Grid(), "numbers its stations"),
        (",0,4\n0,0.25,0.25\n50,1,1\n100,0.25,0.25\n", Grid(), "fractions"),
        ("Station / WL (m),0,1.5\n0,1,2\n1,2,4\n2,1,2\n", Grid(), "numbers its stations"),
        (OFFSETS.replace("\n0,", "\n(2.5),"), Grid(), "does not give a position"),
        (OFFSETS.replace("\n0,", "\n2.5-,"), Grid(), "does not give a position"),
        (OFFSETS, Grid(breadth=20), "not fractions"),
        (OFFSETS, Grid(stations=(0, 100)), "has 3 stations"),
        (OFFSETS.replace("50,10,10", "50,10,"), Grid(), "gap"),
        (OFFSETS.replace("50,10,10", "50,10,1O"), Grid(), "row 3, column C"),
        (OFFSETS.replace("50,", "150,"), Grid(), "in order"),
        (OFFSETS.replace(",8", ",Deck"), Grid(), '"Deck" does not give a position'),
        ("name,use\nHold,void\n", Grid(), "no offset table"),
    ],
)
def test_a_table_that_is_ambiguous_or_wrong(text, grid, cause, tmp_path):
    with pytest.raises(GeometryError, match=cause):
        load(tmp_path, "a.csv", text, grid=grid)


def test_empty_cells_are_outside_the_hull(tmp_path):
    loaded = load(tmp_path, "a.csv", "x\\z,0,4,8,12\n-20,,,,\n-10,,,,\n0,-,10,10,\n100,-,10,10,\n")
    assert loaded.solid.between(0, 0, 100).volume == pytest.approx(100 * (40 + 80))
    assert (loaded.solid.bounds[0], loaded.open_top) == ((-10, 100), 8)


def test_the_wigley_hull_from_a_workbook_with_the_loss_to_straight_lines(tmp_path):
    x, z = np.linspace(-50, 50, 21), np.linspace(0, 6.25, 11)
    y = 5 * np.outer(1 - (x / 50) ** 2, 1 - (1 - z / 6.25) ** 2)
    book = openpyxl.Workbook()
    for row in (
        ["Wigley"],
        [],
        [None, "x/z", *z],
        *([None, at, *each] for at, each in zip(x, y, strict=True)),
    ):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    ship = stability.load_ship(tmp_path / "a.xlsx")
    exact = 4 / 9 * 100 * 10 * 6.25
    assert ship.hull.solid.volume == pytest.approx(exact * (1 - 1 / 400) ** 2)  # the trapezoid rule's error
    assert ship.hull.solid.bounds[Z] == (0, 6.25)
    assert ship.hull.repairs[-1].volume == pytest.approx(exact - ship.hull.solid.volume, rel=0.05)
    assert "m³ (0.5" in ship.warnings[-1]


def test_a_table_that_lost_its_last_rows_is_doubted(tmp_path):
    assert "no station is missing" in Message.of(
        load(tmp_path, "a.csv", "x\\z,0,4\n0,1,3\n50,2,6\n").notes[0]
    )


def test_a_table_that_mentions_feet_needs_a_scale(tmp_path):
    text = "Half-breadths in feet\n" + OFFSETS
    assert "hull.scale" in Message.of(load(tmp_path, "a.csv", text).notes[0])
    assert not load(tmp_path, "a.csv", text, Placement(FOOT)).notes


def test_a_header_is_never_passed_over_as_a_title(tmp_path):
    text = OFFSETS.replace("x\\z,0,4,8", "Station,low,middle,top")
    with pytest.raises(GeometryError, match='"low" does not give a position'):
        load(tmp_path, "a.csv", text)
    assert load(tmp_path, "a.csv", text, grid=Grid(waterlines=(0, 4, 8))).solid.volume == pytest.approx(16000)
