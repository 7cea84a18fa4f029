"""The semi-submersible's whole assessment, beside the curves of a ship with as many triangles."""

import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import stability
from benchmarks.curves import HEELS
from benchmarks.findings import Target, agreement
from benchmarks.timing import CASES, cpu_time
from cases.hull_form import HULLS
from stability.flooding.curve import righting_levers
from stability.flooding.loading_condition import named_condition
from stability.rule_sets.permeabilities import by_use

DIRECTIONS = 36
CONDITION, FLOODED = "Part load arrival", "Passage 3 P"
# With the condition's other slack tanks, these make ten. The unit's conditions have 12, 8 and 8.
SLACK = ("Wing 4", "Wing 3")
_CALLS = 300


def like_ship(triangles: int, folder: Path) -> stability.Ship:
    """The cargo example, on the mesh of its hull that has nearest to so many triangles."""
    forms = [replace(HULLS["cargo-hull.stl"], fineness=share / 100) for share in range(20, 101, 2)]
    min(forms, key=lambda form: abs(len(form.triangles()) - triangles)).write(path := folder / "hull.ply")
    slack = {f"conditions.{CONDITION}.tanks.{name}.filling": 0.6 for name in SLACK}
    return stability.load_ship(CASES / "cargo.toml", overrides={"hull.file": str(path), **slack})


def ship_curves(ship: stability.Ship) -> dict[str, Callable[[], object]]:
    """The first is the like of the unit's. It is solved as `gz_curve` does, without that one's summary."""
    summary = stability.gz_curve(ship, condition=CONDITION, heels=[0])
    condition = named_condition(ship, CONDITION)
    flooding = condition.flooding(ship.spaces_named([FLOODED]), by_use(condition))
    return {
        "Ship, damaged, with slack tanks": partial(righting_levers, ship, flooding, HEELS),
        "Ship, intact and solid": partial(
            stability.gz_curve, ship, mass=summary.mass, cog=summary.cog, heels=HEELS
        ),
    }


def assessment(allowable_kg: bool) -> tuple[float, int]:
    """The CPU seconds and the curves of a newly loaded unit."""
    unit, results = stability.load_ship(CASES / "semi.toml"), []
    assess = partial(stability.offshore, unit, directions=DIRECTIONS, allowable_kg=allowable_kg, threads=1)
    return cpu_time(lambda: results.append(assess())), results[0].curves


def run() -> Iterator[Target]:
    unit = stability.load_ship(CASES / "semi.toml")
    with tempfile.TemporaryDirectory() as folder:
        ship = like_ship(triangles := len(unit.hull.solid.faces), Path(folder))
    agreement("The hulls' numbers of triangles", len(ship.hull.solid.faces), triangles, 0.1 * triangles)
    print(f"Unit: {triangles:,} triangles, {len(unit.compartments)} compartments, {DIRECTIONS} directions")
    print(f"Ship: {len(ship.hull.solid.faces):,} triangles\n")
    stability.offshore(stability.load_ship(CASES / "crane_barge.toml"))  # loads the kernels
    curves, rows = ship_curves(ship), dict[str, tuple[float, int]]()
    for title, allowable_kg in (("Unit, without the allowable KG", False), ("Unit, with it", True)):
        rows[title] = assessment(allowable_kg)
        for name, curve in curves.items():  # after each, so that both sides meet the same machine
            rounds = [(cpu_time(curve, _CALLS) * _CALLS, _CALLS) for _ in range(3)]
            rows[name] = min(*rounds, rows.get(name, rounds[0]))
    like, plain = (rows[name][0] / _CALLS for name in curves)
    print(f"{'':32} {'curves':>7} {'CPU s':>7} {'a second':>9} {'ms each':>8} {'damaged':>8} {'intact':>7}")
    for name, (seconds, count) in sorted(rows.items(), key=lambda row: row[0] in curves):
        each = seconds / count
        rates = f"{1 / each:9,.0f} {each * 1e3:8.3f} {each / like:8.2f} {each / plain:7.1f}"
        print(f"{name:32} {count:7,} {seconds:7.2f} {rates}")
        if name not in curves:
            yield Target(f"{name}: cost of a curve, over a like ship's", each / like, most=3)
