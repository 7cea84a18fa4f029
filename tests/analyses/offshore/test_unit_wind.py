"""Wind on offshore units, against the rule's formula worked by hand."""

import numpy as np
import pytest

import stability
from tests.support.box_units import assess, box_unit, check_of
from tests.support.unit_layouts import cylinder, part, rectangle
from tests.support.unit_oracle import SlowUnit, block

PRESSURE = 0.611e-3 * 36**2  # kN/m²
HULL_MOMENT = PRESSURE * 240 * 4


@pytest.fixture
def afloat(build):
    return lambda azimuths=(), **unit: assess(build(box_unit(unit=unit)), azimuths=azimuths).conditions[0]


def test_the_box_in_a_beam_wind(afloat):
    found = afloat()
    assert round(found.wind_force * 1000) == 190_045
    assert found.wind_lever == pytest.approx(4)
    assert round(found.wind_moment, 1) == 760.2


def test_the_upright_moment_from_any_direction(afloat):
    for curve in afloat(azimuths=[30, 90, 215]).curves[1:]:
        width = 60 * abs(np.cos(np.radians(curve.azimuth))) + 40 * abs(np.sin(np.radians(curve.azimuth)))
        assert curve.wind[0] == pytest.approx(PRESSURE * width * 4 * 4)


@pytest.mark.parametrize("azimuth", [0, 25])
def test_the_heeled_moment_is_that_of_the_outlines(afloat, azimuth):
    curve = afloat(azimuths=[azimuth]).curves[-1]
    slow = SlowUnit([(1, block((0, 60), (-20, 20), (0, 8)))], 9600, (30, 0, 6), azimuth, 36)
    expected = [slow.wind(slow.lie(heel)) for heel in curve.heels[:30:3]]
    assert curve.wind[:30:3] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("height", "ch"), [(15.29, 1.0), (15.31, 1.1), (45.9, 1.2), (76.1, 1.43), (258.9, 1.79), (259.1, 1.8)]
)
def test_the_height_of_a_centroid_gives_ch(afloat, height, ch):
    house = {"name": "House", "shape": "derrick", "x": (0, 10), "y": (-2, 2), "z": (height + 2, height + 6)}
    found = afloat(windage=[house])
    assert found.wind_moment == pytest.approx(HULL_MOMENT + PRESSURE * ch * 1.25 * 40 * (height + 2))
    assert (found.wind_loads[1].ch, found.wind_loads[1].height) == pytest.approx((ch, height))


def test_legs_do_not_shield_each_other_and_a_truss_counts_sixty_per_cent(afloat):
    leg = {
        "name": "Leg",
        "cs": 1.0,
        "truss": True,
        "x": (10, 15),
        "y": (10, 15),
        "z": (8, 48),
        "mirror": True,
    }
    assert afloat(windage=[leg]).wind_moment == pytest.approx(
        HULL_MOMENT + PRESSURE * 1.1 * 2 * 0.6 * 200 * 26
    )


def test_a_lowered_leg_deepens_the_centre_of_resistance(afloat):
    leg = {"name": "Leg", "cs": 1.0, "truss": True, "x": (10, 15), "y": (-2, 2), "z": (-20, 0)}
    depth = (240 * 2 + 60 * 14) / 300
    assert afloat(windage=[leg]).wind_lever == pytest.approx(2 + depth)


def test_an_area_at_a_point_and_a_part_of_another_condition(build):
    wires = {"name": "Wires", "shape": "wires", "area": 10, "at": (30, 0, 14), "conditions": ["Rigged"]}
    data = box_unit(unit={"windage": [wires]})
    data["conditions"].append(data["conditions"][0] | {"name": "Rigged"})
    plain, rigged = assess(build(data)).conditions
    assert plain.wind_moment == pytest.approx(HULL_MOMENT)
    assert rigged.wind_moment == pytest.approx(HULL_MOMENT + PRESSURE * 1.2 * 10 * 12)


