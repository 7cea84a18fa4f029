"""The linked sets of a graph and the order of keys, against scipy's and numpy's."""

import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph

from hullgeom.repair.mesh import components, stable_order


@pytest.mark.parametrize("links", [0, 1, 200, 500, 1000, 5000])
def test_random_links_give_scipys_labels(links):
    first, second = np.random.default_rng(links).integers(0, 1000, (2, links))
    graph = coo_array((np.ones(links), (first, second)), (1000, 1000))
    assert np.array_equal(components(1000, first, second), csgraph.connected_components(graph, False)[1])


def test_a_long_shuffled_chain_is_one_set():
    chain = np.random.default_rng(1).permutation(50_000)
    assert not components(len(chain), chain[:-1], chain[1:]).any()


@pytest.mark.parametrize("greatest", [0, 50, 2**53 - 1, 2**53, 2**63 - 1])
def test_keys_of_any_size_are_put_in_numpys_order(greatest):
    keys = np.random.default_rng(2).integers(0, greatest, 500, endpoint=True)
    keys = np.concatenate([keys, [greatest], keys])
    assert np.array_equal(stable_order(keys), np.argsort(keys, kind="stable"))
