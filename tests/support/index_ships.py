"""Layouts for the tests of the index, and their breaches in a form that can be listed by hand."""

import random
from itertools import pairwise

from stability.damages.zonal.damage_sets import members
from stability.rule_sets.cargo_index import cargo_index
from tests.support.ships import INF, box_ship, space

ENDS = [space("Aft", x=[0, 40]), space("Fore", x=[60, 100])]


def breaches(ship, zones, side="port"):
    """(b, H, p, v, the names in each extent) at the deepest draught."""
    return [
        (
            each.b,
            each.height,
            each.p,
            each.v,
            [" ".join(ship.names_of(members(spaces))) for spaces in each.extents],
        )
        for each in cargo_index(ship).damages.breaches
        if (each.condition, each.side, each.first + 1, each.last + 1) == ("deepest", side, *zones)
    ]


USES = ["void", "liquid", "dry_cargo", "machinery", "stores"]


def random_ship(seed, side=1):
    """Lopsided, with stepped decks and wing bulkheads. `side` −1 gives its mirror image."""
    draw, spaces = random.Random(seed), []
    cuts = [12 + 17 * n + draw.uniform(-5, 5) for n in range(6)]
    for zone, x in enumerate(pairwise([-INF, *cuts, INF])):
        y_cuts = sorted(draw.sample([-5.5, -3, 0, 4, 6], draw.randint(0, 2))) if 1 < zone < 5 else []
        z_cuts = sorted(draw.sample([1.5, 4.0, 7.5, 8.5], draw.randint(0, 2)))
        for y in pairwise([-INF, *y_cuts, INF]):
            for z in pairwise([-INF, *z_cuts, INF]):
                spaces.append(
                    space(f"S{len(spaces)}", draw.choice(USES), x=x, y=sorted(side * each for each in y), z=z)
                )
    openings = [
        {
            "name": kind,
            "kind": kind,
            "at": [draw.uniform(10, 90), side * draw.uniform(-8, 8), draw.uniform(10, 12)],
        }
        for kind in ("unprotected", "weathertight")
    ]
    data = box_ship(spaces, size=(110, 18, 10), draught=6.5, kg=draw.uniform(6.3, 7.1), openings=openings)
    data["draughts"]["light"]["trim"] = -1.0
    return data
