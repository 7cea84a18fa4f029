"""The working behind one damage's s: its stages, its cross-flooding and its openings."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

from hullgeom.solid import Point
from stability.analyses.crossing import Filling
from stability.analyses.stages import Stage, what_limits, working
from stability.analyses.survival import known
from stability.flooding.curve import immersion_angles
from stability.flooding.sea import sea_around
from stability.model.ship import Ship


@dataclass(frozen=True)
class StageResult:
    """The ship at rest at one moment of its flooding. The numbers are None where it sinks or capsizes."""

    name: str
    time: float | None  # in seconds, where water crosses
    flooded: tuple[str, ...]  # open to the sea
    water: Mapping[str, float]  # m³ in each space that is still filling
    heel: float | None
    draught: float | None
    trim: float | None
    gz_max: float | None
    range: float | None
    s: float
    reason: str
    working: str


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


def stage_result(ship: Ship, stage: Stage) -> StageResult:
    state, rest, s = stage
    filling = [pool for pool in state.flooding.pools if not pool.stowed]
    water = {" + ".join(ship.names_of(pool.spaces)): pool.volume for pool in filling}
    figures = (known(value) for value in (rest.heel, rest.draught, rest.trim, rest.gz_max, rest.range))
    heel, draught, trim, gz_max, extent = figures
    flooded, words = ship.names_of(state.flooding.spaces), (what_limits(stage), working(stage))
    return StageResult(
        state.name or "final", state.time, flooded, water, heel, draught, trim, gz_max, extent, s, *words
    )


def cross_flooding_result(ship: Ship, filling: Filling) -> CrossFlooding:
    receiver = filling.receiver
    return CrossFlooding(
        tuple(device.name for device in receiver.devices),
        ship.names_of(receiver.spaces),
        filling.water,
        filling.effective_section,
        receiver.first_head,
        filling.last_head,
        filling.end,
        filling.is_instant,
    )


def opening_clearances(ship: Ship, stage: Stage) -> tuple[OpeningClearance, ...]:
    """Lowest first."""
    flooding, rest = stage.state.flooding, stage.rest
    if rest.fate != "floats":
        return ()
    flooded = ship.names_of(flooding.spaces)
    watched: dict[tuple[str, str], list[Point]] = defaultdict(list)
    excused = set()
    for number, each in enumerate(ship.critical_points):
        if not each.between:
            watched[each.name, each.category] += each.edge
            if each.tightness == "watertight" or each.into in flooded or number in flooding.ignored:
                excused.add((each.name, each.category))
    for mark in flooding.marks:
        watched[mark.name, mark.kind].append(mark.at)
    sea = sea_around(flooding, rest)
    angles = iter(immersion_angles(ship, flooding, rest, [at for edge in watched.values() for at in edge]))
    found = []
    for (name, kind), edge in watched.items():
        reached = [angle for angle in islice(angles, len(edge)) if angle is not None]
        clearance, first = min(map(sea.clearance, edge)), min(reached, key=abs, default=None)
        found.append(OpeningClearance(name, kind, (name, kind) not in excused, clearance, first))
    return tuple(sorted(found, key=lambda each: round(each.clearance, 6)))
