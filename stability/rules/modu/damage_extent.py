"""The extent of damage to an offshore unit, its closures and its air gap [Part P]. Metres."""

from collections.abc import Callable, Iterator
from typing import Literal

EXTENT_CLAUSE = "P 4.3.1-1"
BROKEN_PIPE_CLAUSE = "P 4.3.1-3"
SIDE_CLAUSES = {
    "jack_up": "P 4.3.2(1), (2), (4)",
    "semi_submersible": "P 4.3.3(1) to (5)",
    "ship": "P 4.3.4(1), (2), (4)",
    "barge": "P 4.3.4(1), (2), (4)",
}
BOTTOM_CLAUSES = {"jack_up": "P 4.3.2(3)", "ship": "P 4.3.4(3)", "barge": "P 4.3.4(3)"}
BAND_CLAUSE = "P 4.3.3(3)"
PONTOON_CLAUSE = "P 4.3.3(6)"
ONE_COMPARTMENT_CLAUSES = {"jack_up": "P 4.4.1-2", "semi_submersible": "P 4.4.2-4"}

BULKHEAD_CLAUSE = "P 5.1.1-1"
AS_A_SHIP_CLAUSE = "P 5.1.1-4"  # Openings in watertight bulkheads follow C 2.2.2.
VALVE_CLAUSE = "P 5.1.2-1"
SEMI_VALVE_CLAUSE = "P 5.1.2-4"
DOOR_CLAUSE = "P 5.1.2-5"
DOOR_TEST_CLAUSE = "P 5.2.1-5"
USE_CLAUSES = {
    "used_at_sea": "P 5.2.2(1)",
    "normally_closed": "P 5.2.2(2)",
    "permanently_closed": "P 5.2.4(1)",
}
MANHOLE_CLAUSE = "P 5.2.4(2)"
DOOR_STRENGTH_CLAUSE = "P 5.2.2(3)"
SEALED_STRENGTH_CLAUSE = "P 5.2.4(3)"
SCUTTLE_CLAUSE = "P 8.2.3-4"
AIR_GAP_CLAUSES = {"jack_up": "P 8.3.1", "semi_submersible": "P 8.3.2-2"}
FLOATING_AIR_GAP_CLAUSE = "P 8.3.2-1"
BALLAST_CONTROL_CLAUSE = "P 11.1.9-8"
AIR_PIPE_CLAUSE = "P 11.1.10"
EMERGENCY_POWER_CLAUSE = "P 12.1.6-2"

PENETRATION = 1.5
BULKHEAD_SPACING = 3.0
BAND_ABOVE = 5.0
BAND_BELOW = 3.0
LEAST_BAND = 1.5
BAND_DAMAGE_HEIGHT = 3.0
MAT_DEPTH = MAT_DIFFERENCE = 1.5

Station = Literal["ballast_control_room", "weather_deck", "pump_room", "manned_space", "elsewhere"]


def column_spacing(perimeter: float) -> float:
    """A column's vertical bulkheads stay whole if they are this far apart, measured round it [P 4.3.3(4)]."""
    return perimeter / 8


def zone_runs(count: int, are_apart: Callable[[int, int], bool]) -> Iterator[range]:
    """Each run of neighbouring zones, round an outline, that one damage may open [P 4.3].

    Zone n lies between bulkheads n and n + 1, and the numbers go on rising in a second lap. The bulkheads
    inside a run are disregarded. That is ruled out once one of them is far enough from both of its ends.
    """
    firsts = set(range(count))
    for length in range(1, count + 1):
        runs = [
            range(first, last)
            for first, last in ((first, first + length) for first in sorted(firsts))
            if not any(are_apart(first, kept) and are_apart(kept, last) for kept in range(first + 1, last))
        ]
        yield from runs
        firsts = {(run.start - back) % count for run in runs for back in (0, 1)}


def is_mat_struck(depth: float, difference: float) -> bool:
    """Whether it is damaged with the hull [P 4.3.2(3)].

    `depth` is that of its top below the lightest waterline. `difference` is the lesser of those between it
    and the hull in length and in breadth.
    """
    return round(depth, 4) <= MAT_DEPTH and round(difference, 4) <= MAT_DIFFERENCE


def valve_stations(is_semi_submersible: bool) -> tuple[Station, ...]:
    """Where a valve in the damage zone may be worked from. The ballast control room is manned [P 5.1.2-1, -4]."""
    if is_semi_submersible:
        return ("ballast_control_room",)
    return ("weather_deck", "pump_room", "manned_space", "ballast_control_room")


def least_air_gap(crest_level: float) -> float:
    """To be exceeded. `crest_level` is storm tide, high tide and crest, above mean low water [P 8.3.1]."""
    return min(1.2, 0.1 * crest_level)
