"""Each criterion of a unit: its value by an independent calculation, and a verdict on either side of its limit."""

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

from tests.support.box_units import assess, box_unit, check_of, opening
from tests.support.small_units import STATED
from tests.support.unit_layouts import rectangle, space
from tests.support.unit_oracle import SlowUnit, angle_between, block

SIZE, DRAUGHT, WING = (60, 30, 24), 10, ((20, 40), (-15, -9), (0, 24))
SOLIDS = [(1, block((0, 60), (-15, 15), (0, 24))), (-0.95, block(*WING))]
COLLISION, FLOODED = "collision damage", "one compartment"


def winged(
    kind,
    kg=10.0,
    vent=30.0,
    wind=36.0,
    permeability=0.95,
    sail=1.0,
    vent_kind="unprotected",
    unit=None,
    **keys,
):
    """One wing tank to starboard. The rest takes no water, so its floodings are the intact unit's."""
    spaces = [
        space("Wing", rectangle(*WING[:2]), permeability=permeability),
        space("Rest", {"rest": True}, permeability=0),
    ]
    openings = [opening((30, -14, vent), vent_kind, **keys)]
    unit = {
        "service": "restricted",
        "windage": [{"name": "Sail", "cs": 1.0, "area": sail, "at": (30, 0, 24)}],
        **(unit or {}),
    }
    return box_unit(kind, SIZE, DRAUGHT, kg, wind, unit, compartments=spaces, openings=openings)


def _wing(result, kind, key):
    damage = next(
        each for each in result.conditions[0].damages if (each.kind, each.flooded) == (kind, ("Wing",))
    )
    return damage, next(each for each in damage.findings if each.criterion == key)


@pytest.mark.parametrize(
    ("kind", "words", "limit", "key", "safe", "unsafe", "fixed"),
    [
        ("barge", ("GM",), 0, "kg", 12, 13, {}),
        ("barge", ("area ratio",), 1.4, "wind", 36, 200, {"vent": 16}),
        ("ship", ("area ratio",), 1.4, "vent", 20, 10.2, {}),
        ("jack_up", ("area ratio",), 1.4, "kg", 10, 12.49, {"vent": 13}),
        ("semi_submersible", ("area ratio",), 1.3, "vent", 20, 10.2, {}),
        ("barge", ("intact", "not watertight"), 0, "vent", 12, 10.01, {"vent_kind": "weathertight"}),
        ("barge", (COLLISION, "not watertight"), 0, "vent", 20, 11, {"vent_kind": "weathertight"}),
        ("jack_up", (COLLISION, "not watertight"), 0, "vent", 20, 11, {}),
        ("semi_submersible", (COLLISION, "heel"), 17, "kg", 8, 11, {}),
        ("semi_submersible", (COLLISION, "not watertight"), 0, "vent", 20, 11, {}),
        ("semi_submersible", (COLLISION, "unprotected"), 4, "vent", 25, 15, {}),
        ("semi_submersible", (COLLISION, "range"), 7, "vent", 25, 15.5, {}),
        ("semi_submersible", (COLLISION, "over wind"), 2, "sail", 1, 45000, {"vent": 22, "kg": 8}),
        ("semi_submersible", (FLOODED, "heel"), 25, "kg", 10, 12.4, {}),
        ("semi_submersible", (FLOODED, "not watertight"), 0, "vent", 20, 11, {}),
        ("semi_submersible", (FLOODED, "unprotected"), 4, "vent", 25, 15, {}),
        ("semi_submersible", (FLOODED, "range"), 7, "vent", 25, 15.5, {}),
    ],
)
def test_a_criterion_just_passes_and_just_fails(build, kind, words, limit, key, safe, unsafe, fixed):
    def check(value):
        return check_of(assess(build(winged(kind, **fixed, **{key: float(value)})), directions=12), *words)

    step = 1e-3 * (unsafe - safe)
    at = brentq(lambda value: check(value).actual - limit, safe, unsafe, xtol=abs(step) / 2)
    passing, failing = check(at - step), check(at + step)
    assert (passing.status, failing.status, passing.required) == ("pass", "fail", limit)
    assert 0 < passing.margin < 0.05 and -0.05 < failing.margin < 0  # noqa: PT018
    assert failing.remedy


