"""Read a ship file."""

import os
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from hullgeom.cache import remembered
from hullgeom.formats.readers import SUFFIXES
from hullgeom.inputs import note_inputs, recording_inputs
from stability.errors import InputError
from stability.model.build import build_ship
from stability.model.problems import Problems
from stability.model.schema import FORMAT, ShipSpec
from stability.model.ship import Ship
from stability.shipfile.locations import rows_by_entry
from stability.shipfile.overrides import apply_overrides
from stability.shipfile.toml_file import read_toml
from stability.shipfile.validation import Fault, check_format, validate

_parsed = remembered(read_toml)


def _read(path: Path, problems: Problems) -> dict[str, Any]:
    if path.suffix.lower() in SUFFIXES:
        return {"format": FORMAT, "hull": {"file": path.name}}
    try:
        data, guess = _parsed(path)
    except InputError as error:
        cause = str(error)
        if path.suffix.lower() != ".toml" and path.is_file():
            cause += f" If it is not a ship file, give a hull file ending in {', '.join(SUFFIXES)}."
        raise InputError(f"{path}: {cause}") from error
    if guess:
        problems.warn(f"it is not UTF-8, and was read as {guess}. Check the names, or save it as UTF-8.")
    return deepcopy(data)


def _complete(data: dict[str, Any], overrides: Mapping[str, Any], folder: Path, problems: Problems) -> None:
    """An override may name a table's file, and another may then change one of its rows."""
    files = {
        key: value
        for key, value in overrides.items()
        if "." not in key and isinstance(value, str | os.PathLike)
    }
    if overrides:
        from stability.shipfile.file_keys import named_files

        note_inputs(named_files(data, folder))  # A file that is set aside for one run is still the ship's.
    apply_overrides(data, files, problems)
    if any(isinstance(value, str) for key, value in data.items() if key != "name"):
        from stability.shipfile.tables.lists import expand_tables  # A ship without tables starts sooner.

        expand_tables(data, folder, problems)
    apply_overrides(data, {key: value for key, value in overrides.items() if key not in files}, problems)
    problems.origins = rows_by_entry(data)


def _refusal(
    data: dict[str, Any], checked: ShipSpec | list[Fault], path: Path, problems: Problems
) -> InputError:
    from stability.shipfile.diagnosis import report_refused, report_unbuilt

    if isinstance(checked, list):
        report_refused(data, checked, path, problems)
    else:
        report_unbuilt(data, checked, path, problems)
    return problems.all_errors()


def _load(path: Path, overrides: Mapping[str, Any] | None) -> Ship:
    problems = Problems(str(path))
    data = _read(path, problems)
    _complete(data, overrides or {}, path.parent, problems)
    check_format(data, problems)
    checked = validate(data)
    if isinstance(checked, list) or problems.errors:
        raise _refusal(data, checked if isinstance(checked, list) else [], path, problems)
    try:
        return build_ship(checked, path, problems, overrides)
    except InputError:
        if not problems.errors:
            raise
    raise _refusal(data, checked, path, problems)


def load_ship(path: str | os.PathLike[str], *, overrides: Mapping[str, Any] | None = None) -> Ship:
    """Read a ship file, or a bare hull file.

    `overrides` sets keys of the file first, such as `{"draughts.deepest.kg": 7.5}`. Raises InputError.
    """
    with recording_inputs() as inputs:
        ship = _load(Path(path), overrides)
    return replace(ship, inputs=frozenset(inputs))
