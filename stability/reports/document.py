"""A document, in no format. Every string in it is plain text, and never markup.

A string that is a `Phrase` has a version for each language, which a format may set side by side.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple


@dataclass(frozen=True)
class Gap:
    """Something that was not given or could not be computed, marked so that no reader overlooks it."""

    text: str


class Number(NamedTuple):
    """A number with its own decimals, for a column that holds several kinds."""

    value: float
    decimals: int


# None is "does not apply", and is shown as a dash. It is not a gap.
Cell = str | int | float | Number | Gap | None


@dataclass(frozen=True)
class Column:
    """`decimals` is for showing floats; a workbook keeps every digit. `share` is a text column's width."""

    heading: str
    unit: str = ""
    decimals: int = 2
    share: float = 0  # of the width that the other columns leave; 0 fits the column to its content


@dataclass(frozen=True)
class Table:
    """A table with a `name`, such as "openings", is also a sheet of the workbook and a CSV file."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    caption: str = ""
    name: str = ""


@dataclass(frozen=True)
class Facts:
    """Labels, each with its value."""

    rows: Sequence[tuple[str, Cell]]


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["plain", "note", "warning", "formula"] = "plain"


@dataclass(frozen=True)
class Items:
    """A list."""

    items: Sequence[str | Gap]
    is_numbered: bool = False


@dataclass(frozen=True)
class Picture:
    """An SVG drawing, made to fit its place on the page."""

    svg: bytes
    caption: str = ""


@dataclass(frozen=True)
class Group:
    """Blocks that stay on one page. With `shares`, they stand side by side in those widths."""

    blocks: Sequence["Block"]
    shares: Sequence[float] = ()


@dataclass(frozen=True)
class Section:
    """A heading and what comes under it. A landscape section has its own pages, and is never in a group."""

    title: str
    blocks: Sequence["Block"]
    is_landscape: bool = False


Block = Section | Group | Paragraph | Items | Facts | Table | Picture | Gap


@dataclass(frozen=True)
class Document:
    """`name` is the stem of its file. `cover` stands under the title, before the contents."""

    name: str
    title: str
    sections: Sequence[Section]
    cover: Sequence[Block] = ()


def walk(blocks: Sequence[Block]) -> Iterator[Block]:
    """Every block, however deep, in reading order."""
    for block in blocks:
        yield block
        if isinstance(block, Section | Group):
            yield from walk(block.blocks)


def shown(cell: Cell, decimals: int = 2) -> str:
    """A cell as a reader sees it."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:z.{decimals}f}"
    if isinstance(cell, Number):
        return f"{cell.value:z.{cell.decimals}f}"
    if isinstance(cell, Gap):
        return cell.text
    return "–" if cell is None else str(cell)
