"""A repaired solid, and what was done to it."""

from dataclasses import dataclass

from hullgeom.notes import Note, note
from hullgeom.solid import Solid


@dataclass(frozen=True)
class Repair:
    """One change to a file's surface, and the most by which it could move the volume, in m³."""

    description: Note
    volume: float


@dataclass(frozen=True, eq=False)
class Repaired:
    """`open_top` is z of the lowest point of a rim that had to be closed from above, if there was one."""

    solid: Solid
    repairs: tuple[Repair, ...] = ()
    open_top: float | None = None


def counted(key: str, count: int, volume: float = 0.0) -> list[Repair]:
    """The repair of this many faces or joints, if there were any."""
    return [Repair(note(key, count=int(count)), volume)] if count else []
