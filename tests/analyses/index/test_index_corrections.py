"""Pipes, stepped decks, pitch and the limits of each draught, on the ships that once went wrong."""

import math
import tomllib

import numpy as np
import pytest

import stability
from stability.analyses.index.attained import solve_index
from stability.rules.solas.required import WEIGHTS
from tests.support.ships import INF, ROOT, box_ship, space

FAULTS = ROOT / "tests/data/faults/verdicts"


def keys(name):
    return tomllib.loads((FAULTS / f"{name}.toml").read_text(encoding="utf-8"))


def with_pipes(y, z=2.0, **more):
    data = keys("pipe_inboard")
    for pipe, side in zip(data["connections"], (1, -1), strict=True):
        pipe |= {"route": [[11, side * y, z], [92, side * y, z]], **more}
    return data


def attained(build, data):
    return stability.attained_index(build(data), threads=1).attained


@pytest.mark.parametrize("name", ["pipe_inboard", "pipe_outboard"])
def test_a_pipe_has_no_b_of_its_own(floodline, name):
    """0.3818 is the A of a pipe that touches the shell, which no reading of b can spare."""
    run = floodline("index", FAULTS / f"{name}.toml", "--json")
    assert (run.status, run.json["attained"]) == (1, pytest.approx(0.3818, abs=1e-4))
    assert {case["b"] for case in run.json["cases"]} == {3, 9}


def test_a_pipe_moved_within_its_compartment_leaves_a_alone(build):
    """It stays under the lightest waterline, since the crest of a whole pipe is an opening."""
    random = np.random.default_rng(1)
    for low, high in ((6.1, 8.9), (0.0, 5.9)):
        places = random.uniform((low, 1.4), (high, 2.3), (4, 2)).tolist()
        assert np.ptp([attained(build, with_pipes(*place)) for place in places]) < 1e-12


def test_a_pipe_within_the_stiffeners_is_part_of_the_bulkhead(build):
    in_wing, in_hold = (attained(build, with_pipes(y)) for y in (6.2, 5.8))
    assert in_hold > in_wing + 0.1
    assert attained(build, with_pipes(6.2, stiffener_depth=0.25)) == pytest.approx(in_hold, abs=1e-12)
    assert attained(build, with_pipes(6.3, stiffener_depth=0.25)) == pytest.approx(in_wing, abs=1e-12)


def test_a_pipe_against_the_shell_is_not_part_of_a_bulkhead(build):
    assert attained(build, with_pipes(8.8, stiffener_depth=0.25)) == attained(build, with_pipes(8.8))


def test_random_breaches_agree_on_a_pipe(build):
    ship = build(keys("pipe_inboard"))
    estimate = stability.monte_carlo_index(ship, breaches=40_000, seed=1)
    assert abs(estimate.attained - stability.attained_index(ship).attained) < 3 * estimate.standard_error


def test_a_damage_by_name_says_that_it_cuts_no_pipe(build):
    result = stability.damage(build(keys("pipe_inboard")), flooded=["Wing 2 P"])
    assert any('pipe "Main P" runs through' in each for each in result.warnings)


@pytest.mark.parametrize(("reading", "expected"), [("levels", 0.886), ("lowest", 0.870)])
def test_a_stepped_deck_is_read_both_ways(build, reading, expected):
    result = stability.attained_index(build(keys("stepped_deck") | {"index": {"stepped_decks": reading}}))
    both = result.stepped_decks
    assert (result.attained, both.levels, both.lowest) == pytest.approx((expected, 0.886, 0.870), abs=5e-4)
    assert not any("stepped deck" in each for each in result.warnings)


def test_a_verdict_that_hangs_on_the_reading_is_warned_of(build, monkeypatch):
    monkeypatch.setattr("stability.rules.solas.required.required_index", lambda length: 0.88)
    result = stability.attained_index(build(keys("stepped_deck")))
    assert any("depends on how a stepped deck is read" in each for each in result.warnings)


def test_one_deck_over_another_is_no_step(build):
    tiers = [
        space(f"{x} {z}", x=[x, x + 50], z=[z, top]) for x in (0, 50) for z, top in ((0, 6), (6, 8), (8, INF))
    ]
    assert stability.attained_index(build(box_ship(tiers))).stepped_decks is None


def test_a_ship_on_end_is_lost(build):
    ship = build(keys("on_end"))
    result = stability.damage(ship, condition="light", flooded=["Engine room", "Hold 2"])
    assert (result.s, result.reason[:14]) == (0, "pitch 76.8° is")
    assert max(abs(each.trim) for each in stability.attained_index(ship).floodings if each.s > 0) < 58


def test_no_flooding_that_survives_is_pitched_past_30_degrees(build):
    random, steep = np.random.default_rng(2), 0
    for _ in range(6):
        ends = [0, *sorted(random.uniform(5, 55, 3).round(1).tolist()), 60]
        holds = [space(f"Hold {n}", x=ends[n : n + 2]) for n in range(4)]
        solved = solve_index(build(box_ship(holds, size=(60, 20, 22), draught=random.uniform(3, 9), kg=4)))
        pitches = [
            (each.result.s, abs(math.degrees(each.survival.final.residual.pitch)))
            for each in solved.outcomes.values()
        ]
        assert all(pitch <= 30 for s, pitch in pitches if s > 0)
        steep += sum(pitch > 30 for _, pitch in pitches)
        is_named = any("pitched over 10°" in each for each in solved.result.warnings)
        assert is_named == any(s > 0 and pitch > 10 for s, pitch in pitches)
    assert steep


def test_no_kg_above_the_keel_is_a_failure_and_no_error(floodline):
    run = floodline("limits", FAULTS / "limits_keel.toml")
    assert (run.status, "no KG meets the rule" in run.out) == (1, True)


def test_a_light_draught_that_fails_does_not_hold_the_deepest_down(build):
    found = stability.limits(build(keys("limits_coupled")))
    assert found.gm.deepest < 0.8
    assert found.trim_sets[0].governed_by["light"] == "A light [C 2.3.2.1-2]"


def test_each_limit_is_governed_by_what_depends_on_it(build):
    random, data = np.random.default_rng(3), keys("limits_coupled")
    for _ in range(4):
        given = {f"draughts.{level}.gm": random.uniform(0.2, 5) for level in WEIGHTS}
        found = stability.limits(build(data, overrides=given))
        at_limit = {f"draughts.{level}.kg": found.kg[level] for level in WEIGHTS}
        assert stability.attained_index(build(data, overrides=at_limit)).passes
        for level, governs in found.trim_sets[0].governed_by.items():
            assert governs.partition(" [")[0] in ("A", f"A {level}", "s of the fore peak")
            higher = at_limit | {f"draughts.{level}.kg": found.kg[level] + 0.3}
            assert not stability.attained_index(build(data, overrides=higher)).passes
