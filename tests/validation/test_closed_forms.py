"""Boxes and prisms, whose answers are known exactly.

Source: closed forms, each written out where it is used. They rest on BM = I/V, on lost buoyancy, and on the
wall-sided formula GZ = sin φ (GM + ½ BM tan² φ).
"""

import math

import numpy as np
import pytest
import trimesh
from scipy.optimize import brentq

import stability
from tests.support.ships import INF, box_ship, space, write_mesh

KB, BM = 2.5, 20**2 / (12 * 5)
MASS = 100 * 20 * 5 * 1.025


def wall_sided(heel, gm, bm):
    return np.sin(np.radians(heel)) * (gm + bm / 2 * np.tan(np.radians(heel)) ** 2)


def test_box_hydrostatics(build):
    found = stability.hydrostatics(build(box_ship()), draught=5)
    assert (found.volume, found.displacement, found.waterplane_area, found.tpc) == pytest.approx(
        (1e4, MASS, 2000, 20.5)
    )
    assert (found.lcb, found.lcf, found.kb, found.kmt, found.kml) == pytest.approx(
        (50, 50, KB, KB + BM, KB + 100**2 / 60)
    )


def test_trimmed_box(build):
    found = stability.hydrostatics(build(box_ship()), draught=5, trim=-2)
    assert (found.volume, found.lcb, found.kb) == pytest.approx((1e4, 50 - 2 * 100 / 60, 2.5 + 4 / 120))


def test_a_waterline_at_the_deck(build):
    found = stability.hydrostatics(build(box_ship()), draught=10)
    assert (found.volume, found.waterplane_area) == pytest.approx((2e4, 2000))


@pytest.mark.parametrize(
    ("draught", "words"), [(10.01, "wholly under water"), (0, "clear of the water"), (-1, "clear")]
)
def test_a_waterline_that_misses_the_hull(build, draught, words):
    with pytest.raises(stability.InputError, match=words):
        stability.hydrostatics(build(box_ship()), draught=draught)


def test_v_prism(tmp_path):
    corners = trimesh.convex.convex_hull(
        [(x, y, z) for x in (0, 50) for y, z in ((0, 0), (8, 8), (-8, 8))]
    ).triangles
    found = stability.hydrostatics(stability.load_ship(write_mesh(tmp_path / "v.obj", corners)), draught=3)
    assert (found.volume, found.kb, found.bmt) == pytest.approx((450, 2, 2))


def test_wall_sided_curve_in_any_order(build):
    heels = [25, -10, 7.5, 25, 3]
    found = stability.gz_curve(build(box_ship()), mass=MASS, cog=(50, 0, 6), heels=heels)
    assert found.heels == tuple(heels)
    assert found.gz == pytest.approx(wall_sided(heels, KB + BM - 6, BM), abs=1e-9)


def test_half_immersed_box_through_a_full_turn(build):
    """Its waterline always passes through its centre, and it is wall-sided about each right angle."""
    ship, near = build(box_ship()), np.array([-20, -5, 0, 10, 20])
    for base, draught, breadth in ((0, 5, 20), (90, 10, 10), (180, 5, 20), (-90, 10, 10), (-180, 5, 20)):
        heels = (base + near)[abs(base + near) <= 180]
        bm = breadth**2 / (12 * draught)
        # G lies 1 m below the box's centre.
        expected = wall_sided(heels - base, bm - draught / 2, bm) + np.sin(np.radians(heels))
        assert stability.gz_curve(ship, mass=MASS, cog=(50, 0, 4), heels=heels).gz == pytest.approx(
            expected, abs=1e-8
        )


def test_a_weight_off_the_centreline(build):
    found = stability.gz_curve(build(box_ship()), mass=MASS, cog=(50, 0.5, 6), heels=[0, 15])
    assert found.gz == pytest.approx(wall_sided([0, 15], KB + BM - 6, BM) + 0.5 * np.cos(np.radians([0, 15])))
    assert [point.draught for point in found.curve] == pytest.approx([5, 5])


def test_a_box_that_barely_floats_is_a_submarine(build):
    found = stability.gz_curve(build(box_ship()), mass=2 * MASS * (1 - 1e-7), cog=(50, 0, 4), heels=[30, 90])
    assert found.gz == pytest.approx([0.5, 1], abs=1e-5)


@pytest.mark.parametrize("gm", [-0.0005, -0.02, -0.5])
def test_angle_of_loll(build, gm):
    found = stability.damage(build(box_ship(kg=KB + BM - gm)), flooded=[])
    assert abs(found.heel) == pytest.approx(math.degrees(math.atan(math.sqrt(-2 * gm / BM))), abs=1e-4)


def three_spaces(aft, forward, **keys):
    return [
        space("Aft", x=[-INF, aft]),
        space("Middle", x=[aft, forward], **keys),
        space("Fore", x=[forward, INF]),
    ]


@pytest.mark.parametrize(
    ("keys", "condition", "permeability"),
    [
        ({"permeability": 1}, "deepest", 1),
        ({"use": "dry_cargo"}, "deepest", 0.7),
        ({"use": "dry_cargo"}, "partial", 0.8),
        ({"use": "dry_cargo"}, "light", 0.95),
    ],
)
def test_sinkage_by_lost_buoyancy(build, keys, condition, permeability):
    ship = build(box_ship(three_spaces(40, 60, **keys)))
    found = stability.damage(ship, condition=condition, flooded=["Middle"])
    draught = {"deepest": 5, "partial": 4, "light": 2.5}[condition] * 100 / (100 - 20 * permeability)
    assert (found.draught, found.trim, found.heel) == pytest.approx((draught, 0, 0), abs=1e-7)
    assert (*found.buoyancy, *found.waterplane.point) == pytest.approx(
        (50, 0, draught / 2, 50, 0, draught), abs=1e-7
    )
    assert found.gm == pytest.approx(draught / 2 + 20**2 / (12 * draught) - 6, abs=1e-4)


def test_trim_by_lost_buoyancy(build):
    """What is left is a box 90 m long, which is wall-sided in pitch too."""
    ship = build(box_ship([space("Aft", x=[0, 90]), space("Bow", x=[90, 100], permeability=1)]))
    draught = 5 * 100 / 90
    bml = 90**2 / (12 * draught)
    slope = brentq(lambda t: t * (draught / 2 + bml - 6 + bml / 2 * t**2) - 5, 0, 1, xtol=1e-14)
    found = stability.damage(ship, flooded=["Bow"])
    assert (found.trim, found.draught) == pytest.approx((100 * slope, draught + 5 * slope), abs=1e-7)


def test_gm_and_kg_give_the_same_condition(build):
    by_gm = build(box_ship(), overrides={"draughts.deepest.gm": KB + BM - 6})
    assert stability.gz_curve(by_gm, condition="deepest", heels=[10]).cog == pytest.approx((50, 0, 6))


def test_a_trimmed_condition_floats_as_it_was_given(build):
    ship = build(box_ship(), overrides={"draughts.light.trim": -1.5})
    point = stability.gz_curve(ship, condition="light", heels=[0]).curve[0]
    assert (point.draught, point.trim) == pytest.approx((2.5, -1.5), abs=1e-9)
