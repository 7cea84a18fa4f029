"""The buoyancy of timber on deck [2.3.2.3-12]."""

import math

from hullgeom.solid import Interval, Solid, X, Z
from stability.model.outfit.timber import Timber
from stability.model.ship import Ship
from stability.rules.solas.special_cases import TIMBER_CLAUSE, standard_superstructure_height

Floats = tuple[tuple[Solid, float], ...]


def _standard_height(ship: Ship) -> float:
    return standard_superstructure_height(ship.length)


def counted_stows(ship: Ship) -> list[Timber]:
    """Those that are at least one standard superstructure height tall all over."""
    return [
        stow
        for stow in ship.outfit.timber
        if stow.height >= _standard_height(ship) - ship.hull.solid.tolerance
    ]


def timber_warnings(ship: Ship) -> list[str]:
    counted = counted_stows(ship)
    return [
        f'timber "{stow.name}" is {stow.height:.2f} m tall at its least, under the standard '
        f"{_standard_height(ship):.2f} m, so it gives no buoyancy [{TIMBER_CLAUSE}]."
        for stow in ship.outfit.timber
        if stow not in counted
    ]


class TimberBuoyancy:
    """What is left of the timber after each damage. The same damage always gives the same solids."""

    def __init__(self, ship: Ship) -> None:
        self._stows = [
            (stow, stow.solid.between(Z, -math.inf, stow.deck + _standard_height(ship)))
            for stow in counted_stows(ship)
        ]
        self._parts: dict[tuple[Solid, float, float], Solid] = {}

    def _part(self, solid: Solid, aft: float, forward: float) -> Solid:
        if (solid, aft, forward) not in self._parts:
            self._parts[solid, aft, forward] = solid.between(X, aft, forward)
        return self._parts[solid, aft, forward]

    def left(self, level: str, lost: Interval | None) -> Floats:
        """At the deepest, partial or light draught: each solid, with the share of it that is buoyant."""
        lengths = [(-math.inf, lost[0]), (lost[1], math.inf)] if lost else [(-math.inf, math.inf)]
        return tuple(
            (part, 1 - stow.permeability)
            for stow, solid in self._stows
            if level in stow.draughts
            for length in lengths
            if not (part := self._part(solid, *length)).is_empty
        )
