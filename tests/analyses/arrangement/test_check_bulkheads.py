"""Each requirement on bulkheads and cofferdams, just met and just missed. The limits are worked by hand."""

import random
from itertools import pairwise

import pytest
import trimesh
from manifold3d import Manifold

from stability.rules.classnk import bulkheads as rule
from tests.support.arranged import arranged, by_table, changed, checked, one, stating, unmet
from tests.support.ships import INF, space, write_mesh

LEAST, GREATEST = "Collision bulkhead: least distance (m)", "Collision bulkhead: greatest distance (m)"


def with_collision(x, **keys):
    return arranged(bulkheads=(6, 20, 45, 70, x), **keys)


def test_the_plain_ship_passes(build):
    result = checked(build, arranged())
    assert (result.passes, unmet(result), result.rule_length) == (True, [], 97)
    assert [each.x for each in result.bulkheads] == pytest.approx([6, 20, 45, 70, 94])


@pytest.mark.parametrize(("x", "failed"), [(95, []), (95.01, [LEAST]), (92, []), (91.99, [GREATEST])])
def test_the_band(build, x, failed):
    assert unmet(checked(build, with_collision(x))) == failed


@pytest.mark.parametrize(("bulb", "allowance"), [(2, 1), (4, 1.5)])
def test_a_bulb_moves_the_band(build, tmp_path, bulb, allowance):
    hull = Manifold.cube((100, 20, 10)) + Manifold.cube((bulb + 1, 4, 3)).translate((99, 8, 0))
    mesh = hull.translate((0, -10, 0)).to_mesh64()
    write_mesh(tmp_path / "hull.obj", trimesh.Trimesh(mesh.vert_properties, mesh.tri_verts).triangles)
    result = checked(build, with_collision(92.9) | {"hull": {"file": "hull.obj"}})
    assert result.collision_band == pytest.approx((92 + allowance, 95 + allowance))
    assert (unmet(result), one(result, GREATEST).actual) == ([GREATEST], pytest.approx(7.1 + allowance))
    assert rule.bulb_allowance(300, 10) == 3


@pytest.mark.parametrize(("x", "failed"), [(92, []), (91.9, [GREATEST]), (76, [GREATEST]), (95.1, [LEAST])])
def test_a_step_stays_in_the_band(build, x, failed):
    steps = [space("Tween", "dry_cargo", x=[70, x], z=[7, INF]), space("Store", x=[x, INF], z=[7, INF])]
    data = changed(arranged(), {"Hold 3": {"z": [1.5, 7]}, "Fore peak": {"z": [0, 7]}}, *steps)
    result = checked(build, data)
    assert (unmet(result), len(result.bulkheads)) == (failed, 5)


@pytest.mark.parametrize(
    ("stated", "x", "warns"), [(100, 94, 0), (99.6, 94, 0), (99.6, 91.9, 1), (99, 93, 1), (104, 98, 1)]
)
def test_a_forward_perpendicular_off_the_stem(build, stated, x, warns):
    result = checked(build, with_collision(x), {"particulars.perpendiculars": [0, stated]})
    assert (result.passes, sum("is at x = 100.000" in each for each in result.warnings)) == (True, warns)
    assert ("is at x = 100.000" in one(result, LEAST).detail) == (stated != 100)


def test_a_bottom_tank_that_runs_forward_is_a_step(build):
    changes = {"Bottom 3": {"x": [70, 96]}, "Fore peak": {"subtract": ["Bottom 3"]}}
    assert one(checked(build, changed(arranged(), changes)), LEAST).actual == 4


def test_no_collision_bulkhead(build):
    first = checked(build, arranged(bulkheads=(6, 20, 45, 70))).checks[0]
    assert (first.subject, first.status) == ("Collision bulkhead", "fail")


def end_draught(length, flooded, draught, share=0.95, inboard=0):
    """At the bow of a box, flooded from there, with G at the height of B. Moments about the stern."""
    area = length - share * flooded
    centre = (length**2 / 2 - share * flooded * (length - flooded / 2)) / area
    inertia = length**3 / 3 - share * (length**3 - (length - flooded) ** 3) / 3 - area * centre**2
    return draught * length * (1 / area + (length / 2 - centre) * (length - inboard - centre) / inertia)


