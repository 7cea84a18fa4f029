"""The kernels follow many damages at once, and share what they solve. None of that may change a result."""

import math
import os
import subprocess
import sys
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest

import stability
from fast.stages import follow
from stability.analyses.assessment.survival import Assessor
from stability.flooding import mirror
from stability.flooding.progression import follower
from stability.flooding.progression.block import Setup
from stability.flooding.solver import solve
from tests.support.ships import INF, ROOT, box_ship, space
from tests.support.tangled import tangled_jobs, tangled_ship
from tests.support.wings import device, winged

SEEDS = range(12)


@pytest.fixture
def tangled(build):
    def made(seed, count=60):
        ship = build(tangled_ship(seed))
        rules, jobs = tangled_jobs(ship, seed)
        return ship, rules, jobs[:: 1 + len(jobs) // count]

    return made


def figures(survival):
    stages = [(each.state[1:], each.state.flooding[1:4], each.sides) for each in survival.stages]
    return repr((survival.s, stages, survival.times, sorted(survival.reached), sorted(survival.full_tanks)))


@pytest.mark.parametrize("seed", SEEDS)
def test_each_stage_has_the_residuals_of_its_flooding_solved_alone(tangled, seed):
    ship, rules, jobs = tangled(seed)
    stages = [stage for each in Assessor(ship).survivals(rules, jobs) for stage in each.stages][::3]
    for stage, alone in zip(stages, solve(ship, [each.state.flooding for each in stages]), strict=True):
        stop = stage.state.flooding.stop
        shared, wanted = (
            [
                (each.side, each.heel, each.draught, each.clearance, np.minimum(each.gz_max, stop.gz))
                for each in sides
            ]
            for sides in (stage.sides, alone)
        )
        assert [each.fate for each in stage.sides] == [each.fate for each in alone]
        assert np.array(shared) == pytest.approx(np.array(wanted), abs=1e-5, nan_ok=True)


@pytest.mark.parametrize("seed", SEEDS)
def test_threads_order_and_room_change_no_digit(tangled, monkeypatch, seed):
    ship, rules, jobs = tangled(seed)
    usual = list(map(figures, Assessor(ship, 1).survivals(rules, jobs)))
    for name in ("_STAGES", "_BODIES", "_LEAST_BLOCK", "_MOST_RESERVED"):
        monkeypatch.setattr(follower, name, 1)
    assert list(map(figures, Assessor(ship, 2).survivals(rules, jobs[::-1]))) == usual[::-1]
    assert len(getattr(follow.follow_all, "signatures", [None])) == 1, (
        "a table of another type compiles it again"
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_mirror_images_change_no_s(tangled, monkeypatch, seed):
    ship, rules, jobs = tangled(seed, 200)
    mirrored = Assessor(ship)
    s = mirrored.judge(rules, jobs).s
    monkeypatch.setattr(mirror, "_WORTH_PROVING", math.inf)
    plain = Assessor(ship)
    assert s == pytest.approx(plain.judge(rules, jobs).s, abs=1e-7)
    assert len(mirrored.memo) < len(plain.memo)


def test_a_ship_that_lolls_is_timed_on_its_worse_side(build):
    """A ventilator on one side makes that side the worse, and the wing on the low side takes more water."""
    waters = []
    for y in (9, -9):
        data = tangled_ship(0) | {"timber": [], "controls": [], "index": {"tanks": "empty"}}
        data["openings"] = [{"name": "Vent", "at": [50, y, 7.5], "kind": "unprotected"}]
        sizes = {"area": 0.2, "f": 0.6, "air_pipe_area": 1.0, "at": [49, 0, 0.2]}
        wings = ["Mid wing P", "Mid wing S"]
        data["connections"] = [{"name": "Cross", "kind": "cross_flooding", "spaces": wings, **sizes}]
        data["draughts"]["deepest"] = {"draught": 4.0, "kg": 9.4}
        found = stability.damage(build(data), flooded=wings[:1])
        assert found.heel * y < 0
        waters.append(found.cross_flooding[0].water)
    assert waters[0] < 0.9 * waters[1]


def test_a_lolling_ship_puts_its_questions_together(build):
    """One round for each set of full tanks would make the time grow as the square of their number."""
    tanks = [space(f"T{n}", "liquid", x=[20 + 10 * n, 30 + 10 * n], z=[-INF, 0.3]) for n in range(6)]
    wings = space("Wing", x=[20, 30], y=[8, INF], z=[0.3, INF], mirror=True)
    keys = {"index": {"tanks": "combinations"}, "connections": [device(0.5, at=[25, 0, 0.4])]}
    ship = build(box_ship([*tanks, wings], (100, 20, 12), 4.0, 10.25, **keys))
    with mock.patch.object(Setup, "run", autospec=True, side_effect=Setup.run) as run:
        found = stability.damage(ship, flooded=["Wing P", *(each["name"] for each in tanks)])
    assert abs(found.heel) > 1
    assert 2 <= run.call_count <= 4


def test_a_failed_solver_in_a_stage_is_an_error(tangled):
    ship, rules, jobs = tangled(1)
    condition, damage = jobs[-1]
    broken = replace(condition, loading=replace(condition.loading, radius=math.nan))
    with pytest.raises(stability.SolverError, match=f"solver failed .* {ship.names_of(damage.spaces)[0]}"):
        Assessor(ship).judge(rules, [(broken, damage)])


def test_uncompiled_kernels_give_the_same_stages(build):
    ship = build(winged(device(0.5)))
    script = (
        "import stability, sys; ship = stability.load_ship(sys.argv[1]);"
        "print(*[each.heel for each in stability.damage(ship, flooded=['Wing S'], heels=[0]).stages])"
    )
    command = [sys.executable, "-W", "ignore", "-c", script, ship.source]
    printed = subprocess.check_output(command, cwd=ROOT, env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    heels = [each.heel for each in stability.damage(ship, flooded=["Wing S"]).stages]
    assert len(heels) > 1
    assert list(map(float, printed.split())) == pytest.approx(heels, abs=1e-7)
