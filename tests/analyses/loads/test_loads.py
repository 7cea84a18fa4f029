"""Flooded pressures, heads and moments, against the reference ships and hand calculations."""

import math
from dataclasses import replace

import numpy as np
import pytest
import trimesh

import stability
from stability.analyses.index.damage_waterplanes import contributing_stages
from stability.analyses.loads.bending_moments import flooded_moments, hull_girder
from stability.analyses.loads.boundary_heads import boundary_heads
from stability.analyses.loads.loads import loads
from stability.analyses.loads.pressures import find_extremes
from stability.model.geometry.deck_line import deck_line
from stability.rules.classnk import flooded_moment
from tests.support.hold_ship import RHO_G, hold_ship
from tests.support.ships import INF, ROOT, box_corners, box_ship, prism_corners, space, write_mesh
from tests.support.wings import at_rest, device, winged


def moments(*rows):
    return [{"x": x, "max": most, "min": least} for x, most, least in rows]


def test_an_upright_ship_by_hand(build):
    found = loads(build(hold_ship()), points=[(50, 4, 1), (50, 4, 8), (50, 0, 11)], threads=1)
    assert (found.z_fd, found.theta_fd, found.pressure) == (pytest.approx(5 / 0.9), pytest.approx(0), None)
    low, high, above = found.points
    wet = RHO_G * (5 / 0.9 - 1)
    assert (low.pressure, low.fd1, low.fd2, low.fd3, low.sea) == pytest.approx(
        (9 * RHO_G, wet, wet, 9 * RHO_G, wet)
    )
    assert (low.envelope_case, low.sea_case) == (None, found.z_fd_cause.case)
    assert (high.pressure, high.fd1, high.sea_case) == (pytest.approx(2 * RHO_G), 0, None)
    assert (above.head, above.pressure, above.fd3, above.envelope) == (0, 0, 0, 0)
    for bulkhead, between in zip(found.boundaries, [("Aft", "Hold"), ("Hold", "Fore")], strict=True):
        assert (bulkhead.kind, bulkhead.between, bulkhead.cause.flooded) == ("transverse", between, ("Hold",))
        assert (bulkhead.head, bulkhead.design_head, bulkhead.test_head) == pytest.approx((5 / 0.9, 10, 10))
        assert bulkhead.pressure == pytest.approx(10 * RHO_G)


def test_fd3_is_left_out_and_the_waterline_governs_over_a_low_deck(build):
    found = loads(build(hold_ship(deck=5.3)), at=(50, 0, 1), threads=1)
    assert (found.points[0].fd3, found.pressure) == (None, pytest.approx(RHO_G * (5 / 0.9 - 1)))
    assert (found.boundaries[0].design_head, found.boundaries[0].test_head) == pytest.approx((5 / 0.9,) * 2)


def test_a_boundary_that_stays_dry_is_tested_to_a_metre_over_the_deck(build):
    data = hold_ship()
    data["compartments"][:1] = [space("Stern", x=[0, 45], z=[0, 9.9]), space("Attic", x=[0, 45], z=[9.9, 10])]
    found = {each.between: each for each in loads(build(data), threads=1).boundaries}["Attic", "Hold"]
    assert (found.head, found.cause, found.at) == (None, None, None)
    assert (found.design_head, found.test_head) == pytest.approx((0.1, 1.1))


def test_a_heeled_ship_by_hand(build):
    ship = build(winged(), overrides={"particulars.freeboard_deck": 7})
    points = np.random.default_rng(2).uniform((0, -10, 0), (100, 10, 12), (30, 3))
    found = loads(ship, points=points, threads=1)
    survived = [each for each in stability.attained_index(ship, threads=1).floodings if each.s > 0]
    lying = [(each.draught, math.radians(abs(each.heel))) for each in survived]
    z_fd, theta = np.max(lying, axis=0)
    assert theta > 0.1
    for (_, y, z), point in zip(points, found.points, strict=True):
        fd1, fd2 = (side * y * math.sin(theta) + (z_fd - z) * math.cos(theta) for side in (1, -1))
        by_case = max(abs(y) * math.sin(heel) + (draught - z) * math.cos(heel) for draught, heel in lying)
        heads = np.maximum([fd1, fd2, max(fd1, fd2, 7 - z), max(by_case, 7 - z)], 0)
        assert [point.fd1, point.fd2, point.pressure, point.envelope] == pytest.approx(RHO_G * heads)