@pytest.mark.parametrize(("freeboard", "status"), [(0.05, "pass"), (-0.05, "fail")])
def test_further_aft_needs_approval_and_a_dry_deck(build, freeboard, status):
    data = with_collision(90, deck=end_draught(100, 10, 4) + freeboard)
    data["draughts"]["deepest"]["kg"] = 2.3
    result = checked(build, stating(data, approvals={"collision_bulkhead": "Letter 7"}))
    dry, distance = one(result, "further aft"), one(result, GREATEST)
    assert (dry.status, distance.status, "Letter 7" in distance.detail) == (status, status, True)
    assert dry.actual == pytest.approx(freeboard, abs=0.005)


@pytest.mark.parametrize(("freeboard", "status"), [(0.05, "pass"), (-0.05, "fail")])
def test_glands(build, freeboard, status):
    data = stating(arranged(deck=end_draught(100, 6, 4) + freeboard), glands=["Aft peak"])
    gland = one(checked(build, data, {"draughts.deepest.kg": 2.2}), "Gland")
    assert (gland.clause, gland.status) == ("C 2.3.3.1", status)
    assert gland.actual == pytest.approx(freeboard, abs=0.005)


@pytest.mark.parametrize(("height", "status"), [(-0.01, "fail"), (0.01, "pass")])
def test_the_fore_peak_survives(build, height, status):
    hatch = {
        "name": "Hatch",
        "kind": "weathertight",
        "at": [92, 0, end_draught(100, 6, 4, inboard=8) + height],
    }
    assert (
        one(
            checked(build, arranged() | {"openings": [hatch]}, {"draughts.deepest.kg": 2.2}),
            "s of the fore peak",
        ).status
        == status
    )


RAMP = {"length": 25, "weathertight": True}


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ({"length": 24.9, "unclosed_openings": False, "extension": []}, "not_applicable"),
        ({"length": 24.9, "unclosed_openings": True, "extension": []}, "fail"),
        ({"length": 25, "extension": []}, "fail"),
        ({"length": 24.9}, "needs_data"),
        ({"length": 25}, "needs_data"),
        ({}, "needs_data"),
        ({"length": 25, "extension": [92, 95]}, "needs_data"),
        ({"length": 25, "extension": [92, 95], "weathertight": False}, "fail"),
        (RAMP | {"extension": [92, 95]}, "pass"),
        (RAMP | {"extension": [91.9, 95]}, "fail"),
        (RAMP | {"extension": [92, 95.1]}, "fail"),
        (RAMP | {"ramp": [[94, 10], [96, 14.6]]}, "pass"),
        (RAMP | {"ramp": [[94, 10], [96, 14.5]]}, "fail"),
    ],
)
def test_the_extension(build, keys, status):
    checks = checked(build, stating(arranged(), superstructure=keys)).checks
    assert next(check.status for check in checks if "extension" in check.subject) == status


@pytest.mark.parametrize(("x", "failed"), [(92, 0), (91.9, 1), (None, 1)])
def test_a_modelled_extension_is_measured(build, x, failed):
    data = stating(arranged(depth=13), superstructure={"weathertight": True})
    for each in data["compartments"]:
        low, high = each.get("z", [0, INF])
        each["z"] = [low, min(high, 10)]
    upper = [space("Deck", x=[0, x or INF], z=[10, INF])] + [space("Bow", x=[x, INF], z=[10, INF])] * bool(x)
    assert ["extension" in each for each in unmet(checked(build, changed(data, {}, *upper)))] == [
        True
    ] * failed


@pytest.mark.parametrize("key", ["fuel_tanks", "oil_tanks"])
def test_oil_stays_aft(build, key):
    assert unmet(checked(build, stating(arranged(), **{key: ["Bottom 3"]}))) == []
    assert one(checked(build, stating(arranged(), **{key: ["Fore peak"]})), "No oil").status == "fail"


def test_a_liquid_cargo_in_no_list_is_oil(build):
    data = changed(arranged(), {name: {"use": "liquid_cargo"} for name in ("Fore peak", "Hold 1")})
    assert unmet(checked(build, stating(data, fresh_water_tanks=["Bottom 1 P"]))) == [
        "No oil forward of the collision bulkhead",
        'Fresh water in "Bottom 1 P" apart from oil in "Hold 1"',
    ]
    assert checked(build, stating(data, fresh_water_tanks=["Fore peak", "Hold 1"])).passes


