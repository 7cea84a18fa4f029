"""Solve floodings: where each comes to rest, and what is left of its righting curve."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Literal, NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from fast import balance, floodings, residual
from stability.errors import InputError, SolverError
from stability.flooding.afloat import HULL, Loading, draught_and_trim, forest_of
from stability.model.ship import Ship

Fate = Literal["floats", "sinks", "upends", "capsizes"]
Progress = Callable[[int, int], None]

FATES: dict[float, Fate] = {
    balance.FLOATS: "floats",
    balance.SINKS: "sinks",
    balance.UPENDS: "upends",
    balance.CAPSIZES: "capsizes",
}
_ROLES = {"unprotected": floodings.ENDS_RANGE, "weathertight": floodings.DRY_AT_REST}
_ENDINGS: dict[float, str] = {
    residual.GZ_VANISHES: "gz",
    residual.TRIM_RUNS_AWAY: "trim",
    residual.NOT_REACHED: "open",
}
# Floodings in one compiled call, for each thread. Progress and Ctrl-C come between calls.
_CHUNK = 256


class Flooding(NamedTuple):
    """Compartments open to the sea, by number, each with its permeability."""

    loading: Loading
    spaces: tuple[int, ...]
    permeabilities: tuple[float, ...]


class Enough(NamedTuple):
    """Where the search may stop, in metres and degrees. The defaults never stop it."""

    upright_gz: float  # with less lever than this upright, both sides are tried
    gz: float = math.inf
    range: float = math.inf
    heel: float = math.inf
    clearance: float = -math.inf


class Rest(NamedTuple):
    """A flooded ship at rest, heeling to one side. The numbers are NaN where they were not found."""

    fate: Fate
    side: int  # 1 is starboard
    heel: float = math.nan
    draught: float = math.nan
    trim: float = math.nan
    gm: float = math.nan
    clearance: float = math.inf  # of the lowest opening that counts
    lowest: str = ""
    gz_max: float = math.nan
    range: float = math.nan
    ending: str = ""  # of the range: "gz", "trim", "opening", or "open" if it was not followed to its end
    ending_opening: str = ""
    pitch: float = math.nan  # in radians
    level: float = math.nan  # of the sea above G


@contextmanager
def _on_threads(threads: int | None) -> Iterator[int]:
    if threads is not None and threads < 1:
        raise InputError(f"threads is {threads}. Give 1 or more, or leave it out to use every core.")
    before = numba.get_num_threads()
    numba.set_num_threads(min(threads or before, numba.config.NUMBA_NUM_THREADS))
    try:
        yield numba.get_num_threads()
    finally:
        numba.set_num_threads(before)


def _roles(ship: Ship, cases: Sequence[Flooding]) -> NDArray[np.int8]:
    """An opening that leads only into a space that is already flooded is ignored."""
    nowhere = len(ship.compartments)
    is_flooded = np.zeros((len(cases), nowhere + 1), dtype=bool)
    rows = np.repeat(np.arange(len(cases)), [len(case.spaces) for case in cases])
    is_flooded[rows, np.fromiter(chain.from_iterable(case.spaces for case in cases), np.int64)] = True
    into = [ship.space_numbers[opening.into] if opening.into else nowhere for opening in ship.openings]
    roles = np.array([_ROLES.get(opening.kind, floodings.IGNORED) for opening in ship.openings], np.int8)
    return np.ascontiguousarray(np.where(is_flooded[:, into], np.int8(floodings.IGNORED), roles))


def _batch(ship: Ship, cases: Sequence[Flooding]) -> floodings.Batch:
    starts, solids, weights = [0], [], []
    for case in cases:
        solids.append(HULL)
        weights.append(1.0)
        for space, permeability in zip(case.spaces, case.permeabilities, strict=True):
            if permeability > 0:
                solids.append(space + 1)
                weights.append(-permeability)
        starts.append(len(solids))
    loadings = [case.loading for case in cases]
    return floodings.Batch(
        np.array(starts, np.int64),
        np.array(solids, np.int64),
        np.array(weights),
        np.array([(each.volume, *each.gravity, each.radius, each.pitch, each.level) for each in loadings]),
        np.array([opening.at for opening in ship.openings], np.float64).reshape(-1, 3),
        _roles(ship, cases),
    )


def _rest(ship: Ship, case: Flooding, side: int, row: list[float]) -> Rest:
    status, heel, pitch, level, slope, clearance, lowest, extent, gz_max, cause = row
    if status == balance.FAILED:
        raise SolverError(
            f"{ship.source}: the solver failed near a heel of {math.degrees(heel):.2f}° with "
            f"{', '.join(ship.names_of(case.spaces)) or 'nothing'} flooded, so there is no result."
        )
    if status != balance.FLOATS:
        return Rest(FATES[status], side)
    draught, trim = draught_and_trim(ship, case.loading.gravity, heel, pitch, level)
    if draught is None or trim is None:
        return Rest("capsizes", side)
    return Rest(
        "floats",
        side,
        math.degrees(heel),
        draught,
        trim,
        slope,
        clearance,
        ship.openings[int(lowest)].name if lowest >= 0 else "",
        gz_max,
        math.degrees(extent),
        _ENDINGS.get(cause, "opening"),
        ship.openings[int(cause)].name if cause >= 0 else "",
        pitch,
        level,
    )


def solve(
    ship: Ship,
    cases: Sequence[Flooding],
    enough: Enough,
    threads: int | None = None,
    progress: Progress | None = None,
) -> list[list[Rest]]:
    """For each flooding, its rest on the side that it lists to, or on both where it prefers neither."""
    forest, rests = forest_of(ship), list[list[Rest]]()
    sufficient = floodings.Sufficient(
        enough.gz, math.radians(enough.range), math.radians(enough.heel), enough.clearance, enough.upright_gz
    )
    with _on_threads(threads) as lanes:
        for start in range(0, len(cases), _CHUNK * lanes):
            chunk = cases[start : start + _CHUNK * lanes]
            out = np.full((len(chunk), 2, floodings.COLUMNS), np.nan)
            floodings.solve_all(forest, _batch(ship, chunk), sufficient, lanes, out)
            for case, rows in zip(chunk, out.tolist(), strict=True):
                tried = [
                    (side, row)
                    for side, row in zip((1, -1), rows, strict=True)
                    if row[0] != floodings.NOT_TRIED
                ]
                rests.append([_rest(ship, case, side, row) for side, row in tried])
            if progress:
                progress(len(rests), len(cases))
    return rests
