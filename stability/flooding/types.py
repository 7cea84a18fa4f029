"""What is flooded, and how the ship then lies."""

import math
from typing import Literal, NamedTuple

from hullgeom.solid import Point, Solid
from stability.flooding.hydrostatics import Loading

Fate = Literal["floats", "sinks", "upends", "capsizes"]


class Pool(NamedTuple):
    """A fixed volume of sea water in m³, under one surface, in compartments that it does not fill."""

    spaces: tuple[int, ...]
    permeabilities: tuple[float, ...]
    volume: float
    stowed: Point | None = None  # for a tank's liquid, the centre at which the loading counts it already


class DownfloodingPoint(NamedTuple):
    """A point that must be dry at rest."""

    kind: str  # in words, such as "escape hatch"
    name: str
    at: Point
    ends_range: bool
    leads_to: tuple[int, ...] = ()  # the compartments into which flooding through it is followed

    @property
    def label(self) -> str:
        return f'{self.kind} "{self.name}"'


class Flooding(NamedTuple):
    """Compartments open to the sea, by number, each with its permeability.

    The ship's critical points count, unless they are `ignored` or lead into one of `spaces`.
    """

    loading: Loading
    spaces: tuple[int, ...]
    permeabilities: tuple[float, ...]
    pools: tuple[Pool, ...] = ()
    floats: tuple[tuple[Solid, float], ...] = ()  # solids outside the hull, and the share that is buoyant
    marks: tuple[DownfloodingPoint, ...] = ()
    ignored: tuple[int, ...] = ()


class Residual(NamedTuple):
    """A flooded ship at rest, heeling to one side. The numbers are NaN where they were not found."""

    fate: Fate
    side: int  # 1 is starboard
    heel: float = math.nan
    draught: float = math.nan
    trim: float = math.nan
    gm: float = math.nan
    clearance: float = math.inf  # of the lowest point that counts
    lowest: str = ""  # its label
    gz_max: float = math.nan
    range: float = math.nan
    ending: str = ""  # of the range: "gz", "trim", "opening", or "open" if it was not followed to its end
    ending_opening: str = ""
    pitch: float = math.nan  # in radians
    level: float = math.nan  # of the sea above G
