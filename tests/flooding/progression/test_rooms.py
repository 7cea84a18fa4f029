"""Rooms that flood in stages behind non-watertight boundaries, on a barge whose states are worked by hand.

It is 100 × 20 × 12 m at a draught of 5 m. Its rooms are 20 m long and lie side by side amidships, so it never trims.
"""

import math
import random
from dataclasses import replace

import pytest
from scipy.optimize import brentq

import stability
from stability.analyses.assessment.survival import Assessor
from stability.flooding.loading_condition import named_condition
from stability.flooding.progression import follower
from stability.flooding.types import DamageCase
from stability.rule_sets.cargo_index import cargo_index
from tests.support.ships import INF, box_ship, space
from tests.support.wings import device, winged

VOLUME = 10_000.0
STARBOARD, MIDDLE, PORT = (-10, -6), (-6, 6), (6, 10)


def wall(one, other, **keys):
    return {"name": f"{one} to {other}", "kind": "non_watertight", "spaces": [one, other], **keys}


WALLS = wall("Wing S", "Hold"), wall("Hold", "Wing P")


def lever(heel, opened, kg, pool=None, water=0.0):
    """GZ with the strips `opened` open to the sea, and `water` m³ in the strip `pool`. Each part is a prism."""
    t = math.tan(heel)
    strips = [(1, 100, 20, 0.0)] + [(-1, 20, high - low, (low + high) / 2) for low, high in opened]
    draught = (VOLUME + water + t * sum(s * a * b * y for s, a, b, y in strips)) / sum(
        s * a * b for s, a, b, _ in strips
    )
    parts = [(s, a, b, y, draught - y * t) for s, a, b, y in strips]
    if pool:
        breadth = pool[1] - pool[0]
        parts.append((-1, 20, breadth, sum(pool) / 2, water / (20 * breadth)))
    y = sum(s * a * b * (middle * h - t * b**2 / 12) for s, a, b, middle, h in parts) / VOLUME
    z = sum(s * a * b * (h**2 + t**2 * b**2 / 12) / 2 for s, a, b, _, h in parts) / VOLUME
    return -y * math.cos(heel) + (z - kg) * math.sin(heel), draught


def at_rest(*state):
    heel = brentq(lambda each: lever(each, *state)[0], -0.01, 0.3, xtol=1e-13)
    return heel, lever(heel, *state)[1]


def water_in(strip, heel, draught):
    return 20 * (strip[1] - strip[0]) * (draught - sum(strip) / 2 * math.tan(heel))


@pytest.fixture
def flood(build):
    def flooded(*connections, breached=("Wing S",), **keys):
        return stability.damage(build(winged(*connections, **keys)), flooded=breached)

    return flooded


def formulas(found):
    return [each.working.partition(" ")[0] for each in found.stages]


def full_stages(found):
    return [set(each.flooded) for each in found.stages if not each.water]


def states(kg):
    """From the starboard wing to the middle, and on to the port wing, as `lever` takes them."""
    found = [([STARBOARD], kg, None, 0.0)]
    for before, strip in (([STARBOARD], MIDDLE), ([STARBOARD, MIDDLE], PORT)):
        end = [*before, strip], kg, None, 0.0
        found += [(before, kg, strip, n / 3 * water_in(strip, *at_rest(*end))) for n in (1, 2)] + [end]
    return found


def test_every_stage_and_phase_of_a_box_is_as_worked_by_hand(flood):
    found = flood(*WALLS, kg=4)
    for stage, state in zip(found.stages, states(4), strict=True):
        heel, draught = at_rest(*state)
        figures = stage.heel, stage.draught, sum(stage.water.values())
        assert figures == pytest.approx((math.degrees(heel), draught, state[-1]), abs=1e-5)
    assert formulas(found) == ["s_intermediate"] * 6 + ["s_final"]
    assert (found.draught, found.reached) == (pytest.approx(6.25), ("Hold", "Wing P"))
    assert found.stages[4].name == "through non-watertight boundaries, step 2, 1/3 filled"


