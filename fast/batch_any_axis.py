"""Many floodings of an offshore unit, each inclined about many axes."""

import math
from typing import NamedTuple

import numpy as np

from fast.batch import Batch, body_of, downflooding_points
from fast.body import Body, must_sink
from fast.equilibrium import CAPSIZES, FAILED, FLOATS, SINKS
from fast.equilibrium_any_axis import (
    STRAIGHT,
    Attitude,
    Heeling,
    afloat_at,
    axes_about,
    heel_and_pitch,
    heeled,
    moved,
    no_attitude,
    settle,
    wind_lever,
)
from fast.gz_any_axis import (
    DOWNFLOODS,
    ENERGY,
    EVENT,
    FORK,
    GZ,
    HEEL,
    HELD,
    LEVEL,
    LOWEST,
    NOTHING,
    PITCH,
    SECOND_INTERCEPT,
    TRACE_COLUMNS,
    VANISHES,
    WIND,
    trace,
)
from fast.immersion import dot
from fast.jit import Floats, Integers, Vector, allocating_kernel, inner_kernel, merged_kernel
from fast.reference import by_address
from fast.tree import Forest
from fast.wind import Windage

# How far a curve is followed. REST is the balance alone. AREAS runs from rest at free trim, through the events
# that are wanted. RANGE runs from the balance under the wind to the first event; with no wind, the trim is held.
REST, AREAS, RANGE = range(3)
# The columns of a result. Heels are about the curve's own axis, and NaN where the event does not happen.
# UP and SEA place the water at the balance: the first intercept, where there is wind. FORKS is 1 where the
# body could have gone either way at some point, so that rounding chose the rest of the curve.
STATUS, UP, SEA, FIRST, SECOND, DOWNFLOODING, VANISHING, TRIM_AWAY, OPENING = 0, 1, 4, 5, 6, 7, 8, 9, 10
SPAN, RIGHTING_AREA, WIND_AREA, LIMIT, PEAK, PEAK_SPAN, FORKS, COLUMNS = range(11, 19)

_MOST_STATIONS = 4000
_PEAK_STEPS = 10
_NUDGE = math.radians(0.05)
# A body that lolls is let go again from this many sides, each a nudge off upright.
LOLL_STARTS = 12


class Plan(NamedTuple):
    """What is asked of every curve in a call."""

    walk: int
    wanted: int  # for AREAS, the events to wait for
    area_ends: int  # and those that end the areas
    with_openings: bool
    stride: float
    # A range in wind with less than this span, or this ratio of the levers, gives way to one that starts further
    # over, within this inclination.
    enough_span: float
    enough_peak: float
    most_inclination: float


class Curves(NamedTuple):
    """A row for each curve."""

    floodings: Integers
    equilibria: Floats  # up, and the level of the sea above G
    azimuths: Floats
    winds: Floats
    tables: Floats  # of no columns where the windage gives the moment; one row may serve all
    table_heels: Floats


@allocating_kernel
def find_equilibria(forest: Forest, batch: Batch, windage: Windage, out: Floats) -> None:
    """For each flooding, a row of status, up and level. If it may loll, there is one more for each start."""
    nothing = np.empty(0)
    for index in range(len(out)):
        calm = by_address(Heeling(body_of(forest, batch, index), 0.0, windage, 0.0, nothing, nothing))
        body = calm.body
        loading = batch.loadings[index]
        if must_sink(body):
            out[index, 0, 0] = SINKS
            continue
        for row in range(1 + LOLL_STARTS):
            side = 2 * math.pi * (row - 0.5) / LOLL_STARTS
            nudge = _NUDGE if row else 0.0
            start = afloat_at(
                body, 0.0, nudge * math.cos(side), loading[5] + nudge * math.sin(side), loading[6]
            )
            equilibrium, has_leant = settle(calm, start, 1.0 - 2.0 * (row % 2))
            up = axes_about(0.0, equilibrium.heel, equilibrium.pitch).up
            result = out[index, row]
            result[0] = equilibrium.status
            result[1] = up[0]
            result[2] = up[1]
            result[3] = up[2]
            result[4] = equilibrium.level
            if row == 0 and not has_leant:
                break


@inner_kernel
def _up(heeling: Heeling, row: Floats) -> Vector:
    return axes_about(heeling.azimuth, row[HEEL], row[PITCH]).up


@inner_kernel
def _angle(a: Vector, b: Vector) -> float:
    gap = (a[0] - b[0], a[1] - b[1], a[2] - b[2])
    return 2.0 * math.asin(min(math.sqrt(dot(gap, gap)) / 2, 1.0))