def test_an_intermediate_stage_loads_a_boundary_but_is_not_theta_fd(build):
    ship, (heel, draught) = build(winged(device(0.5))), at_rest()
    everything = contributing_stages(ship, threads=1)

    def only(*breached):
        stages = [
            each for each in everything.stages if (each.condition, each.breached) == ("deepest", breached)
        ]
        return replace(everything, stages=tuple(stages))

    def heads(*breached):
        return {each.between: each.head for each in boundary_heads(ship, only(*breached))}

    assert find_extremes(only("Wing S")).waterline[1] == pytest.approx(0, abs=1e-6)
    assert heads("Wing S")["Wing S", "Hold"] == pytest.approx(6 * math.sin(heel) + draught * math.cos(heel))
    assert heads("Wing S")["Aft", "Hold"] is None
    both_sides = heads("Hold", "Wing S")
    assert (both_sides["Wing S", "Hold"], both_sides["Aft", "Hold"] > 5) == (None, True)


@pytest.mark.parametrize(
    ("length", "c1"), [(100, 7.92157), (200, 9.75), (300, 10.75), (350, 10.75), (500, 9.75)]
)
def test_wave_coefficient(length, c1):
    assert flooded_moment.wave_coefficient(length) == pytest.approx(c1, abs=1e-5)


def test_moments_by_hand(build):
    """LC = 97 m from x = 3, C1 = 10.75 − 2.03^1.5 = 7.857695, CB = 100/97, C1·LC²·B = 1,478,661."""
    table = {
        "still_water": moments((10, 0, 0), (40, 3e5, -2e5), (70, 3e5, -2e5)),
        "flooded_still_water": moments((60, 1e5, -4e5), (70, 1e5, -4e5)),
        "wave": moments((70, 4e5, -5e5), (100, 0, 0)),
    }
    found = loads(build(hold_ship(loads=table)), at=(50, 0, 0), threads=1)
    at = {round(each.x, 2): list(vars(each).values())[1:] for each in found.moments}
    hog, sag = 289_634.6, -281_540.1
    assert at[50] == pytest.approx([hog, sag, 3e5, -2e5, 430_335.6, -326_693.0, 430_335.6], abs=1)
    assert at[60][2:] == pytest.approx([3e5, -2e5, 430_335.6, -4e5, 430_335.6], abs=1)
    assert at[22.4][:4] == pytest.approx([hog / 2, sag / 2, 124_000, -82_666.7], abs=1)
    assert at[70] == pytest.approx([4e5, -5e5, 3e5, -2e5, 480_000, -425_000, 480_000])
    assert at[3] == [0, 0, *[None] * 5]
    assert at[85.45] == [pytest.approx(194_000), pytest.approx(-242_500), *[None] * 5]
    assert not [note for note in found.warnings if "loads." in note]


def test_no_wave_moment_is_added_to_the_manuals():
    found = loads(stability.load_ship(ROOT / "tests/data/faults/verdicts/moments.toml"), threads=1)
    at = {round(each.x, 2): each for each in found.moments}
    assert at[51.5].flooded_max == pytest.approx(217_302, abs=1)
    assert (at[3].flooded_max, at[3].flooded_min) == (180_000, -180_000)


def c2(ship):
    """In hogging and in sagging, at 0.65, 0.70, 0.75 and 0.875 of LC = 97 m; and the warnings."""
    girder = hull_girder(ship)
    sections, notes = flooded_moments(ship, girder, [87.875])
    at = {round(each.x, 3): each for each in sections}
    found = [at[x] for x in (66.05, 70.9, 75.75, 87.875)]
    hog = [each.wave_max / at[51.5].wave_max for each in found]
    return hog, [each.wave_min / at[51.5].wave_min for each in found], notes


def through(value):
    return pytest.approx([1, (1 + value) / 2, value, value / 2])


@pytest.mark.parametrize(
    ("cv", "value"), [(0, 5 / 7), (0.28, 5 / 7), (0.3, 53 / 70), (0.32, 0.8), (0.6, 0.8)]
)
def test_c2_of_a_fast_ship(build, cv, value):
    ship = build(hold_ship(intact={"service_speed": 5 * cv * math.sqrt(97)}))
    assert c2(ship) == (through(value), through(value), [])


@pytest.mark.parametrize(("cf", "value"), [(0.4, 5 / 7), (0.45, 53 / 70), (0.55, 0.8)])
def test_flare_raises_c2_in_sagging_alone(build, cf, value):
    """Aft of the stem for 19.4 m, Ad − Aw = 14·28 − 10·20 = 192 m², and zf = 5 m."""
    hull = {"name": "Hull", "x": [0, 100], "y": [-10, 10], "z": [0, 10]}
    flare = {"name": "Flare", "x": [90, 104], "y": [-14, 14], "z": [8, 10]}
    data = hold_ship(intact={"service_speed": 5 * (cf - 192 / (97 * 5)) * math.sqrt(97)})
    data["compartments"][-1]["x"] = [55, INF]
    assert c2(build(data | {"hull": {"parts": [hull, flare]}}))[:2] == (through(5 / 7), through(value))


