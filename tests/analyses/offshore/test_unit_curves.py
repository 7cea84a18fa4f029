"""Curves about any axis, and the search for the critical one."""

import os
import subprocess
import sys

import numpy as np
import pytest
from scipy.integrate import simpson
from scipy.optimize import brentq

import stability
from fast import equilibrium
from tests.support.box_units import assess, box_unit, check_of, opening
from tests.support.ships import ROOT, write_ship
from tests.support.unit_layouts import cylinder, part, rectangle, space, turned, unit
from tests.support.unit_oracle import WEIGHT, SlowUnit, angle_between, block

BOX = [(1, block((0, 60), (-20, 20), (0, 8)))]


def _integrated_ratio(slow, start, end):
    heels = np.linspace(start, end, 61)
    moments = [(slow.righting(lying), slow.wind(lying)) for lying in map(slow.lie, heels)]
    righting, wind = simpson(moments, x=heels, axis=0)
    return righting / wind


@pytest.mark.parametrize("azimuth", [0, 20])
def test_the_area_ratio_to_the_second_intercept_matches_an_independent_integration(build, azimuth):
    curve = assess(build(box_unit(kg=15)), azimuths=[azimuth]).conditions[0].curves[-1]
    slow = SlowUnit(BOX, 9600, (30, 0, 15), azimuth, 36)

    def excess(heel):
        return slow.righting(lying := slow.lie(heel)) - slow.wind(lying)

    first = brentq(excess, 0, 5)
    assert all(excess(heel) > 0 for heel in (10, 20, 30))
    second = brentq(excess, 30, 42)
    assert (curve.first_intercept, curve.second_intercept, curve.end) == pytest.approx(
        (first, second, second), abs=1e-4
    )
    assert curve.area_ratio == pytest.approx(_integrated_ratio(slow, 0, second), rel=1e-3)


def test_the_areas_end_at_the_downflooding_angle_and_no_axis_is_worse(build):
    ship = build(
        box_unit(openings=[opening((50, -20, 4.3)), opening((10, -20, 4.2), "weathertight", "Hatch")])
    )
    result = assess(ship, azimuths=np.arange(0.5, 360, 3))
    critical, *others = result.conditions[0].curves
    slow = SlowUnit(BOX, 9600, (30, 0, 6), critical.azimuth, 36)
    assert slow.height(slow.lie(critical.end), (50, -20, 4.3)) == pytest.approx(0, abs=1e-5)
    assert (critical.downflooding_angle, critical.downflooding_opening) == (critical.end, "Vent")
    ratio = check_of(result, "area ratio").actual
    assert ratio == pytest.approx(_integrated_ratio(slow, 0, critical.end), rel=1e-3)
    assert min(curve.area_ratio for curve in others) >= ratio * (1 - 1e-4)


def test_a_semi_submersible_s_areas_run_past_the_second_intercept_to_downflooding(build):
    keys = {"kg": 15, "wind": 150, "openings": [opening((30, -10, 11.5))]}
    semi, barge = (
        assess(build(box_unit(kind, **keys)), azimuths=[0]).conditions[0].curves[-1]
        for kind in ("semi_submersible", "barge")
    )
    assert barge.end == barge.second_intercept < semi.end == semi.downflooding_angle < semi.vanishing_angle
    assert semi.area_ratio == pytest.approx(
        _integrated_ratio(SlowUnit(BOX, 9600, (30, 0, 15), 0, 150), 0, semi.end), rel=1e-3
    )


def test_a_list_to_leeward_counts_from_upright(build):
    data = box_unit(
        lightweight={"mass": 9840, "at": (30, -1, 15)},
        conditions=[{"name": "Listed", "weights": [], "wind": 36}],
    )
    result = assess(build(data), azimuths=[0])
    curve = result.conditions[0].curves[-1]
    slow = SlowUnit(BOX, 9600, (30, -1, 15), 0, 36)
    assert curve.area_ratio == pytest.approx(_integrated_ratio(slow, 0, curve.end), rel=1e-3)
    assert any("list in still water" in check.subject for check in result.checks)


def test_where_the_unit_would_trim_away_the_curve_goes_on_with_the_trim_held(build):
    curve = assess(build(box_unit(kg=15)), azimuths=[70]).conditions[0].curves[-1]
    slow, place = SlowUnit(BOX, 9600, (30, 0, 15), 70, 36), curve.heels.index(curve.trim_held)
    for heel, righting in zip(curve.heels[:8], curve.righting, strict=False):
        assert righting == pytest.approx(slow.righting(slow.lie(heel)), abs=1)

    def trimming(heel):
        pitches = curve.pitches[place] + np.linspace(-3, 3, 13)
        return [slow._state(*slow.lie(heel, held=pitch))[1] for pitch in pitches]

    # Just before, the trimming moment has a zero nearby. Just after, it has none.
    assert min(trimming(curve.trim_held - 0.05)) < 0 < min(trimming(curve.trim_held + 0.05))
    assert set(curve.pitches[place:]) == {curve.pitches[place]}
    assert slow.righting(slow.lie(curve.vanishing_angle, held=curve.pitches[place])) == pytest.approx(
        0, abs=1
    )
    assert curve.vanishing_angle > curve.trim_held + 10


