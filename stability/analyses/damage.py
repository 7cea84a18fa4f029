"""One damage, in full."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from hullgeom.solid import Point
from stability.analyses.arguments import finite_list
from stability.analyses.intact import describe_condition, intact_warnings
from stability.analyses.survival import WHOLE_CURVE, Damaged, known, reason_for, survive
from stability.flooding.afloat import loading_of_condition
from stability.flooding.curve import CurvePoint, Plane, righting_levers, sea_and_buoyancy
from stability.flooding.solve import Rest
from stability.model.ship import Ship


@dataclass(frozen=True)
class DamageResult:
    """A flooded ship at rest. The numbers are None where it sinks or capsizes."""

    condition: str
    flooded: tuple[str, ...]
    permeabilities: Mapping[str, float]  # those that gave the lower s
    s: float
    reason: str
    heel: float | None
    draught: float | None
    trim: float | None
    gm: float | None
    gz_max: float | None  # in size, whichever way the ship heels
    range: float | None
    gravity: Point
    buoyancy: Point | None
    waterplane: Plane | None
    warnings: tuple[str, ...]
    curve: tuple[CurvePoint, ...] = field(repr=False)


def _curve_heels(rest: Rest) -> list[float]:
    """Whole degrees from upright to 60°, or to just past the range, on the side that counts."""
    end = abs(rest.heel) + rest.range if rest.fate == "floats" else 90.0
    return [float(rest.side * heel) for heel in range(min(max(60, 5 * math.ceil(end / 5)), 180) + 1)]


def damage(
    ship: Ship, *, condition: str = "deepest", flooded: Iterable[str], heels: Iterable[float] | None = None
) -> DamageResult:
    """s of 2.3.2.3 with the named compartments open to the sea, and the position and curve behind it.

    The curve leaves out any heel at which the ship does not float.
    """
    intact, spaces = ship.condition(condition), ship.spaces_named(flooded)
    angles = None if heels is None else finite_list("heels", heels, 180.0)
    damaged = Damaged(condition, loading_of_condition(ship, intact), spaces)
    s, rest, flooding, _ = survive(ship, [damaged], WHOLE_CURVE)[0]
    points = righting_levers(ship, flooding, angles or _curve_heels(rest))
    waterplane, buoyancy = sea_and_buoyancy(ship, flooding, rest) if rest.fate == "floats" else (None, None)
    warnings = [f"{ship.source}: {each}" for each in intact_warnings(ship, describe_condition(ship, intact))]
    return DamageResult(
        condition=condition,
        flooded=ship.names_of(spaces),
        permeabilities={
            ship.compartments[n].name: share for n, share in zip(spaces, flooding.permeabilities, strict=True)
        },
        s=s,
        reason=reason_for(rest),
        heel=known(rest.heel),
        draught=known(rest.draught),
        trim=known(rest.trim),
        gm=known(rest.gm),
        gz_max=known(rest.gz_max),
        range=known(rest.range),
        gravity=flooding.loading.gravity,
        buoyancy=buoyancy,
        waterplane=waterplane,
        warnings=(*ship.warnings, *warnings),
        curve=tuple(point for point in points if isinstance(point, CurvePoint)),
    )
