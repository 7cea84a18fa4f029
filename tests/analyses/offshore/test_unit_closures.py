"""An offshore unit's valves, doors and air gap: each requirement just met, and just missed."""

import pytest

from stability.analyses.offshore.air_gap import air_gap_checks
from stability.analyses.offshore.closures import closure_checks, tightness_checks
from stability.damages.offshore.cases import UnitDamages, unit_damages
from stability.damages.offshore.sources import UnitWaterline
from stability.reports.documents.calculation.inputs import connections_table
from stability.reports.translate import Words

WATERLINES = {"Deep": UnitWaterline(4.0, 0.0, "operating"), "Light": UnitWaterline(3.0, 0.0, "operating")}


def box(kind, **keys):
    spaces = [
        {"name": "Wing", "use": "void", "y": [11, 15]},
        {"name": "Low", "use": "void", "y": [-15, 11], "z": [0, 6]},
        {"name": "High", "use": "void", "y": [-15, 11], "z": [6, 8]},
    ]
    return {"format": 1, "hull": {"box": [40, 30, 8]}, "unit": {"type": kind}, "compartments": spaces, **keys}


def without_none(keys):
    return {key: value for key, value in keys.items() if value is not None}


def worst(checks):
    return next(
        each
        for each in ("fail", "needs_data", "pass", "not_applicable")
        if each in {c.status for c in checks}
    )


@pytest.mark.parametrize(
    ("kind", "change", "status"),
    [
        ("barge", {}, "pass"),
        ("barge", {"valves": []}, "fail"),
        ("barge", {"valves": [], "spaces": ["Wing"]}, "pass"),
        ("barge", {"valves": [], "route": [[20, 0, 3], [20, 13.39, 3]]}, "not_applicable"),
        ("barge", {"valve_indicators": False}, "fail"),
        ("barge", {"valve_indicators": None}, "needs_data"),
        ("barge", {"valves_worked_from": "elsewhere"}, "fail"),
        ("barge", {"valves_worked_from": None}, "needs_data"),
        ("semi_submersible", {}, "fail"),
        ("semi_submersible", {"valves_worked_from": "ballast_control_room"}, "pass"),
    ],
)
def test_valves_in_the_damage_zone(build, kind, change, status):
    pipe = {
        "name": "Ballast",
        "kind": "pipe",
        "spaces": ["Wing", "Low"],
        "route": [[20, 0, 3], [20, 13.41, 3]],
        "diameter": 0.2,
        "valves": ["Low"],
        "valve_indicators": True,
        "valves_worked_from": "weather_deck",
    }
    ship = build(box(kind, connections=[without_none(pipe | change)], doors=[]))
    checks = closure_checks(ship, WATERLINES, unit_damages(ship, WATERLINES))
    assert worst(checks) == status
    for key in (key for key, value in change.items() if value is None):
        assert any(f"connections.Ballast.{key}" in each.remedy for each in checks)


@pytest.mark.parametrize(("end", "status"), [(19, "pass"), (30, "fail")])
def test_a_tanks_pipe_needs_a_valve_where_it_can_be_broken_beyond_the_tanks_bulkheads(build, end, status):
    route = [[10, 14, 3], [end, 14, 3], [end, 14, 9]]
    pipe = {"name": "Vent", "kind": "pipe", "spaces": ["Wing"], "route": route, "diameter": 0.2}
    data = box("barge", connections=[pipe], doors=[])
    data["compartments"][0]["x"] = [0, 20]
    data["compartments"].append({"name": "Next", "use": "void", "rest": True})
    ship = build(data)
    assert worst(closure_checks(ship, WATERLINES, unit_damages(ship, WATERLINES))) == status


