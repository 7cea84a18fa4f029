"""Each requirement on a door: just met, just missed, and not known."""

import pytest

from stability.analyses.doors.checks import door_checks
from stability.analyses.loads.boundary_heads import boundary_heads
from stability.errors import InputError
from stability.rules.classnk import doors as rule
from tests.support.doors import AT_SEA, CLOSED, REMOTE, SHUT, door_ship, floodings, stage, without
from tests.support.ships import INF, space

SHELL = {"at": [35, 10, 9.99], "bridge_indicator": True}
HIGH_SHELL = SHELL | {"at": [35, 10, 10]}
BETWEEN_HOLDS = SHUT | {"at": [70, 0, 4], "logged": True, "cargo_guard": True}
HINGED_AT_SEA = CLOSED | {"use": "used_at_sea", "at": [10, 0, 10], "shut_when_idle": True, "marpol": False}
UNTESTED = without(SHUT, "test_head", "leakage")
GUILLOTINE = {"kind": "conveyor_door", "type": "vertical_sliding", "sill_groove": False}
WEATHERTIGHT = {"name": "D", "tightness": "weathertight", "width": 0.8, "height": 2.0}


@pytest.fixture
def judge(build):
    """The checks of a ship with one door, by topic. `seas` are the arguments of each stage."""

    def checks(door, *seas, **keys):
        ship = build(door_ship([door], depth=13, **keys))
        stages = [stage(ship, sea[0], sea[1], **(sea[2] if sea[2:] else {})) for sea in seas]
        return {c.subject.removeprefix('Door "D": '): c for c in door_checks(ship, floodings(*stages))}

    return checks


def faults(checks):
    return {topic: c.status for topic, c in checks.items() if c.status in ("fail", "needs_data")}


