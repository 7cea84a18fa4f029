"""A ship's damages against a rule set: the worst over their stages, their sides and what their tanks may hold."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import chain, zip_longest
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats, Interval
from stability._arguments import Progress
from stability.analyses.assessment.at_once import AtOnce, judge_at_once, ways_of
from stability.analyses.assessment.in_stages import InStages, StageJudge
from stability.analyses.assessment.worst import Survival, Tanks, Worst
from stability.flooding import timber
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.packing import Packer
from stability.flooding.progression.block import Job
from stability.flooding.progression.follower import Follower, Group
from stability.flooding.progression.memo import Memo
from stability.flooding.progression.network import Network, OpenDoor
from stability.flooding.progression.stages import Method
from stability.flooding.solver import Solver
from stability.flooding.table import Table, solve_table
from stability.flooding.timber import TimberBuoyancy
from stability.flooding.types import DamageCase, Flooding, StopCriteria
from stability.model.ship import Ship
from stability.rule_sets.rule_set import Case, RuleSet

Jobs = Sequence[tuple[LoadingCondition, DamageCase]]
Measured = AtOnce | InStages  # some damages by one criterion, as arrays
_Setting = tuple[LoadingCondition, bool]  # with whether the breach opens a marked space


class Judged(NamedTuple):
    """Each part has the places of some of the jobs, and how they stand by each criterion."""

    size: int
    parts: list[tuple[list[int], Sequence[Measured]]]

    @property
    def s(self) -> Floats:
        """Of each job, where that is the one criterion."""
        s = np.empty(self.size)
        for places, (only,) in self.parts:
            s[places] = only.actual
        return s

    @property
    def longest(self) -> Floats:
        """The time that each job's cross-flooding takes."""
        longest = np.zeros(self.size)
        for places, (first, *_) in self.parts:
            longest[places] = np.max([longest[places], *first.times.values()], axis=0)
        return longest


