"""How the ship lies after a flooding, in the terms that a master needs [2.3.4.4]."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from hullgeom.solid import X
from stability.analyses.assessment.assess import circumstances
from stability.analyses.assessment.reasons import reason_for
from stability.analyses.assessment.survival import Assessor, Jobs
from stability.analyses.assessment.verdict import index_rules
from stability.analyses.assessment.worst import Stage, Survival, known
from stability.analyses.damage.explanation import watched_points
from stability.analyses.damage_control.report_data import AnyDossier, Dossier, StandardsDossier
from stability.analyses.damage_control.standard_cases import PlacedCase, StandardCases
from stability.analyses.deterministic.cases import Judged
from stability.analyses.index.results import DamageCase, FloodingResult
from stability.analyses.index.terms import Key
from stability.damages.box import breached
from stability.flooding import types
from stability.flooding.loading_condition import LoadingCondition, index_conditions
from stability.flooding.waterplane import sea_around
from stability.message import Message, joined
from stability.model.ship import Ship

_NEAREST = 3
_OVERLAP = 0.01  # m. A compartment that reaches no further into a zone is not in it.

AnyCase = DamageCase | PlacedCase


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


class Finding(NamedTuple):
    """What `FloodingResult` says, of a damage that is not in the index. A rule with no s gives 1 or 0."""

    condition: str
    flooded: tuple[str, ...]
    cut: tuple[str, ...]
    timber_lost: bool
    reached: tuple[str, ...]
    s: float
    reason: Message
    full_tanks: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Consequence:
    """One distinct flooding, at the worst of the ways in which it may end."""

    result: FloodingResult | Finding
    intact: LoadingCondition
    damage: types.DamageCase
    final: Stage
    cases: tuple[AnyCase, ...]  # of the index, those that have it as one of their vertical extents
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
    def loading(self) -> str:
        """A listed loading's name, or a draught of the index with any trim."""
        return self.intact.level or self.intact.name

    @property
    def likelihood(self) -> float:
        return math.fsum(case.p * case.v for case in self.cases)


def zones_of(ship: Ship, limits: Sequence[float], spaces: Iterable[int]) -> tuple[int, ...]:
    """Those that the spaces lie in. The end zones take in whatever lies beyond them."""
    ends = [x for space in spaces for x in ship.compartments[space].solid.bounds[X]]
    inner = limits[1:-1]
    first = sum(limit <= min(ends) + _OVERLAP for limit in inner) + 1
    last = sum(limit < max(ends) - _OVERLAP for limit in inner) + 1
    return tuple(range(first, max(first, last) + 1))


def attitude_of(residual: types.Residual) -> Attitude | None:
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
            devices = tuple(device.name for device in each.devices)
            yield Crossing(devices, ship.names_of(each.spaces), each.end, each.stalls)


def _consequence(
    result: FloodingResult | Finding,
    intact: LoadingCondition,
    damage: types.DamageCase,
    survival: Survival,
    cases: Sequence[DamageCase] = (),
    governs: Iterable[int] = (),
) -> Consequence:
    ship = intact.ship
    final = survival.final
    flooding = final.state.flooding
    before = [stage.residual.heel for stage in survival.stages if stage.state.time == 0 and stage != final]
    filling = (space for pool in flooding.pools if not pool.stowed for space in pool.spaces)
    return Consequence(
        result,
        intact,
        damage,
        final,
        tuple(cases),
        tuple(governs),
        math.fsum(ship.compartments[space].solid.volume for space in damage.spaces),
        final.residual.fate,
        ship.names_of({*flooding.spaces, *filling}),
        attitude_of(final.residual),
        _lowest(_clearances(ship, final))[:_NEAREST],
        _dipped(ship, survival),
        tuple(dict.fromkeys(_crossings(ship, survival))),
        known(before[0]) if before else None,
        survival.times,
    )


