"""Doors and openings against the flooding results, as text."""

from typing import TYPE_CHECKING

from stability.reports.writers.terminal import hanging, number, paragraphs, table

if TYPE_CHECKING:
    from stability.analyses.doors import DoorResult, DoorResults, OpeningResult


def _between(door: "DoorResult") -> str:
    if door.boundary is None:
        return "no boundary found"
    outside = ("sea" if door.boundary == "shell" else "open deck",) if door.external else ()
    return " / ".join((*door.spaces, *outside))


def _loss(door: "DoorResult", result: "DoorResults") -> str:
    is_fatal = door.index_loss is not None and result.attained - door.index_loss < result.required
    return number(door.index_loss, 4) + ("*" if is_fatal and result.attained >= result.required else " ")


def _doors(result: "DoorResults") -> str:
    rows = [
        (
            door.name,
            _between(door),
            "dry" if door.head == 0 else number(door.head, 2),
            str(door.cause.case) if door.cause else "-",
            *(number(value, 2) for value in (door.design_head, door.test_head, door.allowed_leakage)),
            _loss(door, result),
        )
        for door in result.doors
    ]
    header = ("door", "between", "worst", "case", "design", "test", "leakage", "A lost ")
    key = (
        "The worst head after flooding, and the design and test heads required, are in m. The leakage allowed "
        f"is in l/min. A lost is what A = {result.attained:.4f} loses with that door alone left open"
    )
    if any(row[-1].endswith("*") for row in rows):
        key += f"; * takes it under R = {result.required:.4f}"
    return f"Doors and hatches [C 2.2.2.3, C 2.2.3]\n{table(header, rows, left=(0, 1))}\n{hanging('', key + '.')}"


def _consequence(opening: "OpeningResult") -> str:
    if opening.must_be_watertight:
        return "must be watertight"
    return "its flooding is counted" if opening.followed else "dry at the end"


def _openings(result: "DoorResults") -> str:
    rows = [
        (each.name, each.tightness, number(each.head, 2), str(each.cause.case), _consequence(each))
        for each in result.openings
    ]
    header = ("opening", "closure", "worst head (m)", "case", "finding")
    return f"Openings that go under water [C 2.2.3.1-1, C 2.2.3.2-1]\n{table(header, rows, left=(0, 1, 4))}"


def doors_text(result: "DoorResults") -> str:
    """Empty where there is no door, and no opening goes under."""
    return paragraphs(_doors(result) if result.doors else "", _openings(result) if result.openings else "")
