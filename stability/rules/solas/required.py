"""The required index, and how the partial indices make up the attained one [C 2.3.2.1]."""

import math
from collections.abc import Iterable, Mapping

CLAUSE = "C 2.3.2.1-2"
TRIM_CLAUSE = "C 2.3.2.1-3(1)"
WEIGHTS = {"deepest": 0.4, "partial": 0.4, "light": 0.2}
PARTIAL_SHARE = 0.5
TRIM_REACH = 0.005  # of Lf: a computed trim stands for the service trims this near to it


def partial_draught(deepest: float, light: float) -> float:
    """dp = dl + 0.6·(ds − dl), all in m [C 2.3.1.2(5); SOLAS II-1/2.12]."""
    return light + 0.6 * (deepest - light)


def required_index(subdivision_length: float) -> float:
    """R of a cargo ship, from Ls in m [C 2.3.2.1-1; SOLAS II-1/6.2].

    R = R0 = 1 − 128/(Ls + 152) where Ls is over 100 m. Otherwise R = 1 − 1/(1 + Ls/100 · R0/(1 − R0)).
    """
    base = 1 - 128 / (subdivision_length + 152)
    if subdivision_length > 100:
        return base
    return 1 - 1 / (1 + subdivision_length / 100 * base / (1 - base))


def attained_index(partial: Mapping[str, float]) -> float:
    """A = 0.4·As + 0.4·Ap + 0.2·Al, from the partial indices by draught [C 2.3.2.1-2; SOLAS II-1/7.1]."""
    return sum(weight * partial[name] for name, weight in WEIGHTS.items())


def uncovered_trims(
    service: tuple[float, float], computed: Iterable[float], length: float
) -> list[tuple[float, float]]:
    """The parts of a range of service trims that are over 0.005·Lf from any computed trim [C 2.3.2.1-3(1)].

    The trims and `length`, which is Lf, are in m.
    """
    low, high = service
    reach = TRIM_REACH * length + 1e-9
    edges = [
        -math.inf,
        *(edge for trim in sorted(computed) for edge in (trim - reach, trim + reach)),
        math.inf,
    ]
    gaps = zip(edges[::2], edges[1::2], strict=True)
    return [(max(start, low), min(stop, high)) for start, stop in gaps if max(start, low) <= min(stop, high)]
