"""How each distinct damage of the index turns out."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from stability._arguments import Progress
from stability.analyses.assessment.reasons import limits_of, reason_for
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.worst import Survival, known
from stability.analyses.index.results import FloodingResult
from stability.damages.zonal.damage_sets import DamageSet
from stability.flooding.loading_condition import index_conditions
from stability.flooding.types import DamageCase
from stability.model.ship import Ship
from stability.rule_sets.cargo_index import SubdivisionIndex
from stability.rules.solas.permeability import TANK_PERMEABILITIES

Key = tuple[str, DamageSet]  # a condition's name, and what a breach destroys


class Outcome(NamedTuple):
    """One distinct damage, and how it turns out."""

    damage: DamageCase
    survival: Survival
    result: FloodingResult


def _flooding_result(ship: Ship, condition: str, damage: DamageCase, survival: Survival) -> FloodingResult:
    residual = survival.final.residual
    full = survival.full_tanks
    empty_share, full_share = TANK_PERMEABILITIES
    share = {frozenset(): empty_share, survival.tanks: full_share}.get(full) if survival.tanks else None
    limits = limits_of(survival.final)
    return FloodingResult(
        condition,
        ship.names_of(damage.spaces),
        ship.connection_names(cut.connection for cut in damage.cuts),
        damage.lost_timber is not None,
        ship.names_of(survival.reached.difference(damage.spaces)),
        survival.s,
        reason_for(survival.worst),
        share,
        ship.names_of(full),
        known(residual.heel),
        known(residual.draught),
        known(residual.trim),
        known(residual.gz_max, limits.gz),
        known(residual.range, limits.range),
    )


class Outcomes:
    """Of one ship. `settled` come from a like ship, and would be the same in this one for the same damage."""

    def __init__(self, rules: SubdivisionIndex, assessor: Assessor, settled: Mapping[Key, Outcome]) -> None:
        self._rules = rules
        self._assessor = assessor
        self._conditions = index_conditions(assessor.ship)
        self._found = {
            key: each for key, each in settled.items() if rules.damages.sets.means(key[1], each.damage)
        }

    def of(self, keys: Iterable[Key], progress: Progress | None = None) -> dict[Key, Outcome]:
        found = self._found
        wanted = dict.fromkeys(keys)
        new = {
            key: (self._conditions[key[0]], self._rules.damages.sets.damage(key[1]))
            for key in wanted
            if key not in found
        }
        survivals = self._assessor.survivals(self._rules, list(new.values()), progress)
        for (key, (_, damage)), survival in zip(new.items(), survivals, strict=True):
            found[key] = Outcome(
                damage, survival, _flooding_result(self._assessor.ship, key[0], damage, survival)
            )
        return {key: found[key] for key in wanted}

    def until_lost(
        self, cases: Iterable[tuple[str, Sequence[DamageSet]]], likely: Container[Key]
    ) -> dict[Key, Outcome]:
        """Each case's extents, at least as far as one with s = 0. None after that can be worse.

        Extents are solved faster together than in turn, so only those after a `likely` loss are put off.
        """
        first = list[Key]()
        put_off = list[tuple[list[Key], list[Key]]]()
        for name, extents in dict.fromkeys(cases):
            keys = [(name, extent) for extent in extents]
            stop = next((place for place, key in enumerate(keys, 1) if key in likely), len(keys))
            first += keys[:stop]
            if stop < len(keys):
                put_off.append((keys[:stop], keys[stop:]))
        found = self.of(first)
        survived = (later for tried, later in put_off if all(found[key].result.s > 0 for key in tried))
        return found | self.of(key for later in survived for key in later)
