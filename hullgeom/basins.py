"""Spaces outside a solid that the sea can reach only over a rim, such as a hold that is drawn as a well.

Water that runs down the surface ends at a keel, where it drips off, or in a pit. As the level rises, the parts
of the surface below it join up. A part whose lowest point is a pit is a basin until it joins one that has a keel.
A moonpool, a tunnel or a dock that is open at one end has no pit, and so is sea at every draught.
"""

from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, Manifold, OpType

from hullgeom.cache import remembered
from hullgeom.repair.bodies import unite
from hullgeom.repair.mesh import Indices, components, groups, level_faces, path_ends
from hullgeom.sections import cut_faces
from hullgeom.skins import SKIN
from hullgeom.solid import Box, Floats, Solid, Z, area_of, area_vectors, box_round

_LEAST = 1e-3  # of the solid's volume, for all basins together
_SHALLOWEST = 1e-4  # of the solid's depth
_OVERLAP = 20  # of a lid on its rim, in the solid's tolerances
_TALLEST_BULWARK = 1 / 3  # of its top's height above the keel
_LEAST_DECK = 0.08  # of a basin's area in plan


class Basin(NamedTuple):
    corners: Floats  # the triangles that are wholly or partly below the rim
    floor: float
    rim: float  # z at which the sea first comes in
    volume: float
    within_bulwarks: float = 0.0  # the further volume up to the rail, where `rim` is a deck

    @property
    def bounds(self) -> Box:
        x, y, _ = box_round(self.corners)
        return x, y, (self.floor, self.rim)


def _catchments(z: Floats, starts: Indices, ends: Indices) -> Indices:
    """For each vertex, a vertex of the level patch at which its water stops."""
    drops = z[starts] - z[ends]
    is_level = (drops == 0) & (starts < ends)
    patches = components(len(z), starts[is_level], ends[is_level])
    leader = np.empty(len(z), np.int64)
    leader[patches] = np.arange(len(z))
    onward = leader[patches]
    is_falling = drops > 0
    onward[onward[starts[is_falling]]] = ends[is_falling]
    return path_ends(onward)


def _rims(z: Floats, first: Indices, second: Indices, heights: Floats) -> dict[int, tuple[int, float]]:
    """For each catchment, the lower one that it first joins, and the height at which it does."""
    from scipy.cluster.hierarchy import DisjointSet

    order = np.argsort(heights, kind="stable")
    order = order[np.sort(np.unique((first * len(z) + second)[order], return_index=True)[1])]
    joined: dict[int, tuple[int, float]] = {}
    lowest = {each: each for each in np.union1d(first, second).tolist()}  # of each set, by its root
    sets = DisjointSet(lowest)
    for one, other, height in zip(first[order].tolist(), second[order].tolist(), heights[order], strict=True):
        deeper, higher = sorted((lowest[sets[one]], lowest[sets[other]]), key=lambda each: z[each])
        if sets.merge(one, other):
            lowest[sets[one]] = deeper
            joined[higher] = (deeper, float(height))
    return joined


def _held(corners: Floats, level: float) -> float:
    """The volume between these triangles and a level above them. It is negative where they look down."""
    least, middle, most = np.sort(level - corners[..., Z], axis=1).T
    mean = (least + middle + most) / 3
    with np.errstate(divide="ignore", invalid="ignore"):
        wet_corner = most**3 / (3 * (most - middle) * (most - least))
        dry_corner = mean - least**3 / (3 * (most - least) * (middle - least))
    depths = np.select([least >= 0, middle > 0, most > 0], [mean, dry_corner, wet_corner], 0.0)
    return float(depths @ area_vectors(corners)[:, Z])


