"""The flooded loads, as text."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from stability.reports.writers.terminal import facts, number, paragraphs, table

if TYPE_CHECKING:
    from stability.analyses.loads.results import BoundaryHead, FloodedWaterline, LoadsResult, PointLoad

_MOST_POINTS = 40
_KINDS = {"transverse": "Transverse bulkheads", "longitudinal": "Longitudinal bulkheads", "deck": "Decks"}


def _cause(cause: "FloodedWaterline") -> str:
    case = f"case {cause.case}" + ("" if cause.governs else "*")
    return ", ".join(filter(None, (case, cause.condition, cause.stage))) + f": {', '.join(cause.flooded)}"


def _summary(result: "LoadsResult") -> str:
    lines = [
        ("z_FD", f"{number(result.z_fd)} m, from {_cause(result.z_fd_cause)}"),
        ("θ_FD", f"{number(result.theta_fd, 2)}°, from {_cause(result.theta_fd_cause)}"),
        ("z_FB", f"{number(result.z_fb)} m amidships"),
        ("Counted", f"{len(result.waterlines):,} final waterlines with s > 0"),
    ]
    if result.pressure is not None:
        head = number(result.points[0].head)
        lines.append(
            ("Pressure", f"{number(result.pressure, 2)} kN/m² for local scantlings: a head of {head} m")
        )
    if (excess := max((each.sea - each.pressure for each in result.points), default=0.0)) >= 0.01:
        lines.append(
            ("Note", f"the true waterplanes give up to {excess:.2f} kN/m² more than the rule: see `sea`")
        )
    return facts(lines)


def _worst_by_height(points: Sequence["PointLoad"]) -> list["PointLoad"]:
    by_pressure = sorted(points, key=lambda each: each.pressure)
    worst = {math.floor(each.at[2]): each for each in by_pressure}
    return [worst[height] for height in sorted(worst, reverse=True)]


def _points(points: Sequence["PointLoad"]) -> str:
    heading = "Pressures (kN/m²) [C 4.4.4.1, C 4.6.5.2, C 4.6.5.3]"
    if len(points) > _MOST_POINTS:
        heading += f": the greatest in each metre of height. --out writes all {len(points):,} points."
        points = _worst_by_height(points)
    rows = [
        (
            *(number(value, 2) for value in (*each.at, each.pressure, each.fd1, each.fd2, each.fd3)),
            *(number(each.envelope, 2), number(each.envelope_case, 0)),
            *(number(each.sea, 2), number(each.sea_case, 0)),
            each.name,
        )
        for each in points
    ]
    header = ("x", "y", "z", "local", "FD1", "FD2", "FD3", "envelope", "case", "sea", "case", "name")
    key = "envelope: each case's own draught and heel. sea: the true waterplanes, with trim, at every stage."
    return f"{heading}\n{table(header, rows, left=(11,))}\n{key}" if rows else ""


def _boundaries(kind: str, boundaries: Sequence["BoundaryHead"]) -> str:
    axis, rows = list(_KINDS).index(kind), []
    for each in (each for each in boundaries if each.kind == kind):
        rows.append(
            (
                " to ".join(dict.fromkeys(number(limit, 2) for limit in each.limits[axis])),
                *each.between,
                number(each.head, 2),
                f"{each.cause.case}{' ' if each.cause.governs else '*'}" if each.cause else "- ",
                *(number(value, 2) for value in (each.design_head, each.test_head, each.pressure)),
            )
        )
    sides = (("aft", "forward"), ("starboard", "port"), ("below", "above"))[axis]
    header = ("xyz"[axis], *sides, "worst (m)", "case ", "design (m)", "test (m)", "local (kN/m²)")
    return (
        f"{_KINDS[kind]}: the greatest heads [C 10.4.4.2-2, C 4.4.4.1]\n{table(header, rows, left=(1, 2))}"
        if rows
        else ""
    )


def _moments(result: "LoadsResult") -> str:
    girder, is_given = result.hull_girder, any(each.local is not None for each in result.moments)
    header = ("wave max", "wave min", "still max", "still min", "M_FD,max", "M_FD,min", "local")
    header_shown = header if is_given else header[:2]
    rows = [
        (
            number(x, 2),
            *("-" if value is None else f"{round(value):,}" for value in values[: len(header_shown)]),
        )
        for x, *values in (vars(each).values() for each in result.moments)
    ]
    lines = [
        "Bending moments (kN·m, hogging positive) [C 4.4.4.2-1, -2; C 4.6.5.5]",
        f"LC {girder.rule_length:.2f} m, B {girder.breadth:.2f} m, T {girder.draught:.2f} m, "
        f"CB {girder.block_coefficient:.4f}, C1 {girder.c1:.4f}, Cv {girder.cv:.3f}, Cf {girder.cf:.3f} [C 4.3.2.3]",
        table(("x", *header_shown), rows, left=()),
    ]
    return "\n".join(
        lines + ([] if is_given else ["M_FD needs the permissible moments: give loads.still_water."])
    )


def _other_extents(causes: Sequence["FloodedWaterline"]) -> str:
    others = sorted({(each.case, each.condition, each.flooded) for each in causes if not each.governs})
    rows = [(f"{case}*", f"{condition}: {', '.join(flooded)}") for case, condition, flooded in others]
    heading = (
        "* `floodline damage --case` shows another vertical extent of the case. For this one, use --flood:"
    )
    return f"{heading}\n{facts(rows)}" if rows else ""


def loads_text(ship_name: str, result: "LoadsResult") -> str:
    """With points, the answer is about them, and the ship's long tables are left out."""
    causes = [result.z_fd_cause, result.theta_fd_cause]
    if result.points:
        body = [_points(result.points), "Without points, this command lists the boundaries and the moments."]
    else:
        causes += [each.cause for each in result.boundaries if each.cause]
        body = [*(_boundaries(kind, result.boundaries) for kind in _KINDS), _moments(result)]
    return paragraphs(f"{ship_name}: flooded loads", _summary(result), *body, _other_extents(causes))
