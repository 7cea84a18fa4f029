"""A ship's damages against a rule set: the worst over their stages, their sides and what their tanks may hold."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations, repeat
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats
from stability._arguments import Progress
from stability.analyses.assessment.worst import TIE, Stage, Survival, Tanks, Worst
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.progression.batching import Task, run, together
from stability.flooding.progression.cross_flooding import Filling
from stability.flooding.progression.network import Network
from stability.flooding.progression.stages import Progression, Solved, State
from stability.flooding.solver import Solver
from stability.flooding.timber import TimberBuoyancy
from stability.flooding.types import DamageCase, Flooding, Residual, StopCriteria
from stability.message import Message
from stability.model.ship import Ship
from stability.rule_sets.rule_set import Case, RuleSet, intact_case

Jobs = Sequence[tuple[LoadingCondition, DamageCase]]

# Damages whose floodings go to the kernels together. Progress and Ctrl-C come between blocks.
_BLOCK = 512
_MOST_COMBINED_TANKS = 12
_NO_TANKS = Tanks()


class _Setting(NamedTuple):
    """What many damages share."""

    rules: RuleSet
    condition: LoadingCondition
    case: Case
    stop: StopCriteria
    permeabilities: Sequence[float]


class _Way(NamedTuple):
    """How a damage floods with some tanks full."""

    full: Tanks
    stages: Sequence[Solved]
    fillings: Sequence[Filling]
    reached: frozenset[int]


class _Flooded(NamedTuple):
    """A damage that is solved, and not yet measured."""

    case: Case
    ways: Sequence[_Way]
    tanks: Tanks  # all that may be tried as full
    times: dict[str, float]
    asked: Sequence[Flooding]


def _figures(rules: RuleSet, sides: Sequence[tuple[Case, State, Residual]]) -> list[Floats]:
    """Those of each criterion, for many sides of stages at once."""
    cases, states, residuals = zip(*sides, strict=True)
    curves = Residual._make(map(np.array, zip(*residuals, strict=True)))
    flags = [(state.is_last, state.is_final, state.lost_control != "") for state in states]
    columns = [*list(zip(*cases, strict=True))[: -len(flags[0])], *zip(*flags, strict=True)]
    stacked = Case._make(map(np.array, columns))
    return [each.figures(curves, stacked, curves.fate == "floats") for each in rules.criteria]


def _is_second_worse(margins: Sequence[float], first: Residual, second: Residual) -> bool:
    """Of two sides. On a tie, the one that the ship really leans to counts; starboard if it leans to neither."""
    leans_further = abs(second.heel) > abs(first.heel) + 1e-4
    return margins[1] < margins[0] - TIE or (margins[1] <= margins[0] + TIE and leans_further)


def _worse_side(rules: RuleSet, case: Case, state: State, sides: Sequence[Residual]) -> Residual:
    first = sides[0]
    if len(sides) == 1 or abs(first.heel - sides[1].heel) < 1e-9:
        return first
    figures = np.array(_figures(rules, [(case, state, side) for side in sides]))
    return sides[_is_second_worse(figures[:, -1].min(axis=0).tolist(), *sides)]


def _next_stage(measured: Iterator[Stage], sides: int) -> Stage:
    first = next(measured)
    if sides == 1:
        return first
    second = next(measured)
    return (
        second if _is_second_worse((first.margin, second.margin), first.residual, second.residual) else first
    )


def _least(stages: Sequence[Stage]) -> Stage:
    """On a tie, the last."""
    least = min(stage.margin for stage in stages)
    return next(stage for stage in reversed(stages) if stage.margin <= least + TIE)


def _end(stages: Sequence[Stage]) -> Stage:
    """A ship that sinks or capsizes on the way never reaches the end of its flooding."""
    lost = next((stage for stage in stages if stage.residual.fate != "floats"), None)
    return lost or _least([stage for stage in stages if stage.state.is_last])


def _governing(stages: Sequence[Stage]) -> Stage:
    """A ship is lost at the first stage that is fatal."""
    fatal = (each for each in stages if each.actual == each.criterion.lost or each.margin == -math.inf)
    return next(fatal, None) or _least(stages)


def _survival(flooded: _Flooded, measured: Iterator[Stage]) -> Survival:
    """`measured` goes on with each side of each stage of each way, in order."""
    outcomes = []
    least = math.inf
    for way in flooded.ways:
        stages = [_next_stage(measured, len(sides)) for _, sides in way.stages]
        worst = stages[0] if len(stages) == 1 else _governing(stages)
        outcomes.append((worst, stages, way))
        least = min(least, worst.margin)
    worst, stages, way = next(each for each in outcomes if each[0].margin <= least + TIE)
    final = worst if len(stages) == 1 else _end(stages)
    tanks = way.reached & flooded.tanks
    return Survival(
        worst, final, stages, way.fillings, way.reached, tanks, way.full & tanks, flooded.times, flooded.asked
    )


def _measure(rules: RuleSet, block: Sequence[_Flooded]) -> Iterator[list[Survival]]:
    """For each criterion, the survival of each damage."""
    sides = [
        (each.case, state, residual)
        for each in block
        for way in each.ways
        for state, residuals in way.stages
        for residual in residuals
    ]
    _, states, residuals = zip(*sides, strict=True)
    for criterion, figures in zip(rules.criteria, _figures(rules, sides), strict=True):
        measured = map(Stage, states, residuals, repeat(criterion), *figures.tolist())
        yield [_survival(each, measured) for each in block]


class Assessor:
    """Judges any damage to one ship by any rule set. It solves no flooding twice.

    `network` stands in for the ship's own, as with a door left open. `solved` has floodings that are known
    already, and gains those that are solved here.
    """

    def __init__(
        self,
        ship: Ship,
        threads: int | None = None,
        network: Network | None = None,
        solved: dict[Flooding, list[Residual]] | None = None,
    ) -> None:
        self.ship = ship
        self._threads = threads
        self.network = network or Network.of(ship)
        self.timber = TimberBuoyancy.of(ship)
        self.tanks = Tanks(number for number, space in enumerate(ship.compartments) if space.is_tank)
        self.solved = {} if solved is None else solved

    def survivals(self, rules: RuleSet, jobs: Jobs, progress: Progress | None = None) -> Iterator[Survival]:
        """By a rule set with one criterion, such as s. What the caller does with them overlaps the solving."""
        return (only for (only,) in self._by_criterion(rules, jobs, progress))

    def worst(
        self,
        rules: RuleSet,
        condition: LoadingCondition,
        damages: Iterable[DamageCase],
        is_verdict_only: bool = False,
    ) -> list[Worst]:
        """Of each criterion in each damage. A ship's margins are exact, even where only the verdict is wanted."""
        return self.worst_of(rules, [(condition, damage) for damage in damages])

    def worst_of(self, rules: RuleSet, jobs: Jobs, progress: Progress | None = None) -> list[Worst]:
        """The same, with a condition for each damage."""
        return [
            Worst(
                rules,
                damage,
                each.worst.criterion,
                each.worst.required,
                each.worst.actual,
                each.worst.margin,
                each,
            )
            for (_, damage), survivals in zip(jobs, self._by_criterion(rules, jobs, progress), strict=True)
            for each in survivals
        ]

    def _by_criterion(
        self, rules: RuleSet, jobs: Jobs, progress: Progress | None
    ) -> Iterator[Sequence[Survival]]:
        @cache
        def setting(condition: LoadingCondition, opens_marked: bool) -> _Setting:
            case = intact_case(condition)._replace(opens_marked=opens_marked)
            stop = rules.needs(case)
            assert isinstance(stop, StopCriteria)  # A walk is for a unit's assessor.
            return _Setting(rules, condition, case, stop, rules.permeabilities(condition))

        def task(condition: LoadingCondition, damage: DamageCase) -> Task[_Flooded]:
            flood = self._at_once if self.network.is_empty and not condition.spec else self._by_stages
            return flood(setting(condition, not rules.marked.isdisjoint(damage.spaces)), damage)

        blocks = (
            together(task(*job) for job in jobs[start : start + _BLOCK])
            for start in range(0, len(jobs), _BLOCK)
        )
        done = 0
        with Solver(self.ship, self._threads) as solver:
            for block in run(blocks, solver, self.solved):
                done += len(block)
                if progress:
                    progress(done, len(jobs))
                yield from zip(*_measure(rules, block), strict=True)

    def _full_sets(self, rules: RuleSet, tanks: Tanks) -> Iterator[Tanks]:
        """The sets of full tanks to try, beside the empty set."""
        if rules.tanks == "both" and tanks:
            yield self.tanks
        elif rules.tanks == "combinations":
            if len(tanks) > _MOST_COMBINED_TANKS:
                raise self.ship.error(
                    Message("index.too_many_tanks", tanks=len(tanks), most=_MOST_COMBINED_TANKS)
                )
            for count in range(1, len(tanks) + 1):
                yield from map(frozenset, combinations(sorted(tanks), count))

    def _at_once(self, setting: _Setting, damage: DamageCase) -> Task[_Flooded]:
        """`_by_stages`, in far less time, where no liquid is listed and water goes no further than the breach."""
        rules, condition, case, stop, shares = setting
        spaces = damage.spaces
        reached = frozenset(spaces)
        floats = self.timber.left(condition.level, damage.lost_timber)
        fulls = [_NO_TANKS, *self._full_sets(rules, reached & self.tanks)]
        asked = []
        for full in fulls:
            own = tuple([0.0 if space in full else shares[space] for space in spaces])
            asked.append(Flooding(condition.loading, spaces, own, (), floats, (), (), stop))
        solved = zip(fulls, asked, (yield asked), strict=True)
        ways = [_Way(full, [(State(flooding), sides)], (), reached) for full, flooding, sides in solved]
        return _Flooded(case, ways, self.tanks, {}, asked)

    def _by_stages(self, setting: _Setting, damage: DamageCase) -> Task[_Flooded]:
        rules, condition, case, stop, shares = setting
        floats = self.timber.left(condition.level, damage.lost_timber)
        unknown = self.tanks - condition.known_tanks
        worse_side = partial(_worse_side, rules, case)

        def progression(full: Tanks) -> Progression:
            own = list(shares)
            for tank in full & unknown:
                own[tank] = 0.0
            return Progression(
                self.network, condition, damage, own, floats, stop, rules.progressive_is_final, worse_side
            )

        tried: dict[Tanks, Progression] = {}
        tanks = _NO_TANKS
        untried = [_NO_TANKS]
        while untried:  # With other tanks full, the water may reach further ones.
            new = {full: progression(full) for full in untried}
            yield from together(each.follow() for each in new.values())
            tried |= new
            tanks = tanks.union(*(each.reached & unknown for each in new.values()))
            untried = [full for full in self._full_sets(rules, tanks) if full not in tried]
        times: dict[str, float] = {}
        for filling in (filling for each in tried.values() for filling in each.fillings):
            for device in filling.receiver.devices:
                times[device.name] = max(times.get(device.name, 0.0), filling.end)
        ways = [_Way(full, each.stages, each.fillings, each.reached) for full, each in tried.items()]
        return _Flooded(
            case, ways, unknown, times, [flooding for each in tried.values() for flooding in each.asked]
        )
