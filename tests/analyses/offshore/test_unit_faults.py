"""Small units that show where a verdict or a figure can go wrong."""

import tomllib

import pytest

import stability
from stability.analyses.assessment.any_axis import UnitAssessor
from stability.analyses.offshore.closures import closure_checks
from stability.damages.offshore.cases import UnitDamages
from stability.flooding.loading_condition import named_condition
from stability.rule_sets.offshore import unit_rule_sets
from tests.support.box_units import assess, check_of
from tests.support.ships import CASES, ROOT
from tests.support.small_units import STATED

FOLDER = ROOT / "tests/data/faults/verdicts"


def unit(name, **overrides):
    return stability.load_ship(FOLDER / f"{name}.toml", overrides=overrides)


@pytest.mark.parametrize("kg", [28, 20])
def test_a_unit_on_footings_has_an_allowable_kg_whether_its_own_passes_or_fails(kg):
    footings, columns = 4 * 20 * 20 * 8, 4 * 10 * 10 * 10
    km = (footings * 4 + columns * 13 + 4 * (10**4 / 12 + 100 * 30**2)) / (footings + columns)
    (limit,) = assess(unit("semi_footings", **{"conditions.A.kg": kg}), allowable_kg=True).allowable_kg
    assert (limit.kg, limit.criterion) == (27.769, "gm")
    assert limit.kg == pytest.approx(km, abs=1e-3)


def test_a_unit_on_footings_may_have_a_draught_below_its_deck(build):
    data = tomllib.loads((FOLDER / "semi_footings.toml").read_text("utf-8"))
    assert build(data | {"draughts": {"deepest": {"draught": 18, "kg": 20}}}).deepest_draught == 18


def test_a_curve_that_can_trim_either_way_is_judged_by_the_worse():
    """About 90.01° and 89.99°, where it has no choice, the two branches give 79.58° and 111.63°."""
    one, other = (
        assess(unit(name), directions=12, azimuths=[0]).conditions[0]
        for name in ("range_a", "range_mirrored")
    )
    figures = [
        [found.actual for damage in each.damages for found in damage.findings] for each in (one, other)
    ]
    assert figures[0] == pytest.approx(figures[1], abs=1e-4)
    (damage,) = (each for each in other.damages if each.flooded == ("C01a", "C01b"))
    assert next(f.actual for f in damage.findings if f.criterion == "range") == pytest.approx(79.58, abs=0.01)
    for ours, theirs in zip(one.directions, other.directions, strict=True):
        assert ours.margins == pytest.approx([theirs.margins[-n] for n in range(12)], abs=1e-4)
    assert one.curves[-1].area_ratio == pytest.approx(other.curves[-1].area_ratio, rel=1e-3)


@pytest.mark.parametrize("x", [27.503, 27.507])
def test_a_balance_on_a_step_of_the_wind_s_moment_is_found(x):
    lightweight = {"lightweight.mass": 6130, "lightweight.at": [x, -0.501, 9.074]}
    assert assess(stability.load_ship(CASES / "jack_up.toml", overrides=lightweight)).passes


def test_a_unit_that_the_wind_drives_round_in_a_circle_is_balanced_and_fails():
    """It lies at 40°, where the wind's moment changes enough with trim to keep it from settling."""
    tanks = [("Fuel", 0.85, 0.98), ("Drill water", 1, 0.32368), ("Potable water", 1, 0.9999)]
    tanks += [("Preload 6 S", 1.025, 0.88514), ("Preload 7 S", 1.025, 0.3375)]
    overrides = {
        "lightweight": {"mass": 13400.41, "at": [24.7337, -3.15019, 5.01883]},
        "conditions.Field move.wind": 96.2024,
        "conditions.Field move.tanks": [{"compartment": n, "density": d, "filling": f} for n, d, f in tanks],
    }
    ship = stability.load_ship(CASES / "jack_up.toml", overrides=overrides)
    condition = named_condition(ship, "Field move").with_kg(3.219)
    (rules,) = unit_rule_sets(condition, {})
    intact = UnitAssessor(ship, 17, 1).group(rules, condition, rules.damages(condition))
    assert not next(each for each in intact.worst if each.criterion.key == "area_ratio").is_met


def failures(result):
    return {(each.subject, each.clause) for each in result.checks if each.status == "fail"}


def test_a_weak_door_fails():
    result = assess(unit("unit_door"), directions=12)
    topics = {subject.removeprefix('Door "Weak door": ') for subject, _ in failures(result)}
    assert topics == {"design head", "test head", "leakage", "closing", "opening"}
    assert check_of(result, "design head").required == 6.5


def test_an_air_pipe_in_the_damage_zone_fails_and_floods_its_space():
    result = assess(unit("unit_air_pipe"), directions=12)
    assert ('Opening "Centre 1 air pipe": outside the damage zone', "P 11.1.10") in failures(result)
    assert ("Centre 1", "Wing 1 P") in {each.flooded for each in result.conditions[0].damages}


def test_a_quick_acting_hatch_on_a_barge_fails():
    assert failures(assess(unit("unit_hatch"), directions=12)) == {('Door "Hatch": working', "P 5.2.2(2)")}


def test_a_scuttle_in_a_column_fails():
    ship = unit("semi_scuttle")
    (found,) = (each for each in closure_checks(ship, {}, UnitDamages({})) if each.clause == "P 8.2.3-4")
    assert (found.status, found.required, found.actual) == ("fail", 33, 23)


COMPLETE = {f"unit.{key}": value for key, value in STATED.items()}


def test_thirty_metres_a_second_is_enough_in_transit():
    assert failures(assess(unit("unit_transit_wind"), directions=12)) == set()
    assert assess(unit("unit_transit_wind", **COMPLETE), directions=12).passes


def test_damage_in_a_storm_is_for_information():
    assert failures(assess(unit("unit_storm"), directions=12)) == set()
    own_space = {"openings.Vent.into": "Aft", "openings.Vent.air_pipe": False}
    assert assess(unit("unit_storm", **COMPLETE, **own_space), directions=12).passes
    required = assess(unit("unit_storm", **{"unit.damage.in_storm": True}), directions=12)
    assert {subject.partition(":")[0] for subject, _ in failures(required)} == {"Storm, collision damage"}
