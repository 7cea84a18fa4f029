"""The damage cases of offshore units, against lists worked out from the drawings and the rule alone."""

import pytest

from stability.analyses.offshore.approvals import departure_checks
from stability.damages.offshore.cases import unit_damages
from stability.damages.offshore.sources import UnitWaterline
from stability.errors import InputError
from tests.support.ships import example
from tests.support.unit_layouts import (
    CENTRES,
    FAR,
    cylinder,
    floodings,
    part,
    platform,
    rectangle,
    sector,
    semi,
    space,
    turned,
    unit,
)

POSES = [(0, False), (30, True)]
A, B, C, D = CENTRES.values()


def small_jack_up():
    return platform(
        [
            space("Aft", rectangle((-FAR, 8), (-FAR, FAR))),
            space("Fore", rectangle((32, FAR), (-FAR, FAR))),
            space("P1", rectangle((8, 20), (12, FAR))),
            space("P2", rectangle((20, 22), (12, FAR))),
            space("P3", rectangle((22, 32), (12, FAR))),
            space("Low", rectangle((8, 32), (-FAR, -14), (-FAR, 2))),
            space("High", rectangle((8, 32), (-FAR, -14), (2, FAR))),
            space("Store", rectangle((8, 32), (-14, -10))),
            space("Bottom", rectangle((8, 32), (-10, 12), (-FAR, 1.5))),
        ]
    )


@pytest.mark.parametrize("pose", POSES)
def test_a_small_jack_up(build, pose):
    ship = build(turned(small_jack_up(), *pose))
    ends = {"Aft", "Fore"}
    # P2 is 2 m long, so either of its bulkheads may be the one that is disregarded, but not both.
    port = {"P1", "P2", "P3", "P1+P2", "P2+P3"}
    # The store is 1 m in. The flat does not limit the damage, but a smaller one may stop at it.
    starboard = {"High+Low+Store", "High+Low", "High+Store", "Low+Store", "High", "Low"}
    assert floodings(ship, 3.5) == ends | port | starboard | {"Store", "Bottom"}
    assert floodings(ship, 3.5, cause="bottom") == {"Store", "Bottom"}
    assert floodings(ship, 3.5, kind="compartment") == {each.name for each in ship.compartments}


def small_semi():
    around_a = (2, 14), (15, 27)
    return semi(
        [
            space("A1", rectangle(*around_a, (14, 17))),
            space("A2", rectangle(*around_a, (17, 19))),
            space("A3", rectangle(*around_a, (19, 22.5))),
            space("A4", rectangle(*around_a, (22.5, 30))),
            space("B1", sector(B, 0, 30, (6, 30))),
            space("B2", sector(B, 30, 180, (6, 30))),
            space("Inner B", sector(B, 180, 270, (6, 30))),
            space("Trunk C", cylinder(C, 8, (6, 30))),
            space("Trunk D", cylinder(D, 6, (6, 30))),
            space("Pumps", rectangle((25, 35), (18, 24), (1, 5)), "machinery"),
            space("Tip", rectangle((-FAR, 2), (-FAR, 0), (-FAR, 6))),
        ]
    )


@pytest.mark.parametrize("pose", POSES)
def test_a_small_semi_submersible(build, pose):
    ship = build(turned(small_semi(), *pose))
    # The band runs from 15 to 23 m. One damage spans the flats at 17 and 19 m, but not those at 19 and 22.5.
    a = {"A1", "A2", "A3", "A4", "A1+A2", "A2+A3", "A3+A4", "A1+A2+A3"}
    # B1 is a twelfth of the way round. "Inner B" faces the middle of the unit.
    b = {"B1", "B2", "Rest B", "B1+B2", "B1+Rest B"}
    assert floodings(ship, 18) == a | b | {"Rest C", "Rest C+Trunk C", "Rest D"}
    columns = {"Rest A", "A1", "A2", "B1", "B2", "Inner B", "Rest B", "Rest C", "Rest D"}
    assert floodings(ship, 18, kind="compartment") == columns | {"Port", "Starboard", "Tip", "Pumps"}


def sides(ship, draught=3.5):
    return floodings(ship, draught, cause="side damage")


