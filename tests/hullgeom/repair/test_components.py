"""The linked sets of a graph, against scipy's."""

import numpy as np
import pytest
from scipy.sparse import coo_array, csgraph

from hullgeom.repair.mesh import components


@pytest.mark.parametrize("links", [0, 1, 200, 500, 1000, 5000])
def test_random_links_give_scipys_labels(links):
    first, second = np.random.default_rng(links).integers(0, 1000, (2, links))
    graph = coo_array((np.ones(links), (first, second)), (1000, 1000))
    assert np.array_equal(components(1000, first, second), csgraph.connected_components(graph, False)[1])


def test_a_long_shuffled_chain_is_one_set():
    chain = np.random.default_rng(1).permutation(50_000)
    assert not components(len(chain), chain[:-1], chain[1:]).any()