@pytest.mark.parametrize(
    ("key", "names", "passes"),
    [
        ("stern_tubes", ["Fore peak"], False),
        ("stern_tubes", ["Aft peak", "Fore peak"], True),
        ("stern_tubes", ["Steering"], False),
        ("glands", ["Store"], False),
        ("glands", ["Steering", "Fore peak"], True),
    ],
)
def test_tubes_and_glands_are_where_they_can_be(build, key, names, passes):
    upper = space("Steering", x=[0, 6], z=[4, INF]), space("Store", x=[94, INF], z=[4, INF])
    data = changed(arranged(), {name: {"z": [0, 4]} for name in ("Aft peak", "Fore peak")}, *upper)
    assert checked(build, stating(data, **{key: names})).passes == passes


def duct(*spaces, **keys):
    return {"name": " to ".join(spaces), "kind": "duct", "spaces": spaces} | keys


def over(z):
    return {"route": [[40, 0, 3], [40, 0, z], [50, 0, z], [50, 0, 3]], "diameter": 0.3}


@pytest.mark.parametrize(
    ("ducts", "failed"),
    [
        ([duct("Engine room", "Hold 1")], 1),
        ([duct("Hold 1", "Hold 2", **over(9.99))], 1),
        ([duct("Hold 1", "Hold 2", **over(10))], 0),
        ([duct("Hold 1", "Hold 2", kind="pipe", **over(9))], 1),
        ([duct("Hold 1", "Hold 2", kind="pipe", valves=["Hold 1"], **over(9))], 0),
        ([duct("Bottom 3 P", "Bottom 3 S")], 0),
        ([duct("Hold 1", "Bottom 1 P")], 0),
        ([duct("Hold 1", "Bottom 1 P"), duct("Hold 2", "Bottom 1 P")], 2),
    ],
)
def test_an_open_duct_undoes_a_bulkhead(build, ducts, failed):
    data = changed(arranged(), {"Bottom 1": {"x": [20, 55]}, "Bottom 2": {"x": [55, 70]}})
    result = checked(build, by_table(data) | {"connections": ducts})
    assert [each.endswith(": closure") for each in unmet(result)] == [True] * failed
    assert one(result, "Number of bulkheads").actual == (4 if failed else 5)


def test_the_aft_peak_and_the_stern_tube(build):
    data = changed(arranged(), {"Aft peak": None, "Engine room": {"x": [0, 20]}, "Bottom 0": {"x": [0, 20]}})
    result = checked(build, stating(data, stern_tubes=["Engine room"]))
    assert unmet(result) == [
        "Aft peak bulkhead",
        'Stern tube in "Engine room"',
        'Bulkhead aft of "Engine room"',
    ]


@pytest.mark.parametrize(("flat", "status"), [(4.0, "pass"), (3.99, "fail")])
def test_the_aft_peak_may_stop_at_the_waterline(build, flat, status):
    changes = {"Aft peak": {"z": [0, flat]}, "Engine room": {"x": [0, 20], "rest": True}}
    height = one(checked(build, changed(arranged(), changes)), "Aft peak bulkhead at")
    assert (height.clause, height.status, height.actual) == ("C 2.2.1.5(3)", status, flat)


def test_an_engine_room_between_wings_that_run_past_it_has_no_bulkhead(build):
    wing = space("Wing", x=[6, 45], y=[8, INF], z=[1.5, INF], mirror=True)
    data = changed(arranged(), {"Engine room": {"y": [-8, 8]}, "Hold 1": {"y": [-8, 8]}}, wing)
    assert one(checked(build, data), 'forward of "Engine').status == "fail"


@pytest.mark.parametrize(("top", "status"), [(9.0, "pass"), (8.99, "fail")])
def test_a_bulkhead_reaches_the_deck(build, top, status):
    changes = {name: {"z": [1.5, top]} for name in ("Hold 1", "Hold 2")}
    data = changed(arranged(deck=9), changes, space("Tween", "dry_cargo", x=[20, 70], z=[top, INF]))
    height = one(checked(build, data), "x = 45.00")
    assert (height.status, height.actual) == (status, top)
    raised = stating(data, raised_decks=[{"x": [0, 50], "z": 9.5}])
    assert one(checked(build, raised), "x = 45.00").required == 9.5
    sheer = {"deck_at_side": [{"x": 0, "z": 9}, {"x": 90, "z": 9.8}]}
    assert one(checked(build, data | {"loads": sheer}), "x = 45.00").required == 9.4


