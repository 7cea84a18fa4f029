"""The flooding results for the master: the booklet's seventh table."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from stability.analyses.damage_control.consequence_diagram import level_of, shown_s
from stability.analyses.damage_control.consequences import Consequence, consequences
from stability.analyses.damage_control.report_data import Dossier
from stability.analyses.damage_control.scenarios import Scenario, by_run, chosen, scenarios, worst_by_draught
from stability.analyses.damage_control.worst_case import worst_of
from stability.reports.document import Block, Cell, Column, Group, Items, Paragraph, Picture, Section, Table
from stability.reports.documents.booklet.flooding_text import (
    NUMERALS,
    assumptions,
    clearance_words,
    crossing_words,
    fate_words,
    heel_words,
    level_words,
    run_label,
)
from stability.reports.drawing.svg import sheet_svg
from stability.reports.plans.damage_sketch import Sketcher
from stability.reports.translate import Words
from stability.rules.solas.required import WEIGHTS

_DRAUGHTS = ("aft", "middle", "forward")


def _column(words: Words, key: str, unit: str = "", decimals: int = 2, share: float = 0) -> Column:
    return Column(words(f"booklet.column.{key}"), unit, decimals, share)


def _zones(dossier: Dossier, words: Words) -> Table:
    limits = dossier.index.zone_limits
    spans = [(space.name, *space.solid.bounds[0]) for space in dossier.ship.compartments]
    rows = [
        (
            number,
            aft,
            forward,
            ", ".join(n for n, low, high in spans if min(high, forward) - max(low, aft) > 0.01),
        )
        for number, (aft, forward) in enumerate(pairwise(limits), 1)
    ]
    columns = [_column(words, "zone"), _column(words, "from", "m"), _column(words, "to", "m")]
    return Table([*columns, _column(words, "spaces", share=1)], rows)


def _summary(floodings: Sequence[Consequence], words: Words) -> Table:
    rows: list[list[Cell]] = []
    for run, group in by_run(floodings).items():
        worst = [each.result.s for each in worst_by_draught(group)]
        marks = [f"{NUMERALS[level_of(s)]} ({shown_s(s, 2):.2f})" for s in worst]
        result = worst_of(group).result
        breached = words(
            "booklet.results.at",
            conditions=words.condition(result.condition),
            remark=", ".join(result.flooded),
        )
        rows.append([run_label(run), *marks, breached])
    draughts = [Column(words.condition(level), share=1) for level in WEIGHTS]
    return Table([_column(words, "zones"), *draughts, _column(words, "worst_breached", share=4)], rows)


def _row(each: Consequence, words: Words) -> list[Cell]:
    lying = each.attitude
    s = each.result.s
    start: list[Cell] = [
        words.condition(each.result.condition),
        NUMERALS[level_of(s)],
        shown_s(s, 2),
    ]
    if lying is None:
        return [*start, None, None, None, None, None, fate_words(each, words)]
    nearest = words.join([clearance_words(point, words) for point in each.nearest[:2]], "; ")
    return [*start, *lying[:3], heel_words(lying.heel, words), lying.gm, nearest or None]


def _remarks(scenario: Scenario, words: Words) -> Iterator[str]:
    """What holds at every draught is said once."""
    said: dict[str, list[str]] = {}
    for each in scenario.by_draught:
        why = [words.engine(each.result.reason)] if each.result.s < 1 and each.attitude else []
        crossing = crossing_words(each, words)
        for line in (
            *why,
            *assumptions(each, words),
            *([words.join(crossing, " ")] if crossing else []),
        ):
            said.setdefault(line, []).append(words.condition(each.result.condition))
    for line, conditions in said.items():
        everywhere = len(conditions) == len(scenario.by_draught)
        yield (
            line
            if everywhere
            else words("booklet.results.at", conditions=words.join(conditions, "; "), remark=line)
        )


def _sketch(each: Consequence, sketcher: Sketcher) -> Picture:
    result = each.result
    reached = [name for name in each.wet if name not in result.flooded]
    lying = each.attitude
    waterline = lying and (lying.middle, lying.forward - lying.aft, lying.heel)
    return Picture(sheet_svg(sketcher.sheet(result.flooded, reached, waterline)))


def _card(scenario: Scenario, sketcher: Sketcher, words: Words) -> Section:
    worst = scenario.worst
    runs = ", ".join(map(run_label, scenario.runs))
    title = words("booklet.results.breached", zones=runs, names=", ".join(scenario.flooded))
    verdict = words(
        "booklet.results.worst",
        level=level_words(worst.result.s, words),
        condition=words.condition(worst.result.condition),
    )
    level = Paragraph(verdict, "warning" if worst.result.s == 0 else "plain")
    columns = [
        _column(words, "condition", share=2),
        _column(words, "level"),
        Column("s"),
        *(_column(words, key, "m") for key in _DRAUGHTS),
        _column(words, "heel", "°", share=1.2),
        Column("GM", "m"),
        _column(words, "nearest", share=5),
    ]
    table = Table(columns, [_row(each, words) for each in scenario.by_draught])
    remarks = list(_remarks(scenario, words))
    top = Group([level, _sketch(worst, sketcher)], (2, 3))
    return Section(title, [Group([top, table, *([Items(remarks)] if remarks else [])])])


def _cards(dossier: Dossier, shown: Sequence[Scenario], words: Words) -> Iterator[Section]:
    sketcher = Sketcher(dossier.ship)
    for count, group in groupby(shown, lambda each: len(each.zones)):
        title = (
            words("booklet.results.one_zone") if count == 1 else words("booklet.results.zones", count=count)
        )
        yield Section(title, [_card(each, sketcher, words) for each in group])


def flooding_results(dossier: Dossier, words: Words) -> Section:
    floodings = consequences(dossier)
    every = scenarios(floodings)
    shown = chosen(floodings)
    extent = "all_shown" if len(shown) == len(every) else "some_shown"
    guide = ("levels", "draughts", "sketch", "lesser")
    blocks: list[Block] = [
        Paragraph(words("booklet.results.warning"), "warning"),
        Items([words(f"booklet.results.guide.{key}") for key in guide]),
        Paragraph(words(f"booklet.results.{extent}", shown=len(shown), count=len(every)), "note"),
        Section(words("booklet.results.zones_title"), [_zones(dossier, words)]),
        Section(
            words("booklet.results.summary_title"),
            [
                Paragraph(words("booklet.results.summary")),
                Paragraph(words("diagram.guide.worst")),
                _summary(floodings, words),
            ],
        ),
        *_cards(dossier, shown, words),
    ]
    return Section(words("booklet.results.title"), blocks)


def _full_row(each: Consequence, words: Words) -> list[Cell]:
    result = each.result
    lowest = each.nearest[0] if each.nearest else None
    runs = dict.fromkeys(run_label(case.zones) for case in each.cases)
    lists = (runs, result.flooded, result.reached, result.cut, result.full_tanks)
    return [
        words.condition(result.condition),
        *(", ".join(names) or None for names in lists),
        each.governs[0] if each.governs else None,
        result.s,
        *(each.attitude or [None] * 5),
        lowest.name if lowest else None,
        lowest.height if lowest else None,
        ", ".join(name for crossing in each.crossings for name in crossing.devices) or None,
        max((crossing.time for crossing in each.crossings), default=None),
        words.engine(result.reason),
    ]


def flooding_table(dossier: Dossier, words: Words) -> Table:
    """Every flooding, for the workbook."""
    columns = [
        *(
            _column(words, key)
            for key in ("condition", "zones", "breached", "reached", "cut", "full_tanks", "case")
        ),
        Column("s", decimals=4),
        *(_column(words, key, "m", 3) for key in _DRAUGHTS),
        _column(words, "signed_heel", "°"),
        Column("GM", "m", 3),
        _column(words, "lowest"),
        _column(words, "clearance", "m", 3),
        _column(words, "devices"),
        _column(words, "time", "s", 0),
        _column(words, "reason"),
    ]
    rows = [_full_row(each, words) for each in consequences(dossier)]
    return Table(columns, rows, words("booklet.results.title"), "flooding-results")
