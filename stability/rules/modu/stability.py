"""What an offshore unit's stability must be [Part P chapters 4 and 5]. Angles are in degrees."""

from typing import Any

import numpy as np

SCOPE_CLAUSE = "P 4.1.1-2"
DOWNFLOODING_CLAUSE = "P 1.2.14"

GM_CLAUSE = "P 4.1.3-1"
STORM_CLAUSE = "P 4.1.3-3"
POSITIVE_MOMENT_CLAUSE = "P 4.2.1-3"
AREA_RATIO_CLAUSES = {
    "jack_up": "P 4.2.2",
    "semi_submersible": "P 4.2.3",
    "ship": "P 4.2.4",
    "barge": "P 4.2.4",
}
INTACT_DRY_CLAUSE = "P 5.2.3(2)(a)"
INTACT_WEATHERTIGHT_CLAUSE = "P 5.2.3(3)(a)"
CHAIN_LOCKER_CLAUSE = "P 5.2.3(2)(c)"

EQUILIBRIUM_CLAUSE = "P 4.1.4-1, -2"
DAMAGED_DRY_CLAUSE = "P 4.1.4-3, 5.2.3(1)"
JACK_UP_RANGE_CLAUSE = "P 4.4.1-2"
COLLISION_HEEL_CLAUSE = "P 4.4.2-3(1)"
COLLISION_WEATHERTIGHT_CLAUSE = "P 4.4.2-3(2), 5.2.3(3)(b)"
COLLISION_RANGE_CLAUSE = "P 4.4.2-3(3)"
COMPARTMENT_HEEL_CLAUSE = "P 4.4.2-4(1)"
COMPARTMENT_DRY_CLAUSE = "P 4.4.2-4(2)"
COMPARTMENT_RANGE_CLAUSE = "P 4.4.2-4(3)"
WEATHERTIGHT_CLAUSE = "P 5.2.3(3)(b)"
# Those that ask for damage criteria in the operating and transit conditions only.
WORKING_CLAUSES = {
    "jack_up": JACK_UP_RANGE_CLAUSE,
    "semi_submersible": "P 4.4.2-3, -4",
    "ship": "P 4.4.3",
    "barge": "P 4.4.3",
}

SEMI_SUBMERSIBLE = "semi_submersible"
JACK_UP = "jack_up"

LIST_TOLERANCE = 1.0  # Floodline's own: the greatest list that counts as upright. Part P has no figure.
COLLISION_HEEL = 17.0
COMPARTMENT_HEEL = 25.0
LEAST_RANGE = 7.0
LEAST_MOMENT_RATIO = 2.0
WEATHERTIGHT_HEIGHT = 4.0  # m above the damaged waterline


def least_area_ratio(unit_type: str) -> float:
    """Of the area under the righting moment to that under the wind moment [P 4.2.2 to 4.2.4; MODU Code 3.3.1]."""
    return 1.3 if unit_type == SEMI_SUBMERSIBLE else 1.4


def is_asked_in_storm(unit_type: str, kind: str) -> bool:
    """Of a kind of damage. Only a jack-up's side and bottom damage applies in every condition [P 4.4.1-1]."""
    return unit_type == JACK_UP and kind == "collision"


def jack_up_range(static_heel: Any) -> Any:
    """The least range with any one compartment flooded: max(7° + 1.5·θs, 10°) [P 4.4.1-2; MODU Code 3.4.2].

    θs is the heel in still water, in degrees, or an array of them. A unit that has none, and so NaN, needs 10°.
    """
    return np.fmax(7.0 + 1.5 * static_heel, 10.0)