def test_a_stage_on_the_way_gives_s_by_the_intermediate_formula(flood):
    """A vent on the low side ends the range. Once both wings are full the barge is upright, and it is well clear."""
    vent = {"name": "Vent", "kind": "unprotected", "at": [50, -10, 9.15], "into": "Forward"}

    def by_hand(state):
        heel = at_rest(*state)[0]
        under = brentq(lambda each: lever(each, *state)[1] + 10 * math.tan(each) - 9.15, heel, 0.4)
        return (min(lever(under, *state)[0] / 0.05, 1) * min(math.degrees(under - heel) / 7, 1)) ** 0.25

    expected = list(map(by_hand, states(7)[:-1]))
    staged = flood(*WALLS, openings=[vent], kg=7)
    assert [each.s for each in staged.stages[:-1]] == pytest.approx(expected, abs=1e-5)
    assert staged.s == pytest.approx(min(expected), abs=1e-5)
    assert staged.reason.startswith("through non-watertight boundaries, step")
    at_once = flood(*(each | {"kind": "duct"} for each in WALLS), openings=[vent], kg=7)
    assert at_once.s == staged.stages[-1].s > staged.s + 0.005


def test_a_part_filled_phase_can_lose_a_ship_that_survives_every_full_stage(build):
    """Its low room has a free surface while it fills, and none when it is full."""
    spaces = [
        space("Trunk", x=[48, 52], z=[-INF, 1]),
        space("Room", x=[25, 75], z=[1, 3]),
        space("Rest", rest=True),
    ]
    keys = box_ship(spaces, size=(100, 20, 7), kg=8.6, connections=[wall("Trunk", "Room")])
    found = stability.damage(build(keys), flooded=["Trunk"])
    assert min(each.s for each in found.stages if not each.water) > 0.5
    assert (found.s, "1/3 filled" in found.reason) == (0, True)


def test_more_phases_can_be_asked_for(flood):
    stages = flood(WALLS[0], index={"phases": 4}).stages
    whole = water_in(MIDDLE, *at_rest([STARBOARD, MIDDLE], 6))
    assert [each.water["Hold"] for each in stages[1:-1]] == pytest.approx(
        [whole * n / 5 for n in range(1, 5)]
    )


def test_the_rooms_of_a_stage_share_one_surface_and_each_side_is_also_tried_first(flood):
    found = flood(*WALLS, breached=["Hold"])
    assert found.stages[1].water == {"Wing P + Wing S": pytest.approx(2 * 80 * 6.25 / 3)}
    assert sorted(map(sorted, full_stages(found))) == [
        ["Hold"],
        ["Hold", "Wing P"],
        ["Hold", "Wing P", "Wing S"],
        ["Hold", "Wing S"],
    ]
    heel = math.degrees(at_rest([STARBOARD, MIDDLE], 6)[0])
    heels = [each.heel for each in found.stages if not each.water]
    assert (min(heels), max(heels)) == pytest.approx((-heel, heel))
    assert sum(bool(each.water) for each in found.stages) == 2 * 5


def in_a_row(count, **index):
    """Rooms along the centreline, each of which has a boundary with the wing."""
    rooms = [space(f"Room {n}", x=[40 + 2 * n, 42 + 2 * n], y=[-6, 6]) for n in range(count)]
    spaces = [space("Wing", x=[40, 60], y=[-INF, -6]), *rooms, space("Rest", rest=True)]
    walls = [wall("Wing", each["name"]) for each in rooms]
    return box_ship(spaces, size=(100, 20, 12), kg=6, connections=walls, index=index)


def test_every_order_has_every_set_of_rooms_once(build):
    usual = stability.damage(build(in_a_row(3)), flooded=["Wing"])
    every = stability.damage(build(in_a_row(3, orders="every")), flooded=["Wing"])
    assert (len(full_stages(usual)), len(full_stages(every))) == (2, 2**3)
    # Each edge of a cube is one room that fills, and one more stage fills them all.
    assert sum(bool(each.water) for each in every.stages) == 2 * (12 + 1)


def test_too_many_stages_are_refused_and_none_is_dropped(build):
    stability.damage(build(in_a_row(3, orders="every", most_stages=13)), flooded=["Wing"])
    with pytest.raises(stability.InputError, match=r"with Wing breached.*over 12 stages.*index\.most_stages"):
        stability.damage(build(in_a_row(3, orders="every", most_stages=12)), flooded=["Wing"])


def test_a_boundary_that_the_water_does_not_come_to_leaves_a_final_stage(flood):
    high = wall("Wing S", "Wing P", at=[50, 0, 9])
    found = flood(high)
    assert formulas(found) == ["s_final", "s_intermediate", "s_intermediate", "s_final"]
    assert full_stages(found) == [{"Wing S"}, {"Wing P", "Wing S"}]
    assert formulas(flood(high | {"at": [50, 0, 1]}))[0] == "s_intermediate"


