"""Numbers as people write them: with a decimal point or comma, thousands marks, or full-width digits."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from spreadsheets.errors import SheetError

_LOOKALIKES = str.maketrans(dict.fromkeys("−‐‑‒–—ー", "-") | {"’": "'"})
_PLAIN = re.compile(r"[+-]?(?:\d+(?:([.,])\d*)?|([.,])\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)


def plain_spelling(text: str) -> str:
    """With ASCII in place of full-width characters and typographic minus signs."""
    if text.isascii():
        return text
    # Superscripts and fractions stay as they are: 10² is not 102.
    kept = (c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text)
    return "".join(kept).translate(_LOOKALIKES)


def looks_like_number(text: str) -> bool:
    text = plain_spelling(text)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


@dataclass(frozen=True)
class Notation:
    """The marks that a file's unmistakable numbers use. They settle what 1,234 means in it."""

    decimal: frozenset[str] = frozenset()
    thousands: frozenset[str] = frozenset()

    @classmethod
    def of(cls, texts: Iterable[str]) -> Self:
        decimal = set()
        thousands = set()
        for text in map(plain_spelling, texts):
            if _EITHER.fullmatch(text):
                continue
            if found := _PLAIN.fullmatch(text):
                # "1." is as likely an item's number as a decimal.
                decimal.add((found[1] or found[2]) if text[-1].isdigit() else None)
            elif found := _GROUPED.fullmatch(text):
                thousands.add(found[1])
                decimal.add(found[2])
        return cls(frozenset(filter(None, decimal)), frozenset(thousands))

    def _is_decimal(self, mark: str, text: str) -> bool:
        if mark in self.thousands and mark not in self.decimal:
            return False
        if mark not in self.thousands and (self.decimal or {"."}) == {mark}:
            return True
        raise SheetError(
            f'"{text}" may mean {text.replace(mark, "")} or a thousandth of that. '
            f"Write {text.replace(mark, '')} or {text}0."
        )

    def number(self, text: str) -> float | None:
        """The finite number that the text spells, or None. Raises SheetError if it spells two."""
        text = plain_spelling(text)
        if (found := _EITHER.fullmatch(text)) and not self._is_decimal(found[1], text):
            text = text.replace(found[1], "")
        elif not _PLAIN.fullmatch(text):
            if not (found := _GROUPED.fullmatch(text)):
                return None
            text = text.replace(found[1], "")
        value = float(text.replace(",", "."))
        return value if math.isfinite(value) else None