@pytest.mark.parametrize(("permeability", "is_heeled"), [(0.95, True), (0.01, False)])
def test_a_jack_up_s_range_just_passes_and_just_fails(build, permeability, is_heeled):
    def wing(kg):
        data = winged("jack_up", kg, 12, permeability=permeability) | {
            "hull": {"box": (60, 30, 13 if is_heeled else 11)}
        }
        data["conditions"][0]["kg"] = kg
        return _wing(assess(build(data), directions=12), "compartment", "range")

    at = brentq(lambda kg: wing(kg)[1].margin, *((5, 7.8) if is_heeled else (8, 11.5)), rtol=1e-5)
    (damage, passing), (_, failing) = wing(at - 0.005), wing(at + 0.005)
    assert (passing.passes, failing.passes, damage.inclination > 2) == (True, False, is_heeled)
    assert passing.required == pytest.approx(7 + 1.5 * damage.inclination if is_heeled else 10)


def test_a_jack_up_s_range_runs_to_the_vanishing_angle_whatever_goes_under(build):
    result = assess(build(winged("jack_up", 7.0, 13) | {"hull": {"box": (60, 30, 14)}}))
    damage, found = _wing(result, "compartment", "range")
    solids = [(1, block((0, 60), (-15, 15), (0, 14))), (-0.95, block(*WING[:2], (0, 14)))]
    beam = SlowUnit(solids, 18000, (30, 0, 7), 0, 0)
    heel = brentq(lambda each: beam.righting(beam.lie(each)), 0, 15)
    assert damage.inclination == pytest.approx(heel, abs=1e-4)
    curve = result.conditions[0].curves[-1]
    slow, held = SlowUnit(solids, 18000, (30, 0, 7), curve.azimuth, 0), curve.pitches[0]
    rest, end = slow.lie(curve.heels[0], held), slow.lie(curve.end, held)
    assert (slow.righting(rest), slow.righting(end)) == pytest.approx((0, 0), abs=1)
    assert found.actual <= brentq(lambda each: beam.righting(beam.lie(each)), 40, 100) - heel + 1e-4
    assert curve.flooded != ("Wing",) or found.actual == pytest.approx(angle_between(rest, end), abs=1e-3)


def test_a_semi_submersible_after_a_collision_by_an_independent_calculation(build):
    result = assess(build(winged("semi_submersible", vent=20.0, sail=1e-9)))

    def at_first_intercept(key):
        found = _wing(result, "collision", key)[1]
        slow = SlowUnit(SOLIDS, 18000, (30, 0, 10), found.azimuth, 25.8)
        first = brentq(lambda heel: slow.righting(lying := slow.lie(heel)) - slow.wind(lying), 0, 25)
        return found.actual, slow, first

    def downflooding(slow, first):
        return brentq(lambda heel: slow.height(slow.lie(heel), (30, -14, 20)), first, 40)

    heel, slow, first = at_first_intercept("heel")
    assert heel == pytest.approx(angle_between((0, 0), slow.lie(first)), abs=1e-4)
    clearance, slow, first = at_first_intercept("weathertight")
    assert clearance == pytest.approx(slow.height(slow.lie(first), (30, -14, 20)), abs=1e-4)
    span, slow, first = at_first_intercept("range")
    assert span == pytest.approx(
        angle_between(slow.lie(first), slow.lie(downflooding(slow, first))), abs=1e-4
    )
    ratio, slow, first = at_first_intercept("moment_ratio")
    end = slow.lie(downflooding(slow, first))
    assert ratio == pytest.approx(slow.righting(end) / slow.wind(end), rel=1e-4)


def test_the_greatest_ratio_of_moments_is_found_between_stations(build):
    data = winged("semi_submersible", 7.0, vent_kind="watertight", sail=1e-9) | {
        "hull": {"box": (60, 30, 14)}
    }
    data["unit"]["windage"], data["openings"] = [], []
    found = _wing(assess(build(data)), "collision", "moment_ratio")[1]
    solids = [(1, block((0, 60), (-15, 15), (0, 14))), (-0.95, block(*WING[:2], (0, 14)))]
    slow = SlowUnit(solids, 18000, (30, 0, 7), found.azimuth, 25.8)
    peak = minimize_scalar(
        lambda heel: -slow.righting(lying := slow.lie(heel)) / slow.wind(lying), bounds=(8, 35)
    )
    assert found.actual == pytest.approx(-peak.fun, rel=1e-4)


