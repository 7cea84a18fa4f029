"""Cross-flooding on a barge with two wing tanks, against results worked by hand."""

import math

import pytest
from scipy.integrate import quad

import stability
from fast.stages import hydraulics as rule
from stability.rules.solas.survival import s_intermediate
from tests.support.ships import INF, space
from tests.support.wings import FINAL_DRAUGHT, SILL, WATER, WING_AREA, WING_Y, at_rest, device, lever, winged

FIRST_HEEL, FIRST_DRAUGHT = at_rest()
FIRST_HEAD = (FIRST_DRAUGHT - SILL[2]) * math.cos(FIRST_HEEL)


def seconds(effective_section):
    return 2 * WATER / (effective_section * math.sqrt(2 * 9.81 * FIRST_HEAD))


def section_for(time):
    return seconds(0.6) / time


@pytest.fixture
def flood(build):
    return lambda *devices, **keys: stability.damage(build(winged(*devices, **keys)), flooded=["Wing S"])


def test_first_stage_final_state_and_time(flood):
    found = flood(device(0.5))
    first, crossing = found.stages[0], found.cross_flooding[0]
    assert (first.heel, first.draught) == pytest.approx((math.degrees(FIRST_HEEL), FIRST_DRAUGHT), abs=1e-6)
    assert (found.heel, found.draught, found.reached) == (
        pytest.approx(0, abs=1e-9),
        pytest.approx(FINAL_DRAUGHT),
        ("Wing P",),
    )
    assert (crossing.water, crossing.first_head, crossing.last_head) == pytest.approx((WATER, FIRST_HEAD, 0))
    assert crossing.time == pytest.approx(seconds(0.5 * 0.6))


def test_a_filling_tank_has_its_own_level_and_free_surface(flood):
    stages = flood(device(0.5)).stages[1:-1]
    assert [each.water["Wing P"] for each in stages] == pytest.approx([WATER * n / 5 for n in (1, 2, 3, 4)])
    for each in stages:
        heel, draught = at_rest(each.water["Wing P"])
        assert (each.heel, each.draught) == pytest.approx((math.degrees(heel), draught), abs=1e-6)


@pytest.mark.parametrize(("first", "last"), [(5.3, 1.5), (4.0, 0.0), (3.0, 3.0)])
def test_the_time_formula_is_the_integral_of_the_flow(first, last):
    def time_to(water):
        return quad(
            lambda w: 1 / (0.06 * math.sqrt(2 * 9.81 * (first + (last - first) * w / 365))), 0, water
        )[0]

    assert rule.equalising_time(365, 0.06, first, last) == pytest.approx(time_to(365))
    assert rule.share_crossed(time_to(100) / time_to(365), first, last) == pytest.approx(100 / 365)


def test_the_time_is_that_of_the_flow_into_the_heeling_ship(flood):
    """The duct ends in the floor of the port wing. The formula takes the head to fall evenly, as it nearly does."""

    def head(water):
        heel, draught = at_rest(water)
        return (draught - WING_Y * math.tan(heel) - water / WING_AREA) * math.cos(heel)

    integral = quad(lambda water: 1 / (0.3 * math.sqrt(2 * 9.81 * head(water))), 0, WATER)[0]
    assert flood(device(0.5, at=[50, WING_Y, 0])).cross_flooding[0].time == pytest.approx(integral, rel=0.02)


def test_the_worked_example():
    assert rule.equalising_time(365, 0.12 * 0.54, 5.3, 1.5) == pytest.approx(721, abs=0.5)


PIPE = {"area": None, "diameter": 0.8, "f": None}
S = math.pi * 0.16


@pytest.mark.parametrize(
    ("devices", "effective"),
    [
        ([device(0.5, f=None, k=3)], 0.25),
        ([device(**PIPE, length=12, bends=2)], S / math.sqrt(1 + 0.45 + 0.3 + 0.36)),
        ([device(**PIPE, length=0, non_return_valves=1, spaces=["Wing S", "Wing P"])], S / math.sqrt(1.95)),
        ([device(0.5, f=None, k=1, series=[{"area": 0.25, "k": 0.5}])], 0.5 / math.sqrt(1 + (0.5 + 1) * 4)),
        ([device(0.25, f=None, k=1, series=[{"area": 0.5, "k": 2}])], 0.25 / math.sqrt(1 + 2 / 4 + 1)),
        ([device(0.5), device(0.2, name="Second", f=0.5)], 0.3 + 0.1),
        ([device(0.5, air_pipe_area=0.05)], 0.3),
        (
            [device(0.5, f=None, k=3, air_pipe_area=0.01, air_pipe_k=2)],
            0.5 / math.sqrt(4 + 2 * 1.222 / 1025 * 2500),
        ),
    ],
)
def test_losses_in_series_in_parallel_and_with_back_pressure(flood, devices, effective):
    assert flood(*devices).cross_flooding[0].time == pytest.approx(seconds(effective))


