"""The tables that the stages are found from, and those in which they are written.

A field that is said to be a set holds that set's number. NONE stands for no row and no space.
"""

from typing import Any, NamedTuple

import numpy as np

from fast.jit import Floats, Integers
from fast.stages.sets import Sets

Record = Any
Records = Any  # an np.recarray, whose fields a type checker cannot know
NONE = -1


def _record(**fields: Any) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


_INT, _REAL, _FLAG, _VECTOR = np.int64, np.float64, np.bool_, (np.float64, 3)

SPACE = _record(
    side=_INT,  # 1 to port, −1 to starboard, 0 in the middle
    twin=_INT,
    control=_INT,  # the first that is lost with it
    permeability=_REAL,
    grade=np.uint8,  # what a memo notes of its permeability
    is_tank=_FLAG,  # it may be tried as full
    liquid=_INT,
)
# A tank's contents, as the sea water that would weigh the same.
LIQUID = _record(space=_INT, weight=_REAL, volume=_REAL, centre=_VECTOR, moves=_FLAG, stowed=_VECTOR)
# A point that must be dry while water is in `source`, and is not bound for `target` anyway.
GATE = _record(
    source=_INT,
    target=_INT,
    role=np.int8,
    label=_INT,
    is_own=_FLAG,  # one of the ship's critical points, which counts until its target is full
    is_piped=_FLAG,  # it counts only where pipes leak into its target beyond control
    is_sill=_FLAG,  # it counts only where its device is out of the water
    is_last_only=_FLAG,
    is_followed=_FLAG,  # its target floods if it goes under
    way=_INT,  # the gates that then count no more have the same
    image=_INT,  # the gate that takes its place in the list of a mirror image
)
# An open end of a pipe, or of a connection that is cut.
END = _record(
    connection=_INT, space=_INT, section=_REAL, is_controlled=_FLAG, is_pipe=_FLAG, is_followed=_FLAG
)
# A cross-flooding device, in one direction.
DEVICE = _record(
    source=_INT,
    target=_INT,
    first_sill=_INT,  # among the gates
    stop_sill=_INT,
    section=_REAL,
    flow=_REAL,  # S·F
    free_section=_REAL,  # its air pipes hold the water back if more than this lets it in
    back_pressure=_REAL,  # what they then add to (S·F)⁻², or NaN if that is not known
    is_passive=_FLAG,
    head=_REAL,  # this and the next are the kernels' working
    feeder=_INT,
)
EMPTY_TANKS, BOTH_WAYS, COMBINATIONS = range(3)
# The orders in which rooms flood, as bits: all that the water meets, either side first, or any one room.
TOGETHER, NEAR_FIRST, FAR_FIRST, SINGLY = 1, 2, 4, 8
METHOD = _record(
    volume=_REAL,
    gravity=_VECTOR,
    radius=_REAL,
    pitch=_REAL,
    level=_REAL,
    upright_gz=_REAL,
    tanks=_INT,
    most_tanks=_INT,
    orders=_INT,
    phases=_INT,
    most_steps=_INT,
    exchange_stages=_INT,
    small_section=_REAL,  # of pipes whose leak may be controlled
    instant=_REAL,  # s
    longest=_REAL,
    progressive_is_final=_FLAG,
    has_phases=_FLAG,  # behind an immersed opening
    is_only_timed=_FLAG,
)


class Network(NamedTuple):
    """A ship in one condition. The gates of the damage in hand come after the ship's own."""

    spaces: Records
    liquids: Records
    ducts: Integers  # a row for each direction: from, and to
    walls: Integers  # the same, of the boundaries that are not watertight
    feet: Floats  # the lowest points of each row of those
    pipes: Records
    devices: Records
    gates: Records
    places: Floats  # of the gates


UNFINISHED, FOLLOWED, SOLVER_FAILED, LACKS_AIR_LOSS, TOO_MANY_STEPS, TOO_MANY_TANKS = range(6)
# Each pair is the start and the stop of its rows in a table of `Damages`.
DAMAGE = _record(
    spaces=(_INT, 2),
    cuts=(_INT, 2),
    gates=(_INT, 2),
    floats=(_INT, 2),
    digest=(np.uint64, 2),  # of its floats
    has_mirror=_FLAG,
    has_asked=_FLAG,  # If so, its stages are not yet the true ones.
    outcome=_INT,
    culprit=_INT,  # the stage that has failed, a device, or a count
    section=_REAL,  # of the devices that lack an air loss
)