REQUIREMENTS = [
    # Internal, used at sea
    (AT_SEA, "type", "type", "rolling", {"single_action": True}),
    (AT_SEA, "type", "power", "none"),
    (AT_SEA, "remote closing", "remote_closing", False),
    (AT_SEA, "indicator", "indicator", False),
    (AT_SEA, "local alarm", "local_alarm", False),
    # Internal, normally closed
    (CLOSED, "indicator", "indicator", False),
    (CLOSED, "notice", "notice", "not_to_be_opened_at_sea"),
    (CLOSED | {"type": "sliding"}, "notice", "notice", "none"),
    (CLOSED | REMOTE | {"type": "rolling", "notice": "none"}, "local alarm", "local_alarm", False),
    # Internal, permanently closed
    (SHUT, "remote closing", "remote_closing", True),
    (SHUT | {"type": "sliding"}, "indicator", "indicator", False),
    (SHUT | {"type": "rolling"}, "notice", "notice", "kept_closed_at_sea"),
    (SHUT, "lock", "lock", False),
    (SHUT | {"lock": False, "accessible": False}, "lock", "accessible", True),
    (without(BETWEEN_HOLDS, "indicator"), "log", "logged", False),
    (BETWEEN_HOLDS, "cargo guard", "cargo_guard", False),
    (CLOSED | {"at": [45, 0, 4], "cargo_guard": True}, "cargo guard", "cargo_guard", False),
    # External, below the bulkhead deck and at it
    (SHUT | SHELL, "indicator", "indicator", False),
    (SHUT | SHELL, "notice", "notice", "kept_closed_at_sea"),
    (SHUT | SHELL, "bridge indicator", "bridge_indicator", False),
    (SHUT | HIGH_SHELL, "indicator", "indicator", False),
    (SHUT | HIGH_SHELL, "notice", "notice", "kept_closed_at_sea"),
    (CLOSED | HIGH_SHELL, "indicator", "indicator", False),
    (CLOSED | HIGH_SHELL, "notice", "notice", "none"),
    (CLOSED | HIGH_SHELL | REMOTE | {"notice": "none"}, "local alarm", "local_alarm", False),
    # The rest
    (CLOSED, "tightness", "tightness", "weathertight"),
    (CLOSED | {"width": 1.2}, "size", "width", 1.21),
    (CLOSED | {"height": 2.2}, "size", "height", 2.21),
    (CLOSED, "securing", "single_action", False),
    (HINGED_AT_SEA, "type", "shut_when_idle", False),
    (HINGED_AT_SEA, "securing", "single_action", False),
    (SHUT, "closing", "closes_by_weight", True),
    (AT_SEA, "opening", "remote_opening", True),
    (CLOSED, "heel by hand", "hand_heel", 29.9),
    (AT_SEA, "heel by power", "power_heel", 29.9),
    (CLOSED, "local operation", "both_sides", False),
    (AT_SEA, "instructions", "instructions", False),
    (CLOSED | {"fire_door": "independent"}, "fire door", "fire_door", "dependent"),
    (AT_SEA, "remote control", "bridge_start", False),
    (AT_SEA, "master switch", "master_switch", False),
    (AT_SEA, "mimic panel", "mimic_panel", False),
    *((SHUT, "indicator system", key, False) for key in ("self_monitoring", "indicator_test")),
    (SHUT, "shows secured", "shows_secured", False),
    *((door, "bridge indicator", "bridge_indicator", False) for door in (CLOSED, SHUT, CLOSED | HIGH_SHELL)),
    (SHUT | {"proved_by": "prototype", "test_head": 7}, "test head", "test_head", 6.99),
    (UNTESTED | {"proved_by": "analysis", "gasket_tested": True}, "test head", "gasket_tested", False),
    (AT_SEA, "indicator positions", "remote_indicators", False),
    (CLOSED | {"closure_visible": False}, "indicator positions", "local_indicator", False),
    (
        CLOSED | {"local_indicator": False, "closure_visible": True},
        "indicator positions",
        "closure_visible",
        False,
    ),
    (AT_SEA, "alarm sound", "distinct_sound", False),
    (AT_SEA, "alarm system", "power_alarm", False),
    (AT_SEA, "pressure alarm", "pressure_alarm", False),
    (SHUT, "emergency power", "emergency_power", False),
    (SHUT, "water protection", "water_protected", False),
    (AT_SEA | {"type": "vertical_sliding", "sill_groove": False}, "sill", "sill_groove", True),
    (SHUT | {"design_head": 6}, "design head", "design_head", 5.99),
    (SHUT | {"test_head": 7}, "test head", "test_head", 6.99),
    (SHUT, "leakage", "leakage", 0.01),
    (SHUT | {"seal": "metal", "leakage": 1}, "leakage", "leakage", 1.01),
]


@pytest.mark.parametrize("case", REQUIREMENTS, ids=lambda case: f"{case[0]['use']}-{case[2]}")
def test_a_requirement_passes_fails_and_asks(judge, case):
    door, topic, key, wrong, *more = case
    assert faults(judge(door)) == {}
    failed = judge(door | {key: wrong} | dict(*more))
    assert faults(failed) == {topic: "fail"}
    assert failed[topic].remedy
    assert failed[topic].at == tuple(door["at"])
    unknown = [c for c in judge(without(door, key)).values() if c.status in ("fail", "needs_data")]
    assert unknown
    assert all(c.status == "needs_data" and f"doors.D.{key}" in c.remedy for c in unknown)


