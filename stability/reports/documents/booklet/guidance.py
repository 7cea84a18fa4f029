"""The booklet's precautions and advice: ours, those that follow from the calculation, and the ship's own."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from stability.analyses.damage_control.consequences import Consequence
from stability.analyses.damage_control.report_data import Dossier
from stability.reports.document import Block, Column, Gap, Items, Paragraph, Section, Table
from stability.reports.documents.booklet.describing import Describer
from stability.reports.documents.columns import worded
from stability.reports.results.index import conditions_table

_GENERAL = ("closures", "departure", "valves", "soundings", "upkeep", "changes", "drills")
_ADVICE = {
    "crew": ("alarm", "escape", "shut", "report"),
    "sounding": ("all", "again", "rate", "caps"),
    "list": ("weight", "loll", "doubt"),
    "transfer": ("check", "low", "counter"),
    "free_surface": ("few", "wide", "decks"),
    "pumps": ("start", "capacity", "shut", "pollution"),
}


def _own(say: Describer, texts: Sequence[Mapping[str, str]], key: str) -> Section:
    if not texts and "own_text" in say.ship.spec.booklet.none:
        return Section(say.say("own_text"), [Paragraph(say.words("common.none"))])
    given = Items([say.words.own(text) for text in texts]) if texts else say.words.not_given(f"booklet.{key}")
    return Section(say.say("own_text"), [given])


def general_precautions(say: Describer) -> Section:
    ours = Items([say.say(f"general.{key}") for key in _GENERAL], is_numbered=True)
    own = _own(say, say.ship.spec.booklet.general_precautions, "general_precautions")
    return Section(say.say("general.title"), [ours, own])


def _conditions(dossier: Dossier, say: Describer) -> Table:
    table = conditions_table(dossier.index).only("condition draught trim displacement kg gm")
    columns = [
        Column(say.say("column.condition"), share=1),
        Column(say.say("column.draught"), "m"),
        Column(say.say("column.trim"), "m"),
        Column(say.say("column.displacement"), "t", 0),
        Column("KG", "m"),
        Column("GM", "m"),
    ]
    rows = worded(say.words, table, condition=say.words.condition).rows
    return Table(columns, rows, say.say("specific.conditions"))


def _relied_on(say: Describer, floodings: Sequence[Consequence]) -> Iterator[str]:
    ship = say.ship
    connections = say.ship.outfit.connections
    alone = (each.result for each in floodings if len(each.result.flooded) == 1 and not each.result.cut)
    immersed = Counter(
        point.name for each in floodings for point in (*each.nearest, *each.dipped) if point.height < 0
    )
    named = {
        "critical": sorted({result.flooded[0] for result in alone if result.s == 0}),
        "cross_flooding": [each.name for each in connections if each.kind in ("cross_flooding", "duct")],
        "valves": [each.name for each in connections if each.spec.valves],
        "unprotected": [each.name for each in ship.openings if each.kind == "unprotected"],
        "immersed": [name for name, _ in immersed.most_common(8)],
        "vital": list(dict.fromkeys(each.name for each in ship.outfit.vital_points)),
    }
    yield from (say.say(f"specific.{key}") for key in ("loading", "closures"))
    yield from (say.say(f"specific.{key}", names=", ".join(names)) for key, names in named.items() if names)
    yield say.say("specific.timber" if ship.outfit.timber else "specific.cargo")


def specific_precautions(dossier: Dossier, say: Describer, floodings: Sequence[Consequence]) -> Section:
    blocks: list[Block] = [
        Items(list(_relied_on(say, floodings)), is_numbered=True),
        _conditions(dossier, say),
        _own(say, say.ship.spec.booklet.specific_precautions, "specific_precautions"),
    ]
    return Section(say.say("specific.title"), blocks)


def advice(say: Describer) -> Section:
    def topic(name: str, keys: Sequence[str]) -> Section:
        points: list[str | Gap] = [say.say(f"advice.{name}.{key}") for key in keys]
        return Section(say.say(f"advice.{name}.title"), [Items(points)])

    topics = [topic(name, keys) for name, keys in _ADVICE.items()]
    own = _own(say, say.ship.spec.booklet.advice, "advice")
    return Section(say.say("advice.title"), [Paragraph(say.say("advice.judgement")), *topics, own])
