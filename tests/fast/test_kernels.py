"""The kernels against other libraries, at the attitudes that break naive clipping, and uncompiled."""

import math
import os
import subprocess
import sys

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

import stability
from fast import equilibrium
from fast.body import Body
from fast.immersion import immerse_at, water_axes
from fast.tree import plant
from tests.support import oracle
from tests.support.ships import CASES, ROOT, box_corners


@pytest.fixture(scope="module")
def cargo():
    ship = stability.load_ship(CASES / "cargo.toml")
    return ship, plant([ship.hull.solid.corners])


@pytest.mark.parametrize("seed", range(40))
def test_volume_and_moments_match_manifold(cargo, seed):
    """At general attitudes: manifold3d drops a sliver such as the cube's last one below."""
    heel, pitch, height = np.random.default_rng(seed).uniform((-math.pi, -1.5, -15), (math.pi, 1.5, 30))
    ship, forest = cargo
    origin, axes = np.array([70.0, 1.0, height]), np.array(water_axes(heel, pitch))
    volume, moment = oracle.under(ship.hull.solid, oracle.up(heel, pitch), oracle.up(heel, pitch) @ origin)
    water = immerse_at(forest, 0, heel, pitch, tuple(origin))
    assert water.volume == pytest.approx(volume, abs=1e-5)
    assert water[1:4] == pytest.approx(axes @ (moment - volume * origin), abs=1e-3)


@pytest.mark.parametrize(("heel", "pitch"), [(0.0, 0.0), (0.7, 0.05), (2.5, -0.3)])
def test_waterplane_is_the_derivative_of_the_volume(cargo, heel, pitch):
    forest, step = cargo[1], 1e-4
    origin, axes = np.array([60.0, 2.0, 6.0]), np.array(water_axes(heel, pitch))
    water = immerse_at(forest, 0, heel, pitch, tuple(origin))
    above, below = (
        immerse_at(forest, 0, heel, pitch, tuple(origin + way * step * axes[2])) for way in (1, -1)
    )
    assert water[4:7] == pytest.approx((np.array(above[:3]) - below[:3]) / (2 * step), rel=1e-6, abs=1e-3)


def test_second_moments_of_a_turned_rectangle():
    turn = trimesh.transformations.rotation_matrix(math.radians(30), [0, 0, 1])[:3, :3]
    water = immerse_at(plant([box_corners((-3, 3), (-1, 1), (0, 2)) @ turn.T]), 0, 0.0, 0.0, (0.0, 0.0, 1.0))
    inertia = turn[:2, :2] @ np.diag([2 * 6**3 / 12, 6 * 2**3 / 12]) @ turn[:2, :2].T
    assert water[7:] == pytest.approx([inertia[0, 0], inertia[0, 1], inertia[1, 1]])


@pytest.mark.parametrize(
    ("heel", "pitch", "origin", "volume", "area"),
    [
        (0.0, 0.0, (0.0, 0.0, 1.0), 1, 1),  # through the deck
        (0.0, 0.0, (0.0, 0.0, 0.0), 0, 0),  # through the bottom
        (0.0, 0.0, (0.0, 0.0, 5.0), 1, 0),  # wholly under water
        (math.pi / 4, 0.0, (0.0, 0.0, 1.0), 1 / 2, math.sqrt(2)),  # through two edges
        (
            math.pi / 4,
            -math.asin(1 / math.sqrt(3)),
            (1.0, 0.0, 0.0),
            1 / 6,
            math.sqrt(3) / 2,
        ),  # three vertices
        (0.0, 1e-9, (0.0, 0.0, 0.0), 5e-10, 1),  # grazing the bottom
    ],
)
def test_planes_exactly_through_a_cube(heel, pitch, origin, volume, area):
    water = immerse_at(plant([box_corners((0, 1), (0, 1), (0, 1))]), 0, heel, pitch, origin)
    assert (water.volume, water.area) == pytest.approx((volume, area), abs=1e-12)


@given(heel=st.floats(-3, 3), pitch=st.floats(-0.3, 0.3), level=st.floats(-300, 300))
def test_a_wild_first_guess_and_the_bracketed_search_find_the_same_balance(cargo, heel, pitch, level):
    body = Body(cargo[1], np.array([0]), np.array([1.0]), np.empty((0, 6)), 20_000.0, (76.0, 0.0, 8.0), 100.0)
    newton = equilibrium.balance(body, heel, 0.0, 0.0, equilibrium.EXACT)
    for found in (
        equilibrium.bracketed_balance(body, heel, pitch, level),
        equilibrium.balance(body, heel, pitch, level, equilibrium.EXACT),
    ):
        assert found.status == equilibrium.FLOATS
        assert (found.gz, found.pitch, found.level) == pytest.approx(
            (newton.gz, newton.pitch, newton.level), abs=1e-6
        )


def test_a_whole_flooding_matches_the_slow_calculation():
    ship = stability.load_ship(CASES / "barge.toml", overrides={"draughts.deepest.kg": 6.0})
    flooded = ["Hold 2", "Wing 2 S"]
    found = stability.damage(ship, flooded=flooded)
    by_name = {space.name: space.solid for space in ship.compartments}
    solids = [(1, ship.hull.solid), (-0.7, by_name["Hold 2"]), (-0.95, by_name["Wing 2 S"])]

    def gz(heel):
        return oracle.balance(solids, 9000, np.array([50, 0, 6.0]), heel)[0]

    def ventilator_height(heel):
        return oracle.balance(solids, 9000, np.array([50, 0, 6.0]), heel)[1]([5, -4, 11.3])

    heel = brentq(gz, 0, 20, xtol=1e-6)
    end = brentq(ventilator_height, heel, 50, xtol=1e-6)
    peak = -minimize_scalar(lambda each: -gz(each), bounds=(heel, end), options={"xatol": 1e-3}).fun
    assert (found.heel, found.range, found.gz_max) == pytest.approx((heel, end - heel, peak), abs=1e-4)


def test_uncompiled_kernels_give_the_same_answer():
    script = (
        "import stability; ship = stability.load_ship('cases/barge.toml');"
        "print(stability.damage(ship, flooded=['Hold 2', 'Wing 2 P'], heels=[-20]).gz_max)"
    )
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=environment)
    compiled = stability.damage(stability.load_ship(CASES / "barge.toml"), flooded=["Hold 2", "Wing 2 P"])
    assert float(printed) == pytest.approx(compiled.gz_max, abs=1e-9)


def test_a_failed_solver_is_an_error_and_never_a_number(monkeypatch, floodline):
    def fail(*arguments):
        arguments[-1][..., 0] = equilibrium.FAILED

    monkeypatch.setattr("fast.batch.solve_all", fail)
    run = floodline("index", CASES / "barge.toml", "--json")
    assert (run.status, run.out) == (3, "")
    assert "the solver failed" in run.err
