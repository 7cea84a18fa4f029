"""The righting curve, intact or flooded."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from stability.analyses.arguments import finite, finite_list
from stability.errors import InputError
from stability.flooding.afloat import Loading, loading_of_condition, loading_of_mass, waterplane
from stability.flooding.curve import CurvePoint, righting_levers
from stability.flooding.state import Flooding
from stability.model.ship import Ship
from stability.rules.required import WEIGHTS

DEFAULT_HEELS = range(0, 61, 5)


@dataclass(frozen=True)
class GzCurve:
    """GZ at free trim, in the order in which the heels were given."""

    mass: float
    cog: tuple[float, float, float]
    permeabilities: Mapping[str, float]  # of the flooded spaces
    curve: tuple[CurvePoint, ...]

    @property
    def heels(self) -> tuple[float, ...]:
        return tuple(point.heel for point in self.curve)

    @property
    def gz(self) -> tuple[float, ...]:
        return tuple(point.gz for point in self.curve)


def _loading(ship: Ship, mass: float | None, cog: Sequence[float] | None, condition: str | None) -> Loading:
    if condition is not None and mass is None and cog is None:
        return loading_of_condition(ship, ship.condition(condition))
    if condition is not None or mass is None or cog is None:
        raise InputError("a curve needs a loading. Give both mass and cog, or else a condition.")
    centre = finite_list("cog", cog, 1e6)
    if len(centre) != 3:
        raise InputError(f"cog has {len(centre)} numbers. Give x, y and z.")
    if (mass := finite("mass", mass)) <= 1e-9 * ship.hull.solid.volume:
        raise InputError(f"mass is {mass:g} t. Give a mass above zero, in tonnes.")
    return loading_of_mass(ship, mass, (centre[0], centre[1], centre[2]))


def permeabilities_at(ship: Ship, spaces: Sequence[int], volume: float) -> tuple[float, ...]:
    """Between the three draughts by displacement. Without them, cargo spaces are empty."""
    if not spaces or not all(name in ship.conditions for name in WEIGHTS):
        return tuple(ship.compartments[space].permeability("light") for space in spaces)
    waterlines = [ship.conditions[name] for name in reversed(WEIGHTS)]
    volumes = [waterplane(ship, each.draught, each.trim).volume for each in waterlines]
    columns = ([ship.compartments[space].permeability(each.name) for each in waterlines] for space in spaces)
    return tuple(float(np.interp(volume, volumes, column)) for column in columns)


def gz_curve(
    ship: Ship,
    *,
    mass: float | None = None,
    cog: Sequence[float] | None = None,
    condition: str | None = None,
    heels: Iterable[float] = DEFAULT_HEELS,
    flooded: Iterable[str] = (),
) -> GzCurve:
    """GZ at each heel, from −180° to 180°, for a mass and its centre or for a named condition.

    The `flooded` compartments are open to the sea, tanks at 0.95. Raises InputError where the ship does
    not float.
    """
    loading, spaces = _loading(ship, mass, cog, condition), ship.spaces_named(flooded)
    angles = finite_list("heels", heels, 180.0)
    if condition is None:
        shares = permeabilities_at(ship, spaces, loading.volume)
    else:
        shares = tuple(
            ship.compartments[space].permeability(ship.condition(condition).level) for space in spaces
        )
    curve = []
    for heel, point in zip(
        angles, righting_levers(ship, Flooding(loading, spaces, shares), angles), strict=True
    ):
        if point == "sinks":
            raise ship.error("the flooded ship sinks, so it has no curve. Lessen the mass or the flooding.")
        if not isinstance(point, CurvePoint):
            raise ship.error(
                f"at or before a heel of {heel:g}° no trim balances the ship: it stands on end, and has no "
                "curve there. Check x of the centre of gravity, or ask for smaller heels."
            )
        curve.append(point)
    names = [ship.compartments[space].name for space in spaces]
    displaced = loading.volume * ship.water_density if mass is None else float(mass)
    return GzCurve(displaced, loading.gravity, dict(zip(names, shares, strict=True)), tuple(curve))
