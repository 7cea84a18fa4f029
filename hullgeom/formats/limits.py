"""How much a geometry file may hold. Each limit is checked before the work that it would cause."""

import stat
from pathlib import Path

from hullgeom.errors import GeometryError

MEGABYTE = 10**6
MOST_BYTES = 1000 * MEGABYTE  # also once unpacked
MOST_TABLE_BYTES = 20 * MEGABYTE  # sections and offsets
MOST_TRIANGLES = 5_000_000
MOST_TAGS = 4 * MOST_TRIANGLES  # of XML: a triangle and three vertices of its own
MOST_INSTANCES = 100_000  # objects placed in a scene
MOST_OUTLINE_POINTS = 2_000  # in one section or one polygon
MOST_SECTION_POINTS = 250_000  # in all the sections of one body
LARGEST_COORDINATE = 1e12


def require_at_most(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise GeometryError(f"has {count:,} {things}, and the limit is {limit:,}. Export it more coarsely.")


def require_few_triangles(count: int) -> None:
    require_at_most(count, MOST_TRIANGLES, "triangles")


def require_few_instances(count: int) -> None:
    if count > MOST_INSTANCES:
        raise GeometryError(
            f"places over {MOST_INSTANCES:,} objects, or one inside itself. Export the hull alone."
        )


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise GeometryError("cannot be read (it is not an ordinary file). Check the path.")
        require_at_most(status.st_size, limit, "bytes")
        return path.read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise GeometryError(f"cannot be read ({reason}). Check the path.") from error
