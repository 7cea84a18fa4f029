"""Coordinates given by name or by frame."""

from collections.abc import Mapping
from dataclasses import dataclass

from hullgeom.solid import Interval, Point
from spreadsheets.numerals import looks_like_number
from stability.errors import InputError, cause_of, suggestion
from stability.message import Message, joined
from stability.model.fields import Limits, Position
from stability.model.frames import FramesSpec, frame_position, is_frame
from stability.model.problems import UnknownCoordinateError


@dataclass(frozen=True)
class Coordinates:
    """Turns what the file says into metres."""

    planes: Mapping[str, float | str]
    frames: FramesSpec | None = None

    def value(self, given: float | str, axis: str = "x") -> float:
        """A number, a frame, a plane's name, or a minus sign and a plane's name."""
        if not isinstance(given, str):
            return given
        if given in self.planes:
            return self.plane(given, axis)
        if given.startswith("-") and given[1:] in self.planes:
            return -self.plane(given[1:], axis)
        if is_frame(given):
            return self._frame(given, axis)
        as_number = Message("ship.unquoted")
        remedy = as_number if looks_like_number(given) else suggestion(given, self.planes)
        raise UnknownCoordinateError(joined(" ", Message("ship.no_plane", name=given), remedy), given)

    def plane(self, name: str, axis: str = "x") -> float:
        given = self.planes[name]
        return self._frame(given, axis) if isinstance(given, str) else given

    def _frame(self, given: str, axis: str) -> float:
        if axis in ("y", "z"):
            raise InputError(Message("ship.frame_for_axis", name=given, axis=axis))
        try:
            return frame_position(self.frames, given)
        except InputError as error:
            raise UnknownCoordinateError(cause_of(error), given) from None

    def interval(self, label: str, given: Limits) -> Interval:
        low, high = (self.value(each, label) for each in given)
        if not low < high:
            raise InputError(Message("ship.reversed", label=label, low=low, high=high))
        return low, high

    def point(self, given: Position) -> Point:
        x, y, z = map(self.value, given, "xyz")
        return x, y, z
