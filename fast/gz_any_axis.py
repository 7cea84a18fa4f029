"""Walk the righting and wind levers about one axis, with each event on the way found as a root."""

import math
from typing import NamedTuple

from fast.equilibrium import FAILED, FLOATS, MAX_PITCH
from fast.equilibrium_any_axis import (
    SNAP_STEP,
    STRAIGHT,
    Attitude,
    Bends,
    Heeling,
    axes_about,
    bends_between,
    gz_slope,
    heeled,
    pitch_rate,
    snapped,
    trimming_rate,
    wind_lever,
)
from fast.immersion import dot
from fast.jit import Floats, inner_kernel, merged_kernel

# What happens at a station. The first three are bits, so that a set of them is their sum.
DOWNFLOODS, SECOND_INTERCEPT, VANISHES, NOTHING = 1, 2, 4, 0
# The columns of a trace. HELD is 1 from the station at which the body would trim away. FORK is 1 where
# its trim gives way with no lever to say which way, as a symmetric body's does.
HEEL, PITCH, LEVEL, GZ, WIND, ENERGY, HELD, EVENT, LOWEST, FORK, TRACE_COLUMNS = range(11)

_SHORTEST_STRIDE = math.radians(0.1)
_TRIMS_AWAY = 2e-8  # No stable trim lies even this much heel further on.
_BRACKET_WIDTH = 1e-8
_NO_MARGIN = 1e-8
_NO_TRIMMING = 1e-4  # as a share of the body's radius, for each radian of heel
_ROOT_STEPS = 200
_MOST_SNAPPING = math.radians(5.0)  # of pitch, in all along one curve
_ON_ITS_SIDE = math.radians(80.0)  # where trim only rolls a body about its own z axis, from facet to facet


class Station(NamedTuple):
    at: Attitude
    wind: float
    clearance: float  # of the lowest downflooding point
    lowest: int


@inner_kernel
def station(heeling: Heeling, at: Attitude, points: Floats) -> Station:
    if at.status != FLOATS:
        return Station(at, math.nan, math.nan, -1)
    up = axes_about(heeling.azimuth, at.heel, at.pitch).up
    sea = dot(up, heeling.body.gravity) + at.level
    least = math.inf
    lowest = -1
    for index in range(len(points)):
        height = dot(up, (points[index, 0], points[index, 1], points[index, 2])) - sea
        if height < least:
            least = height
            lowest = index
    return Station(at, wind_lever(heeling, at), least, lowest)


@inner_kernel
def _margin(here: Station, event: int) -> float:
    """Positive until the event."""
    if event == DOWNFLOODS:
        return here.clearance
    return here.at.gz - here.wind if event == SECOND_INTERCEPT else here.at.gz


@merged_kernel
def _root(
    heeling: Heeling, inside: Station, outside: Station, event: int, is_held: bool, points: Floats
) -> Station:
    """By the Illinois method. A curve that starts at a balance starts with no margin, and is halved instead."""
    before = _margin(inside, event)
    after = _margin(outside, event)
    kept = 0
    for _ in range(_ROOT_STEPS):
        width = outside.at.heel - inside.at.heel
        has_margin = before > 100 * _NO_MARGIN
        if width < _BRACKET_WIDTH:
            break
        heel = inside.at.heel + width * (before / (before - after) if has_margin else 0.5)
        bends = bends_between(inside.at, outside.at, is_held)
        middle = station(heeling, heeled(heeling, inside.at, heel, is_held, bends), points)
        margin = _margin(middle, event)
        if middle.at.status != FLOATS or (has_margin and abs(margin) < _NO_MARGIN):
            return middle
        if margin > 0.0:
            inside = middle
            before = margin
            after = after / 2 if kept > 0 else after
            kept = 1
        else:
            outside = middle
            after = margin
            before = before / 2 if kept < 0 else before
            kept = -1
    return inside


@inner_kernel
def _is_surprising(here: Attitude, there: Attitude, is_held: bool) -> bool:
    """Whether the curve bends enough between two stations to hide a change of sign."""
    step = there.heel - here.heel
    surprise = abs(there.gz - here.gz - step * (gz_slope(here, is_held) + gz_slope(there, is_held)) / 2)
    return step > _SHORTEST_STRIDE and surprise > 2e-4 + 0.01 * max(abs(here.gz), abs(there.gz))


