"""A TOML file becomes plain data, within limits that keep a wrong file from taking long."""

import re
import tomllib
from pathlib import Path
from typing import Any

from hullgeom.errors import GeometryError
from hullgeom.text import decode, read_limited
from stability.errors import InputError

MOST_BYTES = 5_000_000
MOST_DEPTH = 32

TOO_DEEP = f"is nested more than {MOST_DEPTH} deep. Write it with fewer levels of keys and lists."

# tomllib needs the square of a dotted key's length, so a long one is refused before it is parsed.
_KEY_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\."""
_LONG_KEY = re.compile(rf"(?:^|[\[{{,])(?:{_KEY_PART}){{{MOST_DEPTH}}}", re.MULTILINE)
_HINTS = (
    (r"^```", "Remove the lines that begin with ```"),
    (r"[“”„‘’]", 'Use straight quotes (")'),
    (r"[\u00a0\u3000\u200b−–＝０-９]", "Retype its spaces, signs and digits as plain ASCII"),
    (r'=\s*"[^"]*\\', "Write / between folders"),
    (r"=\s*-?\d+,\d+\s*(#|$)", "Write a decimal point, not a comma"),
    (r"[=\[,]\s*#\d", 'Put a frame in quotes, such as "#42"'),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true or false in small letters"),
    (r"=\s*-?\.\d", "Write a 0 before the decimal point"),
    (r"=\s*[^\W\d][^\"']*$", "Put text in quotes"),
)


def is_too_deep(value: Any) -> bool:
    level = [value]
    for _ in range(MOST_DEPTH + 1):
        level = [
            child
            for node in level
            if isinstance(node, dict | list | tuple)
            for child in (node.values() if isinstance(node, dict) else node)
        ]
    return bool(level)


def _remedy(text: str, error: ValueError) -> str:
    found = re.search(r"\(at line (\d+),", str(error))
    line = text.split("\n")[int(found[1]) - 1].strip(" \t")[:200] if found else ""
    if "overwrite" in str(error) or "immutable" in str(error) or "twice" in str(error):
        return "Give each key once, and a list either as a file name or as entries"
    return next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "Correct that line")


def parse_toml(text: str) -> dict[str, Any]:
    try:
        data = None if _LONG_KEY.search(text) else tomllib.loads(text)
    except RecursionError:
        data = None
    except ValueError as error:
        raise InputError(f"is not valid TOML: {error}. {_remedy(text, error)}.") from error
    if data is None or is_too_deep(data):
        raise InputError(TOO_DEEP)
    return data


def read_toml(path: Path) -> tuple[dict[str, Any], str | None]:
    """The file's keys, and the name of its encoding where that had to be guessed."""
    try:
        text, guess = decode(read_limited(path, MOST_BYTES))
    except GeometryError as error:
        raise InputError(str(error)) from error
    return parse_toml(text), guess
