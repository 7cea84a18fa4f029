"""The vertical bending moments of a flooded ship [C 4.4.4.2, C 4.3.2.3]. Metres and kN·m; hogging positive."""

import math

import numpy as np

LEAST_BLOCK = 0.6
WAVE_SHARE = 0.45
FAST = (0.28, 0.32)  # Cv, over which C2 rises
FLARED = (0.40, 0.50)  # Cf, over which C2 rises in sagging


def block_coefficient(volume: float, length: float, breadth: float, draught: float) -> float:
    """CB, from the displaced volume in m³."""
    return max(volume / (length * breadth * draught), LEAST_BLOCK)


def wave_coefficient(length: float) -> float:
    """C1, from LC in m: 10.75, less ((300 − LC)/100)^1.5 under 300 m or ((LC − 350)/150)^1.5 over 350 m."""
    if length <= 300:
        return 10.75 - math.pow((300 - length) / 100, 1.5)
    return 10.75 - math.pow(max(length - 350, 0.0) / 150, 1.5)


def speed_coefficient(speed: float, length: float) -> float:
    """Cv, from knots [C 4.3.2.3-2]."""
    return 0.2 * speed / math.sqrt(length)


def flare_coefficient(
    cv: float, deck_area: float, waterplane_area: float, length: float, height: float
) -> float:
    """Cf, from Ad and Aw in the forward 0.2 LC, and from zf [C 4.3.2.3-2]."""
    return cv + (deck_area - waterplane_area) / (length * height)


def distribution(share: float, cv: float = 0.0, cf: float = 0.0) -> float:
    """C2, at a share of LC from its aft end. `cf` counts only in sagging [C 4.3.2.3-2]."""
    forward = max(np.interp(cv, FAST, (5 / 7, 0.8)), np.interp(cf, FLARED, (5 / 7, 0.8)))
    return float(np.interp(share, (0.0, 0.4, 0.65, 0.75, 1.0), (0.0, 1.0, 1.0, forward, 0.0)))


def wave_moments(
    length: float, breadth: float, block: float, share: float, cv: float, cf: float
) -> tuple[float, float]:
    """M_hog = 0.19·C1·C2·LC²·B·CB and M_sag = −0.11·C1·C2·LC²·B·(CB + 0.7), in kN·m [C 4.3.2.3]."""
    common = wave_coefficient(length) * length**2 * breadth
    hog = 0.19 * common * distribution(share, cv) * block
    return hog, -0.11 * common * distribution(share, cv, cf) * (block + 0.7)


def flooded_moments(
    still_water: tuple[float, float], wave: tuple[float, float], manual: tuple[float, float] | None
) -> tuple[float, float]:
    """M_FD,max and M_FD,min [C 4.4.4.2-1, C 4.6.5.5]. Each argument is a greatest and a least moment.

    The loading manual's flooded moment takes no wave moment, and counts where it goes further [C 4.4.4.2-2].
    """
    most, least = (moment + WAVE_SHARE * added for moment, added in zip(still_water, wave, strict=True))
    return (max(most, manual[0]), min(least, manual[1])) if manual else (most, least)


def local_moment(greatest: float, least: float) -> float:
    """For local scantlings: the larger in size, with its sign."""
    return max(greatest, least, key=abs)
