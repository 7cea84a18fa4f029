"""A unit's curves the slow way: solids turned and cut by manifold3d, outlines by shapely, roots by scipy."""

import numpy as np
import shapely
from manifold3d import Manifold
from scipy.optimize import root

from tests.support.oracle import under, up

WEIGHT = 1.025 * 9.81  # kN/m³


def block(x, y, z):
    return Manifold.hull_points([(a, b, c) for a in x for b in y for c in z])


class _Turned:
    def __init__(self, body, azimuth):
        self.body = body.rotate((0, 0, -azimuth))


class SlowUnit:
    """Convex solids, each with its weight in the buoyancy, inclined about one axis. Only the first takes wind."""

    def __init__(self, solids, volume, gravity, azimuth, speed):
        self.solids = [(weight, _Turned(body, azimuth)) for weight, body in solids]
        cos, sin = np.cos(np.radians(azimuth)), np.sin(np.radians(azimuth))
        self.turn = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        self.volume, self.gravity, self.speed = volume, self.turn @ gravity, speed
        self.heel, self.guess = 0.0, [0.0, 0.0]

    def _state(self, heel, pitch, offset):
        normal, port = up(heel, pitch), np.array([0, np.cos(heel), -np.sin(heel)])
        parts = [(weight, *under(solid, normal, offset)) for weight, solid in self.solids]
        volume = sum(w * v for w, v, _ in parts)
        lever = sum(w * m for w, _, m in parts) / volume - self.gravity
        return volume, lever @ np.cross(port, normal), -lever @ port

    def lie(self, heel_degrees, held=None):
        """The heel, the pitch and the sea's offset. The pitch is free unless it is `held`, in degrees."""
        for heel in np.linspace(self.heel, heel_degrees, 2 + int(abs(heel_degrees - self.heel) / 6))[1:]:
            lying = self._lie_nearby(heel, held)
        self.heel = heel_degrees
        return lying

    def _lie_nearby(self, heel_degrees, held):
        heel, middle = (
            np.radians(heel_degrees),
            np.mean(np.reshape(self.solids[0][1].body.bounding_box(), (2, 3)), 0),
        )

        def errors(unknowns):
            pitch, level = unknowns
            volume, trimming, _ = self._state(heel, pitch, up(heel, pitch) @ middle + level)
            return volume / self.volume - 1, trimming if held is None else pitch - np.radians(held)

        found = root(lambda each: errors(each - 1), np.add(self.guess, 1), tol=1e-11)
        assert np.abs(found.fun).max() < 1e-7
        pitch, level = self.guess = found.x - 1
        return heel, pitch, up(heel, pitch) @ middle + level

    def righting(self, lying):
        return self._state(*lying)[2] * self.volume * WEIGHT

    def wind(self, lying):
        """In kN·m, for a hull whose centroid stays under 15.3 m."""
        heel, pitch, offset = lying
        normal = up(heel, pitch)
        ahead = np.cross([0, np.cos(heel), -np.sin(heel)], normal)
        sides = (
            self.solids[0][1].body.trim_by_plane(tuple(sign * normal), sign * offset) for sign in (1, -1)
        )
        corners = (np.asarray(side.to_mesh64().vert_properties)[:, :3] for side in sides)
        dry, wet = (shapely.MultiPoint(each @ np.array([ahead, normal]).T).convex_hull for each in corners)
        return 0.611e-3 * self.speed**2 * dry.area * (dry.centroid.y - wet.centroid.y)

    def height(self, lying, point):
        return up(*lying[:2]) @ (self.turn @ point) - lying[2]


def angle_between(first, second):
    return np.degrees(np.arccos(up(*first[:2]) @ up(*second[:2])))
