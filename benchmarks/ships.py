"""Ships of any size, for the benchmarks."""

import json
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import stability
from benchmarks.timing import CASES
from cases.hull_form import HULLS

LARGE = CASES / "container.toml"
# The seven spaces of each length between the peaks.
SPACES = {
    "Hold": 'use = "dry_cargo", y = [-10, 10], z = [2, inf]',
    "Bottom": 'use = "liquid", y = [0, inf], z = [-inf, 2], mirror = true',
    "Lower wing": 'use = "liquid", y = [10, inf], z = [2, 12], mirror = true',
    "Upper wing": 'use = "void", y = [10, inf], z = [12, inf], mirror = true',
}


def bulk_ship_file(lengths: int) -> str:
    """The bulk carrier's hull with 7 × `lengths` + 2 compartments."""
    cuts = [round(22 + 138 * n / lengths, 3) for n in range(lengths + 1)]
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


def lopsided_ship_file() -> str:
    """The bulk carrier's hull in 100 compartments, with its wing bulkheads and its girder off to one side."""
    mirrored = bulk_ship_file(14)
    lines = []
    for line in mirrored.splitlines():
        if "mirror = true" in line and " y = " in line:
            port = line.replace(", mirror = true", "").replace("y = [0, inf]", "y = [1, inf]")
            other = (
                port.replace('", x', ' S", x')
                .replace("[1, inf]", "[-inf, 1]")
                .replace("[10, inf]", "[-inf, -9]")
            )
            lines += [port, other]
        else:
            lines.append(line.replace("y = [-10, 10]", "y = [-9, 10]").replace(", mirror = true", ""))
    return "\n".join(lines)


def remeshed_large(times: float, folder: Path) -> stability.Ship:
    """The large example with about so many times its triangles, all on the faired surface."""
    form, path = HULLS["container-hull.ply"], folder / f"hull-{times:g}.ply"
    replace(form, fineness=form.fineness * times**0.5).write(path)
    return stability.load_ship(LARGE, overrides={"hull.file": str(path)})
