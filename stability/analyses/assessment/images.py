"""A flooding in stages, read off its mirror image where all that the water meets is alike on both sides."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hullgeom.solid import Point
from stability.analyses.assessment.worst import Flooded, Way
from stability.flooding.mirror import NO_TWIN, Mirror, are_reflections, reflected
from stability.flooding.progression.cross_flooding import Filling, Receiver
from stability.flooding.progression.network import Network
from stability.flooding.progression.stages import State
from stability.flooding.types import DamageCase, DownfloodingPoint, Flooding, Pool, Residual
from stability.flooding.waterplane import sea_around
from stability.model.ship import Ship

_MARGIN = 1e-6  # m, so that rounding never decides which point is the lowest
_LEVEL = 1e-6  # With less heel or pitch, points that are apart may be equally low.


class _UnprovedError(Exception):
    """The image of a flooding must be solved itself."""


def _is_own_image(network: Network, place: int, twins: Sequence[int]) -> bool:
    connection = network.connections[place]
    ends = network.ends[place]
    images = tuple(twins[end] for end in ends)
    if images != ends and (connection.is_one_way or sorted(images) != sorted(ends)):
        return False
    if connection.kind == "pipe":
        return all(
            are_reflections(points, network.crests[place, twins[source], twins[target]])
            for (pipe, source, target), points in network.crests.items()
            if pipe == place
        )
    sills = network.sills[connection.name] if connection.kind == "opening" else connection.sills
    return connection.kind == "duct" or are_reflections(sills, sills)


def _one_sided(network: Network, twins: Sequence[int]) -> Iterator[int]:
    """The spaces that have a connection, a door or a control which is not its own image."""
    for place, ends in enumerate(network.ends):
        yield from () if _is_own_image(network, place, twins) else ends
    for ends, door in network.inner_doors:
        if {twins[end] for end in ends} != set(ends) or not are_reflections(door.edge, door.edge):
            yield from ends
    yield from (space for space, _, _ in network.controls if twins[space] != space)


class Images:
    """Of one ship's damages, with one set of permeabilities. `solved` gains the floodings of each image.

    `figures` are what twins must have alike, each with a value for every space.
    """

    def __init__(
        self,
        ship: Ship,
        mirror: Mirror,
        network: Network,
        solved: dict[Flooding, list[Residual]],
        *figures: Sequence[object],
    ) -> None:
        self._twins = mirror.spaces
        self._network = network
        self._solved = solved
        barred = {*mirror.unlike(*figures), *_one_sided(network, mirror.spaces)}
        self._barred = barred | {mirror.spaces[space] for space in barred}
        points = ship.critical_points
        counted = [
            (n, each) for n, each in enumerate(points) if each.category != "watertight" and not each.between
        ]
        lone = [(n, each) for n, each in counted if mirror.points[n] == NO_TWIN]
        self._lone: list[tuple[int, list[Point]]] = [
            (n, [*each.edge, *map(reflected, each.edge)]) for n, each in lone
        ]
        self._labels = {
            each.label: points[mirror.points[n]].label for n, each in counted if mirror.points[n] != NO_TWIN
        }
        # A point that ends the range, or lets water in, matters even where it is not the lowest at rest.
        self._is_possible = (
            not network.open_doors
            and not any(each.category == "unprotected" or each.follow for _, each in lone)
            and len({each.label for _, each in counted}) == len(counted)
        )
        self._floodings: dict[Flooding, tuple[Flooding, list[Residual]]] = {}
        self._sets: dict[tuple[int, ...], tuple[tuple[int, ...], list[int]]] = {}

    def damage(self, damage: DamageCase) -> DamageCase | None:
        """Its image, if that may flood as it does."""
        if not (self._is_possible and self._barred.isdisjoint(damage.spaces)):
            return None
        for cut in damage.cuts:
            if cut.points or not self._barred.isdisjoint(self._network.ends[cut.connection]):
                return None
        return damage._replace(spaces=self._ordered(damage.spaces)[0])

    def _ordered(self, spaces: tuple[int, ...]) -> tuple[tuple[int, ...], list[int]]:
        """Their twins in order, and the place of the space that each is the twin of."""
        if spaces not in self._sets:
            if not self._barred.isdisjoint(spaces):
                raise _UnprovedError
            twins = [self._twins[space] for space in spaces]
            self._sets[spaces] = tuple(sorted(twins)), sorted(range(len(twins)), key=twins.__getitem__)
        return self._sets[spaces]

    def _shares(self, own: Flooding | Pool) -> tuple[tuple[int, ...], tuple[float, ...]]:
        spaces, places = self._ordered(own.spaces)
        return spaces, tuple([own.permeabilities[place] for place in places])

    def _point(self, point: DownfloodingPoint) -> DownfloodingPoint:
        kind, name, at, ends_range, leads_to = point
        return DownfloodingPoint(kind, name, reflected(at), ends_range, self._ordered(leads_to)[0])

    def _residual(self, flooding: Flooding, residual: Residual) -> Residual:
        if residual.fate != "floats":
            return Residual(residual.fate, -residual.side)
        is_level = min(abs(residual.heel), abs(residual.pitch)) < _LEVEL
        if residual.clearance <= 0 and is_level and residual.lowest in self._labels:
            raise _UnprovedError  # Which of the points would be named depends on their order.
        for number, places in self._lone:
            heights = map(sea_around(flooding, residual).clearance, places)
            if number not in flooding.ignored and min(heights) < residual.clearance + _MARGIN:
                raise _UnprovedError
        return residual._replace(
            side=-residual.side,
            heel=0.0 - residual.heel,
            lowest=self._labels.get(residual.lowest, residual.lowest),
            ending_opening=self._labels.get(residual.ending_opening, residual.ending_opening),
        )

    def _flooding(self, flooding: Flooding) -> tuple[Flooding, list[Residual]]:
        if found := self._floodings.get(flooding):
            return found
        loading, _, _, pools, floats, points, ignored, stop = flooding
        image = Flooding(
            loading,
            *self._shares(flooding),
            tuple([Pool(*self._shares(pool), pool.volume) for pool in pools]),
            floats,
            tuple(map(self._point, points)),
            ignored,
            stop,
        )
        if (sides := self._solved.get(image)) is None:
            sides = [self._residual(flooding, each) for each in reversed(self._solved[flooding])]
            self._solved[image] = sides
        found = self._floodings[flooding] = image, sides
        return found

    def _set(self, spaces: frozenset[int]) -> frozenset[int]:
        return frozenset(map(self._twins.__getitem__, spaces))

    def _fillings(self, fillings: Sequence[Filling]) -> list[Filling]:
        images: dict[Receiver | None, Receiver] = {}
        for each in (filling.receiver for filling in fillings):
            inlets = {images.get(feeder): section for feeder, section in each.inlets.items()}
            images[each] = replace(each, spaces=self._set(each.spaces), inlets=inlets)
        return [replace(each, receiver=images[each.receiver]) for each in fillings]

    def _way(self, way: Way) -> Way:
        stages = []
        for state, _ in way.stages:
            flooding, sides = self._flooding(state.flooding)
            stages.append((State(flooding, *state[1:]), sides))
        return Way(way.full, stages, self._fillings(way.fillings), self._set(way.reached))

    def flooded(self, own: Flooded) -> Flooded | None:
        """How the image of a damage floods, or None where that is not proved. Its tanks are all empty or all full."""
        stages = (stage for way in own.ways for stage in way.stages)
        if any(
            state.flooding.ignored != (() if state.is_last else self._network.weathertight)
            for state, _ in stages
        ):
            return None  # Water has gone through an opening, whose name the stages bear.
        try:
            ways = [self._way(way) for way in own.ways]
            return Flooded(
                own.case, ways, own.tanks, own.times, [self._flooding(each)[0] for each in own.asked]
            )
        except _UnprovedError:
            return None
