"""The shortcuts in the timing of cross-flooding, against the plain ways."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from fast.stages.hydraulics import share_crossed, time_of
from fast.stages.records import FILLING
from stability.analyses.assessment.reasons import reason_for
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.verdict import index_rules
from stability.flooding.loading_condition import index_condition, named_condition
from stability.rule_sets.rule_set import whole_curve
from tests.support.wings import device, winged

SHARES = (0.2, 0.4, 0.6, 0.8)


def crossed(fillings, time):
    return sum(
        each.water
        * share_crossed((time - each.start) / (each.end - each.start), each.first_head, each.last_head)
        for each in fillings
    )


@pytest.mark.parametrize("seed", range(20))
def test_each_fifth_crosses_when_a_search_finds_it_to(seed):
    random = np.random.default_rng(seed)
    fillings = np.zeros(random.integers(1, 5), FILLING).view(np.recarray)
    for place, each in enumerate(fillings):
        each.start = random.choice([0.0, *fillings.end[:place]])
        each.first_head, each.water, each.end = random.uniform(
            [1, 10, each.start + 5], [6, 900, each.start + 800]
        )
        each.last_head = each.first_head * random.choice([0.0, 0.3, 1.0])
    total = crossed(fillings, 1e4)
    expected = [brentq(lambda t, n=share: crossed(fillings, t) - n * total, 0, 1e4) for share in SHARES]
    assert [time_of(fillings, share) for share in SHARES] == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_each_stage_has_the_s_and_the_reason_of_its_whole_curve(build, seed):
    area, rise = np.random.default_rng(seed).uniform([0.02, 0.0], [0.4, 2.5])
    ship = build(winged(device(area)))
    rules = index_rules(ship)
    given = named_condition(ship, "deepest")
    condition = index_condition(ship, replace(ship.condition("deepest"), kg=given.kg + rise, gm=None))
    jobs = [(condition, damage) for damage in rules.damages(condition)]
    short, whole = (
        [stage for survival in Assessor(ship).survivals(each, jobs) for stage in survival.stages]
        for each in (rules, replace(rules, needs=whole_curve))
    )
    assert any(not stage.state.is_last and stage.actual > 0 for stage in short)
    assert [stage.actual for stage in short] == pytest.approx([stage.actual for stage in whole], abs=1e-6)
    assert list(map(reason_for, short)) == list(map(reason_for, whole))


def survivals_of(judged):
    """In the order of the jobs."""
    found = {}
    for places, (group,) in judged.parts:
        found.update(zip(places, group.survivals(np.arange(len(places))), strict=True))
    return [found[place] for place in range(judged.size)]


@pytest.mark.parametrize("area", [0.02, 0.3])
def test_timing_alone_gives_the_same_times_from_fewer_stages(build, area):
    ship = build(winged(device(area)))
    rules = index_rules(ship)
    condition = named_condition(ship, "deepest")
    jobs = [(condition, damage) for damage in rules.damages(condition)]
    plain, timer = Assessor(ship), Assessor(ship)
    full, timed = plain.judge(rules, jobs), timer.judge(rules, jobs, is_only_timed=True)
    assert full.longest.any()
    assert timed.longest == pytest.approx(full.longest)
    for (_, damage), whole, brief in zip(jobs, survivals_of(full), survivals_of(timed), strict=True):
        assert brief.times == pytest.approx(whole.times)
        assert brief.reached == whole.reached
        assert brief.s >= whole.s - 1e-9
        assert plain.network.may_cross(damage) or not whole.times
    assert len(timer.memo) < len(plain.memo)
