"""A copy of a ship file with some keys set, which keeps the comments and the layout."""

import codecs
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from hullgeom.errors import GeometryError
from hullgeom.text import decode, read_limited
from stability.model.geometry.hull import file_beside
from stability.model.problems import Problems
from stability.model.ship import Ship
from stability.shipfile.file_keys import file_keys
from stability.shipfile.overrides import apply_overrides, followed_by, plain
from stability.shipfile.tables.lists import TABLES, expand_tables
from stability.shipfile.toml_editing import edited
from stability.shipfile.toml_file import MOST_BYTES, parse_toml


def _seen_from(folder: Path, name: str, new_folder: Path) -> str:
    if file_beside(Path(), name).is_absolute() or folder.resolve() == new_folder.resolve():
        return name
    path = file_beside(folder, name)
    path = path.parent.resolve() / path.name
    try:
        return Path(os.path.relpath(path, new_folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.as_posix()


class Rewriter:
    """Holds the file as it was when this was made. `notes` says what a copy cannot keep."""

    def __init__(self, ship: Ship) -> None:
        self._ship, self._folder, self.notes = ship, Path(ship.source).parent, list[str]()
        try:
            self._bytes = read_limited(Path(ship.source), MOST_BYTES)
        except GeometryError as error:
            raise ship.error(str(error)) from error
        self._text, guess = decode(self._bytes)
        self._is_utf8 = guess is None and b"\0" not in self._bytes
        if not self._is_utf8:
            self.notes.append("the new file is written as UTF-8, which this one is not.")

    def _data(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """A table in another file stays there, unless one of its rows is changed."""
        data, problems = parse_toml(self._text), Problems(self._ship.source)
        overrides = followed_by(self._ship.overrides, values)
        files = {k: v for k, v in overrides.items() if "." not in k and isinstance(v, str | os.PathLike)}
        apply_overrides(data, files, problems)
        changed = [key.partition(".")[0] for key in overrides if "." in key]
        tables = {key: data[key] for key in changed if key in TABLES and isinstance(data.get(key), str)}
        for key, name in tables.items():
            self.notes.append(f"a row of {name} was set, so the new file lists the {key} itself.")
        expand_tables(tables, self._folder, problems)
        data |= tables
        apply_overrides(data, {key: value for key, value in overrides.items() if key not in files}, problems)
        problems.stop_if_any()
        return plain(data)

    def copy(self, values: Mapping[str, Any], folder: Path) -> bytes:
        """With the ship's overrides and then `values` set, for a file in `folder`."""
        data = self._data(values)
        for node, key in list(file_keys(data)):
            node[key] = _seen_from(self._folder, node[key], folder)
        if (text := edited(self._text, data)) is None:
            self.notes.append(
                "its layout could not be edited in place, so the new file has none of its comments."
            )
            text = tomlkit.dumps(data)
        if b"\r\n" in self._bytes.replace(b"\0", b""):
            text = text.replace("\n", "\r\n")
        # The mark tells an editor that is used to another encoding.
        has_mark = self._bytes.startswith(codecs.BOM_UTF8) or not self._is_utf8
        return text.encode("utf-8-sig" if has_mark else "utf-8")
