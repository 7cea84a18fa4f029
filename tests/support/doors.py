"""A box ship for the tests of doors, doors that comply, and waterplanes set by hand."""

import math

from stability.analyses.index.damage_waterplanes import Contributing, ContributingStage
from stability.flooding.waterplane import Plane
from tests.support.ships import INF, box_ship, space

DECK = 10.0
SPACES = [
    space("Steering", "machinery", x=[-INF, 10]),
    space("Engine", "machinery", x=[10, 30]),
    space("Store", "stores", x=[30, 45]),
    space("Hold 2", "dry_cargo", x=[45, 70], z=[2, INF]),
    space("Tank", x=[45, 70], y=[0, INF], z=[-INF, 2], mirror=True),
    space("Hold 1", "dry_cargo", x=[70, 94]),
    space("Peak", x=[94, INF]),
]


def fitted(*keys):
    return dict.fromkeys(keys, True)


SIGNALS = fitted("indicator", "self_monitoring", "indicator_test", "shows_secured", "local_indicator")
SIGNALS |= fitted("bridge_indicator", "emergency_power", "water_protected")
REMOTE = fitted("remote_closing", "master_switch", "mimic_panel", "bridge_start", "remote_indicators")
REMOTE |= fitted("local_alarm", "distinct_sound", "power_alarm", "pressure_alarm")
REMOTE |= {"power": "hydraulic", "power_heel": 30}
ANY = SIGNALS | {
    "name": "D",
    "at": [30, 0, 4],
    "tightness": "watertight",
    "width": 0.8,
    "height": 2.0,
    "design_head": 20,
    "test_head": 20,
    "seal": "gasket",
    "leakage": 0,
    "closes_by_weight": False,
    "remote_opening": False,
    "power": "none",
    "remote_closing": False,
    "type": "hinged",
}
WORKED = ANY | {"hand_heel": 30, "both_sides": True, "instructions": True, "fire_door": "none"}
AT_SEA = WORKED | REMOTE | {"use": "used_at_sea", "type": "sliding"}
CLOSED = WORKED | {"use": "normally_closed", "single_action": True, "notice": "kept_closed_at_sea"}
SHUT = ANY | {
    "use": "permanently_closed",
    "notice": "not_to_be_opened_at_sea",
    "accessible": True,
    "lock": True,
}


def door_ship(doors=None, depth=DECK, spaces=SPACES, particulars=(), **keys):
    """With a depth above the freeboard deck, the hull takes in a superstructure."""
    data = box_ship(spaces, size=(100, 20, depth), **keys)
    given = {"freeboard_deck": DECK, "gross_tonnage": 5000, "ship_type": "general_cargo"} | dict(particulars)
    data["particulars"] |= {key: value for key, value in given.items() if value is not None}
    return data if doors is None else data | {"doors": [without(door) for door in doors]}


def without(door, *keys):
    return {key: value for key, value in door.items() if value is not None and key not in keys}


def stage(ship, flooded, level, *, heel=0.0, is_final=True, filling=(), case=1):
    up = (0.0, math.sin(math.radians(heel)), math.cos(math.radians(heel)))
    wet = [frozenset(ship.spaces_named(names)) for names in (flooded, filling)]
    sea = Plane((50.0, 0.0, level), up)
    return ContributingStage(case, True, "deepest", tuple(flooded), "", is_final, sea, heel, level, *wet)


def floodings(*stages):
    return Contributing(None, stages, {}, (), {})