@pytest.mark.parametrize(
    ("door", "expected"),
    [
        (CLOSED | BETWEEN_HOLDS | {"use": "normally_closed", "notice": "kept_closed_at_sea"}, {"use"}),
        (CLOSED | SHELL | {"notice": "not_to_be_opened_at_sea"}, {"use"}),
        (AT_SEA | HIGH_SHELL, {"use"}),
        (SHUT | {"kind": "cargo_door", "width": 5}, set()),
        (AT_SEA | {"width": 5}, set()),
        (without(SHUT | HIGH_SHELL, "water_protected"), set()),
        (without(AT_SEA | {"power": "electric"}, "pressure_alarm"), set()),
        (SHUT | SHELL | {"bridge_indicator": False, "excused": "small"}, {"bridge indicator"}),
        (WEATHERTIGHT | HIGH_SHELL | {"bridge_indicator": False, "excused": "small"}, set()),
        (without(AT_SEA, "bridge_indicator"), set()),  # the mimic panel is one
        (AT_SEA | {"bridge_indicator": False}, {"bridge indicator"}),
        (without(BETWEEN_HOLDS, "indicator", "bridge_indicator"), set()),
        (SHUT | SHELL | {"remote_closing": True}, set()),
        (CLOSED | {"instructions": False}, set()),
        (UNTESTED | {"proved_by": "standard"}, set()),
        (UNTESTED | {"proved_by": "standard", "design_head": 5.99}, {"design head"}),
        (UNTESTED | {"proved_by": "standard", "leakage": 5}, {"leakage"}),
        (UNTESTED | {"proved_by": "analysis", "seal": "metal"}, set()),
        (HINGED_AT_SEA | {"at": [10, 0, 9.99]}, {"type", "remote closing", "local alarm"}),
        (HINGED_AT_SEA | {"at": [30, 0, 10]}, {"type", "remote closing", "local alarm"}),
        (HINGED_AT_SEA | {"at": [30, 0, 10], "marpol": True}, set()),
        (WEATHERTIGHT | {"at": [30, 0, 10]}, set()),
        (WEATHERTIGHT | {"at": [30, 0, 9.99]}, {"tightness"}),
        ({"name": "D", "kind": "manhole", "at": [50, 3, 2]}, set()),
    ],
)
def test_where_a_door_stands_decides_what_it_may_be(judge, door, expected):
    assert faults(judge({"local_alarm": False} | door)) == dict.fromkeys(expected, "fail")


def test_the_milder_paragraph_on_shell_doors_is_mentioned(judge):
    assert "2.2.3.2-3" in judge(CLOSED | SHELL)["use"].detail


def test_a_hinged_steering_gear_door_is_above_the_summer_waterline(judge):
    assert faults(judge(HINGED_AT_SEA, draught=9.99)) == {}
    assert judge(HINGED_AT_SEA, draught=10.0)["type"].status == "fail"


@pytest.mark.parametrize(
    ("tonnage", "status"), [(499, "not_applicable"), (500, "fail"), (None, "needs_data")]
)
def test_a_shell_door_has_a_bridge_indicator_from_500_gt(judge, tonnage, status):
    door = WEATHERTIGHT | HIGH_SHELL | {"bridge_indicator": False}
    assert judge(door, particulars={"gross_tonnage": tonnage})["bridge indicator"].status == status
    watertight = judge(SHUT | door | {"tightness": "watertight"}, particulars={"gross_tonnage": tonnage})
    assert faults(watertight) == {"bridge indicator": "fail"}


def test_the_size_of_a_crew_door_is_our_own_figure_and_yields_to_an_approval(judge):
    wide = CLOSED | {"width": 1.4}
    assert "Floodline's own" in judge(wide)["size"].detail
    assert "approvals.door_size" in judge(wide)["size"].remedy
    approved = judge(wide, arrangement={"approvals": {"door_size": "Letter 7"}})
    assert faults(approved) == {}
    assert "Letter 7" in approved["size"].detail


@pytest.mark.parametrize(
    ("seas", "design", "test"),
    [
        ([(["Hold 1"], 12)], 6, 7),  # no water reaches it, so the index does not rely on it
        ([(["Engine", "Store"], 12)], 6, 7),
        ([(["Engine"], 7)], 6, 6),
        ([(["Engine"], 7), (["Store"], 10.5, {"is_final": False})], 6.5, 6.5),
        ([(["Engine"], 10.5, {"filling": ["Store"]})], 6.5, 6.5),
        ([(["Hold 1"], 10.5, {"filling": ["Store"]})], 6.5, 6.5),
        # The lower corner, 0.4 m off the centreline: 8·cos 20° + 0.4·sin 20°
        ([(["Engine"], 12, {"heel": 20})], 7.654349, 7.654349),
    ],
)
def test_heads_follow_the_floodings(judge, seas, design, test):
    passed = judge(SHUT | {"design_head": design + 1e-5, "test_head": test + 1e-5}, *seas)
    assert (passed["design head"].required, passed["test head"].required) == pytest.approx((design, test))
    assert faults(passed) == {}
    failed = judge(SHUT | {"design_head": design - 0.001, "test_head": test - 0.001}, *seas)
    assert faults(failed) == {"design head": "fail", "test head": "fail"}


