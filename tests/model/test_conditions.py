"""Listed conditions on a 100 × 20 × 10 m box, against closed forms and sums by hand."""

import math

import numpy as np
import pytest

import stability
from stability.flooding.loading_condition import named_condition
from stability.rule_sets.permeabilities import by_use
from tests.support.ships import box_ship, space, write_ship

SEA, OIL = 1.025, 0.85
MASS = 100 * 20 * 5 * SEA  # at a draught of 5 m, where KM is 2.5 + 400 / 60
KM = 2.5 + 400 / 60
SPACES = [
    space("Aft", "stores", x=[0, 40]),
    space("Tank", "liquid", x=[40, 60], y=[-5, 5], z=[0, 4]),
    space("Hold", "dry_cargo", x=[40, 60], y=[-5, 5], z=[4, 10]),
    space("Wing", "liquid", x=[40, 60], y=[5, 10], mirror=True),
    space("Fore", x=[60, 100]),
]


def tank(name="Tank", density=OIL, **amount):
    return {"compartment": name, "density": density, **amount}


def ship_with(light=MASS - 1000, at=(50, 0, 6), more=(), **condition):
    return box_ship(
        SPACES,
        lightweight={"mass": light, "at": at},
        conditions=[{"name": "Today", **condition}],
        **dict(more),
    )


def summary(ship):
    return stability.inspect(ship).conditions[0]


def wall_sided(heel, kg, draught=5.0):
    tan, bm = math.tan(math.radians(heel)), 400 / 12 / draught
    return math.sin(math.radians(heel)) * (draught / 2 + bm - kg + bm * tan**2 / 2)


def shift_in_tank(depth, heel, b=10.0, h=4.0):
    """How far the liquid's centre moves to starboard and upward, where the tank is half full or more."""
    tan, air = math.tan(math.radians(heel)), b * (h - depth)
    if tan <= 2 * (h - depth) / b:
        return b**2 * tan / (12 * depth), b**2 * tan**2 / (24 * depth)
    wide = math.sqrt(2 * air / tan)  # The air is now a triangle in the upper port corner.
    assert wide * tan <= h
    y, z = b / 2 - wide / 3, h - wide * tan / 3
    return air * y / (b * depth), (b * h**2 / 2 - air * z) / (b * depth) - depth / 2


def test_a_slack_tank_lowers_gm_by_the_closed_form(build):
    ship = build(ship_with(draught=5, kg=6, tanks=[tank(filling=0.75)]))
    found, correction = summary(ship), OIL * 20 * 10**3 / 12 / MASS
    assert (found.solid_gm, found.free_surface_correction) == pytest.approx((KM - 6, correction))
    (gz,) = stability.gz_curve(ship, condition="Today", heels=[0.01]).gz
    assert gz / math.radians(0.01) == pytest.approx(KM - 6 - correction, abs=1e-6)
    assert stability.damage(ship, condition="Today", flooded=[]).gm == pytest.approx(KM - 6 - correction)


@pytest.mark.parametrize("by_weights", [False, True])
def test_the_curve_follows_the_closed_form_before_and_after_the_liquid_reaches_the_top(build, by_weights):
    liquid, heels = OIL * 600, [2, 8, 11.3, 11.4, 15, 20, 26]  # It reaches the top at 11.31°.
    kg = ((MASS - liquid) * 6 + liquid * 1.5) / MASS
    given = {} if by_weights else {"draught": 5, "kg": kg}
    ship = build(ship_with(MASS - liquid, tanks=[tank(volume=600)], **given))
    expected = []
    for heel in heels:
        (across, up), angle = shift_in_tank(3, heel), math.radians(heel)
        expected.append(
            wall_sided(heel, kg) - liquid / MASS * (across * math.cos(angle) + up * math.sin(angle))
        )
    assert stability.gz_curve(ship, condition="Today", heels=heels).gz == pytest.approx(expected, abs=1e-8)
    port = stability.gz_curve(ship, condition="Today", heels=[-heel for heel in heels]).gz
    assert np.negative(port) == pytest.approx(expected, abs=1e-8)


