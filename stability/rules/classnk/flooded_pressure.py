"""Heads and pressures in a flooded ship [C 4.4.4.1, C 4.6.5.2, C 4.6.5.3]. Metres and degrees."""

import math

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

DENSITY = 1.025
GRAVITY = 9.81


def pressure(head: Values) -> Values:
    """In kN/m², and never below 0."""
    return DENSITY * GRAVITY * np.maximum(head, 0.0)


def head_fd1(y: Values, z: Values, z_fd: float, theta_fd: float) -> Values:
    """y·sin θ_FD + (z_FD − z)·cos θ_FD in m, with the port side down [C 4.4.4.1]."""
    heel = math.radians(theta_fd)
    return y * math.sin(heel) + (z_fd - z) * math.cos(heel)


def head_fd2(y: Values, z: Values, z_fd: float, theta_fd: float) -> Values:
    """With the starboard side down."""
    return head_fd1(-y, z, z_fd, theta_fd)


def head_fd3(z: Values, z_fb: Values) -> Values:
    """Upright, to the freeboard deck at side."""
    return z_fb - z


def needs_fd3(z_fd: float, z_fb: float) -> bool:
    return z_fd < z_fb


def local_head(y: Values, z: Values, z_fb: Values, z_fd: float, theta_fd: float) -> Values:
    """For local scantlings."""
    return np.maximum(head_fd3(z, z_fb), head_fd1(np.abs(y), z, z_fd, theta_fd))
