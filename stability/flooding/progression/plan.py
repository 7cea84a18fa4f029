"""A ship's spaces, connections and gates, as the tables that the kernels follow water through."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from fast.batch import DRY_AT_REST, ENDS_RANGE
from fast.stages import records
from fast.stages.records import NONE, Records
from hullgeom.solid import Floats, Point, Y, centre_of_volume
from stability.flooding.mirror import reflected, rounded
from stability.flooding.progression.gates import Gate, ship_gates, sill_gates
from stability.flooding.progression.network import Link, Network
from stability.message import Message
from stability.model.outfit.connections import Connection
from stability.model.ship import Ship
from stability.rules.solas import cross_flooding

_MIDDLE = 0.01  # of the breadth: a space whose centre is this near the centreline is on neither side


def table(kind: np.dtype[Any], rows: Iterable[tuple[Any, ...]]) -> Records:
    return np.array(list(rows), kind).view(np.recarray)


def blank(kind: np.dtype[Any], count: int) -> Records:
    return np.zeros(count, kind).view(np.recarray)


def ends_of(links: Iterable[Link]) -> list[tuple[Any, ...]]:
    """As rows of `END`."""
    return [
        (number, end, each.section or 0.0, each.spec.leak_controlled, each.kind == "pipe", each.spec.follow)
        for number, each, ends in links
        for end in ends
    ]


def places_of(gates: Iterable[Gate]) -> Floats:
    return np.array([gate.point.at for gate in gates], float).reshape(-1, 3)


def _images(gates: Sequence[Gate]) -> list[int]:
    """Those that end the range are swapped with any at the reflected place. Any order of the gates would be right."""
    images = list(range(len(gates)))
    unpaired: dict[Point, list[int]] = defaultdict(list)
    for number, gate in enumerate(gates):
        if gate.point.ends_range and (at := rounded(gate.point.at))[Y]:
            if others := unpaired[reflected(at)]:
                other = others.pop(0)
                images[number], images[other] = other, number
            else:
                unpaired[at].append(number)
    return images


def _flow_figures(device: Connection) -> tuple[float, float, float, float, bool]:
    air, loss = device.spec.air_pipe_area or 0.0, device.spec.air_pipe_k
    back_pressure = math.nan if loss is None else cross_flooding.back_pressure(air, loss)
    free = cross_flooding.free_section(air)
    return device.section or 0.0, device.effective_section, free, back_pressure, not device.control


def _pairs(rows: Sequence[tuple[int, ...]]) -> Any:
    return np.array(rows, np.int64).reshape(-1, 2)


class Plan:
    """What is the same in every condition. It holds no ship, so a result that is kept holds none."""

    def __init__(self, ship: Ship, network: Network, keeps_dry: bool) -> None:
        self.network = network
        self.gates = ship_gates(ship, network, keeps_dry)
        self.devices: list[Connection] = []  # of each row of their table
        self.controls: list[Message] = []
        self.labels: dict[Message, int] = {}  # the gates of damages add theirs
        self._ways: dict[Hashable, int] = {}
        devices = []
        for device in network.each("cross_flooding"):
            for source, target in device.directions:
                first = len(self.gates)
                self.gates += sill_gates(device, target)
                self.devices.append(device.connection)
                devices.append(
                    (source, target, first, len(self.gates), *_flow_figures(device.connection), 0.0, NONE)
                )
        walls = [
            (ends, wall.foot) for _, wall, own in network.each("non_watertight") for ends in (own, own[::-1])
        ]
        most = max((len(foot) for _, foot in walls), default=1)
        gates = self.gate_table(self.gates)
        gates.image = _images(self.gates)
        self.tables = records.Network(
            self._spaces(ship, bool(walls)),
            blank(records.LIQUID, 0),
            _pairs([ends for duct in network.each("duct") for ends in duct.directions]),
            _pairs([ends for ends, _ in walls]),
            np.array([(foot * most)[:most] for _, foot in walls], float).reshape(-1, most, 3),
            table(records.END, ends_of(network.each("pipe"))),
            table(records.DEVICE, devices),
            gates,
            places_of(self.gates),
        )

    def _spaces(self, ship: Ship, has_rooms: bool) -> Records:
        spaces = blank(records.SPACE, len(ship.compartments))
        spaces.twin = spaces.control = spaces.liquid = NONE
        if has_rooms:
            offsets = np.array([centre_of_volume(each.solid)[Y] / ship.breadth for each in ship.compartments])
            spaces.side = np.sign(offsets) * (abs(offsets) > _MIDDLE)
        for each in ship.outfit.vital_points:
            if each.space and spaces.control[space := ship.space_numbers[each.space]] == NONE:
                spaces.control[space] = len(self.controls)
                self.controls.append(Message("s.lost_control", name=each.name, name2=each.space))
        return spaces

    def gate_table(self, gates: Iterable[Gate]) -> Records:
        rows = []
        for point, source, target, owner, is_piped, is_sill, is_last_only, is_corner in gates:
            role = ENDS_RANGE if point.ends_range else DRY_AT_REST
            label = self.labels.setdefault(point.label, len(self.labels))
            way = self._ways.setdefault((label, point.leads_to), len(self._ways))
            is_followed = bool(point.leads_to) and not is_corner
            rows.append(
                (
                    source,
                    target,
                    role,
                    label,
                    owner != NONE,
                    is_piped,
                    is_sill,
                    is_last_only,
                    is_followed,
                    way,
                    0,
                )
            )
        return table(records.GATE, rows)
