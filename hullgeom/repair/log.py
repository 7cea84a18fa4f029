"""A repaired solid, and what was done to it."""

from dataclasses import dataclass

import numpy as np

from hullgeom.solid import Floats, Solid


@dataclass(frozen=True)
class Repair:
    """One change to a file's surface, and the most by which it could move the volume, in m³."""

    description: str
    volume: float


@dataclass(frozen=True, eq=False)
class Repaired:
    """`open_top` is z of the lowest point of a rim that had to be closed from above, if there was one."""

    solid: Solid
    repairs: tuple[Repair, ...] = ()
    open_top: float | None = None


def counted(count: int, noun: str, plural: str = "") -> str:
    """Such as "1 face" or "1,200 faces"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def dropped(count: int, kind: str) -> list[Repair]:
    return [Repair(f"dropped {counted(count, f'{kind} face')}", 0.0)] if count else []


def heights(z: Floats) -> str:
    """Such as "10" or "10 to 12.5"."""
    low, high = (f"{round(float(each), 3) + 0.0:g}" for each in (np.nanmin(z), np.nanmax(z)))
    return low if low == high else f"{low} to {high}"


def figure(value: float) -> str:
    """A size as messages give it: three digits, or whole units if it is large."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
