"""Results as JSON."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

from stability.version import VERSION

UNITS = {"length": "m", "mass": "t", "angle": "deg", "time": "s"}


@cache
def _keys(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind) if field.metadata.get("json", True))


def _plain(value: Any) -> dict[str, Any]:
    if isinstance(value, Mapping):
        return dict(value)
    if is_dataclass(value):
        return {key: getattr(value, key) for key in _keys(type(value))}  # type: ignore[arg-type]
    raise TypeError(f"{type(value).__name__} has no JSON form")


def json_document(ship_name: str, result: Any, warnings: tuple[str, ...], further: Mapping[str, Any]) -> str:
    """One strict JSON document: the result's fields, with the release and the units."""
    heading = {"version": VERSION, "units": UNITS, "ship": ship_name, "warnings": warnings}
    return json.dumps(heading | _plain(result) | dict(further), default=_plain, allow_nan=False)
