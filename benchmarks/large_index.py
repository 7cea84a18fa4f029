"""The large example's floodings a second, beside navaltoolbox's intact curves and the baseline's floodings."""

import json
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout
from typing import TYPE_CHECKING

import stability
from benchmarks.findings import Target, agreement
from benchmarks.ships import LARGE
from benchmarks.timing import cpu_time, in_new_process, peak_megabytes

if TYPE_CHECKING:
    from benchmarks.baseline import Residual
    from stability.analyses.index.results import FloodingResult, IndexResult

AGREEMENT = 0.025  # m; on this hull the peer stops with the mass 0.5 % out, which moves GZ by centimetres


def _sample(floodings: Sequence["FloodingResult"]) -> list["FloodingResult"]:
    """At the deepest draught, two listing ships with s = 1 and two whose s is cut short by GZmax or the range."""
    listing = [each for each in floodings if each.condition == "deepest" and each.s and abs(each.heel) > 1]
    whole = [each for each in listing if each.s == 1]
    short = [each for each in listing if each.s < 1 and abs(each.heel) < 25]
    return [group[len(group) * third // 3] for group in (whole, short) for third in (1, 2)]


def _by_baseline(ship: stability.Ship, result: "IndexResult", flooding: "FloodingResult") -> "Residual":
    from benchmarks.baseline import Floating

    intact = next(each for each in result.conditions if each.name == flooding.condition)
    lost = [
        (-space.permeability(flooding.condition), space.solid.body)
        for space in ship.compartments
        if space.name in flooding.flooded and space.name not in flooding.full_tanks
    ]
    points = [
        each.at for each in ship.openings if each.kind == "unprotected" and each.into not in flooding.flooded
    ]
    volume, gravity = intact.displacement / ship.water_density, (intact.lcg, 0.0, intact.kg)
    return Floating([(1.0, ship.hull.solid.body), *lost], volume, gravity).residual(points)


def _baseline_seconds(ship: stability.Ship, result: "IndexResult") -> float:
    """For one flooding, over a sample of the index's own, which must come out the same."""
    sample, start = _sample(result.floodings), time.process_time()
    for flooding in sample:
        slow, subject = (
            _by_baseline(ship, result, flooding),
            f"With {', '.join(flooding.flooded)} flooded, the",
        )
        agreement(f"{subject} heels", flooding.heel, slow.heel, 1e-3)
        agreement(f"{subject} ranges", flooding.range_capped, slow.range, 1e-3)
        agreement(f"{subject} greatest levers", flooding.gz_max_capped, slow.gz_max, 1e-4)
    return (time.process_time() - start) / len(sample)


def _command() -> dict[str, float]:
    from stability.cli.main import run as floodline

    with open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):  # noqa: PTH123
        if status := floodline(["index", str(LARGE), "--json", "--threads", "1"]):
            sys.exit(status)
    return {"seconds": time.process_time(), "megabytes": peak_megabytes()}


def run() -> Iterator[Target]:
    from benchmarks.curves import Curves
    from benchmarks.index_timing import timed_index

    timed, ship = timed_index(stability.load_ship(LARGE)), stability.load_ship(LARGE)
    deepest, distinct = timed.result.conditions[0], len(timed.result.floodings)
    print(f"{len(ship.compartments)} compartments, {len(ship.hull.solid.faces):,} triangles\n")
    curves = Curves(ship, deepest.displacement, (deepest.lcg, 0.0, deepest.kg))
    peer = curves.compare(AGREEMENT).navaltoolbox
    again = timed_index(ship)
    peer = min(peer, cpu_time(curves.peers))
    command = in_new_process("benchmarks.large_index")
    rows = {
        "in the kernels": (timed.solved, min(timed.kernels, again.kernels)),
        "the whole index": (distinct, min(timed.whole, again.whole)),
        "the whole command": (distinct, command["seconds"]),
        "baseline": (1, _baseline_seconds(ship, timed.result)),
    }
    print(f"\n{'Floodings':18} {'count':>7} {'CPU s':>7} {'a second':>9}  for each curve by navaltoolbox")
    for name, (count, seconds) in rows.items():
        print(f"{name:18} {count:7,} {seconds:7.2f} {count / seconds:9,.1f}  {peer * count / seconds:,.2f}")
    for name in ("in the kernels", "the whole index"):
        count, seconds = rows[name]
        yield Target(
            f"Large example, floodings for each curve by navaltoolbox: {name}",
            peer * count / seconds,
            least=300,
        )
    yield Target("Large example, peak memory of the whole command in MB", command["megabytes"], most=500)


if __name__ == "__main__":
    print(json.dumps(_command()))
