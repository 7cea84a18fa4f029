"""The limiting curve beside one index of the same ship, on one thread."""

from functools import partial

import stability
from benchmarks.timing import CASES, ROOT, best_time

REFERENCE = ROOT.parent / "shared" / "reference"
SHIPS = [REFERENCE / "barge.toml", REFERENCE / "dtmb5415.toml", CASES / "cargo.toml", CASES / "roro.toml"]


def run() -> None:
    print(f"{'':30} {'index':>8} {'limits':>8}  index runs")
    for path in SHIPS:
        if not path.exists():
            print(f"Skipped: {path.name} is absent.")
            continue
        ship = stability.load_ship(path)
        index, limits = (
            best_time(partial(work, ship, threads=1), 2)
            for work in (stability.attained_index, stability.limits)
        )
        print(f"{ship.name:30} {index:7.2f}s {limits:7.2f}s  {limits / index:10.1f}")
