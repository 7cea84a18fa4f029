"""The index of a variant, solving only what differs from an earlier one."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.verdict import index_rules
from stability.analyses.index.attained import Shortcuts, finish_index
from stability.analyses.index.outcomes import Key, Outcome
from stability.analyses.index.results import IndexResult
from stability.flooding.types import Flooding, Residual
from stability.model.ship import Ship
from stability.studies.changes import Changes, Inputs, are_comparable


class _Working(NamedTuple):
    """An outcome, with all that it was found from."""

    outcome: Outcome
    residuals: list[tuple[Flooding, list[Residual]]]
    floating: list[tuple[Flooding, Residual]]
    wet: frozenset[int]  # which holds every pool's spaces too, as they are on their way to being full


class Assessed(NamedTuple):
    """A variant's working, as later ones may use it.

    A residual that was carried over has the s and the reason of a fresh one. Its clearance, if above 0, may be
    out of date, so only the IndexResult is handed out.
    """

    inputs: Inputs
    workings: Mapping[Key, _Working]


def _working(outcome: Outcome, solved: Mapping[Flooding, list[Residual]]) -> _Working:
    residuals = [(flooding, solved[flooding]) for flooding in outcome.survival.asked]
    floating = [
        (flooding, residual)
        for flooding, sides in residuals
        for residual in sides
        if residual.fate == "floats"
    ]
    return _Working(
        outcome, residuals, floating, frozenset().union(*[flooding.spaces for flooding, _ in residuals])
    )


def _nearest(own: Inputs, earlier: Sequence[Assessed]) -> tuple[Assessed, Changes] | None:
    """The one that the ship differs least from, if any is of use."""
    loadings = own.loadings.items()

    def distance(pair: tuple[Assessed, Changes]) -> float:
        return pair[1].extent + len(loadings - pair[0].inputs.loadings.items()) / len(loadings)

    pairs = [
        (each, Changes(each.inputs, own)) for each in earlier if are_comparable(each.inputs.ship, own.ship)
    ]
    return min(pairs, key=distance, default=None)


def _keeps_stages(working: _Working, changes: Changes) -> bool:
    """Whether the damage would ask for the same floodings. Cross-flooding takes each space's own shape."""
    is_retimed = working.outcome.survival.times and not changes.reshaped.isdisjoint(working.wet)
    return changes.is_judged_alike and changes.refilled.isdisjoint(working.wet) and not is_retimed


def _carry_over(
    source: Assessed, changes: Changes, own: Inputs
) -> tuple[dict[Key, _Working], dict[Flooding, list[Residual]]]:
    """The outcomes that stand, and of the others, the floodings that do."""
    alike = {name for name, loading in own.loadings.items() if source.inputs.loadings.get(name) is loading}
    same_case = {name for name in alike if source.inputs.cases[name] == own.cases[name]}
    workings = {key: working for key, working in source.workings.items() if key[0] in alike}
    floating = [pair for working in workings.values() for pair in working.floating]
    felt = {floating[place][0] for place in changes.feeling_points(floating)}
    standing = {}
    solved = dict[Flooding, list[Residual]]()
    for key, working in workings.items():
        kept = [pair for pair in working.residuals if pair[0] not in felt] if felt else working.residuals
        if not changes.reshaped.isdisjoint(working.wet):
            kept = [pair for pair in kept if changes.keeps_body(pair[0])]
        if len(kept) == len(working.residuals) and key[0] in same_case and _keeps_stages(working, changes):
            standing[key] = working
        else:
            solved.update(kept)
    return standing, solved


def assess(
    ship: Ship, earlier: Sequence[Assessed], threads: int | None, is_brief: bool
) -> tuple[IndexResult, list[Assessed]]:
    """The index, and the workings to keep for the next variant.

    The one that served is kept too, as a search tries one change after another on the same ship.
    """
    ship.require_compartments()
    rules = index_rules(ship)
    assessor = Assessor(ship, threads)
    own = Inputs.of(rules, assessor)
    start = _nearest(own, earlier)
    standing, solved = _carry_over(*start, own) if start else ({}, {})
    assessor.solved.update(solved)
    settled = {key: working.outcome for key, working in standing.items()}
    lost = {key for key, each in start[0].workings.items() if each.outcome.result.s == 0} if start else ()
    index = finish_index(rules, assessor, None, Shortcuts(settled, is_brief, lost))
    workings = {
        key: old
        if (old := standing.get(key)) and old.outcome is outcome
        else _working(outcome, assessor.solved)
        for key, outcome in index.outcomes.items()
    }
    return index.result, [Assessed(own, workings), *(start or ())[:1]]
