"""Time and memory to load the bulk carrier's hull with more and more compartments."""

import json
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.timing import CASES, in_new_process, peak_megabytes

COUNTS = (50, 100, 200, 500, 2000)
# The five spaces of each length of the ship.
LAYOUTS = {
    "boxes": (
        "y = [-8, 8], z = [2, inf]",
        "y = [8, inf], z = [2, inf], mirror = true",
        "y = [0, inf], z = [-inf, 2], mirror = true",
    ),
    "shapes": (
        "rest = true",
        "section = [[0, -inf], [0, 2], [11, 2], [15, 6], [inf, 6], [inf, -inf]], mirror = true",
        "section = [[8, inf], [8, 14], [15, 11], [inf, 11], [inf, inf]], mirror = true",
    ),
}


def ship_file(layout: str, count: int) -> str:
    lengths = count // 5 - 1
    cuts = ["-inf", *(f"{25 + 125 * n / lengths:.3f}" for n in range(1, lengths + 1)), "inf"]
    spaces = [
        f'{{ name = "{n}.{kind}", use = "void", x = [{cuts[n]}, {cuts[n + 1]}], {shape} }},'
        for n in range(lengths + 1)
        for kind, shape in enumerate(LAYOUTS[layout])
    ]
    hull = json.dumps(str(CASES / "bulk-hull.stl"))
    return "\n".join(["format = 1", f"hull.file = {hull}", "compartments = [", *spaces, "]"])


def measure(path: Path) -> dict[str, float]:
    import shapely  # noqa: F401

    import stability

    stability.load_ship(CASES / "barge.toml")  # so that imports are not counted
    before, start = peak_megabytes(), time.process_time()
    ship = stability.load_ship(path)
    return {
        "seconds": time.process_time() - start,
        "megabytes": peak_megabytes() - before,
        "count": len(ship.compartments),
    }


def run() -> None:
    print(f"{'layout':8} {'spaces':>6} {'CPU s':>7} {'ms each':>8} {'added MB':>9}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ship.toml"
        for layout in LAYOUTS:
            for count in COUNTS:
                path.write_text(ship_file(layout, count), encoding="utf-8")
                runs = [in_new_process("benchmarks.load_compartments", path) for _ in range(2)]
                seconds, megabytes, count = (min(each[key] for each in runs) for key in runs[0])
                print(f"{layout:8} {count:6} {seconds:7.2f} {1000 * seconds / count:8.2f} {megabytes:9.0f}")


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]))))
