"""Permeability by use and draught [C 2.3.1.2(13)]."""

TANK = "liquid"
TANK_PERMEABILITIES = (0.95, 0.0)
UNIT_STORES = 0.95  # on an offshore unit, whose rule gives no table

_COLUMNS = ("deepest", "partial", "light")
_TABLE = {
    "void": (0.95, 0.95, 0.95),
    "stores": (0.60, 0.60, 0.60),
    "accommodation": (0.95, 0.95, 0.95),
    "machinery": (0.85, 0.85, 0.85),
    TANK: (0.95, 0.95, 0.95),
    "dry_cargo": (0.70, 0.80, 0.95),
    "container": (0.70, 0.80, 0.95),
    "roro": (0.90, 0.90, 0.95),
    "liquid_cargo": (0.70, 0.80, 0.95),
    "timber": (0.35, 0.70, 0.95),
    "wood_chips": (0.60, 0.70, 0.95),
}
USES = tuple(_TABLE)
CARGO_USES = ("dry_cargo", "container", "roro", "liquid_cargo", "timber", "wood_chips")


def permeability(use: str, draught: str) -> float:
    """μ at the deepest, partial or light draught [C 2.3.1.2(13); SOLAS II-1/7-3]. A tank is also tried at 0."""
    return _TABLE[use][_COLUMNS.index(draught)]
