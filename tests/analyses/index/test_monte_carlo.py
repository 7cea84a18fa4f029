"""Random breaches against the zonal index. On a box the two should differ only by chance."""

import numpy as np
import pytest

import stability
from stability.analyses.index.monte_carlo.draws import draw
from tests.support.index_ships import random_ship
from tests.support.ships import CASES, shared
from tests.support.wings import device, winged


def assert_agrees(ship, breaches):
    estimate = stability.monte_carlo_index(ship, breaches=breaches, seed=1)
    assert 0 < estimate.standard_error < 0.5 / breaches**0.5
    assert estimate.attained == pytest.approx(
        stability.attained_index(ship).attained, abs=3 * estimate.standard_error
    )


def test_the_reference_barge_at_a_million_breaches():
    assert_agrees(stability.load_ship(shared("reference/barge.toml")), 1_000_000)


@pytest.mark.parametrize("seed", [1, 2])
def test_lopsided_ships_with_stepped_decks(build, seed):
    assert_agrees(build(random_ship(seed)), 300_000)


def test_with_timber_cross_flooding_and_a_pipe_on_a_bulkhead(build):
    pipe = {"name": "Main", "kind": "pipe", "spaces": ["Aft"], "route": [[40.01, 6, 2], [59.99, 6, 2]]}
    timber = [{"name": "Logs", "x": [10, 80], "top": 11}]
    assert_agrees(build(winged(device(0.5), pipe, depth=7.5, timber=timber)), 300_000)


def test_the_draws_give_the_hand_values_of_p_and_r():
    aft, forward, depth, *_ = draw(np.random.default_rng(0), 1_000_000, (0, 100), 20)
    inner = (aft > 40) & (forward < 60)
    assert [(forward < 20).mean(), inner.mean()] == pytest.approx([0.166992, 0.133983], abs=0.0012)
    assert [(depth[inner] < b).mean() for b in (2, 4)] == pytest.approx([0.370288, 0.636728], abs=0.004)


@pytest.mark.parametrize(("length", "knuckle", "longest"), [(230, 0.147082, 0.260870), (300, 0.123324, 0.2)])
def test_the_lengths_of_long_ships(length, knuckle, longest):
    aft, forward, *_ = draw(np.random.default_rng(0), 400_000, (0, length), 20)
    shares = ((forward - aft) / length)[abs((aft + forward) / 2 / length - 0.5) < 0.3]
    assert [np.quantile(shares, 11 / 12), shares.max()] == pytest.approx([knuckle, longest], abs=0.002)


def test_the_standard_error_is_the_scatter_between_seeds(build):
    ship = build(winged())
    runs = [stability.monte_carlo_index(ship, breaches=500, seed=seed) for seed in range(16)]
    assert 0.5 < np.std([run.attained for run in runs], ddof=1) / runs[0].standard_error < 1.6


def test_the_command_gives_the_estimate_beside_the_zonal_index(floodline):
    arguments = ("index", CASES / "barge.toml", "--monte-carlo", 2000, "--seed", 5)
    found, zonal = floodline(*arguments, "--json").json, floodline(*arguments[:2], "--json").json
    assert (found["zonal"]["attained"], found["breaches"], found["seed"]) == (zonal["attained"], 2000, 5)
    assert 0 < abs(found["attained"] - zonal["attained"]) < 4 * found["standard_error"]
    assert f"{found['attained']:.5f}, from 2,000 breaches" in floodline(*arguments).out
