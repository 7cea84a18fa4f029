"""s of a damage: the least over its stages, and over what its tanks may hold [2.3.2.3]."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from stability._arguments import Progress
from stability.analyses.assessment.reasons import TIE, Stage, State, judge
from stability.flooding.damage_case import DamageCase, Intact
from stability.flooding.progression.batching import Task, run, together
from stability.flooding.progression.cross_flooding import Filling
from stability.flooding.progression.network import Network
from stability.flooding.progression.stages import Progression
from stability.flooding.solver import Enough, Solver
from stability.flooding.timber import TimberBuoyancy
from stability.flooding.types import Flooding, Residual
from stability.model.ship import Ship
from stability.rules.solas import survival as rule

Tanks = frozenset[int]

FOR_THE_INDEX = Enough(rule.UPRIGHT_GZ, rule.FULL_GZ, rule.FULL_RANGE, rule.FATAL_HEEL, clearance=0.0)
WHOLE_CURVE = Enough(rule.UPRIGHT_GZ)

# Damages whose floodings go to the kernels together. Progress and Ctrl-C come between blocks.
_BLOCK = 512
_MOST_COMBINED_TANKS = 12


class Survival(NamedTuple):
    """The worst way in which a damage can turn out."""

    worst: Stage
    final: Stage  # the end of the flooding; where it may end in several ways, the worst
    stages: Sequence[Stage]
    fillings: Sequence[Filling]
    reached: frozenset[int]  # every space that floods
    tanks: Tanks  # among those
    full_tanks: Tanks  # those taken at μ = 0
    times: dict[str, float]  # the longest that each cross-flooding device takes, whatever the tanks hold
    asked: Sequence[Flooding]  # every flooding that it was found from; a variant reuses it while they hold

    @property
    def s(self) -> float:
        return self.worst.s


def _least(stages: Sequence[Stage]) -> Stage:
    """On a tie, the last."""
    least = min(stage.s for stage in stages)
    return next(stage for stage in reversed(stages) if stage.s <= least + TIE)


def _end(stages: Sequence[Stage]) -> Stage:
    """A ship that sinks or capsizes on the way never reaches the end of its flooding."""
    lost = next((stage for stage in stages if stage.residual.fate != "floats"), None)
    return lost or _least([stage for stage in stages if stage.state.is_last])


def _governing(stages: Sequence[Stage]) -> Stage:
    """A ship is lost at the first stage that is fatal."""
    return next((stage for stage in stages if stage.s == 0), None) or _least(stages)


class Assessor:
    """Finds the survival of any damage to one ship. It solves no flooding twice."""

    def __init__(self, ship: Ship, enough: Enough, threads: int | None = None) -> None:
        self._ship, self._enough, self._threads = ship, enough, threads
        self._network, self._timber = Network(ship), TimberBuoyancy(ship)
        self._tanks = frozenset(number for number, space in enumerate(ship.compartments) if space.is_tank)
        self.solved: dict[Flooding, list[Residual]] = {}

    def survive(
        self, damages: Sequence[tuple[Intact, DamageCase]], progress: Progress | None = None
    ) -> list[Survival]:
        return list(self.survivals(damages, progress))

    def survivals(
        self, damages: Sequence[tuple[Intact, DamageCase]], progress: Progress | None = None
    ) -> Iterator[Survival]:
        """As they are found. What the caller does with them overlaps the solving of the rest."""
        blocks = (
            together(self._survival(*each) for each in damages[start : start + _BLOCK])
            for start in range(0, len(damages), _BLOCK)
        )
        done = 0
        with Solver(self._ship, self._enough, self._threads) as solver:
            for block in run(blocks, solver, self.solved):
                done += len(block)
                if progress:
                    progress(done, len(damages))
                yield from block

    def residuals(self, stage: Stage) -> Sequence[Residual]:
        """Where the ship may lie in a stage found here: on either side, if it prefers neither."""
        return self.solved[stage.state.flooding]

    def _course(self, intact: Intact, damage: DamageCase, full: Tanks) -> Progression:
        shares = list(intact.permeabilities)
        for tank in full - intact.known_tanks:
            shares[tank] = 0.0
        floats = self._timber.left(intact.condition.level, damage.lost_timber)
        return Progression(self._ship, self._network, damage, intact.loading, shares, floats, intact.liquids)

    def _full_sets(self, tanks: Tanks) -> Iterator[Tanks]:
        """The sets of full tanks to try, beside the empty set."""
        option = self._ship.spec.index.tanks
        if option == "both" and tanks:
            yield self._tanks
        elif option == "combinations":
            if len(tanks) > _MOST_COMBINED_TANKS:
                raise self._ship.error(
                    f'index.tanks = "combinations": one damage reaches {len(tanks)} tanks, and at most '
                    f'{_MOST_COMBINED_TANKS} can be combined. Use "both", or give small tanks a permeability.'
                )
            for count in range(1, len(tanks) + 1):
                yield from map(frozenset, combinations(sorted(tanks), count))

    def _survival(self, intact: Intact, damage: DamageCase) -> Task[Survival]:
        is_plain = self._network.is_empty and intact.liquids is None
        return self._at_once(intact, damage) if is_plain else self._by_stages(intact, damage)

    def _at_once(self, intact: Intact, damage: DamageCase) -> Task[Survival]:
        """`_by_stages`, in far less time, where no liquid is listed and water goes no further than the breach."""
        spaces, shares, reached = damage.spaces, intact.permeabilities, frozenset(damage.spaces)
        floats = self._timber.left(intact.condition.level, damage.lost_timber)
        tanks = reached & self._tanks
        fulls, asked = [Tanks(), *self._full_sets(tanks)], []
        for full in fulls:
            own = tuple([0.0 if space in full else shares[space] for space in spaces])
            asked.append(Flooding(intact.loading, spaces, own, (), floats))
        stages = list(map(judge, map(State, asked), (yield asked)))
        least = min([stage.s for stage in stages]) + TIE
        worst, full = next(each for each in zip(stages, fulls, strict=True) if each[0].s <= least)
        return Survival(worst, worst, (worst,), (), reached, tanks, full & tanks, {}, asked)

    def _by_stages(self, intact: Intact, damage: DamageCase) -> Task[Survival]:
        courses: dict[Tanks, Progression] = {}
        tanks, untried = Tanks(), [Tanks()]
        while untried:  # With other tanks full, the water may reach further ones.
            new = {full: self._course(intact, damage, full) for full in untried}
            yield from together(course.follow() for course in new.values())
            courses |= new
            tanks = (
                tanks.union(*(course.reached & self._tanks for course in new.values())) - intact.known_tanks
            )
            untried = [full for full in self._full_sets(tanks) if full not in courses]
        outcomes = [(_governing(course.stages), full, course) for full, course in courses.items()]
        least = min(stage.s for stage, _, _ in outcomes)
        worst, full, course = next(each for each in outcomes if each[0].s <= least + TIE)
        times: dict[str, float] = {}
        for filling in (filling for each in courses.values() for filling in each.fillings):
            for device in filling.receiver.devices:
                times[device.name] = max(times.get(device.name, 0.0), filling.end)
        final = _end(course.stages)
        reached = course.reached
        tanks = (reached & self._tanks) - intact.known_tanks
        asked = [flooding for each in courses.values() for flooding in each.asked]
        return Survival(
            worst, final, course.stages, course.fillings, reached, tanks, full & tanks, times, asked
        )
