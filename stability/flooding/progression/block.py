"""Some damages in one condition, as one call of the kernels that follow them."""

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from fast import batch
from fast.body import POOL_COLUMNS
from fast.stages import follow, memo, records
from fast.stages.bodies import Bench
from fast.stages.records import Records, Refused
from fast.stages.sea import Gauge
from fast.stages.sets import BITS, NoRoom, Sets
from fast.stages.solving import Run
from fast.tree import Forest
from hullgeom.solid import Faces as Integers
from hullgeom.solid import Solid
from stability.flooding.grades import grades_of
from stability.flooding.mirror import Mirror
from stability.flooding.packing import distinct, stop_rows
from stability.flooding.progression.gates import damage_gates
from stability.flooding.progression.network import OpenDoor
from stability.flooding.progression.plan import Plan, blank, ends_of, places_of, table
from stability.flooding.progression.stages import Extra, Method
from stability.flooding.solver import UPRIGHT_GZ
from stability.flooding.timber import Floats
from stability.flooding.types import DamageCase
from stability.model.ship import Ship
from stability.rules.solas import cross_flooding
from stability.rules.solas.special_cases import small_pipe_section

MOST_COMBINED_TANKS = 12
_TANKS = {"empty": records.EMPTY_TANKS, "both": records.BOTH_WAYS, "combinations": records.COMBINATIONS}


class Job(NamedTuple):
    place: int  # among the caller's
    damage: DamageCase
    floats: Floats
    door: OpenDoor | None


def _spans(groups: Sequence[Sequence[Any]]) -> list[tuple[int, int]]:
    return list(pairwise([0, *accumulate(map(len, groups))]))


def _digest(floats: Floats) -> Any:
    parts = (solid.corners.tobytes() + np.float64(share).tobytes() for solid, share in floats)
    return np.frombuffer(hashlib.blake2b(b"".join(parts), digest_size=16).digest(), np.uint64)