@pytest.mark.parametrize(("width", "is_pierced"), [(1.495, True), (1.5, False)])
@pytest.mark.parametrize("place", ["side", "end"])
def test_damage_is_one_and_a_half_metres_deep(build, place, width, is_pierced):
    plan = ((10, 30), (15 - width, FAR)) if place == "side" else ((40 - width, FAR), (-8, 8))
    ship = build(turned(platform([space("Wing", rectangle(*plan))]), 30))
    assert sides(ship) == {"Wing", "Rest"} | ({"Rest+Wing"} if is_pierced else set())


def wings(*plans, **keys):
    return platform([space(f"W{n}", plan) for n, plan in enumerate(plans, 1)], **keys)


def port(aft, fore, z=None):
    return rectangle((aft, fore), (11, FAR), z)


@pytest.mark.parametrize(("length", "joined"), [(2.995, {"W1+W2", "W2+W3"}), (3.0, set())])
def test_bulkheads_count_if_three_metres_apart(build, length, joined):
    ship = build(turned(wings(port(5, 15), port(15, 15 + length), port(15 + length, 30)), 30))
    assert sides(ship) == {"W1", "W2", "W3", "Rest"} | joined


def test_every_way_of_disregarding_close_bulkheads_is_covered(build):
    ship = build(wings(port(5, 15), port(15, 17), port(17, 19), port(19, 30)))
    # Either 15 and 19 are kept, or 17 alone.
    assert sides(ship) == {"W1", "W2", "W3", "W4", "Rest", "W2+W3", "W1+W2", "W3+W4"}


@pytest.mark.parametrize(
    ("depth", "step", "joined"),
    [(1.0, 17.01, {"W1+W2", "W2+W3", "W1+W2+W3"}), (1.0, 17.0, {"W1+W2"}), (1.5, 19.0, set())],
)
def test_the_distance_is_taken_at_the_nearest_step_within_the_damage(build, depth, step, joined):
    stepped = {"parts": [port(5, 15), rectangle((14, step), (11, 15 - depth))]}
    ship = build(turned(wings(stepped, port(15, 20) | {"subtract": ["W1"]}, port(20, 30)), 30))
    assert sides(ship) == {"W1", "W2", "W3", "Rest"} | joined


def test_bulkheads_that_meet_a_triangular_hull_aslant_stay_whole(build):
    hull = part("Hull", "hull", {"plan": [(0, -26), (45, 0), (0, 26)], "z": (0, 6)})
    spaces = [
        space(f"{name}{side}", rectangle(x, y))
        for name, x in (("A", (-FAR, 15)), ("B", (15, 30)), ("C", (30, FAR)))
        for side, y in (("P", (0, FAR)), ("S", (-FAR, 0)))
    ]
    for pose in POSES:
        assert sides(build(turned(unit("jack_up", [hull], spaces), *pose))) == {
            each["name"] for each in spaces
        }


def test_a_sloping_side_is_followed_down(build):
    corners = [(x, side * y, z) for x in (0, 40) for side in (1, -1) for y, z in ((12, 0), (15, 6))]
    # Inner is 3.25 m from the side at the waterline, and 1.4 m at the bottom.
    spaces = [space("Inner", rectangle((10, 30), (0, 10.6))), space("Rest", {"rest": True})]
    ship = build(turned(unit("barge", [part("Hull", "hull", {"corners": corners})], spaces), 30))
    assert sides(ship, 5.3) == {"Rest", "Inner+Rest"}


def test_damage_goes_on_down_through_a_rising_bottom(build):
    section = [(0, 0), (12, 2), (15, 6), (-15, 6), (-12, 2)]
    hull = part("Hull", "hull", {"section": section, "x": (0, 40)})
    # The double bottom has no side shell, and is more than 1.5 m inside the waterline.
    spaces = [space("Bottom", rectangle((10, 30), (0, FAR), (-FAR, 1.9))), space("Rest", {"rest": True})]
    assert "Bottom+Rest" in sides(build(unit("ship", [hull], spaces)), 5)


def test_a_raked_end_is_bottom_and_not_side(build):
    profile = [(0, 0), (32, 0), (40, 4), (40, 6), (0, 6)]
    hull = part("Hull", "hull", {"profile": profile, "y": (-15, 15)})
    spaces = [space("Rake", {"x": (32, FAR)}), space("Hold", {"x": (-FAR, 32)})]
    assert floodings(build(unit("barge", [hull], spaces)), 3) == {"Rake", "Hold"}


