"""A box barge as an offshore unit, for tests of what is shown of one."""

from tests.support.ships import space

TOW = {"name": "Tow", "draught": 4, "kg": 6, "wind": 36}
BARE = {
    "format": 1,
    "name": "Box",
    "hull": {"box": [60, 40, 8]},
    "unit": {"type": "barge", "service": "restricted"},
    "conditions": [TOW],
}


def vent(x, y, z):
    return {"name": "Vent", "at": [x, y, z], "kind": "unprotected"}


STATED = {"emergency_power": [{"name": "Generator", "at": [30, 0, 30]}], "approvals": {"bulkheads": "A-1"}}
BARGE = BARE | {
    "unit": BARE["unit"] | STATED,
    "compartments": [space(f"Tank {n}", "liquid", x=[12 * n - 12, 12 * n]) for n in range(1, 6)],
    "openings": [vent(30, 0, 12)],
    "connections": [],
    "doors": [],
}
