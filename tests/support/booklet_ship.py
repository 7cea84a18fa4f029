"""A small box ship with awkward names, a cross-flooded pair of wings, a double bottom and a second set of trims."""

import copy

from tests.support.ships import INF, box_ship, space

SCRIPT, SUM, PANIC, MATHS, JAPANESE = "<script>alert(1)</script>", "=1+1", '#panic("x")', "$x^$", "第1貨物倉"
AWKWARD = (SCRIPT, SUM, PANIC, MATHS, JAPANESE)
IMAGE = "<img src=x onerror=alert(2)>"

_SPACES = [
    space(SCRIPT, "machinery", x=[0, 12]),
    space(SUM, "stores", x=[12, 34], z=[2, INF]),
    space("Bottom", x=[12, 34], z=[-INF, 2]),
    space("Wing", x=[34, 66], y=[6, INF], mirror=True),
    space(JAPANESE, "dry_cargo", x=[34, 66], y=[-6, 6]),
    space(PANIC, x=[66, 90]),
    space(MATHS, x=[90, 100]),
]
DUCT = {"name": "Duct", "kind": "cross_flooding", "spaces": ["Wing P", "Wing S"], "at": [50, 0, 0.5]}
_SHIP = box_ship(
    _SPACES,
    kg=6.5,
    name="</title>{{ 1 + 1 }} <!-- <i>",
    connections=[DUCT | {"area": 0.4, "f": 0.6, "air_pipe_area": 0.1}],
    openings=[
        {"name": IMAGE, "at": [30, 8, 11], "kind": "unprotected", "mirror": True},
        {"name": "Air pipe", "at": [95, 0, 10.5], "kind": "weathertight", "into": MATHS},
    ],
    trim_sets=[{"name": "Stern", "deepest": {"trim": -0.8}}],
)


def ship_keys(**keys):
    return copy.deepcopy(_SHIP | keys)
