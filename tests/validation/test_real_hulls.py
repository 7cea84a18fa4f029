"""Other people's hull files, faults included, given only what each cannot say.

A figure taken on the same mesh holds to 0.1 %. A published one is of the true hull, and holds to 1.5 %.
Source: `../shared/hulls/README.md`, which gives each file's figure, origin and licence.
"""

import json

import numpy as np
import pytest

import stability
from tests.support.ships import shared

ON_THE_MESH, PUBLISHED = 0.001, 0.015
FOOT = 0.3048
SERIES_60 = {
    "stations": [12 * n for n in (0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9.5, 10)],
    "waterlines": [7 * n for n in (0, 0.075, 0.25, 0.5, 0.75, 1, 1.25, 1.5)],
    "breadth": 17,
}


@pytest.fixture
def hydrostatics(floodline):
    def run(name, draught, **keys):
        settings = [
            word for key, value in keys.items() for word in ("--set", f"hull.{key}={json.dumps(value)}")
        ]
        return floodline("hydrostatics", shared(f"hulls/{name}"), "--draught", draught, "--json", *settings)

    return run


@pytest.mark.parametrize(
    ("name", "draught", "keys", "volume", "tolerance", "open_top"),
    [
        # DTMB 5415, from NavalToolbox/navaltoolbox-lib
        ("dtmb5415.stl", 6.15, {}, 8386.47, ON_THE_MESH, None),
        # The KRISO container ship, from jarlekramer/numerical_towing_tank_validation
        ("kcs.obj", 0, {"scale": 31.6, "bow": "-x"}, 52030, PUBLISHED, None),
        # KVLCC2, from RubendeBruin/pymeshup
        ("kvlcc2_half.stl", 20.8, {}, 312622, PUBLISHED, 28),
        # The Duisburg Test Case and Wigley's hull, from OpenFOAM's examples
        ("dtc.ply", 14.5, {"scale": 59.407}, 173400, PUBLISHED, None),
        ("wigley.stl", 0, {}, 0.002769, ON_THE_MESH, 0.04),
        # VolturnUS-S, from IEAWindTask37/IEA-15-240-RWT. It has its own lids.
        ("volturnus.gdf", 0, {}, 20140, ON_THE_MESH, None),
        # The OC4 semi-submersible, from LHEEA/meshmagick
        ("DeepCWind.mar", 0, {}, 13711, ON_THE_MESH, 0),
        # A tanker from cybergalactic/MSS, with the volume that WAMIT gives
        ("mss_tanker.gdf", 0, {}, 92313, ON_THE_MESH, 0),
        # Series 60 with CB = 0.70, from nediry/ship-hydrostatics
        ("s60_cb70.txt", 7, SERIES_60, 0.70 * 120 * 17 * 7, PUBLISHED, 1.5 * 7),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_displaced_volume(name, draught, keys, volume, tolerance, open_top, build):
    ship = build({"format": 1, "hull": {"file": str(shared(f"hulls/{name}")), **keys}})
    assert stability.hydrostatics(ship, draught=draught).volume == pytest.approx(volume, rel=tolerance)
    assert ship.hull.open_top == (open_top and pytest.approx(open_top, rel=1e-4))
    assert len(ship.hull.solid.pieces()) == 1


def test_s175_agrees_with_shipx(hydrostatics):
    """The figures are ShipX's own, from cybergalactic/MSS."""
    found = hydrostatics("s175.mgf", 9.5).json
    assert (found["displacement"], found["kb"], found["kmt"]) == pytest.approx(
        (24610, 5.207, 10.546), rel=0.002
    )
    assert found["lcb"] < 0  # aft of midships, as in any fine ship


def test_ghs_hull_agrees_with_the_trapezoid_rule_on_its_sections():
    from shapely import Polygon, box, make_valid

    rows = iter(shared("hulls/hull_30fr.gf").read_text().splitlines()[6:])
    xs, areas = [], []
    for _ in range(30):
        x, count = next(rows).split(",")
        points = [[FOOT * float(word) for word in next(rows).split(",")] for _ in range(int(count))]
        xs.append(FOOT * float(x))
        areas.append((make_valid(Polygon(points)) & box(-99, -99, 99, 6)).area if len(points) > 2 else 0)
    found = stability.hydrostatics(stability.load_ship(shared("hulls/hull_30fr.gf")), draught=6)
    assert found.volume == pytest.approx(np.trapezoid(areas, xs), rel=0.005)
    assert found.tcb == pytest.approx(0, abs=1e-3)


def test_skegs_alone_are_said_to_be_no_hull(hydrostatics):
    assert "cannot be the whole hull" in hydrostatics("skegs_only.GF", 1).err


def test_a_typed_table_needs_its_spacings_and_then_agrees_with_the_trapezoid_rule(hydrostatics):
    import openpyxl

    refused = hydrostatics("student_offsets.xlsx", 4)
    assert refused.status == 2
    assert "hull.stations" in refused.err
    sheet = openpyxl.load_workbook(shared("hulls/student_offsets.xlsx"), data_only=True).active
    y = [[cell.value for cell in row] for row in sheet["B7:H27"]]
    found = hydrostatics("student_offsets.xlsx", 3.5, stations=3, waterlines=0.5).json
    assert found["volume"] == pytest.approx(2 * np.trapezoid(np.trapezoid(y, dx=0.5), dx=3), rel=1e-9)


def test_iges_hull_agrees_with_its_spline(hydrostatics):
    pytest.importorskip("OCP")
    from scipy.interpolate import NdBSpline

    lines = shared("hulls/hull_exported.igs").read_text().splitlines()
    words = "".join(line[:64] for line in lines if line[65:73] == "0000007P").replace("D", "e").split(",")
    numbers = np.array(words[10:-7], dtype=float)  # the knots, weights of 1, and 12 by 9 control points
    net = numbers[29 + 108 : 29 + 4 * 108].reshape(9, 12, 3).transpose(1, 0, 2)
    spline = NdBSpline((numbers[:16], numbers[16:29]), net, 3)
    steps = (np.arange(400) + 0.5) / 400
    at = np.stack(np.meshgrid(9 * steps - 9, 6 * steps), axis=-1)
    points, normals = spline(at), np.cross(spline(at, nu=(1, 0)), spline(at, nu=(0, 1)))
    volume = 2 * 54 * abs(np.mean(points[..., 1] * normals[..., 1] * (points[..., 2] < 0)))
    assert hydrostatics("hull_exported.igs", 0).json["volume"] == pytest.approx(volume, rel=ON_THE_MESH)