def test_lift_counts_only_to_windward(afloat):
    deck = {"name": "Helideck", "cs": 1.0, "lift": 0.5, "x": (0, 10), "y": (10, 30), "z": (13, 15)}
    drag = HULL_MOMENT + PRESSURE * 20 * 12
    from_port, from_starboard = afloat(azimuths=[0, 180], windage=[deck]).curves[1:]
    assert (from_port.wind[0], from_starboard.wind[0]) == pytest.approx(
        (drag + PRESSURE * 0.5 * 200 * 20, drag)
    )


@pytest.mark.parametrize(
    ("keys", "lever"),
    [({"resistance_z": -1}, 7), ({"resistance_z": 3}, 3), ({"mooring_z": 0}, 6), ({"mooring_z": 7}, 4)],
)
def test_moorings_count_only_where_they_lengthen_the_lever(afloat, keys, lever):
    assert afloat(**keys).wind_lever == pytest.approx(lever)


def test_each_column_counts_with_its_own_cs(build):
    columns = [part(f"C{n}", "column", cylinder((0, y), 10, (4, 24))) for n, y in enumerate((-20, 20))]
    parts = [part("Foot", "pontoon", rectangle((-15, 15), (-25, 25), (0, 4))), *columns]
    found = assess(
        build(box_unit("semi_submersible", draught=14, kg=3) | {"hull": {"parts": parts}})
    ).conditions[0]
    depth = (2 * 100 * 5 + 120 * 12) / 320
    assert (found.wind_force, found.wind_lever) == pytest.approx((PRESSURE * 0.5 * 2 * 100, 5 + depth))


def test_the_cosine_option(afloat):
    curve = afloat(azimuths=[0], cosine=True).curves[-1]
    assert curve.wind == pytest.approx(HULL_MOMENT * np.cos(np.radians(curve.heels)), abs=1e-3)


def _tunnel(**keys):
    moments = [[1000 + azimuth, 2000 + azimuth] for azimuth in range(0, 360, 45)]
    return {"speed": 18, "azimuths": list(range(0, 360, 45)), "heels": [0, 90], "moments": moments} | keys


def test_a_tunnel_table_is_interpolated_and_scaled_by_the_speed_squared(afloat):
    found = afloat(azimuths=[10, 337.5], wind_tunnel=[_tunnel()])
    assert (found.wind_moment, found.wind_force) == (pytest.approx(4000), None)
    for curve, upright in zip(found.curves[1:], (1010, 1157.5), strict=True):
        assert curve.wind == pytest.approx(4 * (upright + np.minimum(curve.heels, 90) / 90 * 1000))


def test_a_tunnel_table_that_ends_too_soon_is_no_pass(build):
    result = assess(build(box_unit(unit={"wind_tunnel": [_tunnel(heels=[0, 20])]})))
    assert check_of(result, "wind-tunnel").status == "needs_data"


@pytest.mark.parametrize(
    ("service", "mode", "wind", "status"),
    [
        ("unrestricted", "operating", 36, "pass"),
        ("unrestricted", "operating", 35.9, "fail"),
        ("unrestricted", "transit", 25.81, "pass"),
        ("unrestricted", "transit", 25.8, "fail"),
        (None, "transit", 30, "pass"),
        ("unrestricted", "storm", 51.5, "pass"),
        ("unrestricted", "storm", 51.4, "fail"),
        ("restricted", "storm", 25.81, "pass"),
        ("restricted", "storm", 25.8, "fail"),
        ("restricted", "operating", 25.7, "fail"),
        (None, "operating", 30, "needs_data"),
        (None, "operating", 25.7, "fail"),
    ],
)
def test_the_least_wind_speeds(build, service, mode, wind, status):
    data = box_unit(wind=wind, unit={"service": service} if service else {})
    data["conditions"][0]["mode"] = mode
    assert check_of(assess(build(data), directions=12), "wind speed").status == status