HATCH = {"use": "used_at_sea", "remote_closing": True, "remote_indicators": True, "both_sides": True}
POWERED = HATCH | {"type": "sliding", "local_alarm": True, "emergency_power": True}
# For a sill at z = 2, under a deck at z = 8.
STRONG = {"design_head": 6, "test_head": 6, "leakage": 0, "closes_by_weight": False, "remote_opening": False}
STRONG |= {
    "hand_heel": 30,
    "power_heel": 30,
    "width": 0.8,
    "height": 1.8,
    "seal": "gasket",
    "power": "electric",
}
WATCHED = {
    "use": "normally_closed",
    "notice": "kept_closed_at_sea",
    "local_indicator": True,
    "remote_indicators": True,
}
QUICK = WATCHED | {"type": "hinged", "single_action": True, "both_sides": True}
SEALED = {"use": "permanently_closed", "notice": "not_to_be_opened_at_sea"}
IN_DECK = {"kind": "hatch", "at": [20, 0, 6]}
WRONG = {"type": "hinged", "notice": "none", "tightness": "weathertight"}


@pytest.fixture
def status(build):
    def of(door, kind="jack_up"):
        keys = without_none({"name": "D1", "at": [20, 11, 2], "tightness": "watertight"} | STRONG | door)
        return worst(
            closure_checks(build(box(kind, doors=[keys], connections=[])), WATERLINES, UnitDamages({}))
        )

    return of


@pytest.mark.parametrize(
    "door", [POWERED, HATCH | IN_DECK, QUICK, SEALED], ids=["door", "hatch", "quick", "sealed"]
)
def test_each_fitting_is_needed(status, door):
    assert status(door) == "pass"
    for key in door.keys() - {"use", "kind", "at", *(["type"] if door is QUICK else [])} | {"tightness"}:
        assert status(door | {key: WRONG.get(key, False)}) == "fail", key
        assert status(door | {key: None}) == "needs_data", key
    assert status(door | {"use": None}) == "needs_data"


@pytest.mark.parametrize("kind", ["barge", "semi_submersible"])
def test_only_a_jack_up_has_quick_acting_doors_below_the_deepest_draught(status, kind):
    assert status(QUICK | {"at": [20, 11, 4.01]}, kind) == "pass"
    assert status(QUICK | {"at": [20, 11, 4.0]}, kind) == "fail"
    assert status(POWERED | WATCHED, kind) == "pass"


@pytest.mark.parametrize(
    ("kind", "quick"), [("jack_up", "pass"), ("barge", "fail"), ("semi_submersible", "fail")]
)
def test_only_a_jack_up_has_quick_acting_hatches(status, kind, quick):
    assert status(QUICK | IN_DECK | {"remote_closing": False}, kind) == quick
    assert status(QUICK | IN_DECK | {"remote_closing": True}, kind) == "pass"


@pytest.mark.parametrize(
    "change",
    [
        {"design_head": 5.99},
        {"test_head": 5.99},
        {"leakage": 0.1},
        {"closes_by_weight": True},
        {"remote_opening": True},
        {"hand_heel": 29},
        {"power_heel": 29},
    ],
    ids=str,
)
def test_a_door_is_as_strong_and_works_as_well_as_a_ship_s(status, change):
    assert status(POWERED | change) == "fail"
    assert status(POWERED | dict.fromkeys(change)) == "needs_data"


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"proved_by": "analysis", "seal": "metal", "hose_tested": True}, "pass"),
        ({"proved_by": "analysis", "seal": "metal", "hose_tested": False}, "fail"),
        ({"proved_by": "analysis", "seal": "metal"}, "needs_data"),
        ({"proved_by": "standard"}, "needs_data"),
    ],
)
def test_only_an_analysis_with_a_hose_test_stands_for_the_pressure_test(status, keys, expected):
    assert status(POWERED | {"test_head": None, "leakage": None} | keys) == expected


def test_a_door_s_head_runs_to_the_freeboard_deck_where_that_is_given(build):
    door = {"name": "D1", "at": [20, 11, 2], "tightness": "watertight"} | STRONG | POWERED
    ship = build(box("barge", doors=[door], particulars={"freeboard_deck": 6}))
    checks = closure_checks(ship, WATERLINES, UnitDamages({}))
    assert [each.required for each in checks if each.subject.endswith(" head")] == [4, 4]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [({}, "needs_data"), ({"deck_underside": 6.5}, "pass"), ({"deck_underside": 6.6}, "fail")],
)
def test_a_semi_submersible_has_scuttles_only_in_its_deck_structure(build, keys, expected):
    scuttle = {"name": "Light", "kind": "side_scuttle", "at": [20, 15, 6.5], "type": "fixed"}
    ship = build(box("semi_submersible", doors=[scuttle], unit={"type": "semi_submersible", **keys}))
    checks = closure_checks(ship, WATERLINES, UnitDamages({}))
    assert [each.status for each in checks if each.clause == "P 8.2.3-4"] == [expected]


