"""Sinkage and free trim at a given heel: Newton's method, with a bracketed search behind it."""

import math
from typing import NamedTuple

from fast.body import Body, buoyancy, must_sink
from fast.immersion import Immersion
from fast.jit import Floats, inlined_kernel, inner_kernel, kernel
from fast.reference import by_address

FLOATS, SINKS, UPENDS, CAPSIZES, FAILED = range(5)

# A ship that finds no balance before this pitch is standing on end.
MAX_PITCH = math.radians(80.0)
_PITCH_STEP = math.radians(2.0)
# Where the tangent puts the balance further off than this, there may well be none.
_FAR_PITCH = math.radians(10.0)
# Newton's last step, as a share of the body's radius. It is applied too, so its square is the error.
EXACT = 3e-6
# The same, for a position that is only passed on the way. Its caller must weigh the doubt that this leaves.
ROUGH = 3e-4
# Rates that are closer together than this tell little of how they change.
_SHORTEST_TURN = math.radians(2.0)
_SAFETY = 4.0
_SLACK = 0.1  # of the trimming moment, where only its sign and rough size are needed
_BRACKET_WIDTH = 1e-12
_NEWTON_STEPS = 12
_BRACKET_STEPS = 300


class Position(NamedTuple):
    """A balance of weight and trimming moment. Slope, rates and bends are derivatives by heel."""

    status: int
    heel: float
    pitch: float
    level: float  # of the sea above G
    gz: float
    slope: float
    pitch_rate: float
    level_rate: float
    pitch_bend: float  # estimated from the position before, and used only for a first guess
    level_bend: float
    doubt: float  # 0 if exact; else more than the error in GZ, or in the height of any point
    energy: float  # the height of G above B. With heel it rises at GZ · cos(pitch).


@inner_kernel
def no_position(status: int, heel: float, pitch: float) -> Position:
    nan = math.nan
    return Position(status, heel, pitch, nan, nan, nan, nan, nan, 0.0, 0.0, 0.0, nan)


@inner_kernel
def _trim_stiffness(water: Immersion) -> float:
    """The trimming moment per radian at constant displacement."""
    if water.area <= 0.0:
        return water.moment_z
    return water.area_xx - water.area_x**2 / water.area + water.moment_z


@inner_kernel
def _respond(water: Immersion, volume: float, moment: float) -> tuple[float, float]:
    """The changes of pitch and level that add this volume and this trimming moment."""
    stiffness = _trim_stiffness(water)
    if water.area <= 0.0 or stiffness <= 0.0:
        return 0.0, 0.0
    pitch = (moment - water.area_x * volume / water.area) / stiffness
    return pitch, (volume - water.area_x * pitch) / water.area


@inner_kernel
def _position(
    body: Body, water: Immersion, heel: float, pitch: float, level: float, gain: float, doubt: float
) -> Position:
    """`gain` is the heeling moment that Newton's last step adds to `water`."""
    cos = math.cos(pitch)
    sin = math.sin(pitch)
    pitch_rate, level_rate = _respond(water, cos * water.area_y, cos * water.area_xy - sin * water.moment_y)
    slope = cos * (water.area_yy + water.moment_z) - water.area_y * level_rate - water.area_xy * pitch_rate
    gz = -(water.moment_y + gain) / body.volume
    status = FLOATS if math.isfinite(gz + slope + pitch + level) else FAILED
    # In this form it is least at the balance, so the square of Newton's last step is its error.
    energy = (level * (water.volume - body.volume) - water.moment_z) / body.volume
    return Position(
        status, heel, pitch, level, gz, slope / body.volume, pitch_rate, level_rate, 0.0, 0.0, doubt, energy
    )


