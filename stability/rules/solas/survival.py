"""s: the chance of surviving a flooding [2.3.2.3]."""

import math

CLAUSE = "C 2.3.2.3-1"
STAGE_CLAUSE = "C 2.3.2.3-2(1)"
FULL_GZ = 0.12  # m
FULL_RANGE = 16.0  # degrees
STAGE_GZ = 0.05
STAGE_RANGE = 7.0
FREE_HEEL = 25.0
FATAL_HEEL = 30.0
# Floodline's own figures: the rule's formulas assume a ship that is still about level fore and aft.
FATAL_PITCH = 30.0
NOTABLE_PITCH = 10.0
UPRIGHT_GZ = 0.001  # m. Reading: with less lever than this upright, a ship has no preferred side.


def heel_factor(heel: float) -> float:
    """K for a heel at equilibrium in degrees [2.3.2.3]."""
    return math.sqrt(min(max((FATAL_HEEL - abs(heel)) / (FATAL_HEEL - FREE_HEEL), 0.0), 1.0))


def s_final(heel: float, gz_max: float, positive_range: float) -> float:
    """s at final equilibrium, from degrees and metres [2.3.2.3]."""
    reserve = min(gz_max, FULL_GZ) / FULL_GZ * min(positive_range, FULL_RANGE) / FULL_RANGE
    return heel_factor(heel) * math.sqrt(math.sqrt(reserve))


def s_intermediate(heel: float, gz_max: float, positive_range: float) -> float:
    """s of one stage before equalisation, from degrees and metres [2.3.2.3]."""
    reserve = min(gz_max, STAGE_GZ) / STAGE_GZ * min(positive_range, STAGE_RANGE) / STAGE_RANGE
    return 0.0 if abs(heel) > FATAL_HEEL else math.sqrt(math.sqrt(reserve))
