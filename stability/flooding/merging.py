"""Spaces that very many floodings lose together, as one solid. The kernels are spared the bulkheads between them."""

from typing import NamedTuple

import numpy as np

from fast.jit import Floats, Integers
from hullgeom.solid import Mask, Solid

# A union takes as long to make as its bulkhead takes in about this many curves.
WORTH_UNITING = 2000
SAMPLE = 2000  # floodings, from which the pairs are chosen
_SAME_VOLUME = 1e-12  # as a share of it


class Merger(NamedTuple):
    """Each round unites pairs among the spaces and the unions before it. Unions are numbered after the spaces."""

    rounds: list[Integers]  # two rows: the first of each pair, and the second
    unions: list[Solid]
    permeabilities: Floats  # of the spaces, and then of the unions

    def members(self, lost: Mask) -> Mask:
        """From a row of spaces for each flooding, the same bodies with the fewest solids."""
        columns = np.ascontiguousarray(lost.T)
        for pairs in self.rounds:
            columns = _united(columns, pairs)
        return columns.T


def _united(columns: Mask, pairs: Integers) -> Mask:
    both = columns[pairs[0]] & columns[pairs[1]]
    columns = np.vstack([columns, both])
    for each in pairs:
        columns[each] &= ~both
    return columns


def _likely_pairs(solids: list[Solid], shares: Floats, columns: Mask, least: float) -> list[tuple[int, int]]:
    """Neighbours of one permeability that are lost together at least so often, the commonest first. None overlap."""
    common = np.flatnonzero(columns.sum(axis=1) >= least)
    is_lost = columns[common].astype(np.float32)
    counts = np.triu(is_lost @ is_lost.T, 1)
    first, second = np.nonzero((counts >= least) & (shares[common, None] == shares[common]))
    order = np.argsort(-counts[first, second], kind="stable")
    pairs = common[np.array([first[order], second[order]])]
    boxes = np.array([solid.bounds for solid in solids])[pairs]
    overlaps = np.sort(boxes[..., 1].min(axis=0) - boxes[..., 0].max(axis=0), axis=1)
    tolerance = max(solid.tolerance for solid in solids)
    taken = set[int]()
    found = []
    for one, other in pairs.T[(overlaps[:, 0] > -tolerance) & (overlaps[:, 1] > tolerance)].tolist():
        if taken.isdisjoint((one, other)):
            taken.update((one, other))
            found.append((one, other))
    return found


def find_merger(
    spaces: list[Solid],
    permeabilities: Floats,
    sample: Mask,
    count: int,
    made: dict[tuple[Solid, Solid], Solid],
) -> Merger:
    """For `count` floodings, of which `sample` has the lost spaces of some. `made` has unions, and gains these."""
    solids = list(spaces)
    columns = np.ascontiguousarray(sample.T)
    rounds: list[Integers] = []
    while True:
        united = []
        for first, second in _likely_pairs(
            solids, permeabilities, columns, WORTH_UNITING * len(sample) / count
        ):
            pair = solids[first], solids[second]
            if pair not in made:
                made[pair] = Solid(pair[0].body + pair[1].body)
            # Spaces may overlap by too little to be refused, and each then loses that buoyancy.
            if abs(made[pair].volume / (pair[0].volume + pair[1].volume) - 1) <= _SAME_VOLUME:
                united.append((first, second))
                solids.append(made[pair])
        if not united:
            return Merger(rounds, solids[len(spaces) :], permeabilities)
        rounds.append(np.array(united).T)
        permeabilities = np.append(permeabilities, permeabilities[rounds[-1][0]])
        columns = _united(columns, rounds[-1])