def test_the_leakage_formula():
    # By hand: (14 + 4.572)·7³/6568
    assert rule.large_door_leakage(14, 7, 6.11) == pytest.approx(0.969884, abs=1e-6)
    assert rule.large_door_leakage(14, 3, 6.1) == 0.375
    assert rule.large_door_leakage(14, 3, 6.11) == pytest.approx(0.076347, abs=1e-6)


@pytest.mark.parametrize(
    ("keys", "allowed"),
    [
        ({"kind": "cargo_door"}, 0.969884),
        ({"kind": "cargo_door", "at": [45, 0, 8]}, 0.375),
        ({"kind": "cargo_door", "at": [30, 0, 4]}, 0),  # in no cargo space
        ({"kind": "cargo_door", "seal": "metal"}, 1),
        ({"kind": "cargo_door", "width": 1, "height": 2}, 0),
        (GUILLOTINE | {"conveyor_tunnel": True, "at": [30, 0, 4]}, 0.969884),
        (GUILLOTINE, 0),
        ({"kind": "door", "type": "sliding"}, 0),
    ],
)
def test_only_large_cargo_and_conveyor_doors_use_the_formula(judge, keys, allowed):
    door = SHUT | {"width": 4, "height": 3, "at": [45, 0, 4], "cargo_guard": True} | keys
    assert faults(judge(door | {"leakage": max(allowed - 1e-5, 0)})) == {}
    assert faults(judge(door | {"leakage": allowed + 1e-5})) == {"leakage": "fail"}


def test_an_internal_door_that_holds_back_water_at_any_stage_is_watertight(judge):
    door, passing = WEATHERTIGHT | {"at": [30, 0, 11]}, {"is_final": False, "case": 7}
    assert faults(judge(door, (["Store"], 11, passing))) == {}
    check = judge(door, (["Store"], 11.01, passing))["tightness"]
    assert (check.status, check.clause) == ("fail", "C 2.2.3.1-1")
    assert "0.010 m under water in case 7" in check.detail


def test_an_external_door_under_a_final_waterline_is_watertight_and_permanently_closed(judge):
    door, under = WEATHERTIGHT | HIGH_SHELL, (["Engine"], 10.01)
    for sea in [(["Engine"], 10), (["Store"], 11), (["Engine"], 11, {"is_final": False})]:
        assert faults(judge(door, sea)) == faults(judge(CLOSED | HIGH_SHELL, sea)) == {}
    assert faults(judge(door, under)) == {"tightness": "fail"}
    assert faults(judge(CLOSED | HIGH_SHELL, under)) == {"closed at sea": "fail"}
    assert faults(judge(SHUT | HIGH_SHELL, under)) == {}


def test_a_hatch_cover_under_water_needs_no_indicator_or_notice(judge):
    cover = WEATHERTIGHT | {"kind": "hatch_cover", "at": [80, 0, 14], "width": 10, "design_head": 0.5}
    tight, under = cover | {"tightness": "watertight", "use": "permanently_closed"}, (["Peak"], 14.5)
    assert faults(judge(cover, under)) == {"tightness": "fail"}
    assert faults(judge(tight, under)) == {}
    assert faults(judge(tight, (["Peak"], 14.51))) == {"design head": "fail"}
    assert faults(judge(tight | {"use": "normally_closed"}, under)) == {"closed at sea": "fail"}


