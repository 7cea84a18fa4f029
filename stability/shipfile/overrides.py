"""Set keys of a ship file from outside it."""

import os
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any

from stability.errors import InputError, suggestion
from stability.message import Message, joined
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


def _is_new_entry(entries: list[Any], name: str, value: Any) -> bool:
    """It must state its own name, so that a mistyped one adds nothing."""
    names = [each.get("name") for each in entries if isinstance(each, dict)]
    return isinstance(value, dict) and value.get("name") == name and name not in names


def _assign(node: Any, path: str, value: Any) -> None:
    if isinstance(node, Unreadable):
        return  # Its own error is reported, and says more.
    if isinstance(node, list) and _is_new_entry(node, path, value):
        node.append(value)
    elif isinstance(node, list):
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
        _assign(node.setdefault(key, [] if _is_new_entry([], rest, value) else {}), rest, value)


def _plain(value: Any) -> Any:
    """A copy of a caller's value, with tuples, paths and numpy numbers as TOML would have given them."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    return [_plain(item) for item in value] if is_list else value


def plain_keys(source: str, argument: str, given: Any) -> dict[str, Any]:
    """A copy of the keys that a caller gives, which the caller's later changes do not reach."""
    if not isinstance(given, Mapping) or not all(isinstance(key, str) for key in given):
        raise InputError(
            f"{source}: {argument} cannot be {reprlib.repr(given)}. Give a dict whose keys are the ship file's."
        )
    for key, value in given.items():
        if key.count(".") >= MOST_DEPTH or is_too_deep(value):
            raise InputError(f"{source}: cannot set {key}: it {TOO_DEEP}")
    return _plain(given)


def followed_by(overrides: Mapping[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """Overrides apply in order, so one that is set again goes last. A new section drops those within the old."""
    kept = (key for key in overrides if key not in values and key.partition(".")[0] not in values)
    return {key: overrides[key] for key in kept} | dict(values)


def apply_overrides(data: dict[str, Any], overrides: Mapping[str, Any], problems: Problems) -> None:
    """Set each dotted key in `data`. Setting kg removes gm, and the other way round."""
    for key, value in overrides.items():
        with problems.at(f"cannot set {key}"):
            planes = data.get("planes")
            name = key.removeprefix("planes.")
            if name != key and isinstance(planes, dict) and name not in planes:
                problems.warn(joined(" ", Message("ship.new_plane", key=key), suggestion(name, planes)))
            _assign(data, key, _plain(value))