def _semi_on_its_pontoons():
    """The pontoons' decks are 0.1 m above water, so that the trim gives way as each corner goes under."""
    pontoons = [
        part(f"Pontoon {y}", "pontoon", rectangle((0, 60), (y - 6, y + 6), (0, 6))) for y in (-21, 21)
    ]
    columns = [
        part(f"Column {x} {y}", "column", cylinder((x, y), 10, (5, 31))) for x in (8, 52) for y in (-21, 21)
    ]
    deck = part("Deck", "deck", rectangle((0, 60), (-27, 27), (30, 34)))
    tow = {"name": "Tow", "draught": 5.9, "kg": 26.16, "wind": 36}
    return box_unit() | unit("semi_submersible", [*pontoons, *columns, deck], [], conditions=[tow])


def test_a_small_snap_in_trim_does_not_end_the_areas(build):
    ship, azimuths = build(_semi_on_its_pontoons()), np.arange(20, 40, 0.1)
    curves = assess(ship, azimuths=azimuths).conditions[0].curves[-len(azimuths) :]
    assert min(curve.trim_held or 90 for curve in curves) > 15
    snaps = [
        (curve, place)
        for curve in curves
        for place in np.flatnonzero(np.abs(np.diff(curve.pitches)) > 20 * np.diff(curve.heels) + 0.1)
        if curve.heels[place] < 15
    ]
    assert snaps
    # The trim that it lands on is a true balance.
    curve, place = snaps[0]
    slow = SlowUnit([(1, ship.hull.solid.body)], 2 * 60 * 12 * 5.9, (30, 0, 26.16), curve.azimuth, 36)
    landed = slow.lie(curve.heels[place + 1], held=curve.pitches[place + 1])
    assert slow._state(*landed)[1] == pytest.approx(0, abs=1e-5)
    assert slow.righting(landed) == pytest.approx(curve.righting[place + 1], rel=1e-4)


def test_with_no_wind_left_the_second_intercept_is_the_vanishing_angle(build):
    ship = build(box_unit(size=(60, 30, 24), draught=10, kg=9, unit={"cosine": True}))
    curve = assess(ship, azimuths=[0]).conditions[0].curves[-1]
    assert curve.second_intercept == curve.vanishing_angle > 90


def _lopsided_jack_up():
    hull = part("Hull", "hull", {"plan": [(0, -22), (12, -25), (55, -3), (55, 5), (4, 24)], "z": (0, 7)})
    spaces = [
        space("Bow", rectangle((43, 99), (-99, 99))),
        space("Quarter", rectangle((-9, 14), (-99, -12))),
        space("Rest", {"rest": True}, permeability=0.05),
    ]
    house = {"name": "House", "shape": "deckhouse", **rectangle((8, 20), (-5, 15), (7, 40))}
    data = unit("jack_up", [hull], spaces, conditions=[{"name": "Tow", "draught": 4, "kg": 12, "wind": 51.5}])
    data["unit"]["windage"] = [house]
    return data


def _assessed(build, degrees, mirror=False):
    ends = turned({"ends": [(20, -15, 9), (45, 3, 9.5)]}, degrees, mirror)["ends"]
    openings = [opening(at, name=f"Vent {number}") for number, at in enumerate(ends)]
    return assess(
        build(turned(_lopsided_jack_up(), degrees, mirror) | {"openings": openings}), allowable_kg=True
    )


@pytest.mark.parametrize(("degrees", "mirror"), [(30, False), (17, False), (0, True)])
def test_a_turned_unit_has_the_same_margins_and_turned_directions(build, degrees, mirror):
    plain, other = _assessed(build, 0), _assessed(build, degrees, mirror)
    assert [(each.subject, each.status) for each in other.checks] == [
        (each.subject, each.status) for each in plain.checks
    ]
    assert [each.margin or 0 for each in other.checks] == pytest.approx(
        [each.margin or 0 for each in plain.checks],
        abs=1e-4,
        rel=1e-4 if degrees % 10 else 0,  # Off the grid, the search ends at another direction.
    )
    assert other.allowable_kg[0].kg == pytest.approx(plain.allowable_kg[0].kg, abs=0.0011)
    for before, after in zip(plain.conditions[0].curves, other.conditions[0].curves, strict=True):
        expected = 180 - before.azimuth if mirror else before.azimuth + degrees
        assert (after.azimuth - expected + 180) % 360 - 180 == pytest.approx(0, abs=0.3)


