"""Where a body comes to rest when it is free to incline in any direction, with or without wind."""

import math

from fast.equilibrium import CAPSIZES, FAILED, FLOATS
from fast.equilibrium_any_axis import Attitude, Heeling, moved, no_attitude, wind_lever
from fast.jit import inner_kernel

_LONGEST_STEP = math.radians(2.0)
_LAST_STEP = 1e-8
_NO_LEVER = 1e-9  # as a share of the body's radius; with less, an unstable body prefers neither way
_NEUTRAL = 100.0  # times that for each radian is a stiffness that is neither stable nor unstable
_LEAST_UP = math.cos(math.radians(89.0))  # further over than this, it has capsized
_MOST_STEPS, _MOST_TURNS = 20_000, 6
_LAP, _MOST_LAPS = 2 * math.pi, 4


@inner_kernel
def _downhill(
    at: Attitude, wind: float, wind_slope: float, longest: float, least: float, lean: float
) -> tuple[float, float, bool]:
    """A step in heel and in pitch: Newton's near a stable balance, else along the moment. And whether it leant."""
    # The wind's slope only speeds the search. It is kept from making a stable body look unstable.
    free = (
        max(at.heel_stiffness - at.coupling**2 / at.trim_stiffness, 0.0) if at.trim_stiffness > 0.0 else 0.0
    )
    stiffness = at.heel_stiffness - min(max(wind_slope, -3.0 * free), 0.8 * free)
    mean, half = (stiffness + at.trim_stiffness) / 2, (stiffness - at.trim_stiffness) / 2
    spread, turn = math.hypot(half, at.coupling), math.atan2(-at.coupling, half) / 2
    cos, sin, excess = math.cos(turn), math.sin(turn), at.gz - wind
    strong, weak = cos * excess + sin * at.trim_lever, cos * at.trim_lever - sin * excess
    damping, has_leant = max(math.hypot(strong, weak), least) / longest, False
    if abs(weak) < least and mean - spread < _NEUTRAL * least:
        # A square or round body lolls to a ring of balances, along which nothing moves it.
        has_leant = mean - spread < -_NEUTRAL * least and abs(strong) < 1e3 * least
        weak = lean * longest if has_leant else 0.0
    else:
        weak /= -max(mean - spread, damping)
    strong /= -max(mean + spread, damping)
    return cos * strong - sin * weak, sin * strong + cos * weak, has_leant


@inner_kernel
def settle(heeling: Heeling, start: Attitude, lean: float) -> tuple[Attitude, bool]:
    """Follow the moments from `start` to their first stable balance.

    Where the body could fall either way, the sign of `lean` chooses, and the second result is true. No step
    goes beyond the zero of a tangent, so a narrow hump of righting moment is not jumped.
    """
    at, wind, wind_slope, longest = start, wind_lever(heeling, start), 0.0, _LONGEST_STEP
    least, has_leant, last_heel, last_pitch = _NO_LEVER * heeling.body.radius, False, 0.0, 0.0
    turns = 0
    circled = greatest = 0.0
    for _ in range(_MOST_STEPS):
        if at.status != FLOATS:
            break
        if math.cos(at.heel) * math.cos(at.pitch) < _LEAST_UP:
            return no_attitude(CAPSIZES, at.heel, at.pitch), has_leant
        # The wind's moment drops in steps with a part's height, and a body can swing about such a step for ever.
        # The moment changes with trim too, which can drive it round in a circle. Either way it is then balanced
        # against the greater moment, held steady.
        if turns < _MOST_TURNS and abs(circled) > (_MOST_LAPS - 1) * _LAP:
            greatest = max(greatest, wind)
            if abs(circled) > _MOST_LAPS * _LAP:
                wind, turns = greatest, _MOST_TURNS
        is_steady = turns >= _MOST_TURNS
        heel, pitch, leans = _downhill(at, wind, 0.0 if is_steady else wind_slope, longest, least, lean)
        has_leant, length = has_leant or leans, math.hypot(heel, pitch)
        if length < _LAST_STEP:
            if math.hypot(at.gz - wind, at.trim_lever) <= 1e3 * least:
                actual = wind_lever(heeling, at) if is_steady else wind
                if actual <= wind + least:
                    return at, has_leant
                wind = actual
            elif is_steady and longest > 10 * _LAST_STEP:
                break
            else:  # The swings have closed in on a step before they could be counted.
                turns = _MOST_TURNS
            longest, last_heel, last_pitch = _LONGEST_STEP, 0.0, 0.0
            continue
        if heel * last_heel + pitch * last_pitch < 0.0:
            longest = min(longest, math.hypot(last_heel, last_pitch)) / 2
            turns += longest < _LONGEST_STEP / 10
        else:
            longest = min(1.25 * longest, _LONGEST_STEP)
            if last_heel != 0.0:
                circled += math.atan2(
                    pitch * last_heel - heel * last_pitch, heel * last_heel + pitch * last_pitch
                )
        last_heel, last_pitch = heel * min(longest / length, 1.0), pitch * min(longest / length, 1.0)
        at = moved(heeling, at, at.heel + last_heel / math.cos(at.pitch), at.pitch + last_pitch)
        if at.status == FLOATS and not is_steady:
            before, wind = wind, wind_lever(heeling, at)
            if abs(last_heel) > 0.5 * abs(last_pitch):
                wind_slope = (wind - before) / last_heel
    return no_attitude(FAILED, at.heel, at.pitch), has_leant
