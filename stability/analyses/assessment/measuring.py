"""The worst stage, side and contents of the tanks, in damages that have been followed stage by stage."""

import math
from collections.abc import Iterator, Sequence
from itertools import repeat

import numpy as np

from hullgeom.solid import Floats
from stability.analyses.assessment.worst import (
    TIE,
    Flooded,
    Stage,
    Survival,
    is_second_worse,
)
from stability.flooding.progression.stages import State
from stability.flooding.types import Residual, stacked
from stability.rule_sets.rule_set import Case, RuleSet


def _figures(rules: RuleSet, sides: Sequence[tuple[Case, State, Residual]]) -> list[Floats]:
    """Those of each criterion, for many sides of stages at once."""
    cases, states, residuals = zip(*sides, strict=True)
    curves = stacked(residuals)
    flags = [(state.is_last, state.is_final, state.lost_control != "") for state in states]
    columns = [*list(zip(*cases, strict=True))[: -len(flags[0])], *zip(*flags, strict=True)]
    each_case = Case._make(map(np.array, columns))
    return [each.figures(curves, each_case, curves.fate == "floats") for each in rules.criteria]


def worse_side(rules: RuleSet, case: Case, state: State, sides: Sequence[Residual]) -> Residual:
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


def measure(rules: RuleSet, block: Sequence[Flooded]) -> Iterator[list[Survival]]:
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