@merged_kernel
def _advance(
    heeling: Heeling, here: Station, step: float, watched: int, is_held: bool, bends: Bends, points: Floats
) -> tuple[Station, int]:
    """One step, or less to stop at the first of the watched events."""
    there = station(heeling, heeled(heeling, here.at, here.at.heel + step, is_held, bends), points)
    found = NOTHING
    for event in (DOWNFLOODS, SECOND_INTERCEPT, VANISHES):
        if watched & event and there.at.status == FLOATS and _margin(there, event) <= 0.0:
            there = _root(heeling, here, there, event, is_held, points)
            found = event
    return there, found


@merged_kernel
def _snap(heeling: Heeling, here: Station, reach: float, watched: int, points: Floats) -> tuple[Station, int]:
    """Across a fold. An event on the way is taken at the fold, so that no range gains by it."""
    there = station(heeling, snapped(heeling, here.at, reach), points)
    found = NOTHING
    for event in (VANISHES, SECOND_INTERCEPT, DOWNFLOODS):
        if watched & event and there.at.status == FLOATS and _margin(there, event) <= 0.0:
            found = event
    return (Station(here.at, here.wind, here.clearance, there.lowest) if found else there), found


@inner_kernel
def _record(row: Floats, here: Station, is_held: bool, event: int) -> None:
    row[HEEL] = here.at.heel
    row[PITCH] = here.at.pitch
    row[LEVEL] = here.at.level
    row[GZ] = here.at.gz
    row[WIND] = here.wind
    row[ENERGY] = here.at.energy
    row[HELD] = 1.0 if is_held else 0.0
    row[EVENT] = event
    row[LOWEST] = here.lowest
    row[FORK] = 0.0


@inner_kernel
def _longest_step(here: Station, stride: float, watched: int, is_held: bool) -> float:
    """`stride` of true inclination, and not far past where a tangent meets the wind lever or zero."""
    step = stride if is_held else stride / math.hypot(1.0, pitch_rate(here.at))
    slope = gz_slope(here.at, is_held)
    margin = _margin(here, SECOND_INTERCEPT if watched & SECOND_INTERCEPT else VANISHES)
    if slope < 0.0:
        step = min(step, 1.2 * max(margin, 0.0) / -slope + _SHORTEST_STRIDE)
    return min(step, math.pi - here.at.heel)


@inner_kernel
def trace(
    heeling: Heeling, start: Attitude, is_held: bool, points: Floats, wanted: int, stride: float, out: Floats
) -> int:
    """Write stations from a balance into `out`, and return their count, or −1 where the solver fails.

    The walk ends once the `wanted` events have happened, or GZ vanishes, or the body is upside down. With
    none wanted it ends at the first event. Where the body would trim far away, its trim is held from there on.
    """
    here = station(heeling, start, points)
    step = stride
    passed = NOTHING
    reach = _MOST_SNAPPING
    event = DOWNFLOODS if here.clearance <= 0.0 else NOTHING
    is_past_first = heeling.wind > 0.0 and wanted == NOTHING
    bends = STRAIGHT
    for count in range(len(out)):
        _record(out[count], here, is_held, event)
        passed |= event
        is_done = passed != NOTHING if wanted == NOTHING else passed & wanted == wanted
        if is_done or passed & VANISHES or here.at.heel >= math.pi - 1e-9:
            return count + 1
        is_past_first |= heeling.wind > 0.0 and here.at.gz > here.wind
        watched = (DOWNFLOODS | VANISHES | (SECOND_INTERCEPT if is_past_first else NOTHING)) & ~passed
        step = min(2 * step, _longest_step(here, stride, watched, is_held))
        while True:
            there, event = _advance(heeling, here, step, watched, is_held, bends, points)
            if there.at.status == FAILED:
                return -1
            has_trim = there.at.status == FLOATS and (is_held or abs(there.at.pitch) < MAX_PITCH)
            if has_trim and not _is_surprising(here.at, there.at, is_held):
                break
            step /= 2
            if not has_trim and abs(trimming_rate(here.at)) < _NO_TRIMMING * heeling.body.radius:
                out[count, FORK] = 1.0
            if not has_trim and step < _TRIMS_AWAY:
                reach = reach if here.at.heel < _ON_ITS_SIDE else 0.0
                there, event = _snap(heeling, here, reach, watched, points)
                if there.at.status == FAILED:
                    return -1
                if there.at.status == FLOATS:
                    step = _SHORTEST_STRIDE
                    reach = reach - max(abs(there.at.pitch - here.at.pitch), SNAP_STEP)
                    break
                is_held = True
                out[count, HELD] = 1.0
                bends = STRAIGHT
                step = _longest_step(here, stride, watched, is_held)
        here, bends = there, bends_between(here.at, there.at, is_held)
    return -1
