"""The index's cases and floodings as objects, which are made only when they are asked for."""

from collections.abc import Iterable

import numpy as np

from hullgeom.solid import Faces as Integers
from hullgeom.solid import Floats
from stability.analyses.assessment.reasons import final_factors, gz_for_moment, limits_of, reason_for
from stability.analyses.assessment.survival import Measured
from stability.analyses.assessment.worst import Ending, known
from stability.analyses.index.results import DamageCase, FloodingResult, PassengerFloodingResult
from stability.analyses.index.terms import Terms
from stability.damages.zonal.breaches import SIDES
from stability.flooding import types
from stability.model.ship import Ship
from stability.rules.solas.permeability import TANK_PERMEABILITIES
from stability.rules.solas.required import WEIGHTS

Names = tuple[str, ...]


class Listing:
    """It holds no ship, so a result that is kept holds none."""

    def __init__(self, ship: Ship, terms: Terms) -> None:
        self._terms = terms
        self._has_passengers = ship.complement is not None
        self._spaces = [space.name for space in ship.compartments]
        self._connections = [connection.name for connection in ship.outfit.connections]
        self._named: dict[Iterable[int], Names] = {}
        self.s: Floats = np.full(len(terms.keys), np.nan)  # of each damage; NaN until it is solved
        self.results: dict[int, FloodingResult] = {}  # those that have been made
        self.groups: list[tuple[Integers, Measured]] = []  # with the number of each of its damages
        self.damages: dict[int, types.DamageCase] = {}  # by what the breach destroys

    def _names(self, spaces: Iterable[int]) -> Names:
        if (names := self._named.get(spaces)) is None:
            names = self._named[spaces] = tuple(sorted(map(self._spaces.__getitem__, spaces)))
        return names

    def _make(self, number: int, ending: Ending) -> None:
        worst, final, reached, tanks, full = ending
        condition, extent = self._terms.keys[number]
        spaces, cuts, lost_timber = self.damages[extent]
        empty_share, full_share = TANK_PERMEABILITIES
        share = None if not tanks else empty_share if not full else full_share if full == tanks else None
        residual = final.residual
        limits = limits_of(final)
        fields = (
            condition,
            self._names(spaces),
            tuple(sorted({self._connections[cut.connection] for cut in cuts})) if cuts else (),
            lost_timber is not None,
            self._names(reached.difference(spaces)),
            worst.actual,
            reason_for(worst),
            share,
            self._names(tuple(sorted(full))) if full else (),
            known(residual.heel),
            known(residual.draught),
            known(residual.trim),
            known(residual.gz_max, max(limits.gz, gz_for_moment(final))),
            known(residual.range, limits.range),
        )
        if self._has_passengers:
            self.results[number] = PassengerFloodingResult(*fields, *final_factors(final))
        else:
            self.results[number] = FloodingResult(*fields)

    def _make_each(self, wanted: Integers) -> None:
        is_wanted = np.zeros(len(self.s), bool)
        is_wanted[wanted] = True
        is_wanted[list(self.results)] = False
        for numbers, group in self.groups:
            if len(places := np.flatnonzero(is_wanted[numbers])):
                for number, ending in zip(numbers[places].tolist(), group.endings(places), strict=True):
                    self._make(number, ending)

    def floodings(self) -> tuple[FloodingResult, ...]:
        """Of each damage that has been solved."""
        self._make_each(solved := np.flatnonzero(~np.isnan(self.s)))
        return tuple(map(self.results.__getitem__, solved.tolist()))

    def cases(self, trim_set: int, only_losing: bool = False) -> tuple[DamageCase, ...]:
        """Of one set of trims, by its place. Those that lose some of A have s < 1."""
        breaches = self._terms.breaches
        before = trim_set * len(breaches)
        governing = self._terms.governing(self.s)[before : before + len(breaches)]
        places = np.flatnonzero(self.s[governing] < 1) if only_losing else np.arange(len(breaches))
        self._make_each(governing[places])
        runs: dict[tuple[int, int], tuple[int, ...]] = {}
        cases = []
        for place, damage in zip(places.tolist(), governing[places].tolist(), strict=True):
            level, side, first, last, b, height, p, v, _ = breaches[place]
            if (first, last) not in runs:
                runs[first, last] = tuple(range(first + 1, last + 2))
            worst = self.results[damage]
            loss = WEIGHTS[level] / len(SIDES) * p * v * (1 - worst.s)
            breach = (before + place + 1, worst.condition, side, runs[first, last], b, height)
            cases.append(DamageCase(*breach, worst.flooded, p, v, worst.s, worst.reason, loss))
        return tuple(cases)