def _dry_parts(solid: Solid) -> list[tuple[Floats, float]]:
    """The triangles and the rim of each basin."""
    z = np.ascontiguousarray(solid.vertices[:, Z])
    faces = solid.faces
    starts = faces.ravel()
    ends = np.roll(faces, -1, axis=1).ravel()
    catchments = _catchments(z, starts, ends)
    lows = np.flatnonzero(catchments == np.arange(len(z)))
    are_pits = solid.holds(solid.vertices[lows] - (0, 0, solid.tolerance))  # Under a keel there is no solid.
    if not (pits := set(lows[are_pits].tolist())):
        return []
    divides = catchments[starts] < catchments[ends]
    starts = starts[divides]
    ends = ends[divides]
    joined = _rims(z, catchments[starts], catchments[ends], np.maximum(z[starts], z[ends]))
    basin_of = np.full(len(z), -1)
    hollows = list(pits - joined.keys())  # These never join the sea.
    basin_of[hollows] = hollows
    for higher, (deeper, _) in reversed(joined.items()):  # Whatever joins a basin is part of it.
        basin_of[higher] = basin_of[deeper] if basin_of[deeper] >= 0 or higher not in pits else higher
    owners = basin_of[catchments[faces[np.arange(len(faces)), z[faces].argmin(axis=1)]]]
    faces = faces[owners >= 0]
    found, labels = np.unique(owners[owners >= 0], return_inverse=True)
    shallowest = _SHALLOWEST * np.ptp(solid.bounds[Z])
    parts = []
    for pit, group in zip(found.tolist(), groups(labels), strict=False):
        corners = solid.vertices[faces[group]]
        rim = joined[pit][1] if pit in joined else float(corners[..., Z].max())
        if rim - z[pit] > shallowest:
            parts.append((corners[corners[..., Z].min(axis=1) < rim], rim))
    return parts


@remembered
def find_basins(solid: Solid) -> list[Basin]:
    """The largest first. There are none if all together they hold next to nothing."""
    found = [
        Basin(corners, float(corners[..., Z].min()), rim, volume)
        for corners, rim in _dry_parts(solid)
        if (volume := _held(corners, rim)) > 0
    ]
    if sum(basin.volume for basin in found) < _LEAST * solid.volume:
        return []
    return sorted(found, key=lambda basin: -basin.volume)


def _is_deep(basin: Basin, solid: Solid) -> bool:
    """Whether it runs from the upper half of the hull into the lower, as a hold does.

    One that lies high is a deck within bulwarks, and one that lies low may well be under water.
    """
    return basin.floor < sum(solid.bounds[Z]) / 2 < basin.rim


def _below_deck(basin: Basin, solid: Solid) -> Basin:
    """A hold that opens in a deck within thick bulwarks ends at that deck's lowest point, and not at the rail."""
    foot = basin.rim - _TALLEST_BULWARK * (basin.rim - solid.bounds[Z][0])
    lows = basin.corners[..., Z].min(axis=1)
    upward = area_vectors(basin.corners)[:, Z]
    # The top of the rail may be a hair below the rim, or slope inward.
    deck = level_faces(basin.corners[(upward > 0) & (lows > foot) & (lows < basin.rim - SKIN)])
    if area_of(deck) <= _LEAST_DECK * upward.clip(0).sum():
        return basin
    level = float(deck[..., Z].min())
    corners = basin.corners[lows < level]
    volume = _held(corners, level)
    return Basin(corners, basin.floor, level, volume, basin.volume - volume)


def _lid(basin: Basin, solid: Solid) -> Solid:
    """A thin plate that reaches a hair into every face of the walls, so that it seals a folded one too."""
    hair = _OVERLAP * solid.tolerance
    shore = cut_faces(basin.corners, Z, basin.rim - hair)[..., :Z]
    rings = solid.body.slice(basin.rim - hair).to_polygons()
    own = [ring[::-1] for ring in rings if (np.abs(shore - ring[0]).max(axis=2) < solid.tolerance).any()]
    square = hair * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    strips = [CrossSection.hull_points((segment[:, None] + square).reshape(-1, 2)) for segment in shore]
    plan = CrossSection.batch_boolean([CrossSection(own), *strips], OpType.Add)
    # Made downward from 0, so that its top is at the rim to the last digit.
    plate = Solid(Manifold.extrude(plan, 2 * hair).mirror((0, 0, 1)))
    return Solid.from_mesh(plate.vertices + np.array([0, 0, basin.rim]), plate.faces)


@remembered
def close_deep_basins(solid: Solid) -> tuple[Solid, list[Basin]]:
    """The solid with each taken in, level with its rim or its deck, and those that were."""
    deep = [_below_deck(basin, solid) for basin in find_basins(solid) if _is_deep(basin, solid)]
    if not deep:
        return solid, []
    closed = unite([solid, *(_lid(basin, solid) for basin in deep)])[0]
    is_sealed = closed.volume - solid.volume > 0.99 * sum(basin.volume for basin in deep)
    return (closed, deep) if is_sealed else (solid, [])
