"""The bulkheads of a ship- or barge-shaped unit."""

import pytest

from tests.support.box_units import assess, box_unit
from tests.support.ships import space


def shaped(kind="ship", collision=94, places=(6, 20, 45, 70), **keys):
    """Lf is 100 m, so the collision bulkhead stands between x = 92 and 95, and there are five in all."""
    ends = [0, *places, collision, 100]
    spaces = [
        space(f"Space {n}", "machinery" if n == 1 else "void", x=ends[n : n + 2])
        for n in range(len(ends) - 1)
    ]
    given = {
        "particulars": {"perpendiculars": [0, 100], "freeboard_deck": 10},
        "arrangement": {"stern_tubes": [], "superstructure": {"length": 0}},
        "doors": [],
    }
    return box_unit(kind, (100, 20, 10), 6, 6, compartments=spaces, **given | keys)


def unmet(build, data):
    checks = [
        each for each in assess(build(data), directions=12).checks if each.clause.startswith("P 5.1.1-1")
    ]
    assert checks
    return {(each.subject, each.status) for each in checks if each.status in ("fail", "needs_data")}


@pytest.mark.parametrize(
    ("keys", "subject"),
    [
        ({"collision": 91.9}, "Collision bulkhead: greatest distance (m)"),
        ({"collision": 95.1}, "Collision bulkhead: least distance (m)"),
        ({"places": (6, 20, 45)}, "Number of bulkheads"),
        ({"places": (16, 30, 50, 70)}, "Aft peak bulkhead"),
        (
            {"doors": [{"name": "M", "kind": "manhole", "at": (94, 0, 2)}]},
            'Openings in the collision bulkhead: door "M"',
        ),
    ],
)
def test_they_are_arranged_as_a_ship_s(build, keys, subject):
    assert unmet(build, shaped(**keys)) == {(subject, "fail")}


@pytest.mark.parametrize("kind", ["ship", "barge"])
def test_a_sound_arrangement_passes(build, kind):
    assert unmet(build, shaped(kind)) == set()


def test_a_barge_that_misses_a_ship_s_figure_is_not_shown_to_comply(build):
    assert unmet(build, shaped("barge", 90)) == {("Collision bulkhead: greatest distance (m)", "needs_data")}


def test_a_long_stay_in_a_restricted_area_is_excused_only_by_an_approval(build):
    assert unmet(build, shaped(collision=90, unit={"service": "restricted"}))
    assert not unmet(build, shaped(collision=90, unit={"approvals": {"bulkheads": "B-1"}}))


def test_a_jack_up_has_no_such_check(build):
    checks = assess(build(shaped("jack_up", 90)), directions=12).checks
    assert [each for each in checks if "5.1.1-1" in each.clause] == []
