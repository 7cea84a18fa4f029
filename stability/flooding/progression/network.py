"""Where water can go from the spaces that a breach has opened."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import permutations, product

from stability.flooding.damage_case import Cut
from stability.flooding.progression.pipe_runs import crests
from stability.flooding.types import DownfloodingPoint
from stability.model.outfit.connections import Connection
from stability.model.ship import Ship
from stability.rules.solas.special_cases import small_pipe_section

Opened = frozenset[int]


class Network:
    """A ship's connections, and the points that must stay dry, by compartment number."""

    def __init__(self, ship: Ship) -> None:
        self._ship, number = ship, ship.space_numbers
        self._connections = ship.outfit.connections
        self._ends = [tuple(number[name] for name in each.spaces) for each in self._connections]
        self._of_kind: dict[str, list[int]] = defaultdict(list)
        for place, connection in enumerate(self._connections):
            self._of_kind[connection.kind].append(place)
        bounds = {end: ship.compartments[end].solid.bounds for ends in self._ends for end in ends}
        self._crests = {
            (place, source, target): crests(self._connections[place].route, bounds[source], bounds[target])
            for place in self._of_kind["pipe"]
            for source, target in permutations(self._ends[place], 2)
        }
        self._tied = [(number[each.space], each) for each in ship.outfit.vital_points if each.space]
        points = ship.critical_points
        self._inner_doors = [(ship.spaces_named(each.between), each) for each in points if each.between]
        self.weathertight = tuple(n for n, each in enumerate(points) if each.tightness == "weathertight")
        self.followed_openings = {
            n: DownfloodingPoint(
                "opening", each.name, each.at, each.kind == "unprotected", (number[each.into],)
            )
            for n, each in enumerate(ship.openings)
            if each.follow and each.into and each.kind != "watertight"
        }
        self.is_empty = not (self._connections or self._tied or self._inner_doors or self.followed_openings)

    def _each(self, kind: str) -> Iterator[tuple[Connection, tuple[int, ...]]]:
        return ((self._connections[place], self._ends[place]) for place in self._of_kind[kind])

    def through_ducts(self, spaces: Iterable[int]) -> Opened:
        """The spaces, and all that open ducts join to them."""
        joined, count = set(spaces), -1
        while count != len(joined):
            count = len(joined)
            for _, ends in self._each("duct"):
                if not joined.isdisjoint(ends):
                    joined.update(ends)
        return frozenset(joined)

    def devices_from(self, wet: Collection[int]) -> Iterator[tuple[Connection, int, int]]:
        """Each cross-flooding device that leads out of these spaces, with its inlet's and outlet's space."""
        for device, ends in self._each("cross_flooding"):
            for source, target in (ends,) if device.is_one_way else (ends, ends[::-1]):
                if source in wet and target not in wet:
                    yield device, source, target

    def _leaks(self, wet: Collection[int], cuts: Sequence[Cut]) -> Iterator[tuple[int, tuple[int, ...]]]:
        """Each pipe that the sea is in, with the dry spaces that it leaks into beyond control [2.3.2.1]."""
        cut = {each.connection for each in cuts}
        leaking: dict[int, list[int]] = defaultdict(list)
        for place in self._of_kind["pipe"]:
            if place in cut or any(end in wet for end in self._ends[place]):
                for end in self._ends[place]:
                    if end not in wet:
                        leaking[end].append(place)
        targets: dict[int, list[int]] = defaultdict(list)
        for end, places in leaking.items():
            pipes = [self._connections[place] for place in places]
            is_small = sum(pipe.section or 0.0 for pipe in pipes) <= small_pipe_section(self._ship.length)
            if not (is_small and all(pipe.spec.leak_controlled for pipe in pipes)):
                for place in places:
                    targets[place].append(end)
        return ((place, tuple(ends)) for place, ends in targets.items())

    def behind_cuts(self, opened: Opened, reached: Opened, cuts: Sequence[Cut]) -> dict[str, Opened]:
        """For each connection that is cut, the further spaces that the cut floods.

        `reached` is all that floods with the connections whole.
        """
        leaks, behind = dict(self._leaks(opened, cuts)), {}
        for place in dict.fromkeys(cut.connection for cut in cuts):
            connection, ends = self._connections[place], self._ends[place]
            if connection.kind == "pipe":
                ends = leaks.get(place, ()) if connection.spec.follow else ()
            elif reached.issuperset(ends):  # It does its usual work, at its usual rate.
                ends = ()
            if ends:
                behind[connection.name] = frozenset(ends)
        return behind

    def _pipe_marks(self, wet: Opened, flooded: Opened, cuts: Sequence[Cut]) -> Iterator[DownfloodingPoint]:
        for place, ends in self._leaks(wet, cuts):
            pipe, targets = self._connections[place], [end for end in ends if end not in flooded]
            for source, target in product(sorted(wet.intersection(self._ends[place])), targets):
                for point in self._crests[place, source, target]:
                    yield DownfloodingPoint(
                        "pipe", pipe.name, point, True, (target,) if pipe.spec.follow else ()
                    )
            points = [point for cut in cuts if targets and cut.connection == place for point in cut.points]
            yield from (DownfloodingPoint("damaged pipe", pipe.name, point, True) for point in points)

    def marks(
        self, wet: Opened, flooded: Opened, cuts: Sequence[Cut], is_last: bool
    ) -> tuple[DownfloodingPoint, ...]:
        """What must be dry while water is in `wet`, on its way to all of `flooded`."""
        marks = list(self._pipe_marks(wet, flooded, cuts))
        for ends, door in self._inner_doors if is_last else ():
            if not wet.isdisjoint(ends) and not flooded.issuperset(ends):
                marks += [DownfloodingPoint(door.kind, door.name, at, ends_range=False) for at in door.edge]
        for opening, ends in self._each("opening"):
            targets, spec = tuple(end for end in ends if end not in flooded), opening.spec
            if targets and not wet.isdisjoint(ends) and (is_last or not spec.weathertight):
                leads_to = targets if spec.follow else ()
                marks.append(
                    DownfloodingPoint(
                        "internal opening", opening.name, opening.sills[0], not spec.weathertight, leads_to
                    )
                )
        return tuple(dict.fromkeys(marks))

    def lost_control(self, wet: Collection[int]) -> str:
        """Words for a control that this flooding puts out of use, if there is one [2.3.2.3]."""
        lost = (each for space, each in self._tied if space in wet)
        return next(
            (f'control "{each.name}" cannot be worked with "{each.space}" flooded' for each in lost), ""
        )