@inner_kernel
def _events(rows: Floats, names: Integers, out: Floats) -> None:
    for index in range(len(rows) - 1, -1, -1):
        row = rows[index]
        if row[HELD]:
            out[TRIM_AWAY] = row[HEEL]
        if row[EVENT] == DOWNFLOODS:
            out[DOWNFLOODING] = row[HEEL]
            out[OPENING] = names[int(row[LOWEST])]
        elif row[EVENT] == SECOND_INTERCEPT:
            out[SECOND] = row[HEEL]
        elif row[EVENT] == VANISHES:
            out[VANISHING] = row[HEEL]
            if rows[0, WIND] > 0.0 and row[WIND] < 1e-7:  # The wind's moment has gone too.
                out[SECOND] = row[HEEL]


@merged_kernel
def _areas(heeling: Heeling, equilibrium: Attitude, rows: Floats, ends: int, out: Floats) -> int:
    """The areas up to the first of `ends`, whose row is returned. The righting area is the energy stored."""
    righting = wind = 0.0
    if equilibrium.heel > 0.0:  # A list to leeward counts against the unit, from upright.
        upright = moved(heeling, equilibrium, 0.0, equilibrium.pitch)
        if upright.status != FLOATS:
            out[STATUS] = FAILED
            return 0
        righting = (equilibrium.energy - upright.energy) / math.cos(equilibrium.pitch)
        wind = equilibrium.heel * (wind_lever(heeling, upright) + rows[0, WIND]) / 2
    least = math.inf
    for index in range(len(rows)):
        row = rows[index]
        before = rows[max(index - 1, 0)]
        righting += (row[ENERGY] - before[ENERGY]) / math.cos((row[PITCH] + before[PITCH]) / 2)
        wind += (row[HEEL] - before[HEEL]) * (row[WIND] + before[WIND]) / 2
        is_last = index == len(rows) - 1 or int(row[EVENT]) & ends != 0
        # Holding the trim must not flatter the unit, so the areas may also end where it trims away.
        if is_last or (row[HELD] > before[HELD] and row[GZ] > row[WIND]):
            ratio = righting / wind if wind > 0.0 else 0.0
            if ratio < least:
                least = ratio
                out[RIGHTING_AREA] = righting
                out[WIND_AREA] = wind
                out[LIMIT] = row[HEEL]
        if is_last:
            return index
    return 0


@merged_kernel
def _peak(heeling: Heeling, rows: Floats, enough: float, out: Floats) -> None:
    """The greatest ratio of the levers, never overstated, and how far on it first is enough."""
    best = -math.inf
    place = 0
    start = _up(heeling, rows[0])
    for index in range(len(rows)):
        ratio = rows[index, GZ] / max(rows[index, WIND], 1e-9)
        if ratio >= enough > best:
            back = (ratio - enough) / (ratio - best) if index else 0.0
            spans = (
                _angle(start, _up(heeling, rows[max(index - 1, 0)])),
                _angle(start, _up(heeling, rows[index])),
            )
            out[PEAK_SPAN] = back * spans[0] + (1.0 - back) * spans[1]
        if ratio > best:
            best = ratio
            place = index
    if 0 < place < len(rows) - 1:
        row = rows[place]
        top = afloat_at(heeling.body, heeling.azimuth, row[HEEL], row[PITCH], row[LEVEL])
        low = rows[place - 1, HEEL]
        high = rows[place + 1, HEEL]
        for _ in range(_PEAK_STEPS):  # Golden section.
            heel = top.heel + 0.382 * ((high if high - top.heel > top.heel - low else low) - top.heel)
            at = heeled(
                heeling, top, heel, rows[place - 1 if heel < row[HEEL] else place, HELD] > 0.0, STRAIGHT
            )
            ratio = at.gz / max(wind_lever(heeling, at), 1e-9) if at.status == FLOATS else -math.inf
            dropped = top.heel if ratio > best else heel
            if ratio > best:
                best = ratio
                top = at
            low, high = (dropped, high) if dropped < top.heel else (low, dropped)
    out[PEAK] = best


@inner_kernel
def _immersions(heeling: Heeling, rows: Floats, points: Floats, spans: Floats) -> None:
    """How far from the first row each point goes under, by straight lines between the rows; inf if it does not."""
    start = last_up = _up(heeling, rows[0])
    last_sea = last_span = 0.0
    for index in range(len(rows)):
        up = _up(heeling, rows[index])
        sea = dot(up, heeling.body.gravity) + rows[index, LEVEL]
        span = _angle(start, up)
        for point in range(len(points)):
            at = (points[point, 0], points[point, 1], points[point, 2])
            depth = sea - dot(up, at)
            if depth > -1e-6 and spans[point] == math.inf:
                back = max(depth, 0.0) / (depth + dot(last_up, at) - last_sea) if index else 0.0
                spans[point] = span - back * (span - last_span)
        last_up = up
        last_sea = sea
        last_span = span


