"""The waterplanes of the damages that add to the index."""

import math

import numpy as np
import pytest

import stability
from stability.analyses.index.damage_waterplanes import contributing_stages
from tests.support.ships import box_ship, space
from tests.support.wings import FINAL_DRAUGHT, at_rest, device, winged


def test_stages_of_cross_flooding_against_hand_work(build):
    ship = build(winged(device(0.5)))
    found = contributing_stages(ship, threads=1)
    stages = [s for s in found.stages if (s.condition, s.breached) == ("deepest", ("Wing S",))]
    (heel, draught), first, last = at_rest(), stages[0], stages[-1]
    assert [each.is_final for each in stages] == [False] * 5 + [True]
    assert (first.heel, first.draught) == pytest.approx((math.degrees(heel), draught), abs=1e-6)
    assert [ship.names_of(each.filling) for each in stages] == [(), *[("Wing P",)] * 4, ()]
    assert ship.names_of(last.flooded) == ("Wing P", "Wing S")
    heads, causes = found.worst_heads([(50, -10, 1), (50, 10, 1)], lambda each: each in stages)
    assert heads == pytest.approx([10 * math.sin(heel) + (draught - 1) * math.cos(heel), FINAL_DRAUGHT - 1])
    assert causes == [first, last]


def test_case_numbers_are_those_of_the_damage_command(build):
    spaces = [
        space("Aft", x=[0, 45]),
        space("Bottom", "liquid", x=[45, 60], z=[0, 2]),
        space("Hold", x=[45, 60], z=[2, 10]),
        space("Forward", x=[60, 94]),
        space("Peak", x=[94, 100]),
    ]
    ship = build(box_ship(spaces, trim_sets=[{"name": "aft", "deepest": {"trim": -1.0, "kg": 6.0}}]))
    found = contributing_stages(ship, threads=1)
    assert found.index == stability.attained_index(ship, threads=1)
    cases = [*found.index.cases, *found.index.trim_sets[0].cases]
    assert {n: each.survival.s for n, each in found.outcomes.items()} == {c.number: c.s for c in cases}
    survived = {(each.condition, each.flooded) for each in found.index.floodings if each.s > 0}
    assert {(each.condition, each.breached) for each in found.stages} == survived
    assert {each.governs for each in found.stages} == {True, False}
    for stage in found.stages:
        shown = stability.damage(ship, case=stage.case, heels=[0])
        assert (shown.condition, shown.flooded == stage.breached) == (stage.condition, stage.governs)
        if stage.governs:
            assert shown.draught == pytest.approx(stage.draught)


def test_a_loll_counts_to_both_sides(build):
    spaces = [space("Aft", x=[0, 45]), space("Hold", x=[45, 55], permeability=1), space("Fore", x=[55, 100])]
    found = contributing_stages(build(box_ship(spaces, size=(100, 20, 14), kg=8.9)), threads=1)
    draught = 5 / 0.9
    bm = 400 / 12 / draught
    loll = math.degrees(math.atan(math.sqrt(2 * (8.9 - draught / 2 - bm) / bm)))
    heels = [each.heel for each in found.stages if (each.condition, each.breached) == ("deepest", ("Hold",))]
    assert heels == pytest.approx([loll, -loll], abs=1e-5)


def test_worst_heads_are_the_greatest_depth_under_any_plane(build, monkeypatch):
    found = contributing_stages(build(winged(device(0.5))), threads=1)
    monkeypatch.setattr("stability.analyses.index.damage_waterplanes._DEPTHS_AT_ONCE", 7 * len(found.stages))
    points = np.random.default_rng(1).uniform((0, -10, 0), (100, 10, 12), (50, 3))
    for point, head, cause in zip(points, *found.worst_heads(points), strict=True):
        assert head == pytest.approx(max(-each.sea.clearance(point) for each in found.stages))
        assert head == pytest.approx(-cause.sea.clearance(point))
    heads, causes = found.worst_heads(points[:1], lambda each: False)
    assert (list(heads), causes) == ([-math.inf], [None])
