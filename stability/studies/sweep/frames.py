"""Frames as the values of a plane. A sweep holds them, and writes them, in metres."""

from stability.errors import InputError
from stability.model.frames import frame_position, frame_x
from stability.model.ship import Ship
from stability.studies.optimise.planes import Planes
from stability.studies.sweep.keys import Key


class FrameReader:
    """Reads the frames of one sweep."""

    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self._framed = set[Key]()

    def metres(self, key: Key, frame: str) -> float:
        if key not in self._framed and not (key.plane and Planes(self._ship).axis(key.plane) == "x"):
            raise InputError(
                f'"{frame}" is a frame, but {key.name} is not a plane that gives x. Give a number.'
            )
        self._framed.add(key)
        return frame_position(self._ship.spec.frames, frame)

    def doubts(self, key: Key, mean: float) -> list[str]:
        """A warning if plain numbers would lie nearer to the file's own frame, were they frame numbers."""
        table = self._ship.spec.frames
        given = self._ship.spec.planes.get(key.plane)
        if table is None or not isinstance(given, str) or key in self._framed:
            return []
        x = frame_position(table, given)
        if abs(frame_x(table, mean) - x) >= abs(mean - x):
            return []
        return [
            f'{self._ship.source}: the values of {key.name} are read as metres, and the file has it at "{given}", '
            f'which is {x:g} m. If they are frames, write each as "#42".'
        ]