def test_side_scuttles(judge):
    scuttle = SHUT | {"kind": "side_scuttle", "at": [35, 10, 9], "width": 0.3, "height": 0.3}
    fixed, under = without(scuttle, "indicator", "notice", "use") | {"type": "fixed"}, (["Engine"], 9.01)
    reduced = {"particulars": {"ship_type": "bulk_carrier_b60"}}
    assert faults(judge(scuttle, under)) == faults(judge(fixed, under, **reduced)) == {}
    assert faults(judge(scuttle | {"indicator": False}, under)) == {"scuttle fittings": "fail"}
    assert faults(judge(scuttle | {"bridge_indicator": False}, under)) == {"scuttle fittings": "fail"}
    assert faults(judge(scuttle | {"use": "normally_closed"}, under)) == {"closed at sea": "fail"}
    assert faults(judge(scuttle, (["Engine"], 9), **reduced)) == {}
    assert faults(judge(scuttle, (*under, {"is_final": False}), **reduced)) == {"scuttle type": "fail"}
    assert faults(judge(scuttle, under, particulars={"ship_type": None})) == {"scuttle type": "needs_data"}


@pytest.mark.parametrize("kind", ["door", "manhole"])
def test_nothing_goes_through_the_collision_bulkhead_below_the_deck(judge, kind):
    door, topic = SHUT | {"kind": kind, "cargo_guard": True}, 'Openings in the collision bulkhead: door "D"'
    assert faults(judge(door | {"at": [94, 0, 9.99]})) == {topic: "fail"}
    assert faults(judge(door | {"at": [94, 0, 10], "tightness": "weathertight"})) == {}


def test_a_raised_deck_is_the_bulkhead_deck_in_way_of_it(judge):
    raised = {"arrangement": {"raised_decks": [{"x": [94, INF], "z": 11}]}}
    door, topic = WEATHERTIGHT | {"at": [94, 0, 10.99]}, 'Openings in the collision bulkhead: door "D"'
    assert faults(judge(door, **raised)) == {topic: "fail", "tightness": "fail"}
    assert faults(judge(door | {"at": [94, 0, 11]}, **raised)) == {}
    assert faults(judge(door | {"at": [70, 0, 10]}, **raised)) == {}


@pytest.mark.parametrize(
    ("keys", "head"),
    [
        ({"arrangement": {"raised_decks": [{"x": [0, 40], "z": 11.5}]}}, 7.5),
        ({"loads": {"deck_at_side": [{"x": 0, "z": 12}, {"x": 60, "z": 10}]}}, 7),
        ({"loads": {"deck_at_side": [{"x": 0, "z": 9}]}}, 6),
    ],
)
def test_a_door_and_its_bulkhead_have_one_deck(build, keys, head):
    """The door's sill is 4 m above the bulkhead's foot."""
    ship = build(door_ship([SHUT], depth=13, **keys))
    (door,) = [c for c in door_checks(ship, floodings()) if c.subject.endswith("design head")]
    (wall,) = [each for each in boundary_heads(ship, floodings()) if each.between == ("Engine", "Store")]
    assert (door.required, wall.design_head) == pytest.approx((head, head + 4))


@pytest.mark.parametrize(
    ("kind", "at", "status"),
    [
        ("unprotected", [35, 10, 9], "fail"),
        ("weathertight", [35, 10, 9.95], "fail"),
        ("weathertight", [35, 10.5, 9], "fail"),
        ("weathertight", [35, 9.5, 9], "fail"),
        ("weathertight", [35, 10, 10], None),
        ("watertight", [35, 10, 9], "needs_data"),
    ],
)
def test_the_shell_is_watertight_below_the_deck(build, kind, at, status):
    ship = build(door_ship([], openings=[{"name": "Port", "kind": kind, "at": at, "into": "Store"}]))
    found = [c.status for c in door_checks(ship, floodings()) if c.status in ("fail", "needs_data")]
    assert found == ([status] if status else [])


def connection_faults(build, connection, **keys):
    ship = build(door_ship([], depth=13, connections=[{"name": "C"} | connection], **keys))
    return [
        (c.clause, c.status) for c in door_checks(ship, floodings()) if c.status in ("fail", "needs_data")
    ]


