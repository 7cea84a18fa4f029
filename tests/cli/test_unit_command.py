"""`floodline offshore` and its plots, and what the other commands make of a unit."""

import math
import re

import numpy as np
import pytest
from matplotlib.figure import Figure

import stability
from stability.reports.plans.unit_shapes import plan_at, windage_seen
from stability.reports.results.offshore.plots import draw_moments
from stability.reports.results.offshore.polar_plot import draw_margins
from stability.reports.translate import Words
from tests.support.ships import write_ship
from tests.support.small_units import BARE, BARGE, TOW, vent

QUICK = ("--directions", 12, "--no-allowable-kg")


@pytest.fixture
def offshore(floodline, tmp_path):
    return lambda data, *options: floodline("offshore", write_ship(tmp_path / "unit.toml", data), *options)


def test_the_json_has_the_wind_moment_of_a_box(offshore):
    run = offshore(BARGE, "--json", *QUICK)
    assert (run.status, run.json["passes"], run.json["allowable_kg"]) == (0, True, [])
    assert run.json["conditions"][0]["wind_moment"] == pytest.approx(0.611 * 36**2 * 240 * 4 / 1000)
    assert "Tow, intact: area ratio" in [check["subject"] for check in run.json["checks"]]


def test_the_text_has_the_wind_the_axes_asked_for_and_the_further_draughts(offshore):
    run = offshore(BARGE, "--directions", 12, "--azimuth", "0:90:90", "--azimuth", 200, "--draughts", "3.5")
    assert "190.0 kN on a lever of 4.000 m gives 760.2 kN·m." in run.out
    asked = run.out.partition("axes asked for\n")[2].partition("\n\n")[0].splitlines()[2:]
    assert [line.split()[0] for line in asked] == ["0.0", "90.0", "200.0"]
    assert re.findall(r"^Tow +([\d.]+) ", run.out.partition("Allowable KG\n")[2], re.M) == ["4.000", "3.500"]


def test_only_the_tightest_cases_are_listed_unless_all_are_asked_for(offshore):
    brief, full = offshore(BARGE, *QUICK).out, offshore(BARGE, *QUICK, "--cases").out
    count = int(re.search(r"0 of (\d+) damage cases fail", full)[1])
    rows = [len(re.findall("^pass +(side damage|bottom compartment)", text, re.M)) for text in (brief, full)]
    assert rows == [3, count]
    assert f"{count - 3} more" in brief


def test_a_failure_comes_first_with_its_remedy(offshore):
    run = offshore(BARGE | {"openings": [vent(30, -20, 4.2)]}, *QUICK)
    assert run.status == 1
    assert run.out.index("Does not comply") < run.out.index("Raise the") < run.out.index("Conditions")
    assert re.search("^fail +Vent +unprotected +watertight", run.out, re.M)


def test_a_unit_whose_damage_is_unknown_does_not_pass(offshore):
    run = offshore(BARE, *QUICK)
    assert (run.status, "Not shown to comply" in run.out) == (1, True)
    assert re.search("^Tow .* needs data$", run.out, re.M)


def test_a_unit_that_capsizes_is_still_plotted(offshore, tmp_path):
    data = BARGE | {"conditions": [TOW | {"kg": 60, "name": "$x^$"}]}
    run = offshore(data, "--directions", 12, "--azimuth", 10, "--plot", tmp_path / "plot.svg")
    assert (run.status, "the unit capsizes" in run.out, "asked for" in run.out) == (1, True, False)
    assert "No curve: the unit sinks or capsizes" in (tmp_path / "plot.svg").read_text()


@pytest.mark.parametrize("options", [("--directions", 3), ("--azimuth", "north"), ("--draughts", "5:3:1")])
def test_a_bad_option_is_refused(offshore, options):
    run = offshore(BARGE, *options)
    assert (run.status, run.out, options[0][2:] in run.err) == (2, "", True)


@pytest.mark.parametrize("at", [(30, -20), (30, 20), (60, 0), (0, 0)])
def test_the_least_margin_is_plotted_on_the_side_of_a_low_opening(build, at):
    ship = build(BARE | {"openings": [vent(*at, 6)]})
    (condition,) = stability.offshore(ship, directions=12, allowable_kg=False).conditions
    heights = [each for each in condition.directions if each.criterion == "watertight"]
    draw_margins(axes := Figure().subplots(), Words(), plan_at(ship, 4), heights)
    points = next(line for line in axes.lines if line.get_label() == heights[0].title).get_xydata()
    nearest, towards = points[np.hypot(*points.T).argmin()], np.subtract(at, (30, 0))
    assert nearest @ towards / np.hypot(*nearest) / np.hypot(*towards) > 0.8


def test_the_shaded_areas_are_those_that_are_judged(build):
    curve = stability.offshore(build(BARE | {"openings": [vent(30, -20, 7)]}), allowable_kg=False)
    curve = curve.conditions[0].curves[0]
    draw_moments(axes := Figure().subplots(), Words(), curve)
    shaded = [each.get_paths()[0].vertices.T for each in axes.collections]
    areas = [math.radians(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2) for x, y in shaded]
    assert areas == pytest.approx([curve.righting_area, curve.wind_area], rel=0.005)


@pytest.mark.parametrize("command", [("index",), ("check",), ("limits",), ("loads", "--at", "10,0,2")])
def test_a_ships_command_points_to_offshore(floodline, tmp_path, command):
    run = floodline(*command, write_ship(tmp_path / "unit.toml", BARGE))
    assert (run.status, "floodline offshore" in run.err) == (2, True)


def test_inspect_shows_a_units_windage_and_no_zones(build):
    house = {"name": "House", "cs": 1.1, "x": [40, 50], "y": [-4, 4], "z": [8, 14]}
    ship = build(BARGE | {"unit": BARGE["unit"] | {"windage": [house]}})
    result = stability.inspect(ship)
    assert (result.unit, result.zone_limits) == ("barge", ())
    assert [(each.name, each.cs) for each in result.wind_parts] == [("Hull", 1.0), ("House", 1.1)]
    assert [windage_seen(ship, axis)[0].outline.bounds for axis in (1, 2)] == [
        (40, 8, 50, 14),
        (40, -4, 50, 4),
    ]
