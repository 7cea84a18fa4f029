"""How far a layout's KGs may rise, for a search that needs the exact figure only of its best."""

from collections.abc import Sequence

from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.verdict import index_rules
from stability.analyses.limits.curve import LimitsResult
from stability.analyses.limits.index_limit import STEP, IndexTrials
from stability.model.ship import Ship

_DROPS = (0, 3, 9, 27, 81, 243)  # steps below the rise to beat


def rise_of(found: LimitsResult) -> float | None:
    """In the set of trims that has least room. None where no KG will do."""
    rises = [each.rise for each in found.trim_sets if each.rise is not None]
    return min(rises) if len(rises) == len(found.trim_sets) else None


def rough_rise(ship: Ship, held: Sequence[str], to_beat: float, threads: int | None) -> float | None:
    """An estimate of a rise that is no more than `to_beat`, or None where it may be more.

    Each trial solves only the floodings that settle it, and narrows the next.
    """
    rules = index_rules(ship)
    assessor = Assessor(ship, threads)
    bar = round(to_beat / STEP)
    for conditions in ship.condition_sets.values():
        trials = IndexTrials(assessor, rules, conditions, held)
        if trials.unmet(failing := bar + 1, presume=True):
            for step in (max(bar - drop, trials.lowest_step) for drop in _DROPS):
                if not trials.unmet(step, presume=True):
                    return min((step + failing - 1) / 2, bar) * STEP
                failing = step
            return min(failing, bar) * STEP
    return None
