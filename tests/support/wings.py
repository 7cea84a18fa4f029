"""A wall-sided barge with two wing tanks, and its flooded states worked by hand.

It is 100 × 20 × 12 m at a draught of 5 m. The wings are 20 m long and 4 m wide, amidships, so it never trims.
"""

import math

from scipy.optimize import brentq

from tests.support.ships import INF, box_ship, space

KG, VOLUME = 6.0, 10_000.0
WING_AREA, WING_Y = 20 * 4, 8.0
SILL = [50, 0, 0.5]


def winged(*connections, depth=12, kg=KG, **keys):
    spaces = [
        space("Aft", x=[0, 40]),
        space("Wing", x=[40, 60], y=[6, INF], permeability=1, mirror=True),
        space("Hold", x=[40, 60], y=[-6, 6], permeability=1),
        space("Forward", x=[60, 94]),
        space("Peak", x=[94, 100]),
    ]
    return box_ship(spaces, size=(100, 20, depth), kg=kg, connections=connections, **keys)


def device(area=0.1, **keys):
    usual = {"name": "Duct", "kind": "cross_flooding", "spaces": ["Wing P", "Wing S"], "at": SILL, "f": 0.6}
    return {key: v for key, v in (usual | {"area": area, "air_pipe_area": 1} | keys).items() if v is not None}


def lever(heel, crossed=0.0, kg=KG):
    """GZ and draught with the starboard wing open and `crossed` m³ in the port one. Heel is in radians."""
    t = math.tan(heel)
    draught = (VOLUME + crossed + WING_AREA * WING_Y * t) / (2000 - WING_AREA)
    # Each part is a prism under a sloping plane: its sign, length, breadth, y of its middle, and depth there.
    parts = [
        (1, 100, 20, 0, draught),
        (-1, 20, 4, -WING_Y, draught + WING_Y * t),
        (-1 if crossed else 0, 20, 4, WING_Y, crossed / WING_AREA),
    ]
    y = sum(s * a * b * (middle * h - t * b**2 / 12) for s, a, b, middle, h in parts) / VOLUME
    z = sum(s * a * b * (h**2 + t**2 * b**2 / 12) / 2 for s, a, b, _, h in parts) / VOLUME
    return -y * math.cos(heel) + (z - kg) * math.sin(heel), draught


def at_rest(crossed=0.0, kg=KG):
    """The heel in radians, and the draught."""
    heel = brentq(lambda each: lever(each, crossed, kg)[0], -0.01, 0.45, xtol=1e-13)
    return heel, lever(heel, crossed, kg)[1]


FINAL_DRAUGHT = VOLUME / (2000 - 2 * WING_AREA)
WATER = WING_AREA * FINAL_DRAUGHT