@merged_kernel
def _past_a_graze(heeling: Heeling, rows: Floats, plan: Plan, out: Floats) -> Attitude:
    """The next balance, where a range is cut short by its second intercept. CAPSIZES means that none will do."""
    end = rows[len(rows) - 1]
    is_enough = (
        out[PEAK] >= plan.enough_peak and _angle(_up(heeling, rows[0]), _up(heeling, end)) >= plan.enough_span
    )
    if end[EVENT] == SECOND_INTERCEPT and not is_enough:
        past = afloat_at(heeling.body, heeling.azimuth, end[HEEL] + _NUDGE, end[PITCH], end[LEVEL])
        later, has_leant = settle(heeling, past, 1.0)
        if has_leant:
            out[FORKS] = 1.0
        is_near = math.cos(later.heel) * math.cos(later.pitch) >= math.cos(plan.most_inclination)
        if later.status == FAILED or (
            later.status == FLOATS and is_near and later.heel > end[HEEL] + _NUDGE / 2
        ):
            return later
    return no_attitude(CAPSIZES, end[HEEL], end[PITCH])


@merged_kernel
def _heel_one(
    forest: Forest,
    batch: Batch,
    windage: Windage,
    curves: Curves,
    index: int,
    plan: Plan,
    rows: Floats,
    out: Floats,
    spans: Floats,
    spare: Floats,
) -> int:
    """Solve one curve into `out` and `spans`. Its stations are left in `rows`, and their count returned."""
    flooding = curves.floodings[index]
    azimuth = curves.azimuths[index]
    still = curves.equilibria[index]
    shared = body_of(forest, batch, flooding)
    table = curves.tables[min(index, len(curves.tables) - 1)]
    # A pool remembers its last level, and other threads have this flooding too.
    pools = spare[: len(shared.pools)]
    for pool in range(len(pools)):
        for column in range(pools.shape[1]):
            pools[pool, column] = shared.pools[pool, column]
    own = Body(forest, shared.solids, shared.weights, pools, shared.volume, shared.gravity, shared.radius)
    heeling = by_address(Heeling(own, azimuth, windage, curves.winds[index], curves.table_heels, table))
    body = heeling.body
    heel, pitch = heel_and_pitch(azimuth, (still[0], still[1], still[2]))
    balance = equilibrium = afloat_at(body, azimuth, heel, pitch, still[3])
    if heeling.wind > 0.0 and equilibrium.status == FLOATS:
        balance, has_leant = settle(heeling, equilibrium, 1.0)
        if has_leant:
            out[FORKS] = 1.0
    points, names = downflooding_points(
        batch.points, batch.roles[flooding, : len(batch.points) * plan.with_openings]
    )
    count = 0
    while plan.walk != REST and (
        balance.status == FLOATS or (plan.walk == AREAS and balance.status != FAILED)
    ):
        start, wanted = (equilibrium, plan.wanted) if plan.walk == AREAS else (balance, NOTHING)
        count = trace(heeling, start, heeling.wind == 0.0, points, wanted, plan.stride, rows)
        for row in range(count):
            if rows[row, FORK]:
                out[FORKS] = 1.0
        if count < 0 or plan.walk == AREAS or heeling.wind == 0.0:
            break
        _peak(heeling, rows[:count], plan.enough_peak, out)
        later = _past_a_graze(heeling, rows[:count], plan, out)
        if later.status == CAPSIZES:
            break
        balance = later
        out[PEAK_SPAN] = math.nan
    out[STATUS] = FAILED if count < 0 else balance.status
    if balance.status == FLOATS:
        up = axes_about(azimuth, balance.heel, balance.pitch).up
        out[UP], out[UP + 1], out[UP + 2] = up
        out[SEA] = dot(up, body.gravity) + balance.level
        out[FIRST] = balance.heel
    if count <= 0:
        return 0
    _events(rows[:count], names, out)
    last = count
    out[LIMIT] = rows[count - 1, HEEL]
    if plan.walk == AREAS:
        last = _areas(heeling, equilibrium, rows[:count], plan.area_ends, out) + 1
    out[SPAN] = _angle(_up(heeling, rows[0]), _up(heeling, rows[last - 1]))
    _immersions(heeling, rows[:last], batch.points, spans)
    return count


@allocating_kernel
def heel_all(
    forest: Forest,
    batch: Batch,
    windage: Windage,
    curves: Curves,
    plan: Plan,
    which: Integers,
    out: Floats,
    spans: Floats,
) -> Floats:
    """Solve some of the curves, and return the stations of the last. No curve depends on another."""
    rows = np.empty((_MOST_STATIONS, TRACE_COLUMNS))
    spare = np.empty(batch.pools.shape)
    count = 0
    for index in which:
        count = _heel_one(forest, batch, windage, curves, index, plan, rows, out[index], spans[index], spare)
    return rows[:count]
