"""Set keys of a ship file from outside it."""

import copy
import tomllib
from collections.abc import Mapping
from typing import Any

from stability.errors import InputError, suggestion
from stability.model.problems import Problems

_ALTERNATIVES = {"kg": "gm", "gm": "kg", "file": "box", "box": "file"}


def parse_assignment(text: str) -> tuple[str, Any]:
    """KEY=VALUE, with the value written as in TOML. Text needs no quotes."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {text}: write it as KEY=VALUE, such as --set draughts.deepest.kg=7.5")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip()


def _entry(entries: list[Any], path: str) -> tuple[int, str]:
    """The entry that the path starts with, by name or by place from 0, and the rest of the path."""
    names = {str(e["name"]): n for n, e in enumerate(entries) if isinstance(e, dict) and "name" in e}
    labels = {str(place): place for place in range(len(entries))} | names
    for label in sorted(labels, key=len, reverse=True):  # A name may hold dots itself.
        for written in (label, f'"{label}"'):
            if path == written or path.startswith(written + "."):
                return labels[label], path[len(written) + 1 :]
    head = path.partition(".")[0]
    raise InputError(f'there is no entry "{head}". {suggestion(head, names or labels)}')


def _assign(node: Any, path: str, value: Any) -> None:
    if isinstance(node, list):
        place, rest = _entry(node, path)
        if rest:
            _assign(node[place], rest, value)
        else:
            node[place] = value
    elif not isinstance(node, dict):
        raise InputError(f'{node!r} is a single value and has no "{path}". Shorten the key.')
    elif path in node or "." not in path:
        node[path] = value
        node.pop(_ALTERNATIVES.get(path), None)
    else:
        key, _, rest = path.partition(".")
        _assign(node.setdefault(key, {}), rest, value)


def _plain(value: Any) -> Any:
    """A caller's tuples and numpy numbers, as TOML would have given them."""
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else copy.deepcopy(value)


def apply_overrides(data: dict[str, Any], overrides: Mapping[str, Any], problems: Problems) -> None:
    """Set each dotted key in `data`. Setting kg removes gm, and the other way round."""
    for key, value in overrides.items():
        with problems.at(f"cannot set {key}"):
            planes, name = data.get("planes"), key.removeprefix("planes.")
            if name != key and isinstance(planes, dict) and name not in planes:
                problems.warn(f"{key} adds a plane that the file does not have. {suggestion(name, planes)}")
            _assign(data, key, _plain(value))
