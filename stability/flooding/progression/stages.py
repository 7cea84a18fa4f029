"""The stages of one flooding, from the breach to the last space that it reaches [C 2.3.2.3]."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.progression.batching import Task
from stability.flooding.progression.cross_flooding import (
    Filling,
    find_receivers,
    time_fillings,
    times_of_shares,
)
from stability.flooding.progression.network import Network, Opened
from stability.flooding.timber import Floats
from stability.flooding.types import DamageCase, DownfloodingPoint, Flooding, Pool, Residual, StopCriteria
from stability.flooding.waterplane import sea_around, sea_at
from stability.message import NOTHING, Message, joined
from stability.rules.solas import cross_flooding

_SHARES = (
    0.2,
    0.4,
    0.6,
    0.8,
)  # Cross-flooding is judged before it starts, and after each fifth of its water.
_BEFORE = Message("stage.before")
_CROSSED = [Message("stage.crossed", n=100 * share) for share in _SHARES]
_AFTER = Message("stage.after")
_UNSPREAD = Message("stage.unspread")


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
    _ordered: dict[Opened, tuple[tuple[int, ...], tuple[float, ...]]] = field(default_factory=dict)
    _seen: set[tuple[Opened, bool]] = field(default_factory=set)

    @property
    def reached(self) -> Opened:
        return Opened().union(*[state.flooding.spaces for state, _ in self.stages])

    def follow(self) -> Task[None]:
        opened = self.network.reachable(self.damage.spaces)
        yield from self._spread(opened, NOTHING, True)
        if not self.damage.cuts:
            return
        # Pipes fill their spaces at different rates, and a smaller breach may cut only one. So the state
        # above counts too, as does each pipe alone.
        behind = self.network.behind_cuts(opened, self.reached, self.damage.cuts)
        for pipes in [[pipe] for pipe in behind] + [list(behind)] * (len(behind) > 1):
            spaces = self.network.reachable(opened.union(*(behind[pipe] for pipe in pipes)))
            if (spaces, True) not in self._seen:
                yield from self._spread(spaces, _through(Message("point.named", name=n) for n in pipes), True)

    def _ask(self, states: Sequence[State]) -> list[Flooding]:
        floodings = [state.flooding for state in states]
        self.asked += floodings
        return floodings

    def _shares(self, spaces: Opened) -> tuple[tuple[int, ...], tuple[float, ...]]:
        """The spaces in order, and their permeabilities."""
        if (found := self._ordered.get(spaces)) is None:
            ordered = tuple(sorted(spaces))
            found = self._ordered[spaces] = ordered, tuple([self.permeabilities[n] for n in ordered])
        return found

    def _state(
        self,
        opened: Opened,
        flooded: Opened,
        dry: tuple[DownfloodingPoint, ...],
        is_last: bool,
        name: Message = NOTHING,
        time: float | None = None,
        pools: tuple[Pool, ...] = (),
    ) -> State:
        """Water is in `opened` and `pools`, on its way to all of `flooded`. `dry` are unused devices."""
        network = self.network
        wet = opened
        for pool in pools:
            wet = wet.union(pool.spaces)
        spaces, permeabilities = self._shares(opened)
        flooding = Flooding(
            self.condition.loading,
            spaces,
            permeabilities,
            pools,
            self.floats,
            network.points(wet, flooded, self.damage.cuts, is_last) + dry,
            () if is_last else network.weathertight,
            self.stop,
        )
        flooding = self.condition.liquids.aboard(flooding)
        return State(flooding, name, is_last, is_last, time, network.lost_control(wet))

    def _at_time(
        self, time: float, opened: Opened, slow: Sequence[Filling]
    ) -> tuple[Opened, tuple[Pool, ...]]:
        """The spaces that are open to the sea by then, and those that are filling."""
        pools = []
        for each in slow:
            if (share := each.share(time)) > 1 - 1e-9:
                opened |= each.receiver.spaces
            elif share > 1e-9:
                spaces, permeabilities = self._shares(each.receiver.spaces)
                pool = Pool(spaces, permeabilities, share * each.water)
                pools.append(self.condition.liquids.mixed(pool, share))
        return opened, tuple(pools)

    def _while_crossing(
        self, opened: Opened, flooded: Opened, fillings: Sequence[Filling], dry: tuple[DownfloodingPoint, ...]
    ) -> Iterator[State]:
        if any(each.stalls for each in fillings):
            yield self._state(opened, opened, dry, True, Message("stage.stalls"))
        slow = []
        for each in fillings:
            if each.water > 0 and not each.is_instant:
                slow.append(each)
            else:
                opened |= each.receiver.spaces
        if not slow:
            return
        yield self._state(opened, flooded, dry, False, _BEFORE, 0.0)
        longest = cross_flooding.LONGEST
        for name, time in zip(_CROSSED, times_of_shares(slow, _SHARES), strict=True):
            if time < longest:
                full, pools = self._at_time(time, opened, slow)
                yield self._state(full, flooded, dry, False, name, time, pools)
        if any(each.end > longest for each in slow):
            full, pools = self._at_time(longest, opened, slow)
            yield self._state(full, flooded, dry, True, Message("stage.ten_minutes"), longest, pools)

    def _equalise(self, opened: Opened) -> Task[list[State]]:
        """The states from the breach of these spaces to the end of any cross-flooding from them."""
        first = self._state(opened, opened, (), False, _BEFORE, 0.0)
        (residuals,) = yield self._ask([first])
        if any(residual.fate in ("sinks", "upends") for residual in residuals):
            return [first]
        # A ship that would capsize is saved only if it equalises at once, and so from its intact waterline.
        loading = self.condition.loading
        seas = [
            sea_around(first.flooding, residual)
            if residual.fate == "floats"
            else sea_at(loading.gravity, 0.0, loading.pitch, loading.level)
            for residual in residuals
        ]
        receivers, dry = find_receivers(self.condition.ship, self.network, opened, seas)
        flooded = opened.union(*(receiver.spaces for receiver in receivers))
        last = self._state(flooded, flooded, dry, True)
        if not receivers:
            return [last]
        residual = self.timed_side(last, (yield self._ask([last]))[0])
        if residual.fate != "floats":
            return [last._replace(name=_AFTER)]
        fillings = time_fillings(self.condition.ship, receivers, last.flooding, residual)
        self.fillings += fillings
        after = State(
            last.flooding, _AFTER, True, True, max([each.end for each in fillings]), last.lost_control
        )
        states = self._while_crossing(opened, flooded, fillings, dry)
        if self.network.is_only_timed:
            states = (state for state in states if self._followed(state.flooding))
        return [*states, after]

    def _followed(self, flooding: Flooding) -> list[DownfloodingPoint]:
        """The points through which flooding is to be followed, if they are under water."""
        followed = [point for point in flooding.points if point.leads_to] if flooding.points else []
        for number, point in self.network.followed_openings.items():
            if number not in flooding.ignored and point.leads_to[0] not in flooding.spaces:
                followed.append(point)
        return followed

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
        if self.network.devices_from(opened):
            states = yield from self._equalise(opened)
        else:
            states = [self._state(opened, opened, (), True)]
        solved = yield self._ask(states)
        # A ship that may heel either way spreads the water differently on each side.
        immersed: dict[int, list[DownfloodingPoint]] = {}
        sources: dict[int, tuple[int, ...]] = {}
        for state, residuals in zip(states, solved, strict=True):
            flooding = state.flooding
            for residual in residuals if (followed := self._followed(flooding)) else ():
                if residual.fate == "floats":
                    sea = sea_around(flooding, residual)
                    if points := [point for point in followed if sea.clearance(point.at) < 1e-9]:
                        immersed.setdefault(residual.side, []).extend(points)
                        sources.setdefault(residual.side, flooding.spaces)
        if immersed:  # The case also counts without those openings and their flooding [2.3.2.3-14].
            passed = {(point.label, point.leads_to) for points in immersed.values() for point in points}
            states = [self._without(state, passed) for state in states]
            solved = yield self._ask(states)
        if name or immersed:
            states = [
                state._replace(
                    name=joined(", ", name, state.name) or _UNSPREAD, is_final=state.is_last and ends_final
                )
                for state in states
            ]
        self.stages += zip(states, solved, strict=True)
        for side, points in immersed.items():
            reached = opened.union(sources[side], *(point.leads_to for point in points))
            through = _through(dict.fromkeys(point.label for point in points))
            yield from self._spread(self.network.reachable(reached), through, self.progressive_is_final)
