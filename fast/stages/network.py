"""Where water can go from some spaces, and which points must then be dry."""

import math

from fast.jit import Vector, helper_kernel, inlined_kernel
from fast.stages.records import NONE, Log, Network, Record
from fast.stages.sets import EMPTY, Sets, draft, drafted, has, is_drafted, members, put


@helper_kernel
def opened_by(net: Network, sets: Sets, spaces: int) -> int:
    """With all that open ducts lead to."""
    draft(sets, spaces)
    is_growing = True
    while is_growing:
        is_growing = False
        for duct in range(len(net.ducts)):
            if is_drafted(sets, net.ducts[duct, 0]) and not is_drafted(sets, net.ducts[duct, 1]):
                put(sets, net.ducts[duct, 1])
                is_growing = True
    return drafted(sets)


@inlined_kernel
def leads_out(sets: Sets, spaces: int, source: int, target: int) -> bool:
    return has(sets, spaces, source) and not has(sets, spaces, target)


@helper_kernel
def rooms_round(net: Network, sets: Sets, wet: int) -> int:
    """Those behind the boundaries of these spaces that are not watertight."""
    draft(sets, EMPTY)
    for wall in range(len(net.walls)):
        if leads_out(sets, wet, net.walls[wall, 0], net.walls[wall, 1]):
            put(sets, net.walls[wall, 1])
    return drafted(sets)


@helper_kernel
def leaked_into(net: Network, method: Record, sets: Sets, wet: int, cut: int) -> int:
    """The dry spaces that pipes with the sea in them leak into beyond control [C 2.3.2.1]."""
    draft(sets, cut)
    for place in range(len(net.pipes)):
        if has(sets, wet, net.pipes[place].space):
            put(sets, net.pipes[place].connection)
    running = drafted(sets)
    draft(sets, EMPTY)
    for place in range(len(net.pipes)):
        space = net.pipes[place].space
        if has(sets, running, net.pipes[place].connection) and not has(sets, wet, space):
            section = 0.0
            for other in range(len(net.pipes)):
                end = net.pipes[other]
                if end.space == space and has(sets, running, end.connection):
                    section += end.section if end.is_controlled else math.inf
            if section > method.small_section:
                put(sets, space)
    return drafted(sets)


@helper_kernel
def outline(
    net: Network, method: Record, log: Log, now: Record, stage: Record, wet: int, flooded: int, is_last: bool
) -> None:
    """Give a stage its gates, with water in `wet` on its way to all of `flooded`."""
    sets = log.sets
    leaking = leaked_into(net, method, sets, wet, now.cut)
    draft(sets, log.spreads[now.spread].dry)
    for number in range(now.gates):
        gate = net.gates[number]
        is_spared = gate.is_sill or (gate.is_last_only and not is_last)
        if is_spared or (gate.source != NONE and not has(sets, wet, gate.source)):
            continue
        if gate.target != NONE and has(sets, stage.full if gate.is_own else flooded, gate.target):
            continue
        if not gate.is_piped or has(sets, leaking, gate.target):
            put(sets, number)
    stage.gates = drafted(sets)
    stage.is_last = stage.has_last_stop = is_last
    stage.is_solved = False
    stage.control = NONE
    for space in members(sets, wet):  # A control that the water has reached is out of use [C 2.3.2.3].
        control = net.spaces[space].control
        if control != NONE and not 0 <= stage.control < control:
            stage.control = control


@helper_kernel
def is_followed(net: Network, sets: Sets, gates: int) -> bool:
    found = False
    for gate in members(sets, gates):
        found |= net.gates[gate].is_followed
    return found


@inlined_kernel
def permeability(net: Network, sets: Sets, now: Record, space: int) -> float:
    return 0.0 if has(sets, now.full, space) else net.spaces[space].permeability


@helper_kernel
def contents_of(net: Network, sets: Sets, spaces: int) -> tuple[float, Vector]:
    """The liquids in some tanks, and their centre."""
    volume = x = y = z = 0.0
    for place in range(len(net.liquids)):
        liquid = net.liquids[place]
        if has(sets, spaces, liquid.space):
            volume += liquid.volume
            x += liquid.volume * liquid.centre[0]
            y += liquid.volume * liquid.centre[1]
            z += liquid.volume * liquid.centre[2]
    return volume, (x / volume, y / volume, z / volume) if volume > 0.0 else (0.0, 0.0, 0.0)
