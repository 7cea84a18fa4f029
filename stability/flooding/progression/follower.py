"""Has the kernels follow many damages, in blocks that threads share."""

import math
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import compress
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from fast import batch
from fast.stages import records
from fast.stages.records import Damages, Log, Record, Records
from hullgeom.solid import Faces as Integers
from hullgeom.solid import Floats, Mask
from stability.errors import InputError
from stability.flooding.hydrostatics import forest_of
from stability.flooding.mirror import mirror_of
from stability.flooding.packing import with_floats
from stability.flooding.progression.block import MOST_COMBINED_TANKS, Job, Setup
from stability.flooding.progression.memo import Memo
from stability.flooding.progression.network import Network
from stability.flooding.progression.plan import Plan
from stability.flooding.progression.stages import Extra, Followed, Method, Tables
from stability.flooding.residuals import rows_of, solver_error
from stability.flooding.solver import Solver
from stability.message import Message
from stability.model.outfit.connections import check_air_pipes
from stability.model.ship import Ship

Result = TypeVar("Result", covariant=True)

# Damages that go to the kernels together. Progress and Ctrl-C come between blocks.
_LEAST_BLOCK, _BLOCK = 32, 512
_BLOCKS_A_THREAD = 6  # so that none is left working alone for long
# Room for each damage, at first. Where it runs out, the rest of a block is followed with four times as much.
_STAGES, _BODIES = 48, 6
_MOST_RESERVED = 20_000  # damages


class Judge(Protocol[Result]):
    """What a rule set makes of the stages in one condition. Any thread may call it."""

    def worse_sides(self, stages: Records, rows: Floats, labels: Sequence[Message]) -> Integers:
        """Of each stage: 0 is starboard, and 1 is port."""

    def measured(self, followed: Followed) -> Result: ...


class Group(NamedTuple, Generic[Result]):
    method: Method
    judge: Judge[Result]
    jobs: Sequence[Job]


class _Block(NamedTuple, Generic[Result]):
    setup: Setup
    judge: Judge[Result]
    jobs: Sequence[Job]
    damages: Damages
    extras: Sequence[Extra]


class _Run(NamedTuple, Generic[Result]):
    block: _Block[Result]
    result: Result | None  # of the jobs that are followed to their ends
    answers: Integers  # to its questions, as `Setup` keeps them
    is_cramped: bool


