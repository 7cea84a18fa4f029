"""The working behind one damage's s: its stages, its cross-flooding and its openings."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from hullgeom.solid import Point
from stability.analyses.assessment.reasons import what_limits, working
from stability.analyses.assessment.worst import Stage, known
from stability.flooding.curve import immersion_angles
from stability.flooding.progression.stages import Filling
from stability.flooding.types import Flooding
from stability.flooding.waterplane import Plane, sea_around
from stability.message import Message
from stability.model.ship import Ship


@dataclass(frozen=True)
class StageResult:
    """The ship at equilibrium at one moment of its flooding. The numbers are None where it sinks or capsizes."""

    name: Message
    time: float | None  # in seconds, where water crosses
    flooded: tuple[str, ...]  # open to the sea
    water: Mapping[str, float]  # m³ in each space that is still filling
    heel: float | None
    draught: float | None
    trim: float | None
    gz_max: float | None
    range: float | None
    s: float
    reason: Message
    working: str
    gives_s: bool = field(
        default=False, metadata={"json": False}
    )  # it has the damage's s, and for its reason


@dataclass(frozen=True)
class CrossFlooding:
    """The figures in the time to equalise. `time` counts from the breach."""

    devices: tuple[str, ...]
    into: tuple[str, ...]
    water: float
    effective_section: float  # S·F
    first_head: float
    last_head: float
    time: float
    is_instant: bool


@dataclass(frozen=True)
class OpeningClearance:
    """An opening or other watched point, at the end of the flooding."""

    name: str
    kind: str
    counts: bool
    clearance: float  # above the sea at rest
    immersion_angle: float | None  # None if it is still dry at 90°


class Watched(NamedTuple):
    """A point that can go under, in one flooding."""

    name: str
    kind: str
    edge: Sequence[Point]
    leaks: bool  # it is not watertight, and leads to a dry space
    counts: bool  # in s, at this stage

    def clearance(self, sea: Plane) -> float:
        return min(map(sea.clearance, self.edge))


def stage_result(ship: Ship, stage: Stage, worst: Stage) -> StageResult:
    state = stage.state
    residual = stage.residual
    filling = [pool for pool in state.flooding.pools if pool.entered or not pool.stowed]
    water = {" + ".join(ship.names_of(pool.spaces)): pool.entered or pool.volume for pool in filling}
    figures = (
        known(value)
        for value in (residual.heel, residual.draught, residual.trim, residual.gz_max, residual.range)
    )
    heel, draught, trim, gz_max, extent = figures
    flooded = ship.names_of(state.flooding.spaces)
    reason = what_limits(stage)
    return StageResult(
        state.name or Message("stage.final"),
        state.time,
        flooded,
        water,
        heel,
        draught,
        trim,
        gz_max,
        extent,
        stage.actual,
        reason,
        working(stage),
        gives_s=stage.actual == worst.actual and reason == what_limits(worst),
    )


def cross_flooding_result(ship: Ship, filling: Filling) -> CrossFlooding:
    return CrossFlooding(
        tuple(device.name for device in filling.devices),
        ship.names_of(filling.spaces),
        filling.water,
        filling.effective_section,
        filling.first_head,
        filling.last_head,
        filling.end,
        filling.is_instant,
    )


def watched_points(ship: Ship, flooding: Flooding) -> list[Watched]:
    """The ship's critical points, and those that this flooding adds, such as the crest of a cut pipe."""
    flooded = ship.names_of(flooding.spaces)
    found = []
    for number, each in enumerate(ship.critical_points):
        if (
            not each.between
        ):  # An internal door is among the flooding's own points, where it has water on one side.
            leaks = each.tightness != "watertight" and each.into not in flooded
            found.append(
                Watched(each.name, each.category, each.edge, leaks, leaks and number not in flooding.ignored)
            )
    marked: dict[tuple[str, str], list[Point]] = defaultdict(list)
    for point in flooding.points:
        marked[point.name, point.kind].append(point.at)
    return found + [Watched(name, kind, edge, True, True) for (name, kind), edge in marked.items()]


def opening_clearances(ship: Ship, stage: Stage) -> tuple[OpeningClearance, ...]:
    """Lowest first."""
    flooding = stage.state.flooding
    residual = stage.residual
    if residual.fate != "floats":
        return ()
    watched = watched_points(ship, flooding)
    sea = sea_around(flooding, residual)
    angles = iter(immersion_angles(ship, flooding, residual, [at for each in watched for at in each.edge]))
    found = []
    for each in watched:
        reached = [angle for angle in islice(angles, len(each.edge)) if angle is not None]
        first = min(reached, key=abs, default=None)
        found.append(OpeningClearance(each.name, each.kind, each.counts, each.clearance(sea), first))
    return tuple(sorted(found, key=lambda each: round(each.clearance, 6)))
