"""The limits and losses of cross-flooding [C 2.3.2.3, IMO MSC.362(92)]. Metres and seconds."""

import math
from collections.abc import Sequence

TIME_CLAUSE = "C 2.3.2.3-2(2)"
CONTROL_CLAUSE = "C 2.3.2.3-10(2)"
INSTANT = 60.0
LONGEST = 600.0
FREE_AIR_SHARE = 0.1  # of the device's section: air pipes this large hold nothing back
_AIR_TO_WATER = 1.222 / 1025


def loss_in_series(parts: Sequence[tuple[float, float]]) -> float:
    """Σk·(S1/S)² of parts given as (S, k), referred to the first one's section. Sections are in m².

    `flow_factor` counts the outlet at the first section. A narrower outlet loses more, which is added here.
    """
    narrowing = max((parts[0][0] / parts[-1][0]) ** 2 - 1, 0.0)
    return sum(k * (parts[0][0] / section) ** 2 for section, k in parts) + narrowing


def flow_factor(total_loss: float) -> float:
    """F = 1/√(Σk + 1)."""
    return 1 / math.sqrt(total_loss + 1)


def free_section(air_section: float) -> float:
    """The most section of devices that air pipes do not hold back: ten times their own [C 2.3.2.3-11]."""
    return air_section / FREE_AIR_SHARE * (1 + 1e-12)


def holds_back(air_section: float, water_section: float) -> bool:
    return water_section > free_section(air_section)


def back_pressure(air_section: float, air_loss: float) -> float:
    """What the air that must leave adds to (S·F)⁻²: Σk gains k_air·(ρ_air/ρ_water)·(S/S_air)²."""
    return air_loss * _AIR_TO_WATER / air_section**2