@pytest.mark.parametrize(
    ("length", "count"),
    [
        (90, 5),
        (101.9, 5),
        (102, 6),
        (122.9, 6),
        (123, 7),
        (142.9, 7),
        (143, 8),
        (164.9, 8),
        (165, 9),
        (185.9, 9),
    ],
)
def test_the_table(length, count):
    assert rule.least_bulkheads(length) == count
    assert rule.least_bulkheads(length, "cars") == (4 if count == 5 else count - 2)


@pytest.mark.parametrize(
    ("x", "trade", "status"),
    [
        (51.9, None, "pass"),
        (51.89, None, "fail"),
        (51.89, "cars", "pass"),
        (51.89, "conveyor", "not_applicable"),
    ],
)
def test_close_bulkheads_count_as_one(build, x, trade, status):
    """0.7·√97 is 6.894 m. The ship is too deep in the water for the flooding test."""
    data = by_table(arranged(bulkheads=(6, 20, 45, x, 94), draught=8.5))
    result = checked(build, stating(data, trade=trade) if trade else data)
    assert one(result, "Number of bulkheads").status == status


def test_the_flooding_test_allows_fewer(build):
    result = checked(build, by_table(arranged(bulkheads=(6, 20, 65, 94), draught=3)))
    number = one(result, "Number of bulkheads")
    assert (result.passes, number.required, number.actual) == (True, 5, 4)
    assert any("transverse strength" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("cargo", "share"),
    [
        *[({"kind": kind}, share) for kind, share in (("empty", 0.95), ("general", 0.6), ("timber", 0.55))],
        ({"kind": "ore"}, 0.5),
        ({"kind": "containers", "volume": 0.4 * 80 * 20 * 8.5}, 0.81),
    ],
)
def test_the_flooding_test_of_a_long_ship(build, cargo, share):
    """The hold is amidships, so the box sinks level: 200·4 = 200·T − μ·80·(T − 1.5)."""
    sunk = (800 - share * 80 * 1.5) / (200 - share * 80)
    data = by_table(arranged(200, (8, 20, 60, 140, 187)))
    others = [{"space": name, "kind": "full_tank"} for name in ("Hold 1", "Hold 3", "Aft peak", "Fore peak")]
    data = stating(data, cargo=[{"space": "Hold 2", **cargo}, *others])
    for each in data["compartments"]:
        each |= {"permeability": 0.0} if each.get("mirror") else {}
    for freeboard, status in ((0.01, "pass"), (-0.01, "fail")):
        test = one(checked(build, data, {"particulars.freeboard_deck": sunk + freeboard}), "Flooding test")
        assert (test.status, test.actual) == (status, pytest.approx(freeboard, abs=1e-5))


def test_a_hold_that_fails_only_if_empty_needs_its_cargo(build):
    test = one(checked(build, by_table(arranged(200, (8, 20, 60, 140, 187), draught=6))), "Flooding test")
    assert (test.status, "arrangement.cargo" in test.remedy) == ("needs_data", True)


@pytest.mark.parametrize(("sides", "status"), [(True, "pass"), (False, "fail")])
def test_double_sides_may_be_approved(build, sides, status):
    data = stating(
        by_table(arranged(bulkheads=(6, 20, 94), draught=8)), approvals={"hold_bulkheads": "Letter 9"}
    )
    wing = space("Wing", x=[20, 94], y=[8, INF], z=[1.5, INF], mirror=True)
    data = changed(data, {"Hold 1": {"y": [-8, 8]}}, wing) if sides else data
    assert one(checked(build, data), "Number of bulkheads").status == status


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ({"particulars.ship_type": "general_cargo"}, "pass"),
        ({"particulars.ship_type": "general_cargo", "draughts.deepest.kg": 14}, "fail"),
        ({"particulars.ship_type": "tanker"}, "needs_data"),
        ({"particulars.ship_type": "tanker", "arrangement.other_damage_rules": True}, "pass"),
        ({"particulars.ship_type": "gas_carrier", "arrangement.other_damage_rules": False}, "fail"),
        ({"particulars.ship_type": "bulk_carrier_b60"}, "needs_data"),
        ({"particulars.ship_type": "bulk_carrier_b100", "arrangement.other_damage_rules": False}, "fail"),
    ],
)
def test_a_ship_under_damage_rules_needs_no_number(build, keys, status):
    data = arranged()
    del data["arrangement"]["other_damage_rules"]
    assert one(checked(build, data, keys), "Hold bulkheads").status == status


