"""The part of a triangle that is under water, for one triangle in each lane."""

from fast.jit import inlined_kernel
from fast.simd import Flags, Lanes, choose

Corners = tuple[Lanes, Lanes, Lanes]
Sums = tuple[Lanes, ...]  # in the order of Immersion


@inlined_kernel
def _one_of(a: Corners, is_b: Flags, b: Corners, is_c: Flags, c: Corners) -> Corners:
    return (
        choose(is_b, b[0], choose(is_c, c[0], a[0])),
        choose(is_b, b[1], choose(is_c, c[1], a[1])),
        choose(is_b, b[2], choose(is_c, c[2], a[2])),
    )


@inlined_kernel
def add_triangles(sums: Sums, a: Corners, b: Corners, c: Corners) -> Sums:
    """Add the unscaled integrals of a triangle in each lane, given in the water's axes.

    The waterplane cuts a tip, with one corner, off a triangle. A wet tip is added. A dry one is taken from
    the whole triangle. Every lane does the same work, so there is no branch to mispredict.
    """
    wet_a, wet_b, wet_c = a[2] < 0.0, b[2] < 0.0, c[2] < 0.0
    cuts_ab, cuts_bc, cuts_ca = wet_a ^ wet_b, wet_b ^ wet_c, wet_c ^ wet_a
    is_cut, is_whole = cuts_ab | cuts_bc, (wet_a & wet_b) | (wet_c & cuts_ab)
    tip_b, tip_c = cuts_ab & cuts_bc, cuts_bc & cuts_ca
    x, y, z = _one_of(a, tip_b, b, tip_c, c)
    second, third = _one_of(b, tip_b, c, tip_c, a), _one_of(c, tip_b, a, tip_c, b)
    ux, uy, uz = second[0] - x, second[1] - y, second[2] - z
    vx, vy, vz = third[0] - x, third[1] - y, third[2] - z
    whole = choose(is_whole, x * (uy * vz - uz * vy) + y * (uz * vx - ux * vz) + z * (ux * vy - uy * vx), 0.0)
    back_u, back_v = z / choose(is_cut, uz, 1.0), z / choose(is_cut, vz, 1.0)
    px, py, qx, qy = x - back_u * ux, y - back_u * uy, x - back_v * vx, y - back_v * vy
    area = (py * qx - px * qy) * choose(is_cut, choose(is_whole, -1.0, 1.0), 0.0)
    less, sum_x, sum_y = z * area, px + qx, py + qy
    return (
        sums[0] + whole - less,
        sums[1] + whole * (a[0] + b[0] + c[0]) - less * (x + sum_x),
        sums[2] + whole * (a[1] + b[1] + c[1]) - less * (y + sum_y),
        sums[3] + whole * (a[2] + b[2] + c[2]) - less * z,
        sums[4] + area,
        sums[5] + area * sum_x,
        sums[6] + area * sum_y,
        sums[7] + area * (sum_x * sum_x - px * qx),
        sums[8] + area * (sum_x * sum_y + px * py + qx * qy),
        sums[9] + area * (sum_y * sum_y - py * qy),
    )
