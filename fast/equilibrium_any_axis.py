"""A body inclined about any horizontal axis.

The axis lies at an azimuth from the ship's x axis, towards port. Heel and pitch are as for a ship whose bow
points along it. Levers and stiffnesses are moments over the body's volume.
"""

import math
from typing import NamedTuple

from fast.body import Body, buoyancy_in
from fast.equilibrium import CAPSIZES, FAILED, FLOATS, MAX_PITCH, UPENDS
from fast.immersion import Axes, Immersion, water_axes
from fast.jit import Floats, Vector, inlined_kernel, inner_kernel, kernel, merged_kernel
from fast.reference import by_address
from fast.wind import Windage, tabled, wind_load

# Newton's last steps: of the level as a share of the body's radius, and of pitch. Their squares are the errors.
_LAST_RISE = 1e-5
_LAST_PITCH = 1e-5
_ROUGH_RISE = 3e-3  # will do for a first look, whose pitch is still to be corrected
_FARTHEST_PITCH = math.radians(0.4)  # from the tangent, beyond which a balance is on another branch
_SHORTEST_TURN = math.radians(0.2)  # Rates that are closer together tell little of how they change.
_LEVEL_STEPS, _PITCH_STEPS = 300, 10
# Where a trim gives way, the next is sought this much heel further on, in steps of pitch.
_PAST_FOLD = 1e-4
SNAP_STEP = math.radians(0.25)


Bends = tuple[float, float]  # the second derivatives of pitch and level by heel, used only for a first guess
STRAIGHT = (0.0, 0.0)


class Heeling(NamedTuple):
    """A body, an axis, and a wind square to that axis."""

    body: Body
    azimuth: float
    windage: Windage
    wind: float  # times the moment from the windage, or from the table if it is not empty, gives the lever
    table_heels: Floats
    table: Floats


class Attitude(NamedTuple):
    """The body afloat at one heel and pitch, whether or not its moments balance."""

    status: int
    heel: float
    pitch: float
    level: float  # of the sea above G
    gz: float
    trim_lever: float  # turns it bow up
    energy: float  # the height of G above B
    heel_stiffness: float
    trim_stiffness: float
    coupling: float
    flotation_x: float
    flotation_y: float


@inner_kernel
def no_attitude(status: int, heel: float, pitch: float) -> Attitude:
    nan = math.nan
    return Attitude(status, heel, pitch, nan, nan, nan, nan, nan, nan, nan, nan, nan)


@inner_kernel
def _turned(v: Vector, cos: float, sin: float) -> Vector:
    return cos * v[0] - sin * v[1], sin * v[0] + cos * v[1], v[2]


@kernel
def axes_about(azimuth: float, heel: float, pitch: float) -> Axes:
    axes = water_axes(heel, pitch)
    cos = math.cos(azimuth)
    sin = math.sin(azimuth)
    return Axes(_turned(axes.ahead, cos, sin), _turned(axes.port, cos, sin), _turned(axes.up, cos, sin))


@kernel
def heel_and_pitch(azimuth: float, up: Vector) -> tuple[float, float]:
    """The angles about this axis that give an attitude."""
    x, y, z = _turned(up, math.cos(azimuth), -math.sin(azimuth))
    return math.atan2(y, z), math.atan2(-x, math.hypot(y, z))


@inner_kernel
def _attitude(body: Body, water: Immersion, heel: float, pitch: float, level: float, rise: float) -> Attitude:
    """`rise` is what the level still lacks."""
    volume = body.volume
    layer = water.area * rise
    x, y = (water.area_x / water.area, water.area_y / water.area) if water.area > 0.0 else (0.0, 0.0)
    moment_z = water.moment_z + layer * (level + rise / 2)
    return Attitude(
        FLOATS,
        heel,
        pitch,
        level + rise,
        -(water.moment_y + layer * y) / volume,
        (water.moment_x + layer * x) / volume,
        -moment_z / volume,
        (water.area_yy - y * water.area_y + moment_z) / volume,
        (water.area_xx - x * water.area_x + moment_z) / volume,
        (water.area_xy - x * water.area_y) / volume,
        x,
        y,
    )


