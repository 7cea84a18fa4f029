"""Real work beside release 0.1, on one thread: the medians of rounds in which the two take turns."""

import argparse
import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Collection, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from benchmarks.findings import Target
from benchmarks.ships import lopsided_ship_file
from benchmarks.timing import ROOT
from fast.simd import WIDTH

RELEASE = "d732234"
ROUNDS = 3
JOBS = ("container", "roro", "lopsided", "staggered", "kcs", "check", "limits", "sweep")
_LONG = 30  # s. A run of the release that takes longer varies little, and is not repeated.
_MOST_MEGABYTES = 600
_REFERENCE = ROOT.parent / "shared" / "reference"


class Job(NamedTuple):
    subject: str
    work: str  # one of release_jobs.JOBS, or "command" for `floodline index` from start to end
    ship: Path
    least: float  # times as fast as the release


def _release_folder() -> Path:
    """Its source is kept beside the checkout, with its compiled kernels. It runs on the same libraries."""
    folder = Path(os.environ.get("FLOODLINE_RELEASE", ROOT.parent / f"floodline-{RELEASE}"))
    if not folder.exists():
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as source:
            source.extractall(folder, filter="data")
    return folder


def _measure(tree: Path, work: str, ship: Path, small: Path, folder: str) -> list[float]:
    """CPU seconds, peak megabytes and a figure of the result."""
    command = [sys.executable, "-P", ROOT / "benchmarks" / "release_jobs.py", work, ship, small]
    env = os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"}
    return json.loads(subprocess.check_output(command, cwd=folder, env=env))


def _jobs(cases: Path, lopsided: Path) -> list[Job]:
    """In the order of `JOBS`. The examples are the release's own, so that both are given the same files."""
    container = cases / "container.toml"
    return [
        Job("container ship, index", "index", container, 3),
        Job("ro-ro, index", "index", cases / "roro.toml", 4),
        Job("ship with no symmetry, index", "index", lopsided, 1.5),
        Job("staggered.toml, whole command", "command", lopsided.with_name("staggered.toml"), 4),
        Job("KCS, whole command", "command", _REFERENCE / "kcs" / "kcs.toml", 4),
        Job("container ship, check", "check", container, 3),
        Job("ro-ro, limits", "limits", cases / "roro.toml", 3),
        Job("container ship, sweep of bulkheads", "sweep", container, 3),
    ]


def run(names: Collection[str] = JOBS, rounds: int = ROUNDS) -> Iterator[Target]:
    trees = (_release_folder(), ROOT)
    small = trees[0] / "cases" / "barge.toml"
    print(f"The kernels' vectors hold {WIDTH} numbers.")
    print(f"{'':36} {'release':>17} {'this':>17} {'times':>6}  figure: release, this")
    with TemporaryDirectory() as folder:
        lopsided = Path(folder, "lopsided.toml")
        lopsided.write_text(lopsided_ship_file(), encoding="utf-8")
        for each in filter(Path.exists, (_REFERENCE / "staggered.toml", small.with_name("cargo-hull.stl"))):
            shutil.copy(each, folder)
        for tree in trees:  # Any compiling is done now.
            _measure(tree, "check", small.with_name("roro.toml"), small, folder)
            _measure(tree, "limits", small, small, folder)
        jobs = dict(zip(JOBS, _jobs(small.parent, lopsided), strict=True))
        for subject, work, ship, least in map(jobs.__getitem__, names):
            if not ship.exists():
                print(f"{subject:36} skipped, as {ship.name} is absent")
                continue
            olds: list[list[float]] = []
            news = []
            for _ in range(rounds):
                if not olds or olds[0][0] < _LONG:
                    olds.append(_measure(trees[0], work, ship, small, folder))
                news.append(_measure(trees[1], work, ship, small, folder))
            old, new = (np.median(each, axis=0).tolist() for each in (olds, news))
            costs = " ".join(f"{seconds:7.2f} s {megabytes:4.0f} MB" for seconds, megabytes, _ in (old, new))
            print(f"{subject:36} {costs} {old[0] / new[0]:6.2f}  {old[2]:.5f}, {new[2]:.5f}", flush=True)
            yield Target(f"Times as fast as release 0.1: {subject}", old[0] / new[0], least=least)
            if work == "command":
                yield Target(f"Peak memory in MB: {subject}", new[1], most=_MOST_MEGABYTES)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.release", description=__doc__)
    parser.add_argument("jobs", nargs="+", choices=JOBS)
    parser.add_argument("--rounds", type=int, choices=range(1, 10), default=ROUNDS)
    options = parser.parse_args()
    print("", *run(options.jobs, options.rounds), sep="\n")