def _parts(jobs: Sequence[Job], size: int) -> Iterator[Sequence[Job]]:
    count = math.ceil(len(jobs) / size)
    return (jobs[len(jobs) * n // count : len(jobs) * (n + 1) // count] for n in range(count))


def too_many_tanks(ship: Ship, count: int) -> InputError:
    return ship.error(Message("index.too_many_tanks", tanks=count, most=MOST_COMBINED_TANKS))


def _renumbered(rows: Records, field: str, kept: Mask) -> tuple[Records, Mask]:
    """The rows whose `field` is the number of one that is kept, and which those are."""
    own = kept[rows[field]]
    rows = rows[own]
    rows[field] = kept.cumsum()[rows[field]] - 1
    return rows, own


class Follower:
    """Of one ship. `memo` has what is solved, and gains all that is solved here."""

    def __init__(self, ship: Ship, network: Network, memo: Memo) -> None:
        self._ship = ship
        self._memo = memo
        self._plan = cache(partial(Plan, ship, network))

    def _refuse(self, plan: Plan, job: Job, damage: Record, log: Log) -> None:
        ship = self._ship
        if damage.outcome == records.SOLVER_FAILED:
            sides = log.results[damage.culprit]
            heel = sides[sides[:, batch.STATUS].argmax(), batch.HEEL]
            full = log.stages[damage.culprit].full
            raise solver_error(ship, heel, log.sets.listed[slice(*log.sets.starts[full : full + 2])].tolist())
        if damage.outcome == records.TOO_MANY_TANKS:
            raise too_many_tanks(ship, int(damage.culprit))
        if damage.outcome == records.LACKS_AIR_LOSS:
            device = plan.devices[damage.culprit]
            try:
                check_air_pipes(device, float(damage.section))
            except InputError as error:
                raise ship.error(f'connection "{device.name}": {error}') from None
        choices = ship.spec.index  # No order is ever dropped to keep within the limit.
        remedy = 'use index.orders = "sides"' if choices.orders == "every" else "model fewer, larger rooms"
        raise ship.error(
            f"with {', '.join(ship.names_of(job.damage.spaces))} breached, the orders in which the non-watertight "
            f"boundaries may give way need over {choices.most_stages:,} stages, so there is no result. "
            f"Raise index.most_stages, or {remedy}."
        )

    def _rows(self, log: Log, stages: Integers) -> Floats:
        return rows_of(self._ship, log.results[stages], log.stages.gravity[stages])

    def _followed(self, block: _Block[Result], log: Log, now: Record, is_done: Mask) -> Followed:
        ways, kept = _renumbered(log.ways[: now.ways], "damage", is_done)
        stages, own = _renumbered(log.stages[: now.stages], "way", kept)
        fillings, _ = _renumbered(log.fillings[: now.fillings], "way", kept)
        starts = log.sets.starts[: log.sets.slots[-1] + 2].copy()
        listed = log.sets.listed[: starts[-1]].astype(np.int32)
        pools, spreads = log.pools[: now.pools].copy(), log.spreads[: now.spreads].copy()
        extras = list(compress(block.extras, is_done.tolist()))
        tables = Tables(ways, stages, pools, fillings, spreads, starts, listed)
        return Followed(
            block.setup.plan, block.setup.method, extras, tables, self._rows(log, np.flatnonzero(own))
        )

    def _run(self, stages: int, block: _Block[Result]) -> _Run[Result]:
        setup, judge, jobs, damages, _ = block
        log, now, is_cramped = setup.run(damages, self._memo.tables, stages * (len(jobs) + _LEAST_BLOCK))
        each = damages.each
        for place in np.flatnonzero((each.outcome > records.FOLLOWED) & ~each.has_asked).tolist():
            self._refuse(setup.plan, jobs[place], each[place], log)
        asked = np.arange(len(log.stages) - now.questions, len(log.stages))
        answers = log.stages["count"][asked]
        if len(asked):
            answers += judge.worse_sides(log.stages[asked], self._rows(log, asked), list(setup.plan.labels))
        is_done = each.outcome == records.FOLLOWED
        result = judge.measured(self._followed(block, log, now, is_done)) if is_done.any() else None
        return _Run(block, result, answers, is_cramped)

    def follow(
        self, solver: Solver, groups: Sequence[Group[Result]], keeps_dry: bool
    ) -> Iterator[tuple[list[int], Result]]:
        """Each block's places and result. With `keeps_dry`, every point counts at every stage."""
        ship = self._ship
        every = [job for group in groups for job in group.jobs]
        bodies = with_floats(forest_of(ship), dict.fromkeys(job.floats for job in every))
        mirror = mirror_of(ship, len(every))
        setups = [Setup(ship, self._plan(keeps_dry), group.method, *bodies, mirror) for group in groups]
        judges = {setup: group.judge for setup, group in zip(setups, groups, strict=True)}
        waiting = {setup: list(group.jobs) for setup, group in zip(setups, groups, strict=True)}
        if solver.threads > 1:
            setups[0].compile(every[0], self._memo.tables)
        stages, spare = _STAGES, _BODIES
        while count := sum(map(len, waiting.values())):
            self._memo.reserve(spare * min(count + _LEAST_BLOCK, _MOST_RESERVED))
            shared = max(count // (_BLOCKS_A_THREAD * solver.threads), _LEAST_BLOCK)
            size = _BLOCK if solver.threads == 1 else min(shared, _BLOCK)
            parts = [(setup, part) for setup, jobs in waiting.items() for part in _parts(jobs, size)]
            blocks = (_Block(setup, judges[setup], part, *setup.pack(part)) for setup, part in parts)
            waiting = {setup: [] for setup in setups}
            is_cramped = False
            for block, result, answers, lacked_room in solver.each(partial(self._run, stages), blocks):
                is_done = block.damages.each.outcome == records.FOLLOWED
                if result is not None:
                    yield [job.place for job in compress(block.jobs, is_done.tolist())], result
                waiting[block.setup] += compress(block.jobs, (~is_done).tolist())
                block.setup.answers = np.union1d(block.setup.answers, answers)
                is_cramped |= lacked_room
            if is_cramped:
                stages, spare = (stages, 4 * spare) if self._memo.is_full else (4 * stages, spare)
