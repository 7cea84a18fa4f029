"""What floods through the connections, once a unit is breached [P 4.3]."""

from collections.abc import Collection, Iterator

from stability.damages.offshore.fittings import fittings_of, spaces_behind
from stability.model.ship import Ship

Spaces = frozenset[int]


class Spreading:
    """Water is taken to pass wherever no closure stops it, however high the way lies."""

    def __init__(self, ship: Ship) -> None:
        self._connections = ship.outfit.connections
        self._ends = [
            [ship.space_numbers[name] for name in spaces_behind(each)] for each in fittings_of(ship)
        ]

    def _through(self, spaces: Spaces, kinds: Collection[str]) -> Spaces:
        wet, count = set(spaces), -1
        while count != len(wet):
            count = len(wet)
            for way, ends in zip(self._connections, self._ends, strict=False):
                if way.kind in kinds and not wet.isdisjoint(ends[:1] if way.is_one_way else ends):
                    wet.update(ends)
        return frozenset(wet)

    def stages(self, opened: Spaces, broken: Collection[int]) -> Iterator[tuple[Spaces, str]]:
        """The flooding as it spreads, with words for how. Each stage is a case, so none can help the unit."""
        yield opened, ""
        if not (self._connections or broken):
            return
        behind = opened.union(*(self._ends[number] for number in broken))
        yield behind, "a broken pipe"
        ways = ("duct", "pipe", "opening")
        for start in (opened, behind):
            for kinds in (ways[:1], ways[:2], ways):
                yield self._through(start, kinds), "an open connection"
        yield self._through(behind, (*ways, "cross_flooding")), "cross-flooding"
