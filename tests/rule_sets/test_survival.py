"""Each thing that limits s, on a half-immersed box whose waterline turns about its centre."""

import math

import pytest

import stability
from tests.support.ships import INF, box_ship, space

BM = 20**2 / 60
GM = 2.5 + BM - 6
SPACES = [
    space("Aft", x=[0, 40]),
    space("Sealed", x=[40, 60], z=[1, INF], permeability=0),
    space("Tank", "liquid", x=[40, 60], z=[0, 1]),
    space("Fore", x=[60, 100]),
]


def opening(kind, y, z, **keys):
    return {"name": "Vent", "kind": kind, "at": [50, y, z], **keys}


@pytest.mark.parametrize("y", [10, -10])
def test_an_unprotected_opening_ends_the_range_on_its_own_side(build, y):
    found = stability.damage(
        build(box_ship(SPACES, openings=[opening("unprotected", y, 6)])), flooded=["Sealed"]
    )
    angle = math.atan(1 / 10)
    assert found.range == pytest.approx(math.degrees(angle), abs=1e-6)
    assert found.gz_max == pytest.approx(math.sin(angle) * (GM + BM / 200), abs=1e-7)
    assert found.s == pytest.approx((math.degrees(angle) / 16) ** 0.25)
    assert 'opening "Vent" goes under' in found.reason
    assert found.curve[-1].heel * y < 0


@pytest.mark.parametrize(
    ("vent", "s"),
    [
        (opening("weathertight", 10, 5.01), 1),
        (opening("weathertight", 10, 4.99), 0),
        (opening("unprotected", 10, 4.99), 0),
        (opening("watertight", 10, 4), 1),
        (opening("unprotected", 10, 4, into="Sealed"), 1),
        (opening("unprotected", 10, 4, into="Aft"), 0),
    ],
)
def test_openings_at_rest(build, vent, s):
    found = stability.damage(build(box_ship(SPACES, openings=[vent])), flooded=["Sealed"])
    assert found.s == s
    assert ("under water at rest" in found.reason) == (s == 0)


def test_a_tank_counts_as_full_or_empty_whichever_is_worse(build):
    # Water low in the ship steadies it, so here the tank that takes none is worse.
    tender = build(box_ship(SPACES, kg=9.15, openings=[opening("unprotected", 10, 7.5)]))
    assert stability.damage(tender, flooded=["Tank"]).permeabilities == {"Tank": 0}
    low_vent = build(box_ship(SPACES, openings=[opening("weathertight", 0, 5.1)]))
    assert stability.damage(low_vent, flooded=["Tank"]).s == 0
    assert stability.damage(build(box_ship(SPACES)), flooded=["Tank"]).permeabilities == {"Tank": 0.95}


@pytest.mark.parametrize(("loll", "s"), [(24, 1), (28.75, 0.5), (31, 0)])
def test_heel_at_rest(build, loll, s):
    bm = 20**2 / (12 * 12)
    kg = 6 + bm + bm / 2 * math.tan(math.radians(loll)) ** 2
    found = stability.damage(build(box_ship(size=(100, 20, 26), draught=12, kg=kg)), flooded=[])
    assert (abs(found.heel), found.s) == pytest.approx((loll, s), abs=1e-5)


@pytest.mark.parametrize(
    ("kg", "flooded", "reason"),
    [
        (6, ["Aft", "Fore"], "sinks: too little"),
        (6, ["Fore"], "by the head or stern"),
        (14, ["Sealed"], "capsizes"),
    ],
)
def test_a_lost_ship_has_a_reason_and_no_position(build, kg, flooded, reason):
    found = stability.damage(build(box_ship(SPACES, kg=kg)), flooded=flooded)
    assert (found.s, found.heel, found.draught, found.range) == (0, None, None, None)
    assert reason in found.reason


def test_a_curve_is_refused_where_the_ship_does_not_float(build):
    ship = build(box_ship(SPACES))
    with pytest.raises(stability.InputError, match="sinks"):
        stability.gz_curve(ship, condition="deepest", flooded=["Aft", "Fore"])
    with pytest.raises(stability.InputError, match="stands on end"):
        stability.gz_curve(ship, mass=10_000, cog=(95, 0, 6))


def test_a_curve_for_a_mass_takes_permeability_from_its_displacement(build):
    ship = build(
        box_ship(
            [space("Aft", x=[0, 45]), space("Hold", "dry_cargo", x=[45, 55]), space("Fore", x=[55, 100])]
        )
    )
    found = stability.gz_curve(ship, mass=2000 * 4.5 * 1.025, cog=(50, 0, 6), flooded=["Hold"])
    assert found.permeabilities == pytest.approx({"Hold": 0.75})
