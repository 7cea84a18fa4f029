"""The worst stage, side and contents of the tanks, in damages that have been followed stage by stage."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Faces as Integers
from hullgeom.solid import Floats, Mask
from stability.analyses.assessment.ranking import Runs, Sides
from stability.analyses.assessment.worst import Ending, Stage, Survival, Tanks
from stability.flooding.progression.stages import Followed, Records, kinds_of
from stability.message import Message
from stability.rule_sets.rule_set import Case, Criterion


def _either(one: Integers, other: Integers) -> Integers:
    return np.where(one >= 0, one, other)


class InStages(NamedTuple):
    """Some damages in one condition, by one criterion."""

    criterion: Criterion
    case: Case
    followed: Followed
    stage_figures: Floats  # of each stage, in three rows: what is required, the actual figure and the margin
    is_port: Mask  # the worse side of each stage
    # The rest are of each damage's worst way.
    ways: Integers
    spans: Integers  # the start and the stop of its stages
    worst: Integers
    final: Integers
    pitch: Floats

    @property
    def figures(self) -> Floats:
        return np.asarray(self.stage_figures[:, self.worst])

    @property
    def actual(self) -> Floats:
        return np.asarray(self.stage_figures[1, self.worst])

    @property
    def times(self) -> dict[str, Floats]:
        return self.followed.times

    def _stages(self, numbers: Integers) -> list[Stage]:
        columns = self.is_port[numbers].tolist(), self.stage_figures[:, numbers].T.tolist()
        return [
            Stage._make((state, sides[-is_port], self.criterion, *figures, sides, self.case))
            for (state, sides), is_port, figures in zip(
                self.followed.solved(numbers.tolist()), *columns, strict=True
            )
        ]

    def _wet(self, places: Integers) -> Iterator[tuple[frozenset[int], Tanks, Tanks]]:
        followed = self.followed
        for spaces, full in followed.ways[self.ways[places]][["reached", "full"]].tolist():
            reached = frozenset(followed.members(spaces))
            tanks = reached & followed.method.unknown
            yield reached, tanks, tanks.intersection(followed.members(full))

    def endings(self, places: Integers) -> Iterator[Ending]:
        stages = self._stages(self.worst[places]), self._stages(self.final[places])
        return (
            Ending(worst, final, *wet) for worst, final, wet in zip(*stages, self._wet(places), strict=True)
        )

    def survivals(self, places: Integers) -> Iterator[Survival]:
        rows = np.column_stack([self.ways, self.spans, self.worst, self.final])[places].tolist()
        stages = iter(
            self._stages(np.array([n for _, start, stop, *_ in rows for n in range(start, stop)], int))
        )
        times = {name: each[places].tolist() for name, each in self.times.items()}
        for row, ((way, start, stop, worst, final), wet) in enumerate(
            zip(rows, self._wet(places), strict=True)
        ):
            own = [next(stages) for _ in range(start, stop)]
            longest = {name: each[row] for name, each in times.items() if each[row] >= 0}
            yield Survival(
                own[worst - start], own[final - start], own, self.followed.fillings[way], *wet, longest
            )


class StageJudge(NamedTuple):
    """Some criteria, in one condition."""

    criteria: Sequence[Criterion]
    case: Case

    def worse_sides(self, stages: Records, rows: Floats, labels: Sequence[Message]) -> Integers:
        sides = Sides(self.case, rows, labels, kinds_of(stages))
        margins = np.min([sides.figures(criterion)[-1] for criterion in self.criteria], axis=0)
        return sides.are_port(sides.worse(margins)).astype(np.int64)

    def measured(self, followed: Followed) -> list[InStages]:
        """By each criterion."""
        sides = Sides(self.case, followed.rows, followed.labels, kinds_of(followed.stages))
        runs = Runs(followed.stages["way"])
        damages = Runs(followed.ways["damage"])
        is_last = followed.stages["is_last"]
        found = []
        for criterion in self.criteria:
            figures = sides.figures(criterion)
            chosen = sides.worse(figures[-1])
            _, actual, margins = figures = figures[:, chosen]
            # A ship is lost at the first stage that is fatal. Of other stages that tie, the last counts.
            is_fatal = (actual == criterion.lost) | (margins == -np.inf)
            worst = _either(runs.first(is_fatal), runs.last(runs.are_least(margins)))
            # A ship that sinks or capsizes on the way never reaches the end of its flooding.
            ends = runs.last(is_last & runs.are_least(np.where(is_last, margins, np.inf)))
            final = _either(runs.first(~sides.floats[chosen]), _either(ends, worst))
            pitch = np.maximum.reduceat(sides.pitch(chosen), runs.starts)
            ways = damages.first(damages.are_least(margins[worst]))
            spans = np.column_stack([runs.starts[ways], runs.ends[ways]])
            own = ways, spans, worst[ways], final[ways], pitch[ways]
            found.append(InStages(criterion, self.case, followed, figures, sides.are_port(chosen), *own))
        return found