@pytest.mark.parametrize(
    ("spaces", "route", "expected"),
    [
        (["Hold 1", "Peak"], [[90, 0, 12], [98, 0, 7.9]], "fail"),
        (["Hold 1", "Peak"], [[90, 0, 12], [98, 0, 12]], "fail"),  # open, in the extension
        (["Hold 1", "Peak"], None, "needs_data"),
        (["Hold 1", "Hold 2"], [[90, 0, 9.99], [96, 0, 9.99], [96, 0, 14], [60, 0, 14]], "fail"),
        (["Hold 1", "Hold 2"], [[90, 0, 10], [96, 0, 10], [96, 0, 14], [60, 0, 14]], None),
        (["Hold 1", "Hold 2"], [[90, 0, 5], [60, 0, 5]], None),
    ],
)
def test_ducts_and_the_collision_bulkhead(build, spaces, route, expected):
    duct = without({"kind": "duct", "spaces": spaces, "route": route})
    assert connection_faults(build, duct) == ([("C 2.2.1.1-5", expected)] if expected else [])


def test_an_opening_in_the_extension_is_weathertight(build):
    opening = {"kind": "opening", "spaces": ["Hold 1", "Peak"], "at": [94, 0, 10]}
    assert connection_faults(build, opening) == [("C 2.2.1.1-5", "fail")]
    assert connection_faults(build, opening | {"weathertight": True}) == []


def test_an_opening_in_a_bulkhead_or_its_step_has_a_closure(build):
    opening = {"kind": "opening", "spaces": ["Engine", "Store"]}
    assert connection_faults(build, opening | {"at": [30, 0, 9.99]}) == [("C 2.2.2.1-1", "fail")]
    assert connection_faults(build, opening | {"at": [30, 0, 10]}) == []
    assert connection_faults(build, opening | {"at": [50, 3, 2], "spaces": ["Hold 2", "Tank P"]}) == []
    stepped = [
        space("Engine", x=[-INF, 40], z=[-INF, 5]),
        space("Flat", x=[-INF, 30], z=[5, INF]),
        space("Store", x=[30, 94], z=[5, INF]),
        space("Low", x=[40, 94], z=[-INF, 5]),
        space("Peak", x=[94, INF]),
    ]
    assert connection_faults(build, opening | {"at": [35, 0, 5]}, spaces=stepped) == [("C 2.2.2.1-1", "fail")]


def test_a_file_says_whether_it_has_doors(build):
    assert {(c.status, c.remedy) for c in door_checks(build(door_ship()))} == {("needs_data", "Add doors.")}
    assert [c.status for c in door_checks(build(door_ship([])))] == ["pass", "not_applicable"]


def test_a_door_of_which_nothing_is_said_never_passes(judge):
    checks = judge({"name": "D", "at": [30, 0, 4]})
    assert faults(checks) == {"tightness": "needs_data"}
    checks = judge({"name": "D", "at": [30, 0, 4], "tightness": "watertight"})
    assert [topic for topic, c in checks.items() if c.status == "pass" and c.clause != "C 2.2.1.1-5"] == [
        "tightness"
    ]


def test_what_the_ship_lacks_is_named(build, judge):
    checks = judge(SHUT, particulars={"freeboard_deck": None})
    assert checks["design head"].remedy == "Add particulars.freeboard_deck."
    ship = build(without(door_ship([SHUT]), "draughts"))
    (unknown,) = [check for check in door_checks(ship) if check.status == "needs_data"]
    assert "draughts.deepest is missing" in unknown.detail
    assert unknown.remedy == "Add draughts.deepest."
    assert (
        judge(SHUT | {"at": [36, 0, 4]})["Openings in the collision bulkhead"].remedy == "Correct doors.D.at."
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"width": 800}, "width is 800. Give it in metres"),
        ({"type": "fixed"}, "side scuttle"),
        ({"mirror": True}, "would not lie to port"),
        ({"into": "Stoer"}, 'Did you mean "Store"'),
        ({"at": [30000, 0, 4]}, "far outside the hull"),
        ({"leakage": -1}, "leakage"),
    ],
)
def test_bad_doors_are_refused(build, keys, words):
    with pytest.raises(InputError, match=f'door "D".*{words}'):
        build(door_ship([SHUT | keys]))
