"""The worst case in each run of zones, for the damage consequence diagram [2.3.4.5]."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from stability.analyses.index_results import DamageCase, IndexResult
from stability.analyses.intact import IntactCondition
from stability.analyses.stages import TIE
from stability.errors import InputError

Level = Literal["reasonable", "limited", "critical", "not_calculated"]

# m. A damage that stops this close to a bulkhead or deck leaves it whole.
_HAIR = 1e-4


@dataclass(frozen=True)
class Cell:
    """One run of zones, counted from 1. `cases` are those within the chosen extents, on both sides."""

    first: int
    last: int
    cases: tuple[DamageCase, ...]
    worst: DamageCase | None  # None where the index has no damage of this run
    penetration: float | None  # of the worst case; None is the most, B'/2
    height: float | None  # of the worst case, above the baseline; None is without limit

    @property
    def count(self) -> int:
        return self.last - self.first + 1

    @property
    def zones(self) -> str:
        return str(self.first) if self.count == 1 else f"{self.first}–{self.last}"

    @property
    def level(self) -> Level:
        return "not_calculated" if self.worst is None else level_of(self.worst.s)


@dataclass(frozen=True)
class Lattice:
    """One condition's cells: single zones from aft, then pairs, up to the longest run that is calculated."""

    condition: IntactCondition
    penetration: float | None  # from the shell; None is the most, B'/2
    height: float | None  # above the baseline; None is without limit
    half_breadth: float
    zone_limits: tuple[float, ...]
    cells: tuple[Cell, ...]


def level_of(s: float) -> Level:
    return "critical" if s <= 0 else "reasonable" if s >= 1 else "limited"


def shown_s(s: float, decimals: int = 3) -> float:
    """An s of level II is kept from rounding to 0 or 1, which belong to the other levels."""
    return min(max(s, 10**-decimals), 1 - 10**-decimals) if 0 < s < 1 else s


def _top(case: DamageCase) -> float:
    return math.inf if case.height is None else case.height


def _up_to(
    cases: Sequence[DamageCase], extent: Callable[[DamageCase], float], most: float | None
) -> Sequence[DamageCase]:
    """A damage that ends between two boundaries opens all that lies short of the further one."""
    if most is None:
        return cases
    boundary = min((each for each in map(extent, cases) if each >= most - _HAIR), default=math.inf)
    return [case for case in cases if extent(case) <= boundary]


def _grouped(
    cases: Iterable[DamageCase], key: Callable[[DamageCase], object]
) -> dict[object, list[DamageCase]]:
    groups = defaultdict(list)
    for case in cases:
        groups[key(case)].append(case)
    return groups


def _within(cases: Sequence[DamageCase], penetration: float | None, height: float | None) -> list[DamageCase]:
    """Each side has its own bulkheads, and each penetration meets its own decks."""
    return [
        case
        for side in _grouped(cases, lambda case: case.side).values()
        for stack in _grouped(_up_to(side, lambda case: case.b, penetration), lambda case: case.b).values()
        for case in _up_to(stack, _top, height)
    ]


def _cell(first: int, last: int, cases: Sequence[DamageCase], half_breadth: float) -> Cell:
    """Of cases that are equally bad, the greatest damage stands for the run."""
    if not cases:
        return Cell(first, last, (), None, None, None)
    least = min(case.s for case in cases)
    equals = (case for case in cases if case.s <= least + TIE and level_of(case.s) == level_of(least))
    worst = max(equals, key=lambda case: (round(case.b, 6), _top(case), len(case.flooded)))
    penetration = None if worst.b >= half_breadth - _HAIR else worst.b
    return Cell(first, last, tuple(cases), worst, penetration, worst.height)


def check_extents(penetration: float | None, height: float | None) -> None:
    if penetration is not None and not 0 < penetration < math.inf:
        raise InputError(f"penetration is {penetration:g}. Give metres from the shell, above 0.")
    if height is not None and not math.isfinite(height):
        raise InputError(f"height is {height:g}. Give metres above the baseline.")


def lattices(
    index: IndexResult, penetration: float | None = None, height: float | None = None
) -> tuple[Lattice, ...]:
    """One for each condition, the main set's first, for damages up to the penetration and height."""
    check_extents(penetration, height)
    half, zones, found = index.breadth / 2, len(index.zone_limits) - 1, dict[str, Lattice]()
    if penetration is not None and penetration >= half:
        penetration = None
    further = [(each.conditions, each.cases) for each in index.trim_sets]
    for conditions, cases in ((index.conditions, index.cases), *further):
        runs = _grouped(cases, lambda case: (case.condition, case.zones[0], case.zones[-1]))
        longest = max(len(case.zones) for case in cases)
        ends = [(n + 1, n + count) for count in range(1, longest + 1) for n in range(zones - count + 1)]
        for condition in (each for each in conditions if each.name not in found):
            cells = tuple(
                _cell(*run, _within(runs.get((condition.name, *run), []), penetration, height), half)
                for run in ends
            )
            found[condition.name] = Lattice(condition, penetration, height, half, index.zone_limits, cells)
    return tuple(found.values())
