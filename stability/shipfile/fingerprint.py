"""One hash of all that a ship was built from."""

import hashlib
import json
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from stability.model.geometry.hull import file_beside
from stability.model.ship import Ship


class Fingerprint(NamedTuple):
    """SHA-256 of the whole, and of each geometry file by the name that the ship file gives it."""

    whole: str
    files: dict[str, str]


def _parts(path: Path) -> list[Path]:
    """A glTF file may keep its triangles in others."""
    if path.suffix.lower() != ".gltf" or (content := path.read_bytes()).startswith(b"glTF"):
        return [path]
    names = [buffer.get("uri") or "data:" for buffer in json.loads(content).get("buffers", ())]
    parts = [file_beside(path.parent, unquote(name)) for name in names if not name.startswith("data:")]
    return [
        path,
        *(part for part in parts if part.is_file() and path.parent.resolve() in part.resolve().parents),
    ]


def _digest(path: Path) -> str:
    digest = hashlib.sha256()
    for part in _parts(path):
        digest.update(part.read_bytes())
    return digest.hexdigest()


def _by_content(value: Any, folder: Path, files: dict[str, str]) -> Any:
    """The keys, with each file's hash in place of its name."""
    if isinstance(value, list | tuple):
        return [_by_content(each, folder, files) for each in value]
    if not isinstance(value, dict):
        return value
    keys = {key: each if key == "planes" else _by_content(each, folder, files) for key, each in value.items()}
    if isinstance(name := keys.get("file"), str):
        keys["file"] = files[name] = files.get(name) or _digest(file_beside(folder, name))
    return keys


def fingerprint(ship: Ship) -> Fingerprint:
    """Covers the keys as they were read, with tables and overrides. Comments and folders do not count."""
    files: dict[str, str] = {}
    given = ship.spec.model_dump(exclude_unset=True, warnings=False)
    try:
        keys = _by_content(given, Path(ship.source).parent, files)
    except OSError as error:
        raise ship.error(f"{error.filename} can no longer be read ({error.strerror}). Run again.") from error
    return Fingerprint(hashlib.sha256(json.dumps(keys, sort_keys=True).encode()).hexdigest(), files)
