"""The heads on each bulkhead and deck [C 2.2.3.1-2(1), C 10.4.4.2-2, C 4.4.4.1]."""

from collections.abc import Iterator

import numpy as np

from hullgeom.boundaries import Boundary
from hullgeom.solid import Floats, X
from stability.analyses.index.damage_waterplanes import Contributing, ContributingStage
from stability.analyses.loads.pressures import Extremes, find_extremes
from stability.analyses.loads.results import BoundaryHead, waterline_of
from stability.model.geometry.deck_line import DeckLine, deck_line
from stability.model.ship import Ship
from stability.rules.classnk import doors
from stability.rules.classnk import flooded_pressure as rule

KINDS = ("transverse", "longitudinal", "deck")


def holds_back(boundary: Boundary, stage: ContributingStage) -> bool:
    """Whether there is water on a side of it, other than the same sea on both."""
    is_one_sided = (boundary.first in stage.flooded) != (boundary.second in stage.flooded)
    return is_one_sided or boundary.first in stage.filling or boundary.second in stage.filling


def _crossings(corners: Floats, stations: Floats) -> Iterator[Floats]:
    """Where the triangles' edges pass each x."""
    starts = corners.reshape(-1, 3)
    ends = np.roll(corners, 1, axis=1).reshape(-1, 3)
    for x in stations[(stations > starts[:, X].min()) & (stations < starts[:, X].max())]:
        passes = (starts[:, X] - x) * (ends[:, X] - x) < 0
        start = starts[passes]
        along = (ends - starts)[passes]
        yield start + along * ((x - start[:, X]) / along[:, X])[:, None]


def _boundary_head(
    ship: Ship, contributing: Contributing, deck: DeckLine, extremes: Extremes | None, boundary: Boundary
) -> BoundaryHead:
    # A head is greatest at a corner, or under a corner of the deck line.
    corners = [boundary.corners.reshape(-1, 3), *_crossings(boundary.corners, deck.x)]
    points = np.unique(np.concatenate(corners), axis=0)
    heads, stages = contributing.worst_heads(points, lambda stage: holds_back(boundary, stage))
    worst = int(heads.round(9).argmax())
    x, y, z = points.T
    cause = stages[worst] if heads[worst] > 0 else None
    head = float(heads[worst]) if cause else None
    z_fb = deck.at(x)
    foot = (z_fb - z).argmax()
    one, other = boundary.ordered
    heights = float(z[foot]), float(z_fb[foot])
    local = rule.local_head(y, z, z_fb, *extremes.waterline) if extremes else None
    return BoundaryHead(
        kind=KINDS[boundary.axis],
        between=(ship.compartments[one].name, ship.compartments[other].name),
        limits=boundary.bounds,
        head=head,
        at=(float(x[worst]), float(y[worst]), float(z[worst])) if cause else None,
        cause=waterline_of(cause) if cause else None,
        design_head=doors.design_head(*heights, head or 0.0),
        test_head=doors.head_for_test(*heights, head or 0.0, is_relied_on=cause is not None),
        pressure=None if local is None else float(rule.pressure(local).max()),
    )


def boundary_heads(
    ship: Ship, contributing: Contributing, deck: DeckLine | None = None
) -> tuple[BoundaryHead, ...]:
    """Transverse bulkheads, then longitudinal ones, then decks, each from aft."""
    extremes = find_extremes(contributing)
    deck = deck or deck_line(ship)
    ordered = sorted(
        ship.boundaries, key=lambda each: (each.axis, *(round(low, 3) for low, _ in each.bounds))
    )
    return tuple(_boundary_head(ship, contributing, deck, extremes, boundary) for boundary in ordered)
