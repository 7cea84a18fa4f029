"""Which spaces fill by cross-flooding, and how fast [C 2.3.2.3]."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from stability.errors import InputError
from stability.flooding.progression.network import Network, Opened
from stability.flooding.types import DownfloodingPoint, Flooding, Residual
from stability.flooding.waterplane import Plane, depth_of_top, sea_around, volume_under
from stability.model.outfit.connections import Connection, check_air_pipes
from stability.model.ship import Ship
from stability.rules.solas import cross_flooding as rule


@dataclass(frozen=True, eq=False)
class Receiver:
    """Spaces that fill as one, through devices from the breached spaces or from earlier receivers."""

    spaces: Opened
    devices: tuple[Connection, ...]
    inlets: Mapping["Receiver | None", float]  # S·F of the devices from each feeder; None is the breach
    air: tuple[tuple[float, float], ...]  # the section and loss of air pipes that hold the water back
    first_head: float

    @property
    def feeders(self) -> list["Receiver"]:
        return [feeder for feeder in self.inlets if feeder]

    def effective_section(self, supplies: Mapping["Receiver", float]) -> float:
        """S·F from the sea, given the S·F that each feeder has to spare for it."""
        flow = sum(
            rule.in_series([supplies[feeder], own]) if feeder else own for feeder, own in self.inlets.items()
        )
        return min([flow, *(rule.with_back_pressure(flow, *air) for air in self.air)])


@dataclass(frozen=True)
class Filling:
    """A receiver's part in the equalisation. Times are in seconds from the breach."""

    receiver: Receiver = field(repr=False)
    water: float
    effective_section: float
    last_head: float
    start: float
    end: float
    is_instant: bool
    stalls: bool  # a device would be out of the water before the end

    def share(self, time: float) -> float:
        if time >= self.end:
            return 1.0
        elapsed = (time - self.start) / (self.end - self.start) if time > self.start else 0.0
        return rule.share_crossed(elapsed, self.receiver.first_head, self.last_head)


def _head(device: Connection, seas: Sequence[Plane]) -> float:
    """The least depth of the sea over any of its sills."""
    return -max([sea.clearance(sill) for sea in seas for sill in device.sills])


def _receiver(
    ship: Ship, spaces: Opened, inlets: dict[Receiver | None, list[Connection]], seas: Sequence[Plane]
) -> Receiver:
    devices = tuple(device for parallel in inlets.values() for device in parallel)
    section = sum(device.section or 0.0 for device in devices)
    air = []
    for device in devices:
        try:
            check_air_pipes(device, section)
        except InputError as error:
            raise ship.error(f'connection "{device.name}": {error}') from None
        if rule.holds_back(area := device.spec.air_pipe_area or 0.0, section):
            air.append((area, device.spec.air_pipe_k or 0.0))
    head = min([*(_head(device, seas) for device in devices), *(each.first_head for each in inlets if each)])
    flows = {
        feeder: sum(device.effective_section for device in parallel) for feeder, parallel in inlets.items()
    }
    return Receiver(spaces, devices, flows, tuple(air), head)


def find_receivers(
    ship: Ship, network: Network, opened: Opened, seas: Sequence[Plane]
) -> tuple[list[Receiver], tuple[DownfloodingPoint, ...]]:
    """With the ship as it lies before cross-flooding: what fills, and the devices that are out of the water."""
    owners: dict[int, Receiver | None] = dict.fromkeys(opened)
    receivers: list[Receiver] = []
    while devices := network.devices_from(frozenset(owners)):
        inlets: dict[Opened, dict[Receiver | None, list[Connection]]] = {}
        dry = []
        for device, source, target in devices:
            if _head(device, seas) > 0:
                inlets.setdefault(network.reachable([target]), defaultdict(list))[owners[source]].append(
                    device
                )
            else:
                sill = max(device.sills, key=lambda each: max(sea.clearance(each) for sea in seas))
                dry.append(DownfloodingPoint("device", device.name, sill, True, (target,)))
        if not inlets:
            return receivers, tuple(dry)
        for spaces, feeding in inlets.items():
            receivers.append(_receiver(ship, spaces, feeding, seas))
            owners |= dict.fromkeys(spaces, receivers[-1])
    return receivers, ()


def time_fillings(
    ship: Ship, receivers: Sequence[Receiver], equalised: Flooding, residual: Residual
) -> list[Filling]:
    """A receiver starts once its feeders have filled. Those of one feeder share its flow by their water."""
    sea = sea_around(equalised, residual)
    shares = dict(zip(equalised.spaces, equalised.permeabilities, strict=True))
    waters = {
        each: sum(shares[space] * volume_under(ship, space, sea, residual) for space in each.spaces)
        for each in receivers
    }
    fillings: dict[Receiver, Filling] = {}
    for receiver, water in waters.items():
        feeders = [fillings[feeder] for feeder in receiver.feeders]
        drawn = [sum(w for other, w in waters.items() if each.receiver in other.inlets) for each in feeders]
        supplies = {
            each.receiver: each.effective_section * (water / total if water > 0 else 1.0)
            for each, total in zip(feeders, drawn, strict=True)
        }
        section = receiver.effective_section(supplies)
        over_sills = min(_head(d, [sea]) for d in receiver.devices)
        tops = [depth_of_top(ship, space, sea) for space in receiver.spaces if shares[space] > 0]
        last_head = max(min([*tops, over_sills, receiver.first_head]), 0.0)
        start = max((each.end for each in feeders), default=0.0)
        end = start + rule.equalising_time(water, section, receiver.first_head, last_head)
        is_passive = not any(device.control for device in receiver.devices)
        is_instant = end <= rule.INSTANT and is_passive and all(each.is_instant for each in feeders)
        stalls = over_sills < 0 < water
        fillings[receiver] = Filling(receiver, water, section, last_head, start, end, is_instant, stalls)
    return list(fillings.values())


def _crossed(fillings: Sequence[Filling], time: float) -> float:
    return sum([each.water * each.share(time) for each in fillings])


def times_of_shares(fillings: Sequence[Filling], shares: Sequence[float]) -> Iterator[float]:
    """When each of these rising shares of all their water has crossed. They are above 0 and below 1.

    While no filling starts or ends, the water is a quadratic in time, which three values fix.
    """
    total = sum([each.water for each in fillings])
    wanted = [share * total for share in reversed(shares)]
    start, *ends = sorted({time for each in fillings for time in (each.start, each.end)})
    before = 0.0
    for end in ends:
        after = _crossed(fillings, end)
        if wanted and wanted[-1] <= after:
            slowing = 4 * _crossed(fillings, (start + end) / 2) - 2 * (before + after)
            rate = after - before + slowing
            while wanted and wanted[-1] <= after:
                more = wanted.pop() - before
                root = math.sqrt(max(rate**2 - 4 * slowing * more, 0.0))
                yield start + (end - start) * 2 * more / (rate + root)
        start = end
        before = after
