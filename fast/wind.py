"""The heeling moment of a horizontal wind that blows from port, in the water's axes."""

import math
from typing import NamedTuple

from fast.immersion import Axes, along, dot
from fast.jit import Floats, Integers, Vector, inner_kernel, kernel
from fast.simd import choose, spread, total

NORMAL, BLOCK_ROWS = 9, 12
# The columns of a part. A part with no triangles is a SPOT: the same area from every direction, at a point.
SHAPE, SOLIDITY, SPOT_AREA, LIFT_AREA, AT, PART_COLUMNS = 0, 1, 2, 3, 4, 7


class Windage(NamedTuple):
    """What the wind meets. Part k has the blocks from starts[k] to starts[k + 1]."""

    blocks: Floats  # a triangle in each lane: three corners, then the outward normal as long as its area
    starts: Integers
    parts: Floats
    bands: Floats  # rows of a height above water and the coefficient below it; the last height is inf
    reaction_z: float  # in place of the centre of lateral resistance; NaN if not given
    mooring_z: float  # used where it is lower than that; NaN if not given


class Exposure(NamedTuple):
    """Projected areas above and below the sea, and their moments about it."""

    dry: float
    dry_moment: float
    wet: float
    wet_moment: float


@kernel
def exposure(windage: Windage, part: int, axes: Axes, sea: float) -> Exposure:
    """Every face that looks into the wind counts, so nothing is shielded. The sea is at up·x = `sea`."""
    up = axes.up
    row = windage.parts[part]
    height = dot(up, (row[AT], row[AT + 1], row[AT + 2])) - sea
    blocks = windage.blocks
    zero = spread(0.0)
    wholes = whole_moments = drys = dry_moments = zero
    for block in range(windage.starts[part], windage.starts[part + 1]):
        area = along(axes.port, blocks, block, NORMAL, 0.0)
        area = choose(zero < area, area, 0.0)
        a = along(up, blocks, block, 0, -sea)
        b = along(up, blocks, block, 3, -sea)
        c = along(up, blocks, block, 6, -sea)
        low = choose(a < b, a, b)
        high = choose(a < b, b, a)
        middle = choose(c < low, low, choose(high < c, high, c))
        low = choose(c < low, c, low)
        high = choose(high < c, c, high)
        # The sea cuts one corner off from the other two: the lowest if most of the triangle is dry.
        is_mostly_dry = zero < middle
        is_cut = (zero < high) ^ (zero < low)
        lone = choose(is_mostly_dry, low, high)
        far = choose(is_mostly_dry, high, low)
        tip = choose(is_cut, area * lone * lone, 0.0) / choose(is_cut, (lone - middle) * (lone - far), 1.0)
        moment = area * (a + b + c)
        wholes = wholes + area
        whole_moments = whole_moments + moment
        drys = drys + choose(is_mostly_dry, area - tip, tip)
        dry_moments = dry_moments + choose(is_mostly_dry, moment - tip * lone, tip * lone)
    spot = row[SPOT_AREA]
    share = row[SOLIDITY]
    dry_spot = spot if height > 0.0 else 0.0
    dry = total(drys) + dry_spot
    dry_moment = total(dry_moments) / 3.0 + dry_spot * height
    whole = total(wholes) + spot
    whole_moment = total(whole_moments) / 3.0 + spot * height
    return Exposure(
        share * dry, share * dry_moment, share * (whole - dry), share * (whole_moment - dry_moment)
    )


@kernel
def height_coefficient(windage: Windage, height: float) -> float:
    band = 0
    while band < len(windage.bands) - 1 and height >= windage.bands[band, 0]:
        band += 1
    return windage.bands[band, 1]


@inner_kernel
def _lift(windage: Windage, part: int, axes: Axes, gravity: Vector, sea: float) -> float:
    """Lift counts only to windward of G, where it adds to the heel."""
    row = windage.parts[part]
    at = (row[AT], row[AT + 1], row[AT + 2])
    height = dot(axes.up, at) - sea
    arm = dot(axes.port, at) - dot(axes.port, gravity)
    return row[LIFT_AREA] * height_coefficient(windage, height) * arm if height > 0.0 and arm > 0.0 else 0.0


@kernel
def wind_load(windage: Windage, axes: Axes, gravity: Vector, level: float) -> tuple[float, float]:
    """The force and the heeling moment for a unit of dynamic pressure, with the sea `level` above G."""
    sea = dot(axes.up, gravity) + level
    force = moment = wet = wet_moment = 0.0
    for part in range(len(windage.parts)):
        seen = exposure(windage, part, axes, sea)
        wet = wet + seen.wet
        wet_moment = wet_moment + seen.wet_moment
        moment += _lift(windage, part, axes, gravity, sea)
        if seen.dry > 0.0:
            factor = windage.parts[part, SHAPE] * height_coefficient(windage, seen.dry_moment / seen.dry)
            force = force + factor * seen.dry
            moment = moment + factor * seen.dry_moment
    reaction = wet_moment / wet if wet > 0.0 else 0.0
    if not math.isnan(windage.reaction_z):
        reaction = dot(axes.up, (gravity[0], gravity[1], windage.reaction_z)) - sea
    if not math.isnan(windage.mooring_z):
        reaction = min(reaction, dot(axes.up, (gravity[0], gravity[1], windage.mooring_z)) - sea)
    return force, max(moment - force * reaction, 0.0)


@inner_kernel
def tabled(heels: Floats, values: Floats, heel: float) -> float:
    """Straight lines between the values at ascending heels, and level beyond the ends."""
    low = 0
    high = len(heels) - 1
    if heel <= heels[low] or heel >= heels[high]:
        return values[low] if heel <= heels[low] else values[high]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if heels[middle] <= heel else (low, middle)
    return values[low] + (values[high] - values[low]) * (heel - heels[low]) / (heels[high] - heels[low])
