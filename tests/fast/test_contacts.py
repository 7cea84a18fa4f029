"""The kernel that tests boxes against plates, beside the same sums in NumPy."""

import numpy as np
import pytest

from stability.damages.deterministic.plates import Plates, contacts


@pytest.mark.parametrize("seed", range(3))
def test_boxes_enter_plates_by_the_least_excess_of_any_column(seed):
    random = np.random.default_rng(seed)
    found = contacts(Plates.of_triangles(random.normal(size=(40, 3, 3)), 0))
    boxes = random.normal(size=(7, 3, 5))
    plates, rows = random.integers(40, size=200), random.integers(7, size=200)
    excess = boxes[rows] @ found.slopes[plates] - found.offsets[plates, None]
    entered, short, slopes = found.reach(plates, boxes, rows)
    at_entrances = np.where(found.is_entrance[plates], excess[:, 0], np.inf)
    assert entered == pytest.approx(excess.min(axis=2))
    assert short == pytest.approx(-at_entrances.min(axis=1))
    assert slopes == pytest.approx(found.slopes[plates, :, at_entrances.argmin(axis=1)])
