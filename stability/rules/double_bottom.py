"""The double bottom, its damage and its structure [2.4]. Lengths are in m."""

CLAUSE = "2.4.1.1"
GIRDERS = "2.4.1.2"
FLOORS = "2.4.1.3"
DOUBLE_SIDES = "2.4.2"

FORWARD_PART = 0.3  # of LC, aft of the forward perpendicular
WIDEST_DUCT_KEEL = 3.0


def least_height(breadth: float) -> float:
    """h, from B' [2.4.1.1]."""
    return min(max(breadth / 20, 0.76), 2.0)


def damage_length(length: float) -> float:
    """From Lf [2.4.1.1]."""
    return min(length ** (2 / 3) / 3, 14.5)


def damage_breadth(breadth: float, is_forward: bool) -> float:
    """From B' [2.4.1.1]."""
    return min(breadth / 6, 10.0 if is_forward else 5.0)


def least_centre_girder(breadth: float) -> float:
    """Its height, from B [2.4.1.2]."""
    return breadth / 16


def greatest_spacing(span: float) -> float:
    """Of girders, floors, side transverses or stringers, from the dimension that governs each [2.4.1, 2.4.2]."""
    return 0.2 * span


def exemption(tonnage: float | None, ship_type: str | None, meets_marpol: bool | None) -> str | None:
    """Why no double bottom is asked for, if what is known shows that none is [2.4.1.1]."""
    if tonnage is not None and tonnage < 500:
        return "the ship is under 500 GT"
    if ship_type in ("gas_carrier", "chemical_carrier"):
        return "gas and chemical carriers are exempt"
    return (
        "a tanker that meets the MARPOL damage rules is exempt"
        if ship_type == "tanker" and meets_marpol
        else None
    )