@inner_kernel
def _settle(body: Body, heel: float, pitch: float, level: float, slack: float) -> tuple[float, Immersion]:
    """The level that floats the body at a fixed attitude, or NaN. Volume never falls as the level rises.

    It stops early once the volume still to be found could change the trimming moment by only `slack` of it.
    """
    low = -body.radius
    high = body.radius
    level = min(max(level, low), high)
    last_step = high - low
    for _ in range(_BRACKET_STEPS):
        water = buoyancy(body, heel, pitch, level)
        excess = water.volume - body.volume
        low, high = (low, level) if excess > 0.0 else (level, high)
        if abs(excess) <= 1e-12 * body.volume or high - low < 1e-14 * body.radius:
            return (level if abs(excess) <= 1e-7 * body.volume else math.nan), water
        step = -excess / water.area if water.area > 0.0 else math.inf
        if not (low < level + step < high and abs(step) < last_step):
            step = (low + high) / 2 - level
        elif abs(excess) * body.radius < slack * abs(water.moment_x):
            return level + step, water
        level = level + step
        last_step = abs(step)
    return math.nan, water


@inner_kernel
def _last_balance(body: Body, heel: float, start: float, level: float, water: Immersion) -> float:
    """A pitch beyond which there is surely no balance, measured the way that the ship trims from `start`.

    At one volume, B moves only towards the end that goes down. So at any lesser pitch, within a right angle,
    B lies no further that way than the B of a greater pitch would if it were fixed in the ship. That clears a
    whole arc at once. The water in a pool runs the other way, so nothing is proved of a body that has one.
    """
    way = -1.0 if water.moment_x > 0.0 else 1.0
    last = MAX_PITCH
    pitch = start
    while last > way * start and not len(body.pools):
        flotation = water.area_x / water.area if water.area > 0.0 else 0.0
        turn = way * last - pitch
        pitch = way * last
        level, water = _settle(body, heel, pitch, level * math.cos(turn) - flotation * math.sin(turn), _SLACK)
        # The volume that is still to be found lies within the radius. The rest allows for rounding.
        doubt = (abs(water.volume - body.volume) + 1e-9 * body.volume) * body.radius
        if math.isnan(level) or way * water.moment_x >= -doubt:
            break
        arc = math.atan2(-way * water.moment_x, -water.moment_z)
        arc -= math.asin(doubt / math.hypot(water.moment_x, water.moment_z))
        last -= min(arc, math.pi / 2)
        if arc < _FAR_PITCH:
            break
    return last


@kernel
def bracketed_balance(body: Body, heel: float, pitch: float, level: float) -> Position:
    """Follow the trimming moment from `pitch` to its first stable zero."""
    low = -math.inf
    high = math.inf
    last = math.inf
    for _ in range(_BRACKET_STEPS):
        level, water = _settle(body, heel, pitch, level, 0.0 if math.isfinite(high - low) else _SLACK)
        if math.isnan(level):
            break
        low, high = (low, pitch) if water.moment_x > 0.0 else (pitch, high)
        stiffness = _trim_stiffness(water)
        step = abs(water.moment_x) / stiffness if stiffness > 0.0 else math.inf
        if step < 1e-10 or high - low < _BRACKET_WIDTH:
            return _position(body, water, heel, pitch, level, 0.0, 0.0)
        way = -1.0 if water.moment_x > 0.0 else 1.0
        if math.isinf(high - low):
            if step > _FAR_PITCH and math.isinf(last):
                last = _last_balance(body, heel, pitch, level, water)
            if way * pitch >= last:
                return no_position(UPENDS, heel, pitch)
        # A tangent step cannot jump a narrow hump of righting moment.
        step = way * min(step, _PITCH_STEP)
        if abs(step) > 0.9 * (high - low):
            step = (low + high) / 2 - pitch
        pitch += step
        if abs(pitch) > MAX_PITCH:
            return no_position(UPENDS, heel, pitch)
        if water.area > 0.0:
            level -= water.area_x / water.area * step
    return no_position(FAILED, heel, pitch)


