"""Residuals as rows of numbers, so that a great many can be kept and measured at once."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from fast import batch
from fast.equilibrium import CAPSIZES, FAILED, FLOATS, SINKS, UPENDS
from fast.gz_range import GZ_VANISHES, NOT_REACHED, TRIM_RUNS_AWAY
from hullgeom.solid import Floats, Mask
from stability.errors import SolverError
from stability.flooding.types import Fate, Residual
from stability.message import NOTHING, Message, in_file
from stability.model.ship import Ship

FATES: dict[float, Fate] = {
    FLOATS: "floats",
    SINKS: "sinks",
    UPENDS: "upends",
    CAPSIZES: "capsizes",
}
_ENDINGS = {GZ_VANISHES: "gz", TRIM_RUNS_AWAY: "trim", NOT_REACHED: "open"}
_FATE_WORDS = np.array([FATES.get(status) for status in range(int(max(FATES)) + 1)], object)
_ENDING_WORDS = np.array([_ENDINGS.get(cause, "opening") for cause in range(min(_ENDINGS), 1)], object)
# A row has the kernels' columns, and then these.
DRAUGHT, TRIM, COLUMNS = range(batch.COLUMNS, batch.COLUMNS + 3)


def solver_error(ship: Ship, heel: float, spaces: Sequence[int]) -> SolverError:
    return SolverError(
        in_file(
            ship.source,
            f"the solver failed near a heel of {math.degrees(heel):.2f}° with "
            f"{', '.join(ship.names_of(spaces)) or 'nothing'} flooded, so there is no result.",
        )
    )


def require_solved(ship: Ship, out: Floats, spaces: Callable[[int], Sequence[int]]) -> None:
    for flooding, side in np.argwhere(out[..., batch.STATUS] == FAILED).tolist():
        raise solver_error(ship, out[flooding, side, batch.HEEL], spaces(flooding))


def rows_of(ship: Ship, out: Floats, gravity: Floats) -> Floats:
    """From the kernels' results, with G for each flooding or for all. Each has a row for starboard and for port."""
    rows = np.empty((len(out), 2, COLUMNS))
    rows[..., :DRAUGHT] = out
    status, heel, pitch, level = (rows[..., n] for n in (batch.STATUS, batch.HEEL, batch.PITCH, batch.LEVEL))
    x, y, z = gravity.reshape(-1, 3).T[..., None]
    aft, forward = ship.perpendiculars
    cos_heel = np.cos(heel)
    slope = np.tan(pitch) / cos_heel
    at_gravity = z + level / (cos_heel * np.cos(pitch)) + y * np.tan(heel)
    rows[..., DRAUGHT] = at_gravity + slope * ((aft + forward) / 2 - x)
    rows[..., TRIM] = slope * (forward - aft)
    rows[status != FLOATS, batch.STATUS + 1 :] = np.nan
    return rows


def were_tried(rows: Floats) -> Mask:
    return np.not_equal(rows[..., batch.STATUS], batch.NOT_TRIED)


def columns_of(rows: Floats, chosen: Mask, labels: Sequence[Message]) -> Residual:
    """Of the chosen sides, in order, with an array in each field. `labels` has that of each point."""
    column = rows[chosen].T
    floats = column[batch.STATUS] == FLOATS
    names = np.array([*labels, NOTHING], object)
    lowest, cause = np.where(floats, column[[batch.LOWEST, batch.CAUSE]], -1).astype(np.int64)
    return Residual._make(
        (
            _FATE_WORDS[column[batch.STATUS].astype(np.int64)],
            1 - 2 * chosen.nonzero()[1],
            np.degrees(column[batch.HEEL]),
            column[DRAUGHT],
            column[TRIM],
            column[batch.SLOPE],
            np.where(floats, column[batch.CLEARANCE], np.inf),
            names[lowest],
            column[batch.GZ_MAX],
            np.degrees(column[batch.RANGE]),
            np.where(floats, _ENDING_WORDS[np.minimum(cause, 0) - min(_ENDINGS)], ""),
            names[np.maximum(cause, -1)],
            column[batch.PITCH],
            column[batch.LEVEL],
            column[batch.AREA],
            column[batch.UPRIGHT],
        )
    )


def residuals_of(rows: Floats, labels: Sequence[Message]) -> list[list[Residual]]:
    """For each flooding, that of each side that was tried."""
    tried = were_tried(rows)
    columns = [np.asarray(each).tolist() for each in columns_of(rows, tried, labels)]
    sides = [
        Residual._make(side) if side[0] == "floats" else Residual(*side[:2])
        for side in zip(*columns, strict=True)
    ]
    ends = tried.sum(axis=1).cumsum().tolist()
    return [sides[start:end] for start, end in zip([0, *ends], ends, strict=False)]