def test_the_speed_that_is_assumed_is_named(build):
    (note,) = c2(build(hold_ship()))[2]
    assert "intact.service_speed is not given, so the wave moments assume 13.8 knots" in note
    assert c2(build(hold_ship(loads={"wave": moments((0, 4e5, -4e5), (100, 4e5, -4e5))})))[2] == []


def test_a_fine_hull_takes_the_least_block_coefficient(build, tmp_path):
    hull = write_mesh(tmp_path / "hull.obj", prism_corners([(0, 0), (50, 10), (100, 0), (50, -10)], 10))
    data = hold_ship() | {"hull": {"file": str(hull)}}
    data["particulars"]["scantling_draught"] = 6
    data["draughts"] = {level: keys | {"kg": 3.0} for level, keys in data["draughts"].items()}
    found = loads(build(data), threads=1)
    girder, fore = found.hull_girder, found.moments[16]
    assert (girder.breadth, girder.draught, girder.block_coefficient) == pytest.approx((19.4, 6, 0.6))
    assert fore.wave_max == pytest.approx(0.19 * 7.857695 * (0.2 / 0.35) * 97**2 * 19.4 * 0.6)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"still_water": moments((50, 3e5, 2e5))}, "never sags"),
        ({"flooded_still_water": moments((50, 3e5, -2e5))}, "is not used"),
        ({"wave": moments((50, 3e4, -3e4))}, "falls short of the rule's 289,635"),
    ],
)
def test_doubtful_moments_are_warned_of(build, table, words):
    assert words in " ".join(loads(build(hold_ship(loads=table)), threads=1).warnings)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"still_water": moments((50, -1, 1))}, "min above max"),
        ({"wave": moments((50, 2, 1))}, "negative min"),
        ({"still_water": moments((50, 1, 0), (50, 1, 0))}, "entry 2: x = 50 is not forward of 50"),
        ({"wave": moments((50_000, 1, 0))}, "loads.wave, entry 1: .*off the hull"),
        ({"wave": moments(("mid", 1, 0))}, 'loads.wave, entry 1: there is no plane "mid"'),
        ({"deck_at_side": [{"x": 0, "z": 0.5}]}, "under the deepest waterline"),
    ],
)
def test_bad_lists(build, table, words):
    with pytest.raises(stability.InputError, match=words):
        loads(build(hold_ship(loads=table)))


def test_a_ship_that_survives_nothing_has_no_loads(build):
    with pytest.raises(stability.InputError, match="no damage has s > 0"):
        loads(build(box_ship([space("All")])), threads=1)


def test_a_stated_deck_line_peaks_between_a_boundarys_corners(build):
    data = hold_ship(8, loads={"deck_at_side": [{"x": 0, "z": 8}, {"x": 50, "z": 9}, {"x": 100, "z": 8}]})
    data["compartments"][1:2] = [space("Hold", x=[45, 55], y=[0, INF], mirror=True)]
    found = loads(build(data), at=(25, 0, 0), threads=1)
    assert (found.z_fb, found.pressure) == pytest.approx((9, 8.5 * RHO_G))
    assert (found.boundaries[-1].kind, found.boundaries[-1].design_head) == ("longitudinal", pytest.approx(9))


def test_a_raised_deck_raises_the_load_in_way_of_it(build):
    data = hold_ship(deck=8) | {"arrangement": {"raised_decks": [{"x": [-INF, 26], "z": 9.5}]}}
    found = loads(build(data), points=[(8, 0, 1.5), (27, 0, 1.5)], threads=1)
    assert [each.pressure for each in found.points] == pytest.approx([8 * RHO_G, 6.5 * RHO_G])


def test_the_deck_at_side_is_never_under_the_freeboard_deck(build):
    line = deck_line(build(hold_ship(deck=8, loads={"deck_at_side": [{"x": 0, "z": 7}, {"x": 100, "z": 9}]})))
    assert line.at(np.array([0, 50, 75])) == pytest.approx([8, 8, 8.5])
    assert "falls to z = 7" in line.notes[0]


def test_the_deck_is_measured_at_side_past_a_trunk_and_a_step(build, tmp_path):
    boxes = [((0, 100), (-10, 10), (0, 10)), ((30, 60), (-4, 4), (9, 12)), ((90, 100), (-10, 10), (9, 13))]
    parts = [trimesh.Trimesh(**trimesh.triangles.to_kwargs(box_corners(*box))) for box in boxes]
    hull = write_mesh(tmp_path / "hull.obj", trimesh.boolean.union(parts).triangles)
    measured = deck_line(build(hold_ship(deck=None) | {"hull": {"file": str(hull)}}))
    assert measured.at(np.array([0, 50, 89.99, 90.01, 100])) == pytest.approx([10, 10, 10, 13, 13])
    assert "particulars.freeboard_deck" in measured.notes[0]
    level = deck_line(build(hold_ship() | {"hull": {"file": str(hull)}}))
    assert (level.at(95), "rises to z = 13.00" in level.notes[0]) == (10, True)
