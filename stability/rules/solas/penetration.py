"""b: the mean distance from the shell to a barrier [2.3.2.2]."""

from collections.abc import Sequence
from itertools import pairwise

Chain = Sequence[tuple[float, float]]


def _slopes(chain: Chain) -> list[float]:
    return [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(chain)]


def mean_distance(barrier: Chain, shell: Chain, middle: float, shell_at_middle: float) -> float:
    """b in m, to the best assumed plane that touches the barrier [2.3.2.2].

    Points are (x, distance outboard of the centreline). `barrier` is the outer side of the barrier's convex
    hull, and `shell` the inner side of the waterline's, over the group's whole length. The plane's distance
    at mid-length may be no more than twice its least distance. Reading: where no plane meets that, b is
    twice the greatest least distance of any.
    """

    def distances(slope: float) -> tuple[float, float]:
        plane = max(y - slope * (x - middle) for x, y in barrier)
        return shell_at_middle - plane, 2 * (min(y - slope * (x - middle) for x, y in shell) - plane)

    # Both distances are straight lines in the slope, but for corners where it equals that of an edge.
    slopes = sorted({*_slopes(barrier), *_slopes(shell)})
    corners = [distances(slope) for slope in (slopes[0] - 100, *slopes, slopes[-1] + 100)]
    allowed = [mean for mean, limit in corners if mean <= limit]
    for (mean0, limit0), (mean1, limit1) in pairwise(corners):
        if (mean0 <= limit0) != (mean1 <= limit1):
            allowed.append(mean0 + (mean1 - mean0) * (limit0 - mean0) / (limit0 - mean0 + mean1 - limit1))
    return max(*(allowed or [limit for _, limit in corners]), 0.0)
