"""Whole floodings, many at a time."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fast.atomic import take_ticket
from fast.body import Body, must_sink
from fast.equilibrium import CAPSIZES, EXACT, FLOATS, ROUGH, SINKS, Position, balance, no_position
from fast.gz_range import NOT_REACHED, Range, find_equilibrium, positive_range
from fast.immersion import dot, water_axes
from fast.jit import Floats, Integers, Vector, allocating_kernel, inlined_kernel, inner_kernel, merged_kernel
from fast.reference import by_address
from fast.tree import Forest

# What a point means in one flooding.
IGNORED, DRY_AT_REST, ENDS_RANGE = range(3)
# The columns of a result. A side that was not tried has the status NOT_TRIED.
STATUS, HEEL, PITCH, LEVEL, SLOPE, CLEARANCE, LOWEST, RANGE, GZ_MAX, CAUSE, AREA, UPRIGHT, COLUMNS = range(13)
NOT_TRIED = -1
# The stop criteria: the walk ends once it has this lever and this range. No range is sought beyond this heel at
# equilibrium, nor where a point has less than this clearance. None is followed further than this span.
ENOUGH_GZ, ENOUGH_RANGE, GREATEST_HEEL, LEAST_CLEARANCE, SPAN, STOPS = range(6)
# Of points this close in height the first is named, so that rounding never chooses between a mirrored pair.
_SAME_HEIGHT = 1e-9


class Batch(NamedTuple):
    """Floodings of one ship. Flooding k has the members, and the pools, from starts[k] to starts[k + 1]."""

    starts: Integers
    solids: Integers
    weights: Floats
    pools: Floats
    loadings: Floats  # displaced volume, G, radius, and the intact pitch and level
    stops: Floats  # the stop criteria, in metres and radians
    points: Floats
    roles: NDArray[np.int8]  # a row for each flooding, a column for each point


class Work(NamedTuple):
    """Twins are floodings that differ only in the points that must be dry at equilibrium, so they share one curve.

    Set k of twins is floodings[starts[k] : starts[k + 1]].
    """

    floodings: Integers
    starts: Integers
    next_set: Integers  # one number: the first set that no thread has taken


@inlined_kernel
def _lowest(
    gravity: Vector, at: Position, points: Floats, roles: NDArray[np.int8], role: int
) -> tuple[float, int]:
    """The least height above water among the points of at least this role, and whose it is."""
    up = water_axes(at.heel, at.pitch).up
    sea = dot(up, gravity) + at.level
    least = math.inf
    lowest = -1
    for index in range(len(points)):
        height = dot(up, (points[index, 0], points[index, 1], points[index, 2])) - sea
        if roles[index] >= role and height < least:
            least, lowest = height, index if height < least - _SAME_HEIGHT else lowest
    return least, lowest


@allocating_kernel
def body_of(forest: Forest, batch: Batch, index: int) -> Body:
    members = slice(batch.starts[index, 0], batch.starts[index + 1, 0])
    pools = batch.pools[batch.starts[index, 1] : batch.starts[index + 1, 1]]
    loading = batch.loadings[index]
    gravity = (loading[1], loading[2], loading[3])
    return Body(forest, batch.solids[members], batch.weights[members], pools, loading[0], gravity, loading[4])


@allocating_kernel
def downflooding_points(points: Floats, roles: NDArray[np.int8]) -> tuple[Floats, Integers]:
    """The points that end the range, and their numbers."""
    downflooding = np.empty((len(roles), 3))
    names = np.empty(len(roles), np.int64)
    count = 0
    for point in range(len(roles)):
        if roles[point] == ENDS_RANGE:
            for axis in range(3):
                downflooding[count, axis] = points[point, axis]
            names[count] = point
            count += 1
    return downflooding[:count], names


@inner_kernel
def record_rest(
    gravity: Vector, at: Position, points: Floats, roles: NDArray[np.int8], stop: Floats, result: Floats
) -> bool:
    """Write a flooding's equilibrium on one side, into a row of NaN. It returns whether the range is needed."""
    lies_on_side = at.status == FLOATS and abs(math.cos(at.heel)) < 1e-6
    result[STATUS] = CAPSIZES if lies_on_side else at.status
    result[HEEL] = at.heel
    result[PITCH] = at.pitch
    if result[STATUS] != FLOATS:
        return False
    result[LEVEL] = at.level
    result[SLOPE] = at.slope
    result[CAUSE] = NOT_REACHED
    result[CLEARANCE], result[LOWEST] = _lowest(gravity, at, points, roles, DRY_AT_REST)
    if result[CLEARANCE] <= 0.0:
        height, point = _lowest(gravity, at, points, roles, ENDS_RANGE)
        if height <= 0.0:
            result[RANGE], result[GZ_MAX], result[CAUSE], result[AREA] = 0.0, 0.0, point, 0.0
            return False
    return not (abs(at.heel) > stop[GREATEST_HEEL] or result[CLEARANCE] < stop[LEAST_CLEARANCE])