@pytest.mark.parametrize(
    ("kind", "posted", "is_struck"),
    [("jack_up", True, False), ("jack_up", False, True), ("barge", True, True)],
)
def test_a_drilling_well_is_spared_only_on_a_jack_up_with_a_warning(build, kind, posted, is_struck):
    well = rectangle((17, 23), (-3, 3))
    damage = {"wells": [{"name": "Well", "warning_posted": posted, **well}]}
    spaces = [space("Round", rectangle((13, 27), (-7, 7), (2, FAR)))]
    ship = build(turned(platform(spaces, kind, holes=[well], damage=damage), 30))
    assert sides(ship) == {"Rest"} | ({"Round", "Rest+Round"} if is_struck else set())
    assert bool(floodings(ship, 3.5, kind="compartment")) == (kind == "jack_up")


@pytest.mark.parametrize(
    ("draught", "overhang", "is_struck"), [(1.0, 0.75, True), (1.01, 0.75, False), (1.0, 0.76, False)]
)
def test_a_mat_is_struck_only_if_shallow_and_of_the_hulls_size(build, draught, overhang, is_struck):
    parts = [
        part("Mat", "mat", rectangle((-5, 45), (-15 - overhang, 15 + overhang), (-4, -0.5))),
        part("Leg", "leg", cylinder((20, 0), 4, (-0.5, 20))),
    ]
    spaces = [
        space("Mat low", {"z": (-FAR, -2)}),
        space("Mat high", {"z": (-2, -0.5)}),
        space("Leg", cylinder((20, 0), 4.5, (-0.5, 0))),
        space("Leg top", {"z": (6, FAR)}),
    ]
    ship = build(turned(platform(spaces, parts=parts), 30))
    together = {"Mat high", "Mat high+Mat low", "Mat high+Rest", "Mat high+Mat low+Rest"}
    assert floodings(ship, draught) - {"Leg"} == {"Rest", "Mat low"} | (together if is_struck else set())


def in_column_a(name, low, high):
    return space(name, rectangle((2, 14), (15, 27), (low, high)))


def of_column_a(ship, draught=18, **keys):
    return floodings(ship, draught, **keys) - {"Rest B", "Rest C", "Rest D"}


@pytest.mark.parametrize(
    ("damage", "heights", "is_struck"),
    [
        ({}, (23, 30), True),
        ({}, (23.01, 30), False),
        ({}, (6, 15), True),
        ({}, (6, 14.99), False),
        ({"band_above": 1.5}, (19.5, 30), True),
        ({"band_above": 1.5}, (19.51, 30), False),
        ({"band_below": 2}, (6, 15.99), False),
    ],
)
def test_the_band_has_its_limits(build, damage, heights, is_struck):
    ship = build(semi([in_column_a("Tank", *heights)], damage=damage))
    assert of_column_a(ship) == {"Rest A"} | ({"Tank", "Rest A+Tank"} if is_struck else set())
    assert [each.status for each in departure_checks(ship.spec.unit)] == ["needs_data"] * bool(damage)


def test_the_band_follows_a_trimmed_waterline(build):
    ship = build(semi([in_column_a("Tank", 23.5, 30)]))
    assert "Tank" in of_column_a(ship, trim=-2.0)


def test_a_band_under_one_and_a_half_metres_is_refused(build):
    with pytest.raises(InputError, match="band_below"):
        build(semi([], damage={"band_below": 1.49}))


@pytest.mark.parametrize(("top", "spans_both"), [(19.99, True), (20.0, False)])
def test_column_damage_is_three_metres_tall(build, top, spans_both):
    ship = build(semi([in_column_a("Mid", 17, top), in_column_a("Top", top, 30)]))
    assert ("Mid+Rest A+Top" in of_column_a(ship)) == spans_both


@pytest.mark.parametrize(("diameter", "is_pierced"), [(7.02, True), (6.98, False)])
def test_column_damage_is_one_and_a_half_metres_deep(build, diameter, is_pierced):
    ship = build(semi([space("Trunk", cylinder(A, diameter, (6, 30)))]))
    assert ("Rest A+Trunk" in of_column_a(ship)) == is_pierced


@pytest.mark.parametrize(("angle", "joined"), [(44.8, {"Rest A+Tank"}), (45.0, set())])
def test_a_columns_bulkheads_count_if_an_eighth_apart(build, angle, joined):
    ship = build(semi([space("Tank", sector(A, 101, 101 + angle, (6, 30)))]))
    assert of_column_a(ship) == {"Rest A", "Tank"} | joined


