"""Hulls united from parts, against volumes and areas by hand."""

import math

import numpy as np
import pytest

import stability
from hullgeom.solid import area_vectors
from stability.errors import InputError
from tests.support.ships import box_corners, space, write_mesh

DISC = math.pi * 36


def area(corners):
    return np.linalg.norm(area_vectors(corners), axis=1).sum()


def of_parts(*parts, **keys):
    return {"format": 1, "hull": {"parts": parts, **keys}}


def block(name="A", x=(0, 10), y=(-5, 5), z=(0, 10), **keys):
    return {"name": name, "x": x, "y": y, "z": z, **keys}


def semi(degrees):
    """Two pontoons, four columns that stand on them, and a deck in two halves."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def at(x, y):
        return [cos * x - sin * y, sin * x + cos * y]

    def plan(aft, forward, starboard, port):
        return [at(aft, starboard), at(forward, starboard), at(forward, port), at(aft, port)]

    def round_at(x, y, diameter):
        return {"ends": [[*at(x, y), 8], [*at(x, y), 30]], "diameter": diameter}

    parts = [{"name": f"Deck {x}", "plan": plan(x, x + 35, -35, 35), "z": [30, 36]} for x in (-35, 0)]
    spaces = [space("Deck", rest=True)]
    for y in (-25, 25):
        pontoon = {"plan": plan(-40, 40, y - 7, y + 7), "z": [0, 8]}
        parts.append({"name": f"Pontoon {y}", "kind": "pontoon", **pontoon})
        spaces.append(space(f"Pontoon {y}", **pontoon))
        for x in (-25, 25):
            column, core = round_at(x, y, 12), f"Core {x} {y}"
            parts.append({"name": f"Column {x} {y}", "kind": "column", "cylinder": column})
            spaces.append(space(core, cylinder=round_at(x, y, 4)))
            for end in (x - 9, x):
                half = plan(end, end + 9, y - 9, y + 9)
                spaces.append(space(f"Ring {end} {y}", cylinder=column, plan=half, subtract=[core]))
    return of_parts(*parts) | {"compartments": spaces}


@pytest.mark.parametrize("degrees", [0, 30])
def test_a_semi_submersible_has_the_figures_of_its_parts(build, degrees):
    ship = build(semi(degrees))
    hull, volume = ship.hull, 2 * 80 * 14 * 8 + 4 * DISC * 12
    water = stability.hydrostatics(ship, draught=20)
    inertia = 4 * (DISC * 25**2 + math.pi * 6**4 / 4)
    assert (water.volume, water.waterplane_area, water.bmt) == pytest.approx(
        (volume, 4 * DISC, inertia / volume)
    )
    assert (ship.warnings, sum(ship.perpendiculars)) == ((), pytest.approx(0))
    flat = 2 * 70 * 70 + 280 * 6 + 2 * (2 * 80 * 14 + 188 * 8) - 8 * DISC
    # The polygon is a little longer round than the circle whose area it has.
    assert area(hull.solid.corners) == pytest.approx(flat + 4 * math.pi * 12 * 22, rel=1e-4)
    assert sum(area(part.surface) for part in hull.parts) == pytest.approx(area(hull.solid.corners))
    assert {(part.kind, part.cs) for part in hull.parts} == {("hull", 1), ("pontoon", 1), ("column", 0.5)}
    shell = {
        each.name: area(each.solid.corners) - area(each.solid.inner_corners) for each in ship.compartments
    }
    assert sum(shell.values()) == pytest.approx(area(hull.solid.corners))
    assert (shell["Ring 25 25"], shell["Core 25 25"]) == pytest.approx(
        (math.pi * 6 * 22, 0), rel=1e-3, abs=1e-6
    )
    assert ship.compartments[0].solid.bounds[2] == pytest.approx((30, 36))


def test_an_upright_cylinder_has_one_curve_about_every_axis(build, tmp_path):
    ship = build(of_parts({"name": "Spar", "cylinder": {"ends": [[0, 0, 0], [0, 0, 20]], "diameter": 30}}))
    loading, curves = {"mass": 7000, "cog": (0, 0, 7), "heels": [10, 40, 60]}, []
    for angle in np.radians([0, 2.8, 30, 45]):
        turn = [[math.cos(angle), math.sin(angle), 0], [-math.sin(angle), math.cos(angle), 0], [0, 0, 1]]
        write_mesh(tmp_path / "turned.obj", ship.hull.solid.corners @ turn)
        curves.append(stability.gz_curve(build({"format": 1, "hull": {"file": "turned.obj"}}), **loading).gz)
    # The polygon's moments are the same about every axis. Once an edge is under, its corners count a little.
    assert np.ptp(curves, axis=0)[0] < 1e-9
    assert np.ptp(curves, axis=0).max() < 0.0005


def test_mirror_well_mesh_planes_shift_and_top(build, tmp_path):
    write_mesh(tmp_path / "mat.obj", box_corners((0, 10000), (-9000, 9000), (-1000, 0)))
    parts = [
        block(x=[0, "bow"], subtract=[{"x": [4, 6], "y": [-1, 1]}]),
        block("Sponson", y=[5, 7], z=[0, 4], mirror=True, cs=1.3),
        {"name": "Mat", "kind": "mat", "mesh": {"file": "mat.obj", "scale": 0.001}},
    ]
    ship = build(of_parts(*parts, shift=[5, 0, 1], top=9) | {"planes": {"bow": 10}})
    volumes = {part.name: part.solid.volume for part in ship.hull.parts}
    assert volumes == pytest.approx({"A": 96 * 8, "Sponson P": 80, "Sponson S": 80, "Mat": 180})
    assert ship.hull.solid.bounds == ((5, 15), (-9, 9), (0, 9))
    assert ["cannot reach 32 m³" in each for each in ship.warnings] == [
        True
    ]  # The mat closes the well's foot.


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (block("B", x=[11, 15]), '"B" is not joined to the rest: the gap is 1 m'),
        (block("B", x=[2, 3], y=[0, 1], z=[2, 3]), "wholly inside"),
        (
            {
                "name": "B",
                "parts": [{"x": [10.01, 15]}, {"x": [9, 15], "z": [0, 1]}],
                "y": [-4, 4],
                "z": [0, 9],
            },
            "slit",
        ),
        (block("B", x=[10, 20], subtract=[{"x": [10, 12], "y": [0, 1], "z": [2, 3]}]), "close in 2.0 m³"),
    ],
)
def test_doubtful_parts_are_warned_of(build, other, words):
    (warning,) = build(of_parts(block(), other)).warnings
    assert words in warning


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (of_parts({"name": "A", "x": [0, 10], "y": [0, 5]}), "no end in z"),
        (of_parts(block(), block()), '2 hull parts are named "A"'),
        (of_parts(block(subtract=["B"])), "by name"),
        (of_parts(block(subtract=[{"z": [-1, 11]}])), "leave nothing"),
        (of_parts(block(), box=[1, 2, 3]), "exactly one"),
        (of_parts(block(), scale=2), "only shift and top"),
        (of_parts(block(), top=-1), "below every part"),
        (of_parts(block(kind="colum")), "column"),
    ],
)
def test_bad_parts_are_explained(build, data, words):
    with pytest.raises(InputError, match=words):
        build(data)
