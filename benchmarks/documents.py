"""Time and memory for all the documents of the bulk carrier's hull with 100 compartments, on every core."""

import json
import resource
import sys
import tempfile
import time
from contextlib import redirect_stdout
from io import StringIO
from itertools import pairwise
from pathlib import Path

from benchmarks.timing import CASES, in_new_process, peak_megabytes

LENGTHS = 14
# The seven spaces of each length between the peaks.
SPACES = {
    "Hold": 'use = "dry_cargo", y = [-10, 10], z = [2, inf]',
    "Bottom": 'use = "liquid", y = [0, inf], z = [-inf, 2], mirror = true',
    "Lower wing": 'use = "liquid", y = [10, inf], z = [2, 12], mirror = true',
    "Upper wing": 'use = "void", y = [10, inf], z = [12, inf], mirror = true',
}


def ship_file() -> str:
    cuts = [round(22 + 138 * n / LENGTHS, 3) for n in range(LENGTHS + 1)]
    spaces = [
        f'{{ name = "Engine room", use = "machinery", x = [-inf, {cuts[0]}] }},',
        f'{{ name = "Fore peak", use = "liquid", x = [{cuts[-1]}, inf] }},',
    ]
    openings = []
    for n, (aft, forward) in enumerate(pairwise(cuts), 1):
        spaces += [
            f'{{ name = "{name} {n}", x = [{aft}, {forward}], {keys} }},' for name, keys in SPACES.items()
        ]
        place = f'at = [{aft + 1}, 10.5, 16.5], into = "Upper wing {n}", mirror = true'
        openings.append(f'{{ name = "Air pipe {n}", kind = "weathertight", {place} }},')
    return "\n".join(
        [
            "format = 1",
            f"hull.file = {json.dumps(str(CASES / 'bulk-hull.stl'))}",
            "draughts = { deepest = { draught = 10, gm = 2 }, partial.gm = 2, light = { draught = 5, gm = 4 } }",
            *("compartments = [", *spaces, "]"),
            *("openings = [", *openings, "]"),
        ]
    )


def measure(path: Path, language: str) -> dict[str, float]:
    from stability.cli.main import run as floodline

    start, out = time.perf_counter(), path.parent / language
    with redirect_stdout(StringIO()):
        status = floodline(["report", str(path), "--out", str(out), "--language", language])
    if status > 1:
        sys.exit(status)
    own, typst = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return {
        "cases": len((out / "results-csv/cases.csv").read_bytes().splitlines()) - 1,
        "seconds": time.perf_counter() - start,
        "cpu": sum(each.ru_utime + each.ru_stime for each in (own, typst)),
        # Typst runs in a process of its own. The two peaks together are an upper bound.
        "megabytes": peak_megabytes() + typst.ru_maxrss / 1024,
    }


def run() -> None:
    import stability

    stability.limits(stability.load_ship(CASES / "barge.toml"))  # so that the kernels are compiled
    print(f"{'language':8} {'cases':>6} {'wall s':>7} {'CPU s':>6} {'peak MB':>8}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ship.toml"
        path.write_text(ship_file(), encoding="utf-8")
        for language in ("en", "en,ja"):
            cases, seconds, cpu, megabytes = in_new_process("benchmarks.documents", path, language).values()
            print(f"{language:8} {cases:6} {seconds:7.1f} {cpu:6.1f} {megabytes:8.0f}")


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]), sys.argv[2])))