def test_a_bolted_manhole_needs_no_notice(status):
    assert status({"kind": "manhole", "notice": "none"}) == "pass"
    assert status(SEALED | {"notice": "none"}) == "fail"


def test_a_door_in_no_boundary_needs_data(status):
    assert status(POWERED | {"at": [20, 0, 2]}) == "needs_data"


def test_a_file_that_is_silent_on_pipes_and_doors_needs_data(build):
    checks = closure_checks(build(box("barge")), WATERLINES, UnitDamages({}))
    assert [each.remedy for each in checks] == ["Add connections.", "Add doors."]


def air_gap(build, kind, **keys):
    (check,) = air_gap_checks(build(box(kind, unit={"type": kind} | ({"air_gap": keys} if keys else {}))))
    return check


@pytest.mark.parametrize("kind", ["jack_up", "semi_submersible"])
@pytest.mark.parametrize(
    ("crest", "underside", "required", "status"),
    [(12, 16.21, 1.2, "pass"), (12, 16.2, 1.2, "fail"), (5, 8.81, 0.8, "pass"), (5, 8.8, 0.8, "fail")],
)
def test_the_air_gap_must_exceed_the_lesser_limit(build, kind, crest, underside, required, status):
    check = air_gap(build, kind, underside=underside, high_tide=2, storm_tide=1, crest=crest)
    assert (check.status, check.required) == (status, pytest.approx(required))
    assert check.actual == pytest.approx(underside - 3 - crest)


@pytest.mark.parametrize(("approvals", "expected"), [({}, "needs_data"), ({"air_gap": "AG-1"}, "pass")])
def test_the_air_gap_of_a_floating_semi_submersible_needs_an_approval(build, approvals, expected):
    unit = {"type": "semi_submersible", "approvals": approvals}
    (check,) = air_gap_checks(build(box("semi_submersible", unit=unit)))
    assert (check.clause, check.status, "AG-1" in check.detail) == ("P 8.3.2-1", expected, bool(approvals))
    unit["air_gap"] = {"underside": 20, "high_tide": 2, "storm_tide": 1, "crest": 9}
    both = air_gap_checks(build(box("", unit=unit, conditions=[{"name": "Drilling", "draught": 4, "kg": 5}])))
    assert [(each.clause, each.status) for each in both] == [("P 8.3.2-2", "pass"), ("P 8.3.2-1", expected)]


def test_the_air_gap_on_the_seabed_needs_its_heights(build):
    assert air_gap(build, "barge").status == "not_applicable"
    assert air_gap(build, "jack_up").status == "needs_data"
    assert (
        air_gap(build, "jack_up", underside=20, high_tide=2, crest=9).remedy == "Add unit.air_gap.storm_tide."
    )


def test_the_table_of_connections_says_how_valves_are_fitted(build):
    pipe = {"name": "Main", "kind": "pipe", "spaces": ["Low"], "route": [[9, 0, 3], [9, 14, 3]]}
    pipe |= {"valves": ["Low"], "valve_indicators": False, "valves_worked_from": "pump_room"}
    (row,) = connections_table(build(box("barge", connections=[pipe])), Words(["en"])).rows
    assert "valves without indicators; valves worked from a pump room" in row[-1]


@pytest.mark.parametrize(
    ("size", "expected"), [({"width": 8}, ["needs_data"]), ({"width": 8, "height": 6}, [])]
)
def test_a_hatch_cover_needs_its_size(build, size, expected):
    cover = {"name": "Cover", "kind": "hatch_cover", "at": [20, 0, 9], "tightness": "weathertight"} | size
    assert [each.status for each in tightness_checks(build(box("barge", doors=[cover])))] == expected
