"""The document model as HTML. Every text goes through `escape`, and every drawing into an image."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources.abc import Traversable
from typing import Any

from jinja2 import Environment, StrictUndefined

from stability.reports import document as model
from stability.reports.document import Block, Cell, Gap, Section
from stability.reports.translate import Phrase, Words, versions

_DEEPEST_HEADING = 6
_SHORT = 14  # letters; a column of such texts is never wrapped


def filled_page(folder: Traversable, name: str, scripts: Sequence[str], /, **values: Any) -> str:
    """The template NAME.html, with NAME.css and the scripts within it, so that it asks for nothing."""
    template, style, *parts = (
        (folder / each).read_text(encoding="utf-8") for each in (f"{name}.html", f"{name}.css", *scripts)
    )
    engine = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    engine.policies["json.dumps_kwargs"] = {
        "ensure_ascii": False,
        "separators": (",", ":"),
        "allow_nan": False,
    }
    return engine.from_string(template).render(style=style, script="\n".join(parts), **values)


def _column_class(cells: Sequence[Cell]) -> str:
    if any(isinstance(cell, int | float | model.Number) for cell in cells):
        return ' class="n"'
    return ' class="short"' if all(len(model.shown(cell)) <= _SHORT for cell in cells) else ""


class Markup:
    """Writes blocks in the languages of `words`."""

    def __init__(self, words: Words) -> None:
        self._words = words

    def text(self, text: str) -> str:
        if not isinstance(text, Phrase) or len(versions(text)) == 1:
            return escape(text)
        pairs = zip(self._words.languages, text.versions, strict=True)
        spans = (f'<span lang="{escape(language)}">{escape(each)}</span>' for language, each in pairs)
        return f'<span class="both">{" ".join(spans)}</span>'

    def _value(self, cell: Cell, decimals: int = 2) -> str:
        if isinstance(cell, Gap):
            return f'<mark class="gap">{self.text(cell.text)}</mark>'
        return self.text(model.shown(cell, decimals))

    def _table(self, table: model.Table) -> Iterator[str]:
        columns = table.columns
        kinds = [_column_class([row[place] for row in table.rows]) for place in range(len(columns))]
        yield f'<div class="scroll"><table data-name="{escape(table.name)}">'
        yield f"<caption>{self.text(table.caption)}</caption>" if table.caption else ""
        yield "<thead><tr>"
        for column, kind in zip(columns, kinds, strict=True):
            unit = f' <span class="unit">({self.text(column.unit)})</span>' if column.unit else ""
            yield f'<th scope="col"{kind}>{self.text(column.heading)}{unit}</th>'
        yield "</tr></thead><tbody>"
        for row in table.rows:
            cells = zip(row, columns, kinds, strict=True)
            yield "<tr>" + "".join(f"<td{kind}>{self._value(cell, c.decimals)}" for cell, c, kind in cells)
        yield "</tbody></table></div>"

    def _picture(self, picture: model.Picture) -> str:
        source = "data:image/svg+xml;base64," + b64encode(picture.svg).decode()
        caption = f"<figcaption>{self.text(picture.caption)}</figcaption>" if picture.caption else ""
        return f'<figure><img src="{source}" alt="{escape(picture.caption)}">{caption}</figure>'

    def _group(self, group: model.Group, place: str, depth: int) -> str:
        if not group.shares:
            return f'<div class="group">{self.blocks(group.blocks, place, depth)}</div>'
        widths = " ".join(f"minmax(0,{share:g}fr)" for share in group.shares)
        parts = "".join(f"<div>{self.blocks([block], place, depth)}</div>" for block in group.blocks)
        return f'<div class="beside" style="--widths:{widths}">{parts}</div>'

    def _section(self, section: Section, place: str, depth: int) -> str:
        tag = f"h{min(depth, _DEEPEST_HEADING)}"
        number = place.partition(":")[2]
        kind = ' class="landscape"' if section.is_landscape else ""
        heading = f'<{tag}><span class="number">{number}</span>{self.text(section.title)}</{tag}>'
        inner = self.blocks(section.blocks, f"{place}.", depth + 1)
        return f'<section id="{escape(place)}"{kind}>{heading}{inner}</section>'

    def _leaf(self, block: Block) -> str:
        match block:
            case model.Paragraph():
                return f'<p class="{block.style}">{self.text(block.text)}</p>'
            case model.Items():
                tag = "ol" if block.is_numbered else "ul"
                return (
                    f"<{tag}>"
                    + "".join(f"<li>{self._value(each)}</li>" for each in block.items)
                    + f"</{tag}>"
                )
            case model.Facts():
                pairs = (
                    f"<dt>{self.text(label)}</dt><dd>{self._value(value)}</dd>" for label, value in block.rows
                )
                return f"<dl>{''.join(pairs)}</dl>"
            case model.Table():
                return "".join(self._table(block))
            case model.Picture():
                return self._picture(block)
            case Gap():
                return f"<p>{self._value(block)}</p>"
        raise TypeError(f"a {type(block).__name__} has no HTML")

    def blocks(self, blocks: Sequence[Block], place: str, depth: int) -> str:
        """`place` is how the ids of sections start, such as "booklet:" or "booklet:3."."""
        parts = []
        count = 0
        for block in blocks:
            if isinstance(block, Section):
                parts.append(self._section(block, f"{place}{(count := count + 1)}", depth))
            elif isinstance(block, model.Group):
                parts.append(self._group(block, place, depth))
            else:
                parts.append(self._leaf(block))
        return "\n".join(parts)

    def document(self, document: model.Document) -> str:
        place = f"{document.name}:"
        links = "".join(
            f'<li><a href="#{escape(place)}{number}">{self.text(section.title)}</a></li>'
            for number, section in enumerate(document.sections, 1)
        )
        contents = f'<nav class="contents"><h3>{self.text(self._words("common.contents"))}</h3><ol>{links}</ol></nav>'
        cover, body = (self.blocks(blocks, place, 3) for blocks in (document.cover, document.sections))
        return f"<h2>{self.text(document.title)}</h2>{cover}{contents}{body}"
