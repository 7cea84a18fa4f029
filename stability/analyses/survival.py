"""s for sets of flooded spaces, with the reason for it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from stability.flooding.afloat import Loading
from stability.flooding.solve import Enough, Flooding, Progress, Rest, solve
from stability.model.ship import Ship
from stability.rules import survival as rule
from stability.rules.permeability import TANK_PERMEABILITIES

FOR_THE_INDEX = Enough(rule.UPRIGHT_GZ, rule.FULL_GZ, rule.FULL_RANGE, rule.FATAL_HEEL, clearance=0.0)
WHOLE_CURVE = Enough(rule.UPRIGHT_GZ)
# Values of s this close are a tie, so that rounding never chooses between them.
TIE = 1e-9

_FATES = {
    "sinks": "sinks: too little buoyancy is left",
    "upends": "sinks by the head or stern: no trim balances it",
    "capsizes": "capsizes: no stable heel under 90°",
}


class Damaged(NamedTuple):
    """Compartments open to the sea, in a named intact condition."""

    condition: str
    loading: Loading
    spaces: tuple[int, ...]


class Survival(NamedTuple):
    """The worst way in which a damage can turn out."""

    s: float
    rest: Rest
    flooding: Flooding
    tank_permeability: float | None  # None where no tank is flooded


def s_of(rest: Rest) -> float:
    if rest.fate != "floats" or rest.clearance < 0 or abs(rest.heel) >= rule.FATAL_HEEL:
        return 0.0
    return rule.s_final(rest.heel, rest.gz_max, rest.range)


def _range_ending(rest: Rest) -> str:
    if rest.ending == "opening":
        return f'opening "{rest.ending_opening}" goes under'
    return "the ship trims under" if rest.ending == "trim" else "GZ vanishes"


def reason_for(rest: Rest) -> str:
    """What limits s, in words."""
    if rest.fate != "floats":
        return _FATES[rest.fate]
    heel = abs(rest.heel)
    if heel >= rule.FATAL_HEEL:
        return f"heel {heel:.1f}° is {rule.FATAL_HEEL:g}° or more"
    if rest.clearance < 0:
        return f'opening "{rest.lowest}" is {-rest.clearance:.3f} m under water at rest'
    limits = []
    if heel > rule.FREE_HEEL:
        limits.append(f"heel {heel:.1f}° is over {rule.FREE_HEEL:g}°")
    if rest.gz_max < rule.FULL_GZ:
        limits.append(f"GZmax {rest.gz_max:.4f} m is under {rule.FULL_GZ:g} m")
    if rest.range < rule.FULL_RANGE:
        limits.append(f"range {rest.range:.2f}° is under {rule.FULL_RANGE:g}°")
    if not limits:
        return "survives: heel, GZmax and range are all sufficient"
    if rest.range < rule.FULL_RANGE or (rest.gz_max < rule.FULL_GZ and rest.ending == "opening"):
        limits[-1] += f", as {_range_ending(rest)} at {heel + rest.range:.1f}°"
    return "; ".join(limits)


def _worse_side(rests: Sequence[Rest]) -> tuple[float, Rest]:
    """On a tie, the side that the ship really leans to; starboard if it leans to neither."""
    s, rest = s_of(rests[0]), rests[0]
    for other in rests[1:]:
        other_s = s_of(other)
        if other_s < s - TIE or (other_s <= s + TIE and abs(other.heel) > abs(rest.heel) + 1e-4):
            s, rest = other_s, other
    return s, rest


def _variants(ship: Ship, damages: Sequence[Damaged]) -> list[list[tuple[float | None, Flooding]]]:
    """Each damage's floodings: one, or one for each permeability of its tanks."""
    tanks = {number for number, space in enumerate(ship.compartments) if space.is_tank}
    conditions = {damage.condition for damage in damages}
    table = {name: [space.permeability(name) for space in ship.compartments] for name in conditions}
    variants = []
    for condition, loading, spaces in damages:
        options: Sequence[float | None] = (None,) if tanks.isdisjoint(spaces) else TANK_PERMEABILITIES
        shares = [[(tank or 0.0) if n in tanks else table[condition][n] for n in spaces] for tank in options]
        variants.append(
            [
                (tank, Flooding(loading, spaces, tuple(each)))
                for tank, each in zip(options, shares, strict=True)
            ]
        )
    return variants


def survive(
    ship: Ship,
    damages: Sequence[Damaged],
    enough: Enough,
    threads: int | None = None,
    progress: Progress | None = None,
) -> list[Survival]:
    """The least s of each damage, over its tanks' permeabilities and the sides that it may heel to."""
    variants = _variants(ship, damages)
    rests = iter(
        solve(ship, [flooding for each in variants for _, flooding in each], enough, threads, progress)
    )
    survivals = []
    for each in variants:
        outcomes = [Survival(*_worse_side(next(rests)), flooding, tank) for tank, flooding in each]
        least = min(outcome.s for outcome in outcomes)
        survivals.append(next(outcome for outcome in outcomes if outcome.s <= least + TIE))
    return survivals


def known(value: float, cap: float = math.inf) -> float | None:
    """A result for the user: None in place of what was not found."""
    return min(value, cap) if math.isfinite(value) else None
