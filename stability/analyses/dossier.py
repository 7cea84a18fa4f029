"""Every result that the documents show, with the index solved once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from stability.analyses.contributing import Contributing, contributing_stages
from stability.analyses.index import Outcome
from stability.analyses.index_results import DamageCase, IndexResult, TrimSetResult
from stability.analyses.limits import LimitsResult, limits
from stability.analyses.survival import Progress
from stability.errors import InputError
from stability.model.draughts import MAIN_SET
from stability.model.ship import Ship

Part = TypeVar("Part")


@dataclass(frozen=True)
class Missing:
    """A part that the ship file says too little for. The documents show it as a gap."""

    why: str


@dataclass(frozen=True, eq=False)
class Dossier:
    ship: Ship
    contributing: Contributing
    limits: LimitsResult | Missing

    @property
    def index(self) -> IndexResult:
        return self.contributing.index

    @cached_property
    def trim_sets(self) -> tuple[TrimSetResult, ...]:
        """All of them, the main one first."""
        index = self.index
        main = TrimSetResult(MAIN_SET, index.attained, index.partial, index.conditions, index.cases)
        return (main, *index.trim_sets)

    @cached_property
    def cases(self) -> tuple[DamageCase, ...]:
        """Those of every set of trims, by number."""
        return tuple(case for each in self.trim_sets for case in each.cases)

    @property
    def outcomes(self) -> Mapping[int, Outcome]:
        """By case number, the flooding that gives the case its s, with its stages."""
        return self.contributing.outcomes


def _attempt(ship: Ship, compute: Callable[[], Part]) -> Part | Missing:
    try:
        return compute()
    except InputError as error:
        return Missing(str(error).replace(f"{ship.source}: ", ""))


def compile_dossier(ship: Ship, *, threads: int | None = None, progress: Progress | None = None) -> Dossier:
    """Without the index there are no documents, so only its errors are raised."""
    contributing = contributing_stages(ship, threads=threads, progress=progress)
    return Dossier(ship, contributing, _attempt(ship, lambda: limits(ship, threads=threads)))