@kernel
def balance(body: Body, heel: float, start_pitch: float, start_level: float, last_step: float) -> Position:
    """The stable balance nearest a first guess, for a body that can float."""
    pitch = start_pitch
    level = start_level
    for _ in range(_NEWTON_STEPS):
        water = buoyancy(body, heel, pitch, level)
        if water.area <= 1e-12 * body.radius**2 or _trim_stiffness(water) <= 0.0 or abs(pitch) > MAX_PITCH:
            break
        pitch_step, level_step = _respond(water, body.volume - water.volume, -water.moment_x)
        step = abs(level_step) / body.radius + abs(pitch_step)
        if step < last_step:
            # No part of the surface moves further than step · radius. This is the most that it can do to GZ.
            leverage = math.sqrt(water.area * abs(water.area_yy)) / body.volume
            doubt = 0.0 if step < EXACT else step * body.radius * _SAFETY * max(leverage, 1.0)
            gain = water.area_y * level_step + water.area_xy * pitch_step
            return _position(body, water, heel, pitch + pitch_step, level + level_step, gain, doubt)
        if abs(pitch_step) > _FAR_PITCH:
            break
        damping = _PITCH_STEP / max(abs(pitch_step), _PITCH_STEP)
        pitch += damping * pitch_step
        level += damping * level_step
    return bracketed_balance(body, heel, start_pitch, start_level)


@kernel
def upright(body: Body, start_pitch: float, start_level: float) -> Position:
    """The balance at zero heel, or the reason that there is none."""
    body = by_address(body)
    if must_sink(body):
        return no_position(SINKS, 0.0, 0.0)
    return balance(body, 0.0, start_pitch, start_level, EXACT)


@kernel
def along_tangent(start: Position, heel: float) -> Position:
    turn = heel - start.heel
    pitch = start.pitch + turn * start.pitch_rate
    level = start.level + turn * start.level_rate
    energy = start.energy + turn * start.gz * math.cos(pitch)
    return Position(start.status, heel, pitch, level, start.gz + turn * start.slope, *start[5:11], energy)


@inlined_kernel
def _bend(change: float, first_rate: float, last_rate: float, turn: float) -> float:
    """The second derivative at the end of the cubic that has this change and these rates."""
    return (2 * first_rate + 4 * last_rate - 6 * change / turn) / turn


@kernel
def heel_to(body: Body, start: Position, heel: float, last_step: float) -> Position:
    """The balance at a nearby heel. At the same heel, it refines a rough one."""
    turn = heel - start.heel
    pitch_bend = start.pitch_bend
    level_bend = start.level_bend
    pitch = start.pitch + turn * (start.pitch_rate + turn * pitch_bend / 2)
    level = start.level + turn * (start.level_rate + turn * level_bend / 2)
    if abs(pitch - start.pitch) > _PITCH_STEP:  # The curve so far is no guide where trim runs away.
        pitch = start.pitch
        level = start.level
    found = balance(body, heel, pitch, level, last_step)
    if abs(turn) > _SHORTEST_TURN:
        pitch_bend = _bend(found.pitch - start.pitch, start.pitch_rate, found.pitch_rate, turn)
        level_bend = _bend(found.level - start.level, start.level_rate, found.level_rate, turn)
    return Position(*found[:8], pitch_bend, level_bend, found.doubt, found.energy)


_LONGEST_STRIDE = math.radians(10.001)
# Newton's last step at a point of a curve. It keeps the error in GZ to about a nanometre.
_FINE = 1e-6


@kernel
def righting_curve(body: Body, start_pitch: float, start_level: float, heels: Floats, out: Floats) -> None:
    """Write the status, pitch, level and GZ at each of the ascending `heels` into a row of `out`.

    Each side is walked outward from upright, so a heel's result does not depend on the rest of the list.
    """
    body = by_address(body)
    origin = upright(body, start_pitch, start_level)
    for side in (1, -1):
        here = origin
        for count in range(len(heels)):
            row = count if side > 0 else len(heels) - 1 - count
            if (heels[row] >= 0.0) != (side > 0):
                continue
            while here.status == FLOATS and here.heel != heels[row]:
                is_near = abs(heels[row] - here.heel) <= _LONGEST_STRIDE
                here = heel_to(
                    body, here, heels[row] if is_near else here.heel + side * _LONGEST_STRIDE, _FINE
                )
            out[row, 0] = here.status
            out[row, 1] = here.pitch
            out[row, 2] = here.level
            out[row, 3] = here.gz
