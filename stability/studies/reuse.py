"""The index of a variant, solving only what differs from an earlier one."""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from stability.analyses.assessment.at_once import AtOnce
from stability.analyses.assessment.survival import Assessor, Measured
from stability.analyses.assessment.verdict import index_rules
from stability.analyses.index.attained import Shortcuts, SolvedIndex, finish_index
from stability.analyses.index.terms import Key
from stability.flooding.progression.memo import Memo
from stability.flooding.residuals import columns_of, were_tried
from stability.flooding.table import Table
from stability.model.ship import Ship
from stability.studies.changes import Changes, Inputs, are_comparable


class Assessed(NamedTuple):
    """A variant's working, as later ones may use it, with all that is solved later for the checks.

    A residual that was carried over in a table has the s and the reason of a fresh one. Its clearance, if above 0,
    may be out of date, so no result may give it.
    """

    inputs: Inputs
    memo: Memo  # of the damages that flood in stages
    groups: Sequence[tuple[object, Measured]]
    lost: frozenset[Key]  # those with s = 0


def _nearest(own: Inputs, earlier: Sequence[Assessed]) -> tuple[Assessed, Changes] | None:
    """The one that the ship differs least from, if any is of use."""
    loadings = own.loadings.items()

    def distance(pair: tuple[Assessed, Changes]) -> float:
        return pair[1].extent + len(loadings - pair[0].inputs.loadings.items()) / len(loadings)

    pairs = [
        (each, Changes(each.inputs, own)) for each in earlier if are_comparable(each.inputs.ship, own.ship)
    ]
    # On a tie the older is taken, and so kept. A plane that is moved either way in turn then starts from its own place.
    return min(reversed(pairs), key=distance, default=None)


def _standing_rows(table: Table, changes: Changes) -> Table:
    table = table.only(changes.keeps_bodies(table.grades))
    tried = were_tried(table.rows)
    is_felt = np.zeros_like(tried)
    is_felt[tried] = changes.feeling_points(columns_of(table.rows, tried, table.labels))
    return table.only(np.asarray(~is_felt.any(axis=1)))


def assess(
    ship: Ship, earlier: Sequence[Assessed], threads: int | None, is_brief: bool
) -> tuple[SolvedIndex, list[Assessed]]:
    """The index, and the workings to keep for the next variant.

    The one that served is kept too, as a search tries one change after another on the same ship.
    """
    ship.require_compartments()
    rules = index_rules(ship)
    assessor = Assessor(ship, threads)
    own = Inputs.of(rules, assessor)
    start = _nearest(own, earlier)
    if start:
        source, changes = start
        assessor.memo.take_over(source.memo, changes.keeps_bodies)
        for table in (group.table for _, group in source.groups if isinstance(group, AtOnce)):
            if table.family.loading in own.loadings.values():
                assessor.tables[table.family].append(_standing_rows(table, changes))
    index = finish_index(rules, assessor, None, Shortcuts(is_brief, start[0].lost if start else ()))
    outcomes = index.outcomes
    lost = frozenset(compress(outcomes.terms.keys, (outcomes.s == 0).tolist()))
    return index, [Assessed(own, assessor.memo, outcomes.listing.groups, lost), *(start or ())[:1]]
