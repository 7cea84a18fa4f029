"""How the ship lies after each flooding of the index, in the terms that a master needs [2.3.4.4]."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from stability.analyses.assessment.worst import Stage, Survival, known
from stability.analyses.damage.explanation import watched_points
from stability.analyses.damage_control.report_data import Dossier
from stability.analyses.index.results import DamageCase, FloodingResult
from stability.analyses.index.terms import Key
from stability.flooding.waterplane import sea_around
from stability.model.ship import Ship

_NEAREST = 3


class Attitude(NamedTuple):
    """The draughts are on the centreline: at the ends of Lf, and at its middle."""

    aft: float
    middle: float
    forward: float
    heel: float
    gm: float | None


class Clearance(NamedTuple):
    """A point that must stay dry, and its height above the sea."""

    name: str
    kind: str  # an opening's, or what else it is, such as "escape hatch"
    height: float


class Crossing(NamedTuple):
    """`time` is in seconds from the breach."""

    devices: tuple[str, ...]
    into: tuple[str, ...]
    time: float
    stalls: bool


@dataclass(frozen=True, eq=False)
class Consequence:
    """One distinct flooding, at the worst of the ways in which it may end."""

    result: FloodingResult
    cases: tuple[DamageCase, ...]  # those that have it as one of their vertical extents
    governs: tuple[int, ...]  # the numbers of those whose s it gives
    breached_volume: float  # moulded
    fate: str
    wet: tuple[str, ...]  # in the stage that is described, which may come before the water has spread
    attitude: Attitude | None  # None where the ship is lost
    nearest: tuple[Clearance, ...]  # lowest first
    dipped: tuple[Clearance, ...]  # under water at some other stage, each at its deepest
    crossings: tuple[Crossing, ...]
    first_heel: float | None  # before water crosses, where that takes time
    times: Mapping[str, float]  # the longest of each cross-flooding device, whatever the tanks hold

    @property
    def likelihood(self) -> float:
        return math.fsum(case.p * case.v for case in self.cases)


def _attitude(stage: Stage) -> Attitude | None:
    residual = stage.residual
    if residual.fate != "floats":
        return None
    half = residual.trim / 2
    return Attitude(
        residual.draught - half, residual.draught, residual.draught + half, residual.heel, known(residual.gm)
    )


def _clearances(ship: Ship, stage: Stage) -> Iterator[Clearance]:
    """Of all that is not watertight and leads to a dry space, whether or not it limits s at this stage."""
    flooding = stage.state.flooding
    if stage.residual.fate != "floats":
        return
    sea = sea_around(flooding, stage.residual)
    for each in watched_points(ship, flooding):
        if each.leaks:
            yield Clearance(each.name, each.kind, each.clearance(sea))


def _lowest(points: Iterable[Clearance]) -> tuple[Clearance, ...]:
    """Each name once, lowest first. A hatch may be both a closure and an escape."""
    lowest: dict[str, Clearance] = {}
    for each in sorted(points, key=lambda each: round(each.height, 6)):
        lowest.setdefault(each.name, each)
    return tuple(lowest.values())


def _dipped(ship: Ship, survival: Survival) -> tuple[Clearance, ...]:
    others = [stage for stage in survival.stages if stage is not survival.final]
    return _lowest(each for stage in others for each in _clearances(ship, stage) if each.height < 0)


def _crossings(ship: Ship, survival: Survival) -> Iterator[Crossing]:
    for each in survival.fillings:
        if each.water > 0:
            devices = tuple(device.name for device in each.receiver.devices)
            yield Crossing(devices, ship.names_of(each.receiver.spaces), each.end, each.stalls)


def _consequence(
    dossier: Dossier, result: FloodingResult, survival: Survival, cases: Sequence[DamageCase]
) -> Consequence:
    ship, final = dossier.ship, survival.final
    flooding = final.state.flooding
    before = [stage.residual.heel for stage in survival.stages if stage.state.time == 0 and stage != final]
    return Consequence(
        result,
        tuple(cases),
        tuple(case.number for case in cases if dossier.outcomes[case.number].result is result),
        math.fsum(ship.compartments[space].solid.volume for space in ship.spaces_named(result.flooded)),
        final.residual.fate,
        ship.names_of({*flooding.spaces, *(space for pool in flooding.pools for space in pool.spaces)}),
        _attitude(final),
        _lowest(_clearances(ship, final))[:_NEAREST],
        _dipped(ship, survival),
        tuple(dict.fromkeys(_crossings(ship, survival))),
        known(before[0]) if before else None,
        survival.times,
    )


@lru_cache(maxsize=1)
def consequences(dossier: Dossier) -> tuple[Consequence, ...]:
    """In the order of the index's floodings."""
    breaches = dossier.contributing.breaches
    cases: dict[Key, list[DamageCase]] = defaultdict(list)
    for each in dossier.trim_sets:
        for case, breach in zip(each.cases, breaches, strict=True):
            for extent in breach.extents:
                cases[case.condition, extent].append(case)
    return tuple(
        _consequence(dossier, outcome.result, outcome.survival, cases[key])
        for key, outcome in dossier.contributing.damages.items()
    )