def consequence_of(
    intact: LoadingCondition, damage: types.DamageCase, survival: Survival, s: float, reason: Message
) -> Consequence:
    """Of any damage, with the verdict of any rule."""
    ship = intact.ship
    finding = Finding(
        intact.name,
        ship.names_of(damage.spaces),
        ship.connection_names(cut.connection for cut in damage.cuts),
        damage.lost_timber is not None,
        ship.names_of(survival.reached.difference(damage.spaces)),
        s,
        reason,
        ship.names_of(survival.full_tanks),
    )
    return _consequence(finding, intact, damage, survival)


def rated(assessor: Assessor, jobs: Jobs) -> list[Consequence]:
    """Any damages, each with the s that the index would give it."""
    survivals = assessor.survivals(index_rules(assessor.ship), jobs)
    return [
        consequence_of(intact, damage, each, each.s, reason_for(each.worst))
        for (intact, damage), each in zip(jobs, survivals, strict=True)
    ]


def each_alone(ship: Ship) -> list[types.DamageCase]:
    """Nothing says where in the compartment the breach is, so it may cut any pipe there."""
    return [breached(ship, (space,)) for space in range(len(ship.compartments))]


def _of_standard(judged: Judged) -> Consequence:
    worst = judged.worst
    assert worst.survival
    unmet = Message("standard.unmet", text=worst.criterion.title, clause=worst.criterion.clause)
    reason = Message("standard.met") if worst.is_met else joined("; ", unmet, *circumstances(worst))
    return consequence_of(judged.condition, worst.damage, worst.survival, float(worst.is_met), reason)


def by_standards(standards: StandardCases, jobs: Jobs) -> list[Consequence]:
    """Any damages, each with the verdict that the ship's standards would give it."""
    return list(map(_of_standard, standards.worst(jobs)))


def _of_standards(dossier: StandardsDossier) -> tuple[Consequence, ...]:
    standards = dossier.standards
    found = []
    for number, each in enumerate(standards.in_every_loading(), 1):
        case = each.case
        zones = zones_of(dossier.ship, dossier.zone_limits, each.worst.damage.spaces)
        placed = PlacedCase(number, f"{case.rule} {case.number}", case.condition, case.kind or "hold", zones)
        found.append(replace(_of_standard(each), cases=(placed,), governs=(number,)))
    solved = {(each.intact.name, each.damage) for each in found}
    jobs = product(standards.loadings.values(), each_alone(dossier.ship))
    return (*found, *by_standards(standards, [job for job in jobs if (job[0].name, job[1]) not in solved]))


def _of_index(dossier: Dossier) -> tuple[Consequence, ...]:
    contributing = dossier.contributing
    assessor = dossier.assessor
    conditions = index_conditions(assessor.ship)
    cases: dict[Key, list[DamageCase]] = defaultdict(list)
    for each in dossier.trim_sets:
        for case, breach in zip(each.cases, contributing.breaches, strict=True):
            for extent in breach.extents:
                cases[case.condition, extent].append(case)
    found = []
    for key, (damage, survival, result) in contributing.damages.items():
        governs = (case.number for case in cases[key] if dossier.outcomes[case.number].result is result)
        found.append(_consequence(result, conditions[key[0]], damage, survival, cases[key], governs))
    solved = {(each.intact, each.damage) for each in found}
    jobs = product(conditions.values(), each_alone(assessor.ship))
    return (*found, *rated(assessor, [job for job in jobs if job not in solved]))


@lru_cache(maxsize=1)
def consequences(dossier: AnyDossier) -> tuple[Consequence, ...]:
    """The rule's floodings in their order, and then each compartment alone where the rule lacks that."""
    return _of_index(dossier) if isinstance(dossier, Dossier) else _of_standards(dossier)


def listed_cases(dossier: AnyDossier) -> Sequence[AnyCase]:
    """By number."""
    if isinstance(dossier, Dossier):
        return dossier.cases
    return [case for each in consequences(dossier) for case in each.cases]
