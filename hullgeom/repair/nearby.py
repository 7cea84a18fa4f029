"""Which points lie beside which segments, in time proportional to their number."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hullgeom.repair.mesh import Indices, dot, norm, ranks
from hullgeom.solid import Floats

_NEIGHBOURS = 8
_CHUNK = 100_000


class Beside(NamedTuple):
    """Pairs of a point and a segment. The point's foot is a share `along` the segment."""

    point: Indices
    segment: Indices
    along: Floats
    distance: Floats


def _candidates(
    points: Floats, starts: Floats, ends: Floats, reach: float
) -> Iterator[tuple[Indices, Indices]]:
    """Segments are searched in classes of like length, so that short ones cannot crowd out a long one."""
    from scipy.spatial import KDTree

    lengths = norm(ends - starts)
    pieces = np.ceil(lengths / lengths.mean()).astype(np.int64)
    owners = np.repeat(np.arange(len(starts)), pieces)
    middles = starts[owners] + (ends - starts)[owners] * ((ranks(owners) + 0.5) / pieces[owners])[:, None]
    spans = (lengths / pieces)[owners]
    classes = np.floor(np.log2(spans) / 2)
    for each in np.unique(classes):
        members = np.flatnonzero(classes == each)
        tree, radius = KDTree(middles[members], balanced_tree=False), spans[members].max() / 2 + reach
        for first in range(0, len(points), _CHUNK):
            found = tree.query(points[first : first + _CHUNK], _NEIGHBOURS, distance_upper_bound=radius)[1]
            rows, columns = np.nonzero(found < len(members))
            yield first + rows, owners[members[found[rows, columns]]]


def beside(points: Floats, starts: Floats, ends: Floats, reach: float) -> Beside:
    """Each point that lies within `reach` of a segment and between its ends, in order of point."""
    found = []
    for point, segment in _candidates(points, starts, ends, reach):
        span, offset = ends[segment] - starts[segment], points[point] - starts[segment]
        along = dot(offset, span) / dot(span, span)
        distance = norm(offset - span * along[:, None])
        near = (distance <= reach) & (along >= 0) & (along <= 1)
        found.append((point[near], segment[near], along[near], distance[near]))
    point, segment, along, distance = (np.concatenate(column) for column in zip(*found, strict=True))
    once = np.unique(point * len(starts) + segment, return_index=True)[1]
    return Beside(point[once], segment[once], along[once], distance[once])