def test_weights_ice_and_full_tanks_add_up_as_solids(build):
    condition = {
        "weights": [{"name": "Crane", "mass": 100, "at": [70, 3, 15]}],
        "ice": [
            {"name": "Deck", "area": 2000, "kg_per_m2": 30, "at": [50, 0, 10]},
            {"name": "Mast", "mass": 2, "at": [10, 0, 30]},
        ],
        "tanks": [tank(filling=1), tank("Wing", filling=0)],
    }
    ship, masses = build(ship_with(9000, **condition)), [9000, 100, 60, 2, 680]
    centres = [(50, 0, 6), (70, 3, 15), (50, 0, 10), (10, 0, 30), (50, 0, 2)]
    cog, found = np.average(centres, axis=0, weights=masses), summary(ship)
    assert (found.displacement, *found.cog, found.free_surface_correction) == pytest.approx((9842, *cog, 0))
    assert found.draught == pytest.approx(9842 / SEA / 2000)
    solid = stability.gz_curve(ship, mass=9842, cog=cog, heels=[found.heel, 30])
    assert found.heel < 0
    assert solid.gz[0] == pytest.approx(0, abs=1e-7)
    assert stability.gz_curve(ship, condition="Today", heels=[30]).gz[0] == pytest.approx(solid.gz[1])


def test_the_liquid_runs_forward_as_the_ship_trims(build):
    found = summary(build(ship_with(MASS - 340, (52, 0, 6), tanks=[tank(mass=340)])))
    slope = found.trim / 100
    assert found.tanks[0].centre == pytest.approx((50 + 400 * slope / 24, 0, 1 + 400 * slope**2 / 48))
    buoyancy = (50 + 100**2 * slope / 60, 2.5 + 100**2 * slope**2 / 120)
    assert buoyancy[0] - found.cog[0] == pytest.approx((found.cog[2] - buoyancy[1]) * slope)
    assert slope > 0.01


def test_a_breached_tank_loses_its_contents(build):
    ship = build(ship_with(9000, tanks=[tank("Wing P", filling=0.8), tank(filling=1)]))
    cog, heels = (50, 0, (9000 * 6 + 680 * 2) / 9680), [-20, 0, 10]
    emptied = stability.gz_curve(ship, mass=9680, cog=cog, flooded=["Wing P"], heels=heels)
    curve = stability.gz_curve(ship, condition="Today", flooded=["Wing P"], heels=heels)
    assert (curve.mass, *curve.cog, *curve.gz) == pytest.approx((9680, *cog, *emptied.gz))
    result = stability.damage(ship, condition="Today", breach=[[45, 50], [8, 10], [1, 2]], heels=heels)
    assert [point.gz for point in result.curve] == pytest.approx(emptied.gz)
    assert (result.lost_contents, result.permeabilities) == ({"Wing P": pytest.approx(680)}, {"Wing P": 0.95})


def test_b_and_g_share_a_vertical_with_the_liquid_run_over(build):
    result = stability.damage(
        build(ship_with(tanks=[tank(filling=0.75)])), condition="Today", flooded=["Wing S"]
    )
    across, _ = shift_in_tank(3, result.heel)
    assert result.gravity[1] == pytest.approx(-across * 510 / (MASS - 490))
    apart = np.cross(np.subtract(result.gravity, result.buoyancy), result.waterplane.up)
    assert apart == pytest.approx([0, 0, 0], abs=1e-6)


def test_a_tank_that_is_cross_flooded_goes_from_its_contents_to_the_sea(build):
    pipe = {"name": "X", "kind": "cross_flooding", "spaces": ["Wing S", "Wing P"], "at": [50, 0, 0.5]}
    pipe |= {"area": 0.3, "f": 0.6, "air_pipe_area": 0.1, "control": [50, 0, 10]}
    keys = {"tanks": [tank("Wing P", filling=0.2)]}
    alone = stability.damage(build(ship_with(**keys)), condition="Today", flooded=["Wing S"])
    ship = build(ship_with(more={"connections": [pipe]}, **keys))
    result = stability.damage(ship, condition="Today", flooded=["Wing S"])
    heels = [stage.heel for stage in result.stages]
    assert (heels[0], heels[-1]) == pytest.approx((alone.heel, 0), abs=1e-7)
    assert len(heels) == 6
    assert heels == sorted(heels, reverse=True)
    assert result.draught == pytest.approx((MASS - 1000) / SEA / (2000 - 0.95 * 200))
    assert any('reaches tank "Wing P"' in warning for warning in result.warnings)


def test_a_draught_alone_is_the_same_as_the_index_condition(build):
    ship = build(ship_with(draught=5, kg=6))
    listed, own = (
        stability.damage(ship, condition=c, flooded=["Hold", "Wing S"]) for c in ("Today", "deepest")
    )
    assert (listed.s, listed.heel, listed.permeabilities) == (own.s, own.heel, own.permeabilities)


