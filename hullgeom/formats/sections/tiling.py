"""The surface between two neighbouring sections, which may have different numbers of points."""

import numpy as np

from hullgeom.solid import Faces, Floats


def _normalised(curve: Floats) -> Floats:
    """Within a unit square, so that like corners meet however the sections differ in size and place."""
    return (curve - curve.min(axis=0)) / np.maximum(np.ptp(curve, axis=0), 1e-9)


def _distances(first: Floats, second: Floats) -> Floats:
    return np.linalg.norm(_normalised(first)[:, None] - _normalised(second), axis=2)


def _cheapest_path(costs: Floats) -> Faces:
    """Pairs (i, j) from the first corner to the last, each a step on in i, j or both."""
    totals = np.full((costs.shape[0] + 1, costs.shape[1] + 1), np.inf)
    totals[0, 0] = 0.0
    for i, row in enumerate(costs):
        along = np.cumsum(row)
        arriving = np.minimum(totals[i, 1:], totals[i, :-1]) + row
        totals[i + 1, 1:] = np.minimum.accumulate(arriving - along) + along
    path, (i, j) = [], costs.shape
    while i and j:
        path.append((i - 1, j - 1))
        i, j = min((i - 1, j - 1), (i - 1, j), (i, j - 1), key=totals.__getitem__)
    return np.array(path[::-1])


def _as_drawn(first: Floats, second: Floats) -> bool:
    """Whether every edge of one runs the same way as its fellow, as in a tank that only tapers."""
    if len(first) != len(second):
        return False
    a, b = np.diff(first, axis=0), np.diff(second, axis=0)
    lengths = np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1)
    return bool(((a * b).sum(axis=1) > 0.98 * lengths).all())


def _pairs(first: Floats, second: Floats, closed: bool) -> Faces:
    if not closed:
        if _as_drawn(first, second):
            return np.column_stack([np.arange(len(first))] * 2)
        return _cheapest_path(_distances(first, second))
    start = np.unravel_index(_distances(first, second).argmin(), (len(first), len(second)))
    a, b = (
        (np.arange(len(loop) + 1) + at) % len(loop) for loop, at in zip((first, second), start, strict=True)
    )
    path = _pairs(first[a], second[b], closed=False)
    return np.column_stack([a[path[:, 0]], b[path[:, 1]]])


def panels_between(first: Floats, second: Floats, *, closed: bool) -> Floats:
    """(n, 4, 3) panels between two curves of (x, y, z), with the shortest rungs. Open ends join each other."""
    pairs = _pairs(first[:, 1:], second[:, 1:], closed)
    a, b = first[pairs[:, 0]], second[pairs[:, 1]]
    return np.stack([a[:-1], a[1:], b[1:], b[:-1]], axis=1)