@pytest.mark.parametrize(("words", "flooded"), [(("intercepts",), False), ((COLLISION, "equilibrium"), True)])
def test_the_wind_just_does_and_just_does_not_overturn_the_unit(build, words, flooded):
    """A table with one moment for every heel meets the curve only up to its peak."""
    solids = [
        (1, block((0, 60), (-15, 15), (0, 14))),
        *([(-0.95, block(*WING[:2], (0, 14)))] if flooded else []),
    ]
    slow = SlowUnit(solids, 18000, (30, 0, 9), 0, 0)
    peak = -minimize_scalar(lambda heel: -slow.righting(slow.lie(heel)), bounds=(10, 50)).fun
    for share, status in ((0.998, "pass"), (1.002, "fail")):
        tunnel = {"speed": 25.8, "azimuths": [0], "heels": [0, 180], "moments": [[share * peak] * 2]}
        data = winged("barge", 9.0, wind=25.8, unit={"wind_tunnel": [tunnel]}) | {
            "hull": {"box": (60, 30, 14)}
        }
        assert check_of(assess(build(data), directions=12), *words).status == status


def test_a_unit_that_sinks_fails_every_criterion_and_has_no_allowable_kg(build):
    data = winged("jack_up")
    data["compartments"][1]["permeability"] = 0.95
    result = assess(build(data), allowable_kg=True)
    assert {(check.status, check.actual) for check in result.checks if FLOODED in check.subject} == {
        ("fail", None)
    }
    assert "sinks" in check_of(result, COLLISION, "equilibrium").detail
    assert (result.allowable_kg[0].kg, result.passes) == (None, False)


def test_an_opening_into_the_flooded_space_does_not_count(build):
    found = _wing(assess(build(winged("barge", vent=11, into="Wing"))), "collision", "watertight")[1]
    assert (found.passes, found.actual) == (True, None)


def test_an_opening_into_a_chain_locker_floods_though_it_is_weathertight(build):
    def ratio(**keys):
        return check_of(assess(build(winged("barge", vent=14, into="Rest", **keys))), "area ratio").actual

    locker = ratio(vent_kind="weathertight", unit={"chain_lockers": ["Rest"]})
    assert locker == ratio() < ratio(vent_kind="weathertight")


def test_with_no_openings_listed_there_is_no_pass(build):
    data = winged("barge", unit=STATED)
    assert assess(build(data | {"openings": [], "doors": [], "connections": []})).passes
    del data["openings"]
    result = assess(build(data | {"doors": [], "connections": []}))
    assert (result.passes, check_of(result, "Downflooding").status) == (False, "needs_data")


def test_each_opening_is_told_how_tight_it_must_be(build):
    slow = SlowUnit(SOLIDS, 18000, (30, 0, 10), 0, 25.8)
    lying = slow.lie(brentq(lambda heel: slow.righting(each := slow.lie(heel)) - slow.wind(each), 0, 25))
    data = winged("semi_submersible", sail=1e-9)
    heights = {
        name: brentq(lambda z, h=h: slow.height(lying, (30, -14, z)) - h, 0, 40)
        for name, h in (("Under", -0.1), ("Over", 0.1), ("Near", 3.9))
    }
    data["openings"] = [opening((30, -14, z), "weathertight", name) for name, z in heights.items()]
    data["openings"] += [
        opening((30, -14, heights["Near"] + 0.3), name="Clear"),
        opening((30, -14, 5), "watertight", "Chest"),
    ]
    duties = {each.name: (each.required, each.passes) for each in assess(build(data)).openings}
    assert duties == {
        "Under": ("watertight", False),
        "Over": ("weathertight", True),
        "Near": ("weathertight", True),
        "Clear": ("unprotected", True),
        "Chest": ("watertight", True),
    }


def _passes(build, data, kg):
    data["conditions"][0]["kg"] = kg
    return assess(build(data)).conditions[0].passes


@pytest.mark.parametrize(
    ("data", "governing"),
    [
        (winged("semi_submersible", 8.0), ("heel", "collision", ("Wing",))),
        (winged("semi_submersible", 12.0), ("heel", "collision", ("Wing",))),
        (winged("barge", 8.0, 15, vent_kind="weathertight"), ("watertight", "collision", ("Wing",))),
        (winged("barge", 8.0, 13, 70, permeability=0), ("area_ratio", None, ())),
        (winged("barge", 8.0, permeability=0), ("gm", None, ())),
    ],
)
def test_the_allowable_kg_passes_and_a_millimetre_more_fails(build, data, governing):
    (limit,) = assess(build(data), allowable_kg=True).allowable_kg
    assert (limit.criterion, limit.kind) == governing[:2]
    assert set(governing[2]) <= set(limit.flooded)
    assert (_passes(build, data, limit.kg), _passes(build, data, limit.kg + 0.001)) == (True, False)


