"""Where water can go from the spaces that a breach has opened."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

from hullgeom.solid import Point
from stability.flooding.types import DamageCase
from stability.model.outfit.connections import Connection
from stability.model.ship import Ship

Opened = frozenset[int]
KINDS = ("duct", "pipe", "opening", "non_watertight", "cross_flooding")  # of connection, from the freest


class OpenDoor(NamedTuple):
    """A door that is left open: an unprotected opening, through which flooding is followed."""

    name: str
    at: Point
    spaces: tuple[int, ...]  # in order
    is_internal: bool


class Link(NamedTuple):
    """A connection, with its number and those of its spaces."""

    number: int
    connection: Connection
    ends: tuple[int, ...]

    @property
    def directions(self) -> list[tuple[int, ...]]:
        """From and to, where it has two ends."""
        return [self.ends] if self.connection.is_one_way else [self.ends, self.ends[::-1]]


@dataclass(frozen=True)
class Network:
    """A ship's connections, by compartment number. It holds no ship."""

    links: tuple[Link, ...]
    behind_openings: Opened  # the spaces that flood if an opening to them goes under

    @classmethod
    def of(cls, ship: Ship) -> Self:
        connections = enumerate(ship.outfit.connections)
        number = ship.space_numbers
        followed = (each for each in ship.openings if each.follow and each.kind != "watertight")
        return cls(
            tuple(Link(n, each, tuple(number[name] for name in each.spaces)) for n, each in connections),
            frozenset(number[each.into] for each in followed if each.into),
        )

    @cached_property
    def _of_kind(self) -> dict[str, list[Link]]:
        return {kind: [each for each in self.links if each.connection.kind == kind] for kind in KINDS}

    def each(self, kind: str) -> Sequence[Link]:
        return self._of_kind[kind]

    def reachable(self, spaces: Iterable[int], kinds: Sequence[str]) -> Opened:
        """The spaces, and all that connections of these kinds lead to at any height."""
        ways = [way for kind in kinds for way in self._of_kind[kind]]
        wet = set(spaces)
        count = -1
        while count != len(wet):
            count = len(wet)
            for _, connection, ends in ways:
                if not wet.isdisjoint(ends[:1] if connection.is_one_way else ends):
                    wet.update(ends)
        return frozenset(wet)

    def within_reach(self, damage: DamageCase) -> Opened:
        """No water gets further than these spaces while every door is shut."""
        behind_cuts = (space for cut in damage.cuts for space in self.links[cut.connection].ends)
        return self.reachable([*damage.spaces, *self.behind_openings, *behind_cuts], KINDS)

    def may_cross(self, damage: DamageCase) -> bool:
        """Whether its water could come to a cross-flooding device."""
        reach = self.within_reach(damage)
        return any(not reach.isdisjoint(device.ends) for device in self.each("cross_flooding"))