def test_an_inner_column_is_sheltered_and_an_outer_brace_is_not(build):
    parts = [
        part("Middle", "column", cylinder((30, 0), 6, (10, 30))),
        part("Brace", "brace", {"cylinder": {"ends": [(22, 23, 5), (38, 23, 31)], "diameter": 2}}),
    ]
    spaces = [
        space("Middle", rectangle((20, 40), (-5, 5), (6, 30))),
        space("Brace", rectangle((16, 44), (15, 27), (6, 30))),
    ]
    assert of_column_a(build(turned(semi(spaces, parts), 30))) == {"Rest A", "Brace"}


@pytest.mark.parametrize(("mode", "is_struck"), [("transit", True), (None, True), ("operating", False)])
def test_pontoons_are_struck_in_transit_or_where_the_mode_is_not_given(build, mode, is_struck):
    found = floodings(build(semi([])), 18, mode)
    assert ({"Port", "Starboard"} <= found) == is_struck


@pytest.mark.parametrize(
    ("is_long", "length", "is_joined"),
    [(False, 3.9, True), (False, 3.95, False), (True, 3, False), (True, 2.9, True)],
)
def test_a_pontoons_bulkheads_follow_an_eighth_of_a_column_or_else_three_metres(
    build, is_long, length, is_joined
):
    # An eighth of a column 10 m across is 3.93 m.
    tank = space("Tank", rectangle((25, 25 + length), (21, FAR), (-FAR, 6)))
    found = floodings(build(semi([tank], damage={"long_pontoons": is_long})), 0.9, "transit")
    assert found == {"Port", "Starboard", "Tank"} | ({"Port+Tank"} if is_joined else set())


def quarters_of_a():
    """From forward, by way of port. "Rest A" is the fourth, which faces the middle of the unit."""
    plans = [((8, 14), (21, 27)), ((2, 8), (21, 27)), ((2, 8), (16, 21))]
    return [space(f"Q{n}", rectangle(*plan, (6, 30))) for n, plan in enumerate(plans, 1)]


def to_port(cases):
    return {case for case in cases if not any(name in case for name in ("Starboard", "Rest C", "Rest D"))}


@pytest.mark.parametrize("pose", POSES)
def test_damage_to_a_pontoon_reaches_one_column_and_spares_its_bulkheads(build, pose):
    # The columns stand 1 m in from the pontoon's side.
    found = floodings(build(turned(semi(quarters_of_a()), *pose)), 5, "transit")
    columns = {"Q1", "Q2", "Q3", "Rest B"}
    assert to_port(found) == {"Port"} | columns | {f"Port+{name}" for name in columns}


@pytest.mark.parametrize(("length", "joined"), [(4.5, set()), (2, {"Port+Rest A+Tank"})])
def test_damage_to_a_column_spares_the_bulkheads_below_it_unless_they_are_close(build, length, joined):
    tank = space("Tank", rectangle((8 - length / 2, 8 + length / 2), (0, FAR), (-FAR, 6)))
    found = floodings(build(semi([tank])), 8.5)
    assert {case for case in found if "Rest A+Tank" in case} == {"Rest A+Tank"} | joined
    assert "Port+Rest A" in found


def braced(spaces, shape):
    """With a brace between the after columns."""
    columns = [cylinder(each, 10, (6, 30)) for each in (A, D)]
    others = [each | {"subtract": ["Brace"]} for each in spaces]
    return semi([space("Brace", shape, subtract=columns), *others], [part("Brace", "brace", shape)])


def test_damage_to_a_brace_reaches_only_one_of_its_ends(build):
    brace = {"cylinder": {"ends": [(8, -18, 8), (8, 18, 8)], "diameter": 2}}
    found = floodings(build(braced([], brace)), 5, "transit")
    assert {"Brace", "Brace+Port", "Brace+Starboard"} <= found
    assert not [case for case in found - to_port(found) if "Port" in case or "Rest A" in case]


def test_a_brace_at_the_waterline_leaves_the_bulkheads_of_its_columns_whole(build):
    found = floodings(build(braced(quarters_of_a(), rectangle((5, 6.5), (-18, 18), (17, 19)))), 18)
    assert {case for case in found if "Q1" in case or "Q2" in case} == {"Q1", "Q2"}


