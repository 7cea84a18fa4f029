"""s: the chance of surviving a flooding [C 2.3.2.3; SOLAS II-1/7-2].

Each function takes single values, or NumPy arrays of them.
"""

from typing import Any, NamedTuple

import numpy as np

CLAUSE = "C 2.3.2.3-1"
STAGE_CLAUSE = "C 2.3.2.3-2(1)"
# Floodline's own figures, in degrees: the rule's formulas assume a ship that is still about level fore and aft.
FATAL_PITCH = 30.0
NOTABLE_PITCH = 10.0


class Limits(NamedTuple):
    """The figures in s, in metres and degrees."""

    gz: float  # the GZmax and the range that give a final stage s = 1
    range: float
    stage_gz: float  # the same for an intermediate stage
    stage_range: float
    free_heel: float  # θmin
    fatal_heel: float  # θmax


CARGO = Limits(gz=0.12, range=16.0, stage_gz=0.05, stage_range=7.0, free_heel=25.0, fatal_heel=30.0)


def _reserve(gz_max: Any, positive_range: Any, full_gz: float, full_range: float) -> Any:
    product = np.minimum(gz_max, full_gz) / full_gz * np.minimum(positive_range, full_range) / full_range
    return np.sqrt(np.sqrt(product))


def heel_factor(heel: Any, limits: Limits = CARGO) -> Any:
    """K = √((θmax − θe)/(θmax − θmin)), held between 0 and 1, for a heel θe in degrees [C 2.3.2.3-3]."""
    return np.sqrt(
        np.clip((limits.fatal_heel - abs(heel)) / (limits.fatal_heel - limits.free_heel), 0.0, 1.0)
    )


def is_too_steep(heel: Any, is_final: Any, limits: Limits = CARGO) -> Any:
    """Whether the heel alone makes s = 0: from θmax at a final stage, and beyond it at any other."""
    return (abs(heel) > limits.fatal_heel) | (is_final & (abs(heel) == limits.fatal_heel))


def s_final(heel: Any, gz_max: Any, positive_range: Any, limits: Limits = CARGO) -> Any:
    """s at final equilibrium [C 2.3.2.3-3; SOLAS II-1/7-2.3].

    For a cargo ship, s = K · (min(GZmax, 0.12)/0.12 · min(Range, 16)/16)^(1/4).

    Parameters
    ----------
    heel : float or array
        At equilibrium, in degrees, to either side.
    gz_max : float or array
        The greatest righting lever within the range, in m.
    positive_range : float or array
        In degrees, from the equilibrium until GZ vanishes or an unprotected opening goes under.
    """
    return heel_factor(heel, limits) * _reserve(gz_max, positive_range, limits.gz, limits.range)


def s_intermediate(heel: Any, gz_max: Any, positive_range: Any, limits: Limits = CARGO) -> Any:
    """s of one stage before equalisation [C 2.3.2.3-2(1); SOLAS II-1/7-2.2].

    s = (min(GZmax, 0.05)/0.05 · min(Range, 7)/7)^(1/4), or 0 beyond θmax. The parameters are those of `s_final`.
    """
    reserve = _reserve(gz_max, positive_range, limits.stage_gz, limits.stage_range)
    return np.where(is_too_steep(heel, False, limits), 0.0, reserve)[()]
