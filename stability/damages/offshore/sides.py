"""Damage all round one outline."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import shapely

from hullgeom.solid import Floats
from stability.damages.offshore.arcs import Arc
from stability.damages.offshore.hits import Hit, Targets, merged
from stability.damages.offshore.outline import Outline
from stability.damages.offshore.sections import Junction
from stability.rules.modu.damage_extent import zone_runs


@dataclass(eq=False)
class Side:
    """An outline, with the shell above and below it that one damage may open too."""

    ring: Floats
    junctions: list[Junction] = field(default_factory=list)
    plumb: list[Targets] = field(
        default_factory=list
    )  # the levels that the outline's own damage runs through
    shell: list[tuple[Targets, Arc]] = field(default_factory=list)  # what does not lie on the outline
    beyond: set[Targets] = field(default_factory=set)  # the levels at which it has no shell of its own


class _Struck(NamedTuple):
    """Shell at another height than the outline's, and what a damage there meets."""

    arc: Arc
    low: float
    plan: shapely.Geometry
    hits: list[Hit]


def _spread_over(zone: Arc, arc: Arc, hits: Iterable[Hit]) -> Iterator[Hit]:
    scale = zone.line.length / arc.line.length
    return (hit._replace(along=(scale * hit.along[0], scale * hit.along[1])) for hit in hits)


def _underneath(side: Side, shell: list[_Struck]) -> Iterator[tuple[Arc, Iterable[Hit]]]:
    """Below a zone's lowest side shell, the damage goes on down through the bottom."""
    foot = min((each.low for each in shell), default=-math.inf)
    below = [each for each in side.plumb if each.low < foot and not each.section.flat_shell.is_empty]
    for each in (each for each in shell if each.low == foot):
        yield from ((each.arc, targets.hits(each.plan, each.arc.line)) for targets in below)


def _zone_hits(side: Side, outline: Outline, shelter: shapely.Geometry) -> Iterator[list[Hit]]:
    abreast: list[list[_Struck]] = [[] for _ in outline.zones]
    for targets, arc in side.shell:
        plan = arc.damaged_plan(shelter)
        if found := list(targets.hits(plan, arc.line)):
            for number in outline.zones_abreast(arc):
                abreast[number].append(_Struck(arc, targets.low, plan, found))
    for zone, shell in zip(outline.zones, abreast, strict=True):
        plan = zone.damaged_plan(shelter)
        hits = [
            hit._replace(is_beyond=targets in side.beyond)
            for targets in side.plumb
            for hit in targets.hits(plan, zone.line)
        ]
        others = [*((each.arc, each.hits) for each in shell), *_underneath(side, shell)]
        yield merged([*hits, *(hit for arc, found in others for hit in _spread_over(zone, arc, found))])


def _in_run(hits: Sequence[Sequence[Hit]], outline: Outline, run: range) -> Iterator[Hit]:
    # With no bulkhead, a smaller damage may lie across the place where the outline starts.
    for zone in range(2) if outline.is_endless else run:
        offset = outline.place(zone)
        for hit in hits[zone % outline.count]:
            yield hit._replace(along=(hit.along[0] + offset, hit.along[1] + offset))


def damages_round(
    side: Side, shelter: shapely.Geometry, are_apart: Callable[[Outline, int, int], bool]
) -> Iterator[list[Hit]]:
    """What each damage of full size meets.

    Shell inside `shelter` is not struck. `are_apart` tells whether two bulkheads can both count.
    """
    outline = Outline(side.ring, side.junctions)
    hits = list(_zone_hits(side, outline, shelter))
    for run in zone_runs(outline.count, cache(lambda first, last: are_apart(outline, first, last))):
        yield list(_in_run(hits, outline, run))