class Setup:
    """What the blocks of one condition share. `floats` has the number in the forest of each solid outside the hull."""

    def __init__(
        self,
        ship: Ship,
        plan: Plan,
        method: Method,
        forest: Forest,
        floats: Mapping[Solid, int],
        mirror: Mirror | None,
    ) -> None:
        self.plan = plan
        self.method = method
        self.answers: Integers = np.empty(0, np.int64)  # as the kernels take them
        self._forest = forest
        self._floats = floats
        self._mirror = None if method.liquids.each else mirror
        self._stops = stop_rows(method.stops)
        spaces = plan.tables.spaces.copy()
        if mirror:
            spaces.twin = mirror.spaces
        spaces.permeability = method.permeabilities
        spaces.grade = grades_of(method.permeabilities)
        spaces.is_tank[list(method.unknown)] = True
        liquids: list[tuple[Any, ...]] = []
        for each in method.liquids.each:
            pool = each.pool
            spaces.liquid[each.tank.space] = len(liquids)
            figures = *pool.permeabilities, pool.volume, each.centre, each.moves, pool.stowed or each.centre
            liquids.append((each.tank.space, *figures))
        self._network = plan.tables._replace(spaces=spaces, liquids=table(records.LIQUID, liquids))
        self._figures = self._method_row(ship)

    def _method_row(self, ship: Ship) -> Records:
        method = self.method
        loading = method.loading
        choices = ship.spec.index
        by_sides = records.TOGETHER | records.NEAR_FIRST | records.FAR_FIRST
        fields = {
            **{name: getattr(loading, name) for name in ("volume", "gravity", "radius", "pitch", "level")},
            **method._asdict(),
            "upright_gz": UPRIGHT_GZ,
            "tanks": _TANKS[method.tanks],
            "most_tanks": MOST_COMBINED_TANKS,
            "orders": by_sides | records.SINGLY * (choices.orders == "every"),
            "most_steps": choices.most_stages,
            "small_section": small_pipe_section(ship.length),
            "instant": cross_flooding.INSTANT,
            "longest": cross_flooding.LONGEST,
        }
        return table(records.METHOD, [tuple(fields[name] for name in records.METHOD.names or ())])

    def pack(self, jobs: Sequence[Job]) -> tuple[records.Damages, list[Extra]]:
        """The plan gains their gates' labels, so this is for one thread at a time."""
        network = self.plan.network
        kinds, places = distinct([(job.damage.cuts, job.door, job.floats) for job in jobs])
        extras = [Extra(floats, tuple(damage_gates(network, cuts, door))) for cuts, door, floats in kinds]
        cuts = [
            ends_of(network.links[n] for n in sorted({cut.connection for cut in own})) for own, _, _ in kinds
        ]
        each = blank(records.DAMAGE, len(kinds))
        each.cuts = _spans(cuts)
        each.gates = _spans([extra.gates for extra in extras])
        each.floats = _spans([extra.floats for extra in extras])
        each.digest = [_digest(extra.floats) for extra in extras]
        if self._mirror:
            each.has_mirror = [self._mirror.holds_for(self.method.loading, extra.floats) for extra in extras]
        each = each[places]
        spaces = [job.damage.spaces for job in jobs]
        each.spaces = _spans(spaces)
        gates = [gate for extra in extras for gate in extra.gates]
        floats = [pair for extra in extras for pair in extra.floats]
        damages = records.Damages(
            each,
            np.fromiter(chain.from_iterable(spaces), np.int64),
            table(records.END, chain.from_iterable(cuts)),
            self.plan.gate_table(gates),
            places_of(gates),
            np.array([self._floats[solid] for solid, _ in floats], np.int64),
            np.array([share for _, share in floats], float),
            self.answers,
        )
        return damages, list(map(extras.__getitem__, places))

    def _bench(self, net: records.Network, floats: int) -> Bench:
        """With room for every filling to have every space."""
        pools = len(net.devices) + len(net.spaces) + len(net.liquids)
        members = 1 + floats + (3 + len(net.devices)) * len(net.spaces)
        return Bench(
            self._forest,
            self._stops,
            np.empty((2, members), np.int64),
            np.empty((2, members)),
            np.empty((2, pools, POOL_COLUMNS)),
            np.empty(len(net.gates), np.int8),
            np.empty((len(net.gates), 3)),
            np.empty(len(net.gates), np.int64),
        )

    def _log(self, net: records.Network, room: int) -> records.Log:
        words = (
            max(len(net.spaces), len(net.gates), len(self.plan.network.links), len(net.devices)) // BITS + 1
        )
        count = 4 * room
        sets = Sets(
            np.zeros((count, words), np.uint32),
            np.zeros(count + 1, np.int64),
            np.empty((count + words) * BITS, np.int64),
            np.zeros(2 * count, np.int64),
        )
        kinds = (records.POOL, records.FILLING, records.SPREAD, records.WAY)
        results = np.empty((room, 2, batch.COLUMNS))
        return records.Log(
            sets, np.recarray(room, records.STAGE), results, *(np.recarray(room, kind) for kind in kinds)
        )

    def compile(self, job: Job, solved: memo.Memo) -> None:
        """With no work, so that any compiling is done on this thread, where Ctrl-C can stop it."""
        damages, _ = self.pack([job])
        self.run(damages._replace(each=damages.each[:0]), solved, 1)

    def run(
        self, damages: records.Damages, solved: memo.Memo, room: int
    ) -> tuple[records.Log, records.Record, bool]:
        """With room for so many stages. It also returns whether any table ran out of room."""
        net = self._network
        spare = np.resize(damages.gates, int(np.diff(damages.each.gates).max(initial=0)))
        net = net._replace(
            devices=net.devices.copy(),
            gates=np.concatenate([net.gates, spare]).astype(records.GATE).view(np.recarray),
            places=np.concatenate([net.places, np.zeros((len(spare), 3))]),
        )
        log = self._log(net, room)
        now = blank(records.NOW, 1)
        now.gates = len(self.plan.gates)
        gauge = Gauge(self._forest, np.zeros(1, np.int64), np.ones(1))
        bench = self._bench(net, len(damages.float_solids))
        try:
            with suppress(Refused):
                follow.follow_all(Run(net, damages, bench, gauge, solved, log), self._figures, now)
        except NoRoom:
            return log, now[0], True
        return log, now[0], False
