"""How each distinct damage of the index turns out."""

from collections.abc import Container, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Faces as Integers
from stability._arguments import Progress
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.worst import Survival
from stability.analyses.index.listing import Listing
from stability.analyses.index.results import FloodingResult
from stability.analyses.index.terms import Key, Terms
from stability.flooding.loading_condition import index_conditions
from stability.flooding.types import DamageCase
from stability.rule_sets.cargo_index import SubdivisionIndex


class Outcome(NamedTuple):
    """One distinct damage, and how it turns out."""

    damage: DamageCase
    survival: Survival
    result: FloodingResult


class Outcomes(Mapping[Key, Outcome]):
    """Of those damages of some cases that have been solved. The index needs only the arrays."""

    def __init__(self, rules: SubdivisionIndex, assessor: Assessor, terms: Terms) -> None:
        self.rules = rules
        self._assessor = assessor
        self._conditions = index_conditions(assessor.ship)
        self.terms = terms
        self.listing = Listing(assessor.ship, terms)
        self.s = self.listing.s
        self.pitch = np.zeros(len(self.s))  # the greatest of each damage's stages, in radians either way

    def solve(self, wanted: Integers, progress: Progress | None = None) -> None:
        """The damages with these numbers, but for those that have an s."""
        listing = self.listing
        damages = listing.damages
        sets = self.rules.damages.sets
        numbers = np.unique(wanted[np.isnan(self.s[wanted])])
        jobs = []
        for name, extent in map(self.terms.keys.__getitem__, numbers.tolist()):
            if (damage := damages.get(extent)) is None:
                damage = damages[extent] = sets.damage(extent)
            jobs.append((self._conditions[name], damage))
        for places, (group,) in self._assessor.judge(self.rules, jobs, progress).parts:
            listing.groups.append((own := numbers[places], group))
            self.s[own] = group.actual
            self.pitch[own] = group.pitch

    @property
    def times(self) -> dict[str, float]:
        """The longest that each device takes where the ship survives."""
        times: dict[str, float] = {}
        for _, group in self.listing.groups:
            for device, each in group.times.items():
                if (time := float(each.max(where=group.actual > 0, initial=-np.inf))) >= 0:
                    times[device] = max(times.get(device, 0.0), time)
        return times

    def solve_until_lost(self, likely: Container[Key]) -> None:
        """Each case's extents, at least as far as one with s = 0. None after that can be worse.

        Extents are solved faster together than in turn, so only those after a `likely` loss are put off.
        """
        extents = self.terms.extents
        is_likely = np.array([key in likely for key in self.terms.keys], bool)[extents]
        is_first = is_likely.cumsum(axis=1) == is_likely
        self.solve(extents[is_first])
        self.solve(extents[~(is_first & (self.s[extents] == 0)).any(axis=1)].ravel())

    @cached_property
    def _each(self) -> dict[Key, Outcome]:
        listing = self.listing
        solved = np.flatnonzero(~np.isnan(self.s)).tolist()
        results = dict(zip(solved, listing.floodings(), strict=True))
        keys = self.terms.keys
        found = {}
        for numbers, group in listing.groups:
            for number, survival in zip(
                numbers.tolist(), group.survivals(np.arange(len(numbers))), strict=True
            ):
                found[keys[number]] = Outcome(listing.damages[keys[number][1]], survival, results[number])
        return {keys[number]: found[keys[number]] for number in solved}

    def __getitem__(self, key: Key) -> Outcome:
        return self._each[key]

    def __iter__(self) -> Iterator[Key]:
        return iter(self._each)

    def __len__(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.s)))
