"""Objects placed within objects, as glTF and 3MF have them."""

from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.solid import Floats

# What trimesh, or a look into a document, raises where the document is not as its format says.
MALFORMED = (
    ArithmeticError,
    AssertionError,
    AttributeError,
    LookupError,
    RuntimeError,
    TypeError,
    ValueError,
)

Key = TypeVar("Key", bound=Hashable)


def instances(
    roots: Iterable[tuple[Key, Floats]], children: Callable[[Key], Iterable[tuple[Key, Floats]]]
) -> list[tuple[Key, Floats]]:
    """Every object that the roots lead to, with the 4 by 4 matrix that places it in the world."""
    found = list(roots)
    for key, matrix in found:  # grows as it goes
        found.extend((child, matrix @ local) for child, local in children(key))
        if len(found) > limits.MOST_INSTANCES:
            raise GeometryError(
                f"places over {limits.MOST_INSTANCES:,} objects, or one inside itself. Export the hull alone."
            )
    return found


def placed(corners: Floats, matrix: Floats) -> Floats:
    """Triangles moved by a matrix. A mirror image still faces outward."""
    moved = corners @ matrix[:3, :3].T + matrix[:3, 3]
    return moved[:, ::-1] if np.linalg.det(matrix[:3, :3]) < 0 else moved
