"""The cargo ship's whole index in a new process on one thread, phase by phase."""

import gc
import json
import resource
import sys
import time
from pathlib import Path

from benchmarks.timing import CASES, in_new_process


def measure(path: Path) -> dict[str, float]:
    gc.set_threshold(200_000)  # as the command does
    marks = [time.perf_counter()]
    import stability.cli.main
    from stability.analyses import index
    from stability.analyses.survival import FOR_THE_INDEX, Assessor
    from stability.flooding.afloat import forest_of

    # One small flooding loads the cached machine code.
    stability.damage(stability.load_ship(CASES / "barge.toml"), flooded=[], heels=[0])
    marks.append(time.perf_counter())
    ship = stability.load_ship(path)
    forest_of(ship)
    marks.append(time.perf_counter())
    zones, breaches = index.generate_cases(ship)
    marks.append(time.perf_counter())
    floodings, _ = index.solve_cases(ship, Assessor(ship, FOR_THE_INDEX, threads=1), zones, breaches)
    marks.append(time.perf_counter())
    phases = ("start-up", "geometry", "case generation", "solving")
    return {name: marks[n + 1] - marks[n] for n, name in enumerate(phases)} | {
        "floodings": len(floodings),
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


def run() -> None:
    runs = [in_new_process("benchmarks.index_phases", CASES / "cargo.toml") for _ in range(6)]
    best = {key: min(each[key] for each in runs[1:]) for key in runs[0]}  # The first may compile.
    floodings, megabytes = best.pop("floodings"), best.pop("megabytes")
    for phase, seconds in best.items():
        print(f"{phase:16} {seconds:6.3f} s  {seconds / sum(best.values()):4.0%}")
    print(
        f"{'in all':16} {sum(best.values()):6.3f} s  for {floodings} distinct floodings, in {megabytes:.0f} MB"
    )


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]))))
