"""The deck stays above water after a flooding [C 2.2.1.1-3, C Table 2.2.1-1 note (2), C 2.3.3.1]."""

from collections.abc import Collection
from typing import Any

import numpy as np

from hullgeom.solid import Floats
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.types import EQUILIBRIUM_ONLY, DamageCase, Residual
from stability.flooding.waterplane import clearances
from stability.message import Message
from stability.model.ship import Ship
from stability.model.sides import meant_by
from stability.rule_sets.rule_set import Case, Criterion, RuleSet
from stability.rules.classnk import bulkheads as rule
from stability.rules.solas.permeability import CARGO_USES


def _permeabilities(condition: LoadingCondition) -> list[float]:
    """A hold is empty unless its cargo is stated [C Tables 2.2.1-2 and -3]."""
    ship = condition.ship
    shares = [
        rule.EMPTY if each.use in CARGO_USES else each.permeability("deepest") for each in ship.compartments
    ]
    for cargo in ship.spec.arrangement.cargo:
        for number in ship.spaces_named(meant_by(cargo.space, ship.space_numbers)):
            space = ship.compartments[number]
            if (stowed := (cargo.volume or 0.0) / space.solid.volume) > 1:
                raise ship.error(
                    Message("bulkheads.too_much_cargo", name=space.name, volume=space.solid.volume)
                )
            shares[number] = rule.flooding_test_permeability(cargo.kind, stowed)
    return shares


def dry_deck(ship: Ship, clause: str, deck: Floats, damages: Collection[DamageCase]) -> RuleSet:
    """`deck` has its corners. No tank is tried as full, since it is the deepest waterline that counts."""

    def freeboard(residual: Residual, case: Case) -> Any:
        return np.where(case.is_last, clearances(ship, residual, deck).min(axis=-1), np.inf)

    criterion = Criterion("dry_deck", Message("data.deck_dry"), clause, "m", freeboard, 0.0, ">")
    return RuleSet("dry_deck", (criterion,), lambda _: damages, lambda _: EQUILIBRIUM_ONLY, _permeabilities)