class Assessor:
    """Judges any damage to one ship by any rule set. It solves no flooding twice."""

    def __init__(self, ship: Ship, threads: int | None = None) -> None:
        self.ship = ship
        self.threads = threads
        self.network = Network.of(ship)
        self.timber = TimberBuoyancy.of(ship)
        self.tanks = Tanks(number for number, space in enumerate(ship.compartments) if space.is_tank)
        self.memo = Memo(len(ship.compartments))  # what is solved for stages
        self.tables: dict[Flooding, list[Table]] = defaultdict(list)  # what is solved at once, by family
        self._follower = Follower(ship, self.network, self.memo)

    def survivals(self, rules: RuleSet, jobs: Jobs, progress: Progress | None = None) -> Iterator[Survival]:
        """By a rule set with one criterion, such as s."""
        assert len(rules.criteria) == 1
        return (each.survival for each in self.worst_of(rules, jobs, progress) if each.survival)

    def worst(
        self,
        rules: RuleSet,
        condition: LoadingCondition,
        damages: Iterable[DamageCase],
        is_verdict_only: bool = False,
    ) -> list[Worst]:
        """Of each criterion in each damage. For a verdict only, one that is met has no `survival`."""
        return self.worst_of(rules, [(condition, damage) for damage in damages], None, is_verdict_only)

    def worst_of(
        self, rules: RuleSet, jobs: Jobs, progress: Progress | None = None, is_verdict_only: bool = False
    ) -> list[Worst]:
        """The same, with a condition for each damage."""
        found: list[list[Worst]] = [[] for _ in jobs]
        for places, groups in self.judge(rules, jobs, progress).parts:
            for group in groups:
                criterion, figures = group.criterion, group.figures.T.tolist()
                rows = [
                    n
                    for n, each in enumerate(figures)
                    if not (is_verdict_only and criterion.is_met(each[-1]))
                ]
                survivals = dict(zip(rows, group.survivals(np.array(rows)) if rows else (), strict=True))
                for row, (place, (required, actual, margin)) in enumerate(zip(places, figures, strict=True)):
                    own = Worst(
                        rules, jobs[place][1], criterion, required, actual, margin, survivals.get(row)
                    )
                    found[place].append(own)
        return list(chain.from_iterable(found))

    def _method(self, rules: RuleSet, is_only_timed: bool, setting: _Setting) -> tuple[Case, Method]:
        condition, opens_marked = setting
        case = rules.case(condition, opens_marked)
        stop = rules.needs(case)
        early = rules.needs(case._replace(is_last=False, is_final=False))
        assert isinstance(stop, StopCriteria)  # A walk is for a unit's assessor.
        assert isinstance(early, StopCriteria)
        return case, Method(
            condition.loading,
            condition.liquids,
            rules.permeabilities(condition),
            (early, stop),
            self.tanks - condition.known_tanks,
            rules.tanks,
            rules.progressive_is_final,
            rules.has_phases,
            self.ship.spec.index.phases,
            rules.exchange_stages,
            is_only_timed,
        )

    def judge(
        self,
        rules: RuleSet,
        jobs: Jobs,
        progress: Progress | None = None,
        open_doors: Sequence[OpenDoor] = (),
        is_only_timed: bool = False,
    ) -> Judged:
        """`open_doors`, if given, has one for each damage. `is_only_timed` is as in `Method`."""
        method = cache(partial(self._method, rules, is_only_timed))
        left = cache(self.timber.left)
        staged: dict[_Setting, list[Job]] = defaultdict(list)
        alike: dict[tuple[_Setting, Interval | None], list[int]] = defaultdict(list)
        leading_on = self._leading_on
        for place, ((condition, damage), door) in enumerate(zip_longest(jobs, open_doors)):
            spaces, cuts, lost_timber = damage
            setting = condition, bool(rules.marked) and not rules.marked.isdisjoint(spaces)
            if (
                condition.spec
                or rules.exchange_stages
                or cuts
                or door
                or leading_on is None
                or (leading_on and not leading_on.isdisjoint(spaces))
            ):
                staged[setting].append(Job(place, damage, left(condition.level, lost_timber), door))
            else:
                alike[setting, lost_timber].append(place)
        judged = Judged(len(jobs), [])
        done = 0

        def tell(more: float) -> None:
            if progress:
                progress(int(done + more), len(jobs))

        with Solver(self.ship, self.threads) as solver:
            groups = [
                Group(method(key)[1], StageJudge(rules.criteria, method(key)[0]), own)
                for key, own in staged.items()
            ]
            in_stages = self._follower.follow(solver, groups, rules.keeps_weathertight_dry) if groups else ()
            tables = [(*method(key), left(key[0].level, lost), own) for (key, lost), own in alike.items()]
            for places, measured in chain(in_stages, self._at_once(solver, rules, tables, jobs, tell)):
                judged.parts.append((places, measured))
                tell(len(places))
                done += len(places)
        return judged

    @cached_property
    def _leading_on(self) -> frozenset[int] | None:
        """The spaces from which water may go further, or put a control out of use. None where any may."""
        ship = self.ship
        if self.network.behind_openings:
            return None
        controls = [each.space for each in ship.outfit.vital_points if each.space]
        doors = [space for each in ship.critical_points for space in each.between]
        return frozenset(ship.spaces_named([*controls, *doors])).union(
            *(link.ends for link in self.network.links)
        )

    def _at_once(
        self,
        solver: Solver,
        rules: RuleSet,
        groups: Sequence[tuple[Case, Method, timber.Floats, list[int]]],
        jobs: Jobs,
        tell: Callable[[float], None],
    ) -> Iterator[tuple[list[int], Sequence[Measured]]]:
        """What following them would give, in less time, where no liquid is listed and water goes no further.

        Each group has the timber that is left, and the places of its jobs.
        """
        families = [
            Flooding(each.loading, (), (), floats=floats, stop=each.stops[-1])
            for _, each, floats, _ in groups
        ]
        packer = Packer(self.ship, families)
        for family, (case, method, _, places) in zip(families, groups, strict=True):
            damages = [jobs[place][1].spaces for place in places]
            ways = ways_of(self.ship, rules, damages, self.tanks)
            known = self.tables[family]
            told = partial(lambda count, share: tell(share * count), len(places))
            known.append(
                solve_table(
                    solver, packer, family, method.permeabilities, ways.opened, ways.full, known, told
                )
            )
            yield places, list(judge_at_once(rules, case, damages, self.tanks, ways, known[-1]))