def test_the_allowable_kg_at_further_draughts_is_km_where_gm_governs(build):
    limits = assess(build(winged("barge", 8.0, permeability=0)), draughts=[9, 11]).allowable_kg
    assert [each.kg for each in limits] == pytest.approx([d / 2 + 900 / 12 / d for d in (9, 11)], abs=0.0011)
    assert np.all([each.actual is None for each in limits])


def test_a_weathertight_door_must_stay_above_water(build):
    door = {"name": "Side door", "at": (50, -15, 11), "tightness": "weathertight"}
    found = check_of(assess(build(winged("barge") | {"doors": [door]})), COLLISION, "not watertight")
    assert (found.status, found.at) == ("fail", (50, -15, 11))


def test_a_range_that_the_wind_only_grazes_gives_way_to_the_next(build):
    slow = SlowUnit([SOLIDS[0], (-0.3, block(*WING))], 18000, (30, 0, 8), 0, 0)
    # The wind meets the righting moment at 9°, passes it again at 10°, and falls under it for good at 13°.
    heels = [0, 9, 9.5, 10, 11, 13, 180]
    on_curve = {heel: slow.righting(slow.lie(heel)) for heel in heels[1:-1]}
    moments = [on_curve[9], on_curve[9], on_curve[9], on_curve[10], on_curve[13], on_curve[13], on_curve[13]]
    tunnel = {"speed": 25.8, "azimuths": [0], "heels": heels, "moments": [moments]}
    result = assess(
        build(winged("semi_submersible", 8.0, wind=25.8, permeability=0.3, unit={"wind_tunnel": [tunnel]})),
        directions=12,
    )
    assert _wing(result, "collision", "heel")[1].actual == pytest.approx(13, abs=1e-3)
    assert _wing(result, "collision", "range")[1].passes


def _stated(data):
    return data | {"doors": [], "connections": []}


SHELL_DOOR = {"at": (50, -15, 11), "use": "permanently_closed", "notice": "not_to_be_opened_at_sea"}


def test_an_outside_door_of_unknown_tightness_is_no_pass(build):
    result = assess(
        build(_stated(winged("barge")) | {"doors": [SHELL_DOOR | {"name": "Gate"}]}), directions=12
    )
    assert (result.passes, check_of(result, "Gate", "tightness").status) == (False, "needs_data")


@pytest.mark.parametrize("namesake", [opening((30, -14, 30)), opening(SHELL_DOOR["at"], "watertight")])
def test_an_opening_of_the_same_name_does_not_hide_a_door(build, namesake):
    door = SHELL_DOOR | {"name": "Vent", "tightness": "weathertight"}
    result = assess(build(winged("barge") | {"doors": [door], "openings": [namesake]}), directions=12)
    assert check_of(result, COLLISION, "not watertight").status == "fail"


@pytest.mark.parametrize("missing", ["compartments", "openings"])
def test_a_condition_that_lacks_data_does_not_pass(build, missing):
    data = winged("barge") | {"doors": [{"name": "High", "at": (30, 0, 30), "tightness": "weathertight"}]}
    del data[missing]
    result = assess(build(data), directions=12)
    assert not result.conditions[0].passes
    assert any("may yet change" in each for each in result.warnings)


@pytest.mark.parametrize(("heel", "status"), [(0.99, "pass"), (1.01, "fail"), (20, "fail")])
def test_a_list_is_not_upright(build, heel, status):
    tangent = np.tan(np.radians(heel))
    offset = tangent * (3.5 + 7.5 / 2 * tangent**2)  # wall-sided, with GM 3.5 and BM 7.5
    data = winged("barge") | {
        "lightweight": {"mass": 18450, "at": (30, offset, 9)},
        "conditions": [{"name": "L"}],
    }
    found = check_of(assess(build(data), directions=12), "list")
    assert (found.status, found.actual) == (status, pytest.approx(heel, abs=1e-4))


@pytest.mark.parametrize(
    ("keys", "status", "words"),
    [({}, "fail", "Floodline's own"), ({"list_tolerance": 2}, "pass", "unit.list_tolerance")],
)
def test_the_tolerance_on_list_is_ours_and_may_be_set(build, keys, status, words):
    listed = {"lightweight": {"mass": 18450, "at": (30, 0.1, 9)}, "conditions": [{"name": "L"}]}
    found = check_of(assess(build(winged("barge", unit=keys) | listed), directions=12), "list")
    assert (found.status, found.clause, words in found.detail) == (status, "P 4.2.1-3", True)


