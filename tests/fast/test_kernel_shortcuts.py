"""What makes the kernels fast must not change what they find."""

import math

import numba
import numpy as np
import pytest

import stability
from fast import equilibrium, jit, simd
from fast.body import Body, buoyancy
from fast.immersion import immerse_at
from fast.tree import INNER, NODES, join, plant
from stability.analyses.assessment.survival import Assessor
from stability.analyses.index.attained import solve_index
from stability.flooding.packing import Packer, find_twins
from stability.flooding.solver import solve
from stability.flooding.types import StopCriteria
from tests.support.ships import CASES, box_corners


def with_full_tanks(ship, flooding):
    shares = zip(flooding.spaces, flooding.permeabilities, strict=True)
    return flooding._replace(
        permeabilities=tuple(share * (not ship.compartments[n].is_tank) for n, share in shares)
    )


@pytest.fixture(scope="module")
def cargo():
    ship = stability.load_ship(CASES / "cargo.toml")
    outcomes = solve_index(ship, threads=1).outcomes.values()
    worst = [each.survival.worst.state.flooding for each in outcomes]
    cases = list(dict.fromkeys(worst + [with_full_tanks(ship, each) for each in worst]))
    return ship, dict(zip(cases, solve(ship, cases, threads=1), strict=True))


def row_of_cubes(sizes):
    cubes = box_corners((0, 1), (0, 1), (0, 1)) * np.reshape(sizes, (-1, 1, 1, 1))
    cubes[..., 0] += 2 * np.cumsum(sizes)[:, None, None]
    return cubes.reshape(-1, 3, 3)


@pytest.mark.parametrize("count", [1, 2, 3, 5, 6, 43, 12_000])
def test_trees_of_any_size_hold_every_triangle_once(count):
    """The largest cuts more nodes than the walk can visit breadth first."""
    forest = join([plant([row_of_cubes([3.0])]), plant([row_of_cubes([1.0] * count), row_of_cubes([2.0])])])
    for height, wet, area in ((-1.0, 0, 0), (0.25, 0.25, 1), (9.0, 1, 0)):
        water = immerse_at(forest, 1, 0.0, 0.0, (0.0, 0.0, height))
        assert (water.volume, water.area) == pytest.approx((count * wet, count * area), abs=1e-9 * count)
    assert immerse_at(forest, 2, 0.0, 0.0, (0.0, 0.0, 1.0)).volume == pytest.approx(4)


@pytest.mark.parametrize("count", [1, 7, 3000])
def test_each_member_of_a_body_keeps_its_own_weight(count):
    """The largest has more members than the walk has room for."""
    random = np.random.default_rng(count)
    forest = plant([row_of_cubes([1.0] * 40), row_of_cubes([2.0])])
    solids, weights = random.integers(2, size=count), random.uniform(-1, 1, count)
    body = Body(forest, solids, weights, np.empty((0, 10)), 1.0, (0.0, 0.0, 0.0), 100.0)
    area = weights @ np.where(solids, 4, 40)
    water = buoyancy(body, 0.0, 0.0, 0.25)
    assert (water.volume, water.area) == pytest.approx((area / 4, area))


def test_a_lopsided_mesh_cannot_overflow_the_queue():
    """Each cube dwarfs all before it, so the cheapest splits peel off only the last few."""
    forest = plant([row_of_cubes(3.0 ** np.arange(-500, 100))])
    depths = np.zeros(len(forest.nodes), int)
    for node, links in enumerate(forest.links.tolist()):
        depths[links[NODES] : links[NODES] + links[INNER].bit_count()] = depths[node] + 1
    assert 10 < depths.max() < 40 < simd.ROOM / 2 / simd.WIDTH - 16


def test_a_rough_balance_errs_by_less_than_its_doubt(cargo):
    ship, solved = cargo
    random, rough = np.random.default_rng(1), 0
    for case in [case for case, residuals in solved.items() if residuals[0].fate == "floats"][::4]:
        body, residual = Packer(ship, [case]).body(case), solved[case][0]
        heel = math.radians(residual.heel)
        pitch, level = (residual.pitch, residual.level) + random.normal(size=2) * (1e-4, 0.01)
        found = equilibrium.balance(body, heel, pitch, level, equilibrium.ROUGH)
        rough += found.doubt > 0
        # At rest, GZ is 0.
        assert abs(found.gz) <= found.doubt / 10 + 1e-7
        assert (
            abs(found.level - residual.level) + body.radius * abs(found.pitch - residual.pitch)
            <= found.doubt + 1e-6
        )
    assert rough > 200


def test_the_upright_gm_is_converged_where_a_rule_may_judge_it(cargo):
    ship, solved = cargo
    cases = [case._replace(stop=StopCriteria(span=20.0)) for case in list(solved)[::4]]
    listing = 0
    for case, (found, *_) in zip(cases, solve(ship, cases, threads=1), strict=True):
        if abs(found.heel) > 1:
            listing += 1
            body = Packer(ship, [case]).body(case)
            upright = equilibrium.bracketed_balance(body, 0.0, case.loading.pitch, case.loading.level)
            assert found.upright_gm == pytest.approx(upright.slope, abs=5e-4)
    assert listing > 100


def test_twins_order_and_threads_change_no_digit(cargo):
    ship, solved = cargo
    cases = sorted(solved, key=lambda case: (case.loading.volume, case.spaces))[:400]
    assert len(find_twins(Packer(ship, cases).batch(cases)).starts) < 350
    alone = [solve(ship, [case], threads=1)[0] for case in cases]
    assert repr([solved[case] for case in cases]) == repr(alone)
    assert repr(solve(ship, cases[::-1], threads=2)) == repr(alone[::-1])


def test_rounding_does_not_choose_between_mirrored_openings(cargo):
    without_full_tanks = [residuals for case, residuals in cargo[1].items() if all(case.permeabilities)]
    upright = [
        residual for residuals in without_full_tanks for residual in residuals if abs(residual.heel) < 1e-10
    ]
    assert {residual.lowest[-3:] for residual in upright} & {' P"', ' S"'} == {' P"'}


@pytest.mark.parametrize(("name", "tanks"), [("barge", "combinations"), ("timber", "both")])
def test_a_damage_without_stages_gives_the_same_either_way(monkeypatch, name, tanks):
    ship = stability.load_ship(CASES / f"{name}.toml", overrides={"index.tanks": tanks})
    monkeypatch.setattr(
        "stability.flooding.mirror._find", lambda ship: None
    )  # An image's last digits differ.
    monkeypatch.setattr("stability.flooding.progression.follower.Follower.follow", None)
    at_once = stability.attained_index(ship)
    monkeypatch.undo()  # The ship is remembered as having no mirror.
    monkeypatch.setattr(Assessor, "_leading_on", None)
    assert stability.attained_index(ship) == at_once


def test_unlike_processors_never_share_a_cache_file(monkeypatch):
    own, names = jit._digest("simd"), set()
    for name, features in (("haswell", "+avx2"), ("haswell", "+avx2,+avx512f"), ("generic", "+avx2")):
        monkeypatch.setattr(numba.config, "CPU_NAME", name)
        monkeypatch.setattr(numba.config, "CPU_FEATURES", features)
        names.add(jit._digest.__wrapped__("simd"))
    assert len({own, *names}) == 4
