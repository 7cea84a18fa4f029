"""The hair by which a hull is made smaller, and slits in its shell."""

import numpy as np
import pytest
from manifold3d import Manifold

from hullgeom.skins import inset, slit
from hullgeom.solid import Solid, area_vectors, dot, unit


@pytest.mark.parametrize("seed", range(5))
def test_an_inset_hull_is_as_if_every_corner_had_taken_all_its_steps(seed):
    hull = Solid(Manifold.hull_points(np.random.default_rng(seed).normal(size=(60, 3)) * (8, 3, 2)))
    normals = unit(area_vectors(hull.corners))
    moved = inset(hull).vertices
    assert (dot(normals, hull.corners[:, 0]) > moved @ normals.T).all()
    for number, vertex in enumerate(hull.vertices):
        own = normals[(hull.faces == number).any(axis=1)]
        inward = np.zeros(3)
        for _ in range(60):
            lacking = 1 + own @ inward
            worst = np.flatnonzero(lacking == lacking.max())[-1]
            inward -= max(lacking[worst], 0) * own[worst]
        assert np.abs(moved - (vertex + 2e-8 * inward)).max(axis=1).min() < 1e-13


@pytest.mark.parametrize(("gap", "is_slit"), [(0.01, True), (0.049, True), (0.051, False)])
def test_a_slit_is_narrower_than_a_skin(gap, is_slit):
    hull = Solid.union(Solid.from_box((x, (-5, 5), (0, 6))) for x in ((0, 10), (10 + gap, 20)))
    assert slit(hull) == (((10, 10 + gap), (-5, 5), (0, 6)) if is_slit else None)


def test_a_face_whose_middle_alone_is_faced_makes_no_slit():
    hull = Solid.from_box(((0, 10), (-6, 6), (0, 6)))
    middles = hull.corners[(hull.corners[..., 0] == 10).all(axis=1)].mean(axis=1)
    studs = [Solid.from_box(((10.01, 11), (y - 0.1, y + 0.1), (z - 0.1, z + 0.1))) for _, y, z in middles]
    assert slit(Solid.union([hull, *studs])) is None
