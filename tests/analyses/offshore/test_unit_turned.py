"""How a unit lies in its file makes no difference to its results."""

import random

import numpy as np
import pytest

from tests.support.box_units import assess, box_unit, check_of, opening
from tests.support.unit_layouts import FAR, part, rectangle, space, turned, unit


def _hull_and_spaces(draw, kind, length, breadth):
    """Each hull is symmetric both ways, so that its curves fork. Only one corner can flood."""
    if kind != "semi_submersible":
        depth = draw.uniform(6, 10)
        hull = [part("Hull", "hull", rectangle((-length, length), (-breadth, breadth), (0, depth)))]
        corner = rectangle((length - draw.uniform(5, 12), FAR), (breadth - draw.uniform(4, 9), FAR))
        return hull, corner, depth, depth * draw.uniform(0.35, 0.55)
    side = draw.uniform(9, 12)
    xs, ys = ([(end - side, end), (-end, side - end)] for end in (length, breadth))
    hull = [part(f"Pontoon {y}", "pontoon", rectangle((-length, length), y, (0, 6))) for y in ys]
    hull += [part(f"Column {x} {y}", "column", rectangle(x, y, (5, 27))) for x in xs for y in ys]
    hull += [part("Deck", "deck", rectangle((-length, length), (-breadth, breadth), (26, 32)))]
    return hull, rectangle((0, FAR), (0, FAR), (9, 20)), 32, draw.uniform(13, 16)


def random_unit(seed):
    draw, kind = random.Random(seed), ("barge", "jack_up", "semi_submersible")[seed % 3]
    length, breadth = draw.uniform(28, 40), draw.uniform(20, 28)
    hull, corner, depth, draught = _hull_and_spaces(draw, kind, length, breadth)
    spaces = [
        space("Corner", corner, permeability=draw.uniform(0.3, 0.95)),
        space("Rest", {"rest": True}, permeability=0),
    ]
    openings = [
        opening((draw.uniform(-25, 25), draw.uniform(-18, 18), depth + draw.uniform(0.5, 6)), kind, kind)
        for kind in ("unprotected", "weathertight")
    ]
    condition = {"name": "A", "mode": "operating", "draught": draught, "kg": 10, "wind": draw.uniform(30, 60)}
    data = unit(kind, hull, spaces, conditions=[condition], openings=openings)
    x, y = draw.uniform(-20, 10), draw.uniform(-15, 5)
    house = rectangle((x, x + 12), (y, y + 8), (depth, depth + draw.uniform(10, 50)))
    data["unit"]["windage"] = [{"name": "House and legs", "shape": "deckhouse", **house}]
    return data


@pytest.mark.parametrize("seed", range(6))
def test_a_unit_turned_or_mirrored_keeps_its_allowable_kg(build, seed):
    def limit(degrees, mirror):
        return assess(build(turned(random_unit(seed), degrees, mirror)), allowable_kg=True).allowable_kg[0]

    plain, angle = limit(0, False), random.Random(seed).uniform(0, 360)
    assert plain.kg > 5
    assert limit(0, True).kg == plain.kg
    assert limit(angle, seed % 2).kg == pytest.approx(plain.kg, abs=0.0011)


@pytest.mark.parametrize(("x", "y"), [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_a_square_unit_that_lolls_is_judged_in_each_of_its_corners(build, x, y):
    """Wall-sided, it lolls about a diagonal to tan² θ = −2 GM / BM."""
    bm, gm, height = 30**2 / 12 / 15, -0.1, 25
    vent = opening((15 + 14 * x, 14 * y, height), "weathertight")
    result = assess(build(box_unit(size=(30, 30, 30), draught=15, kg=7.5 + bm - gm, openings=[vent])))
    assert result.conditions[0].inclination == pytest.approx(np.degrees(np.arctan(0.2)), abs=1e-3)
    assert check_of(result, "intact", "not watertight").actual < (height - 15 - 0.2 * 14 * 2**0.5) + 1e-3