def test_the_foot_of_a_boundary_is_found_from_the_rooms(build):
    def first_formula(deck):
        spaces = [space("Low", x=[45, 55], z=[-INF, deck]), space("High", x=[45, 55], z=[deck, INF])]
        keys = box_ship(
            [*spaces, space("Rest", rest=True)], size=(100, 20, 12), kg=6, connections=[wall("Low", "High")]
        )
        return formulas(stability.damage(build(keys), flooded=["Low"]))

    draught = VOLUME / (2000 - 0.95 * 200)
    assert first_formula(draught + 0.05) == ["s_final", "s_final"]
    assert first_formula(draught - 0.05) == ["s_intermediate"] * 3 + ["s_final"]


def test_self_acting_cross_flooding_comes_first(flood):
    found = flood(device(0.5), WALLS[0])
    assert full_stages(found) == [{"Wing S"}, {"Wing P", "Wing S"}, {"Hold", "Wing P", "Wing S"}]
    assert formulas(found).count("s_final") == 1
    assert found.cross_flooding == flood(device(0.5)).cross_flooding


@pytest.mark.parametrize("keys", [{"area": 0.05}, {"area": 0.5, "control": [50, 0, 12]}])
def test_a_boundary_may_give_way_before_a_device_that_is_slow_or_must_be_opened(flood, keys):
    assert {"Hold", "Wing S"} in full_stages(flood(device(**keys), WALLS[0]))


def test_a_duct_from_a_room_fills_with_it(flood):
    found = flood(WALLS[0], WALLS[1] | {"kind": "duct"})
    assert [list(each.water) for each in found.stages] == [[], ["Hold + Wing P"], ["Hold + Wing P"], []]


def test_flooding_through_an_opening_has_phases_where_the_rule_set_asks(build):

    ship = build(winged({"name": "Door", "kind": "opening", "spaces": ["Wing S", "Hold"], "at": [50, -6, 1]}))
    job = named_condition(ship, "deepest"), DamageCase(ship.spaces_named("Wing S"))

    def waters(has_phases):
        (found,) = Assessor(ship).survivals(replace(cargo_index(ship), has_phases=has_phases), [job])
        return [sum(pool.volume for pool in each.state.flooding.pools) for each in found.stages]

    whole = water_in(MIDDLE, *at_rest([STARBOARD, MIDDLE], 6))
    assert waters(False) == [0, 0]
    assert waters(True) == pytest.approx([0, whole / 3, 2 * whole / 3, 0])


def with_rooms(seed):
    """Three lengths, each of a middle room and two wings on two decks, with some of their boundaries leaking."""
    chance = random.Random(seed)
    spaces = [space("Aft", x=[0, 10]), space("Peak", x=[94, 100])]
    walls = []
    for n, x in enumerate([[10, 38], [38, 66], [66, 94]]):
        for deck, z in enumerate([[-INF, 5.6], [5.6, INF]]):
            spaces.append(space(f"Wing {n}{deck}", x=x, y=[6, INF], z=z, mirror=True))
            spaces.append(space(f"Room {n}{deck}", x=x, y=[-6, 6], z=z))
            walls.append(wall(f"Wing {n}{deck}", f"Room {n}{deck}", mirror=True))
        walls.append(wall(f"Room {n}0", f"Room {n}1"))
    return box_ship(spaces, size=(100, 20, 10), kg=7.4, connections=chance.sample(walls, 7))


def test_mirror_images_are_as_if_solved_and_more_orders_never_raise_s(build, monkeypatch):
    def floodings(**index):
        return stability.attained_index(build(with_rooms(0) | {"index": index})).floodings

    mirrored = floodings()
    assert any("non-watertight" in each.reason for each in mirrored)
    for usual, every in zip(mirrored, floodings(orders="every", most_stages=5000), strict=True):
        assert every.s <= usual.s + 1e-9
    monkeypatch.setattr(follower, "mirror_of", lambda *_: None)
    for image, solved in zip(mirrored, floodings(), strict=True):
        assert (image.s, image.reason, image.reached) == (
            pytest.approx(solved.s),
            solved.reason,
            solved.reached,
        )


def test_rooms_that_do_not_touch_are_refused(build):
    with pytest.raises(stability.InputError, match='"Wing S" and "Wing P" share no bulkhead or deck'):
        build(winged(wall("Wing S", "Wing P")))


def test_a_boundary_that_leaks_is_no_watertight_bulkhead(build):
    def collision_bulkhead(*connections):
        checks = stability.check(build(winged(*connections))).checks
        return {each.status for each in checks if each.key.startswith("collision")}

    assert "fail" not in collision_bulkhead()
    assert "fail" in collision_bulkhead(wall("Forward", "Peak"))
