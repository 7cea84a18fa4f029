"""The stages of one flooding, from the breach to the last space that it reaches [C 2.3.2.3]."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.progression.batching import Task
from stability.flooding.progression.cross_flooding import (
    Filling,
    find_receivers,
    time_fillings,
    time_of_share,
)
from stability.flooding.progression.network import Network, Opened
from stability.flooding.timber import Floats
from stability.flooding.types import DamageCase, DownfloodingPoint, Flooding, Pool, Residual, StopCriteria
from stability.flooding.waterplane import sea_around, sea_at
from stability.message import NOTHING, Message, joined
from stability.rules.solas import cross_flooding

_STEPS = 5  # Cross-flooding is judged before it starts, and after each fifth of its water.


class State(NamedTuple):
    """A moment in a flooding."""

    flooding: Flooding
    name: Message = NOTHING  # empty for the end of a flooding that has no other stage
    is_last: bool = True  # nothing more is counted as crossing
    is_final: bool = True  # it counts as a final stage, and not as an intermediate one
    time: float | None = None  # in seconds, where water crosses
    lost_control: Message = NOTHING  # words for a control that the water has put out of use


Solved = tuple[State, Sequence[Residual]]  # with one side, or both where the ship prefers neither


def _through(ways: Iterable[Message]) -> Message:
    return Message("stage.through", text=joined(", ", *ways))


@dataclass(eq=False)
class Progression:
    """One damage with one set of permeabilities. The three lists are filled in by `follow`."""

    network: Network
    condition: LoadingCondition
    damage: DamageCase
    permeabilities: Sequence[float]
    floats: Floats
    stop: StopCriteria
    progressive_is_final: bool  # whether flooding through an immersed opening ends in a final stage
    timed_side: Callable[[State, Sequence[Residual]], Residual]  # for cross-flooding, of a ship that lolls
    stages: list[Solved] = field(default_factory=list)
    fillings: list[Filling] = field(default_factory=list)
    asked: list[Flooding] = field(default_factory=list)
    _seen: set[tuple[Opened, bool]] = field(default_factory=set)

    @property
    def reached(self) -> Opened:
        return Opened().union(*[state.flooding.spaces for state, _ in self.stages])

    def follow(self) -> Task[None]:
        opened = self.network.reachable(self.damage.spaces)
        yield from self._spread(opened, NOTHING, True)
        # Pipes fill their spaces at different rates, and a smaller breach may cut only one. So the state
        # above counts too, as does each pipe alone.
        behind = self.network.behind_cuts(opened, self.reached, self.damage.cuts)
        for pipes in (*([pipe] for pipe in behind), list(behind)):
            name = _through(Message("point.named", name=pipe) for pipe in pipes)
            spaces = self.network.reachable(opened.union(*(behind[pipe] for pipe in pipes)))
            yield from self._spread(spaces, name, True)

    def _ask(self, states: Sequence[State]) -> list[Flooding]:
        floodings = [state.flooding for state in states]
        self.asked += floodings
        return floodings

    def _state(
        self,
        opened: Opened,
        flooded: Opened,
        dry: tuple[DownfloodingPoint, ...],
        is_last: bool,
        pools: tuple[Pool, ...] = (),
    ) -> State:
        """Water is in `opened` and `pools`, on its way to all of `flooded`. `dry` are unused devices."""
        wet = opened.union(*(pool.spaces for pool in pools))
        spaces = tuple(sorted(opened))
        flooding = Flooding(
            self.condition.loading,
            spaces,
            tuple([self.permeabilities[n] for n in spaces]),
            pools,
            self.floats,
            self.network.points(wet, flooded, self.damage.cuts, is_last) + dry,
            () if is_last else self.network.weathertight,
            self.stop,
        )
        flooding = self.condition.liquids.aboard(flooding)
        return State(flooding, NOTHING, is_last, is_last, None, self.network.lost_control(wet))

    def _at_time(
        self,
        time: float,
        opened: Opened,
        slow: Sequence[Filling],
        dry: tuple[DownfloodingPoint, ...],
        is_last: bool,
    ) -> State:
        pools = []
        flooded = opened.union(*(each.receiver.spaces for each in slow))
        for each in slow:
            if (share := each.share(time)) > 1 - 1e-9:
                opened |= each.receiver.spaces
            elif share > 1e-9:
                spaces = tuple(sorted(each.receiver.spaces))
                pool = Pool(spaces, tuple(self.permeabilities[n] for n in spaces), share * each.water)
                pools.append(self.condition.liquids.mixed(pool, share))
        return self._state(opened, flooded, dry, is_last, tuple(pools))._replace(time=time)

    def _while_crossing(
        self, opened: Opened, fillings: Sequence[Filling], dry: tuple[DownfloodingPoint, ...]
    ) -> Iterator[State]:
        if any(each.stalls for each in fillings):
            yield self._state(opened, opened, dry, True)._replace(name=Message("stage.stalls"))
        slow = [each for each in fillings if each.water > 0 and not each.is_instant]
        opened = opened.union(*(each.receiver.spaces for each in fillings if each not in slow))
        for step in range(_STEPS if slow else 0):
            if (time := time_of_share(slow, step / _STEPS) if step else 0.0) < cross_flooding.LONGEST:
                name = Message("stage.crossed", n=100 * step / _STEPS) if step else Message("stage.before")
                yield self._at_time(time, opened, slow, dry, False)._replace(name=name)
        if any(each.end > cross_flooding.LONGEST for each in slow):
            yield self._at_time(cross_flooding.LONGEST, opened, slow, dry, True)._replace(
                name=Message("stage.ten_minutes")
            )

    def _equalise(self, opened: Opened) -> Task[list[State]]:
        """The states from the breach of these spaces to the end of any cross-flooding from them."""
        if not any(self.network.devices_from(opened)):
            return [self._state(opened, opened, (), True)]
        first = self._state(opened, opened, (), False)._replace(name=Message("stage.before"), time=0.0)
        (residuals,) = yield self._ask([first])
        if any(residual.fate in ("sinks", "upends") for residual in residuals):
            return [first]
        # A ship that would capsize is saved only if it equalises at once, and so from its intact waterline.
        loading = self.condition.loading
        intact = sea_at(loading.gravity, 0.0, loading.pitch, loading.level)
        seas = [
            sea_around(first.flooding, residual) if residual.fate == "floats" else intact
            for residual in residuals
        ]
        receivers, dry = find_receivers(self.condition.ship, self.network, opened, seas)
        flooded = opened.union(*(receiver.spaces for receiver in receivers))
        last = self._state(flooded, flooded, dry, True)
        if not receivers:
            return [last]
        residual = self.timed_side(last, (yield self._ask([last]))[0])
        if residual.fate != "floats":
            return [last._replace(name=Message("stage.after"))]
        fillings = time_fillings(self.condition.ship, receivers, last.flooding, residual)
        self.fillings += fillings
        last = last._replace(name=Message("stage.after"), time=max(each.end for each in fillings))
        return [*self._while_crossing(opened, fillings, dry), last]

    def _immersed(self, flooding: Flooding, residual: Residual) -> list[DownfloodingPoint]:
        """The points under water through which flooding is to be followed."""
        openings = [
            point
            for number, point in self.network.followed_openings.items()
            if number not in flooding.ignored and point.leads_to[0] not in flooding.spaces
        ]
        followed = [point for point in (*flooding.points, *openings) if point.leads_to]
        if residual.fate != "floats" or not followed:
            return []
        sea = sea_around(flooding, residual)
        return [point for point in followed if sea.clearance(point.at) < 1e-9]

    def _without(self, state: State, passed: set[tuple[Message, tuple[int, ...]]]) -> State:
        flooding = state.flooding
        points = tuple(point for point in flooding.points if (point.label, point.leads_to) not in passed)
        openings = [
            n
            for n, point in self.network.followed_openings.items()
            if (point.label, point.leads_to) in passed
        ]
        return state._replace(
            flooding=flooding._replace(points=points, ignored=(*flooding.ignored, *openings))
        )

    def _spread(self, opened: Opened, name: Message, ends_final: bool) -> Task[None]:
        """Record the stages with these spaces open, and go on through whatever they put under water."""
        if (opened, ends_final) in self._seen:
            return
        self._seen.add((opened, ends_final))
        states = yield from self._equalise(opened)
        solved = yield self._ask(states)
        # A ship that may heel either way spreads the water differently on each side.
        immersed: dict[int, list[DownfloodingPoint]] = defaultdict(list)
        sources: dict[int, tuple[int, ...]] = {}
        for state, residuals in zip(states, solved, strict=True):
            for residual in residuals:
                if points := self._immersed(state.flooding, residual):
                    immersed[residual.side] += points
                    sources.setdefault(residual.side, state.flooding.spaces)
        if immersed:  # The case also counts without those openings and their flooding [2.3.2.3-14].
            passed = {(point.label, point.leads_to) for points in immersed.values() for point in points}
            states = [self._without(state, passed) for state in states]
            solved = yield self._ask(states)
        for state, residuals in zip(states, solved, strict=True):
            is_final = state.is_last and ends_final
            own = state.name or (Message("stage.unspread") if immersed and not name else NOTHING)
            self.stages.append((state._replace(name=joined(", ", name, own), is_final=is_final), residuals))
        for side, points in immersed.items():
            reached = opened.union(sources[side], *(point.leads_to for point in points))
            through = _through(dict.fromkeys(point.label for point in points))
            yield from self._spread(self.network.reachable(reached), through, self.progressive_is_final)
