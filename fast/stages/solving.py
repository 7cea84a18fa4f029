"""Solve one stage. A body is solved once, however many stages have it or its mirror image."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fast.batch import (
    CAUSE,
    COLUMNS,
    ENDS_RANGE,
    ENOUGH_GZ,
    ENOUGH_RANGE,
    IGNORED,
    LOWEST,
    SPAN,
    STATUS,
    UPRIGHT,
    equilibrium_on,
    record_range,
    record_rest,
    start_upright,
)
from fast.body import FIRST, STOWED, SURFACE, Body
from fast.equilibrium import FAILED, Position
from fast.gz_range import Range, positive_range
from fast.jit import Floats, helper_kernel, inlined_kernel, merged_kernel
from fast.reference import by_address, by_value
from fast.stages.bodies import Bench, key_of, lay_out, load_of
from fast.stages.memo import POOLED, POSITION, REST, UPRIGHT_SLOPE, Key, Memo, find, mixed, new_row, shelve
from fast.stages.records import NONE, SOLVER_FAILED, Damages, Log, Network, Record, Refused
from fast.stages.sea import Gauge
from fast.stages.sets import has, union


class Run(NamedTuple):
    """All the tables of one block of damages. Threads may share `memo`, and nothing else that is written."""

    net: Network
    damages: Damages
    bench: Bench
    gauge: Gauge
    memo: Memo
    log: Log


@inlined_kernel
def _still(body: Body) -> None:
    """A pool remembers its last surface, which would let one curve change the last digits of the next."""
    for pool in range(len(body.pools)):
        for axis in range(3):
            body.pools[pool, SURFACE + axis] = body.pools[pool, STOWED + axis]


@inlined_kernel
def _position(rows: Floats, row: int, side: int) -> Position:
    at = rows[row, side * POSITION :]
    return Position(int(at[0]), at[1], at[2], at[3], at[4], at[5], at[6], at[7], at[8], at[9], at[10], at[11])


@inlined_kernel
def _reflected(at: Position) -> Position:
    rates = (-at.pitch_rate, -at.level_rate)
    return Position(at.status, 0.0 - at.heel, at.pitch, at.level, -at.gz, at.slope, *rates, *at[8:])


@inlined_kernel
def _note_grades(grades: NDArray[np.uint8], net: Network, body: Body, first: int, image: int) -> None:
    for space in range(len(grades)):
        grades[space] = 0
    in_sea = int(body.pools[0, FIRST]) if len(body.pools) else len(body.solids)
    for member in range(first, len(body.solids)):
        space = body.solids[member] - 1
        grade = net.spaces[net.spaces[space].twin if image else space].grade
        grades[space] = grade if member < in_sea else POOLED


@merged_kernel
def _new_rest(
    memo: Memo, key: Key, body: Body, method: Record, level: float, stop: Floats, sides: int
) -> int:
    _still(body)
    start = start_upright(body, method.pitch, level, stop, method.upright_gz)
    row = new_row(memo.rests, key)
    memo.rests.rows[row, UPRIGHT_SLOPE] = start.slope
    for side in range(sides):
        at = equilibrium_on(body, start, 1.0 - 2.0 * side, method.upright_gz, memo.rests.rows[:0])
        memo.rests.rows[row, side * POSITION] = at.status
        for column, value in enumerate(at[1:]):
            memo.rests.rows[row, side * POSITION + 1 + column] = value
    return row


@helper_kernel
def _list_downflooding(bench: Bench, net: Network, now: Record, key: Key, image: int) -> tuple[Key, int]:
    """The points that end the range, or their reflections. It returns the key with them, and their number."""
    count = 0
    for place in range(now.gates):
        gate = net.gates[place].image if image else place
        if bench.roles[gate] == ENDS_RANGE:
            for axis in range(3):
                value = net.places[gate, axis]
                value = bench.downflooding[count, axis] = 0.0 - value if image and axis == 1 else value
                key = mixed(key, value)
            bench.names[count] = gate
            count += 1
    return key, count


@merged_kernel
def _range(memo: Memo, key: Key, body: Body, rest: int, side: int, points: Floats, stop: Floats) -> Range:
    key = mixed(mixed(mixed(mixed(key, side), stop[ENOUGH_GZ]), stop[ENOUGH_RANGE]), stop[SPAN])
    rows = memo.ranges.rows
    row = find(memo.ranges, key)
    if row < 0:
        _still(body)
        at = _position(memo.rests.rows, rest, side)
        found = positive_range(
            body, at, 1.0 - 2.0 * side, points, stop[ENOUGH_GZ], stop[ENOUGH_RANGE], stop[SPAN]
        )
        row = new_row(memo.ranges, key)
        rows[row, 0], rows[row, 1], rows[row, 2], rows[row, 3], rows[row, 4] = found
        rows[row, REST] = rest
        shelve(memo.ranges, row)
    return Range(int(rows[row, 0]), rows[row, 1], rows[row, 2], int(rows[row, 3]), rows[row, 4])


@merged_kernel
def _record(
    run: Run,
    now: Record,
    body: Body,
    key: Key,
    rest: int,
    side: int,
    is_turned: int,
    stop: Floats,
    result: Floats,
) -> None:
    """One side of a stage, from its own body's equilibrium or from its image's."""
    net, bench, memo = run.net, run.bench, run.memo
    for column in range(COLUMNS):
        result[column] = math.nan
    result[UPRIGHT] = memo.rests.rows[rest, UPRIGHT_SLOPE]
    at = _position(memo.rests.rows, rest, side ^ is_turned)
    own = _reflected(at) if is_turned else at
    if record_rest(body.gravity, own, net.places[: now.gates], bench.roles, stop, result):
        with_points, listed = _list_downflooding(bench, net, now, key, is_turned)
        found = _range(memo, with_points, body, rest, side ^ is_turned, bench.downflooding[:listed], stop)
        record_range(found, bench.names, result)
    for column in (LOWEST, CAUSE):
        if result[column] >= 0:
            result[column] = net.gates[int(result[column])].label


@helper_kernel
def solve(run: Run, method: Record, now: Record, number: int) -> None:
    """Of a body and its image, the one with the lesser key is solved, so it does not matter which comes first."""
    net, bench, memo, log = run.net, run.bench, run.memo, run.log
    damage = run.damages.each[now.damage]
    stage = log.stages[number]
    if stage.is_solved:
        return
    wet = stage.full
    for pool in range(stage.first_pool, stage.stop_pool):
        wet = union(log.sets, wet, log.pools[pool].spaces)
    load = load_of(net, method, log.sets, wet, stage.exchanged)
    stage.gravity[0], stage.gravity[1], stage.gravity[2] = load.gravity
    stop = bench.stops[int(stage.has_last_stop)]
    seed = mixed((damage.digest[0], damage.digest[1]), 1.0 if stop[SPAN] < math.inf else 0.0)
    for figure in (load.volume, *load.gravity, load.radius, load.level, method.pitch):
        seed = mixed(seed, figure)

    first = 1 + damage.floats[1] - damage.floats[0]
    count, pools = lay_out(bench, net, log, now, damage, stage, wet, 0)
    key = key_of(bench, seed, first, 0, count, pools)
    image = 0
    is_symmetric = False
    if damage.has_mirror and lay_out(bench, net, log, now, damage, stage, wet, 1)[0] != NONE:
        other = key_of(bench, seed, first, 1, count, pools)
        if other[0] == key[0] and other[1] == key[1]:
            is_symmetric = True
            key = mixed(key, 1.0)  # Its row has no port side, which is the image of the starboard.
        elif other[0] < key[0]:
            image = 1
            key = other
    parts = bench.solids[image, :count], bench.weights[image, :count], bench.pools[image, :pools]
    body = by_address(Body(by_value(bench.forest), *parts, load.volume, load.gravity, load.radius))
    rest = find(memo.rests, key)
    if rest < 0:
        rest = _new_rest(memo, key, body, method, load.level, stop, 1 if is_symmetric else 2)
        _note_grades(memo.grades[rest], net, body, first, image)
        shelve(memo.rests, rest)

    for gate in range(now.gates):
        bench.roles[gate] = net.gates[gate].role if has(log.sets, stage.gates, gate) else IGNORED
    for side in range(2):
        result = log.results[number, side]
        _record(run, now, body, key, rest, side, side if is_symmetric else image, stop, result)
    if log.results[number, 0, STATUS] == FAILED or log.results[number, 1, STATUS] == FAILED:
        damage.outcome = SOLVER_FAILED
        damage.culprit = number
        raise Refused
    stage.is_solved = True
