"""Where water can go from the spaces that a breach has opened."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from hullgeom.solid import Point, Z
from stability.analyses.damages import Cut
from stability.flooding.state import Mark
from stability.model.connections import Connection
from stability.model.ship import Ship
from stability.rules.special_cases import small_pipe_section

Opened = frozenset[int]


def _crests(pipe: Connection) -> list[Point]:
    highest = max(point[Z] for point in pipe.route)
    return [point for point in pipe.route if point[Z] > highest - 1e-6]


class Network:
    """A ship's connections, and the points that must stay dry, by compartment number."""

    def __init__(self, ship: Ship) -> None:
        self._ship, number = ship, ship.space_numbers
        self._connections = ship.provisions.connections
        self._ends = [tuple(number[name] for name in each.spaces) for each in self._connections]
        self._of_kind: dict[str, list[int]] = defaultdict(list)
        for place, connection in enumerate(self._connections):
            self._of_kind[connection.kind].append(place)
        vital = ship.provisions.vital_points
        self._vital = tuple(Mark(each.kind, each.name, each.at, ends_range=False) for each in vital)
        self._tied = [(number[each.space], each) for each in vital if each.space]
        self.weathertight = tuple(n for n, each in enumerate(ship.openings) if each.kind == "weathertight")
        self.followed_openings = {
            n: Mark("opening", each.name, each.at, each.kind == "unprotected", (number[each.into],))
            for n, each in enumerate(ship.openings)
            if each.follow and each.into and each.kind != "watertight"
        }
        self.is_empty = not (self._connections or vital or self.followed_openings)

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

    def behind_cuts(self, opened: Opened, cuts: Sequence[Cut]) -> tuple[Opened, list[str]]:
        """The further spaces that cut pipes and ducts flood, and the names of those pipes and ducts."""
        leaks = dict(self._leaks(opened, cuts))
        reached, names = set[int](), []
        for place in dict.fromkeys(cut.connection for cut in cuts):
            connection, ends = self._connections[place], self._ends[place]
            if connection.kind == "pipe":
                ends = leaks.get(place, ()) if connection.spec.follow else ()
            elif not opened.isdisjoint(ends):  # It does its usual work, at its usual rate.
                ends = ()
            if ends:
                reached.update(ends)
                names.append(connection.name)
        return frozenset(reached), names

    def marks(self, wet: Opened, flooded: Opened, cuts: Sequence[Cut], is_last: bool) -> tuple[Mark, ...]:
        """What must be dry while water is in `wet`, on its way to all of `flooded`."""
        marks = list(self._vital)
        for opening, ends in self._each("opening"):
            targets = tuple(end for end in ends if end not in flooded)
            if targets and not wet.isdisjoint(ends) and (is_last or not opening.spec.weathertight):
                leads_to = targets if opening.spec.follow else ()
                marks.append(
                    Mark("opening", opening.name, opening.sills[0], not opening.spec.weathertight, leads_to)
                )
        for place, ends in self._leaks(wet, cuts):
            pipe, targets = self._connections[place], tuple(end for end in ends if end not in flooded)
            if targets and not wet.isdisjoint(self._ends[place]):
                leads_to = targets if pipe.spec.follow else ()
                marks += [Mark("pipe", pipe.name, point, True, leads_to) for point in _crests(pipe)]
            points = [point for cut in cuts if targets and cut.connection == place for point in cut.points]
            marks += [Mark("damaged pipe", pipe.name, point, True) for point in points]
        return tuple(marks)

    def lost_control(self, wet: Collection[int]) -> str:
        """Words for a control that this flooding puts out of use, if there is one [2.3.2.3]."""
        lost = (each for space, each in self._tied if space in wet)
        return next(
            (f'control "{each.name}" cannot be worked with "{each.space}" flooded' for each in lost), ""
        )