def test_air_pipes_are_measured_against_all_the_devices_together(flood):
    with pytest.raises(stability.InputError, match=r"under 10 % of the 1 m².*air_pipe_k"):
        flood(device(0.5, air_pipe_area=0.06), device(0.5, name="Second", air_pipe_area=0.06))


def test_a_non_return_valve_lets_nothing_back(flood):
    assert flood(device(**PIPE, length=1, non_return_valves=1)).reached == ()


def test_a_tank_that_fills_to_its_top_keeps_a_head(build):
    data = winged(device(0.5))
    data["compartments"][1]["z"] = [0, 3]
    data["compartments"].append(space("Upper", x=[40, 60], y=[6, INF], z=[3, INF], mirror=True))
    crossing = stability.damage(build(data), flooded=["Wing S"]).cross_flooding[0]
    assert (crossing.water, crossing.last_head) == pytest.approx((240, 5 + 480 / 2000 - 3))


def test_a_chain_of_devices_fills_in_turn(flood):
    inner, outer = flood(
        device(2, spaces=["Wing S", "Hold"]), device(1, name="On", spaces=["Hold", "Wing P"])
    ).cross_flooding
    effective = 0.6 * (1 / 4 + 1) ** -0.5
    assert (outer.water, outer.effective_section) == pytest.approx((WING_AREA * 6.25, effective))
    assert outer.time - inner.time == pytest.approx(
        2 * outer.water / (effective * math.sqrt(19.62 * FIRST_HEAD))
    )


def vent_under_at(degrees):
    """On the starboard side, placed to go under at this heel before any water has crossed."""
    heel = math.radians(degrees)
    return {"name": "Vent", "kind": "unprotected", "at": [50, -10, lever(heel)[1] + 10 * math.tan(heel)]}


@pytest.mark.parametrize(("time", "is_instant"), [(59.9, True), (60.1, False)])
def test_the_stage_before_equalisation_counts_unless_it_lasts_under_a_minute(flood, time, is_instant):
    end = math.degrees(FIRST_HEEL) + 3
    found = flood(device(section_for(time)), openings=[vent_under_at(end)])
    final = found.stages[-1].s
    assert lever(math.radians(end))[0] > 0.05
    assert found.s == pytest.approx(final if is_instant else (3 / 7) ** 0.25)
    assert final > (3 / 7) ** 0.25
    assert found.reason.startswith("before cross-flooding") != is_instant


def test_a_device_that_must_be_opened_is_never_instant(flood):
    assert not flood(device(section_for(30), control=[50, 0, 13])).cross_flooding[0].is_instant


@pytest.mark.parametrize(
    ("heel", "gz_max", "extent", "s"), [(30, 0.05, 7, 1), (30.1, 1, 20, 0), (0, 0.05 / 4, 7 / 4, 0.5)]
)
def test_s_intermediate(heel, gz_max, extent, s):
    assert s_intermediate(heel, gz_max, extent) == pytest.approx(s)


def test_a_stage_that_heels_past_thirty_degrees_is_fatal(flood):
    found = flood(device(0.5), depth=26, draughts={"deepest": {"draught": 12, "kg": 8.7}})
    assert (found.s, found.stages[-1].s > 0, abs(found.stages[0].heel) > 30) == (0, True, True)


def test_a_weathertight_opening_counts_only_at_the_end(flood):
    pipe = {"name": "Pipe", "kind": "weathertight", "at": [50, -10, FINAL_DRAUGHT + 0.1]}
    assert flood(device(0.5), openings=[pipe]).s == 1
    assert flood(openings=[pipe]).s == 0


def test_past_ten_minutes_s_final_is_taken_with_the_water_that_has_crossed(flood):
    """After half of the time, three quarters have crossed."""
    heel, draught = at_rest(0.75 * WATER)
    pipe = {"name": "Pipe", "kind": "weathertight", "at": [50, -10, draught + 10 * math.tan(heel) - 0.01]}
    slow = flood(device(section_for(1200)), openings=[pipe])
    assert (slow.s, slow.heel) == (0, pytest.approx(math.degrees(heel), abs=1e-6))
    assert slow.reason.startswith('after 10 minutes: opening "Pipe" is 0.010 m under')
    assert flood(device(section_for(599)), openings=[pipe]).s == 1