def test_a_roughly_drawn_well_does_not_shelter_the_outer_side(build):
    damage = {"wells": [{"name": "Slot", "warning_posted": True, **rectangle((-2, 11), (-9, 9))}]}
    spaces = [space("Stern", rectangle((-FAR, 4), (4, 8)))]
    assert "Stern" in sides(build(platform(spaces, holes=[rectangle((-1, 10), (-3, 3))], damage=damage)))


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        ({"pump_rooms": ["Rast"]}, 'pump_rooms: there is no compartment "Rast"'),
        ({"dry_machinery": ["Rast"]}, 'dry_machinery: there is no compartment "Rast"'),
        ({"wells": [{"name": "W", "plan": [(0, 0), (5, 5), (5, 0), (0, 5)]}]}, '"W": its plan crosses'),
        ({"wells": [{"name": "W", **rectangle((50, 60), (0, 5))}]}, '"W": its plan lies outside'),
        ({"wells": [{"name": "W", **rectangle((0, "slot"), (0, 5))}]}, '"W".*slot'),
    ],
)
def test_what_the_damage_table_names_is_checked_on_loading(build, damage, words):
    with pytest.raises(InputError, match=words):
        build(platform([], damage=damage))


def test_the_file_says_which_rooms_have_sea_water(build):
    spaces = [
        space(name, rectangle((x, x + 4), (18, 24), (1, 5)), use)
        for name, x, use in (("Dry", 20, "machinery"), ("Wet", 25, "stores"), ("Store", 30, "stores"))
    ]
    ship = build(semi(spaces, damage={"dry_machinery": ["Dry"], "pump_rooms": ["Wet"]}))
    assert floodings(ship, 18, kind="compartment") & {"Dry", "Wet", "Store"} == {"Wet"}


def with_connection(**connection):
    spaces = [space("Wing", port(10, 30)), space("Inner", rectangle((10, 30), (-5, 5), (2, 5)))]
    return platform(spaces, connections=[{"name": "Way", **connection}])


@pytest.mark.parametrize(
    ("y", "valves", "floods"), [(13.41, [], True), (13.39, [], False), (14, ["Inner"], False)]
)
def test_a_broken_pipe_floods_what_no_valve_shuts_off(build, y, valves, floods):
    route = [(20, 0, 3), (20, y, 3), (20, y, 7)]
    data = with_connection(kind="pipe", spaces=["Inner"], route=route, diameter=0.2, valves=valves)
    ship = build(turned(data, 30))
    assert floodings(ship, 3.5) == {"Wing", "Rest"} | ({"Inner+Wing"} if floods else set())


@pytest.mark.parametrize(
    "way",
    [
        {"kind": "duct"},
        {"kind": "opening", "at": (20, 5, 4)},
        {"kind": "pipe", "route": [(20, 0, 3), (20, 12, 3)], "diameter": 0.2},
        {"kind": "cross_flooding", "at": (20, 5, 3), "area": 0.1, "length": 6, "air_pipe_area": 0.1},
    ],
)
def test_an_open_way_spreads_the_flooding_and_earns_no_credit(build, way):
    ship = build(with_connection(spaces=["Wing", "Inner"], **way))
    assert floodings(ship, 3.5) == {"Wing", "Rest", "Inner+Wing"}
    assert floodings(ship, 3.5, kind="compartment") == {"Wing", "Rest", "Inner", "Inner+Wing"}


def test_a_unit_without_compartments_needs_data(build):
    ship = build({"format": 1, "hull": {"box": [60, 40, 8]}, "unit": {"type": "barge"}})
    found = unit_damages(ship, {"Tow": UnitWaterline(4)})
    assert found.by_condition == {"Tow": {}}
    assert [(each.status, each.remedy) for each in found.checks] == [("needs_data", "Add compartments.")]


def test_a_shaped_hull_from_a_mesh_keeps_its_transverse_bulkheads(build):
    data = {"format": 1, "hull": example("cargo")["hull"], "unit": {"type": "ship"}}
    (aft, fore), _, (_, top) = build(data).hull.solid.bounds
    limits = [aft + (fore - aft) * share for share in (-1, 0.1, 0.25, 0.5, 0.75, 0.9, 2)]
    data["compartments"] = [space(f"Z{n}", {"x": limits[n : n + 2]}) for n in range(6)]
    assert floodings(build(data), top / 2) == {f"Z{n}" for n in range(6)}
