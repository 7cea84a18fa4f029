"""The flooded loads: for a reader, and as data for a structural model."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from stability.analyses.loads.results import (
    BoundaryHead,
    FloodedWaterline,
    LoadsResult,
    PointLoad,
    SectionMoments,
)
from stability.reports.document import (
    Block,
    Cell,
    Column,
    Facts,
    Group,
    Number,
    Paragraph,
    Row,
    Section,
    Table,
)
from stability.reports.drawing.figures import BLUE, GREY, ORANGE, new_figure
from stability.reports.json import UNITS
from stability.reports.results.cells import formatted, number
from stability.reports.results.display import Display

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DATA_TABLES = ("pressures", "boundaries", "moments", "waterlines")
_MOST_POINTS = 40
_KINDS = {"transverse": "Transverse bulkheads", "longitudinal": "Longitudinal bulkheads", "deck": "Decks"}
_POINT_KEYS = "z_fb head pressure fd1 fd2 fd3 envelope envelope_case sea sea_case"


def _cause(cause: FloodedWaterline) -> str:
    case = f"case {cause.case}" + ("" if cause.governs else "*")
    return ", ".join(filter(None, (case, cause.condition, cause.stage))) + f": {', '.join(cause.flooded)}"


def _summary(result: LoadsResult) -> Iterator[tuple[str, Cell]]:
    yield "z_FD", f"{number(result.z_fd)} m, from {_cause(result.z_fd_cause)}"
    yield "θ_FD", f"{number(result.theta_fd, 2)}°, from {_cause(result.theta_fd_cause)}"
    yield "z_FB", f"{number(result.z_fb)} m amidships"
    yield "Counted", f"{len(result.waterlines):,} final waterlines with s > 0"
    if result.pressure is not None:
        head = number(result.points[0].head)
        yield "Pressure", f"{number(result.pressure, 2)} kN/m² for local scantlings: a head of {head} m"
    if (excess := max((each.sea - each.pressure for each in result.points), default=0.0)) >= 0.01:
        yield "Note", f"the true waterplanes give up to {excess:.2f} kN/m² more than the rule: see `sea`"


def _worst_by_height(points: Sequence[PointLoad]) -> list[PointLoad]:
    by_pressure = sorted(points, key=lambda each: each.pressure)
    worst = {math.floor(each.at[2]): each for each in by_pressure}
    return [worst[height] for height in sorted(worst, reverse=True)]


def _bare(unit: str, *headings: str) -> list[Column]:
    return [Column(heading, unit, terminal="bare") for heading in headings]


def _points(points: Sequence[PointLoad]) -> Group:
    caption = "Pressures (kN/m²) [C 4.4.4.1, C 4.6.5.2, C 4.6.5.3]"
    if len(points) > _MOST_POINTS:
        caption += f": the greatest in each metre of height. --out writes all {len(points):,} points."
        points = _worst_by_height(points)
    columns = [
        *_bare("m", "x", "y", "z"),
        *_bare("kN/m²", "local", "FD1", "FD2", "FD3", "envelope"),
        Column("case", key="envelope_case"),
        *_bare("kN/m²", "sea"),
        Column("case", key="sea_case"),
        Column("name"),
    ]
    rows = [
        (*p.at, p.pressure, p.fd1, p.fd2, p.fd3, p.envelope, p.envelope_case, p.sea, p.sea_case, p.name)
        for p in points
    ]
    key = "envelope: each case's own draught and heel. sea: the true waterplanes, with trim, at every stage."
    return Group([Table(columns, rows, caption), Paragraph(key, "note")])


def _case(cause: FloodedWaterline | None) -> Number:
    if cause is None:
        return Number(None, text="- ")
    return Number(cause.case, text=f"{cause.case}{' ' if cause.governs else '*'}")


def _boundaries(kind: str, boundaries: Sequence[BoundaryHead]) -> Table:
    axis = list(_KINDS).index(kind)
    sides = (("aft", "forward"), ("starboard", "port"), ("below", "above"))[axis]
    columns = [
        *(*_bare("m", "xyz"[axis]), *map(Column, sides), Column("worst", "m"), Column("case ", key="case")),
        *(Column("design", "m"), Column("test", "m"), Column("local", "kN/m²")),
    ]
    rows: list[Row] = [
        [
            " to ".join(dict.fromkeys(number(limit, 2) for limit in each.limits[axis])),
            *(*each.between, each.head, _case(each.cause), each.design_head, each.test_head, each.pressure),
        ]
        for each in boundaries
        if each.kind == kind
    ]
    return Table(columns, rows, f"{_KINDS[kind]}: the greatest heads [C 10.4.4.2-2, C 4.4.4.1]")


def _moments(result: LoadsResult) -> Section:
    girder = result.hull_girder
    is_given = any(each.local is not None for each in result.moments)
    headings = ["wave max", "wave min"]
    if is_given:
        headings += ["still max", "still min", "M_FD,max", "M_FD,min", "local"]
    rows = [
        (x, *(formatted(value, "z,.0f") for value in values[: len(headings)]))
        for x, *values in (vars(each).values() for each in result.moments)
    ]
    terms = (
        f"LC {girder.rule_length:.2f} m, B {girder.breadth:.2f} m, T {girder.draught:.2f} m, "
        f"CB {girder.block_coefficient:.4f}, C1 {girder.c1:.4f}, Cv {girder.cv:.3f}, Cf {girder.cf:.3f} [C 4.3.2.3]"
    )
    table = Table([*_bare("m", "x"), *_bare("kN·m", *headings)], rows)
    note = Paragraph("" if is_given else "M_FD needs the permissible moments: give loads.still_water.")
    title = "Bending moments (kN·m, hogging positive) [C 4.4.4.2-1, -2; C 4.6.5.5]"
    return Section(title, [Paragraph(terms, "formula"), table, note])


def _other_extents(causes: Sequence[FloodedWaterline]) -> Section:
    others = sorted({(each.case, each.condition, each.flooded) for each in causes if not each.governs})
    rows = [(f"{case}*", f"{condition}: {', '.join(flooded)}") for case, condition, flooded in others]
    title = (
        "* `floodline damage --case` shows another vertical extent of the case. For this one, use --flood:"
    )
    return Section(title, [Facts(rows)])


def _data(name: str, keys: str, rows: Iterable[Iterable[Cell]]) -> Table:
    rounded = [[round(cell, 4) if isinstance(cell, float) else cell for cell in row] for row in rows]
    return Table([Column(key) for key in keys.split()], rounded, name=name)


def data_tables(result: LoadsResult) -> Iterator[Table]:
    """Those of DATA_TABLES, for CSV files. All are always written, so that none is left over from another run."""
    figures = attrgetter(*_POINT_KEYS.split())
    yield _data(
        "pressures", f"name x y z {_POINT_KEYS}", ((p.name, *p.at, *figures(p)) for p in result.points)
    )
    boundaries = (
        (
            *(each.kind, *each.between, *(limit for pair in each.limits for limit in pair), each.head),
            *(each.cause.case if each.cause else None, each.design_head, each.test_head, each.pressure),
        )
        for each in result.boundaries
    )
    keys = "kind first second x_min x_max y_min y_max z_min z_max head case design_head test_head pressure"
    yield _data("boundaries", keys, boundaries)
    keys = " ".join(field.name for field in fields(SectionMoments))
    yield _data("moments", keys, (vars(each).values() for each in result.moments))
    waterlines = (
        (w.case, w.condition, list(w.flooded), w.stage, w.draught, w.heel) for w in result.waterlines
    )
    yield _data("waterlines", "case condition flooded stage draught heel", waterlines)


def _finish(axes: "Axes", **labels: str) -> None:
    axes.set(**labels)
    axes.grid()
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3, frameon=False)


def _draw_waterlines(axes: "Axes", result: LoadsResult) -> None:
    heels, draughts = np.transpose([(abs(each.heel), each.draught) for each in result.waterlines])
    axes.plot(heels, draughts, ".", color=BLUE, alpha=0.5, label="A damage with s > 0")
    corner = f"z_FD {result.z_fd:.2f} m, θ_FD {result.theta_fd:.1f}°"
    axes.plot([0, *[result.theta_fd] * 2], [*[result.z_fd] * 2, draughts.min()], color=ORANGE, label=corner)
    axes.axhline(result.z_fb, color=GREY, linestyle="--", label=f"z_FB {result.z_fb:.2f} m")
    axes.set_xlim(-0.02 * max(result.theta_fd, 1), 1.05 * max(result.theta_fd, 1))
    _finish(axes, title="Final waterlines", xlabel="Heel (°)", ylabel="Draught amidships (m)")


def _draw_heads(axes: "Axes", boundaries: Sequence[BoundaryHead]) -> None:
    design = dict[float, float]()
    worst = dict[float, float]()
    for each in (each for each in boundaries if each.kind == "transverse"):
        x = round(sum(each.limits[0]) / 2, 2)
        design[x] = max(design.get(x, 0.0), each.design_head)
        if each.head is not None:
            worst[x] = max(worst.get(x, 0.0), each.head)
    axes.vlines(list(design), 0, list(design.values()), color=BLUE, linewidth=3, label="Design head")
    axes.plot(list(worst), list(worst.values()), "o", color=ORANGE, label="Worst flooded head")
    axes.set_ylim(bottom=0)
    _finish(axes, title="Transverse bulkheads", xlabel="x (m)", ylabel="Head (m)")


def _draw_pressures(figure: "Figure", axes: "Axes", points: Sequence[PointLoad]) -> None:
    """Points on a plane are seen square to it. Others are seen from astern: pressure hardly varies with x."""
    ordered = sorted(points, key=lambda each: each.pressure)  # The greatest is drawn on top.
    at = np.array([each.at for each in ordered])
    pressures = [each.pressure for each in ordered]
    spread = np.ptp(at, axis=0)
    along = spread.argmin() if spread.min() < 1.0 else 0
    right, up = (axis for axis in range(3) if axis != along)
    dots = axes.scatter(at[:, right], at[:, up], c=pressures, s=30, marker="s", rasterized=len(at) > 5000)
    figure.colorbar(dots, ax=axes, label="kN/m²")
    axes.set(title="Pressure for local scantlings", xlabel=f"{'xyz'[right]} (m)", ylabel=f"{'xyz'[up]} (m)")
    axes.set_aspect("equal", adjustable="datalim")
    if right == 1:
        axes.invert_xaxis()  # as seen from astern


def _draw_moments(axes: "Axes", moments: Sequence[SectionMoments]) -> None:
    x = [each.x for each in moments]
    is_given = any(each.local is not None for each in moments)
    curves = [
        ("wave", "Wave", GREY, ":"),
        ("still_water", "Still water", BLUE, ".--"),
        ("flooded", "M_FD", ORANGE, ".-"),
    ]
    for key, label, colour, style in curves if is_given else curves[:1]:
        for end in ("max", "min"):
            values = np.array([getattr(each, f"{key}_{end}") for each in moments], dtype=float)
            axes.plot(x, values / 1000, style, color=colour, label=label if end == "max" else None)
    title = "Bending moments" + ("" if is_given else ": M_FD needs loads.still_water")
    _finish(axes, title=title, xlabel="x (m)", ylabel="Moment (MN·m), hogging positive")


@dataclass
class LoadsDisplay(Display[LoadsResult]):
    written: Sequence[str] = ()  # the paths of the data tables

    def content(self) -> Iterator[Block]:
        """With points, the answer is about them, and the ship's long tables are left out."""
        result = self.result
        causes = [result.z_fd_cause, result.theta_fd_cause]
        yield Paragraph(f"{self.ship.name}: flooded loads")
        yield Facts(list(_summary(result)))
        if result.points:
            yield _points(result.points)
            yield Paragraph("Without points, this command lists the boundaries and the moments.")
        else:
            causes += [each.cause for each in result.boundaries if each.cause]
            yield from (_boundaries(kind, result.boundaries) for kind in _KINDS)
            yield _moments(result)
        yield _other_extents(causes)
        if self.written:
            yield Paragraph(f"Wrote {', '.join(self.written)}", "formula")

    def json_keys(self) -> dict[str, Any]:
        return {"units": UNITS | {"pressure": "kN/m2", "moment": "kN m"}}

    def plot(self) -> "Figure":
        result = self.result
        figure = new_figure(11, 8, f"{self.ship.name}: flooded loads")
        panels = figure.subplot_mosaic("WH;MP" if len(result.points) > 1 else "WH;MM")
        _draw_waterlines(panels["W"], result)
        _draw_heads(panels["H"], result.boundaries)
        _draw_moments(panels["M"], result.moments)
        if "P" in panels:
            _draw_pressures(figure, panels["P"], result.points)
        return figure
