"""Spaces that are united for the kernels must leave every result as it was."""

import numpy as np
import pytest

import stability
from hullgeom.solid import Solid
from stability.flooding import merging, table
from tests.support.index_ships import random_ship
from tests.support.results import assert_same


@pytest.mark.parametrize("seed", range(3))
def test_united_spaces_give_the_same_index(build, monkeypatch, seed):
    apart = stability.attained_index(build(random_ship(seed)))
    unions, planted = set(), table.Packer.planted
    monkeypatch.setattr(merging, "WORTH_UNITING", 2)
    monkeypatch.setattr(
        table.Packer, "planted", lambda packer, own: unions.update(own) or planted(packer, own)
    )
    assert_same(stability.attained_index(build(random_ship(seed))), apart, 1e-7)
    assert len(unions) > 3


def test_only_neighbours_that_lose_one_share_and_do_not_overlap_are_united():
    ends = [(0, 1), (1, 2), (2, 3), (5, 6), (5.999, 7), (9, 10)]
    spaces = [Solid.from_box((x, (0, 1), (0, 1))) for x in ends]
    shares = np.array([0.95, 0.95, 0.7, 0.95, 0.95, 0.95])
    merger = merging.find_merger(spaces, shares, np.ones((1, 6), bool), 10**6, {})
    assert [each.volume for each in merger.unions] == pytest.approx([2])
    lost = np.array([[1, 1, 1, 0, 0, 0], [0, 1, 1, 1, 1, 0]], bool)
    assert merger.members(lost).tolist() == [[0, 0, 1, 0, 0, 0, 1], [0, 1, 1, 1, 1, 0, 0]]
