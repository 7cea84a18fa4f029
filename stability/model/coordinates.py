"""Coordinates given by name."""

from collections.abc import Mapping
from dataclasses import dataclass

from hullgeom.solid import Interval, Point
from stability.errors import InputError, suggestion
from stability.model.fields import Limits, Position


@dataclass(frozen=True)
class Coordinates:
    """Turns what the file says into metres."""

    planes: Mapping[str, float]

    def value(self, given: float | str) -> float:
        """A number, a plane's name, or a minus sign and a plane's name."""
        if not isinstance(given, str):
            return given
        if given in self.planes:
            return self.planes[given]
        if given.startswith("-") and given[1:] in self.planes:
            return -self.planes[given[1:]]
        raise InputError(f'there is no plane "{given}". {suggestion(given, self.planes)}')

    def interval(self, label: str, given: Limits) -> Interval:
        low, high = map(self.value, given)
        if not low < high:
            raise InputError(
                f"{label} runs from {low:g} to {high:g}. Give the lower limit first, then a higher."
            )
        return low, high

    def point(self, given: Position) -> Point:
        x, y, z = map(self.value, given)
        return x, y, z
