"""Two solids are twins only if one is the other's image, however each is divided into triangles."""

import numpy as np
import pytest

from hullgeom.solid import Solid
from hullgeom.symmetry import are_images, twins_among

HULL = Solid.from_box(((0, 100), (-10, 10), (0, 10)))


def box(x=(10, 30), y=(4, 10), z=(0, 8)):
    return Solid.from_box((x, y, z))


def test_other_triangles_in_the_same_faces_are_an_image():
    finer = Solid(box(y=(-10, -4)).body.refine(3))
    assert len(finer.faces) > len(box().faces)
    assert twins_among([box(), HULL, box(x=(30, 50)), finer], HULL) == [3, 1, -1, 0]


@pytest.mark.parametrize("seed", range(5))
def test_one_corner_that_is_a_millimetre_out_is_not(seed):
    random = np.random.default_rng(seed)
    port = Solid(box().body.refine(4))
    vertices = port.vertices * (1, -1, 1)
    assert are_images(port, Solid.from_mesh(vertices, port.faces[:, ::-1]), HULL)
    vertices[random.integers(len(vertices))] += 1e-3 * random.choice([-1, 1], 3)
    assert not are_images(port, Solid.from_mesh(vertices, port.faces[:, ::-1]), HULL)


def test_the_same_bounds_volume_centre_and_inertia_are_not_enough():
    """Each has four recesses, turned by 45° from the other's about their common centre."""

    def recessed(side, places):
        y = sorted((4 * side, 10 * side))
        holes = [
            box((20 + dx - 0.5, 20 + dx + 0.5), (7 * side + dy - 0.5, 7 * side + dy + 0.5), (7, 9))
            for dx, dy in places
        ]
        return box(y=tuple(y)) - Solid.union(holes)

    reach = 2**0.5 * 1.5
    square = [(x, y) for x in (-1.5, 1.5) for y in (-1.5, 1.5)]
    diamond = [(reach, 0), (-reach, 0), (0, reach), (0, -reach)]
    assert are_images(recessed(1, square), recessed(-1, square), HULL)
    assert not are_images(recessed(1, square), recessed(-1, diamond), HULL)
