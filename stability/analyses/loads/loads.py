"""The loads on the structure of a flooded ship."""

from collections.abc import Sequence

from hullgeom.solid import X
from stability._arguments import Progress
from stability.analyses.arrangement.notes import hold_flooding_notes
from stability.analyses.index.damage_waterplanes import contributing_stages
from stability.analyses.loads.bending_moments import flooded_moments, hull_girder
from stability.analyses.loads.boundary_heads import boundary_heads
from stability.analyses.loads.load_points import Points, wanted_points
from stability.analyses.loads.pressures import find_extremes, point_loads
from stability.analyses.loads.results import LoadsResult, waterline_of
from stability.model.geometry.deck_line import deck_line
from stability.model.ship import Ship

_NO_SURVIVOR = (
    "no damage has s > 0, so there is no flooded waterline to take the loads from. "
    "Lower KG or add bulkheads: `floodline index` shows why each case is lost."
)
_FAILS = (
    "the ship fails the index, or is not shown to meet it. "
    "These loads count only the damages that it survives, and may rise once it passes."
)


def loads(
    ship: Ship,
    *,
    at: Sequence[float] | None = None,
    points: Points | None = None,
    bulkhead: float | str | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> LoadsResult:
    """z_FD, θ_FD, the heads on each bulkhead and deck, and the flooded bending moments [C 4.4.4, C 4.6.5].

    Pressures are given `at` one point, at `points` (a list, or the path of a CSV or XLSX table), or over the
    `bulkhead` at an x, a frame or a plane. "y=7.5" is a longitudinal bulkhead, and "z=1.5" a deck.
    """
    ship.require_compartments()
    (wanted, point_notes), deck, girder = (
        wanted_points(ship, at, points, bulkhead),
        deck_line(ship),
        hull_girder(ship),
    )
    moments, notes = flooded_moments(ship, girder, [] if at is None else [wanted[0].at[X]])
    contributing = contributing_stages(ship, threads=threads, progress=progress)
    if (extremes := find_extremes(contributing)) is None:
        raise ship.error(_NO_SURVIVOR)
    is_unmet = contributing.index.verdict in ("fail", "needs_data")
    notes = [*([_FAILS] if is_unmet else []), *deck.notes, *notes, *hold_flooding_notes(ship)]
    found = point_loads(contributing, extremes, deck, wanted)
    return LoadsResult(
        z_fd=extremes.z_fd,
        theta_fd=extremes.theta_fd,
        z_fd_cause=waterline_of(extremes.deepest),
        theta_fd_cause=waterline_of(extremes.steepest),
        z_fb=float(deck.at(sum(ship.perpendiculars) / 2)),
        pressure=None if at is None else found[0].pressure,
        hull_girder=girder,
        warnings=(*contributing.index.warnings, *(f"{ship.source}: {note}" for note in notes), *point_notes),
        points=found,
        boundaries=boundary_heads(ship, contributing, deck),
        moments=moments,
        waterlines=tuple(waterline_of(stage) for stage in contributing.stages if stage.is_final),
    )
