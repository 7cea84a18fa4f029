"""Variants of one ship: the same file with some keys changed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from hullgeom.cache import Memory
from stability._gc import collector_paused
from stability.analyses.index.results import IndexResult
from stability.model.ship import Ship
from stability.shipfile.overrides import followed_by
from stability.shipfile.read import load_ship
from stability.studies.reuse import Assessed, assess, nearest


def _is_same(one: Ship, other: Ship) -> bool:
    """The keys tell of the ship file and its tables, and the solids' sizes of the meshes."""
    solids = ([each.hull.solid, *(space.solid for space in each.compartments)] for each in (one, other))
    return one.spec == other.spec and all(
        np.allclose([a.volume, *np.ravel(a.bounds)], [b.volume, *np.ravel(b.bounds)], rtol=1e-7, atol=1e-6)
        for a, b in zip(*solids, strict=True)
    )


class Variants:
    """Builds and assesses variants. Each result equals that of a fresh run.

    The base ship's files are read once, here, unless `memory` already holds them. Use each instance from one
    thread at a time.
    """

    def __init__(self, base: Ship, threads: int | None = None, memory: Memory | None = None) -> None:
        self._base, self._threads, self._memory = base, threads, Memory() if memory is None else memory
        self._earlier: list[Assessed] = []
        if not _is_same(base, self.ship({})):
            raise base.error("it, or a file that it names, has changed since it was loaded. Load it again.")
        self._inputs = dict(self._memory.files)

    @property
    def inputs(self) -> tuple[Path, ...]:
        """Every file that the base ship is read from, its own first.

        Each is absolute but not resolved: the ship file's folder, joined to the name that it is given by.
        """
        return tuple(self._inputs)

    @property
    def contents(self) -> Mapping[Path, bytes]:
        """Each of `inputs` as it was read. All variants are built from these bytes."""
        return self._inputs

    def ship(self, values: Mapping[str, Any]) -> Ship:
        """The base ship with these dotted keys set. Raises InputError where that is no valid ship."""
        with self._memory.in_use():
            return load_ship(self._base.source, overrides=followed_by(self._base.overrides, values))

    def index(self, ship: Ship) -> IndexResult:
        """Of a ship from `ship`."""
        return self._assess(ship, is_brief=False)

    def brief_index(self, ship: Ship) -> IndexResult:
        """The same, every case included, but with no `floodings`. It is quicker, as it solves only what cases need."""
        return self._assess(ship, is_brief=True)

    @collector_paused()
    def _assess(self, ship: Ship, is_brief: bool) -> IndexResult:
        with self._memory.in_use():
            start = nearest(ship, self._earlier)
            # The one that served is kept too, as a search tries one change after another on the same ship.
            self._earlier = [start[0]] if start else []
            result, assessed = assess(ship, start, self._threads, is_brief)
        self._earlier.insert(0, assessed)
        return result
