"""What may not lie within a unit's assumed damage, and where its essential services stand."""

import pytest

from stability.analyses.offshore.zone_checks import zone_checks
from stability.damages.offshore.cases import unit_damages
from stability.damages.offshore.sources import UnitWaterline
from stability.reports.results.offshore.tables import standing
from tests.support.box_units import assess, check_of, opening
from tests.support.unit_layouts import FAR, part, platform, rectangle, semi, space, turned

WING = space("Wing", rectangle((-FAR, FAR), (11, FAR)))
AFLOAT = [{"name": "Afloat", "mode": "operating", "draught": 2, "kg": 3}]


def status(build, data, draught=2):
    ship = build(data | {"connections": []})
    (check,) = zone_checks(ship, unit_damages(ship, {"a": UnitWaterline(draught, 0, "operating")}))
    return check.status


@pytest.mark.parametrize(
    ("y", "keys", "expected"),
    [
        (13.45, {"into": "Rest", "air_pipe": True}, "not_applicable"),
        (13.55, {"into": "Rest"}, "fail"),
        (13.55, {"into": "Rest", "air_pipe": False}, "fail"),
        (15.5, {"into": "Rest"}, "fail"),
        (14, {"into": "Rest", "kind": "watertight"}, "not_applicable"),
        (14, {"into": "Rest", "kind": "watertight", "air_pipe": True}, "fail"),
        (14, {"into": "Wing", "air_pipe": True}, "fail"),
        (14, {"into": "Wing", "air_pipe": False}, "pass"),
        (14, {"into": "Wing"}, "needs_data"),
        (14, {}, "needs_data"),
    ],
)
@pytest.mark.parametrize("degrees", [0, 130])
def test_an_opening_on_deck_near_the_side(build, y, keys, expected, degrees):
    data = platform([WING], "barge", openings=[opening((20, y, 6.76), "weathertight") | keys])
    assert status(build, turned(data, degrees)) == expected


def test_an_air_pipe_over_a_flared_side_is_struck_though_the_hull_goes_on_higher_inboard(build):
    corners = [(x, y * side, z) for x in (0, 40) for y, z in ((11, 0), (15, 6)) for side in (1, -1)]
    data = platform([], "barge", openings=[opening((20, 14.5, 6.76), air_pipe=True)])
    data["hull"]["parts"] = [
        part("Hull", "hull", {"corners": corners}),
        part("House", "hull", rectangle((5, 35), (-5, 5), (5, 9))),
    ]
    assert status(build, data) == "fail"


@pytest.mark.parametrize(
    ("at", "expected"),
    [((8, 26.1, 22), "fail"), ((8, 25.5, 24), "not_applicable"), ((8, 26, 35), "not_applicable")],
)
def test_a_semi_submersible_s_zone_is_the_band_on_its_columns(build, at, expected):
    assert status(build, semi([], openings=[opening(at, air_pipe=True)]), 18) == expected


def with_power(at, kind="barge", **keys):
    spaces = [space("Peak", rectangle((37, FAR), (-FAR, FAR))), WING | {"subtract": ["Peak"]}]
    data = platform(spaces, kind, conditions=AFLOAT)
    data["unit"] |= {"emergency_power": [{"name": "Generator", "at": at}], **keys}
    return data


@pytest.mark.parametrize(
    ("at", "keys", "failing"),
    [
        ((20, 0, 6), {}, set()),
        ((20, 14, 20), {}, {"outside the damage zone"}),
        ((20, 0, 5.9), {}, {"outside the damage zone", "above the uppermost continuous deck (m)"}),
        ((20, 0, 5.9), {"upper_deck": 5}, {"outside the damage zone"}),
        ((20, 0, 5.9), {"approvals": {"emergency_power": "E-1"}}, {"outside the damage zone"}),
        ((37.1, 0, 7), {}, {"aft of the collision bulkhead (m)"}),
        ((37.1, 0, 7), {"approvals": {"bulkheads": "B-1"}}, {"aft of the collision bulkhead (m)"}),
        ((37.1, 0, 7), {"approvals": {"emergency_power": "E-1"}}, set()),
        ((37.1, 0, 7), {"kind": "jack_up"}, set()),
    ],
)
def test_where_emergency_power_may_stand(build, at, keys, failing):
    checks = assess(build(with_power(at, **keys)), directions=12).checks
    own = [each for each in checks if each.subject.startswith('Emergency power "')]
    assert {each.subject.partition(": ")[2] for each in own if each.status != "pass"} == failing
    assert {each.clause for each in own} == {"P 12.1.6-2"}


def test_a_control_is_lost_with_its_space(build):
    data = with_power((20, 0, 7)) | {"controls": [{"name": "Valves", "at": (20, 12, 5.9), "space": "Wing"}]}
    assert check_of(assess(build(data), directions=12), 'Control "Valves"').status == "fail"


def _semi(**keys):
    data = semi([], conditions=[AFLOAT[0] | {"draught": 18, "kg": 12}], openings=[])
    data["unit"] |= keys
    return data


def test_a_file_that_does_not_place_its_services_needs_data(build):
    checks = assess(build(_semi()), directions=12).checks
    assert {(each.clause, each.status) for each in checks if each.clause.startswith("P 1")} == {
        ("P 12.1.6-2", "needs_data"),
        ("P 11.1.9-8", "needs_data"),
    }


@pytest.mark.parametrize(("at", "expected"), [((8, 21, 28), "fail"), ((8, 21, 30), "pass")])
def test_the_ballast_control_room_is_in_no_space_that_a_damage_opens(build, at, expected):
    result = assess(build(_semi(ballast_control_room=[{"name": "Room", "at": at}])), directions=12)
    assert check_of(result, '"Room": outside').status == expected


@pytest.mark.parametrize(
    ("damage", "key", "clause"),
    [
        ({"long_pontoons": True}, "long_pontoons", "P 4.3.1-1"),
        ({"band_above": 2}, "damage_band", "P 4.3.3(3)"),
    ],
)
@pytest.mark.parametrize("is_approved", [False, True])
def test_less_damage_than_the_rule_s_needs_an_approval(build, damage, key, clause, is_approved):
    data = _semi(damage=damage, approvals={key: "D-1"} if is_approved else {})
    for each in data["compartments"]:
        each["permeability"] = 0.05
    result = assess(build(data), directions=12)
    (found,) = (each for each in result.checks if each.clause == clause)
    assert (found.status, result.conditions[0].passes) == (
        "pass" if is_approved else "needs_data",
        is_approved,
    )
    assert standing(result, result.conditions[0]) == found.status
