"""The model, as text. The 3D page shows the same rows."""

from itertools import pairwise
from typing import TYPE_CHECKING

from stability.reports.results.condition_text import condition_text
from stability.reports.writers.terminal import facts, hanging, number, paragraphs, table

if TYPE_CHECKING:
    from stability.analyses.intact.inspection import Capacity, Inspection, ListedOpening

Row = tuple[str, ...]


def _span(limits: tuple[float, float]) -> str:
    return f"{number(limits[0])} to {number(limits[1])}"


def volume_text(volume: float) -> str:
    """A model's or a small tank's volume keeps its digits."""
    return f"{volume:,.2f}" if volume >= 1 else f"{volume:.3g}"


def hull_rows(result: "Inspection") -> list[tuple[str, str]]:
    return [
        *((f"Extent in {axis}", f"{_span(ends)} m") for axis, ends in zip("xyz", result.bounds, strict=True)),
        ("Enclosed volume", f"{volume_text(result.volume)} m³"),
        ("Centre of volume", ", ".join(map(number, result.centre)) + " m"),
        ("Triangles", f"{result.triangles:,}"),
    ]


def particular_rows(result: "Inspection") -> list[Row]:
    """Label, value, and where the value came from."""

    def row(label: str, key: str, value: float | None, otherwise: str, unit: str = "m") -> Row:
        if value is None:
            return label, "-", "not given" if otherwise == "default" else "needs draughts.deepest"
        ends = getattr(result, key)
        place = f" (x {_span(ends)})" if isinstance(ends, tuple) else ""
        return label, f"{number(value)} {unit}{place}", "given" if key in result.given else otherwise

    of_index = [
        row("Subdivision length Ls", "terminals", result.subdivision_length, "measured"),
        row("Breadth B'", "breadth", result.breadth, "measured"),
        row("Freeboard deck", "freeboard_deck", result.freeboard_deck, "default"),
    ]
    return [
        row("Length Lf", "perpendiculars", result.freeboard_length, "measured"),
        *(each for each in of_index if each[1] != "-" or result.draughts or not result.unit),
        *(
            (
                f"{name.capitalize()} draught",
                f"{number(value)} m",
                "computed" if name == "partial" else "given",
            )
            for name, value in result.draughts.items()
        ),
        row("Water density", "water_density", result.water_density, "default", "t/m³"),
    ]


def repair_lines(result: "Inspection") -> list[str]:
    return [
        f"{each.description[:1].upper()}{each.description[1:]}. "
        + (
            f"It moves the volume by at most {volume_text(each.volume)} m³."
            if each.volume
            else "It moves no volume."
        )
        for each in result.repairs
    ]


def permeability_text(space: "Capacity") -> str:
    shares = [
        f"{share:.2f}" if round(share, 2) == share else f"{share:g}" for share in space.permeability.values()
    ]
    if space.permeability_given:
        return f"{shares[0]} given"
    if space.tank:
        return f"0 or {shares[0]}"
    return shares[0] if len(set(shares)) == 1 else "/".join(shares)


def capacity_row(space: "Capacity") -> Row:
    return (
        space.name,
        space.use,
        volume_text(space.volume),
        *map(number, space.centre),
        permeability_text(space),
    )


def opening_kind(opening: "ListedOpening") -> str:
    return (
        opening.kind if opening.fitting in ("opening", opening.kind) else f"{opening.kind} {opening.fitting}"
    )


def opening_row(opening: "ListedOpening") -> Row:
    into = opening.into or " / ".join(opening.between) or "-"
    return opening.name, opening_kind(opening), *map(number, opening.at), into


def zone_rows(result: "Inspection") -> list[Row]:
    zones = enumerate(pairwise(result.zone_limits), 1)
    return [(str(place), number(aft), number(forward)) for place, (aft, forward) in zones]


def _zones(result: "Inspection") -> str:
    if not result.zone_limits:
        return ""
    source = "as given" if "zone_limits" in result.given else "from the compartments' boundaries"
    ends = "" if result.terminals else ". The hull's ends stand in for those of Ls"
    return f"Zones, {source}{ends}\n" + table(("zone", "aft (m)", "forward (m)"), zone_rows(result), left=())


def _capacities(result: "Inspection") -> str:
    if not result.compartments:
        return "Compartments: none"
    header = ("no.", "name", "use", "volume (m³)", "x (m)", "y (m)", "z (m)", "permeability")
    rows = [(str(place), *capacity_row(space)) for place, space in enumerate(result.compartments, 1)]
    total = ("", "Total", "", volume_text(sum(space.volume for space in result.compartments)), "", "", "", "")
    heading = "Compartments: moulded volume and its centre. Three permeabilities are deepest/partial/light."
    return f"{heading}\n{table(header, [*rows, total], left=(1, 2, 7))}"


def _openings(result: "Inspection") -> str:
    if not result.openings:
        return "Openings: none"
    rows = [(str(place), *opening_row(opening)) for place, opening in enumerate(result.openings, 1)]
    return "Openings\n" + table(
        ("no.", "name", "kind", "x (m)", "y (m)", "z (m)", "into"), rows, left=(1, 2, 6)
    )


def _wind_parts(result: "Inspection") -> str:
    rows = [
        (
            *(part.name, number(part.cs, 2), number(part.solidity, 2), number(part.area, 1)),
            *(number(low) if low == high else _span((low, high)) for low, high in part.bounds),
            ", ".join(part.conditions or ["all"]),
        )
        for part in result.wind_parts
    ]
    header = ("name", "Cs", "solid share", "area given (m²)", "x (m)", "y (m)", "z (m)", "conditions")
    return f"What the wind meets\n{table(header, rows, left=(0, 7))}" if rows else ""


def inspection_text(ship_name: str, result: "Inspection") -> str:
    repairs = [hanging("- ", line) for line in repair_lines(result)]
    return paragraphs(
        f"{ship_name}: the model",
        facts(hull_rows(result)),
        table(("particular", "value", "source"), particular_rows(result), left=(0, 1, 2)),
        "\n".join(["Repairs to the hull", *repairs]) if repairs else "Repairs to the hull: none",
        _zones(result),
        _capacities(result),
        _openings(result),
        _wind_parts(result),
        *map(condition_text, result.conditions),
        "This is an offshore unit. `floodline offshore` assesses it." if result.unit else "",
    )
