"""Plain-text tables. Nothing in a cell is ever read as markup, or cut short."""

import math
import textwrap
from collections.abc import Iterable, Sequence

from rich.cells import cell_len

_WIDTH = 100


def number(value: float | None, decimals: int = 3) -> str:
    """A dash for no value, and never a minus sign on zero."""
    return "-" if value is None else f"{round(value, decimals) + 0.0:.{decimals}f}"


def decimals_for(size: float, least: int) -> int:
    """Enough to show a value of this size to four figures."""
    return max(least, 3 - math.floor(math.log10(size))) if 1e-12 < size < math.inf else least


def table(header: Sequence[str], rows: Iterable[Sequence[str]], left: Iterable[int] = (0,)) -> str:
    """Columns are set to the right, except those listed in `left`."""
    lines, left = [header, *rows], set(left)
    widths = [max(cell_len(line[column]) for line in lines) for column in range(len(header))]
    lines.insert(1, ["-" * width for width in widths])

    def padded(column: int, cell: str) -> str:
        padding = " " * (widths[column] - cell_len(cell))
        return cell + padding if column in left else padding + cell

    return "\n".join("  ".join(padded(*cell) for cell in enumerate(line)).rstrip() for line in lines)


def facts(pairs: Iterable[tuple[str, str]]) -> str:
    """Labels and values, one pair to a line."""
    pairs = list(pairs)
    width = max(cell_len(label) for label, _ in pairs) + 2
    return "\n".join(hanging(label + " " * (width - cell_len(label)), value) for label, value in pairs)


def hanging(lead: str, text: str) -> str:
    """Text wrapped under the end of its lead."""
    indent = " " * cell_len(lead)
    wrapped = textwrap.wrap(text, _WIDTH - len(indent), break_long_words=False, break_on_hyphens=False)
    return lead + f"\n{indent}".join(wrapped)


def paragraphs(*parts: str) -> str:
    return "\n\n".join(part for part in parts if part)


def heel_words(heel: float) -> str:
    if abs(heel) < 0.005:
        return "upright"
    return f"{abs(heel):.2f}° to {'starboard' if heel > 0 else 'port'}"
