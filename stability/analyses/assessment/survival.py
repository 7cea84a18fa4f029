"""A ship's damages against a rule set: the worst over their stages, their sides and what their tanks may hold."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import combinations, repeat
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats, Interval
from stability._arguments import Progress
from stability.analyses.assessment.at_once import AtOnce, judge_at_once, ways_of
from stability.analyses.assessment.images import Images
from stability.analyses.assessment.worst import (
    TIE,
    Flooded,
    Stage,
    Survival,
    Tanks,
    Way,
    Worst,
    is_second_worse,
)
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.mirror import mirror_of
from stability.flooding.packing import Packer
from stability.flooding.progression.batching import Task, run, together
from stability.flooding.progression.network import Network
from stability.flooding.progression.stages import Progression, State
from stability.flooding.solver import Solver
from stability.flooding.table import Table, solve_table
from stability.flooding.timber import TimberBuoyancy
from stability.flooding.types import DamageCase, Flooding, Residual, StopCriteria, stacked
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


_Staged = dict[int, tuple[_Setting, DamageCase]]  # by their places among the jobs


class Judged(NamedTuple):
    """Some damages, by their places among the jobs. Each has one judgement for each criterion."""

    staged: dict[int, Sequence[Survival]]
    at_once: list[tuple[list[int], list[AtOnce]]]


def _figures(rules: RuleSet, sides: Sequence[tuple[Case, State, Residual]]) -> list[Floats]:
    """Those of each criterion, for many sides of stages at once."""
    cases, states, residuals = zip(*sides, strict=True)
    curves = stacked(residuals)
    flags = [(state.is_last, state.is_final, state.lost_control != "") for state in states]
    columns = [*list(zip(*cases, strict=True))[: -len(flags[0])], *zip(*flags, strict=True)]
    each_case = Case._make(map(np.array, columns))
    return [each.figures(curves, each_case, curves.fate == "floats") for each in rules.criteria]


def _worse_side(rules: RuleSet, case: Case, state: State, sides: Sequence[Residual]) -> Residual:
    first = sides[0]
    if len(sides) == 1 or abs(first.heel - sides[1].heel) < 1e-9:
        return first
    figures = np.array(_figures(rules, [(case, state, side) for side in sides]))
    margins = figures[:, -1].min(axis=0).tolist()
    return sides[1] if is_second_worse(margins[0], margins[1], first.heel, sides[1].heel) else first


def _next_stage(measured: Iterator[Stage], sides: int) -> Stage:
    first = next(measured)
    if sides == 1:
        return first
    second = next(measured)
    heels = first.residual.heel, second.residual.heel
    return second if is_second_worse(first.margin, second.margin, *heels) else first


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


def _survival(flooded: Flooded, measured: Iterator[Stage]) -> Survival:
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


def _measure(rules: RuleSet, block: Sequence[Flooded]) -> Iterator[list[Survival]]:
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
        self.tables: dict[Flooding, list[Table]] = defaultdict(list)  # what is solved as arrays, by family

    def survivals(self, rules: RuleSet, jobs: Jobs, progress: Progress | None = None) -> Iterator[Survival]:
        """By a rule set with one criterion, such as s."""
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
        found, at_once = self.judge(rules, jobs, progress)
        for places, groups in at_once:
            survivals = zip(*(group.survivals(self.solved) for group in groups), strict=True)
            found.update(zip(places, survivals, strict=True))
        return map(found.pop, range(len(jobs)))

    def judge(self, rules: RuleSet, jobs: Jobs, progress: Progress | None = None) -> Judged:
        """Damages that have no stages are left as arrays."""

        @cache
        def setting(condition: LoadingCondition, opens_marked: bool) -> _Setting:
            case = intact_case(condition)._replace(opens_marked=opens_marked)
            stop = rules.needs(case)
            assert isinstance(stop, StopCriteria)  # A walk is for a unit's assessor.
            return _Setting(rules, condition, case, stop, rules.permeabilities(condition))

        def tell(done: float) -> None:
            if progress:
                progress(int(done), len(jobs))

        staged: _Staged = {}
        alike: dict[tuple[LoadingCondition, bool, Interval | None], list[int]] = defaultdict(list)
        leading_on = self._leading_on
        for place, (condition, damage) in enumerate(jobs):
            spaces, cuts, lost_timber = damage
            opens_marked = bool(rules.marked) and not rules.marked.isdisjoint(spaces)
            if (
                condition.spec
                or cuts
                or leading_on is None
                or (leading_on and not leading_on.isdisjoint(spaces))
            ):
                staged[place] = setting(condition, opens_marked), damage
            else:
                alike[condition, opens_marked, lost_timber].append(place)
        judged = Judged({}, [])
        with Solver(self.ship, self._threads) as solver:
            for block in self._in_stages(rules, solver, staged):
                judged.staged.update(block)
                tell(len(judged.staged))
            groups = [(setting(*key[:2]), key[2], places) for key, places in alike.items()]
            judged.at_once.extend(self._at_once(solver, groups, jobs, lambda done: tell(len(staged) + done)))
        return judged

    @cached_property
    def _leading_on(self) -> frozenset[int] | None:
        """The spaces from which water may go further, or put a control out of use. None where any may."""
        network = self.network
        if network.followed_openings or not all(door.is_internal for door in network.open_doors):
            return None
        doors = [*(ends for ends, _ in network.inner_doors), *(door.spaces for door in network.open_doors)]
        return frozenset(space for space, _, _ in network.controls).union(*network.ends, *doors)

    def _at_once(
        self,
        solver: Solver,
        groups: Sequence[tuple[_Setting, Interval | None, list[int]]],
        jobs: Jobs,
        tell: Callable[[float], None],
    ) -> Iterator[tuple[list[int], list[AtOnce]]]:
        """`_by_stages`, in far less time, where no liquid is listed and water goes no further.

        Each group has a setting, the timber that is lost, and the places of its jobs.
        """
        families = [
            Flooding(condition.loading, (), (), floats=self.timber.left(condition.level, lost), stop=stop)
            for (_, condition, _, stop, _), lost, _ in groups
        ]
        packer = Packer(self.ship, families)
        done = 0
        for family, ((rules, _, case, _, shares), _, places) in zip(families, groups, strict=True):
            damages = [jobs[place][1].spaces for place in places]
            ways = ways_of(rules, damages, self.tanks, len(shares), partial(self._full_sets, rules))
            known = self.tables[family]
            told = partial(lambda before, count, share: tell(before + share * count), done, len(places))
            known.append(solve_table(solver, packer, family, shares, ways.opened, ways.full, known, told))
            yield places, list(judge_at_once(rules, case, damages, self.tanks, ways, known[-1]))
            tell(done := done + len(places))

    def _pairs(self, jobs: _Staged) -> dict[int, tuple[int, Images]]:
        """For one of each two jobs that are mirror images, the place of the other."""
        if not (mirror := mirror_of(self.ship, len(jobs))):
            return {}
        finders: dict[LoadingCondition, Images] = {}
        unpaired = {
            (setting.condition, setting.case, damage): place for place, (setting, damage) in jobs.items()
        }
        pairs = {}
        for place, ((rules, condition, case, _, shares), damage) in jobs.items():
            if unpaired.get((condition, case, damage)) != place:
                continue
            del unpaired[condition, case, damage]
            if condition.liquids.each or rules.tanks == "combinations":
                continue
            if condition not in finders:
                unknown = self.tanks - condition.known_tanks
                may_be_full = [space in unknown for space in range(len(shares))]
                finders[condition] = Images(self.ship, mirror, self.network, self.solved, shares, may_be_full)
            image = finders[condition].damage(damage)
            floats = self.timber.left(condition.level, damage.lost_timber)
            if image and (condition, case, image) in unpaired and mirror.holds_for(condition.loading, floats):
                pairs[place] = unpaired.pop((condition, case, image)), finders[condition]
        return pairs

    def _in_stages(
        self, rules: RuleSet, solver: Solver, jobs: _Staged
    ) -> Iterator[dict[int, Sequence[Survival]]]:
        """A block at a time. An image that turns out not to be proved is solved at the end."""
        pairs = self._pairs(jobs)
        images = {image for image, _ in pairs.values()}
        unsolved = [place for place in jobs if place not in images]
        while unsolved:
            blocks = [unsolved[start : start + _BLOCK] for start in range(0, len(unsolved), _BLOCK)]
            unsolved = []
            tasks = (together(self._by_stages(*jobs[place]) for place in block) for block in blocks)
            for block, results in zip(blocks, run(tasks, solver, self.solved), strict=True):
                flooded = dict(zip(block, results, strict=True))
                for place in filter(pairs.__contains__, block):
                    twin, finder = pairs[place]
                    if image := finder.flooded(flooded[place]):
                        flooded[twin] = image
                    else:
                        unsolved.append(twin)
                yield dict(
                    zip(flooded, zip(*_measure(rules, list(flooded.values())), strict=True), strict=True)
                )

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

    def _by_stages(self, setting: _Setting, damage: DamageCase) -> Task[Flooded]:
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
        ways = [Way(full, each.stages, each.fillings, each.reached) for full, each in tried.items()]
        return Flooded(
            case, ways, unknown, times, [flooding for each in tried.values() for flooding in each.asked]
        )
