"""How each distinct damage of the index turns out."""

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from stability._arguments import Progress
from stability.analyses.assessment.reasons import reason_for
from stability.analyses.assessment.survival import Assessor, Survival
from stability.analyses.assessment.worst import known
from stability.analyses.index.results import FloodingResult
from stability.damages.zonal.damage_sets import DamageSet, DamageSets
from stability.damages.zonal.zones import Zone
from stability.flooding.damage_case import DamageCase, intact_state
from stability.model.ship import Ship
from stability.rules.solas import survival as survival_rule
from stability.rules.solas.permeability import TANK_PERMEABILITIES

Key = tuple[str, DamageSet]  # a condition's name, and what a breach destroys


class Outcome(NamedTuple):
    """One distinct damage, and how it turns out."""

    damage: DamageCase
    survival: Survival
    result: FloodingResult


def _flooding_result(ship: Ship, condition: str, damage: DamageCase, survival: Survival) -> FloodingResult:
    residual, full, (empty_share, full_share) = (
        survival.final.residual,
        survival.full_tanks,
        TANK_PERMEABILITIES,
    )
    share = (
        None
        if not survival.tanks
        else empty_share
        if not full
        else full_share
        if full == survival.tanks
        else None
    )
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
        known(residual.gz_max, survival_rule.FULL_GZ),
        known(residual.range, survival_rule.FULL_RANGE),
    )


class Outcomes:
    """Of one ship. `settled` come from a like ship, and would be the same in this one for the same damage."""

    def __init__(
        self, ship: Ship, assessor: Assessor, zones: Sequence[Zone], settled: Mapping[Key, Outcome]
    ) -> None:
        self._ship, self._assessor, self._targets = ship, assessor, DamageSets(ship, zones)
        sets = ship.condition_sets.values()
        self._states = {each.name: intact_state(ship, each) for group in sets for each in group.values()}
        self._found = {key: each for key, each in settled.items() if self._targets.means(key[1], each.damage)}

    def of(self, keys: Iterable[Key], progress: Progress | None = None) -> dict[Key, Outcome]:
        found, wanted = self._found, dict.fromkeys(keys)
        new = {
            key: (self._states[key[0]], self._targets.damage(key[1])) for key in wanted if key not in found
        }
        survivals = self._assessor.survivals(list(new.values()), progress)
        for (key, (_, damage)), survival in zip(new.items(), survivals, strict=True):
            found[key] = Outcome(damage, survival, _flooding_result(self._ship, key[0], damage, survival))
        return {key: found[key] for key in wanted}

    def until_lost(
        self, cases: Iterable[tuple[str, Sequence[DamageSet]]], likely: Container[Key]
    ) -> dict[Key, Outcome]:
        """Each case's extents, at least as far as one with s = 0. None after that can be worse.

        Extents are solved faster together than in turn, so only those after a `likely` loss are put off.
        """
        first, put_off = list[Key](), list[tuple[list[Key], list[Key]]]()
        for name, extents in dict.fromkeys(cases):
            keys = [(name, extent) for extent in extents]
            stop = next((place for place, key in enumerate(keys, 1) if key in likely), len(keys))
            first += keys[:stop]
            if stop < len(keys):
                put_off.append((keys[:stop], keys[stop:]))
        found = self.of(first)
        survived = (later for tried, later in put_off if all(found[key].result.s > 0 for key in tried))
        return found | self.of(key for later in survived for key in later)
