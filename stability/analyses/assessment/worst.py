"""How a damage stands against one criterion."""

import math


def known(value: float, cap: float = math.inf) -> float | None:
    """A result for the user: None in place of what was not found."""
    return min(value, cap) if math.isfinite(value) else None
