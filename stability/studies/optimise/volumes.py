"""The least volumes that a layout must keep."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from stability._arguments import finite
from stability.errors import InputError, headed, suggestion
from stability.model.ship import Ship
from stability.model.sides import meant_by

_ROUNDING = 1e-9  # so that a volume exactly on its limit is enough
_LARGEST_PERCENTAGE = 200  # that anyone would ask for


class LeastVolume(NamedTuple):
    """Moulded, in m³, of these spaces together."""

    name: str
    spaces: tuple[str, ...]
    least: float
    doubts: tuple[str, ...] = ()

    @property
    def complaint(self) -> str:
        return f'"{self.name}" has less than {self.least:,.1f} m³.'

    def of(self, volumes: Mapping[str, float]) -> float:
        return sum(volumes[space] for space in self.spaces)

    def shortfall(self, volumes: Mapping[str, float]) -> float:
        """As a share of the least."""
        return max(1 - _ROUNDING - self.of(volumes) / self.least, 0.0)


def volumes_of(ship: Ship) -> dict[str, float]:
    return {space.name: space.solid.volume for space in ship.compartments}


def _spaces(ship: Ship, name: str) -> Sequence[str]:
    """A compartment, a mirrored pair, all of one use, or a sum of those."""
    pairs = [each.name for each in ship.spec.compartments]
    uses = [each.use for each in ship.compartments]
    if name in ship.space_numbers or name in pairs:
        return meant_by(name, ship.space_numbers)
    if name in uses:
        return [space.name for space in ship.compartments if space.use == name]
    if "+" in name:
        return [space for part in name.split("+") for space in _spaces(ship, part.strip())]
    remedy = suggestion(name, [*pairs, *ship.space_numbers, *uses])
    raise InputError(f'there is no compartment or use "{name}". {remedy}')


def _doubts(name: str, least: float, present: float) -> tuple[str, ...]:
    """A number that could be a percentage or a fraction, and that as a volume would hold nothing back."""
    if least > _LARGEST_PERCENTAGE or least > present / 2:
        return ()
    share = least * 100 if least <= 1 else least
    return (
        f'the least volume of "{name}" was read as {least:g} m³, and it now has {present:,.0f} m³. '
        f"For a share of that, write {share:g}%, or {share:g}%% in a Windows batch file.",
    )


def _least_volume(ship: Ship, name: str, given: float | str) -> LeastVolume:
    whole = LeastVolume(name, tuple(dict.fromkeys(_spaces(ship, name))), 0.0)
    present = whole.of(volumes_of(ship))
    if isinstance(given, str) and given.endswith("%"):
        least = finite("the percentage", given[:-1]) / 100 * present
    else:
        least = finite("the volume", given)
        whole = whole._replace(doubts=_doubts(name, least, present))
    if least <= 0:
        raise InputError(f"it is {given}. Give more than 0, in m³ or as a percentage such as 95%.")
    return whole._replace(least=least)


def least_volumes(ship: Ship, given: Mapping[str, float | str]) -> list[LeastVolume]:
    if not isinstance(given, Mapping):
        raise InputError(
            f'min_volumes is {given!r}. Give a dict, as in {{"Hold 1": 3000, "dry_cargo": "95%"}}.'
        )
    found = []
    for name, value in given.items():
        with headed(f"{ship.source}: least volume of {name}: "):
            found.append(_least_volume(ship, str(name), value))
    return found
