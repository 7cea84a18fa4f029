"""One hash of all that a ship was built from."""

import hashlib
import json
from typing import Any, NamedTuple

from stability.model.inputs import Files
from stability.model.ship import Ship


class Fingerprint(NamedTuple):
    """SHA-256 of the whole, and of each geometry file by the name that the ship file gives it."""

    whole: str
    files: dict[str, str]


def _by_content(value: Any, files: Files, digests: dict[str, str]) -> Any:
    """The keys, with each file's hash in place of its name."""
    if isinstance(value, list | tuple):
        return [_by_content(each, files, digests) for each in value]
    if not isinstance(value, dict):
        return value
    keys = {
        key: each if key == "planes" else _by_content(each, files, digests) for key, each in value.items()
    }
    if isinstance(name := keys.get("file"), str):
        if name not in digests:
            digests[name] = hashlib.sha256(
                b"".join(files.contents[at] for at in files.parts(name))
            ).hexdigest()
        keys["file"] = digests[name]
    return keys


def fingerprint(ship: Ship) -> Fingerprint:
    """Covers the keys as they were read, with tables and overrides. Comments and folders do not count."""
    digests: dict[str, str] = {}
    keys = _by_content(ship.spec.model_dump(exclude_unset=True, warnings=False), ship.inputs.files, digests)
    return Fingerprint(hashlib.sha256(json.dumps(keys, sort_keys=True).encode()).hexdigest(), digests)
