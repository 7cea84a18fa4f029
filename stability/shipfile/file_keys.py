"""The keys of a ship file that name other files."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from stability.model.geometry.hull import file_beside
from stability.shipfile.tables.lists import TABLES


def file_keys(node: Any, is_top: bool = True) -> Iterator[tuple[dict[str, Any], str]]:
    """Each table and key that holds the name of another file."""
    if isinstance(node, list):
        for item in node:
            yield from file_keys(item, False)
    elif isinstance(node, dict):
        for key, value in node.items():
            if isinstance(value, str) and (key in TABLES if is_top else key == "file"):
                yield node, key
            elif not (is_top and key == "planes"):
                yield from file_keys(value, False)


def named_files(data: dict[str, Any], folder: Path) -> list[Path]:
    return [file_beside(folder, node[key]) for node, key in file_keys(data)]
