"""Blocks as plain text. Nothing in a cell is ever read as markup, or cut short."""

import textwrap
from collections.abc import Iterable, Iterator

from rich.cells import cell_len, set_cell_size

from stability.reports.document import (
    Block,
    Cell,
    Column,
    Facts,
    Gap,
    Group,
    Items,
    Number,
    Paragraph,
    Section,
    Table,
    shown,
)

_WIDTH = 100


def _hanging(lead: str, text: str) -> str:
    """Text wrapped under the end of its lead."""
    indent = " " * cell_len(lead)
    wrapped = textwrap.wrap(text, _WIDTH - len(indent), break_long_words=False, break_on_hyphens=False)
    return lead + f"\n{indent}".join(wrapped)


def _text(cell: Cell, column: Column) -> str:
    """A whole number with a unit is a measure, and not a count."""
    return shown(float(cell) if column.unit and isinstance(cell, int) else cell, column.decimals, "-")


def cell_texts(table: Table) -> list[list[str]]:
    return [list(map(_text, row, table.columns)) for row in table.rows]


def _column(column: Column, cells: list[Cell]) -> list[str]:
    """Its heading, rule and cells, all of one width. Only a column of text is set to the left."""
    heading = column.heading if column.terminal == "bare" else column.label
    texts = [heading, *(_text(cell, column) for cell in cells)]
    width = max(map(cell_len, texts))
    texts.insert(1, "-" * width)
    has_numbers = any(isinstance(cell, int | float | Number) for cell in cells)
    if (
        has_numbers
        or column.unit
        or column.terminal == "right"
        or not any(cell is not None for cell in cells)
    ):
        return [" " * (width - cell_len(text)) + text for text in texts]
    return [set_cell_size(text, width) for text in texts]


def _table(table: Table) -> Iterator[str]:
    columns = list(enumerate(table.columns))
    beside = [
        _column(each, [row[n] for row in table.rows]) for n, each in columns if each.terminal != "below"
    ]
    heading, rule, *lines = ("  ".join(line).rstrip() for line in zip(*beside, strict=True))
    yield from filter(None, (table.caption, heading, rule))
    for line, row in zip(lines, table.rows, strict=True):
        yield line
        if below := [(f"    {each.heading}:", row[n]) for n, each in columns if each.terminal == "below"]:
            yield from _facts(Facts(below), gap=1)


def _facts(facts: Facts, gap: int = 2) -> Iterator[str]:
    width = max(cell_len(label) for label, _ in facts.rows) + gap
    return (_hanging(set_cell_size(label, width), shown(value, dash="-")) for label, value in facts.rows)


def _lines(block: Block) -> Iterator[str]:
    match block:
        case Section(title, blocks):
            yield _hanging("", title)
            yield from _lines(Group(blocks))
        case Group(blocks):
            yield from (line for each in blocks for line in _lines(each))
        case Paragraph(text, "formula"):
            yield text
        case Paragraph(text) | Gap(text):
            yield _hanging("", text)
        case Items(items, is_numbered):
            for count, item in enumerate(items, 1):
                yield _hanging(f"{count:>3}. " if is_numbered else "  - ", shown(item))
        case Facts():
            yield from _facts(block)
        case Table():
            yield from _table(block)


def terminal(blocks: Iterable[Block]) -> str:
    """A blank line parts the blocks, but not those within a section or a group. Pictures are left out."""
    return "\n\n".join("\n".join(_lines(block)) for block in blocks)
