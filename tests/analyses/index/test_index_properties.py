"""What must hold for any ship, tried on seeded random layouts."""

import gc
import math
from collections import defaultdict

import pytest
import trimesh

import stability
from cases.hull_form import HullForm
from tests.support.index_ships import random_ship
from tests.support.ships import CASES, box_ship, example, space, write_mesh

HULL = HullForm(length=110, breadth=18, depth=10, draught=6.5).triangles()


def shares(result):
    totals = defaultdict(list)
    for case in result.cases:
        totals[case.condition, case.side].append(case.p * case.v)
    return [math.fsum(each) for each in totals.values()]


@pytest.mark.parametrize("seed", range(4))
def test_probabilities_sum_to_one_and_a_mirrored_ship_has_the_same_index(build, tmp_path, seed):
    hull = {"hull": {"file": write_mesh(tmp_path / "hull.obj", HULL).name}}
    given, mirrored = (stability.attained_index(build(random_ship(seed, side) | hull)) for side in (1, -1))
    assert shares(given) == pytest.approx([1] * 6, abs=1e-9)
    assert 0.2 < given.attained < 0.999
    assert vars(mirrored.partial) == pytest.approx(vars(given.partial), abs=1e-8)
    assert given.attained + sum(case.loss for case in given.cases) == pytest.approx(1, abs=1e-9)


def test_a_subdivided_mesh_has_the_same_index(build, tmp_path):
    mesh = trimesh.Trimesh(**trimesh.triangles.to_kwargs(HULL))
    indices = [
        stability.attained_index(
            build(random_ship(7) | {"hull": {"file": write_mesh(tmp_path / "h.obj", each).name}})
        )
        for each in (mesh.triangles, mesh.subdivide().triangles)
    ]
    assert indices[1].attained == pytest.approx(indices[0].attained, abs=1e-8)


def test_a_moved_ship_has_the_same_index(build):
    data = random_ship(3)
    expected = stability.attained_index(build(data)).attained
    data["hull"]["shift"], data["particulars"]["perpendiculars"] = [-55, 0, 0], [-55, 55]
    for each in data["compartments"]:
        each["x"] = [x - 55 for x in each["x"]]
    for each in data["openings"]:
        each["at"][0] -= 55
    assert stability.attained_index(build(data)).attained == pytest.approx(expected, abs=1e-8)


def test_splitting_a_zone_by_a_bulkhead_that_holds_nothing_back_leaves_the_index(build):
    """A sealed space floods nothing, so a bulkhead in it only shares out p anew."""
    whole, split = example("barge"), example("barge")
    whole["compartments"][3]["permeability"] = 0
    bottom = split["compartments"].pop(3) | {"permeability": 0}
    split["compartments"] += [bottom | {"name": "A", "x": [10, 21]}, bottom | {"name": "B", "x": [21, 38]}]
    before, after = (stability.attained_index(build(each)) for each in (whole, split))
    assert len(after.zone_limits) == len(before.zone_limits) + 1
    assert after.attained == pytest.approx(before.attained, abs=1e-12)


@pytest.mark.parametrize("length", [60, 230, 340])
def test_probabilities_sum_to_one_at_any_length(build, length):
    spaces = [space(f"S{n}", x=[length * n / 23, length * (n + 1) / 23]) for n in range(23)]
    assert shares(stability.attained_index(build(box_ship(spaces, size=(length, 20, 10))))) == pytest.approx(
        [1] * 6, abs=1e-9
    )


def test_any_thread_count_gives_identical_output(floodline):
    outputs = {floodline("index", CASES / "cargo.toml", "--json", "--threads", n).out for n in (1, 2, 64)}
    assert len(outputs) == 1
    assert '"attained"' in outputs.pop()


@pytest.mark.parametrize("is_running", [True, False])
def test_the_garbage_collector_is_left_as_it_was_found(build, is_running):
    (gc.enable if is_running else gc.disable)()
    try:
        with pytest.raises(stability.InputError):
            stability.attained_index(build(example("barge")), threads=0)
        assert gc.isenabled() == is_running
    finally:
        gc.enable()


def test_a_partial_index_under_half_of_r_fails_the_ship(build):
    result = stability.attained_index(build(example("barge"), overrides={"draughts.light.gm": -4.0}))
    assert result.attained > result.required
    assert [check.subject for check in result.checks if check.status == "fail"] == ["A light"]
    assert not result.passes
