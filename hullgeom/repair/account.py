"""What the added faces come to: the repairs, and how much each leaves in doubt."""

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.repair.holes import Fills, area_of
from hullgeom.repair.log import Repair, counted, figure, heights
from hullgeom.repair.mesh import norm, place
from hullgeom.solid import Floats, X, Z, area_vectors

MOST_DOUBT = 0.005  # of the volume, for all seams and small holes together
_BACK_TO_FRONT = (
    "the transom faces forward, so the hull may be back to front. "
    "Check hull.bow, the file axis that points forward"
)


def _seams(fills: list[Floats]) -> Repair:
    """The true surface is taken to pass within a gap's width of the faces that fill it."""
    corners = np.concatenate(fills)
    areas = norm(area_vectors(corners))
    widths = 2 * areas / np.maximum(norm(corners - np.roll(corners, 1, axis=1)).max(axis=1), 1e-300)
    description = f"filled {figure(areas.sum())} m² of gaps at seams, up to {widths.max():.2g} m wide"
    return Repair(description, float(areas @ widths))


def _openings(fills: list[Floats], noun: str, remark: str = "") -> Repair:
    largest = max(fills, key=area_of)
    where = f"{'' if len(fills) == 1 else 'the largest '}of {figure(area_of(largest))} m² at {place(largest)}"
    description = f"closed {counted(len(fills), noun)}{remark}, {where}"
    return Repair(description, sum(area_of(fill) ** 1.5 for fill in fills))


def _lids(fills: list[Floats]) -> Repair:
    """Nothing below a rim's lowest point is in doubt. Above it, all is."""
    level = heights(np.concatenate(fills)[:, :, Z])
    volume = sum(
        float(area_vectors(fill)[:, Z] @ (fill[:, :, Z].mean(axis=1) - fill[:, :, Z].min())) for fill in fills
    )
    return Repair(f"closed the open top at z {level} ({counted(len(fills), 'rim')})", abs(volume))


def account_for(fills: Fills, volume: float) -> list[Repair]:
    """Raises GeometryError if gaps that are each small are too much together."""
    repairs = [_seams(fills.seams)] if fills.seams else []
    if fills.holes:
        repairs.append(_openings(fills.holes, "small hole"))
    if (doubt := sum(repair.volume for repair in repairs)) > MOST_DOUBT * volume:
        raise GeometryError(
            f"has so many holes and gaps that {doubt / volume:.1%} of its volume is in doubt. The largest is at "
            f"{place(max(fills.holes or fills.seams, key=area_of))}. Close them in the program that made the file."
        )
    if fills.buried:
        repairs.append(_openings(fills.buried, "opening", " where one body enters another"))
    if fills.transoms:
        repairs.append(_openings(fills.transoms, "open transom", " with a flat plate"))
        if all(area_vectors(fill)[:, X].sum() > 0 for fill in fills.transoms):
            repairs.append(Repair(_BACK_TO_FRONT, 0.0))
    return [*repairs, _lids(fills.lids)] if fills.lids else repairs
