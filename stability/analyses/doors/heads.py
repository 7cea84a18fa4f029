"""The water that a closure holds back in the cases that add to the index [C 2.2.3]."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Point
from stability.analyses.index.damage_waterplanes import Contributing, ContributingStage, Flags
from stability.message import Message, joined
from stability.model.outfit.door_places import Place

_WET = 1e-6  # m


class Head(NamedTuple):
    metres: float
    stage: ContributingStage

    @property
    def damage(self) -> Message:
        """The condition, the spaces that the breach opens, and the stage."""
        return joined(": ", self.stage.condition, joined(", ", *self.stage.breached, self.stage.name))

    @property
    def immersion(self) -> Message:
        """That the closure is this far under water, and in what case."""
        key = "door_rules.under_in_case" if self.stage.governs else "door_rules.under_in_extent"
        return Message(key, head=self.metres, case=self.stage.case, damage=self.damage)


class Heads(NamedTuple):
    """The greatest at any stage, and at a final one. None where the closure holds nothing back."""

    worst: Head | None
    final: Head | None
    is_relied_on: bool  # it is internal, and some case has water on just one side of its boundary

    @property
    def metres(self) -> float:
        return self.worst.metres if self.worst else 0.0

    def decisive(self, place: Place) -> Head | None:
        """The one that makes a closure watertight: at any stage if it is internal, and else at the end."""
        return self.worst if place.is_internal else self.final


def _holding_water(contributing: Contributing, place: Place) -> Flags:
    """For each stage. With the sea on both sides there is no head. A space that is filling may be wet or dry."""
    holds = np.full(len(contributing.stages), not place.is_internal)
    for space in place.spaces:
        holds |= contributing.wetting(space)
    if place.spaces:
        holds &= ~np.all([contributing.flooding(space) for space in place.spaces], axis=0)
    return holds


def heads_at(contributing: Contributing, place: Place, points: Sequence[Point]) -> Heads:
    def greatest(where: Flags) -> Head | None:
        heads, stages = contributing.worst_heads(points, where)
        stage = stages[int(heads.argmax())]
        return Head(float(heads.max()), stage) if stage and heads.max() > _WET else None

    holds = _holding_water(contributing, place)
    return Heads(
        greatest(holds), greatest(holds & contributing.are_final), place.is_internal and bool(holds.any())
    )
