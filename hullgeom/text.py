"""Bytes become text, however an editor or a spreadsheet saved them. This module is frozen.

Ship files, tables and text hulls that released versions have loaded rely on its guess between Shift-JIS and
Windows-1252. Any change could turn their names into other letters, or stop them loading, and neither chardet nor
charset-normalizer reads a short table as well. So add nothing here, and guess an encoding nowhere else. Where a
user states an encoding, it goes straight to the codec.
"""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _declared_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte of each ASCII character.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > min(len(data), 2000) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _as_japanese(data: bytes) -> str | None:
    """The text as Shift-JIS, unless it looks more like accented Latin letters inside words."""
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        return None
    # Latin letters and the no-break space often land on codes that Shift-JIS leaves undefined.
    if any("\ue000" <= letter <= "\uf8ff" for letter in set(text)):
        return None
    foreign = [place for place, letter in enumerate(text) if not letter.isascii()]
    lone_in_word = [
        place
        for place in foreign
        if (around := text[max(place - 1, 0) : place] + text[place + 1 : place + 2]).isascii()
        and any(letter.isalpha() for letter in around)
    ]
    return text if 2 * len(lone_in_word) < len(foreign) else None


def decode(data: bytes) -> tuple[str, str | None]:
    """The text with plain line ends, and the name of its encoding where that had to be guessed."""
    guess = None
    try:
        text = data.decode(_declared_encoding(data))
    except UnicodeDecodeError:
        japanese = _as_japanese(data)
        text, guess = (
            (japanese, "Shift-JIS") if japanese else (data.decode("cp1252", "replace"), "Windows-1252")
        )
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a"), guess
