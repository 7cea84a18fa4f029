"""What each space of a flooded body loses, in one byte. That is enough to tell if a variant has the same body."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fast.stages.memo import POOLED as POOLED
from hullgeom.solid import Floats

# A row for each body, and a column for each space. 0 is dry, and `POOLED` is like no other, as a partly filled
# space is. Otherwise two spaces have the same grade only if they lose the same share of their buoyancy.
Grades = NDArray[np.uint8]


def grades_of(permeabilities: Sequence[float] | Floats) -> Grades:
    """The one row of a body with every space open to the sea."""
    return np.minimum(np.unique(permeabilities, return_inverse=True)[1] + 1, POOLED).astype(np.uint8)