def _spar(kg):
    hull = {"parts": [part("Spar", "hull", cylinder((0, 0), 30, (0, 20)))]}
    return box_unit(draught=8, kg=kg) | {"hull": hull}


def test_a_vertical_cylinder_has_one_curve_about_every_axis(build):
    condition = assess(build(_spar(9)), azimuths=[0, 13, 45, 90, 222]).conditions[0]
    bm, heels = 15**2 / 4 / 8, np.radians(np.arange(0, 27, 2.0))  # wall-sided until the bilge comes out
    gz = np.sin(heels) * (4 + bm - 9 + bm * np.tan(heels) ** 2 / 2)

    def vanishing(curve):
        """On its side it is free to roll about its own axis, which is trim."""
        return angle_between((0, 0), np.radians([curve.heels[-1], curve.pitches[-1]]))

    assert condition.gm == pytest.approx(4 + bm - 9, abs=1e-4)
    for curve in condition.curves:
        assert np.interp(np.degrees(heels), curve.heels, curve.righting) / (
            np.pi * 225 * 8 * WEIGHT
        ) == pytest.approx(gz, abs=1e-4)
        assert vanishing(curve) == pytest.approx(vanishing(condition.curves[1]), abs=0.02)
        assert curve.area_ratio == pytest.approx(condition.area_ratio, rel=2e-3)


def test_a_lolled_unit_fails_on_gm_and_lies_at_the_wall_sided_angle(build):
    result = assess(build(box_unit(kg=35.5)))
    assert (check_of(result, "GM").status, check_of(result, "GM").actual) == ("fail", pytest.approx(-1 / 6))
    assert result.conditions[0].inclination == pytest.approx(
        np.degrees(np.arctan(np.sqrt(2 / 6 / (100 / 3)))), abs=1e-4
    )


@pytest.mark.parametrize(
    "data", [box_unit(kg=60), box_unit(size=(40, 40, 8), kg=90), _spar(11.1), box_unit(kg=30, wind=400)]
)
def test_a_unit_with_no_stability_fails_and_is_no_error(build, data):
    result = assess(build(data), allowable_kg=True)
    assert "fail" in {check_of(result, "GM").status, check_of(result, "intercepts").status}
    assert result.allowable_kg[0].kg is None or result.allowable_kg[0].kg < data["conditions"][0]["kg"]


def _with_slack_tank():
    tank = space("Tank", rectangle((20, 40), (-10, 10)), "liquid")
    data = box_unit(compartments=[tank, space("Rest", {"rest": True}, permeability=0.1)])
    data["conditions"][0]["tanks"] = [{"compartment": "Tank", "density": 0.85, "filling": 0.5}]
    return data


def test_a_slack_tank_lowers_gm_and_threads_change_nothing(build):
    ship = build(_with_slack_tank())
    result = assess(ship)
    assert result.conditions[0].gm == pytest.approx(2 + 100 / 3 - 6 - 0.85 * 20**4 / 12 / 9840)
    assert assess(ship, threads=2) == result


ONE_CURVE = """
import sys, stability
from stability.flooding.loading_condition import named_condition
from stability.analyses.assessment.any_axis import UnitAssessor
ship = stability.load_ship(sys.argv[1])
from stability.rule_sets.offshore import unit_rule_sets
condition = named_condition(ship, "Afloat")
(rules,) = unit_rule_sets(condition)
print(UnitAssessor(ship, 1, 1).worst(rules, condition, rules.damages(condition))[1].actual)
"""


def test_uncompiled_kernels_give_the_same_answer(build, tmp_path):
    data = box_unit(size=(60, 20, 8), kg=9.5, openings=[opening((30, -9, 8))])
    command = [sys.executable, "-c", ONE_CURVE, write_ship(tmp_path / "unit.toml", data)]
    printed = subprocess.check_output(command, cwd=ROOT, env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    compiled = assess(build(data), azimuths=[0]).conditions[0].curves[-1]
    assert float(printed) == pytest.approx(compiled.area_ratio, rel=1e-9)


@pytest.mark.parametrize("kernel", ["find_equilibria", "heel_all"])
def test_a_failed_solver_is_an_error(build, monkeypatch, kernel):
    def fail(*arguments):
        arguments[-1 if kernel == "find_equilibria" else -2][..., 0] = equilibrium.FAILED

    monkeypatch.setattr(f"fast.batch_any_axis.{kernel}", fail)
    with pytest.raises(stability.SolverError, match="the solver failed"):
        assess(build(box_unit()))
