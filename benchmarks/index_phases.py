"""The cargo ship's whole index in a new process on one thread, phase by phase."""

import gc
import json
import sys
import time
from pathlib import Path

from benchmarks.timing import CASES, best_time, in_new_process, peak_megabytes


def measure(path: Path) -> dict[str, float]:
    gc.set_threshold(200_000)  # as the command does
    marks = [time.perf_counter()]
    import fast.batch
    import stability.cli.main
    from stability._gc import collector_paused
    from stability.analyses.assessment.survival import Assessor
    from stability.analyses.assessment.verdict import index_rules
    from stability.analyses.index import attained as index
    from stability.flooding.hydrostatics import forest_of

    # A box of one compartment loads the cached machine code that the index needs, and no other.
    empty = {"compartments": [{"name": "All", "use": "void"}], "openings": []}
    stability.attained_index(stability.load_ship(CASES / "barge.toml", overrides=empty), threads=1)
    marks.append(time.perf_counter())
    ship = stability.load_ship(path)
    forest_of(ship)
    marks.append(time.perf_counter())
    rules = index_rules(ship)
    breaches = rules.damages.breaches
    marks.append(time.perf_counter())
    kernel, in_kernels = fast.batch.solve_all, []
    fast.batch.solve_all = lambda *arguments: in_kernels.append(best_time(lambda: kernel(*arguments), 1))
    with collector_paused():  # as in an index
        floodings = index.solve_cases(rules, Assessor(ship, threads=1), breaches)
        marks.append(time.perf_counter())
    phases = ("start-up", "geometry", "case generation", "solving")
    return {name: marks[n + 1] - marks[n] for n, name in enumerate(phases)} | {
        "kernels": sum(in_kernels),
        "floodings": len(floodings),
        "megabytes": peak_megabytes(),
    }


def run() -> None:
    runs = [in_new_process("benchmarks.index_phases", CASES / "cargo.toml") for _ in range(6)]
    best = {key: min(each[key] for each in runs[1:]) for key in runs[0]}  # The first may compile.
    floodings, megabytes, kernels = (best.pop(key) for key in ("floodings", "megabytes", "kernels"))
    for phase, seconds in best.items():
        print(f"{phase:16} {seconds:6.3f} s  {seconds / sum(best.values()):4.0%}")
    print(
        f"{'in all':16} {sum(best.values()):6.3f} s  for {floodings} distinct floodings, in {megabytes:.0f} MB"
    )
    work = sum(best.values()) - best["start-up"]
    print(f"The kernels take {kernels:.3f} s: {kernels / work:.0%} of the time after start-up.")


if __name__ == "__main__":
    print(json.dumps(measure(Path(sys.argv[1]))))
