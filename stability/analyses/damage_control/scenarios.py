"""The floodings grouped by what is breached, and a choice of them that is short enough for the bridge."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from stability.analyses.damage_control.consequences import Consequence
from stability.analyses.damage_control.worst_case import worst_of
from stability.rules.solas.required import WEIGHTS

Run = tuple[int, ...]  # adjacent zones, counted from 1
Label = TypeVar("Label")

MOST_SHOWN = 80


@dataclass(frozen=True, eq=False)
class Scenario:
    """One set of breached compartments, with its worst flooding at each draught where it occurs."""

    flooded: tuple[str, ...]
    runs: tuple[Run, ...]  # the shortest whose damage opens it, from aft
    by_draught: tuple[Consequence, ...]
    likelihood: float

    @property
    def zones(self) -> Run:
        return self.runs[0]

    @property
    def worst(self) -> Consequence:
        return worst_of(self.by_draught)


def _grouped(
    floodings: Iterable[Consequence], labels: Callable[[Consequence], Iterable[Label]]
) -> dict[Label, list[Consequence]]:
    groups = defaultdict(list)
    for each in floodings:
        for label in labels(each):
            groups[label].append(each)
    return groups


def worst_by_draught(floodings: Iterable[Consequence]) -> tuple[Consequence, ...]:
    """Over every set of trims, the deepest draught first."""
    levels = _grouped(floodings, lambda each: [each.result.condition.rpartition(".")[2]])
    return tuple(worst_of(levels[level]) for level in WEIGHTS if level in levels)


def _in_order(run: Run) -> tuple[int, int]:
    return len(run), run[0]


def by_run(floodings: Iterable[Consequence]) -> dict[Run, list[Consequence]]:
    """Single zones from aft, then pairs, and so on."""
    runs = _grouped(floodings, lambda each: {case.zones for case in each.cases})
    return {run: runs[run] for run in sorted(runs, key=_in_order)}


def _shortest(runs: Collection[Run]) -> tuple[Run, ...]:
    count = min(map(len, runs))
    return tuple(sorted(run for run in runs if len(run) == count))


def scenarios(floodings: Iterable[Consequence]) -> list[Scenario]:
    found = [
        Scenario(
            flooded,
            _shortest({case.zones for each in group for case in each.cases}),
            worst_by_draught(group),
            round(sum(each.likelihood for each in group), 12),
        )
        for flooded, group in _grouped(floodings, lambda each: [each.result.flooded]).items()
        if flooded
    ]
    return sorted(found, key=lambda each: (*_in_order(each.zones), len(each.flooded), each.flooded))


def _of_each_side(floodings: Iterable[Consequence], count: int) -> list[list[Consequence]]:
    """The floodings of each run of so many zones, from each side."""
    groups = _grouped(
        floodings, lambda each: {(case.zones, case.side) for case in each.cases if len(case.zones) == count}
    )
    return [groups[key] for key in sorted(groups)]


def _likelihood(each: Scenario) -> float:
    return each.likelihood


def chosen(floodings: Sequence[Consequence], most: int = MOST_SHOWN) -> list[Scenario]:
    """Each zone's worst, however many zones there are. Then its likeliest, each pair's worst, and the likeliest."""
    every = {each.flooded: each for each in scenarios(floodings)}
    breaching = [each for each in floodings if each.result.flooded]
    zones = _of_each_side(breaching, 1)
    singles = [every[worst_of(group).result.flooded] for group in zones]
    usual = [max((every[each.result.flooded] for each in group), key=_likelihood) for group in zones]
    pairs = [every[worst_of(group).result.flooded] for group in _of_each_side(breaching, 2)]
    ranked = dict.fromkeys([*singles, *usual, *pairs, *sorted(every.values(), key=_likelihood, reverse=True)])
    kept = set(list(ranked)[: max(most, len(set(singles)))])
    return [each for each in every.values() if each in kept]
