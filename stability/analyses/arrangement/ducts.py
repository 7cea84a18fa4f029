"""Open ducts and pipes that let water past a transverse bulkhead [C 2.2.2.1-1]."""

from collections.abc import Iterator

from hullgeom.solid import X, Z
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.find_bulkheads import Bulkhead
from stability.analyses.arrangement.layout import Survey
from stability.model.outfit.connections import Connection

DUCTS = ("duct", "cross_flooding")


def _open_ways(survey: Survey, bulkhead: Bulkhead) -> Iterator[tuple[Connection, frozenset[int]]]:
    """Each connection that is always open and never rises to the deck, with its spaces below the deck."""
    for way in survey.ship.outfit.connections:
        is_low = all(point[Z] < min(bulkhead.deck, bulkhead.top) - SLACK for point in way.sills)
        if is_low and not way.control and not way.spec.leak_controlled:
            spaces = survey.ship.spaces_named(way.spaces)
            if len(ends := frozenset(n for n in spaces if survey.deck.is_over(survey.spaces[n].solid))) > 1:
                yield way, ends


def _side(survey: Survey, bulkhead: Bulkhead, space: int) -> int:
    """−1 aft, 1 forward, and 0 for a bottom tank or a tunnel that runs through."""
    aft, fore = survey.deck.part_below(survey.spaces[space].solid).bounds[X]
    if aft < bulkhead.span[0] - SLACK and fore > bulkhead.span[1] + SLACK:
        return 0
    return 1 if space in bulkhead.forward else -1


def ways_past(survey: Survey, bulkhead: Bulkhead) -> list[Connection]:
    """Those that join its two sides, alone or through a space that runs past it."""
    ways = list(_open_ways(survey, bulkhead))
    sides = {space: _side(survey, bulkhead, space) for _, ends in ways for space in ends}
    found = []
    for way, ends in ways:
        reach = ends
        while (wider := reach.union(*(e for _, e in ways if any(not sides[n] for n in e & reach)))) != reach:
            reach = wider
        if {sides[space] for space in reach} >= {-1, 1}:
            found.append(way)
    return found
