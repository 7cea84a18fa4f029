"""Pipes, progressive flooding, and what must stay dry at every stage."""

import math

import pytest

import stability
from tests.support.ships import INF
from tests.support.wings import FINAL_DRAUGHT, at_rest, device, lever, winged

HEEL, DRAUGHT = at_rest()
WING_BREACH = [(45, 55), (-INF, -7), (-INF, INF)]


def at_side(above_water):
    """A point on the starboard wing's bulkhead, when that wing alone is flooded."""
    return [50, -6, DRAUGHT + 6 * math.tan(HEEL) + above_water]


def pipe(z=2, **keys):
    """It runs through the starboard wing, 2 m from the shell, and is open in the peak."""
    usual = {"name": "Main", "kind": "pipe", "spaces": ["Peak"], "route": [[41, -8, z], [96, -8, z]]}
    return usual | keys


def door(above_water, **keys):
    return {
        "name": "Door",
        "kind": "opening",
        "spaces": ["Wing S", "Hold"],
        "at": at_side(above_water),
        **keys,
    }


@pytest.fixture
def breach(build):
    return lambda *each, box=WING_BREACH, **keys: stability.damage(build(winged(*each, **keys)), breach=box)


@pytest.mark.parametrize(
    ("pipes", "reached"),
    [
        ([pipe()], True),
        ([pipe(valves=["Peak"])], False),
        ([pipe(area=700e-6)], True),
        ([pipe(area=700e-6, leak_controlled=True)], False),
        ([pipe(area=720e-6, leak_controlled=True)], True),
        ([pipe(area=400e-6, leak_controlled=True, name=name) for name in "AB"], True),
    ],
)
def test_a_cut_pipe_floods_what_it_leads_to_unless_it_has_a_valve_or_is_small(breach, pipes, reached):
    assert breach(*pipes).reached == (("Peak",) if reached else ())


@pytest.mark.parametrize(("diameter", "reached"), [(0.0399, ()), (0.0401, ("Peak",))])
def test_on_a_long_ship_a_small_pipe_is_lf_over_5000(build, diameter, reached):
    data = winged(pipe(diameter=diameter, leak_controlled=True))
    data["hull"]["box"], data["particulars"]["perpendiculars"] = [200, 20, 12], [0, 200]
    data["compartments"][-1]["x"] = [94, 200]
    assert stability.damage(build(data), breach=WING_BREACH).reached == reached


def test_a_pipe_is_whole_outside_the_breached_spaces_and_heights(breach):
    assert breach(pipe(), box=[(45, 55), (-INF, -9.5), (-INF, INF)]).cut == ("Main",)
    assert breach(pipe(), box=[(45, 55), (7, INF), (-INF, INF)]).cut == ()
    assert breach(pipe(), box=[(45, 55), (-INF, -7), (2.5, INF)]).cut == ()
    assert breach(pipe(diameter=1.2), box=[(45, 55), (-INF, -7), (2.5, INF)]).cut == ("Main",)


def test_the_index_cuts_a_pipe_in_just_the_cases_that_reach_it(build):
    ship = build(winged(pipe(route=[[41, -3, 2], [96, -3, 2]])))
    cases = [case for case in stability.attained_index(ship).cases if case.condition == "deepest"]
    cut = {(c.side, c.zones, c.b): stability.damage(ship, case=c.number, heels=[0]).cut for c in cases}
    assert [cut["starboard", (2,), b] for b in (4, 10)] == [(), ("Main",)]
    assert (cut["starboard", (1,), 10], cut["port", (2,), 10], cut["starboard", (3,), 10]) == (
        (),
        ("Main",),
        ("Main",),
    )


def test_flooding_through_a_pipe_never_raises_s(breach):
    """The pipe levels the ship, but it lists first."""
    vent = {"name": "Vent", "kind": "weathertight", "at": at_side(-0.05)}
    found = breach(pipe(spaces=["Wing P"], route=[[50, -8, 1], [50, 8, 1]]), openings=[vent])
    assert [stage.s for stage in found.stages] == [0, 1]
    assert found.s == 0


@pytest.mark.parametrize(("z", "survives"), [(2, False), (11.5, True)])
def test_water_over_a_damaged_pipe_to_an_intact_space(breach, z, survives):
    found = breach(pipe(z, follow=False))
    assert (found.reached, found.s > 0, 'damaged pipe "Main"' in found.reason) == ((), survives, not survives)
    assert found.range_end == 'damaged pipe "Main" goes under'


@pytest.mark.parametrize(("crest", "reached"), [(3, ("Hold",)), (11, ())])
def test_an_open_pipe_carries_water_over_its_highest_point(build, crest, reached):
    loop = pipe(spaces=["Wing S", "Hold"], route=[[50, -7, 1], [50, -6, crest], [50, -5, 1]])
    assert stability.damage(build(winged(loop)), flooded=["Wing S"]).reached == reached


