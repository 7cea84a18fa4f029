"""The stages of some floodings [C 2.3.2.3]. They stay arrays, and become objects only when they are asked for."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fast.stages import records
from fast.stages.cross_flooding import PARTS
from fast.stages.records import NONE
from fast.stages.records import Records as Records
from hullgeom.solid import Faces as Integers
from hullgeom.solid import Floats as Numbers
from hullgeom.solid import Mask
from stability.flooding.hydrostatics import Loading
from stability.flooding.liquids import Liquids
from stability.flooding.progression.gates import Gate
from stability.flooding.progression.network import Opened
from stability.flooding.progression.plan import Plan
from stability.flooding.residuals import residuals_of
from stability.flooding.timber import Floats
from stability.flooding.types import DownfloodingPoint, Flooding, Pool, Residual, StopCriteria
from stability.message import NOTHING, Message, joined
from stability.model.outfit.connections import Connection

_NAMES = {
    records.PLAIN: NOTHING,
    records.BEFORE: Message("stage.before"),
    records.AT_LONGEST: Message("stage.ten_minutes"),
    records.STALLS: Message("stage.stalls"),
    records.AFTER: Message("stage.after"),
}
_ORDERS = {
    records.TOGETHER: NOTHING,
    records.NEAR_FIRST: Message("stage.near"),
    records.FAR_FIRST: Message("stage.far"),
    records.SINGLY: Message("stage.singly"),
}


class State(NamedTuple):
    """A moment in a flooding."""

    flooding: Flooding
    name: Message = NOTHING  # empty for the end of a flooding that has no other stage
    is_last: bool = True  # nothing more is counted as crossing
    is_final: bool = True  # it counts as a final stage, and not as an intermediate one
    time: float | None = None  # in seconds, where water crosses
    lost_control: Message = NOTHING  # words for a control that the water has put out of use


Solved = tuple[State, Sequence[Residual]]  # with one side, or both where the ship prefers neither


# A flooding's own points, and those of the ship's that do not count, each with the space that it leads into.
_Watched = tuple[tuple[DownfloodingPoint, ...], dict[int, int]]


class Filling(NamedTuple):
    """Spaces that fill as one by cross-flooding. Times are in seconds from the breach."""

    spaces: Opened
    devices: tuple[Connection, ...]
    water: float
    effective_section: float
    first_head: float
    last_head: float
    start: float
    end: float
    is_instant: bool
    stalls: bool  # a device would be out of the water before the end


class Method(NamedTuple):
    """How damages are flooded in one condition. `RuleSet` says what its own fields mean."""

    loading: Loading
    liquids: Liquids
    permeabilities: Sequence[float]
    stops: tuple[StopCriteria, StopCriteria]  # while water is still to cross, and afterwards
    unknown: frozenset[int]  # the tanks that may be tried as full
    tanks: Literal["empty", "both", "combinations"]
    progressive_is_final: bool
    has_phases: bool
    phases: int
    exchange_stages: int
    # Leaves out the stages that can send water no further, but for each spread's last. s may then rise.
    is_only_timed: bool


class Extra(NamedTuple):
    """What a damage has beside its spaces."""

    floats: Floats
    gates: Sequence[Gate]


class Tables(NamedTuple):
    """What the kernels wrote. Set k has the members listed[starts[k] : starts[k + 1]]."""

    ways: Records
    stages: Records
    pools: Records
    fillings: Records
    spreads: Records
    starts: Integers
    listed: NDArray[np.int32]


def kinds_of(stages: Records) -> tuple[Mask, Mask, Mask]:
    """Whether each is a last stage, is a final one, and has lost a control."""
    return stages["is_last"], stages["is_final"], stages["control"] != NONE


@lru_cache(maxsize=4096)
def _stage_name(spread: Message | None, kind: int, count: int, phases: int, exchanges: int) -> Message:
    if kind == records.CROSSED:
        name = Message("stage.crossed", n=100 * (count / PARTS))
    elif kind == records.PHASE:
        name = Message("stage.phase", n=count, n2=phases + 1)
    elif kind == records.EXCHANGE:
        name = Message("stage.exchange", n=count, n2=exchanges)
    else:
        name = _NAMES[kind]
    return name if spread is None else joined(", ", spread, name) or Message("stage.unspread")


@lru_cache(maxsize=1024)
def _step_name(step: int, orders: int) -> Message:
    """By the first of its orders. It names no room and no side."""
    return joined(", ", Message("stage.step", n=step), _ORDERS[orders & -orders])


@lru_cache(maxsize=1024)
def _through(ways: tuple[Message, ...]) -> Message:
    return Message("stage.through", text=joined(", ", *ways))


class Followed:
    """Some damages in one condition. The ways of each damage come together, and so do the stages of each way.

    It holds no ship. `rows` has the residuals of each stage.
    """

    def __init__(
        self, plan: Plan, method: Method, extras: Sequence[Extra], tables: Tables, rows: Numbers
    ) -> None:
        self._plan = plan
        self._extras = extras
        self._tables = tables
        self.method = method
        self.ways = tables.ways
        self.stages = tables.stages
        self.rows = rows
        self.labels = list(plan.labels)
        self._sets: dict[int, tuple[int, ...]] = {}
        self._points: dict[tuple[int, int], _Watched] = {}
        self._permeabilities: dict[tuple[int, int], tuple[float, ...]] = {}
        self._solved: dict[int, Solved] = {}

    def members(self, which: int) -> tuple[int, ...]:
        if (found := self._sets.get(which)) is None:
            starts = self._tables.starts
            found = self._sets[which] = tuple(self._tables.listed[starts[which] : starts[which + 1]].tolist())
        return found

    def _gates(self, which: int, extra: Extra) -> list[Gate]:
        own = self._plan.gates
        return [own[n] if n < len(own) else extra.gates[n - len(own)] for n in self.members(which)]

    def _watched(self, gates: int, extra: Extra) -> _Watched:
        if (found := self._points.get(key := (gates, id(extra)))) is None:
            counted = self._gates(gates, extra)
            owners = {NONE, *(gate.owner for gate in counted)}
            spared = {gate.owner: gate.target for gate in self._plan.gates if gate.owner not in owners}
            points = tuple(dict.fromkeys(gate.point for gate in counted if gate.owner == NONE))
            found = self._points[key] = points, spared
        return found

    @cached_property
    def _spreads(self) -> list[tuple[int, int, int, int]]:
        return self._tables.spreads[["kind", "through", "step", "orders"]].tolist()

    def _spread_name(self, number: int, extra: Extra) -> Message:
        kind, through, step, orders = self._spreads[number]
        if kind == records.STEP:
            return _step_name(step, orders)
        if kind == records.THROUGH_GATES:
            gates = sorted(self._gates(through, extra), key=lambda gate: gate.owner != NONE)
            return _through(tuple(dict.fromkeys(gate.point.label for gate in gates)))
        if kind == records.THROUGH_CUTS:
            pipes = (self._plan.network.links[n].connection for n in self.members(through))
            return _through(tuple(Message("point.named", name=pipe.name) for pipe in pipes))
        return Message("stage.dry") if kind == records.BEHIND_DRY else NOTHING

    def _shares(self, spaces: int, full: int) -> tuple[float, ...]:
        """Of one set, with another set of tanks full. Many stages have the same."""
        if (found := self._permeabilities.get((spaces, full))) is None:
            shares = self.method.permeabilities
            tanks = self.members(full)
            found = tuple([0.0 if space in tanks else shares[space] for space in self.members(spaces)])
            self._permeabilities[spaces, full] = found
        return found

    def _pool(self, number: int, full: int) -> Pool:
        which, share, volume, entered, stowed, is_stowed = self._tables.pools.item(number)
        spaces = self.members(which)
        weights = self.method.liquids.mixed(spaces, self._shares(which, full), share)
        if is_stowed:
            return Pool(spaces, weights, volume, tuple(stowed.tolist()), entered)
        return Pool(spaces, weights, volume)

    def _states(self, numbers: Sequence[int]) -> list[State]:
        method = self.method
        stages = self.stages[numbers]
        ways = self.ways[stages.way]
        sets = ["full", "gates", "first_pool", "stop_pool", "exchanged", "has_last_stop"]
        names = ["spread", "is_named", "kind", "count", "is_last", "is_final", "time", "control"]
        states = []
        for damage, tanks, body, words in zip(
            ways.damage.tolist(),
            ways.full.tolist(),
            stages[sets].tolist(),
            stages[names].tolist(),
            strict=True,
        ):
            full, gates, first_pool, stop_pool, exchanged, has_last_stop = body
            spread, is_named, kind, count, is_last, is_final, time, control = words
            extra = self._extras[damage]
            spaces = self.members(full)
            points, spared = self._watched(gates, extra)
            flooding = Flooding(
                method.loading,
                spaces,
                # In an exchange the spaces stay listed, so that the openings into them do not count.
                (0.0,) * len(spaces) if kind == records.EXCHANGE else self._shares(full, tanks),
                tuple([self._pool(number, tanks) for number in range(first_pool, stop_pool)]),
                extra.floats,
                points,
                tuple([owner for owner, into in spared.items() if into not in spaces]),
                method.stops[has_last_stop],
            )
            start = self._spread_name(spread, extra) if is_named else None
            states.append(
                State(
                    method.liquids.aboard(flooding, exchanged),
                    _stage_name(start, kind, count, method.phases, method.exchange_stages),
                    is_last,
                    is_final,
                    None if math.isnan(time) else time,
                    NOTHING if control == NONE else self._plan.controls[control],
                )
            )
        return states

    def solved(self, numbers: Sequence[int]) -> list[Solved]:
        """Of these stages. Each is made once, whatever the number of criteria."""
        if new := [number for number in dict.fromkeys(numbers) if number not in self._solved]:
            made = zip(self._states(new), residuals_of(self.rows[new], self.labels), strict=True)
            self._solved.update(zip(new, made, strict=True))
        return list(map(self._solved.__getitem__, numbers))

    @cached_property
    def fillings(self) -> list[list[Filling]]:
        """Of each way."""
        found: list[list[Filling]] = [[] for _ in range(len(self.ways))]
        figures = ["water", "flow", "first_head", "last_head", "start", "end", "is_instant", "stalls"]
        for way, spaces, rows, *own in self._tables.fillings[["way", "spaces", "devices", *figures]].tolist():
            devices = tuple(map(self._plan.devices.__getitem__, self.members(rows)))
            found[way].append(Filling(frozenset(self.members(spaces)), devices, *own))
        return found

    @cached_property
    def times(self) -> dict[str, Numbers]:
        """By device, the longest that it takes in each damage, whatever the tanks hold. −inf is no use of it."""
        fillings = self._tables.fillings
        sets, places = np.unique(fillings["devices"], return_inverse=True)
        times = np.full((len(sets), len(self._extras)), -np.inf)
        np.maximum.at(times, (places, self.ways["damage"][fillings["way"]]), fillings["end"])
        uses = [(row, place) for place, rows in enumerate(sets.tolist()) for row in self.members(rows)]
        found: dict[str, Numbers] = {}
        for row, place in sorted(uses):
            name = self._plan.devices[row].name
            found[name] = np.maximum(found.get(name, -np.inf), times[place])
        return found
