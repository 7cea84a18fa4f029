"""Finds the messages behind a text that a calculation wrote in English, so that it can be reworded.

The English messages of engine.toml are the patterns. A text is reworded whole or not at all, and its
figures and names are carried over as they stand.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping

PART = "engine."
_FIELD = re.compile(r"\{([a-z_]+)(\d?)(?::[^{}]*)?\}")
# What a field may hold, by its name. A "text" is itself recognised.
_HOLDS = {
    "n": r"[-+−]?\d[\d,]*(?:\.\d+)?(?:e[-+]?\d+)?",
    "name": r'[^"]+',
    "names": r'"[^"]+"(?:, "[^"]+")*',
    "key": r"[a-z_0-9.\[\]]+",
    "clause": r"(?:[CP] )?\d[\d.]+(?:-\d+)?(?:\(\w\))*",
    "any": r".+?",
    "text": r".+",
}
_SEPARATOR = re.compile(r'(?:: |; |, |(?<=\.) )(?=(?:[^"]*"[^"]*")*[^"]*$)')  # outside quotation marks
_MOST_PARTS = 12
_ONLY_SAID = ("engine.data.and", "engine.data.or", "engine.data.in_file")


def _pattern(message: str) -> re.Pattern[str]:
    pieces = _FIELD.split(message)
    fields = [
        f"(?P<{kind}{n}>{_HOLDS.get(kind, '.+?')})"
        for kind, n in zip(pieces[1::3], pieces[2::3], strict=True)
    ]
    return re.compile(
        "".join(re.escape(text) + field for text, field in zip(pieces[::3], [*fields, ""], strict=True))
    )


class Recogniser:
    """`say` fills in a message by its key, and `join` puts texts together with a separator."""

    def __init__(
        self, english: Mapping[str, str], say: Callable[..., str], join: Callable[[Iterable[str], str], str]
    ) -> None:
        self._say, self._join, self._known = say, join, dict[str, str | None]()
        self._by_start: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for key, message in english.items():
            if key.startswith(PART) and not key.startswith(_ONLY_SAID):
                self._by_start["" if message.startswith("{") else message[0]].append((key, message))
        self._patterns: dict[str, re.Pattern[str]] = {}

    def _whole(self, text: str) -> str | None:
        for key, message in (*self._by_start[text[:1]], *self._by_start[""]):
            if key not in self._patterns:
                self._patterns[key] = _pattern(message)
            if match := self._patterns[key].fullmatch(text):
                fields = match.groupdict().items()
                values = {
                    name: self.reworded(each) if name.startswith("text") else each for name, each in fields
                }
                if None not in values.values():
                    return self._say(key, **values)
        return None

    def _in_parts(self, text: str) -> str | None:
        separators = list(_SEPARATOR.finditer(text))
        for each in separators if len(separators) < _MOST_PARTS else ():
            if (head := self._whole(text[: each.start()])) and (tail := self.reworded(text[each.end() :])):
                return self._join([head, tail], each[0])
        return None

    def reworded(self, text: str) -> str | None:
        """None where any part of it is not known."""
        if text not in self._known:
            self._known[text] = self._whole(text) or self._in_parts(text)
        return self._known[text]
