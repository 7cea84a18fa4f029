"""Flooded stability the slow way, with manifold3d's cuts, trimesh's integrals and scipy's roots."""

import numpy as np
import trimesh
from scipy.optimize import brentq


def up(heel, pitch):
    return np.array([-np.sin(pitch), np.sin(heel) * np.cos(pitch), np.cos(heel) * np.cos(pitch)])


def under(solid, normal, offset):
    """Volume and moment of the part where normal · r < offset."""
    body = solid.body.trim_by_plane(tuple(-normal), -offset)
    mesh = body.to_mesh64()
    if body.volume() < 1e-12:
        return 0.0, np.zeros(3)
    properties = trimesh.triangles.mass_properties(
        np.asarray(mesh.vert_properties)[mesh.tri_verts], skip_inertia=True
    )
    return properties.volume, properties.volume * properties.center_mass


def balance(weighted_solids, volume, gravity, heel_degrees):
    """GZ at free trim, and a function that gives a point's height above the water."""
    heel = np.radians(heel_degrees)

    def buoyancy(normal, offset):
        parts = [(weight, *under(solid, normal, offset)) for weight, solid in weighted_solids]
        return sum(w * v for w, v, _ in parts), sum(w * m for w, _, m in parts)

    def settle(pitch):
        normal = up(heel, pitch)
        offset = brentq(lambda each: buoyancy(normal, each)[0] - volume, -80, 80, xtol=1e-10)
        return normal, offset, buoyancy(normal, offset)[1] / volume - gravity

    port = np.array([0, np.cos(heel), -np.sin(heel)])

    def trimming_lever(pitch):
        normal, _, lever = settle(pitch)
        return lever @ np.cross(port, normal)

    normal, offset, lever = settle(brentq(trimming_lever, -0.1, 0.1, xtol=1e-12))
    return -lever @ port, lambda point: normal @ point - offset
