"""A variant with one bulkhead moved, beside a fresh index of it; and the memory of a long sweep."""

import gc
import io
import json
import statistics
import sys
import time
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import stability
from benchmarks.findings import Target, agreement
from benchmarks.ships import LARGE
from benchmarks.timing import CASES, in_new_process, peak_megabytes

if TYPE_CHECKING:
    from stability.analyses.index.results import IndexResult
    from stability.studies.variants import Variants

AMIDSHIPS = "bulkhead_45"
BULKHEADS = (
    *("aft_peak", "engine_aft", "engine_room", "bunker"),
    *("bulkhead_67", "bulkhead_56", AMIDSHIPS, "bulkhead_34", "bulkhead_23", "bulkhead_12", "collision"),
)
TANK_END = "mid_4"
AGREEMENT = 1e-6


def _figures(result: "IndexResult") -> list[float]:
    return [result.attained, *(value for case in result.cases for value in (case.p, case.v, case.s))]


def _ratio(variants: "Variants", plane: str, position: float) -> float:
    """Both are timed from the keys to the result, one straight after the other."""
    keys, start = {f"planes.{plane}": position}, time.process_time()
    result = variants.brief_index(variants.ship(keys))
    between = time.process_time()
    fresh = stability.attained_index(stability.load_ship(LARGE, overrides=keys), threads=1)
    own, whole = between - start, time.process_time() - between
    subject = f"With {plane} moved, A and the cases' p, v and s"
    difference = agreement(subject, _figures(result), _figures(fresh), AGREEMENT)
    print(f"{plane:12} {own:7.2f}s {whole:7.2f}s {own / whole:6.2f} {difference:11.0e}", flush=True)
    return own / whole


def _ratios() -> dict[str, float]:
    from stability.studies.variants import Variants

    variants = Variants(stability.load_ship(LARGE), threads=1)
    variants.brief_index(base := variants.ship({}))
    print(f"{'Moved 1 m':12} {'variant':>8} {'fresh':>8} {'ratio':>6} {'difference':>11}")
    return {plane: _ratio(variants, plane, base.spec.planes[plane] + 1) for plane in (*BULKHEADS, TANK_END)}


def _megabytes(count: int) -> float:
    """Of the whole command, with the barge's collision bulkhead at so many places."""
    from stability.cli.main import run as floodline

    vary = ["--vary", f"planes.collision=76:{96 - 20 / count}:{20 / count}", "--threads", "1"]
    with TemporaryDirectory() as folder, redirect_stdout(said := io.StringIO()), redirect_stderr(said):
        out = Path(folder, "sweep.csv")
        status = floodline(["sweep", str(CASES / "barge.toml"), *vary, "--out", str(out)])
        if status or len(out.read_text("utf-8").splitlines()) != count + 1:
            sys.exit(f"The sweep of {count} variants failed: {said.getvalue()[-500:]}")
    return peak_megabytes()


def run() -> Iterator[Target]:
    ratios, subject = _ratios(), "A variant of the large example, as a share of a fresh index"
    main = [ratios[plane] for plane in BULKHEADS]
    yield Target(f"{subject}: the bulkhead amidships", ratios[AMIDSHIPS], most=1 / 3)
    yield Target(f"{subject}: the median main bulkhead", statistics.median(main), most=1 / 3)
    yield Target(f"{subject}: the worst main bulkhead", max(main), most=1 / 3)
    short, long = (in_new_process("benchmarks.sweep", count) for count in (100, 1000))
    print(f"\nPeak memory of a sweep of the barge: {short:.0f} MB for 100 variants, {long:.0f} MB for 1,000")
    yield Target(
        "Peak memory for 1,000 variants of the barge, as a share of that for 100", long / short, most=1.05
    )


if __name__ == "__main__":
    gc.set_threshold(200_000)  # as the command does
    print(json.dumps(_megabytes(int(sys.argv[1]))))