def test_with_one_compartment_flooded_a_jack_up_needs_only_its_range(build):
    """No damage reaches the inner space, and its flooding puts the vent under."""
    inner = space("Inner", rectangle((10, 50), (-10, 10), (2, 24)))
    data = winged("jack_up", 8.0, 12, vent_kind="weathertight")
    data["compartments"] = [inner, space("Rest", {"rest": True}, permeability=0)]
    result = assess(build(data), directions=12)
    assert check_of(result, FLOODED).subject.endswith("range")
    assert (result.conditions[0].passes, result.openings[0].passes) == (True, True)


def _level_after_flooding():
    """A box whose middle floods from side to side, so that it sinks from 4 m to 5 m, upright."""
    spaces = [
        space("Middle", rectangle((24, 36), (-99, 99)), permeability=1),
        space("Rest", {"rest": True}, permeability=0),
    ]
    return box_unit(compartments=spaces, openings=[])


@pytest.mark.parametrize(
    ("key", "label", "words"),
    [
        ("escape_hatches", "escape hatch", "controls above water"),
        ("controls", "control", "controls above water"),
        ("emergency_power", "emergency power", "emergency power above water"),
        ("ballast_control_room", "ballast control room", "room above water"),
    ],
)
@pytest.mark.parametrize(("z", "status"), [(4.9, "fail"), (5.1, "pass")])
def test_a_point_that_must_stay_usable_is_above_the_damaged_waterline(build, key, label, words, z, status):
    data = _level_after_flooding()
    data["unit"]["type"] = "semi_submersible"
    (data if key in ("escape_hatches", "controls") else data["unit"])[key] = [
        {"name": "It", "at": (30, 0, z)}
    ]
    result = assess(build(data), directions=12)
    found = check_of(result, COLLISION, words)
    assert (found.status, found.actual) == (status, pytest.approx(z - 5, abs=1e-4))
    assert f'{label} "It"' in found.detail
    assert [(each.kind, each.required, each.passes) for each in result.openings] == [
        (label, "above water", status == "pass")
    ]


def test_emergency_power_limits_the_allowable_kg(build):
    data = winged("barge", 8.0, unit={"emergency_power": [{"name": "Generator", "at": (30, -14, 15)}]})
    (limit,) = assess(build(data), allowable_kg=True).allowable_kg
    (like,) = assess(
        build(winged("barge", 8.0, 15, vent_kind="weathertight")), allowable_kg=True
    ).allowable_kg
    assert (limit.criterion, limit.kg) == ("emergency_power", like.kg)


def test_a_weathertight_hatch_goes_under_at_its_lowest_corner(build):
    hatch = {"name": "Hatch", "kind": "hatch", "at": (50, -10, 24), "tightness": "weathertight"}
    wide = winged("barge") | {"doors": [hatch | {"width": 8, "height": 4}]}
    corners = [opening((x, -14, 24), "weathertight", f"At {x}") for x in (48, 52)]
    ours, theirs = (
        check_of(assess(build(data), directions=12), COLLISION, "not watertight")
        for data in (wide, winged("barge") | {"openings": corners})
    )
    assert (ours.actual, 'hatch "Hatch"' in ours.detail) == (pytest.approx(theirs.actual, abs=1e-5), True)


def test_a_loll_is_not_called_a_list(build):
    checks = assess(build(box_unit(size=SIZE, draught=DRAUGHT, kg=12.6)), directions=12).checks
    assert [each.status for each in checks if each.subject.endswith(("GM", "still water"))] == ["fail"]


def test_the_second_intercept_may_be_the_vanishing_angle(build):
    """G is under the middle of this box, so it rights itself beyond 90°, where a cosine leaves no wind."""
    result = assess(build(box_unit(size=SIZE, draught=DRAUGHT, kg=9, unit={"cosine": True})), directions=12)
    found = check_of(result, "intercepts")
    assert (found.status, found.actual > 90) == ("pass", True)


def test_a_weathertight_cover_is_not_enough_for_a_chain_locker(build):
    data = winged(
        "semi_submersible", 8.0, 17, vent_kind="weathertight", into="Rest", unit={"chain_lockers": ["Rest"]}
    )
    result = assess(build(data), directions=12)
    (duty,) = result.openings
    assert (duty.required, duty.passes, 0 < duty.clearance < 4) == ("watertight", False, True)
    assert "make it watertight" in check_of(result, COLLISION, "unprotected").remedy
