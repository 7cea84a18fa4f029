"""Permeabilities for a loading that is none of the index's three."""

from collections.abc import Sequence

import numpy as np

from stability.flooding.hydrostatics import waterplane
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
