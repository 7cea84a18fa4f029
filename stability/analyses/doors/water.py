"""The water that a closure holds back in the cases that add to the index [C 2.2.3]."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from hullgeom.solid import Point
from stability.analyses.index.damage_waterplanes import Contributing, ContributingStage
from stability.model.outfit.door_places import Place

_WET = 1e-6  # m


class Head(NamedTuple):
    metres: float
    stage: ContributingStage

    @property
    def cause(self) -> str:
        stage = self.stage
        when = f", {stage.name}" if stage.name else ""
        lesser = "" if stage.governs else "a lesser or greater extent of "
        return f"{lesser}case {stage.case} ({stage.condition}: {', '.join(stage.breached)}{when})"


class Water(NamedTuple):
    """None where the closure holds nothing back."""

    worst: Head | None
    final: Head | None
    is_relied_on: bool  # it is internal, and some case has water on just one side of its boundary

    @property
    def metres(self) -> float:
        return self.worst.metres if self.worst else 0.0


def _holds(place: Place, stage: ContributingStage) -> bool:
    """With the sea on both sides there is no head. A space that is still filling may be wet or dry."""
    if place.spaces and stage.flooded.issuperset(place.spaces):
        return False
    return not place.is_internal or not stage.wet.isdisjoint(place.spaces)


def _worst(
    contributing: Contributing, points: Sequence[Point], where: Callable[[ContributingStage], bool]
) -> Head | None:
    heads, stages = contributing.worst_heads(points, where)
    head, stage = float(heads.max()), stages[int(heads.argmax())]
    return Head(head, stage) if stage and head > _WET else None


def water_at(contributing: Contributing, place: Place, points: Sequence[Point]) -> Water:
    return Water(
        _worst(contributing, points, lambda stage: _holds(place, stage)),
        _worst(contributing, points, lambda stage: stage.is_final and _holds(place, stage)),
        place.is_internal and any(_holds(place, stage) for stage in contributing.stages),
    )
