"""The buoyancy of timber on deck [C 2.3.2.3-12]."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Self

from hullgeom.solid import Interval, Solid, X, Y, Z
from stability.message import Message
from stability.model.outfit.timber import Timber
from stability.model.ship import Ship
from stability.rules.solas.special_cases import (
    GUNWALE_ALLOWANCE,
    TIMBER_CLAUSE,
    standard_superstructure_height,
)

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


def narrow_stows(ship: Ship, stows: Sequence[Timber]) -> Iterator[tuple[Timber, float]]:
    """Each that stops short of the side, and by how much. Stows that stand side by side are measured together."""
    for stow in stows:
        middle = sum(stow.solid.bounds[X]) / 2
        abreast = [
            each.solid.bounds
            for each in stows
            if each.solid.bounds[X][0] <= middle <= each.solid.bounds[X][1]
        ]
        starboard, port = ship.hull.solid.between(X, *stow.solid.bounds[X]).bounds[Y]
        gap = max(min(each[Y][0] for each in abreast) - starboard, port - max(each[Y][1] for each in abreast))
        breadth = ship.breadth if "deepest" in ship.conditions else port - starboard
        if gap > GUNWALE_ALLOWANCE * breadth + ship.hull.solid.tolerance:
            yield stow, gap


def timber_warnings(ship: Ship) -> list[Message]:
    counted = counted_stows(ship)
    low = [
        Message(
            "index.low_timber",
            name=stow.name,
            height=stow.height,
            standard=_standard_height(ship),
            clause=TIMBER_CLAUSE,
        )
        for stow in ship.outfit.timber
        if stow not in counted
    ]
    narrow = [
        Message("index.narrow_timber", name=stow.name, gap=gap, clause=TIMBER_CLAUSE)
        for stow, gap in narrow_stows(ship, counted)
    ]
    return [*low, *narrow]


@dataclass(frozen=True, eq=False)
class TimberBuoyancy:
    """What is left of the timber after each damage."""

    stows: tuple[tuple[Solid, float, float, tuple[str, ...]], ...]  # each with its top, μ and draughts
    # The same damage always gives the very same solids, so that its floodings are solved once.
    _parts: dict[tuple[Solid, float, Interval], Solid] = field(default_factory=dict)

    @classmethod
    def of(cls, ship: Ship) -> Self:
        height = _standard_height(ship)
        stows = counted_stows(ship)
        return cls(
            tuple((each.solid, each.deck + height, each.permeability, each.draughts) for each in stows)
        )

    def _part(self, solid: Solid, top: float, length: Interval) -> Solid:
        if (solid, top, length) not in self._parts:
            self._parts[solid, top, length] = solid.between(Z, -math.inf, top).between(X, *length)
        return self._parts[solid, top, length]

    def left(self, level: str, lost: Interval | None) -> Floats:
        """At the deepest, partial or light draught: each solid, with the share of it that is buoyant."""
        if not self.stows:
            return ()
        lengths = [(-math.inf, lost[0]), (lost[1], math.inf)] if lost else [(-math.inf, math.inf)]
        return tuple(
            (part, 1 - permeability)
            for solid, top, permeability, draughts in self.stows
            if level in draughts
            for length in lengths
            if not (part := self._part(solid, top, length)).is_empty
        )
