"""A damage, what it floods, and how the ship then floats."""

import math
from typing import Literal, NamedTuple

from hullgeom.solid import Interval, Point, Solid
from stability.flooding.hydrostatics import Loading
from stability.message import NOTHING, Message
from stability.model.outfit.critical_points import point_label

Fate = Literal["floats", "sinks", "upends", "capsizes"]


class Cut(NamedTuple):
    """A connection that a breach runs through, by number. Where it is not followed, the ends of what is cut."""

    connection: int
    points: tuple[Point, ...] = ()


class DamageCase(NamedTuple):
    """What a breach itself opens, before any water spreads. Spaces go by number, in order."""

    spaces: tuple[int, ...]
    cuts: tuple[Cut, ...] = ()
    lost_timber: Interval | None = None  # in x


INTACT = DamageCase(())


class StopCriteria(NamedTuple):
    """How much of the curve is needed, in metres and degrees. The defaults ask for all of it.

    The curve is followed until it has both `gz` and `range`, which are then only lower bounds of its own. It
    is not followed at all beyond `heel` at equilibrium, nor where a point has less than `clearance`.
    With a `span`, it is followed no further than that from equilibrium, and its area is found too.
    """

    gz: float = math.inf
    range: float = math.inf
    heel: float = math.inf
    clearance: float = -math.inf
    span: float = math.inf


WHOLE_CURVE = StopCriteria()
EQUILIBRIUM_ONLY = StopCriteria(heel=-math.inf)


class Pool(NamedTuple):
    """A fixed volume of sea water in m³, under one surface, in compartments that it does not fill."""

    spaces: tuple[int, ...]
    permeabilities: tuple[float, ...]
    volume: float
    stowed: Point | None = None  # for a tank's liquid, the centre at which the loading counts it already
    entered: float = 0.0  # of such a liquid: the sea water in it, which the loading does not count


class DownfloodingPoint(NamedTuple):
    """A point that one flooding adds to the ship's own, and that must be dry at equilibrium."""

    kind: str  # in words, such as "escape hatch"
    name: str
    at: Point
    ends_range: bool
    leads_to: tuple[int, ...] = ()  # the compartments into which flooding through it is followed

    @property
    def label(self) -> Message:
        return point_label(self.kind, self.name)


class Flooding(NamedTuple):
    """Compartments open to the sea, by number, each with its permeability.

    The ship's critical points count, unless they are `ignored` or lead into one of `spaces`.
    """

    loading: Loading
    spaces: tuple[int, ...]
    permeabilities: tuple[float, ...]
    pools: tuple[Pool, ...] = ()
    floats: tuple[tuple[Solid, float], ...] = ()  # solids outside the hull, and the share that is buoyant
    points: tuple[DownfloodingPoint, ...] = ()
    ignored: tuple[int, ...] = ()
    stop: StopCriteria = WHOLE_CURVE


class Residual(NamedTuple):
    """A flooded ship's equilibrium, and what is left of its curve on one side. NaN is what was not found.

    Lengths are in metres, and the heel and the range in degrees. A criterion is given many at once, with an
    array in each field.
    """

    fate: Fate
    side: int  # 1 is starboard
    heel: float = math.nan
    draught: float = math.nan
    trim: float = math.nan
    gm: float = math.nan
    clearance: float = math.inf  # of the lowest point that counts
    lowest: Message = NOTHING  # its label
    gz_max: float = math.nan
    range: float = math.nan
    ending: str = ""  # of the range: "gz", "trim", "opening", or "open" if it was not followed to its end
    ending_opening: Message = NOTHING
    pitch: float = math.nan  # in radians
    level: float = math.nan  # of the sea above G
    area: float = math.nan  # under the curve within the span, in m·rad
    upright_gm: float = math.nan  # with the ship held upright. Without a span, it may be a centimetre out.