@inner_kernel
def _afloat(
    body: Body, azimuth: float, heel: float, pitch: float, level: float, last_rise: float
) -> Attitude:
    """Find the level by Newton's method in a bracket, for a body that can float."""
    axes = axes_about(azimuth, heel, pitch)
    low = -body.radius
    high = body.radius
    level = min(max(level, low), high)
    last_step = high - low
    for _ in range(_LEVEL_STEPS):
        water = buoyancy_in(body, axes, level)
        lack = body.volume - water.volume
        if math.isnan(lack):
            break
        step = lack / water.area if water.area > 1e-12 * body.radius**2 else math.inf
        if abs(step) < last_rise * body.radius or abs(lack) <= 1e-12 * body.volume:
            return _attitude(body, water, heel, pitch, level, step if math.isfinite(step) else 0.0)
        low, high = (level, high) if lack > 0.0 else (low, level)
        if not (low < level + step < high and abs(step) < last_step):
            step = (low + high) / 2 - level
        level = level + step
        last_step = abs(step)
    return no_attitude(FAILED, heel, pitch)


@kernel
def afloat_at(body: Body, azimuth: float, heel: float, pitch: float, level: float) -> Attitude:
    return _afloat(by_address(body), azimuth, heel, pitch, level, _LAST_RISE)


@inlined_kernel
def _rise(start: Attitude, heel_step: float, pitch_step: float) -> float:
    """Of the level, as the body turns about its centre of flotation."""
    return start.flotation_y * math.cos(start.pitch) * heel_step - start.flotation_x * pitch_step


@inner_kernel
def moved(heeling: Heeling, start: Attitude, heel: float, pitch: float) -> Attitude:
    """A nearby attitude."""
    level = start.level + _rise(start, heel - start.heel, pitch - start.pitch)
    return _afloat(heeling.body, heeling.azimuth, heel, pitch, level, _LAST_RISE)


@inlined_kernel
def trimming_rate(at: Attitude) -> float:
    """How fast the lever that turns it bow down grows as the body heels, if its trim is held."""
    return math.cos(at.pitch) * at.coupling + math.sin(at.pitch) * at.gz


@inner_kernel
def pitch_rate(at: Attitude) -> float:
    """How fast the body trims as it heels, if it is free to."""
    return trimming_rate(at) / at.trim_stiffness if at.trim_stiffness > 0.0 else 0.0


@inner_kernel
def gz_slope(at: Attitude, is_held: bool) -> float:
    trimming = 0.0 if is_held else at.coupling * pitch_rate(at)
    return math.cos(at.pitch) * at.heel_stiffness + math.sin(at.pitch) * at.trim_lever - trimming


@inner_kernel
def bends_between(here: Attitude, there: Attitude, is_held: bool) -> Bends:
    turn = there.heel - here.heel
    if turn < _SHORTEST_TURN:
        return STRAIGHT
    before, after = (0.0, 0.0) if is_held else (pitch_rate(here), pitch_rate(there))
    return (after - before) / turn, (_rise(there, 1.0, after) - _rise(here, 1.0, before)) / turn


@inner_kernel
def heeled(heeling: Heeling, start: Attitude, heel: float, is_held: bool, bends: Bends) -> Attitude:
    """At a nearby heel, with the trim held or free. UPENDS means that no stable trim lies near the tangent."""
    body = heeling.body
    turn = heel - start.heel
    tangent = start.pitch if is_held else start.pitch + turn * pitch_rate(start)
    pitch = tangent
    level = start.level + _rise(start, turn, tangent - start.pitch)
    if abs(bends[0]) * turn**2 < _FARTHEST_PITCH / 2:
        pitch = pitch + bends[0] * turn**2 / 2
        level = level + bends[1] * turn**2 / 2
    for count in range(_PITCH_STEPS):
        is_rough = count == 0 and not is_held
        at = _afloat(body, heeling.azimuth, heel, pitch, level, _ROUGH_RISE if is_rough else _LAST_RISE)
        if is_held or at.status != FLOATS:
            return at
        if at.trim_stiffness <= 0.0:
            break
        is_level = not is_rough or abs(at.level - level) < _LAST_RISE * body.radius
        step = -at.trim_lever / at.trim_stiffness
        pitch = pitch + step
        level = at.level + _rise(at, 0.0, step)
        if is_level and abs(step) < _LAST_PITCH:
            gz = at.gz - at.coupling * step
            return Attitude(FLOATS, heel, pitch, level, gz, 0.0, at[6], at[7], at[8], at[9], at[10], at[11])
        if abs(pitch - tangent) > _FARTHEST_PITCH:
            break
    return no_attitude(UPENDS, heel, tangent)


