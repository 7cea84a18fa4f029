"""Small pipes, timber on deck and the fore peak. Lengths are in m, and `length` is Lf."""

import math

TIMBER_CLAUSE = "C 2.3.2.3-12"
FORE_PEAK_CLAUSE = "C 2.3.2.3-13"
ANY_TRIM_FORE_PEAK_CLAUSE = "C 2.2.1.1-7"
LEAST_TIMBER_PERMEABILITY = 0.25
GUNWALE_ALLOWANCE = 0.04  # of the breadth: how far inboard a stow's side may stand [2008 IS Code, A 3.3.2]


def small_pipe_section(length: float) -> float:
    """The most, in m², that pipes into a space may total and still be taken not to flood it [C 2.3.2.1-5].

    It is 710 mm² where Lf is under 150 m, and otherwise the section of one pipe of diameter Lf/5000.
    """
    return 710e-6 if length < 150 else math.pi / 4 * (length / 5000) ** 2


def standard_superstructure_height(length: float) -> float:
    """Of the load line rules: 1.8 m up to a length of 75 m, and 2.3 m from 125 m [C 2.3.2.3-12]."""
    return min(max(1.8 + (length - 75) / 100, 1.8), 2.3)


def collision_bulkhead_band(length: float) -> tuple[float, float]:
    """Its least and greatest distance aft of the reference point, in m [C 2.2.1.1-1; SOLAS II-1/12.1].

    They are min(0.05·Lf, 10) and max(0.08·Lf, 0.05·Lf + 3).
    """
    return min(0.05 * length, 10.0), max(0.08 * length, 0.05 * length + 3)
