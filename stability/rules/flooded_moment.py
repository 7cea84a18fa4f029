"""The vertical bending moments of a flooded ship [4.4.4.2, 4.3.2.3]. Metres and kN·m; hogging is positive."""

import math

LEAST_BLOCK = 0.6
WAVE_SHARE = 0.45


def block_coefficient(volume: float, length: float, breadth: float, draught: float) -> float:
    """CB, from the displaced volume in m³."""
    return max(volume / (length * breadth * draught), LEAST_BLOCK)


def wave_coefficient(length: float) -> float:
    """C1."""
    if length <= 300:
        return 10.75 - math.pow((300 - length) / 100, 1.5)
    return 10.75 - math.pow(max(length - 350, 0.0) / 150, 1.5)


def distribution(share: float) -> float:
    """C2, at a share of LC from its aft end."""
    return max(min(share / 0.4, 1.0, (1 - share) / 0.35), 0.0)


def wave_moments(length: float, breadth: float, block: float, share: float) -> tuple[float, float]:
    """M_hog and M_sag."""
    common = wave_coefficient(length) * distribution(share) * length**2 * breadth
    return 0.19 * common * block, -0.11 * common * (block + 0.7)


def flooded_moment(still_water: float, wave: float) -> float:
    """M_FD,max from M_SV,max and M_hog, or M_FD,min from M_SV,min and M_sag."""
    return still_water + WAVE_SHARE * wave


def local_moment(greatest: float, least: float) -> float:
    """For local scantlings: the larger in size, with its sign."""
    return max(greatest, least, key=abs)
