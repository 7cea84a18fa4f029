"""Read a ship file."""

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hullgeom.files import SUFFIXES
from hullgeom.text import decode
from stability.errors import InputError
from stability.model.building import build_ship
from stability.model.overrides import apply_overrides
from stability.model.problems import Problems
from stability.model.schema import FORMAT
from stability.model.ship import Ship
from stability.model.validation import validate


def _read(path: Path, problems: Problems) -> dict[str, Any]:
    if path.suffix.lower() in SUFFIXES:
        return {"format": FORMAT, "hull": {"file": path.name}}
    try:
        text, guess = decode(path.read_bytes())
        if guess:
            problems.warn(f"it is not UTF-8, and was read as {guess}. Check the names, or save it as UTF-8.")
        return tomllib.loads(text)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    except (ValueError, RecursionError) as error:
        remedy = (
            "Correct that line"
            if path.suffix.lower() == ".toml"
            else (f"Give a ship file, or a hull file ending in {', '.join(SUFFIXES)}")
        )
        raise InputError(f"{path}: is not valid TOML: {error}. {remedy}.") from error


def load_ship(path: str | os.PathLike[str], *, overrides: Mapping[str, Any] | None = None) -> Ship:
    """Read a ship file, or a bare hull file.

    `overrides` sets keys of the file first, such as `{"draughts.deepest.kg": 7.5}`. Raises InputError.
    """
    path = Path(path)
    problems = Problems(str(path))
    data = _read(path, problems)
    apply_overrides(data, overrides or {}, problems)
    return build_ship(validate(data, problems), path, problems)
