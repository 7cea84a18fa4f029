"""A flat transom that was left out, as it often is from a surface made for flow calculations."""

import numpy as np

from hullgeom.repair.loops import facing
from hullgeom.repair.mesh import Indices, Mesh, Tolerances
from hullgeom.solid import Floats, X, Z


def _upright_run(points: Floats, slack: float) -> tuple[int, int]:
    """How many edges before and after the first point run up or across the ship, and not along it."""
    edges = np.abs(np.roll(points, -1, axis=0) - points)
    lengthwise = np.flatnonzero(edges[:, X] > edges[:, Z] + slack)
    if len(lengthwise) == 0:
        return 0, len(points) - 1
    return len(points) - 1 - int(lengthwise[-1]), int(lengthwise[0])


def _is_transom(points: Floats, body: Mesh, tolerances: Tolerances) -> bool:
    """Flat, the whole of one end, and clear of the keel. An end that is open to the keel may be cut short."""
    hull, reach, (low, high) = body.vertices, tolerances.seam, body.limits
    from_end = min(points[:, X].min() - low[X], high[X] - points[:, X].max())
    is_clear = points[:, Z].min() >= low[Z] + (high - low)[Z] / 4
    if not (is_clear and np.ptp(points[:, Z]) > 2 * reach and from_end < (high - low)[X] / 10):
        return False
    rake, offset = np.polyfit(points[:, Z], points[:, X], 1)
    outward = np.sign(facing(points)[X])
    beyond = outward * (hull[:, X] - rake * hull[:, Z] - offset)
    plating = body.areas[(beyond > -tolerances.weld)[body.faces].all(axis=1)].sum()
    return bool(
        np.abs(points[:, X] - rake * points[:, Z] - offset).max() <= reach / 2
        and beyond[hull[:, Z] >= points[:, Z].min()].max() <= reach
        and plating < 0.02 * abs(facing(points)[X])
    )


def split_transom(loop: Indices, body: Mesh, tolerances: Tolerances) -> tuple[Indices, Indices] | None:
    """The loop round an open transom and the rest of `loop`, if its lowest part is one."""
    loop = np.roll(loop, -int(body.vertices[loop, Z].argmin()))
    before, after = _upright_run(body.vertices[loop], tolerances.on_edge)
    loop, last = np.roll(loop, before), before + after
    if last < 2 or not _is_transom(body.vertices[loop[: last + 1]], body, tolerances):
        return None
    return loop[: last + 1], np.append(loop[last:], loop[0])
