"""A closed surface may still not bound the hull's buoyancy."""

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.notes import Figure, Repair, note
from hullgeom.repair.mesh import Tolerances, place, place_note
from hullgeom.solid import Floats, Solid, area_vectors, norm, unit

_PROBES = 2048
_MOST_OVERLAP = 0.005  # of the volume
_MOST_BARE = 0.01  # of the area
# Steps by powers of this root of x⁴ = x + 1 fill a box evenly, and the same way on every run.
_STEPS = 1.2207440846057596 ** -np.arange(1.0, 4.0)


def require_bulk(solid: Solid) -> None:
    """Plating that is drawn with its thickness encloses steel, and not the hull's buoyancy."""
    area = solid.body.surface_area()
    if solid.volume <= Tolerances.of(np.transpose(solid.bounds)).seam * area / 4:
        raise GeometryError(
            f"encloses only {Figure(solid.volume)} m³ within {Figure(area)} m² of surface, as the two faces "
            "of its plating would. Export the outer surface alone, and nothing that lies far from it."
        )


def _bare_points(body: Solid, spacing: float) -> Floats:
    """Of points just behind the surface, one for each `spacing` of area, those that are not inside."""
    corners = body.corners
    vectors = area_vectors(corners)
    running = np.cumsum(norm(vectors))
    probes = np.searchsorted(running[:-1], np.arange(spacing / 2, running[-1], spacing))
    points = corners[probes].mean(axis=1) - body.tolerance * unit(vectors[probes])
    return points[~body.holds(points)] if len(points) else points


def require_backing(bodies: list[Solid]) -> None:
    """Two layers of plating with nothing between them show that the inside was taken for the outside.

    This comes before the bodies are united, which would wipe such layers out.
    """
    spacing = sum(body.body.surface_area() for body in bodies) / _PROBES
    bare = np.concatenate([_bare_points(body, spacing) for body in bodies])
    if len(bare) > _MOST_BARE * _PROBES:
        raise GeometryError(
            f"lies on itself or passes through itself near {place(bare)}, so its inside is in doubt. "
            "Unite its parts in the program that made the file, or export them as separate closed bodies."
        )


def check_overlap(solid: Solid) -> list[Repair]:
    """A surface that passes through itself counts some space twice. A little is reported, and more refused."""
    low, high = np.transpose(solid.bounds)
    points = low + (high - low) * ((0.5 + np.arange(_PROBES)[:, None] * _STEPS) % 1)
    windings = np.array(solid.body.winding_number(points))
    errors = np.abs(windings - (windings > 0))
    if not errors.any():
        return []
    volume = float(errors.mean() * np.prod(high - low))
    crossing = points[errors > 0]
    if volume > _MOST_OVERLAP * solid.volume:
        raise GeometryError(
            f"passes through itself near {place(crossing)}, so that about {Figure(volume)} m³ would count wrongly. "
            "Unite its parts in the program that made the file, or export them as separate closed bodies."
        )
    return [Repair(note("repair.crossing", place=place_note(crossing)), volume)]
