"""A validated ship file becomes a Ship."""

from pathlib import Path

from hullgeom.solid import Interval, Solid, X, Y
from stability.errors import InputError
from stability.model.compartments import build_compartments, sided_names
from stability.model.coordinates import Coordinates
from stability.model.dimensions import keel_height
from stability.model.draughts import build_conditions
from stability.model.fields import Limits
from stability.model.hull import build_hull
from stability.model.openings import build_openings
from stability.model.problems import Problems
from stability.model.schema import ParticularsSpec, ShipSpec
from stability.model.ship import GivenParticulars, Ship


def _ends(key: str, given: Limits | None, hull: Solid, coordinates: Coordinates) -> Interval | None:
    if given is None:
        return None
    (aft, forward), (stern, bow) = coordinates.interval(key, given), hull.bounds[X]
    if max(abs(aft - stern), abs(forward - bow)) > (bow - stern) / 3:
        raise InputError(
            f"{key} at x = {aft:g} and {forward:g} are far from the hull's ends at {stern:.3f} and {bow:.3f}. "
            "Correct them, or hull.scale or hull.shift."
        )
    return aft, forward


def _particulars(spec: ParticularsSpec, hull: Solid, coordinates: Coordinates) -> GivenParticulars:
    deck = None if spec.freeboard_deck is None else coordinates.value(spec.freeboard_deck)
    if deck is not None and deck <= keel_height(hull):
        raise InputError(f"freeboard_deck = {deck:g} is at or below the keel. Give its height in metres.")
    if spec.breadth and not 0.5 < spec.breadth / (widest := hull.bounds[Y][1] - hull.bounds[Y][0]) < 1.1:
        raise InputError(f"breadth = {spec.breadth:g}, but the hull is {widest:.3f} m wide. Correct it.")
    return GivenParticulars(
        _ends("perpendiculars", spec.perpendiculars, hull, coordinates),
        _ends("terminals", spec.terminals, hull, coordinates),
        deck,
    )


def build_ship(spec: ShipSpec, path: Path, problems: Problems) -> Ship:
    coordinates = Coordinates(spec.planes)
    with problems.at("hull"):
        hull = build_hull(spec.hull, path.parent, coordinates)
    problems.stop_if_any()
    for note in hull.notes:
        problems.warn(f"hull: {note}")
    with problems.at("particulars"):
        given = _particulars(spec.particulars, hull.solid, coordinates)
    conditions = build_conditions(spec.draughts, hull.solid, problems)
    compartments = build_compartments(spec.compartments, hull.solid, coordinates, problems)
    names = {name: None for each in spec.compartments for name, _ in sided_names(each.name, each.mirror)}
    openings = build_openings(spec.openings, names, hull.solid, coordinates, problems)
    problems.stop_if_any()
    name = spec.name or path.stem
    return Ship(
        name, tuple(problems.warnings), str(path), spec, hull, given, conditions, compartments, openings
    )