def test_a_dry_internal_opening_ends_the_range_unless_it_is_weathertight(breach):
    end = HEEL + math.radians(4)
    above = lever(end)[1] + 6 * math.tan(end) - at_side(0)[2]
    assert breach(door(above)).s == pytest.approx((4 / 16) ** 0.25)
    assert breach(door(above, weathertight=True)).s == 1
    assert breach(door(above), box=[(0, 10), (-INF, INF), (-INF, INF)]).openings == ()


def test_an_immersed_opening_is_followed_or_else_fatal(build, breach):
    assert breach(door(-0.1, follow=False)).s == 0
    found, both = breach(door(-0.1)), stability.damage(build(winged()), flooded=["Wing S", "Hold"])
    assert (found.reached, found.s, found.heel) == (("Hold",), 1, pytest.approx(both.heel))


def test_flooding_is_followed_to_its_end(breach):
    """The second opening goes under only once the hold has flooded."""
    onward = {"name": "Far", "kind": "opening", "spaces": ["Hold", "Wing P"], "at": [50, 0, 5.6]}
    found = breach(door(-0.1), onward)
    assert [stage.flooded for stage in found.stages] == [
        ("Wing S",),
        ("Hold", "Wing S"),
        ("Hold", "Wing P", "Wing S"),
    ]
    assert found.draught == pytest.approx(10_000 / 1600)


def test_the_case_without_the_opening_counts_if_it_is_worse(build, breach):
    vent = {"name": "Vent", "kind": "unprotected", "at": [50, -10, 7.2]}
    alone = stability.damage(build(winged(openings=[vent])), flooded=["Wing S"]).s
    found = breach(door(-0.1, spaces=["Wing S", "Wing P"]), openings=[vent])
    assert 0 < found.s == pytest.approx(alone)
    assert found.stages[-1].s > alone


def test_an_outer_opening_is_followed_only_when_asked(breach):
    vent = {"name": "Vent", "kind": "weathertight", "at": at_side(-0.1), "into": "Hold"}
    assert breach(openings=[vent]).s == 0
    followed = breach(openings=[vent | {"follow": True}])
    assert (followed.s, followed.reached) == (1, ("Hold",))


def test_s_intermediate_may_stand_for_progressive_flooding(breach):
    vent = {"name": "Vent", "kind": "unprotected", "at": [50, -10, 9.4]}
    final, eased = (
        breach(door(-0.1), openings=[vent], index={"progressive_s": s}) for s in ("final", "intermediate")
    )
    assert 7 < final.range < 16
    assert (final.stages[-1].s, eased.stages[-1].s) == pytest.approx(((final.range / 16) ** 0.25, 1))
    assert eased.stages[0].working.startswith("s_final")


@pytest.mark.parametrize("key", ["escape_hatches", "controls"])
@pytest.mark.parametrize(("above_water", "s"), [(0.01, 1), (-0.01, 0)])
def test_hatches_and_controls_must_be_dry_at_every_stage(breach, key, above_water, s):
    """Each is dry once the ship has equalised, and does not end the range."""
    assert at_side(above_water)[2] > FINAL_DRAUGHT
    assert breach(device(0.5), **{key: [{"name": "It", "at": at_side(above_water)}]}).s == s


@pytest.mark.parametrize(("space", "s"), [("Wing S", 0), ("Wing P", 0), ("Hold", 1)])
def test_a_control_tied_to_a_flooded_space_cannot_be_worked(breach, space, s):
    found = breach(device(0.5), controls=[{"name": "Valve", "at": [50, 0, 13], "space": space}])
    assert (found.s, "cannot be worked" in found.reason) == (s, s == 0)


def test_a_mirrored_ship_with_connections_has_the_same_index(build):
    def ship(side, near, far):
        opening = {"name": "Door", "kind": "opening", "spaces": [near, "Hold"], "at": [50, 6 * side, 6]}
        main = pipe(route=[[20, 8 * side, 2], [96, 3 * side, 7]])
        return build(winged(opening, main, device(0.4, spaces=[near, far], one_way=True), kg=7.5))

    port = stability.attained_index(ship(1, "Wing P", "Wing S"))
    starboard = stability.attained_index(ship(-1, "Wing S", "Wing P"), threads=1)
    assert vars(port.partial) == pytest.approx(vars(starboard.partial), abs=1e-8)
    assert math.fsum(case.p * case.v for case in port.cases) == pytest.approx(6, abs=1e-9)
    assert port.attained < stability.attained_index(build(winged(kg=7.5))).attained


