"""TOML text becomes plain data."""

import tomllib
from pathlib import Path
from typing import Any

from hullgeom.text import decode
from stability._inputs import read_file
from stability.errors import InputError

MOST_BYTES = 5_000_000
MOST_DEPTH = 32

TOO_DEEP = f"is nested more than {MOST_DEPTH} deep. Write it with fewer levels of keys and lists."
_REMEDY = (
    'Correct or remove that line. Use plain ASCII signs, and straight quotes for text and frames, as in "#42". '
    "Write numbers as 0.5, true and false in small letters, and / between folders. Give each key once, and a "
    "list either as a file name or as entries."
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


def parse_toml(text: str) -> dict[str, Any]:
    try:
        data = tomllib.loads(text)
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except ValueError as error:
        raise InputError(f"is not valid TOML: {error}. {_REMEDY}") from error
    if is_too_deep(data):
        raise InputError(TOO_DEEP)
    return data


def decode_toml(content: bytes) -> tuple[dict[str, Any], str | None]:
    """The keys, and the name of the encoding where that had to be guessed."""
    text, guess = decode(content)
    return parse_toml(text), guess


def read_toml(path: Path) -> tuple[dict[str, Any], str | None]:
    return decode_toml(read_file(path, MOST_BYTES))
