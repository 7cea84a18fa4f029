"""One job, timed in a process of its own. It uses only the public interface, so that any release can run it."""

import gc
import io
import json
import os
import sys
import time
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import stability

# Some main bulkheads of the container ship, and their x.
BULKHEADS = {"engine_room": 66, "bulkhead_67": 100, "bulkhead_45": 156, "bulkhead_23": 212, "collision": 266}


def _sweep(ship: stability.Ship) -> float:
    """Each bulkhead a metre either way, by itself. The first variant is the ship as given."""
    moves = [{name: x + step} for name, x in BULKHEADS.items() for step in (-1, 1)]
    rows = [BULKHEADS, *((BULKHEADS | each).values() for each in [{}, *moves])]
    Path("variants.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
    result = stability.sweep(ship, table="variants.csv", threads=1)
    return sum(row.attained for row in result.rows) / len(result.rows)


JOBS: dict[str, Callable[[stability.Ship], float]] = {
    "index": lambda ship: stability.attained_index(ship, threads=1).attained,
    "check": lambda ship: len(stability.check(ship, threads=1).checks),
    "limits": lambda ship: stability.limits(ship, threads=1).gm.deepest,
    "sweep": _sweep,
}


def _timed(job: str, path: str, small: str) -> tuple[float, float]:
    """CPU seconds, and a figure of the result. The small ship loads the kernels, which a job does not count."""
    if job == "command":
        from stability.cli.main import run

        with redirect_stdout(said := io.StringIO()), redirect_stderr(io.StringIO()):
            run(["index", path, "--threads", "1"])
        attained = next(line for line in said.getvalue().splitlines() if line.startswith("A  "))
        return time.process_time(), float(attained.split()[-3])
    JOBS["index"](stability.load_ship(small))
    ship = stability.load_ship(path)
    start = time.process_time()
    figure = JOBS[job](ship)
    return time.process_time() - start, figure


if __name__ == "__main__":
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})  # manifold3d would take every core.
    gc.set_threshold(200_000)  # as the command does
    seconds, figure = _timed(*sys.argv[1:])
    megabytes = float(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
    print(json.dumps([seconds, megabytes, figure]))
