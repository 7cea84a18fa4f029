"""The permeabilities of SOLAS II-1/7-3 in any loading condition [C 2.3.1.2(13)]."""

from collections.abc import Sequence

import numpy as np

from stability.flooding.hydrostatics import waterplane
from stability.flooding.loading_condition import LoadingCondition
from stability.model.ship import Ship
from stability.rules.solas.permeability import UNIT_STORES
from stability.rules.solas.required import WEIGHTS


def _by_displacement(ship: Ship, spaces: Sequence[int], volume: float) -> list[float]:
    if not spaces or not all(name in ship.conditions for name in WEIGHTS):
        return [ship.compartments[space].permeability("light") for space in spaces]
    waterlines = [ship.conditions[name] for name in reversed(WEIGHTS)]
    volumes = [waterplane(ship, each.draught, each.trim).volume for each in waterlines]
    columns = ([ship.compartments[space].permeability(each.name) for each in waterlines] for space in spaces)
    return [float(np.interp(volume, volumes, column)) for column in columns]


def permeabilities_at(ship: Ship, spaces: Sequence[int], volume: float) -> tuple[float, ...]:
    """Between the three draughts by displacement. Without them, cargo spaces are empty."""
    rooms = (ship.compartments[space] for space in spaces)
    return tuple(
        UNIT_STORES if ship.is_unit_store(room) else share
        for room, share in zip(rooms, _by_displacement(ship, spaces, volume), strict=True)
    )


def by_use(condition: LoadingCondition) -> list[float]:
    """Of every compartment. A tank that has lost its liquid is as empty as at the light draught."""
    spaces = condition.ship.compartments
    if condition.level:
        return [space.permeability(condition.level) for space in spaces]
    shares = list(permeabilities_at(condition.ship, range(len(spaces)), condition.loading.volume))
    for tank in condition.tanks:
        shares[tank.space] = max(shares[tank.space], spaces[tank.space].permeability("light"))
    return shares
