"""Set keys of a ship file from outside it."""

import copy
import os
from collections.abc import Mapping
from typing import Any

from stability.errors import InputError, suggestion
from stability.model.problems import Problems
from stability.shipfile.tables.origins import Unreadable
from stability.shipfile.toml_file import MOST_DEPTH, TOO_DEEP, is_too_deep, parse_toml

_ALTERNATIVES = {"kg": "gm", "gm": "kg", "file": "box", "box": "file"}
_AMOUNTS = {"filling", "volume", "mass"}  # of a tank's liquid


def parse_assignment(text: str) -> tuple[str, Any]:
    """KEY=VALUE, with the value written as in TOML. Text needs no quotes."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {text}: write it as KEY=VALUE, such as --set draughts.deepest.kg=7.5")
    try:
        return key.strip(), parse_toml(f"value = {value}")["value"]
    except InputError:
        return key.strip(), value.strip()


def named_entry(entries: list[Any], path: str) -> tuple[int, str]:
    """The entry that the path starts with, by name or by place from 0, and the rest of the path."""
    tables = [(n, e) for n, e in enumerate(entries) if isinstance(e, dict)]
    names = {str(e[key]): n for key in ("compartment", "name") for n, e in tables if key in e}
    labels = {str(place): place for place in range(len(entries))} | names
    for label in sorted(labels, key=len, reverse=True):  # A name may hold dots itself.
        for written in (label, f'"{label}"'):
            if path == written or path.startswith(written + "."):
                return labels[label], path[len(written) + 1 :]
    head = path.partition(".")[0]
    raise InputError(f'there is no entry "{head}". {suggestion(head, names or labels)}')


def _assign(node: Any, path: str, value: Any) -> None:
    if isinstance(node, Unreadable):
        return  # Its own error is reported, and says more.
    if isinstance(node, list):
        place, rest = named_entry(node, path)
        if rest:
            _assign(node[place], rest, value)
        else:
            node[place] = value
    elif not isinstance(node, dict):
        raise InputError(f'{node!r} is a single value and has no "{path}". Shorten the key.')
    elif path in node or "." not in path:
        node[path] = value
        node.pop(_ALTERNATIVES.get(path), None)
        if "compartment" in node and path in _AMOUNTS:
            for other in _AMOUNTS - {path}:
                node.pop(other, None)
    else:
        key, _, rest = path.partition(".")
        _assign(node.setdefault(key, {}), rest, value)


def plain(value: Any) -> Any:
    """A caller's tuples and numpy numbers, as TOML would have given them."""
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else copy.deepcopy(value)


def followed_by(overrides: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """Overrides apply in order, so one that is set again goes last, where no other can undo it."""
    return {key: value for key, value in overrides.items() if key not in values} | dict(values)


def apply_overrides(data: dict[str, Any], overrides: Mapping[str, Any], problems: Problems) -> None:
    """Set each dotted key in `data`. Setting kg removes gm, and the other way round."""
    for key, value in overrides.items():
        with problems.at(f"cannot set {key}"):
            if key.count(".") >= MOST_DEPTH or is_too_deep(value):
                raise InputError(f"it {TOO_DEEP}")
            planes, name = data.get("planes"), key.removeprefix("planes.")
            if name != key and isinstance(planes, dict) and name not in planes:
                problems.warn(f"{key} adds a plane that the file does not have. {suggestion(name, planes)}")
            _assign(data, key, plain(value))
