"""The light meshes of the 3D page."""

import math

import numpy as np
import pytest
import trimesh
from manifold3d import Manifold

from hullgeom.solid import Solid
from stability.reports.viewer.decimate import light_surfaces


def test_a_box_has_twelve_sharp_edges():
    (surface,) = light_surfaces([Solid.from_box(((0, 3), (0, 2), (0, 1)))], 100)
    lengths = np.linalg.norm(np.diff(surface.vertices[surface.edges], axis=1), axis=2)
    assert sorted(lengths.ravel()) == [1] * 4 + [2] * 4 + [3] * 4


def test_a_dense_surface_is_thinned_and_keeps_its_shape():
    """A thin plate with a round end: its faces are closer together than the grid's cubes."""
    plate = Manifold.cylinder(0.01, 20, 20, 3000) ^ Manifold.cube((100, 100, 1))
    solid = Solid(plate.refine(4))
    (surface,) = light_surfaces([solid], len(solid.faces) // 2)
    mesh = trimesh.Trimesh(surface.vertices, surface.faces, process=False)
    assert len(surface.faces) <= len(solid.faces) // 2
    assert mesh.volume == pytest.approx(0.01 * math.pi * 100, rel=0.01)
    assert mesh.bounds == pytest.approx(np.transpose(solid.bounds))
