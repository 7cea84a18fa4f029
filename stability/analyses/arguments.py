"""Checks on the numbers that a caller passes in."""

import math
from collections.abc import Iterable
from typing import Any

from stability.errors import InputError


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
