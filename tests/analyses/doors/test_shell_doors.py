"""How low doors and side scuttles may stand in the shell. The box is 100 by 20 m, and ds is 5 m."""

import pytest

import stability
from stability.analyses.doors.checks import door_checks
from stability.errors import InputError
from tests.support.doors import SHUT, door_ship, fitted, floodings, without
from tests.support.ships import ROOT

SCUTTLE = SHUT | {"kind": "side_scuttle", "width": 0.3, "height": 0.3}
SAFEGUARDS = fitted("inner_door", "leak_detector", "drain_valve", "opens_outward")
# The tropical line is 5/48 m above ds. Δ = 10,250 t and TPC = 20.5, so fresh water adds 12.5 cm.
LEAST_SILL = 5 + 5 / 48 + 0.125 + 0.23
SHEER = {"deck_at_side": [{"x": 0, "z": 11}, {"x": 50, "z": 10}, {"x": 100, "z": 12}]}


@pytest.fixture
def unmet(build):
    def checks(door, at, data=None, **keys):
        ship = build((data or door_ship(depth=13, **keys)) | {"doors": [door | {"at": at}]})
        found = door_checks(ship, floodings())
        return [(c.status, c.clause) for c in found if c.status in ("fail", "needs_data")]

    return checks


@pytest.mark.parametrize(
    ("door", "place", "keys", "least", "clause"),
    [
        (SHUT, [35, 10], {}, LEAST_SILL, "C 14.10.2.2-3"),
        (SHUT, [35, -10], {}, LEAST_SILL, "C 14.10.2.2-3"),
        (SHUT, [0, 0], {}, LEAST_SILL, "C 14.10.2.2-3"),
        (SHUT, [35, 10], {"arrangement": {"highest_load_line": 5.1}}, 5.33, "C 14.10.2.2-3"),
        (SHUT, [35, 10], {"loads": SHEER}, LEAST_SILL + 0.3, "C 14.10.2.2-3"),
        (SHUT | SAFEGUARDS, [35, 10], {"loads": SHEER}, 5, "C 14.10.2.2-3"),
        *((without(SHUT | SAFEGUARDS, key), [35, 10], {}, LEAST_SILL, "C 14.10.2.2-3") for key in SAFEGUARDS),
        (SHUT | SAFEGUARDS, [100, 0], {}, 10, "C 14.10.1.2-1"),
        (SHUT, [100, 5], {}, 10, "C 14.10.1.2-1"),
        (SHUT, [97, 10], {}, LEAST_SILL, "C 14.10.2.2-3"),
        (SCUTTLE, [35, 10], {}, 5.5, "C 14.11.1.5-1"),
        (SCUTTLE, [35, 10], {"particulars": {"breadth": 21}}, 5.525, "C 14.11.1.5-1"),
        (SCUTTLE, [35, 10], {"particulars": {"breadth": 16}}, 5.5, "C 14.11.1.5-1"),
        (SCUTTLE, [97, 10], {"loads": SHEER}, 5.5 + 1.88, "C 14.11.1.5-1"),
    ],
)
def test_the_least_height_of_a_sill(unmet, door, place, keys, least, clause):
    assert unmet(door, [*place, least], **keys) == []
    assert unmet(door, [*place, least - 0.001], **keys) == [("fail", clause)]


def test_a_hull_that_rises_at_a_low_scuttle_is_asked_for_its_sheer(unmet):
    data = door_ship()
    parts = [
        {"name": "Hull", "x": [0, 100], "y": [-10, 10], "z": [0, 10]},
        {"name": "Poop", "x": [0, 10], "y": [-10, 10], "z": [10, 12]},
    ]
    data["hull"] = {"parts": parts}
    assert unmet(SCUTTLE, [5, 10, 7.4], data) == [("needs_data", "C 14.11.1.5-1")]
    assert unmet(SCUTTLE, [5, 10, 7.5], data) == unmet(SCUTTLE, [35, 10, 5.5], data) == []
    assert unmet(SCUTTLE, [5, 10, 5.5], data | {"loads": {"deck_at_side": [{"x": 0, "z": 10}]}}) == []


def test_a_timber_carrier_states_its_highest_load_line(unmet):
    timber = {"particulars": {"ship_type": "timber_carrier"}}
    assert unmet(SHUT, [35, 10, 6], **timber) == [("needs_data", "C 14.10.2.2-3")]
    assert unmet(SHUT, [35, 10, 6], **timber, arrangement={"highest_load_line": 5.7}) == []


def test_a_load_line_under_the_deepest_waterline_is_refused(unmet):
    with pytest.raises(InputError, match=r"highest_load_line: z = 0\.3 is under"):
        unmet(SHUT, [35, 10, 6], arrangement={"highest_load_line": 0.3})


def test_a_scuttle_is_in_no_hold_and_is_locked_if_it_opens_below_the_deck(unmet):
    failed = [("fail", "C 14.11.1.5-1")]
    assert unmet(SCUTTLE, [60, 10, 8]) == failed
    assert unmet(SCUTTLE | {"lock": False}, [35, 10, 9.99]) == failed
    assert unmet(without(SCUTTLE, "lock"), [35, 10, 9.99]) == [("needs_data", "C 14.11.1.5-1")]
    assert unmet(SCUTTLE | {"lock": False}, [35, 10, 10]) == []
    assert unmet(SCUTTLE | {"lock": False, "type": "fixed"}, [35, 10, 8]) == []


def test_three_doors_and_a_scuttle():
    checks = door_checks(stability.load_ship(ROOT / "tests/data/faults/verdicts/doors.toml"))
    assert {(c.subject, c.clause, c.required) for c in checks if c.status in ("fail", "needs_data")} == {
        ('Door "No bridge indicator": bridge indicator', "C 2.2.2.5-1", None),
        ('Door "Shell door under water": bridge indicator', "C 2.2.2.5-1", None),
        ('Door "Shell door under water": sill height', "C 14.10.2.2-3", 5),
        ('Door "Low scuttle": sill height', "C 14.11.1.5-1", 5.5),
    }


@pytest.mark.parametrize("kind", ["watertight", "weathertight"])
@pytest.mark.parametrize(
    ("z", "keys", "statuses"),
    [(9.9, {"ventilator": True}, ["fail"]), (10.1, {"ventilator": True}, ["pass"]), (9.9, {}, [])],
)
def test_no_ventilator_is_in_the_shell_below_the_deck(build, kind, z, keys, statuses):
    vent = {"name": "Vent", "kind": kind, "at": [35, 10, z]} | keys
    checks = door_checks(build(door_ship(depth=13) | {"openings": [vent]}), floodings())
    assert [each.status for each in checks if each.clause == "C 14.11.1.5-1(4)"] == statuses
