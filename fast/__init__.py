"""Numba kernels: arrays in, arrays out, angles in radians. Internal to Floodline."""