def test_every_opening_has_its_clearance_and_immersion_angle(breach):
    end = math.radians(12)
    height = lever(end)[1] + 10 * math.tan(end)
    openings = [
        {"name": "Pipe", "kind": "weathertight", "at": [50, 10, height], "into": "Wing P", "mirror": True}
    ]
    low, high = breach(openings=openings).openings
    assert (low.name, low.counts, high.counts, high.immersion_angle) == ("Pipe S", False, True, None)
    assert low.immersion_angle == pytest.approx(12, abs=1e-4)
    assert low.clearance == pytest.approx((height - DRAUGHT) * math.cos(HEEL) - 10 * math.sin(HEEL))


def test_a_second_pipe_that_levels_the_ship_does_not_hide_the_first(build):
    vent = {"name": "Vent", "kind": "weathertight", "at": [50, -10, FINAL_DRAUGHT + 0.1]}
    pipes = [
        pipe(name=side, spaces=[f"Wing {side}"], route=[[30, y, 2], [50, y, 2]])
        for side, y in (("S", -9), ("P", -1))
    ]
    data = winged(*pipes, openings=[vent])
    data["compartments"][0]["permeability"] = 0
    found = stability.damage(build(data), breach=[(25, 35), (-INF, 0), (-INF, INF)])
    assert [(stage.flooded[1:], stage.s) for stage in found.stages] == [
        ((), 1),
        (("Wing S",), 0),
        (("Wing P",), 1),
        (("Wing P", "Wing S"), 1),
    ]


def test_a_high_branch_does_not_guard_a_low_one(build):
    branched = pipe(
        spaces=["Wing S", "Hold", "Forward"], route=[[50, -8, 1], [50, 0, 1], [70, 0, 1], [70, 0, 11]]
    )
    assert stability.damage(build(winged(branched)), flooded=["Wing S"]).reached == ("Hold",)


def test_a_whole_pipe_that_is_not_followed_is_fatal_under_water(build):
    low = pipe(spaces=["Wing S", "Hold"], route=[[50, -8, 1], [50, 0, 1]], follow=False)
    found = stability.damage(build(winged(low)), flooded=["Wing S"])
    assert (found.s, found.reached, found.reason[:11]) == (0, (), 'pipe "Main"')


@pytest.mark.parametrize(
    "connection",
    [
        device(at=None, route=[[50, -9, 1], [50, -9, 11], [50, -8, 11], [50, -8, 1], [50, 8, 1]]),
        device(at=None, route=[[50, 8, 1], [50, -8, 1]], one_way=True),
        {"name": "Keel", "kind": "duct", "spaces": ["Wing P", "Peak"], "route": [[50, -8, 1], [96, 0, 1]]},
    ],
)
def test_a_cut_duct_or_device_floods_both_its_spaces(build, breach, connection):
    assert stability.damage(build(winged(connection)), flooded=["Wing S"]).reached == ()
    assert "Wing P" in breach(connection).reached


def test_a_weathertight_internal_opening_gives_way_at_the_final_waterline(breach):
    assert breach(door(-0.1, weathertight=True)).reached == ("Hold",)
    assert breach(door(-0.1, weathertight=True), device(0.5)).reached == ("Wing P",)


def test_water_goes_on_through_ducts_and_through_a_device_that_was_dry(breach):
    duct = {"name": "Duct", "kind": "duct", "spaces": ["Hold", "Peak"]}
    assert breach(door(-0.1), duct).reached == ("Hold", "Peak")
    high = device(0.5, name="High", spaces=["Wing S", "Peak"], at=[50, 6, FINAL_DRAUGHT - 0.05])
    assert breach(high).reached == ()
    assert breach(high, device(0.5)).reached == ("Peak", "Wing P")


def test_a_lolling_ship_spreads_water_on_either_side(build):
    """With the hold flooded it lolls about 12°."""
    data = winged(
        {"name": "Door", "kind": "opening", "spaces": ["Hold", "Wing P"], "at": [50, 6, 6.3]}, kg=9.37
    )
    assert stability.damage(build(data), flooded=["Hold"]).reached == ("Wing P",)
    assert stability.damage(build(data, overrides={"draughts.deepest.kg": 8}), flooded=["Hold"]).reached == ()


def test_the_control_of_a_device_must_be_dry(breach):
    assert breach(device(0.5, control=at_side(-0.01))).reason.startswith(
        'before cross-flooding: control of "Duct"'
    )


def test_following_one_opening_leaves_another_of_its_name(breach):
    outer = {"name": "Door", "kind": "unprotected", "at": at_side(-0.1), "into": "Hold", "follow": True}
    assert breach(door(-0.1, follow=False), openings=[outer]).s == 0


def test_what_a_cut_pipe_floods_is_judged_by_s_final(breach):
    vent = {"name": "Vent", "kind": "unprotected", "at": [50, -10, 9.4]}
    open_pipe = pipe(spaces=["Wing S", "Hold"], route=[[50, -8, 1], [50, 0, 1]])
    final, eased = (
        breach(open_pipe, openings=[vent], index={"progressive_s": s}) for s in ("final", "intermediate")
    )
    assert eased.s == final.s < 1
