"""What a caller passes in, and the checks on its numbers."""

import math
import reprlib
from collections.abc import Callable, Iterable
from numbers import Integral
from pathlib import Path
from typing import Any

from hullgeom.solid import Box
from stability.errors import InputError

Progress = Callable[[int, int], None]  # called with what is done, and the total


def finite(name: str, value: Any, limit: float = 1e12) -> float:
    """A number no larger in size than `limit`."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not abs(number) <= limit:
        raise InputError(f"{name} is {value!r}. Give a finite number from {-limit:g} to {limit:g}.")
    return number


def finite_list(name: str, values: Any, limit: float = 1e12) -> list[float]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"{name} is {values!r}. Give a list of numbers.")
    numbers = [finite(f"a value in {name}", value, limit) for value in values]
    if not numbers:
        raise InputError(f"{name} is empty. Give at least one number.")
    return numbers


def as_path(name: str, value: Any) -> Path:
    try:
        return Path(value)
    except TypeError:
        raise InputError(f"{name} is {reprlib.repr(value)}. Give a path.") from None


def name_list(name: str, value: Any) -> list[str]:
    """One name, or several."""
    names = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if not all(isinstance(each, str) for each in names):
        raise InputError(f"{name} is {reprlib.repr(value)}. Give a name, or a list of names.")
    return names


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{name} is {value!r}. Give a whole number from {least:,} to {most:,}.")
    return int(value)


def box_limits(name: str, value: Any) -> Box:
    """Three pairs of limits, which may be infinite."""
    try:
        x, y, z = ((float(low), float(high)) for low, high in value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} is {value!r}. Give a lower and a higher limit for each of x, y and z."
        ) from None
    for axis, (low, high) in zip("xyz", (x, y, z), strict=True):
        if not low < high:
            raise InputError(
                f"{name}: {axis} runs from {low:g} to {high:g}. Give the lower limit first, then a higher."
            )
    return x, y, z