@inner_kernel
def record_range(found: Range, names: Integers, result: Floats) -> None:
    """`names` has the number of each point that could end it."""
    result[STATUS] = found.status
    result[RANGE] = found.extent
    result[GZ_MAX] = found.gz_max
    result[AREA] = found.area
    result[CAUSE] = names[found.cause] if found.cause >= 0 else found.cause


@merged_kernel
def start_upright(body: Body, pitch: float, level: float, stop: Floats, upright_gz: float) -> Position:
    """The balance at zero heel. It is left rough where the ship surely has a lever of more than `upright_gz`."""
    start = no_position(SINKS, 0.0, 0.0) if must_sink(body) else balance(body, 0.0, pitch, level, ROUGH)
    # The rules that have a span also judge the upright GM, so that position is never left rough for them.
    if start.doubt > 0.0 and (stop[SPAN] < math.inf or abs(start.gz) - upright_gz < start.doubt):
        start = balance(body, 0.0, start.pitch, start.level, EXACT)
    return start


@merged_kernel
def equilibrium_on(
    body: Body, start: Position, side: float, upright_gz: float, no_points: Floats
) -> Position:
    """With less lever than `upright_gz` upright, the ship has no preferred side, and both are tried."""
    found = start
    if start.status == FLOATS and side * start.gz >= upright_gz:
        found = no_position(NOT_TRIED, math.nan, math.nan)
    elif start.status == FLOATS:
        found = find_equilibrium(body, start, side, no_points)
    return found


@allocating_kernel
def solve_all(forest: Forest, batch: Batch, upright_gz: float, work: Work, out: Floats) -> None:
    """Solve sets of twins until none is left. `out` has a row for heeling to starboard, and one for port.

    Any number of threads may share the work. No set depends on another, so the results are the same.
    """
    while True:
        taken = take_ticket(work.next_set)
        if taken >= len(work.starts) - 1:
            return
        twins = work.floodings[work.starts[taken] : work.starts[taken + 1]]
        body = by_address(body_of(forest, batch, twins[0]))
        loading = batch.loadings[twins[0]]
        stop = batch.stops[twins[0]]
        downflooding, names = downflooding_points(batch.points, batch.roles[twins[0]])
        start = start_upright(body, loading[5], loading[6], stop, upright_gz)
        for row in range(2):
            side = 1.0 - 2.0 * row
            at = equilibrium_on(body, start, side, upright_gz, downflooding[:0])
            # The range is sought once, and only if one of the twins needs it.
            curve = Range(NOT_TRIED, math.nan, math.nan, NOT_REACHED, math.nan)
            for twin in twins:
                out[twin, row, UPRIGHT] = start.slope
                if record_rest(body.gravity, at, batch.points, batch.roles[twin], stop, out[twin, row]):
                    if curve.status == NOT_TRIED:
                        enough = (stop[ENOUGH_GZ], stop[ENOUGH_RANGE], stop[SPAN])
                        curve = positive_range(body, at, side, downflooding, *enough)
                    record_range(curve, names, out[twin, row])
