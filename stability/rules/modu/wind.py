"""Wind on an offshore unit [P 3.2.2, 4.1.5]."""

import math

SPEED_CLAUSE = "P 3.2.2-1"
FORCE_CLAUSE = "P 3.2.2-3"
COSINE_CLAUSE = "P 4.1.5-4"
TUNNEL_CLAUSE = "P 4.1.5-5"

LEAST_SPEED = 25.8  # m/s, which every design wind exceeds. It is also the speed after damage.
UNRESTRICTED_SPEEDS = {"operating": 36.0, "storm": 51.5}
DEFAULT_SPEEDS = UNRESTRICTED_SPEEDS | {"transit": 36.0}  # That for transit is Floodline's own.
TRUSS_SHARE = 0.6  # of its outline

# Each height above water in m, and Ch for a centroid below it.
HEIGHT_COEFFICIENTS = (
    (15.3, 1.00),
    (30.5, 1.10),
    (46.0, 1.20),
    (61.0, 1.30),
    (76.0, 1.37),
    (91.5, 1.43),
    (106.5, 1.48),
    (122.0, 1.52),
    (137.0, 1.56),
    (152.5, 1.60),
    (167.5, 1.63),
    (183.0, 1.67),
    (198.0, 1.70),
    (213.5, 1.72),
    (228.5, 1.75),
    (244.0, 1.77),
    (259.0, 1.79),
    (math.inf, 1.80),
)
SHAPE_COEFFICIENTS = {
    "sphere": 0.4,
    "cylinder": 0.5,
    "hull": 1.0,
    "deckhouse": 1.0,
    "smooth_underdeck": 1.0,
    "clustered_deckhouses": 1.1,
    "wires": 1.2,
    "derrick": 1.25,
    "underdeck_beams": 1.3,
    "small_parts": 1.4,
    "isolated": 1.5,
}


def pressure(speed: float) -> float:
    """0.611·V² in N/m², before Ch and Cs, for a speed V in m/s [P 3.2.2-2; MODU Code 3.2.3]."""
    return 0.611 * speed**2
