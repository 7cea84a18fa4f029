"""The loops of edges round a surface's openings, and faces to span them."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from manifold3d import triangulate

from hullgeom.repair.mesh import Indices, unit
from hullgeom.solid import Faces, Floats


def trace(starts: Indices, ends: Indices) -> Iterator[Indices]:
    """Directed edges, as many into each vertex as out of it, as loops that pass no vertex twice."""
    onward = defaultdict(list)
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        onward[start].append(end)
    for first in list(onward):
        path, places = [first], {first: 0}
        while onward[path[-1]]:
            vertex = onward[path[-1]].pop()
            if vertex in places:
                yield np.array(path[places[vertex] :])
                while path[-1] != vertex:
                    del places[path.pop()]
            else:
                places[vertex] = len(path)
                path.append(vertex)


def facing(points: Floats) -> Floats:
    """The outward area vector of any faces that close a loop."""
    offsets = points - points[0]
    return np.cross(np.roll(offsets, -1, axis=0), offsets).sum(axis=0) / 2


def span(loop: Indices, vertices: Floats) -> Faces:
    """Faces that close a loop, laid out in the plane in which it looks largest."""
    loop = loop[::-1]
    if len(loop) == 3:
        return loop[None]
    points = vertices[loop]
    normal = unit(facing(points[::-1]))
    across = unit(np.cross(normal, np.eye(3)[np.abs(normal).argmin()]))
    flat = (points - points[0]) @ np.column_stack([across, np.cross(normal, across)])
    return loop[np.asarray(triangulate([flat], allow_convex=False), np.int64)]
