"""Which damage a unit must survive in a severe storm."""

import pytest

from stability.reports.results.offshore.tables import standing
from tests.support.box_units import assess, check_of
from tests.support.ships import write_ship
from tests.support.small_units import BARGE, TOW, vent

STORM = {"name": "Storm", "mode": "storm", "draught": 5.5, "kg": 6}


def in_storm(kind="barge", storm=STORM, **keys):
    """Flooding an end tank puts a low vent under, at the storm's draught only."""
    unit = BARGE["unit"] | {"type": kind, "storm_preparation": "ballast", **keys}
    low = vent(20, 0, 8.05) | {"kind": "weathertight"}
    return BARGE | {"unit": unit, "openings": [low], "conditions": [TOW | {"draught": 2.5}, storm]}


@pytest.mark.parametrize(
    ("kind", "asked"),
    [("barge", set()), ("ship", set()), ("semi_submersible", set()), ("jack_up", {"collision"})],
)
def test_only_a_jack_up_s_side_and_bottom_damage_is_asked(build, kind, asked):
    tow, storm = assess(build(in_storm(kind)), directions=12).conditions
    assert all(each.applies for each in tow.damages)
    assert {each.kind for each in storm.damages if each.applies} == asked
    assert (storm.passes, all(each.passes for each in storm.damages)) == (not asked, False)


def test_it_lowers_no_allowable_kg_and_asks_nothing_of_an_opening_unless_it_is_required(build):
    free, bound = (
        assess(build(in_storm(damage={"in_storm": each})), directions=12, allowable_kg=True, draughts=[5.5])
        for each in (False, True)
    )
    assert (free.passes, free.openings[0].passes, bound.passes, bound.openings[0].passes) == (
        True,
        True,
        False,
        False,
    )
    assert [each.kind for each in free.allowable_kg if each.condition == "Storm"] == [None, None]
    assert [each.kind for each in bound.allowable_kg if each.condition == "Storm"] == ["collision"] * 2
    assert check_of(free, "Storm, collision", "equilibrium").status == "not_applicable"


def test_a_storm_s_wind_alone_frees_a_condition_from_nothing(build):
    windy = {"name": "Storm", "draught": 5.5, "kg": 6, "wind": 55}
    assert not assess(build(in_storm(storm=windy)), directions=12).conditions[1].passes


def test_a_unit_with_only_storm_conditions_is_not_shown_to_comply(build):
    result = assess(build(in_storm() | {"conditions": [STORM]}), directions=12)
    assert (result.passes, check_of(result, "working condition").status) == (False, "needs_data")


def test_the_text_gives_such_damage_no_verdict(floodline, tmp_path):
    run = floodline(
        "offshore", write_ship(tmp_path / "unit.toml", in_storm()), "--no-allowable-kg", "--cases"
    )
    table = run.out.partition("cases are not asked in a severe storm")[2].partition("\n\n")[0]
    assert (run.status, "not met " in table, "pass " in table) == (0, True, False)


def test_a_condition_takes_no_check_of_one_whose_name_starts_with_its_own(build):
    """Both lack compartments, and only the second has its G too high."""
    conditions = [TOW | {"name": "Transit"}, TOW | {"name": "Transit, light", "kg": 60}]
    result = assess(build(BARGE | {"compartments": [], "conditions": conditions}), directions=12)
    assert [standing(result, each) for each in result.conditions] == ["needs_data", "fail"]
    assert {each.condition for each in result.checks if each.status == "fail"} == {"Transit, light"}
