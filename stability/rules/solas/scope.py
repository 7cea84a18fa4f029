"""Which ships the index applies to [C 2.3.1.1]."""

CLAUSE = "C 2.3.1.1"
LEAST_LENGTH = 80.0  # Lf, in m
LEAST_TONNAGE = 500.0

PASSENGER = "passenger"
_EXCUSED = {
    "tanker": "a tanker",
    "gas_carrier": "a gas carrier",
    "chemical_carrier": "a chemical carrier",
    "special_purpose": "a special purpose ship under MSC.266(84)",
}
_REDUCED_FREEBOARD = {"bulk_carrier_b60": "B-60", "bulk_carrier_b100": "B-100"}
SHIP_TYPES = (
    *("general_cargo", "container", "roro", "bulk_carrier", "timber_carrier"),
    *_REDUCED_FREEBOARD,
    *_EXCUSED,
    PASSENGER,
)


def exclusion(length: float, tonnage: float | None, ship_type: str | None, deck_cargo: bool) -> str | None:
    """Why the rule does not apply, if what is known shows that it does not [C 2.3.1.1]."""
    if length < LEAST_LENGTH:
        return f"Lf is {length:.2f} m, under {LEAST_LENGTH:g} m"
    if tonnage is not None and tonnage < LEAST_TONNAGE:
        return f"the gross tonnage is {tonnage:g}, under {LEAST_TONNAGE:g}"
    if ship_type in _EXCUSED:
        return f"it is {_EXCUSED[ship_type]}"
    if ship_type in _REDUCED_FREEBOARD and not deck_cargo:
        return f"it is a {_REDUCED_FREEBOARD[ship_type]} bulk carrier without deck cargo"
    return None
