"""The attained subdivision index."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from hullgeom.solid import Y
from stability.analyses.breaches import SIDES, Breach, Spaces, find_breaches, members
from stability.analyses.intact import IntactCondition, describe_condition, intact_warnings
from stability.analyses.survival import FOR_THE_INDEX, TIE, Damaged, Survival, known, reason_for, survive
from stability.analyses.verdicts import Check, at_least
from stability.analyses.zones import Zone, find_zones
from stability.flooding.afloat import loading_of_condition
from stability.flooding.solve import Progress
from stability.model.ship import Ship
from stability.rules import required
from stability.rules import survival as survival_rule


@dataclass(frozen=True)
class PartialIndices:
    """Σ p·v·s at each draught, averaged over the two sides."""

    deepest: float
    partial: float
    light: float

    def __getitem__(self, condition: str) -> float:
        return vars(self)[condition]


@dataclass(frozen=True, slots=True)
class FloodingResult:
    """One distinct set of flooded spaces. What was not found, or could not change s, is None."""

    condition: str
    flooded: tuple[str, ...]
    s: float
    reason: str
    tank_permeability: float | None
    heel: float | None
    draught: float | None
    trim: float | None
    gz_max_capped: float | None
    range_capped: float | None


@dataclass(frozen=True, slots=True)
class DamageCase:
    """One term of a partial index. `flooded` is the worst of the breach's vertical extents."""

    condition: str
    side: str
    zones: tuple[int, ...]  # counted from 1, from aft
    b: float
    height: float | None  # None is without limit
    flooded: tuple[str, ...]
    p: float  # includes r
    v: float
    s: float
    reason: str
    loss: float  # what A would gain if s were 1


@dataclass(frozen=True)
class IndexResult:
    """R, A and the verdict, with every case that makes them up."""

    subdivision_length: float
    breadth: float
    required: float
    attained: float
    partial: PartialIndices
    passes: bool
    checks: tuple[Check, ...]
    conditions: tuple[IntactCondition, ...]
    zone_limits: tuple[float, ...]
    given_permeabilities: Mapping[str, float]
    warnings: tuple[str, ...]
    cases: tuple[DamageCase, ...] = field(repr=False)
    floodings: tuple[FloodingResult, ...] = field(repr=False)


def generate_cases(ship: Ship) -> tuple[list[Zone], list[Breach]]:
    """All that depends on the layout and the draughts, and not on KG."""
    if not ship.compartments:
        raise ship.error(
            "compartments is missing. The index needs compartments that fill the hull: add them."
        )
    draughts = {name: ship.waterline(name).draught for name in required.WEIGHTS}
    zones, order = find_zones(ship), list(draughts)
    return zones, sorted(
        find_breaches(ship, zones, draughts), key=lambda breach: order.index(breach.condition)
    )


def _flooding_result(ship: Ship, damage: Damaged, survival: Survival) -> FloodingResult:
    rest = survival.rest
    return FloodingResult(
        damage.condition,
        ship.names_of(damage.spaces),
        survival.s,
        reason_for(rest),
        survival.tank_permeability,
        known(rest.heel),
        known(rest.draught),
        known(rest.trim),
        known(rest.gz_max, survival_rule.FULL_GZ),
        known(rest.range, survival_rule.FULL_RANGE),
    )


def solve_cases(
    ship: Ship, breaches: Sequence[Breach], threads: int | None = None, progress: Progress | None = None
) -> dict[tuple[str, Spaces], FloodingResult]:
    """Each distinct flooding of the breaches, solved once."""
    loadings = {name: loading_of_condition(ship, ship.condition(name)) for name in required.WEIGHTS}
    distinct = dict.fromkeys((breach.condition, spaces) for breach in breaches for spaces in breach.extents)
    damages = [Damaged(name, loadings[name], members(spaces)) for name, spaces in distinct]
    survivals = survive(ship, damages, FOR_THE_INDEX, threads, progress)
    results = [_flooding_result(ship, *pair) for pair in zip(damages, survivals, strict=True)]
    return dict(zip(distinct, results, strict=True))


def _case(breach: Breach, floodings: Mapping[tuple[str, Spaces], FloodingResult]) -> DamageCase:
    condition, side, first, last, b, height, p, v, extents = breach
    worst = floodings[condition, extents[0]]
    for spaces in extents[1:]:
        if (lesser := floodings[condition, spaces]).s < worst.s - TIE:
            worst = lesser
    loss = required.WEIGHTS[condition] / len(SIDES) * p * v * (1 - worst.s)
    zones = tuple(range(first + 1, last + 2))
    return DamageCase(condition, side, zones, b, height, worst.flooded, p, v, worst.s, worst.reason, loss)


def _warnings(ship: Ship, conditions: Sequence[IntactCondition], cases: Sequence[DamageCase]) -> list[str]:
    warnings = []
    if (length := ship.perpendiculars[1] - ship.perpendiculars[0]) < required.LEAST_LENGTH:
        warnings.append(f"Lf is {length:.2f} m. The rule does not apply under 80 m [2.3.1.1].")
    if not any(opening.kind != "watertight" for opening in ship.openings):
        warnings.append("no opening is listed, so none limits s. Add the air pipes, ventilators and hatches.")
    if abs(centre := sum(ship.hull.solid.bounds[Y]) / 2) > 0.01 * ship.breadth:
        warnings.append(
            f"the hull's middle is at y = {centre:.3f}, not 0. If that is not meant, use hull.shift."
        )
    for condition in conditions:
        warnings += intact_warnings(ship, condition)
        if condition.trim and condition.name != "light":
            warnings.append(f"draughts.{condition.name} has a trim. The ship must also pass level [2.3.2.1].")
    if negative := [case.p for case in cases if case.p < 0]:
        warnings.append(
            f"mean b makes p negative in {len(negative)} cases (least {min(negative):.2g}); kept so."
        )
    return [*ship.warnings, *(f"{ship.source}: {warning}" for warning in warnings)]


def attained_index(
    ship: Ship, *, threads: int | None = None, progress: Progress | None = None
) -> IndexResult:
    """R, A and the verdict of 2.3.2.1.

    `threads` defaults to every core, and never changes the result. `progress(done, total)` is called as
    floodings are solved.
    """
    conditions = tuple(describe_condition(ship, ship.condition(name)) for name in required.WEIGHTS)
    zones, breaches = generate_cases(ship)
    floodings = solve_cases(ship, breaches, threads, progress)
    cases = tuple([_case(breach, floodings) for breach in breaches])
    partial = {
        name: math.fsum([case.p * case.v * case.s for case in cases if case.condition == name]) / len(SIDES)
        for name in required.WEIGHTS
    }
    length = ship.terminals[1] - ship.terminals[0]
    least, attained = required.required_index(length), required.attained_index(partial)
    checks = (
        at_least(required.CLAUSE, "A", least, attained),
        *(
            at_least(required.CLAUSE, f"A {name}", required.PARTIAL_SHARE * least, partial[name])
            for name in partial
        ),
    )
    return IndexResult(
        subdivision_length=length,
        breadth=ship.breadth,
        required=least,
        attained=attained,
        partial=PartialIndices(**partial),
        passes=all(check.status == "pass" for check in checks),
        checks=checks,
        conditions=conditions,
        zone_limits=(*(zone.aft for zone in zones), zones[-1].forward),
        given_permeabilities={
            space.name: space.given_permeability
            for space in ship.compartments
            if space.given_permeability is not None
        },
        warnings=tuple(_warnings(ship, conditions, cases)),
        cases=cases,
        floodings=tuple(floodings.values()),
    )
