"""What equipment and instructions say that they belong to, checked against the rest of the ship file."""

from collections.abc import Collection, Iterator

from stability.errors import suggestion
from stability.model.outfit.equipment import Equipment
from stability.model.problems import Problems
from stability.model.ship import Ship
from stability.model.sides import meant


def closure_names(ship: Ship) -> set[str]:
    outfit = ship.outfit
    kinds = (ship.openings, outfit.doors, outfit.connections, outfit.vital_points)
    return {each.name for kind in kinds for each in kind}


def station_names(ship: Ship) -> set[str]:
    controls = {each.name for each in ship.outfit.vital_points if each.kind == "control"}
    return controls | {each.name for each in ship.outfit.equipment if each.kind == "control_position"}


def owners(item: Equipment, closures: Collection[str]) -> list[str]:
    return [each for name in item.spec.fitted_to for each in meant(name, item.side, closures)]


def stations(item: Equipment, known: Collection[str]) -> list[str]:
    return [each for name in item.spec.worked_from for each in meant(name, item.side, known)]


def _faults(ship: Ship) -> Iterator[str]:
    closures = closure_names(ship)
    places = station_names(ship)
    closure = "door, opening, connection, escape hatch or control"
    station = "control or control position"
    named = [
        (f'equipment "{item.spec.name}", {key}', name, item.side, known, kind)
        for item in ship.outfit.equipment
        for key, known, kind in (("fitted_to", closures, closure), ("worked_from", places, station))
        for name in getattr(item.spec, key)
    ]
    named += [
        ("booklet.instructions", each.about, 0, closures, closure) for each in ship.spec.booklet.instructions
    ]
    for place, name, side, known, kind in named:
        if not meant(name, side, known):
            yield f'{place}: there is no {kind} "{name}". {suggestion(name, sorted(known))}'


def check_equipment_references(ship: Ship, problems: Problems) -> None:
    for fault in _faults(ship):
        problems.error(fault)
