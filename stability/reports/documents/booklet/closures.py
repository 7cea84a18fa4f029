"""The booklet's tables of closures: watertight, weathertight, and those that are neither."""

from collections.abc import Iterator

from stability.model.outfit.connections import Connection
from stability.model.outfit.door_places import Place, place_of_door
from stability.model.outfit.doors import Door
from stability.reports.document import Block, Cell, Gap, Paragraph, Section
from stability.reports.documents.booklet.describing import Describer

_COLUMNS = {"name": 3, "position": 3, "leads_to": 3, "at_sea": 3, "controls": 4}
# What a door's entry may say that it has.
_FEATURES = ("remote_closing", "indicator", "bridge_indicator", "local_indicator", "local_alarm", "lock")
_CONTROL_KEYS = {"power", *_FEATURES}


def _door_spaces(say: Describer, door: Door) -> Cell:
    if not isinstance(place := place_of_door(say.ship, door), Place):
        return door.into or say.words.not_given("into")
    names = " – ".join(say.ship.names_of(place.spaces)) or door.into
    return say.joined([say.say(f"boundary.{place.boundary}"), names])


def _door_controls(say: Describer, door: Door) -> Cell:
    spec = door.spec
    parts: list[str] = [say.say(f"power.{spec.power}")] if spec.power else []
    parts += [say.say(f"feature.{key}") for key in _FEATURES if getattr(spec, key)]
    found = say.joined([*parts, *say.fittings(door.name), *say.instructions(door.name)])
    is_known = spec.model_fields_set & _CONTROL_KEYS or spec.kind == "manhole" or spec.type == "fixed"
    return found or (None if is_known else say.words.not_given("power, indicator"))


def _door_row(say: Describer, door: Door) -> list[Cell]:
    is_bolted = door.spec.kind == "manhole" or door.spec.type == "fixed"
    use = door.spec.use or ("watertight" if is_bolted else None)
    rule: Cell = say.say(f"use.{use}") if use else say.words.not_given("use")
    return [door.name, say.position(door.at), _door_spaces(say, door), rule, _door_controls(say, door)]


def _internal_openings(say: Describer, is_weathertight: bool) -> list[Connection]:
    openings = (each for each in say.ship.outfit.connections if each.kind == "opening")
    return [each for each in openings if each.spec.weathertight == is_weathertight]


def _remarks(say: Describer, name: str) -> Cell:
    return say.joined([*say.fittings(name), *say.instructions(name)])


def _rows(say: Describer, tightness: str) -> Iterator[list[Cell]]:
    """A door that is also given as an opening is listed once."""
    doors = [door for door in say.ship.outfit.doors if door.spec.tightness == tightness]
    yield from (_door_row(say, door) for door in doors)
    points = [
        (o.name, o.at, o.into or say.words.not_given("into"))
        for o in say.ship.openings
        if o.kind == tightness
    ]
    if tightness == "weathertight":
        points += [
            (each.name, each.sills[0], " – ".join(each.spaces)) for each in _internal_openings(say, True)
        ]
    for name, at, spaces in points:
        if all(door.name != name for door in doors):
            yield [name, say.position(at), spaces, say.say(f"use.{tightness}"), _remarks(say, name)]


def watertight_closures(say: Describer) -> Section:
    blocks: list[Block] = [
        Paragraph(say.say("watertight.rule")),
        say.listing("watertight_closures", _COLUMNS, list(_rows(say, "watertight"))),
    ]
    if unknown := [_door_row(say, door) for door in say.ship.outfit.doors if door.spec.tightness is None]:
        blocks += [Gap(say.say("watertight.unknown")), say.table(_COLUMNS, unknown)]
    return Section(say.say("watertight.title"), blocks)


def weathertight_closures(say: Describer) -> Section:
    listing = say.listing("weathertight_closures", _COLUMNS, list(_rows(say, "weathertight")))
    return Section(say.say("weathertight.title"), [Paragraph(say.say("weathertight.rule")), listing])


def _manual_rows(say: Describer) -> Iterator[list[Cell]]:
    closures = say.equipment("manual_closure")
    for item in closures:
        is_used = item.spec.used_at_sea
        use = "used_at_sea" if is_used else "permanently_closed"
        rule = say.words.not_given("used_at_sea") if is_used is None else say.say(f"use.{use}")
        spaces = " – ".join(item.serves) or ", ".join(say.owners(item)) or say.words.not_given("serves")
        yield [item.name, say.location(item), spaces, rule, say.note(item)]
    closed = {name for item in closures for name in say.owners(item)}
    for each in _internal_openings(say, False):
        if each.name not in closed:
            spaces = " – ".join(each.spaces)
            yield [
                each.name,
                say.position(each.sills[0]),
                spaces,
                say.say("use.open"),
                _remarks(say, each.name),
            ]


def manual_closures(say: Describer) -> Section:
    columns = {"name": 3, "position": 3, "leads_to": 3, "at_sea": 3, "remarks": 4}
    listing = say.listing("manual_closures", columns, list(_manual_rows(say)))
    return Section(say.say("manual.title"), [Paragraph(say.say("manual.rule")), listing])
