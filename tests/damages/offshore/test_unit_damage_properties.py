"""Damage cases on random layouts, against a probe and a search that share nothing with them."""

import itertools
import math
import random

import numpy as np
import pytest

from hullgeom.solid import Solid
from stability.rules.modu.damage_extent import zone_runs
from tests.support.unit_layouts import FAR, floodings, platform, rectangle, space, turned


def random_platform(seed):
    """Boxes crowd the sides and the corners. Each takes what those before it leave."""
    draw, spaces = random.Random(seed), []
    for number in range(7):
        x = sorted(draw.sample([-FAR, 1, 2.2, 4, 6.5, 8, 20, 21.3, 37, 39.2, FAR], 2))
        y = sorted(draw.sample([-FAR, -14.1, -12, 0, 2, 11, 13.8, 14.4, FAR], 2))
        z = sorted(draw.sample([-FAR, 1.5, 4, FAR], 2))
        spaces.append(space(f"S{number}", rectangle(x, y, z), subtract=[each["name"] for each in spaces]))
    return platform(spaces)


def probes():
    """Thin slots, 1.49 m deep, from the bottom up, clear of every bulkhead."""
    for x in (0.5, 1.2, 1.8, 3, 5, 7, 12, 20.5, 30, 38, 38.8, 39.6):
        yield from (((x, x + 0.02), y, (-1, 7)) for y in ((-16, -13.51), (13.51, 16)))
    for y in (-14.5, -13.8, -13, -5, 1, 5, 12, 13.6, 14, 14.7):
        yield from ((x, (y, y + 0.02), (-1, 7)) for x in ((-1, 1.49), (38.51, 41)))


@pytest.mark.parametrize("seed", [1, 43])
def test_each_slot_in_the_side_lies_within_a_case_however_the_unit_is_turned(build, seed):
    ship = build(random_platform(seed))
    found = floodings(ship, 3.5)
    for box in map(Solid.from_box, probes()):
        opened = {each.name for each in ship.compartments if (each.solid & box).volume > 1e-6}
        assert any(opened <= set(case.split("+")) for case in found), box.bounds
    assert floodings(build(turned(random_platform(seed), 17 + 41 * seed, seed % 2)), 3.5) == found


def stepped_side(seed):
    """Boxes on a grid along the port side, each less those before it, and the name in each cell of the grid."""
    draw, spaces, cells = random.Random(seed), [], np.full((5, 4, 4), "Rest")
    grid = [5, 10, 15, 20, 25, 30], [15, 14.5, 14, 13.6, 12], [0, 1.5, 3, 4.5, 6]
    for number in range(6):
        ends = [sorted(draw.sample(range(len(axis)), 2)) for axis in grid]
        own = cells[tuple(slice(*each) for each in ends)]
        if (own == "Rest").any():
            own[own == "Rest"] = f"S{number}"
            box = rectangle(*(sorted([axis[a], axis[b]]) for axis, (a, b) in zip(grid, ends, strict=True)))
            spaces.append(space(f"S{number}", box, subtract=[each["name"] for each in spaces]))
    return platform(spaces), np.pad(cells, ((1, 1), (0, 0), (0, 0)), constant_values="Rest")


@pytest.mark.parametrize("seed", [3, 48])
def test_every_smaller_damage_among_stepped_compartments_is_a_case(build, seed):
    data, cells = stepped_side(seed)
    bulkheads = [0, *(x for x in range(1, 7) if (cells[x, 0] != cells[x - 1, 0]).any()), 7]
    expected = {
        "+".join(sorted(set(cells[aft:fore, :depth, low:high].flat)))
        for first, last in itertools.pairwise(bulkheads)
        for aft, fore in itertools.combinations(range(first, last + 1), 2)
        for low, high in itertools.combinations(range(5), 2)
        for depth in range(1, 5)
    }
    assert expected <= floodings(build(data), 3.5, cause="side damage")


@pytest.mark.parametrize("seed", range(10))
def test_runs_cover_every_least_choice_of_bulkheads_to_disregard(seed):
    draw, count = random.Random(seed), 8
    places = list(itertools.accumulate(draw.choice([0.7, 1.6, 2.5, 3.2, 9]) for _ in range(count)))

    def are_apart(first, last):
        ends = [places[each % count] + each // count * places[-1] for each in (first, last)]
        return math.dist(ends[:1], ends[1:]) >= 3

    def spans(kept):
        return list(itertools.pairwise([*kept, kept[0] + count]))

    choices = (kept for size in range(1, count + 1) for kept in itertools.combinations(range(count), size))
    allowed = [set(kept) for kept in choices if all(are_apart(*span) for span in spans(kept))]
    fullest = [sorted(kept) for kept in allowed if not any(kept < other for other in allowed)]
    assert fullest
    assert {range(*span) for kept in fullest for span in spans(kept)} <= set(zone_runs(count, are_apart))
