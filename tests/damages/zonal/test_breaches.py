"""Which spaces each breach opens, against lists made by hand."""

import pytest
import trimesh

import stability
from tests.support.index_ships import ENDS, breaches
from tests.support.ships import INF, box_ship, prism_corners, space, write_mesh


def test_two_barriers_share_p_by_the_hand_values_of_r(build):
    middle = [
        space(name, x=[40, 60], y=y)
        for name, y in (("A", [8, INF]), ("B", [6, 8]), ("C", [0, 6]), ("D", [-INF, 0]))
    ]
    ship = build(box_ship(ENDS + middle))
    found = breaches(ship, (2, 2))
    assert [(b, extents) for b, _, _, _, extents in found] == [(2, ["A"]), (4, ["A B"]), (10, ["A B C"])]
    shares = [0.370288, 0.636728 - 0.370288, 1 - 0.636728]
    assert [each[2] for each in found] == pytest.approx([0.133983 * r for r in shares], abs=1e-6)
    assert [each[4] for each in breaches(ship, (2, 2), "starboard")] == [["D"]]


def test_decks_above_water_share_v_and_those_below_make_lesser_extents(build):
    levels = (("A", [0, 1]), ("B", [1, 3]), ("C", [3, 8.9]), ("D", [8.9, 18]), ("E", [18, INF]))
    ship = build(box_ship(ENDS + [space(name, x=[40, 60], z=z) for name, z in levels], size=(100, 20, 20)))
    found = breaches(ship, (2, 2))
    assert [(height, extents) for _, height, _, _, extents in found] == [
        (8.9, ["A B C", "B C", "C"]),
        (18, ["A B C D", "B C D", "C D"]),
    ]
    assert [each[3] for each in found] == pytest.approx([0.4, 0.6])


def test_a_deck_on_the_waterline_spares_nothing(build):
    ship = build(box_ship([*ENDS, space("Low", x=[40, 60], z=[0, 5]), space("High", x=[40, 60], z=[5, INF])]))
    assert [each[3:] for each in breaches(ship, (2, 2))] == [(1, ["High Low"])]


def test_a_group_has_the_barriers_of_all_its_zones(build):
    spaces = [space("Aft", x=[0, 40]), space("Fore", x=[70, 100])]
    for name, x, y in (("1", [40, 45], 8), ("2", [45, 70], 6)):
        spaces += [space(f"W{name}", x=x, y=[y, INF]), space(f"H{name}", x=x, y=[-INF, y])]
    found = breaches(build(box_ship(spaces)), (2, 3))
    assert [(each[0], *each[4]) for each in found] == [(2, "W1 W2"), (4, "H1 W1 W2"), (10, "H1 H2 W1 W2")]


def test_in_a_narrow_bow_a_breach_crosses_the_centreline(build, tmp_path):
    """The half-breadth falls from 10 to 6 m, so the centreline is 8 m in at mid-length."""
    plan = [(x, side * y) for x, y in ((0, 10), (80, 10), (100, 6)) for side in (1, -1)]
    bow = [space(name, x=[80, 100], y=y) for name, y in (("W", [5, INF]), ("P", [0, 5]), ("S", [-INF, 0]))]
    hull = {"file": write_mesh(tmp_path / "hull.obj", prism_corners(plan, 10)).name}
    found = breaches(build(box_ship([space("Aft", x=[0, 80]), *bow], hull=hull)), (2, 2))
    # The wing is 5 m wide aft and 1 m forward: b is twice the least.
    assert [each[0] for each in found] == pytest.approx([2, 8, 10], abs=1e-4)
    assert [each[4] for each in found] == [["W"], ["P W"], ["P S W"]]


def test_the_worst_extent_counts(build):
    middle = [space("Bottom", x=[40, 60], z=[0, 2]), space("Hold", x=[40, 60], z=[2, INF])]
    ship = build(box_ship(ENDS + middle, kg=8.6))
    case = next(c for c in stability.attained_index(ship).cases if c.zones == (2,))
    assert case.flooded == ("Hold",)
    assert case.s == pytest.approx(stability.damage(ship, flooded=["Hold"]).s)
    assert case.s < stability.damage(ship, flooded=["Hold", "Bottom"]).s


def test_ls_stops_at_the_first_deck_that_no_breach_passes(build, tmp_path):
    """The stem rakes 10 m forward in 20 m of height."""
    points = [(x, y, z) for y in (10, -10) for x, z in ((0, 0), (100, 0), (110, 20), (0, 20))]
    hull = {"file": write_mesh(tmp_path / "hull.obj", trimesh.convex.convex_hull(points).triangles).name}
    decked = build(box_ship([space("Low", z=[0, 18]), space("High", z=[18, INF])], hull=hull))
    assert stability.attained_index(decked).subdivision_length == pytest.approx(109)
    assert stability.attained_index(
        build(box_ship([space("All")], hull=hull))
    ).subdivision_length == pytest.approx(110)


def raked_hull(tmp_path, rake):
    """Both ends overhang the keel by `rake`, at full breadth."""
    points = [(x, y, z) for y in (10, -10) for x, z in ((rake, 0), (100 - rake, 0), (100, 10), (0, 10))]
    return {"file": write_mesh(tmp_path / "hull.obj", trimesh.convex.convex_hull(points).triangles).name}


@pytest.mark.parametrize("rake", [0.01, 6])
def test_an_overhanging_end_keeps_its_bulkheads(build, tmp_path, rake):
    limits = (("W", [8, INF]), ("P", [0, 8]), ("S", [-INF, 0]))
    spaces = [space(f"{name}{n}", x=x, y=y) for n, x in ((1, [0, 20]), (2, [20, 100])) for name, y in limits]
    ship = build(box_ship(spaces, hull=raked_hull(tmp_path, rake)))
    assert [(each[0], *each[4]) for each in breaches(ship, (1, 1))] == [(2, "W1"), (10, "P1 W1")]
    assert [(each[0], *each[4]) for each in breaches(ship, (1, 2))] == [(2, "W1 W2"), (10, "P1 P2 W1 W2")]


def test_in_a_zone_wholly_above_the_waterline_a_breach_starts_at_the_centreline(build, tmp_path):
    overhang = [
        space(name, x=[0, 2], y=y) for name, y in (("P", [0, INF]), ("S", [-4, 0]), ("W", [-INF, -4]))
    ]
    ship = build(box_ship([*overhang, space("Rest", x=[2, 100])], hull=raked_hull(tmp_path, 6)))
    assert [(each[0], *each[4]) for each in breaches(ship, (1, 1))] == [(4, "P S"), (10, "P S W")]
