"""Measures of a solid that manifold3d does not give."""

import numpy as np

from hullgeom.solid import Point, Solid, area_vectors


def centre_of_volume(solid: Solid) -> Point:
    """Summed over tetrahedra from the middle of the bounds, so that a distant origin costs no digits."""
    middle = np.mean(solid.bounds, axis=1)
    corners = solid.corners - middle
    volumes = np.einsum("ij,ij->i", corners[:, 0], area_vectors(corners))
    x, y, z = (middle + np.einsum("i,ijk->k", volumes, corners) / (4 * volumes.sum())).tolist()
    return x, y, z
