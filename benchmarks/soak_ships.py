"""Try seeded random loadings on the example ships, and count how the commands end.

This is no benchmark, and CI does not run it. Exit status 3 is a fault of the program: its command is printed.
"""

import argparse
import contextlib
import io
import json
import random
import shlex
from collections import Counter

import stability
from benchmarks.timing import CASES
from stability.cli.main import FAILED
from stability.cli.main import run as floodline
from stability.rules.solas.required import WEIGHTS

SHIPS = ("barge", "bulk", "cargo", "container", "roro", "timber")


def _three_draughts(draw: random.Random, ship: stability.Ship) -> list[str]:
    deepest = ship.deepest_draught * draw.uniform(0.7, 1.2)
    settings = [
        f"draughts.deepest.draught={deepest}",
        f"draughts.light.draught={deepest * draw.uniform(0.3, 0.9)}",
    ]
    for level in WEIGHTS:
        gm = draw.choice([0.0, draw.uniform(-0.5, 0.5), draw.uniform(0.5, 4)])
        trim = draw.choice([0.0, draw.uniform(-0.02, 0.02) * ship.length])
        settings += [f"draughts.{level}.gm={gm}", f"draughts.{level}.trim={trim}"]
    return settings


def _slack_tanks(draw: random.Random, ship: stability.Ship) -> str:
    fillings = (0.001, 0.98, 1.0)
    tanks = ", ".join(
        f"{{compartment={json.dumps(space.name)}, density=1.0, filling={draw.choice([*fillings, draw.random()])}}}"
        for space in ship.compartments
        if space.is_tank and draw.random() < 0.3
    )
    draught = ship.deepest_draught * draw.uniform(0.6, 1.2)
    return f'conditions=[{{name="Soak", draught={draught}, gm={draw.uniform(-0.5, 3)}, tanks=[{tanks}]}}]'


def command(seed: int, ships: dict[str, stability.Ship]) -> list[str]:
    """A whole index, its limits, or one damage or curve of a loading with slack tanks."""
    draw = random.Random(seed)
    ship = ships[SHIPS[seed % len(SHIPS)]]
    name = draw.choices(["index", "limits", "damage", "gz"], [30, 3, 50, 17])[0]
    if name in ("index", "limits"):
        return [name, ship.source, *(f"--set={each}" for each in _three_draughts(draw, ship))]
    flooded = [f"--flood={space.name}" for space in draw.sample(ship.compartments, draw.randint(1, 5))]
    return [name, ship.source, f"--set={_slack_tanks(draw, ship)}", "--condition=Soak", *flooded]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak_ships", description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=600, help="how many loadings to try")
    parser.add_argument("--first", type=int, default=0, metavar="SEED", help="the seed of the first")
    given = parser.parse_args()
    ships = {name: stability.load_ship(CASES / f"{name}.toml") for name in SHIPS}
    counts = Counter[tuple[str, int]]()
    for seed in range(given.first, given.first + given.count):
        arguments = command(seed, ships)
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()) as errors:
            status = floodline([*arguments, "--threads=1"])
        counts[arguments[0], status] += 1
        if status > 1:
            print(f"Status {status}, seed {seed}: {errors.getvalue().strip()}", flush=True)
        if status == FAILED:
            print(f"  floodline {shlex.join(arguments)}", flush=True)
    print(f"\n{'Exit status':12}", *(f"{status:5}" for status in range(FAILED + 1)))
    for name in sorted({name for name, _ in counts}):
        print(f"{name:12}", *(f"{counts[name, status]:5}" for status in range(FAILED + 1)))
    raise SystemExit(any(status == FAILED for _, status in counts))


if __name__ == "__main__":
    main()
