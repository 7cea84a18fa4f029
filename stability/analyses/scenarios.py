"""The floodings grouped by what is breached, and a choice of them that is short enough for the bridge."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from stability.analyses.consequences import Consequence
from stability.rules.required import WEIGHTS

Run = tuple[int, ...]  # adjacent zones, counted from 1
Label = TypeVar("Label")

MOST_SHOWN = 80


@dataclass(frozen=True, eq=False)
class Scenario:
    """One set of breached compartments, with its worst flooding at each draught where it occurs."""

    flooded: tuple[str, ...]
    zones: Run  # the shortest run whose damage opens it
    sides: tuple[str, ...]
    by_draught: tuple[Consequence, ...]
    likelihood: float

    @property
    def worst(self) -> Consequence:
        return worst_of(self.by_draught)


def _severity(each: Consequence) -> tuple[float, bool, float, float]:
    lying = each.attitude
    heel, draught = (abs(lying.heel), max(lying.aft, lying.forward)) if lying else (0.0, 0.0)
    return -round(each.result.s, 9), lying is None, round(heel, 3), round(draught, 4)


def worst_of(floodings: Iterable[Consequence]) -> Consequence:
    """The least s. Among equals, the ship that is lost, heels most, or lies deepest."""
    return max(floodings, key=_severity)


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


def scenarios(floodings: Iterable[Consequence]) -> list[Scenario]:
    found = [
        Scenario(
            flooded,
            min((case.zones for each in group for case in each.cases), key=_in_order),
            tuple(sorted({case.side for each in group for case in each.cases})),
            worst_by_draught(group),
            round(sum(each.likelihood for each in group), 12),
        )
        for flooded, group in _grouped(floodings, lambda each: [each.result.flooded]).items()
        if flooded
    ]
    return sorted(found, key=lambda each: (*_in_order(each.zones), len(each.flooded), each.flooded))


def _of_each_side(every: Sequence[Scenario], count: int, key: Callable[[Scenario], Any]) -> list[Scenario]:
    """For each run of so many zones and each side, the greatest by `key`."""
    groups = defaultdict(list)
    for each in every:
        for side in each.sides if len(each.zones) == count else ():
            groups[each.zones, side].append(each)
    return [max(group, key=key) for group in groups.values()]


def chosen(every: Sequence[Scenario], most: int = MOST_SHOWN) -> list[Scenario]:
    """Each zone's worst, however many zones there are. Then its likeliest, each pair's worst, and the likeliest."""
    singles, pairs = (_of_each_side(every, count, lambda each: _severity(each.worst)) for count in (1, 2))
    usual = _of_each_side(every, 1, lambda each: each.likelihood)
    ranked = dict.fromkeys([*singles, *usual, *pairs, *sorted(every, key=lambda each: -each.likelihood)])
    kept = set(list(ranked)[: max(most, len(set(singles)))])
    return [each for each in every if each in kept]
