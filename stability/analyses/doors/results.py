"""What the flooding results mean for each door, hatch and opening [C 2.2.2.3, C 2.2.3]."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from hullgeom.solid import Point
from stability.analyses.doors.fitted import FittedDoor, MissingError
from stability.analyses.doors.heads import Head
from stability.analyses.doors.left_open import OpenDoors
from stability.analyses.doors.openings import passages
from stability.analyses.index.damage_waterplanes import Contributing, contributing_stages
from stability.model.outfit.door_places import Place, place_of_door
from stability.model.ship import Ship

Value = TypeVar("Value")

_NEVER_LEFT_OPEN = ("manhole", "hatch_cover")


@dataclass(frozen=True)
class Cause:
    """The stage of a damage that gives a head."""

    case: int
    condition: str
    flooded: tuple[str, ...]
    stage: str


@dataclass(frozen=True)
class DoorResult:
    """Heads are in metres and leakage in l/min. None is not known, or does not apply."""

    name: str
    kind: str
    at: Point
    boundary: str | None = None
    external: bool | None = None
    spaces: tuple[str, ...] = ()
    head: float | None = None
    cause: Cause | None = None
    must_be_watertight: bool | None = None
    design_head: float | None = None
    test_head: float | None = None
    allowed_leakage: float | None = None
    index_loss: float | None = None


@dataclass(frozen=True)
class OpeningResult:
    """An opening or an internal opening that goes under water in a contributing case."""

    name: str
    table: str
    at: Point
    tightness: str
    external: bool
    head: float
    cause: Cause
    followed: bool
    must_be_watertight: bool


@dataclass(frozen=True)
class DoorResults:
    attained: float
    required: float
    doors: tuple[DoorResult, ...]
    openings: tuple[OpeningResult, ...]


def _cause(head: Head) -> Cause:
    return Cause(head.stage.case, head.stage.condition, head.stage.breached, head.stage.name)


def _if_known(find: Callable[[], Value]) -> Value | None:
    try:
        return find()
    except MissingError:
        return None


def _door_result(door: FittedDoor, loss: float | None) -> DoorResult:
    must = _if_known(lambda: door.heads.decisive(door.place) is not None or door.is_below_deck)
    is_rated = door.kind != "manhole" and (must is not False or door.spec.tightness != "weathertight")
    is_tested = is_rated and door.kind not in ("hatch_cover", "side_scuttle")
    return DoorResult(
        door.door.name,
        door.kind,
        door.door.at,
        door.place.boundary,
        not door.place.is_internal,
        door.ship.names_of(door.place.spaces),
        door.heads.metres,
        _cause(door.heads.worst) if door.heads.worst else None,
        must,
        _if_known(lambda: door.design_head) if is_rated else None,
        _if_known(lambda: door.test_head) if is_tested else None,
        _if_known(lambda: door.allowed_leakage) if is_tested else None,
        loss,
    )


def _doors(ship: Ship, contributing: Contributing, threads: int | None) -> Iterator[DoorResult]:
    open_doors = None
    for door in ship.outfit.doors:
        if not isinstance(place := place_of_door(ship, door), Place):
            yield DoorResult(door.name, door.spec.kind, door.at)
            continue
        loss = None
        if place.spaces and door.spec.kind not in _NEVER_LEFT_OPEN and door.spec.type != "fixed":
            open_doors = open_doors or OpenDoors(ship, contributing, threads)
            loss = open_doors.loss(door, place)
        yield _door_result(FittedDoor(ship, door, place, contributing), loss)


def _openings(ship: Ship, contributing: Contributing) -> Iterator[OpeningResult]:
    for each in passages(ship):
        if head := (heads := each.heads(contributing)).worst:
            yield OpeningResult(
                each.name,
                each.table,
                each.at,
                each.tightness,
                not each.place.is_internal,
                head.metres,
                _cause(head),
                each.is_followed,
                heads.decisive(each.place) is not None and not each.is_followed,
            )


def door_results(
    ship: Ship, contributing: Contributing | None = None, *, threads: int | None = None
) -> DoorResults:
    """Without `contributing`, the index is run first."""
    contributing = contributing or contributing_stages(ship, threads=threads)
    doors = tuple(_doors(ship, contributing, threads))
    openings = tuple(_openings(ship, contributing))
    return DoorResults(contributing.index.attained, contributing.index.required, doors, openings)
