"""The heights between which a unit with legs or a mat takes side damage [P 4.3]."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from hullgeom.solid import Floats, Interval, Z
from stability.damages.offshore.lines import left_of, unit
from stability.message import NOTHING, Message
from stability.model.geometry.hull import Hull, HullPart
from stability.rules.modu.damage_extent import is_mat_struck


def _plan(parts: Sequence[HullPart]) -> Floats:
    points = np.concatenate([part.solid.vertices[:, :Z] for part in parts])
    return np.asarray(shapely.get_coordinates(shapely.MultiPoint(points).convex_hull))


def _least_difference(hull: Floats, mat: Floats) -> float:
    """In length or in breadth, along the sides of any least rectangle round the hull."""
    along = unit(np.diff(hull, axis=0))
    axes = np.stack([along, left_of(along)])
    own, other = (np.ptp(axes @ plan.T, axis=-1) for plan in (hull, mat))
    areas = own.prod(axis=0)
    return float(np.abs(own - other)[:, areas <= 1.001 * areas.min()].min())


def struck_heights(hull: Hull, lightest: float) -> tuple[list[Interval], Message]:
    """With a note on the mat, if there is one. `lightest` is the lowest that any waterline comes."""
    body = [part for part in hull.parts if part.kind not in ("leg", "mat", "footing")]
    mats = [part for part in hull.parts if part.kind == "mat"]
    if not body or lightest <= (keel := min(part.solid.bounds[Z][0] for part in body)):
        return [(-math.inf, math.inf)], NOTHING
    if not mats:
        return [(keel, math.inf)], NOTHING
    top = max(part.solid.bounds[Z][1] for part in mats)
    difference = _least_difference(_plan(body), _plan(mats))
    facts = Message("unit.mat", depth=lightest - top, difference=difference)
    if is_mat_struck(lightest - top, difference):
        return [(-math.inf, min(top, keel)), (keel, math.inf)], Message("unit.mat_struck", facts=facts)
    return [(keel, math.inf)], Message("unit.mat_spared", facts=facts)