def test_gm_is_the_corrected_one_and_can_be_set(build):
    data = ship_with(draught=5, trim=-1, kg=6, tanks=[tank(filling=0.5)])
    assert summary(build(data, overrides={"conditions.Today.gm": 1.5})).gm == pytest.approx(1.5)
    assert summary(build(data, overrides={"conditions.Today.tanks.Tank.mass": 85})).tanks[
        0
    ].volume == pytest.approx(100)
    moved = named_condition(build(data), "Today").with_kg(8).loading
    set_so = named_condition(build(data, overrides={"conditions.Today.kg": 8}), "Today").loading
    assert (*moved.gravity, moved.level) == pytest.approx((*set_so.gravity, set_so.level))


def test_stores_on_a_unit_flood_almost_wholly(build):
    for more, share in (({}, 0.6), ({"unit": {"type": "barge"}}, 0.95)):
        assert by_use(named_condition(build(ship_with(more=more)), "Today"))[0] == share


@pytest.mark.parametrize("given", [{}, {"draught": 5, "kg": 40}])
def test_a_square_unit_may_have_g_over_both_metacentres(build, given):
    data = {"format": 1, "hull": {"box": [40, 40, 10]}, "unit": {"type": "jack_up"}}
    data |= {"lightweight": {"mass": 8200, "at": [20, 0, 40]}, "conditions": [{"name": "Tow", **given}]}
    found = summary(build(data))
    assert (found.draught, found.trim, found.gm) == pytest.approx((5, 0, 2.5 + 1600 / 60 - 40))
    assert "GM" in found.warnings[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"name": "deepest"}, "belongs to a condition of the index"),
        ({"tanks": [tank(volume=801)]}, "holds only 800.00 m³"),
        ({"tanks": [tank(filling=50)]}, "share from 0 to 1"),
        ({"tanks": [tank(density=850, filling=1)]}, "t/m³"),
        ({"tanks": [tank()]}, "filling, volume or mass"),
        ({"tanks": [tank("Tnak", filling=1)]}, '"Tank"'),
        ({"tanks": [tank("Wing", filling=1), tank("Wing P", filling=1)]}, "more than once"),
        ({"weights": [{"name": "Ore", "mass": 12000, "at": [50, 0, 5]}]}, "displaces only 20,500"),
        ({"weights": [{"name": "Ore", "mass": 1, "at": [50000, 0, 5]}]}, "far from the hull"),
        ({"weights": [{"name": "Ore", "mass": 9000, "at": [100, 0, 5]}]}, "stand on end"),
        ({"ice": [{"name": "Deck", "area": 5, "at": [50, 0, 5]}]}, "area and kg_per_m2"),
        ({"kg": 5}, "no draught"),
        ({"draught": 5}, "either kg or gm"),
        ({"draught": 11, "kg": 5}, "not between the keel"),
        ({"draught": 0.2, "kg": 5, "tanks": [tank(filling=1)]}, "whole ship weighs"),
    ],
)
def test_a_bad_condition_is_explained(floodline, tmp_path, keys, words):
    run = floodline("inspect", write_ship(tmp_path / "ship.toml", ship_with(**keys)))
    assert run.status == 2
    assert words in run.err


def test_the_commands_show_the_condition(floodline, tmp_path):
    path = write_ship(tmp_path / "ship.toml", ship_with(draught=5, kg=6, tanks=[tank(filling=0.5)]))
    run = floodline("gz", path, "--condition", "Today", "--set", "conditions.Today.kg=7", "--json")
    assert run.json["condition"]["solid_gm"] == pytest.approx(KM - 7)
    assert "Corrected GM       3.028 m" in floodline("inspect", path).out
    assert "Tank (340.0 t)" in floodline("damage", path, "--condition", "Today", "--flood", "Tank").out
    assert '"Today"' in floodline("gz", path, "--condition", "today").err


def test_a_unit_that_would_loll_in_trim_shows_its_negative_gm(build):
    data = {"format": 1, "hull": {"box": [20, 100, 10]}, "unit": {"type": "barge"}}
    data["lightweight"] = {"mass": MASS - 850, "at": [10.1, 0, 9.5]}
    data["compartments"] = [space("Tank", y=[-25, 25], z=[0, 2]), space("Rest", rest=True)]
    found = summary(build(data | {"conditions": [{"name": "Tow", "tanks": [tank(mass=850)]}]}))
    kg = ((MASS - 850) * 9.5 + 850 * 0.5) / MASS
    assert (found.trim, found.longitudinal_gm) == pytest.approx((0, KM - kg - OIL * 50 * 20**3 / 12 / MASS))
    assert "longitudinal GM" in found.warnings[0]


def test_weights_that_put_g_below_the_keel_are_refused(build):
    ship = build(ship_with(light=5000, weights=[{"name": "Derrick", "mass": 1000, "at": [50, 0, -36]}]))
    with pytest.raises(stability.InputError, match=r"G at z = -1\.00, at or below the keel"):
        stability.gz_curve(ship, condition="Today")