@pytest.mark.parametrize(("area", "status"), [(2.0, "pass"), (0.1, "fail")])
def test_an_arrangement_that_takes_over_ten_minutes_fails_the_ship(build, area, status):
    result = stability.attained_index(build(winged(device(area))))
    assert result.attained > result.required
    (check,) = (each for each in result.checks if each.clause == "C 2.3.2.3-2(2)")
    assert (check.required, check.status, result.verdict) == (600, status, status)


@pytest.mark.parametrize(
    ("deck", "height", "status"), [(30, 30.1, "pass"), (30, 29.9, "fail"), (None, 30, "needs_data")]
)
def test_controls_are_above_the_freeboard_deck(build, deck, height, status):
    overrides = {"particulars.freeboard_deck": deck} if deck else {}
    result = stability.attained_index(build(winged(device(2, control=[50, 0, height])), overrides=overrides))
    (check,) = (each for each in result.checks if each.clause == "C 2.3.2.3-10(2)")
    assert (check.status, result.verdict, result.passes) == (status, status, status == "pass")


def test_a_device_above_the_water_carries_none_and_ends_the_range(flood):
    found = flood(device(0.5, at=[50, -6, 7]))
    assert (found.reached, found.heel) == ((), pytest.approx(math.degrees(FIRST_HEEL), abs=1e-6))
    assert found.range_end == 'cross-flooding device "Duct" goes under'


def test_a_device_that_comes_out_of_the_water_earns_nothing(flood):
    pipe = {"name": "Pipe", "kind": "weathertight", "at": [50, -10, FINAL_DRAUGHT + 0.1]}
    found = flood(device(0.5, at=[50, -10, FINAL_DRAUGHT + 0.05]), openings=[pipe])
    assert (found.s, "would stall" in found.reason) == (0, True)


def test_an_open_duct_floods_both_at_once(flood):
    found = flood({"name": "Duct", "kind": "duct", "spaces": ["Wing P", "Wing S"]})
    assert (len(found.stages), found.draught) == (1, pytest.approx(FINAL_DRAUGHT))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"air_pipe_area": None}, "air_pipe_area is missing"),
        ({"air_pipe_area": 0.001}, "Add air_pipe_k"),
        ({"f": None}, "losses are not known"),
        ({"f": 1.2}, "less than or equal to 1"),
        ({"k": 2}, "f stands for all its losses"),
        ({"f": None, "k": 2, "bends": 1}, "bends would not count"),
        ({"diameter": 0.3}, "both area and diameter"),
        ({"area": None, "diameter": 300}, "less than or equal to 10"),
        ({"area": None}, "section is missing"),
        ({"at": None}, "at is missing"),
        ({"spaces": ["Wing P"]}, "Name two different"),
        ({"spaces": ["Wing P", "Wing"]}, "Did you mean"),
        ({"valves": ["Wing P"]}, 'valves does not apply.*"pipe"'),
    ],
)
def test_refusals(build, keys, words):
    with pytest.raises(stability.InputError, match=rf'connection "Duct".*{words}'):
        build(winged(device(**keys)))


def test_two_spaces_that_fill_from_one_share_its_flow(build):
    devices = [device(0.5, spaces=["Aft", "Hold"])]
    devices += [device(9, name=side, spaces=["Hold", f"Wing {side}"]) for side in "PS"]
    data = winged(*devices)
    data["compartments"][0]["permeability"] = 0
    _, port, starboard = stability.damage(build(data), flooded=["Aft"]).cross_flooding
    assert [port.effective_section, starboard.effective_section] == pytest.approx(
        [(0.15**-2 + 5.4**-2) ** -0.5] * 2
    )


def test_nothing_is_instant_behind_a_device_that_must_be_opened(flood):
    first, onward = (
        device(20, spaces=["Wing S", "Hold"], air_pipe_area=2),
        device(9, name="On", spaces=["Hold", "Wing P"]),
    )
    assert flood(first, onward).cross_flooding[1].is_instant
    assert not flood(first | {"control": [50, 0, 30]}, onward).cross_flooding[1].is_instant


def test_only_instant_equalisation_saves_a_ship_that_would_capsize(flood):
    low = {"depth": 6.5, "kg": 7.3}
    assert "capsizes" in flood(**low).reason
    assert (
        flood(device(9), **low).s
        == flood({"name": "Duct", "kind": "duct", "spaces": ["Wing P", "Wing S"]}, **low).s
        > 0
    )
    assert flood(device(0.5), **low).reason.startswith("before cross-flooding: capsizes")


def test_a_ship_lost_on_the_way_has_no_final_position(flood):
    found = flood(device(0.5), depth=6.5, kg=7.3)
    assert (found.stages[-1].s > 0, found.heel, found.draught, found.gz_max) == (True, None, None, None)
