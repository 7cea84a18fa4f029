"""Ships for the tests: the examples, the shared reference files, and small ones made on the spot."""

import json
import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
import trimesh

ROOT = Path(__file__).parents[2]
CASES = ROOT / "cases"
SHARED = ROOT.parent / "shared"
INF = math.inf


def shared(name):
    """A file that is not ours to ship. The test is skipped without it."""
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is absent")
    return SHARED / name


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return repr(float(value)) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def write_ship(path, data):
    path.write_text("".join(f"{key} = {_toml(value)}\n" for key, value in data.items()), encoding="utf-8")
    return path


def write_mesh(path, corners):
    """As OBJ, which keeps every digit."""
    points = "".join(f"v {x!r} {y!r} {z!r}\n" for x, y, z in np.reshape(corners, (-1, 3)).tolist())
    path.write_text(points + "".join(f"f {n} {n + 1} {n + 2}\n" for n in range(1, 3 * len(corners), 3)))
    return path


def box_corners(x, y, z):
    return trimesh.creation.box(bounds=np.transpose([x, y, z])).triangles.copy()


def prism_corners(plan, depth):
    """A wall-sided hull on a convex waterline."""
    return trimesh.convex.convex_hull([(x, y, z) for x, y in plan for z in (0, depth)]).triangles.copy()


def example(name):
    """An example's keys, ready to change and to write elsewhere."""
    data = tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))
    if "file" in data["hull"]:
        data["hull"]["file"] = str(CASES / data["hull"]["file"])
    if isinstance(data.get("doors"), str):
        data["doors"] = str(CASES / data["doors"])
    return data


def space(name, use="void", **keys):
    return {"name": name, "use": use, **keys}


def box_ship(compartments=(), size=(100, 20, 10), draught=5.0, kg=6.0, **keys):
    return {
        "format": 1,
        "hull": {"box": size},
        "particulars": {"perpendiculars": [0, size[0]]},
        "draughts": {
            "deepest": {"draught": draught, "kg": kg},
            "partial": {"kg": kg},
            "light": {"draught": draught / 2, "kg": kg},
        },
        "compartments": compartments,
        **keys,
    }
