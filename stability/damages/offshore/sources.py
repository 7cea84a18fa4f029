"""Which kinds of damage each type of unit takes [P 4.3, 4.4]."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
import shapely

from hullgeom.solid import Floats, Interval, Point, Solid, X, Z
from stability.damages.offshore.columns import column_breaches
from stability.damages.offshore.fittings import runs_in
from stability.damages.offshore.hits import Breach
from stability.damages.offshore.levels import Stack
from stability.damages.offshore.mats import struck_heights
from stability.damages.offshore.sections import GRAZE
from stability.damages.offshore.surface import side_breaches
from stability.message import NOTHING, Message
from stability.model.coordinates import Coordinates
from stability.model.loading_conditions import Mode
from stability.model.sections.unit import UnitSpec
from stability.model.ship import Ship
from stability.model.sides import meant_by
from stability.rules.modu import damage_extent as rule

_ON_WALL = 0.02  # m; a plan that is drawn on a well's walls holds them


def unit_of(ship: Ship) -> UnitSpec:
    if ship.spec.unit is None:
        raise ship.error("unit is missing. Add [unit], with its type.")
    return ship.spec.unit


def _spaces(ship: Ship, names: list[str]) -> set[int]:
    return {ship.space_numbers[each] for name in names for each in meant_by(name, ship.space_numbers)}


def pump_rooms(ship: Ship) -> set[int]:
    """The spaces that the sea can enter through pumps or cooling water."""
    given = unit_of(ship).damage
    machinery = {number for number, space in enumerate(ship.compartments) if space.use == "machinery"}
    return machinery - _spaces(ship, given.dry_machinery) | _spaces(ship, given.pump_rooms)


def warned_wells(ship: Ship) -> shapely.Geometry:
    """The plan in which the side takes no damage. Only a jack-up has any [P 4.3]."""
    unit = unit_of(ship)
    coordinates = Coordinates(ship.spec.planes, ship.spec.frames)
    warned = (well for well in unit.damage.wells if well.warning_posted and unit.type == "jack_up")
    return shapely.union_all(
        [shapely.Polygon(well.corners(coordinates)).buffer(_ON_WALL, join_style="mitre") for well in warned]
    )


_THIN = 2e-4  # m
_LEAST_AREA = 0.05  # m²; a space that meets the shell only along an edge has less

BOTTOM: Sequence[Point] = ((0, 0, 1),)
ALL_ROUND: Sequence[Point] = ((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1))


def shell_points(ship: Ship, shifts: Sequence[Point]) -> dict[int, Floats]:
    """For each compartment, the corners of its part of the shell that the hull bares when it is so shifted."""
    hull = core = ship.hull.solid
    for x, y, z in shifts:
        core &= Solid(hull.body.translate((_THIN * x, _THIN * y, _THIN * z)))
    skins = {number: space.solid - core for number, space in enumerate(ship.compartments)}
    return {number: skin.vertices for number, skin in skins.items() if skin.volume > _THIN * _LEAST_AREA}


# What sets the criteria: a breach of the side, the bottom or a mat is "collision", and is met with wind.
Kind = Literal["collision", "compartment"]


class UnitWaterline(NamedTuple):
    """An intact condition, so far as it bears on where the unit can be struck."""

    draught: float
    trim: float = 0.0
    mode: Mode | None = None


class Source(NamedTuple):
    kind: Kind
    breaches: set[Breach]
    cause: Message
    clause: str


def water_heights(ship: Ship, waterline: UnitWaterline, x: Floats) -> Floats:
    if not waterline.trim:
        return np.full(len(x), waterline.draught)
    return waterline.draught + waterline.trim * (x - sum(ship.perpendiculars) / 2) / ship.length


def water_range(ship: Ship, waterline: UnitWaterline) -> Interval:
    """The least and the greatest height of the water along the hull."""
    heights = water_heights(ship, waterline, np.array(ship.hull.solid.bounds[X]))
    return float(heights.min()), float(heights.max())


def _singly(spaces: Iterable[int]) -> set[Breach]:
    return {frozenset([space]) for space in spaces}


class Sources:
    """Each condition's breaches, by cause. `lightest` is the lowest that any waterline comes."""

    def __init__(self, ship: Ship, lightest: float) -> None:
        self._ship = ship
        self._unit = unit_of(ship)
        self._stack = Stack(ship)
        self._lightest = lightest
        self._runs = runs_in(self._stack)
        self._wells = warned_wells(ship)
        self._pump_rooms = pump_rooms(ship)
        self.notes: list[Message] = []

    @cached_property
    def _shell(self) -> dict[int, Floats]:
        return shell_points(self._ship, ALL_ROUND if self._unit.type == "semi_submersible" else BOTTOM)

    def _wet(self, points: Mapping[int, Floats], waterline: UnitWaterline) -> Iterator[int]:
        for space, corners in points.items():
            if (corners[:, Z] < water_heights(self._ship, waterline, corners[:, X]) - GRAZE).any():
                yield space

    def _surface(self, waterline: UnitWaterline) -> Iterator[Source]:
        heights = [(-math.inf, math.inf)]
        note = NOTHING
        if self._unit.type == "jack_up":
            heights, note = struck_heights(self._ship.hull, self._lightest)
        self.notes += [note] if note else []
        sides = side_breaches(self._stack, self._runs, waterline.draught, heights, self._wells)
        yield Source("collision", sides, Message("unit.side"), rule.SIDE_CLAUSES[self._unit.type])
        bottoms = _singly(self._wet(self._shell, waterline))
        yield Source("collision", bottoms, Message("unit.bottom"), rule.BOTTOM_CLAUSES[self._unit.type])
        if self._unit.type == "jack_up":
            every = _singly(range(len(self._ship.compartments)))
            yield Source(
                "compartment", every, Message("unit.one"), rule.ONE_COMPARTMENT_CLAUSES[self._unit.type]
            )

    def _band(self, waterline: UnitWaterline) -> Interval:
        """A flat on its very limit is inside it."""
        low, high = water_range(self._ship, waterline)
        given = self._unit.damage
        return low - given.band_below - GRAZE, high + given.band_above + GRAZE

    def _with_pontoons(self, band: Interval) -> list[Interval]:
        """A hull that does not say which parts they are is struck all the way down."""
        parts = self._ship.hull.parts
        top = max(
            (part.solid.bounds[Z][1] for part in parts if part.kind in ("pontoon", "footing")),
            default=math.inf,
        )
        return [(-math.inf, band[1])] if top + GRAZE >= band[0] else [(-math.inf, top + GRAZE), band]

    def _columns(self, waterline: UnitWaterline) -> Iterator[Source]:
        band = self._band(waterline)
        is_long = self._unit.damage.long_pontoons
        found = column_breaches(self._stack, self._runs, waterline.draught, [band], is_long)
        yield Source("collision", found, Message("unit.waterline"), rule.SIDE_CLAUSES[self._unit.type])
        if waterline.mode in ("transit", None) and band[0] > self._ship.hull.solid.bounds[Z][0]:
            found = column_breaches(
                self._stack, self._runs, waterline.draught, self._with_pontoons(band), is_long
            )
            yield Source("collision", found, Message("unit.pontoon"), rule.PONTOON_CLAUSE)
        rooms = {space: self._ship.compartments[space].solid.vertices for space in self._pump_rooms}
        for points, cause in (
            (rooms, Message("unit.pump_room")),
            (self._shell, Message("unit.next_to_sea")),
        ):
            yield Source(
                "compartment",
                _singly(self._wet(points, waterline)),
                cause,
                rule.ONE_COMPARTMENT_CLAUSES[self._unit.type],
            )

    def of(self, name: str, waterline: UnitWaterline) -> list[Source]:
        if self._stack.waterline(waterline.draught).outline.is_empty:
            raise self._ship.error(
                f'condition "{name}": a draught of {waterline.draught:g} m does not cut the hull. Correct it.'
            )
        if self._unit.type != "semi_submersible":
            return list(self._surface(waterline))
        if waterline.mode is None:
            self.notes.append(Message("unit.no_mode", name=name))
        return list(self._columns(waterline))
