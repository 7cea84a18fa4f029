"""Which spaces fill by cross-flooding, and how fast [2.3.2.3]."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from stability.analyses.network import Network, Opened
from stability.errors import InputError
from stability.flooding.sea import Plane, depth_of_top, sea_around, volume_under
from stability.flooding.state import Flooding, Mark, Rest
from stability.model.connections import Connection, check_air_pipes
from stability.model.ship import Ship
from stability.rules import cross_flooding as rule

_HALVINGS = 40


@dataclass(frozen=True, eq=False)
class Receiver:
    """Spaces that fill as one, through devices from the breached spaces or from earlier receivers."""

    spaces: Opened
    devices: tuple[Connection, ...]
    feeders: tuple["Receiver", ...]
    effective_section: float
    first_head: float


@dataclass(frozen=True)
class Filling:
    """A receiver's part in the equalisation. Times are in seconds from the breach."""

    receiver: Receiver = field(repr=False)
    water: float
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
    return -max(sea.clearance(sill) for sea in seas for sill in device.sills)


def _receiver(
    ship: Ship, spaces: Opened, inlets: dict[Receiver | None, list[Connection]], seas: Sequence[Plane]
) -> Receiver:
    flow = 0.0
    for feeder, parallel in inlets.items():
        own = sum(device.effective_section for device in parallel)
        flow += rule.in_series([feeder.effective_section, own]) if feeder else own
    devices = tuple(device for parallel in inlets.values() for device in parallel)
    section, flows = sum(device.section or 0.0 for device in devices), [flow]
    for device in devices:
        try:
            check_air_pipes(device, section)
        except InputError as error:
            raise ship.error(f'connection "{device.name}": {error}') from None
        if rule.holds_back(air := device.spec.air_pipe_area or 0.0, section):
            flows.append(rule.with_back_pressure(flow, air, device.spec.air_pipe_k or 0.0))
    feeders = tuple(feeder for feeder in inlets if feeder)
    head = min([*(_head(device, seas) for device in devices), *(feeder.first_head for feeder in feeders)])
    return Receiver(spaces, devices, feeders, min(flows), head)


def find_receivers(
    ship: Ship, network: Network, opened: Opened, seas: Sequence[Plane]
) -> tuple[list[Receiver], tuple[Mark, ...]]:
    """With the ship as it lies before cross-flooding: what fills, and the devices that are out of the water."""
    owners: dict[int, Receiver | None] = dict.fromkeys(opened)
    receivers: list[Receiver] = []
    while True:
        inlets: dict[Opened, dict[Receiver | None, list[Connection]]] = defaultdict(lambda: defaultdict(list))
        dry = []
        for device, source, target in network.devices_from(owners):
            if _head(device, seas) > 0:
                inlets[network.through_ducts([target])][owners[source]].append(device)
            else:
                sill = max(device.sills, key=lambda each: max(sea.clearance(each) for sea in seas))
                dry.append(Mark("cross-flooding device", device.name, sill, True, (target,)))
        if not inlets:
            return receivers, tuple(dry)
        for spaces, feeding in inlets.items():
            receivers.append(_receiver(ship, spaces, feeding, seas))
            owners |= dict.fromkeys(spaces, receivers[-1])


def time_fillings(
    ship: Ship, receivers: Sequence[Receiver], equalised: Flooding, rest: Rest
) -> list[Filling]:
    """A receiver starts to fill once those that feed it have finished."""
    sea, shares = (
        sea_around(equalised, rest),
        dict(zip(equalised.spaces, equalised.permeabilities, strict=True)),
    )
    fillings: dict[Receiver, Filling] = {}
    for receiver in receivers:
        spaces = [space for space in receiver.spaces if shares[space] > 0]
        water = sum(shares[space] * volume_under(ship, space, equalised, rest) for space in spaces)
        over_sills = min(_head(device, [sea]) for device in receiver.devices)
        tops = [depth_of_top(ship, space, sea) for space in spaces]
        last_head = max(min([*tops, over_sills, receiver.first_head]), 0.0)
        start = max((fillings[feeder].end for feeder in receiver.feeders), default=0.0)
        end = start + rule.equalising_time(water, receiver.effective_section, receiver.first_head, last_head)
        is_passive = not any(device.control for device in receiver.devices)
        is_instant = (
            end <= rule.INSTANT and is_passive and all(fillings[f].is_instant for f in receiver.feeders)
        )
        fillings[receiver] = Filling(
            receiver, water, last_head, start, end, is_instant, over_sills < 0 < water
        )
    return list(fillings.values())


def time_of_share(fillings: Sequence[Filling], share: float) -> float:
    """When this share of all their water has crossed."""
    wanted, early, late = (
        share * sum(each.water for each in fillings),
        0.0,
        max(each.end for each in fillings),
    )
    for _ in range(_HALVINGS):
        time = (early + late) / 2
        early, late = (
            (time, late) if sum(e.water * e.share(time) for e in fillings) < wanted else (early, time)
        )
    return early
