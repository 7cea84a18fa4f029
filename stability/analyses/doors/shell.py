"""How low a door or a side scuttle may stand in the shell [C 14.10.1.2-1, C 14.10.2.2-3, C 14.11.1.5-1].

Each requirement gives None where it asks nothing of the door.
"""

from dataclasses import replace

from hullgeom.solid import X, Y
from stability.analyses.doors.setting import MissingError, Setting, Verdict, listed, met
from stability.flooding.hydrostatics import waterplane
from stability.model.geometry.deck_line import sheer
from stability.model.particulars import keel_height
from stability.model.sections.lengthwise import coordinate
from stability.model.ship import Ship
from stability.rules.classnk import doors as rule

_LOAD_LINE = "arrangement.highest_load_line"
_SAFEGUARDS = ("inner_door", "leak_detector", "drain_valve", "opens_outward")


def _deepest(ship: Ship) -> float:
    if "deepest" not in ship.conditions:
        raise MissingError("draughts.deepest")
    return ship.deepest_draught


def _sill_above(door: Setting, least: float, why: str, remedy: str = "") -> Verdict:
    margin = round(door.sill - least, 4)
    remedy = f"Raise its sill to z = {least:.3f}. {remedy}".strip() if margin < 0 else ""
    return Verdict("fail" if margin < 0 else "pass", why, remedy, least, door.sill, margin)


def _sill_above_sheer(door: Setting, least: float, why: str, remedy: str = "") -> Verdict:
    """`least` is the lowest point of a line that follows the freeboard deck."""
    stated, possible = sheer(door.ship, door.door.at[X])
    if stated > 0:
        why += f", with {stated:.3f} m for the deck's sheer"
    verdict = _sill_above(door, least + stated, why, remedy)
    if verdict.status == "pass" and round(door.sill - least - possible, 4) < 0:
        why = "the hull's side rises there, and the sill is too low if that is the freeboard deck's sheer"
        raise MissingError("loads.deck_at_side", why=why)
    return verdict


def _is_bow_door(door: Setting) -> bool:
    """It is in the fore body, and looks forward or spans the stem."""
    x, y, _ = door.door.at
    normal = door.place.normal or (0.0, 0.0, 0.0)
    is_across = normal[X] > abs(normal[Y]) or abs(y) <= (door.door.spec.width or 0.0) / 2
    return is_across and x > sum(door.ship.perpendiculars) / 2


def bow_door_sill(door: Setting) -> Verdict | None:
    if door.place.boundary != "shell" or not _is_bow_door(door):
        return None
    return _sill_above(door, door.deck, "a bow door is above the freeboard deck")


def _highest_load_line(door: Setting) -> tuple[float, str]:
    """z of its top edge, and where that comes from."""
    ship = door.ship
    draught = _deepest(ship)
    if (given := ship.spec.arrangement.highest_load_line) is not None:
        if (z := coordinate(ship, _LOAD_LINE, given, "z")) < draught:
            raise ship.error(
                f"{_LOAD_LINE}: z = {z:g} is under the deepest waterline. Give its height above the baseline."
            )
        return z, f"as {_LOAD_LINE} states"
    if (ship.outfit.timber or ship.spec.particulars.ship_type == "timber_carrier") and door.is_below_deck:
        raise MissingError(_LOAD_LINE, why="a timber load line may be the highest")
    water = waterplane(ship, draught, 0.0)
    z = draught + rule.tropical_fresh_rise(draught - keel_height(ship.hull.solid), water.volume, water.area)
    return (
        z,
        f"that is taken as the tropical fresh-water line, at z = {z:.3f}, since {_LOAD_LINE} is not given",
    )


def side_door_sill(door: Setting) -> Verdict | None:
    """Of a side or stern door."""
    if door.place.boundary != "shell" or _is_bow_door(door):
        return None
    afloat = _sill_above(door, _deepest(door.ship), "a side or stern door is never below the deepest draught")
    if afloat.status == "fail":
        return afloat
    spec = door.door.spec
    if all(getattr(spec, key) for key in _SAFEGUARDS):
        why = "it opens outward, and has a second door inside, with a leak detector and a drain between them"
        return replace(afloat, detail=f"{afloat.detail}; {why}")
    load_line, source = _highest_load_line(door)
    why = f"a side or stern door is 230 mm above the highest load line; {source}"
    remedy = f"Or fit a second watertight door inside, and state {listed(_SAFEGUARDS)}."
    return _sill_above_sheer(door, load_line + rule.SHELL_DOOR_CLEARANCE, why, remedy)


def scuttle_sill(door: Setting) -> Verdict | None:
    if door.place.boundary != "shell":
        return None
    draught = _deepest(door.ship)
    clearance = rule.scuttle_clearance(door.ship.breadth)
    why = f"a side scuttle is {clearance:.3f} m above the deepest draught"
    return _sill_above_sheer(door, draught + clearance, why)


def scuttle_space(door: Setting) -> Verdict | None:
    if door.place.is_internal or not door.place.spaces:
        return None
    return met(not door.cargo_spaces, "no side scuttle is in a space used only for cargo", "Plate it over.")


def scuttle_lock(door: Setting) -> Verdict | None:
    if door.place.is_internal or not door.is_below_deck or door["type"] == "fixed":
        return None
    return door.expect("a side scuttle that opens, below the freeboard deck, has a lock", lock=True)
