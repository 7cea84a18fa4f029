"""The double bottom, its damage and its structure [C 2.4]. Lengths are in m."""

from stability.message import Message

EXTENT = "C 2.4.1.1-1"
EXEMPT = "C 2.4.1.1-2"
LEFT_OUT = "C 2.4.1.1-3"
DAMAGE = "C 2.4.1.1-4(1)"
EMERGENCY_SERVICES = "C 2.4.1.1-4(2)"
TIGHT_GIRDER = "C 2.4.1.2-3"
GIRDER_HEIGHT = "C 2.4.1.2-4"
GIRDER_RELAXED = "C 2.4.1.2-5"
DUCT_KEEL = "C 2.4.1.2-11"

FORWARD_PART = 0.3  # of LC, aft of the forward perpendicular
WIDEST_DUCT_KEEL = 3.0
NEAR_CENTRELINE = 0.25  # of B; watertight girders within this stand for a watertight centre girder


def least_height(breadth: float) -> float:
    """h = B'/20, held between 0.76 and 2 m [C 2.4.1.1-1; SOLAS II-1/9.2]."""
    return min(max(breadth / 20, 0.76), 2.0)


def damage_length(length: float) -> float:
    """min(Lf^(2/3)/3, 14.5 m) [C Table 2.4.1-1; SOLAS II-1/9.8]."""
    return min(length ** (2 / 3) / 3, 14.5)


def damage_breadth(breadth: float, is_forward: bool) -> float:
    """B'/6, and at most 10 m forward or 5 m elsewhere [C Table 2.4.1-1; SOLAS II-1/9.8]."""
    return min(breadth / 6, 10.0 if is_forward else 5.0)


def least_centre_girder(breadth: float) -> float:
    """Its height, from B [C 2.4.1.2-4]."""
    return breadth / 16


def greatest_spacing(span: float) -> float:
    """Of girders, floors, side transverses or stringers [C 2.4.1.2-6, C 2.4.1.3-1, C 2.4.2.1, C 2.4.2.2]."""
    return 0.2 * span


def exemption(tonnage: float | None, ship_type: str | None, meets_marpol: bool | None) -> Message | None:
    """Why no double bottom is asked for, if what is known shows that none is [C 2.4.1.1-2]."""
    if tonnage is not None and tonnage < 500:
        return Message("data.small_ship", tonnage=500)
    if ship_type in ("gas_carrier", "chemical_carrier"):
        return Message("bottom.gas_exempt")
    return Message("bottom.tanker_exempt") if ship_type == "tanker" and meets_marpol else None
