"""Try seeded random loadings on the example units, and count how `floodline offshore` ends.

This is no benchmark, and CI does not run it. Exit status 3 is a fault of the program: its file is kept.
"""

import argparse
import contextlib
import io
import random
import tempfile
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

import tomlkit

from benchmarks.timing import CASES
from stability.cli.main import FAILED
from stability.cli.main import run as floodline

# Each unit, and how far its lightweight's centre is moved at the most, in m.
REACH = {"semi": (3, 3, 12), "jack_up": (6, 5, 30), "crane_barge": (12, 3, 25)}
_WITH_ALLOWABLE_KG = 0.25  # of the loadings. The search walks up to each limit, and a little past it.


def _tanks(draw: random.Random, unit: dict[str, Any], own: list[Any], wildness: float) -> list[Any]:
    """The condition's own tanks, some with other fillings, and a few more on one side only."""

    def filling() -> float:
        return draw.choice([0.0, 0.001, 0.98, 0.9999, 1.0, *(draw.random() for _ in range(5))])

    tanks = [each | {"filling": filling()} if draw.random() < wildness else each for each in own]
    filled = {each["compartment"] for each in own}
    for space in unit["compartments"]:
        if space["use"] == "liquid" and space["name"] not in filled and draw.random() < wildness / 4:
            name = f"{space['name']} {draw.choice('PS')}" if space.get("mirror") else space["name"]
            tanks.append({"compartment": name, "density": 1.025, "filling": filling()})
    return tanks


def loading(seed: int) -> tuple[str, dict[str, Any], list[str]]:
    """An example's name, its keys with one condition changed at random and the others gone, and the options."""
    draw = random.Random(seed)
    name = list(REACH)[seed % len(REACH)]
    unit = tomllib.loads((CASES / f"{name}.toml").read_text("utf-8"))
    wildness = draw.choice([0.05, 0.2, 0.5, 1.0])
    light = unit["lightweight"]
    light["mass"] *= 1 + wildness * draw.uniform(-0.6, 0.8)
    shares = [wildness * draw.uniform(-1, 1), wildness * draw.uniform(-1, 1), draw.uniform(-0.2, 1)]
    if draw.random() < 0.25:  # A symmetric unit has its own ways of being hard to solve.
        shares[:2] = 0.0, 0.0
    light["at"] = [
        at + share * reach for at, share, reach in zip(light["at"], shares, REACH[name], strict=True)
    ]
    condition = draw.choice(unit["conditions"])
    condition["tanks"] = _tanks(draw, unit, condition["tanks"], wildness)
    condition["wind"] = draw.choice([condition["wind"], draw.uniform(20, 60), draw.uniform(60, 120)])
    unit["conditions"] = [condition]
    # So that one condition alone can comply, and is judged after damage whatever its mode.
    unit["unit"] |= {"service": "restricted", "damage": {"in_storm": True}}
    parts = unit["unit"]["windage"]
    parts[:] = [each for each in parts if condition["name"] in each.pop("conditions", [condition["name"]])]
    options = ["--directions", str(draw.choice([12, 17, 36]))]
    return name, unit, options if draw.random() < _WITH_ALLOWABLE_KG else [*options, "--no-allowable-kg"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak_units", description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=600, help="how many loadings to try")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the seed of the first")
    parser.add_argument("--threads", default="1", metavar="N")
    given = parser.parse_args()
    folder = Path(tempfile.mkdtemp(prefix="soak-units-"))
    counts = Counter[tuple[str, int]]()
    for seed in range(given.first, given.first + given.count):
        name, unit, options = loading(seed)
        path = folder / f"{name}-{seed}.toml"
        path.write_text(tomlkit.dumps(unit), "utf-8")
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()) as errors:
            status = floodline(["offshore", str(path), "--threads", given.threads, *options])
        counts[name, status] += 1
        if status > 1:
            print(f"Status {status} with {' '.join(options)}: {errors.getvalue().strip()}", flush=True)
        if status != FAILED:
            path.unlink()
    print(f"\n{'Exit status':12}", *(f"{status:5}" for status in range(FAILED + 1)))
    for name in REACH:
        print(f"{name:12}", *(f"{counts[name, status]:5}" for status in range(FAILED + 1)))
    if any(folder.iterdir()):
        raise SystemExit(f"The files that ended with status {FAILED} are in {folder}.")
    folder.rmdir()


if __name__ == "__main__":
    main()