def test_a_reduced_freeboard_with_deck_cargo_needs_the_index_too(build):
    keys = {"particulars.ship_type": "bulk_carrier_b60", "particulars.deck_cargo": True}
    result = checked(build, arranged(), keys)
    assert [one(result, each).status for each in ("its type", "attained index")] == ["pass", "pass"]


def test_random_bulkheads_are_found_whatever_the_bottom_does(build):
    chance = random.Random(5)
    for _ in range(6):
        places = [6, *sorted(chance.sample(range(15, 90, 3), 4)), 94]
        ends = [6, *sorted(chance.sample(range(10, 90), 4)), 94]
        changes = {f"Bottom {n}": {"x": ends[n : n + 2]} for n in range(5)}
        found = checked(build, changed(arranged(bulkheads=places), changes)).bulkheads
        assert [(each.x, each.reaches_deck) for each in found] == [(pytest.approx(x), True) for x in places]


@pytest.mark.parametrize(("oil", "status"), [("Bottom 2 S", "pass"), ("Bottom 2 P", "fail")])
def test_fresh_water_may_meet_oil_only_along_an_edge(build, oil, status):
    data = stating(arranged(), fresh_water_tanks=["Bottom 1 P"], oil_tanks=[oil])
    assert one(checked(build, data), "Fresh water").status == status


def crewed(**keys):
    return changed(arranged(), {"Hold 1": {"use": "accommodation", **keys}})


@pytest.mark.parametrize(
    ("covering", "openings", "status"),
    [(0.038, False, "pass"), (0.037, False, "fail"), (0.038, True, "fail")],
)
def test_crew_on_a_fuel_tank(build, covering, openings, status):
    top = {"space": "Bottom 1", "covering": covering, "openings": openings}
    result = checked(build, stating(crewed(), fuel_tanks=["Bottom 1 P"], tank_tops=[top]))
    assert one(result, "apart from fuel").status == status


@pytest.mark.parametrize(("width", "vented", "failed"), [(0.6, ["Dam"], 0), (0.59, ["Dam"], 1), (0.6, [], 1)])
def test_a_cofferdam_is_wide_and_ventilated(build, width, vented, failed):
    data = changed(crewed(z=[1.5 + width, INF]), {}, space("Dam", x=[20, 45], z=[1.5, 1.5 + width]))
    result = checked(build, stating(data, fuel_tanks=["Bottom 1 P"], ventilated_cofferdams=vented))
    assert [check.clause for check in result.checks if check.status == "fail"] == ["C 2.2.1.6-2"] * failed


def test_the_width_of_a_cofferdam_is_our_own_figure_and_yields_to_an_approval(build):
    data = changed(crewed(z=[2, INF]), {}, space("Dam", x=[20, 45], z=[1.5, 2]))
    data = stating(data, fuel_tanks=["Bottom 1 P"], ventilated_cofferdams=["Dam"])
    assert "Floodline's own" in one(checked(build, data), "apart from fuel").detail
    width = one(checked(build, stating(data, approvals={"cofferdam_width": "Letter 1"})), "apart from fuel")
    assert (width.status, width.margin) == ("pass", pytest.approx(-0.1))


@pytest.mark.parametrize(("layers", "passes"), [([2.1], True), ([2.09], False), ([1.6, 1.7], False)])
def test_any_thin_layer_is_no_cofferdam(build, layers, passes):
    between = [space(f"Layer {z}", "stores", x=[20, 45], z=z) for z in pairwise([1.5, *layers])]
    data = stating(
        changed(crewed(z=[layers[-1], INF]), {}, *between), fuel_tanks=["Bottom 1 P", "Bottom 2 P"]
    )
    failed = [(c.clause, c.actual) for c in checked(build, data).checks if c.status == "fail"]
    assert failed == ([] if passes else [("C 2.2.1.6-2", pytest.approx(layers[-1] - 1.5))])


def test_crew_beside_a_fuel_tank(build):
    data = changed(crewed(), {"Hold 2": {"use": "liquid"}})
    top = {"space": "Hold 2", "covering": 0.05, "openings": False}
    assert (
        one(checked(build, stating(data, fuel_tanks=["Hold 2"], tank_tops=[top])), "from fuel").status
        == "fail"
    )
