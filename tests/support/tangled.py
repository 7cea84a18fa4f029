"""Seeded box ships with every way for water to spread, and damages to try in them."""

import itertools
import random
from dataclasses import replace

from stability.analyses.assessment.verdict import index_rules
from stability.flooding.loading_condition import named_condition
from tests.support.ships import INF, box_ship, space

BAYS = {"Aft": (12, 36), "Mid": (36, 62), "Fore": (62, 88)}
MIDDLE = {f"{bay} {part}": sum(x) / 2 for bay, x in BAYS.items() for part in ("wing", "hold", "bottom")}


def _spaces(draw):
    spaces = [space("Stern", "machinery", x=[-INF, 12]), space("Bow", "stores", x=[88, INF])]
    for bay, x in BAYS.items():
        use = draw.choice(["liquid", "void"])
        spaces += [
            space(f"{bay} wing", use, x=list(x), y=[6.5, INF], z=[1.5, INF], mirror=True),
            space(f"{bay} hold", "dry_cargo", x=list(x), y=[-6.5, 6.5], z=[1.5, INF]),
            space(f"{bay} bottom", "liquid", x=list(x), y=[0, INF], z=[-INF, 1.5], mirror=True),
        ]
    return spaces


def _device(draw, spaces, at):
    keys = {"area": draw.choice([0.03, 0.2, 0.6, 3.0]), "f": 0.6, "air_pipe_area": draw.choice([0.01, 1.0])}
    keys |= {"air_pipe_k": 2.0, "one_way": draw.random() < 0.15}
    keys |= {"control": [at[0], 0, 11]} if draw.random() < 0.15 else {}
    return {"kind": "cross_flooding", "spaces": spaces, "at": at, **keys}


def _connections(draw, is_paired):
    def paired(connection):
        if is_paired:
            return connection | {"mirror": True}
        names = [f"{name} P" if name.endswith(("wing", "bottom")) else name for name in connection["spaces"]]
        return connection | {"spaces": names}

    for bay in BAYS:
        wing, hold, bottom = (f"{bay} {part}" for part in ("wing", "hold", "bottom"))
        x = MIDDLE[wing]
        sides = {"weathertight": draw.random() < 0.5, "follow": draw.random() < 0.8}
        route = [[x, 8, 3], [10, 8, draw.uniform(3, 8)], [5, 8, 3]]
        pipe = {"diameter": draw.choice([0.02, 0.3]), "leak_controlled": draw.random() < 0.5, "route": route}
        choices = [
            _device(draw, [f"{wing} P", f"{wing} S"], [x, 0, draw.choice([1.6, 1.6, 4.2])]),
            _device(draw, [f"{wing} P", f"{wing} S"], [x + 2, 0, 1.6]),
            paired(_device(draw, [wing, bottom], [x, 8, 1.5])),
            _device(draw, [f"{bottom} P", f"{bottom} S"], [x, 0, 0.2]),
            {"kind": "duct", "spaces": [f"{bottom} P", f"{bottom} S"]},
            paired({"kind": "opening", "spaces": [wing, hold], "at": [x, 6.5, draw.uniform(4, 8)], **sides}),
            paired({"kind": "non_watertight", "spaces": [wing, hold]}),
            paired({"kind": "pipe", "spaces": [wing, "Stern"], "follow": sides["follow"], **pipe}),
        ]
        yield from (each for each in choices if draw.random() < 0.27)
    for one, other in itertools.pairwise(BAYS):
        if draw.random() < 0.3:
            at = [BAYS[one][1], 8, draw.choice([1.5, 6])]
            yield paired({"kind": "non_watertight", "spaces": [f"{one} wing", f"{other} wing"], "at": at})


def tangled_ship(seed):
    """The keys of a ship file. Most are symmetric, and some loll."""
    draw = random.Random(seed)
    is_paired = draw.random() < 0.7
    spaces = _spaces(draw)
    points = [
        {"name": "Pipe", "at": [47, 9, draw.uniform(6.5, 10)], "into": "Mid wing", "kind": "weathertight"},
        {"name": "Vent", "at": [8, 7, draw.uniform(7, 11)], "into": "Stern", "kind": "unprotected"},
    ]
    tanks = [f"{bay} bottom {side}" for bay in BAYS for side in "PS" if draw.random() < 0.5]
    contents = [
        {"compartment": name, "density": 0.9, "filling": draw.choice([0.3, 0.8, 1])} for name in tanks
    ]
    return box_ship(
        spaces,
        draught=draw.uniform(3.2, 4.6),
        kg=draw.choice([6.0, 7.0, 8.0, 8.6]),
        openings=[each | {"mirror": True, "follow": draw.random() < 0.3} for each in points],
        connections=[each | {"name": f"C{n}"} for n, each in enumerate(_connections(draw, is_paired))],
        controls=[{"name": "Valve", "at": [6, 0, 12], "space": "Stern"}] * (draw.random() < 0.2),
        timber=[{"name": "Logs", "x": [20, 60], "top": 13}] * (draw.random() < 0.15),
        conditions=[{"name": "Loaded", "draught": 4.0, "kg": 6.5, "tanks": contents}],
        index={
            "tanks": draw.choice(["both", "both", "empty", "combinations"]),
            "orders": draw.choice(["sides", "every"]),
            "progressive_s": draw.choice(["final", "intermediate"]),
            "most_stages": 5000,
        },
    )


def tangled_jobs(ship, seed):
    """A rule set, and the index's damages of up to six spaces in two conditions."""
    draw = random.Random(seed)
    rules = index_rules(ship)
    deepest = named_condition(ship, "deepest")
    damages = [each for each in rules.damages(deepest) if len(each.spaces) <= 6]
    changes = {"has_phases": draw.random() < 0.5, "keeps_weathertight_dry": draw.random() < 0.2}
    rules = replace(rules, exchange_stages=draw.choice([0, 0, 0, 2]), **changes)
    return rules, [
        (each, damage) for each in (deepest, named_condition(ship, "Loaded")) for damage in damages
    ]
