"""A ship's damages against a rule set: the worst over their stages, their sides and what their tanks may hold."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import combinations
from typing import NamedTuple

from hullgeom.solid import Interval
from stability._arguments import Progress
from stability.analyses.assessment.at_once import AtOnce, judge_at_once, ways_of
from stability.analyses.assessment.images import Images
from stability.analyses.assessment.measuring import measure, worse_side
from stability.analyses.assessment.worst import (
    Flooded,
    Survival,
    Tanks,
    Way,
    Worst,
)
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.mirror import mirror_of
from stability.flooding.packing import Packer
from stability.flooding.progression.batching import Task, run, together
from stability.flooding.progression.network import Network
from stability.flooding.progression.stages import Progression
from stability.flooding.solver import Solver
from stability.flooding.table import Table, solve_table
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


_Staged = dict[int, tuple[_Setting, DamageCase]]  # by their places among the jobs


class Judged(NamedTuple):
    """Some damages, by their places among the jobs. Each has one judgement for each criterion."""

    staged: dict[int, Sequence[Survival]]
    at_once: list[tuple[list[int], list[AtOnce]]]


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
        self.threads = threads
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
        with Solver(self.ship, self.threads) as solver:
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
                    zip(flooded, zip(*measure(rules, list(flooded.values())), strict=True), strict=True)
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
        timed_side = partial(worse_side, rules, case)

        def progression(full: Tanks) -> Progression:
            own = list(shares)
            for tank in full & unknown:
                own[tank] = 0.0
            return Progression(
                self.network, condition, damage, own, floats, stop, rules.progressive_is_final, timed_side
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
