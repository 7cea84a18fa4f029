"""A geometry file becomes one closed solid."""

from pathlib import Path

from hullgeom.files import read_triangles
from hullgeom.placement import Placement
from hullgeom.repair.mend import mend
from hullgeom.repair.result import Repaired


def load_solid(
    path: Path, placement: Placement, *, mirror: bool | None = None, part: str | None = None
) -> Repaired:
    """The file's solid in ship axes. `part` names one body of a file that has several, such as a tank."""
    return mend(placement.apply(read_triangles(path)), mirror=mirror)
