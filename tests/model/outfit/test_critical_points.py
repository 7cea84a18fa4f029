"""Doors and hatches count among the points that can go under, and a mistyped point is named."""

import math

import pytest

import stability
from tests.support.ships import CASES, ROOT
from tests.support.wings import at_rest, winged

HEEL, DRAUGHT = at_rest()


def side_door(above_water, **keys):
    """In the starboard side, forward of the wing that floods."""
    at = [70, -10, DRAUGHT + 10 * math.tan(HEEL) + above_water]
    return {"name": "Door", "at": at, "tightness": "weathertight"} | keys


def flooded(build, *doors, spaces=("Wing S",), **keys):
    doors = [{key: value for key, value in door.items() if value is not None} for door in doors]
    return stability.damage(build(winged(doors=doors, **keys)), flooded=spaces)


@pytest.mark.parametrize(
    ("height", "tightness", "s"),
    [(0.01, "weathertight", 1), (-0.01, "weathertight", 0), (-0.01, "watertight", 1), (-0.01, None, 0)],
)
def test_a_door_under_water_gives_no_s_unless_it_is_watertight(build, height, tightness, s):
    result = flooded(build, side_door(height, tightness=tightness))
    assert (result.s, result.reason.startswith('door "Door" is')) == (s, not s)


def test_a_door_into_a_flooded_space_does_not_count(build):
    door = side_door(-0.5)
    door["at"][0] = 50
    assert flooded(build, door).s == 1


def test_a_hatch_goes_under_at_its_corner(build):
    hatch = {"name": "H", "kind": "hatch_cover", "at": [70, 0, 12], "width": 16, "height": 9}
    (found,) = flooded(build, hatch | {"tightness": "weathertight"}).openings
    assert found.clearance == pytest.approx((12 - DRAUGHT) * math.cos(HEEL) - 8 * math.sin(HEEL))


def test_an_inner_door_counts_only_with_water_on_one_side(build):
    door = {"name": "Door", "at": [50, -6, 2], "tightness": "weathertight"}
    found = [flooded(build, door, spaces=each).s for each in (["Wing S"], ["Wing P"], ["Wing S", "Hold"])]
    assert found == [0, 1, flooded(build, spaces=["Wing S", "Hold"]).s]
    assert found[2] > 0


def test_an_opening_that_is_followed_stands_for_its_door(build):
    door = side_door(-0.01, at=[97, -10, 5.5])
    opening = {"name": "Door", "at": door["at"], "kind": "weathertight", "into": "Peak", "follow": True}
    result = flooded(build, door, openings=[opening])
    assert (result.reached, result.s) == (("Peak",), 1)


def test_a_door_lowers_a_as_the_same_opening_does(build):
    door = side_door(0.5)
    opening = {"name": "Door", "at": door["at"], "kind": "weathertight", "into": "Forward"}
    bare, with_door, with_opening = (
        stability.attained_index(build(winged(**keys))).attained
        for keys in ({}, {"doors": [door]}, {"openings": [opening]})
    )
    assert with_door == with_opening < bare - 0.005


def test_the_cargo_ships_hatch_is_nearest_the_water():
    nearest = stability.damage(stability.load_ship(CASES / "cargo.toml"), flooded=["Engine room"]).openings[0]
    assert (nearest.name, nearest.clearance) == ("Steering gear escape", pytest.approx(2.23, abs=0.015))


@pytest.mark.parametrize(
    ("at", "doubt"),
    [
        ([14, 8, 119], "108.0 m above the top"),
        ([80, 8, 11.9], '56.0 m from "ER"'),
        ([14, 18, 11.9], "8.0 m outside the hull"),
        ([14, 8, 11.9], None),
        ([27, 10.5, 28], None),
    ],
)
def test_a_point_far_from_its_place_is_named(at, doubt):
    path = ROOT / "tests/data/faults/verdicts/opening_typo.toml"
    ship = stability.load_ship(path, overrides={"openings.ER vent.at": at})
    assert [doubt in each for each in ship.warnings] == ([True] * 2 if doubt else [])


@pytest.mark.parametrize("key", ["doors", "controls", "escape_hatches"])
def test_any_kind_of_point_is_checked(build, key):
    assert "above the top" in build(winged(**{key: [{"name": "Typo", "at": [50, 0, 99]}]})).warnings[0]


@pytest.mark.parametrize(("kind", "is_warned"), [("weathertight", True), ("unprotected", False)])
def test_an_engine_room_needs_a_ventilator_that_stays_open(build, kind, is_warned):
    data = winged(openings=[{"name": "Vent", "at": [20, 0, 14], "kind": kind, "into": "Aft"}])
    warnings = stability.attained_index(build(data, overrides={"compartments.Aft.use": "machinery"})).warnings
    assert any("C 2.3.2.3-2(1)" in each for each in warnings) == is_warned
