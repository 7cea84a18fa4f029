"""The booklet's eighth table: what the crew has for finding a flooding, fighting it, and getting help."""

from collections.abc import Iterator

from stability.model.outfit.equipment import Equipment
from stability.model.sections.booklet import ContactSpec, Listed
from stability.reports.document import Block, Cell, Gap, Items, Paragraph, Section
from stability.reports.documents.booklet import piping
from stability.reports.documents.booklet.describing import Describer

_ITEMS = {"name": 3, "position": 3, "serves": 4, "remarks": 4}
_CONTACTS = {"role": 3, "contact": 3, "phone": 2.5, "email": 3.5, "remarks": 3}
_MONITORS = ("indicator", "alarm", "leak_detector", "camera")


def _item_row(say: Describer, item: Equipment) -> list[Cell]:
    stations = ", ".join(say.stations(item))
    served = ", ".join([*item.serves, *say.owners(item)]) or say.words.not_given("serves")
    remarks = say.joined([stations and say.say("other.read_at", stations=stations), say.note(item)])
    return [item.name, say.location(item), served, remarks]


def _items(say: Describer, listed: Listed, *kinds: str) -> Block:
    return say.listing(listed, _ITEMS, [_item_row(say, item) for item in say.equipment(*kinds)])


def _soundings(say: Describer) -> Iterator[Block]:
    yield _items(say, "sounding_points", "sounding_point")
    watched = {space for item in say.equipment("sounding_point", "flood_detector") for space in item.serves}
    if watched and (others := [each.name for each in say.ship.compartments if each.name not in watched]):
        yield Paragraph(say.say("other.unwatched", names=", ".join(others)), "note")


def _escapes(say: Describer) -> Block:
    escapes = say.equipment("escape")
    described = {name for item in escapes for name in (item.name, *say.owners(item))}
    rows = [_item_row(say, item) for item in escapes] + [
        [
            each.name,
            say.position(each.at),
            None,
            say.joined([say.say("other.hatch"), *say.instructions(each.name)]),
        ]
        for each in say.ship.outfit.vital_points
        if each.kind == "escape hatch" and each.name not in described
    ]
    return say.listing("escapes", _ITEMS, rows)


def _stations(say: Describer) -> Block:
    def worked(name: str) -> str | None:
        return (
            ", ".join(item.name for item in say.ship.outfit.equipment if name in say.stations(item)) or None
        )

    rows: list[list[Cell]] = [
        [item.name, say.location(item), worked(item.name), say.note(item)]
        for item in say.equipment("control_position")
    ]
    rows += [
        [each.name, say.position(each.at), worked(each.name), say.joined(say.instructions(each.name))]
        for each in say.ship.outfit.vital_points
        if each.kind == "control"
    ]
    columns = {"name": 2.5, "position": 3, "worked_there": 6, "remarks": 2}
    return say.table(columns, rows) if rows else say.words.not_given('equipment, kind = "control_position"')


def _contact_row(say: Describer, contact: ContactSpec) -> list[Cell]:
    note = say.words.own(contact.note) if contact.note else None
    return [say.words.own(contact.role), contact.name, contact.phone, contact.email, note]


def shore_service(say: Describer) -> list[Block]:
    """Its contact, and what it will ask for."""
    service = say.ship.spec.booklet.shore_service
    listing = say.listing("shore_service", _CONTACTS, [_contact_row(say, service)] if service else [])
    if service is None:
        return [listing]
    asked: list[str | Gap] = [say.words.own(each) for each in service.asks_for]
    missing = say.words.not_given("booklet.shore_service.asks_for")
    return [listing, Paragraph(say.say("other.asks_for")), Items(asked or [missing])]


def _contacts(say: Describer) -> Block:
    rows = [_contact_row(say, each) for each in say.ship.spec.booklet.contacts]
    return say.table(_CONTACTS, rows) if rows else say.words.not_given("booklet.contacts")


def other_information(say: Describer) -> Section:
    def section(key: str, *blocks: Block) -> Section:
        return Section(say.say(f"other.{key}"), blocks)

    monitors = [_item_row(say, item) for item in say.equipment(*_MONITORS)]
    return section(
        "title",
        section("detectors", _items(say, "flood_detectors", "flood_detector")),
        *([section("monitors", say.table(_ITEMS, monitors))] if monitors else []),
        section("soundings", *_soundings(say)),
        section("vents", _items(say, "vents", "vent", "overflow")),
        piping.pumps(say),
        piping.pipes(say),
        section("stations", _stations(say)),
        section("escapes", _escapes(say)),
        section("contacts", _contacts(say)),
        section("shore_service", *shore_service(say)),
    )
