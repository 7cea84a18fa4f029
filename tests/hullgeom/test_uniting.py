"""Solids that touch but for rounding become one."""

import numpy as np
import pytest

from hullgeom.solid import Solid
from hullgeom.uniting import unite


@pytest.mark.parametrize("seed", range(5))
def test_no_wall_is_left_under_houses_that_stand_a_hair_above_the_deck(seed):
    gaps = np.random.default_rng(seed).choice([0, 2e-5, 1e-4], 4).tolist()
    hull = Solid.from_box(((0, 50), (-5, 5), (0, 6)))
    houses = [Solid.from_box(((10 * n + 2, 10 * n + 6), (-1, 1), (6 + gap, 8))) for n, gap in enumerate(gaps)]
    united = unite((hull, *houses))
    assert len(united.solid.pieces()) == 1
    assert united.solid.body.surface_area() == pytest.approx(2 * (500 + 300 + 60) + 4 * 24, abs=1e-3)
    assert united.solid.volume == pytest.approx(3000 + 4 * 16, abs=1e-6)
    assert not united.hollows
