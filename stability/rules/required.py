"""The required index, and how the partial indices make up the attained one [2.3.2.1]."""

from collections.abc import Mapping

CLAUSE = "2.3.2.1"
WEIGHTS = {"deepest": 0.4, "partial": 0.4, "light": 0.2}
PARTIAL_SHARE = 0.5
LEAST_LENGTH = 80.0  # Lf, in m, from which the rule applies [2.3.1.1]


def partial_draught(deepest: float, light: float) -> float:
    """dp in m [2.3.1.2]."""
    return light + 0.6 * (deepest - light)


def required_index(subdivision_length: float) -> float:
    """R of a cargo ship with Ls in m [2.3.2.1]."""
    base = 1 - 128 / (subdivision_length + 152)
    if subdivision_length > 100:
        return base
    return 1 - 1 / (1 + subdivision_length / 100 * base / (1 - base))


def attained_index(partial: Mapping[str, float]) -> float:
    """A from the partial indices [2.3.2.1]."""
    return sum(weight * partial[name] for name, weight in WEIGHTS.items())