class Refused(Exception):  # noqa: N818
    """The damage in hand has no result, and its `outcome` says why."""


class Damages(NamedTuple):
    each: Records
    spaces: Integers
    cuts: Records
    gates: Records
    places: Floats
    float_solids: Integers
    float_weights: Floats
    answers: Integers  # in order: each question so far, plus 1 if the port side is to be timed


# What a stage is, with a count where it is one of several.
PLAIN, BEFORE, CROSSED, AT_LONGEST, STALLS, AFTER, PHASE, EXCHANGE = range(8)
STAGE = _record(
    way=_INT,
    spread=_INT,
    full=_INT,  # the set of spaces that are open to the sea
    gates=_INT,  # the set that counts
    first_pool=_INT,
    stop_pool=_INT,
    count=_INT,
    control=_INT,  # one that the water has put out of use
    time=_REAL,
    exchanged=_REAL,  # the share of the wet tanks' contents that is gone
    gravity=_VECTOR,
    kind=np.int8,
    is_last=_FLAG,
    is_final=_FLAG,
    has_last_stop=_FLAG,
    is_named=_FLAG,  # its name starts with its spread's
    is_solved=_FLAG,
)
# Water in a set of spaces. It has `share` of all that will come, and the rest of what their tanks held.
POOL = _record(spaces=_INT, share=_REAL, volume=_REAL, entered=_REAL, stowed=_VECTOR, is_stowed=_FLAG)
# Spaces that fill as one by cross-flooding. Times are from the breach.
FILLING = _record(
    way=_INT,
    spaces=_INT,
    devices=_INT,  # the set that leads into them
    passed=_INT,  # the same, with those of its feeders
    feeders=_INT,  # the set of earlier fillings that it draws from, counted from the first of its spread
    water=_REAL,
    flow=_REAL,
    first_head=_REAL,
    last_head=_REAL,
    start=_REAL,
    end=_REAL,
    is_passive=_FLAG,
    is_instant=_FLAG,
    stalls=_FLAG,
)
BREACH, STEP, BEHIND_DRY, THROUGH_GATES, THROUGH_CUTS = range(5)
# The stages from the opening of some spaces to the end of any cross-flooding from them.
SPREAD = _record(
    kind=_INT,
    through=_INT,  # a set of gates or of connections
    opened=_INT,
    before=_INT,  # the set that was full already, where the rest fills in phases
    step=_INT,  # how many boundaries have given way in turn
    orders=_INT,  # those that come to it; 0 is all
    ends_final=_FLAG,
    below=_INT,  # the next that waits
    dry=_INT,  # the set of sills that are out of the water
    flooded=_INT,  # the set at its end
    may_not_cross=_FLAG,  # its cross-flooding may stall, be late, or wait to be opened
    has_phases=_FLAG,
    # Several orders may open the same spaces. The first such spread has the rest of the fields, for them all.
    first=_INT,
    has_end=_FLAG,
    last_stage=_INT,
    wetted=_INT,  # the set of rooms that the water has come to at its end
    uncrossed=_INT,  # the same, if no water crosses
    behind_dry=_INT,  # all that is open, if the boundaries that are dry let water by too
    orders_taken=_INT,
)
# A damage with one set of its tanks full.
WAY = _record(damage=_INT, full=_INT, reached=_INT)
# How many rows of each table are written, and what holds for the way in hand.
NOW = _record(
    stages=_INT,
    questions=_INT,  # at the far end of the stages, each with its digest as its count
    pools=_INT,
    fillings=_INT,
    spreads=_INT,
    ways=_INT,
    damage=_INT,
    gates=_INT,
    breached=_INT,
    cut=_INT,  # the set of connections
    full=_INT,  # the set of tanks
    met=_INT,  # the set of those whose combinations are being tried
    tried=_INT,  # the set whose combinations have been
    combination=_INT,
    spread=_INT,
    first_spread=_INT,
    waiting=_INT,  # the spread that is next
    steps=_INT,
)


class Log(NamedTuple):
    sets: Sets
    stages: Records
    results: Floats  # of each stage, as `solve_all` gives them, but with labels in place of points
    pools: Records
    fillings: Records
    spreads: Records
    ways: Records