@pytest.mark.parametrize(
    ("given", "status"),
    [("ballast", "pass"), ("approved", "pass"), ("solid_loads", "fail"), (None, "needs_data")],
)
def test_the_storm_condition_is_reached_without_moving_solid_loads(build, given, status):
    data = box_unit(unit={"storm_preparation": given} if given else {})
    data["conditions"].append({"name": "Storm", "draught": 3, "kg": 6, "mode": "storm"})
    result = assess(build(data), directions=12)
    assert (check_of(result, "solid loads").status, result.conditions[1].wind) == (status, 51.5)


HOUSE = {"name": "House", "x": (0, 10), "y": (-2, 2), "z": (8, 12), "cs": 1.0}


@pytest.mark.parametrize(
    ("kind", "unit", "message"),
    [
        ("jack_up", {"cosine": True}, "only on a ship or a barge"),
        ("barge", {"windage": [HOUSE | {"shape": "hull"}]}, "either shape or cs"),
        ("barge", {"windage": [HOUSE | {"area": 3, "at": (0, 0, 9)}]}, "one or the other"),
        ("barge", {"windage": [{"name": "House", "cs": 1.0, "x": (0, 10)}]}, "no end in y and z"),
        ("barge", {"windage": [HOUSE | {"conditions": ["Aflaot"]}]}, "Afloat"),
        ("barge", {"windage": [HOUSE | {"z": (800, 1200)}]}, "far from the hull"),
        ("barge", {"wind_tunnel": [_tunnel(azimuths=list(range(0, 80, 10)))]}, "leaves 290° between"),
        ("barge", {"wind_tunnel": [_tunnel(heels=[0, 10, 20])]}, "8 rows of 3"),
        ("barge", {"wind_tunnel": [_tunnel(), _tunnel()]}, '2 tables hold for "Afloat"'),
        ("barge", {"chain_lockers": ["Locker"]}, 'no compartment "Locker"'),
        ("ship", {"stationed": False}, "ship rules apply"),
    ],
)
def test_a_faulty_unit_is_refused(build, kind, unit, message):
    with pytest.raises(stability.InputError, match=message):
        assess(build(box_unit(kind, unit=unit)))


def test_the_walls_of_a_moonpool_take_no_wind(build, afloat):
    hull = part(
        "Hull", "hull", rectangle((0, 60), (-20, 20), (0, 8)), subtract=[rectangle((20, 40), (-5, 5))]
    )
    found = assess(build(box_unit() | {"hull": {"parts": [hull]}}), azimuths=[0]).conditions[0]
    whole = afloat(azimuths=[0]).curves[-1]
    assert found.wind_moment == pytest.approx(HULL_MOMENT)
    assert np.interp(whole.heels[:20], found.curves[-1].heels, found.curves[-1].wind) == pytest.approx(
        whole.wind[:20], rel=5e-3
    )


def test_the_centre_of_pressure_must_be_under_water_at_every_draught(build):
    with pytest.raises(stability.InputError, match='not under water in "Afloat"'):
        assess(build(box_unit(unit={"resistance_z": 4.5})))
    with pytest.raises(stability.InputError, match='not under water in "Afloat at 2 m"'):
        assess(build(box_unit(unit={"resistance_z": 3})), draughts=[2])


@pytest.mark.parametrize(("key", "entry"), [("windage", HOUSE | {"name": "Leg"}), ("wind_tunnel", _tunnel())])
def test_a_jack_up_needs_its_legs_in_every_condition(build, key, entry):
    data = box_unit("jack_up", unit={key: [entry | {"conditions": ["Afloat"]}]})
    data["conditions"].append(data["conditions"][0] | {"name": "Bare"})
    result = assess(build(data), directions=12)
    found = check_of(result, "legs")
    assert (found.subject, found.status) == ("Bare: wind on the legs", "needs_data")
    assert any('hull alone in "Bare"' in each for each in result.warnings)


def test_windage_that_may_be_left_out_is_warned_of(build):
    data = box_unit("jack_up", unit={"windage": [HOUSE]}) | {"hull": {"box": (60, 40, 20), "top": 8}}
    warnings = " ".join(assess(build(data), directions=12).warnings)
    assert ("called a leg" in warnings, "hull.top" in warnings) == (True, True)
