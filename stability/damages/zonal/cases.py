"""All the damages of one ship's index."""

from functools import cached_property

from stability.damages.zonal.breaches import Breach, Survey
from stability.damages.zonal.damage_sets import DamageSet, DamageSets
from stability.damages.zonal.zones import Zone, find_zones
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.types import DamageCase
from stability.model.ship import Ship
from stability.rules.solas.required import WEIGHTS


class ZonalDamages:
    """They depend on the layout and the draughts, and not on KG or trim. Nothing is found until it is asked for."""

    def __init__(self, ship: Ship, stepped_decks: str) -> None:
        self._ship = ship
        self._stepped_decks = stepped_decks

    @property
    def length(self) -> float:
        """Ls."""
        return self._ship.terminals[1] - self._ship.terminals[0]

    @cached_property
    def zones(self) -> list[Zone]:
        self._ship.require_compartments()
        return find_zones(self._ship)

    @cached_property
    def sets(self) -> DamageSets:
        return DamageSets(self._ship, self.zones)

    @cached_property
    def breaches(self) -> list[Breach]:
        """In the order of the index's cases."""
        return self.breaches_by(self._stepped_decks)

    @cached_property
    def _survey(self) -> Survey:
        sets = self.sets
        draughts = {level: self._ship.waterline(level).draught for level in WEIGHTS}
        return Survey(self._ship, self.zones, sets, draughts)

    def breaches_by(self, stepped_decks: str) -> list[Breach]:
        """With either interpretation of a stepped deck."""
        return self._survey.breaches(stepped_decks == "lowest")

    def extents(self, level: str) -> list[DamageSet]:
        """Each distinct one at the deepest, partial or light draught."""
        own = (each for each in self.breaches if each.condition == level)
        return list(dict.fromkeys(extent for each in own for extent in each.extents))

    def __call__(self, condition: LoadingCondition) -> list[DamageCase]:
        """What each of `extents` opens."""
        return [self.sets.damage(extent) for extent in self.extents(condition.level)]
