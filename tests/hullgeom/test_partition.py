"""Cutting a dense hull, which goes through halves of halves."""

import math

import numpy as np
import pytest
from manifold3d import Manifold

from hullgeom.partition import Cutter
from hullgeom.solid import EVERYWHERE, Solid, X


def test_a_length_is_the_same_whichever_halves_it_is_cut_from():
    bulb = Manifold.sphere(4, 160).translate((50, 0, 0))  # Most of the faces lie at one end.
    hull = Solid(Manifold.sphere(5, 60).scale((10, 1, 1)) + bulb).as_hull()
    cutter = Cutter(hull)
    random = np.random.default_rng(14)
    starts = np.concatenate([random.uniform(-49, 53, 10), random.uniform(46, 53, 10)])
    lengths = [(start, start + 10 ** random.uniform(-2, 1.5)) for start in starts.tolist()]
    for length in [*lengths, (-math.inf, -45), (53, math.inf), (60, 70)]:
        cut = cutter.cut(cutter.region((length, EVERYWHERE, EVERYWHERE)))
        assert cut.volume == pytest.approx(hull.between(X, *length).volume, rel=1e-9)
