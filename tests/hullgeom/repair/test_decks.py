"""No buoyancy is made above a deck that the file gives, and faults at a rim are placed."""

import numpy as np
import pytest

import stability
from hullgeom.errors import GeometryError
from hullgeom.repair.pipeline import repair_surface
from stability.message import Message
from tests.support.plating import (
    BOX,
    FACES,
    GRID,
    OPEN,
    XS,
    YS,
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
from tests.support.ships import box_corners, write_mesh

LENGTH, BREADTH = [0, 100], [-10, 10]
DECK = plate(LENGTH, BREADTH, 10)


def shell(top):
    return without(plates(LENGTH, BREADTH, [0, top]), "deck")


def walls(x, y, z, *missing):
    return without(plates(x, y, z), "deck", "bottom", *missing)


def leaning(outward):
    """A shell whose top 2 m lean out or in."""
    rail = walls(LENGTH, BREADTH, [10, 12])
    rail[:, :, :2] += outward * np.sign(rail[:, :, :2] - (50, 0)) * (rail[:, :, 2:] == 12)
    return joined(shell(10), rail)


WALLED = {
    "a separate deck": (joined(shell(11.1), DECK), 2200),
    "a deck that stops short": (joined(shell(11.1), plate([0.3, 99.7], [-9.7, 9.7], 10)), 2200),
    "a deck that sticks out": (joined(shell(11.1), plate([-0.1, 100.1], [-10.1, 10.1], 10)), 2200),
    "a deck and a tween deck": (joined(shell(11.1), DECK, plate(LENGTH, BREADTH, 7)), 2200),
    "a deck with a thickness": (joined(shell(11.1), box_corners((0, 100), (-10, 10), (9.9, 10))), None),
    "half of it": (
        joined(without(plates(LENGTH, [0, 10], [0, 11.1]), "deck", "starboard"), plate(LENGTH, [0, 10], 10)),
        2200,
    ),
    "a high bulwark": (joined(BOX, walls(LENGTH, BREADTH, [10, 12])), 4000),
    "a bulwark that leans out": (joined(leaning(1), DECK), None),
    "a bulwark that leans in": (joined(leaning(-1), DECK), None),
    "a high bulwark, set in": (joined(BOX, walls([0.5, 99.5], [-9.5, 9.5], [10, 11.8])), 99 * 19 * 1.8),
    "a high coaming": (joined(BOX, walls([20, 80], [-7, 7], [10, 11.8])), 60 * 14 * 1.8),
    "a coaming that shares edges": (joined(GRID, walls(XS[2:9], YS[1:4], [10, 13])), 60 * 10 * 3),
    "a coaming through the deck": (joined(BOX, walls([20, 80], [-7, 7], [9, 13])), None),
    "walls on three sides": (joined(BOX, walls([20, 80], [-7, 7], [10, 13], "aft")), 60 * 14 * 3),
    "high walls at the sides": (joined(BOX, *(plate(LENGTH, y, [10, 14]) for y in BREADTH)), None),
    "walls higher than the hull": (joined(BOX, walls([5, 95], [-9, 9], [10, 25])), 90 * 18 * 15),
}


@pytest.mark.parametrize("name", WALLED)
def test_walls_above_a_deck_hold_nothing(name):
    corners, between = WALLED[name]
    repaired = repair_surface(corners)
    assert_is_the_box(repaired)
    assert repaired.open_top is None
    assert "enters another" not in said(repaired)
    if between:
        assert pytest.approx(between) in [repair.volume for repair in repaired.repairs]


def test_a_bulwark_does_not_right_the_ship(tmp_path):
    ships = [
        stability.load_ship(write_mesh(tmp_path / f"{number}.obj", corners))
        for number, corners in enumerate((BOX, joined(shell(11.1), DECK)))
    ]
    plain, walled = (
        stability.gz_curve(ship, mass=16400, cog=(50, 0, 7), heels=[20, 30]).gz for ship in ships
    )
    assert walled == pytest.approx(plain, abs=1e-7)


@pytest.mark.parametrize("camber", [0, 0.4])
@pytest.mark.parametrize(("stations", "reach"), [(5, 1), (41, 0.98), (21, 1.03)])
def test_the_deck_is_followed_along_its_sheer(stations, reach, camber):
    x = np.linspace(-50, 50, stations)
    z = 10 + 3 * (x / 50) ** 2
    deck = sheet(
        [[(a, y * reach, b + camber * (1 - y * y / 100)) for y in YS] for a, b in zip(x, z, strict=True)]
    )
    repaired = repair_surface(joined(wall_sided(x, np.full(stations, 10), z + 1.2), deck))
    assert repaired.solid.volume == pytest.approx(10 * np.diff(x) @ (z[1:] + z[:-1]), rel=1e-7)


def test_the_deck_is_followed_up_a_step():
    repaired = repair_surface(joined(shell(14), DECK, plate([80, 100], BREADTH, 13)))
    assert repaired.solid.volume == pytest.approx(20000 + 20 * 20 * 3)


def test_a_deckhouse_within_the_bulwark_is_kept():
    house = without(plates([10, 30], [-8, 8], [10, 25]), "bottom")
    assert repair_surface(joined(shell(11.1), DECK, house)).solid.volume == pytest.approx(
        20000 + 20 * 16 * 15
    )


def test_a_deck_with_a_hatch_is_an_open_top():
    deck = outside(FACES["deck"], (20, 80), (-5, 5))
    repaired = repair_surface(joined(shell(11.1), deck, plate(LENGTH, BREADTH, 7)))
    assert_is_the_box(repaired)
    assert repaired.open_top == pytest.approx(10)


@pytest.mark.parametrize(
    "hull",
    [BOX, outside(GRID, (10, 90), (-5, 5), (10, 10)), joined(shell(10), plate([-1, 101], [-10.3, 10.3], 10))],
)
def test_a_tween_deck_under_the_hulls_own_deck_is_ignored(hull):
    repaired = repair_surface(joined(hull, plate(LENGTH, BREADTH, 8.8)))
    assert_is_the_box(repaired)
    assert "weather deck" not in said(repaired)


@pytest.mark.parametrize(("x", "z"), [([0, 100], 4), ([0, 30], 9)])
def test_plating_that_may_be_the_deck_is_pointed_out(tmp_path, x, z):
    corners = joined(shell(10), plate(x, BREADTH, z))
    repaired = repair_surface(corners)
    assert_is_the_box(repaired)
    (doubt,) = (
        repair for repair in repaired.repairs if Message.of(repair.description).endswith(f"hull.top = {z}")
    )
    assert doubt.volume == pytest.approx(x[1] * 20 * (10 - z))
    write_mesh(tmp_path / "hull.obj", corners)
    (tmp_path / "ship.toml").write_text(f'format = 1\n[hull]\nfile = "hull.obj"\ntop = {z}\n')
    assert stability.load_ship(tmp_path / "ship.toml").hull.solid.volume == pytest.approx(2000 * z)


def test_a_column_on_a_pontoon_is_kept():
    repaired = repair_surface(joined(BOX, walls([10, 25], [-7, 7], [10, 24])))
    assert (repaired.solid.volume, repaired.open_top) == pytest.approx((20000 + 15 * 14 * 14, 24))


@pytest.mark.parametrize(("sheer", "x"), [(0, (60, 80)), (2, (60, 80)), (8, (80, 90))])
def test_a_notch_is_placed(sheer, x):
    corners = outside(OPEN, x, (10, 10), (8, 10))
    corners[:, :, 2] *= 1 + sheer / 10 * (corners[:, :, 0] / 100) ** 2
    with pytest.raises(GeometryError, match=f"open top, at x {x[0]} to {x[1]}, y 10 to 10"):
        repair_surface(corners)


@pytest.mark.parametrize(
    ("ends", "is_doubted"), [(["aft"], False), (["fore"], True), (["aft", "fore"], False)]
)
def test_a_transom_that_faces_forward_is_doubted(ends, is_doubted):
    corners = without(FACES, *ends)
    corners[:, :, 2] += np.maximum(0, np.abs(corners[:, :, 0] - 50) - 30) * (10 - corners[:, :, 2]) * 0.03
    assert ("hull.bow" in said(repair_surface(corners))) == is_doubted
