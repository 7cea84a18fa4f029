"""The side on which cross-flooding is timed. Where the ship may lie on either, the rule set says which is worse."""

import numpy as np

from fast.jit import helper_kernel
from fast.stages.log import copy_stage
from fast.stages.memo import mixed
from fast.stages.records import NONE, Damages, Log, Record
from fast.stages.sea import SAME_HEEL, floats, has_one_heel, sides_of
from fast.stages.sets import NoRoom


@helper_kernel
def _question(log: Log, number: int) -> int:
    """An even digest of all that the answer depends on."""
    stage = log.stages[number]
    key = mixed((np.uint64(stage.is_last), np.uint64(0)), stage.control)
    for axis in range(3):
        key = mixed(key, stage.gravity[axis])
    for side in range(2):
        for figure in log.results[number, side]:
            key = mixed(key, figure)
    return int(np.int64(key[1] >> np.uint64(2))) * 2


@helper_kernel
def timed_side(damages: Damages, log: Log, now: Record, stage: int) -> int:
    """0 is starboard. With no answer yet it is NONE, and the stage is copied to the far end of the log.

    The damage then goes on untimed, so that it puts most of its questions at once.
    """
    first, last = sides_of(log, stage)
    if (
        first == last
        or has_one_heel(log, stage, SAME_HEEL)
        or not (floats(log, stage, 0) or floats(log, stage, 1))
    ):
        return first
    question = _question(log, stage)
    low, high = 0, len(damages.answers)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if damages.answers[middle] < question else (low, middle)
    if low < len(damages.answers) and damages.answers[low] <= question + 1:
        return int(damages.answers[low] - question)
    if now.stages + now.questions >= len(log.stages):
        raise NoRoom
    now.questions += 1
    place = len(log.stages) - now.questions
    copy_stage(log, stage, place)
    log.stages[place].count = question
    log.stages[place].is_final = log.stages[place].is_last
    damages.each[now.damage].has_asked = True
    return NONE
