"""What decides a sweep's rows, as a hash. Rows with different hashes are never put in one table."""

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path

from stability.model.inputs import NO_FILE, Inputs
from stability.studies.sweep.design import Design
from stability.version import VERSION

_ROOT = Path(__file__).parents[3]
_PACKAGES = ("fast", "hullgeom", "spreadsheets", "stability")
_ONLY_OUTPUT = tuple(f"stability/{each}/" for each in ("cli", "reports", "workflows"))
_LIBRARIES = ("manifold3d", "numba", "numpy", "scipy", "shapely")
_INPUTS = {
    "engine": "the build of Floodline",
    "files": "the ship's files",
    "overrides": "--set",
    **dict.fromkeys(("keys", "shapes", "values"), "the variants"),
    "cases": "--cases",
}


def _digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


@cache
def engine() -> str:
    """The release, the code that computes, and its libraries. Commits between releases share a version."""
    paths = (path.relative_to(_ROOT) for package in _PACKAGES for path in (_ROOT / package).rglob("[!.]*.py"))
    sources = sorted(name for name in map(Path.as_posix, paths) if not name.startswith(_ONLY_OUTPUT))
    code = _digest((_ROOT / name).read_text(encoding="utf-8").encode() for name in sources)
    libraries = ", ".join(f"{name} {metadata.version(name)}" for name in _LIBRARIES)
    return f"Floodline {VERSION} (code {code[:12]}, {libraries})"


def _contents(given: Inputs) -> list[bytes]:
    """The ship file's own bytes come first. A ship that was built in Python has its keys in their place."""
    own = json.dumps(given.keys, default=str).encode() if given.source == NO_FILE else given.text
    return [*filter(None, [own]), *given.files.contents.values()]


def describe(given: Inputs, design: Design, cases: bool) -> tuple[str, str]:
    """The hash, and the JSON that it is the hash of. Folders, threads and workers do not count."""
    inputs = {
        "engine": engine(),
        "files": [hashlib.sha256(content).hexdigest() for content in _contents(given)],
        "overrides": list(given.overrides.items()),
        "keys": [key.name for key in design.keys],
        "shapes": [factor.shape for factor in design.factors],
        "values": _digest(factor.astype("<f8").tobytes() for factor in design.factors),
        "cases": cases,
    }
    text = json.dumps(inputs, default=str)
    return hashlib.sha256(text.encode()).hexdigest(), text


def differences(inputs: str, earlier: str) -> str:
    """In words, from two texts of `describe`. The earlier may come from any release, or be damaged."""
    try:
        now = json.loads(inputs)
        then = dict(json.loads(earlier))
    except (ValueError, TypeError):
        return "the inputs"
    changed = dict.fromkeys(words for key, words in _INPUTS.items() if now[key] != then.get(key))
    return " and ".join(changed) or "the inputs"