@merged_kernel
def snapped(heeling: Heeling, fold: Attitude, reach: float) -> Attitude:
    """The stable trim that the body falls to where its own gives way. UPENDS means that none is in reach."""
    at = moved(heeling, fold, fold.heel + _PAST_FOLD, fold.pitch)
    side = -math.copysign(1.0, at.trim_lever)
    near = 0.0
    far = reach
    is_bracketed = False
    while far - near > 1e-9 and at.status == FLOATS:
        change = (near + far) / 2 if is_bracketed else min(near + SNAP_STEP, far)
        at = moved(heeling, at, at.heel, fold.pitch + side * change)
        if side * at.trim_lever > 0.0:
            far = change
            is_bracketed = True
        else:
            near = change
    is_found = is_bracketed and at.trim_stiffness > 0.0 and abs(at.pitch) < MAX_PITCH
    return at if is_found or at.status == FAILED else no_attitude(UPENDS, fold.heel, fold.pitch)


@inner_kernel
def wind_lever(heeling: Heeling, at: Attitude) -> float:
    if heeling.wind == 0.0:
        return 0.0
    if len(heeling.table):
        return heeling.wind * tabled(heeling.table_heels, heeling.table, at.heel)
    axes = axes_about(heeling.azimuth, at.heel, at.pitch)
    return heeling.wind * wind_load(heeling.windage, axes, heeling.body.gravity, at.level)[1]


_LONGEST_STEP = math.radians(2.0)
_LAST_STEP = 1e-8
_NO_LEVER = 1e-9  # as a share of the body's radius; with less, an unstable body prefers neither way
_NEUTRAL = 100.0  # times that for each radian is a stiffness that is neither stable nor unstable
_LEAST_UP = math.cos(math.radians(89.0))  # further over than this, it has capsized
_MOST_STEPS, _MOST_TURNS = 20_000, 6
_LAP = 2 * math.pi
_MOST_LAPS = 4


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
    mean = (stiffness + at.trim_stiffness) / 2
    half = (stiffness - at.trim_stiffness) / 2
    spread = math.hypot(half, at.coupling)
    turn = math.atan2(-at.coupling, half) / 2
    cos = math.cos(turn)
    sin = math.sin(turn)
    excess = at.gz - wind
    strong = cos * excess + sin * at.trim_lever
    weak = cos * at.trim_lever - sin * excess
    damping = max(math.hypot(strong, weak), least) / longest
    has_leant = False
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
    at = start
    wind = wind_lever(heeling, start)
    wind_slope = 0.0
    longest = _LONGEST_STEP
    least = _NO_LEVER * heeling.body.radius
    has_leant = False
    last_heel = 0.0
    last_pitch = 0.0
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
                wind = greatest
                turns = _MOST_TURNS
        is_steady = turns >= _MOST_TURNS
        heel, pitch, leans = _downhill(at, wind, 0.0 if is_steady else wind_slope, longest, least, lean)
        has_leant = has_leant or leans
        length = math.hypot(heel, pitch)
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
            longest = _LONGEST_STEP
            last_heel = 0.0
            last_pitch = 0.0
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
        last_heel = heel * min(longest / length, 1.0)
        last_pitch = pitch * min(longest / length, 1.0)
        at = moved(heeling, at, at.heel + last_heel / math.cos(at.pitch), at.pitch + last_pitch)
        if at.status == FLOATS and not is_steady:
            before = wind
            wind = wind_lever(heeling, at)
            if abs(last_heel) > 0.5 * abs(last_pitch):
                wind_slope = (wind - before) / last_heel
    return no_attitude(FAILED, at.heel, at.pitch), has_leant
