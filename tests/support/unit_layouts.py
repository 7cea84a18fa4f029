"""Small offshore units, drawn so that they can be turned or mirrored in their files."""

import math

from stability.damages.offshore.cases import unit_damages
from stability.damages.offshore.sources import UnitWaterline

FAR = 99.0


def rectangle(x, y, z=None):
    plan = {"plan": [(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])]}
    return plan | ({"z": z} if z else {})


def cylinder(centre, diameter, z):
    return {"cylinder": {"ends": [(*centre, z[0]), (*centre, z[1])], "diameter": diameter}}


def sector(centre, start, end, z):
    angles = [math.radians(start + (end - start) * step / 8) for step in range(9)]
    rim = [(centre[0] + 7 * math.cos(each), centre[1] + 7 * math.sin(each)) for each in angles]
    return {"plan": [centre, *rim], "z": z}


def space(name, shape, use="void", **keys):
    return {"name": name, "use": use, **shape, **keys}


def part(name, kind, shape, **keys):
    return {"name": name, "kind": kind, **shape, **keys}


def unit(kind, parts, spaces, damage=None, **keys):
    table = {"type": kind, "damage": damage or {}}
    return {"format": 1, "hull": {"parts": parts}, "unit": table, "compartments": spaces, **keys}


def turned(data, degrees, mirror=False):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def moved(x, y, *z):
        return (x * cos - y * sin, (x * sin + y * cos) * (-1 if mirror else 1), *z)

    if isinstance(data, list):
        return [turned(each, degrees, mirror) for each in data]
    if not isinstance(data, dict):
        return data
    return {
        key: [moved(*point) for point in value]
        if key in ("plan", "ends", "route", "corners")
        else moved(*value)
        if key == "at"
        else turned(value, degrees, mirror)
        for key, value in data.items()
    }


def platform(spaces, kind="jack_up", parts=(), holes=(), **keys):
    """40 by 30 by 6 m. What the spaces leave is "Rest"."""
    hull = part("Hull", "hull", rectangle((0, 40), (-15, 15), (0, 6)), subtract=list(holes))
    return unit(kind, [hull, *parts], [*spaces, space("Rest", {"rest": True})], **keys)


CENTRES = {"A": (8, 21), "B": (52, 21), "C": (52, -21), "D": (8, -21)}


def semi(spaces, parts=(), **keys):
    """Two pontoons 6 m deep, four columns 10 m across, and a deck at 30 m. Each whole column is "Rest A" etc."""
    body = [
        part("Port", "pontoon", rectangle((0, 60), (15, 27), (0, 6))),
        part("Starboard", "pontoon", rectangle((0, 60), (-27, -15), (0, 6))),
        part("Deck", "deck", rectangle((0, 60), (-27, 27), (30, 34))),
        *(part(name, "column", cylinder(centre, 10, (5, 31))) for name, centre in CENTRES.items()),
    ]
    rests = [
        space(f"Rest {name}", rectangle((x - 6, x + 6), (y - 6, y + 6), (6, 30)), rest=True)
        for name, (x, y) in CENTRES.items()
    ]
    pontoons = [
        space(name, rectangle((-FAR, FAR), y, (-FAR, 6)), rest=True)
        for name, y in (("Port", (0, FAR)), ("Starboard", (-FAR, 0)))
    ]
    spaces = [*spaces, *rests, *pontoons, space("Deck", {"z": (30, FAR)})]
    return unit("semi_submersible", [*body, *parts], spaces, **keys)


def floodings(ship, draught, mode="operating", kind="collision", trim=0.0, cause=""):
    """Each case as its compartments' names, joined by +."""
    cases = unit_damages(ship, {"afloat": UnitWaterline(draught, trim, mode)}).by_condition["afloat"]
    return {
        "+".join(ship.names_of(case.spaces))
        for case, why in cases.get(kind, {}).items()
        if cause in why.words
    }
