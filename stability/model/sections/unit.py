"""The [unit] table: what makes a ship file an offshore unit's."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hullgeom.decks import with_wells_covered
from stability.errors import InputError
from stability.model.coordinates import Coordinates
from stability.model.fields import Coordinate, Flag, Name, Number, Section
from stability.model.geometry.hull import Hull
from stability.model.geometry.hull_parts import free_regions
from stability.model.inputs import Files
from stability.model.outfit.site import Site
from stability.model.outfit.vital_points import ControlSpec, VitalPoint, build_vital_points
from stability.model.problems import Problems
from stability.model.sections.unit_damage import AirGapSpec, DamageSpec, UnitApprovalsSpec, check_damage
from stability.model.sections.windage import (
    Coefficient,
    TunnelSpec,
    WindageSpec,
    WindPart,
    check_conditions,
    wind_parts,
)
from stability.model.sides import meant_by
from stability.rules.modu import stability as rule
from stability.rules.modu.wind import COSINE_CLAUSE

UnitType = Literal["jack_up", "semi_submersible", "ship", "barge"]
EMERGENCY_POWER = "emergency power"
BALLAST_CONTROL = "ballast control room"


class ServiceSpec(ControlSpec):
    """A point of a generator, a switchboard or a room that must outlast any damage."""


class UnitSpec(Section):
    """An offshore unit, assessed to Part P."""

    type: UnitType
    service: Literal["unrestricted", "restricted"] | None = Field(None, description="Sets the least winds")
    stationed: Flag = Field(True, description="False for a ship or barge that never stays long in one place")
    storm_preparation: Literal["ballast", "solid_loads", "approved"] | None = Field(
        None, description="What must be moved to reach the severe-storm condition"
    )
    chain_lockers: list[Name] = Field(default_factory=list, description="Openings into them flood the unit")
    windage: list[WindageSpec] = Field(default_factory=list)
    hull_cs: Coefficient | None = Field(
        None, description="Cs of a hull that is not given as parts; 1 if left out"
    )
    cosine: Flag = Field(False, description="The wind moment is the upright one times the cosine of the heel")
    resistance_z: Coordinate | None = Field(
        None, description="z of the centre of dynamic pressure under water"
    )
    mooring_z: Coordinate | None = Field(
        None, description="z at which moorings hold the unit against the wind"
    )
    wind_tunnel: list[TunnelSpec] = Field(default_factory=list)
    damage: DamageSpec = Field(default_factory=DamageSpec)
    air_gap: AirGapSpec | None = None
    list_tolerance: Annotated[Number, Field(ge=0.01, le=10)] = Field(
        rule.LIST_TOLERANCE, description="The greatest list in still water that counts as upright, in degrees"
    )
    emergency_power: list[ServiceSpec] = Field(
        default_factory=list, description="The lowest points of its sources and switchboards"
    )
    ballast_control_room: list[ServiceSpec] = Field(
        default_factory=list, description="Of a semi-submersible: points of its floor"
    )
    upper_deck: Coordinate | None = Field(
        None, description="z of the uppermost continuous deck; the top of the hull if left out"
    )
    deck_underside: Coordinate | None = Field(
        None,
        description="z of the underside of a semi-submersible's deck structure, if no hull part is a deck",
    )
    approvals: UnitApprovalsSpec = Field(default_factory=UnitApprovalsSpec)

    @model_validator(mode="after")
    def _fits_its_type(self) -> Self:
        if self.type not in ("ship", "barge") and (self.cosine or not self.stationed):
            raise ValueError(
                f"may have cosine [{COSINE_CLAUSE}] or stationed [{rule.SCOPE_CLAUSE}] only on a ship or a "
                "barge. Remove it"
            )
        if self.type != rule.SEMI_SUBMERSIBLE and (
            self.ballast_control_room or self.deck_underside is not None
        ):
            raise ValueError(
                "may have ballast_control_room or deck_underside only on a semi-submersible. Remove it"
            )
        return self


@dataclass(frozen=True, eq=False)
class Unit:
    """`parts` are all that the wind meets, the hull's first."""

    spec: UnitSpec
    parts: tuple[WindPart, ...]
    chain_lockers: frozenset[str]
    services: tuple[VitalPoint, ...]  # of emergency power, and of the ballast control room
    resistance_z: float | None = None
    mooring_z: float | None = None
    upper_deck: float | None = None
    deck_underside: float | None = None

    def tunnel(self, condition: str) -> TunnelSpec | None:
        tables = (
            each for each in self.spec.wind_tunnel if each.conditions is None or condition in each.conditions
        )
        return next(tables, None)


def _hull_parts(spec: UnitSpec, hull: Hull) -> list[WindPart]:
    if hull.parts and spec.hull_cs:
        raise InputError("the hull is made of parts. Give each its own cs instead.")
    own = [WindPart(part.name, part.cs, with_wells_covered(part.surface, part.solid)) for part in hull.parts]
    return own or [WindPart("Hull", spec.hull_cs or 1.0, with_wells_covered(hull.solid.corners, hull.solid))]


def _height(given: float | str | None, hull: Hull, coordinates: Coordinates) -> float | None:
    height = None if given is None else coordinates.value(given, "z")
    bottom, top = hull.solid.bounds[2]
    if height is not None and not bottom - 200 < height < top:
        raise InputError(
            f"z = {height:g} is above the hull, or far under it. Give it in metres from the baseline."
        )
    return height


def _deck(given: float | str | None, hull: Hull, coordinates: Coordinates) -> float | None:
    if given is None:
        return None
    height = coordinates.value(given, "z")
    bottom, top = hull.solid.bounds[2]
    if not bottom < height <= top + hull.solid.tolerance:
        raise InputError(f"z = {height:g} is outside the hull. Give it in metres from the baseline.")
    return height


def _check_tunnels(spec: UnitSpec, conditions: Collection[str], problems: Problems) -> None:
    with problems.at("unit.wind_tunnel"):
        for table in spec.wind_tunnel:
            check_conditions(table.conditions, conditions)
        for name, count in Counter(
            n for each in spec.wind_tunnel for n in set(each.conditions or conditions)
        ).items():
            if count > 1:
                raise InputError(f'{count} tables hold for "{name}". List the conditions of each.')


def build_unit(spec: UnitSpec, hull: Hull, conditions: Collection[str], files: Files, site: Site) -> Unit:
    coordinates = site.coordinates
    problems = site.problems
    regions = free_regions(files, coordinates, problems)
    parts: list[WindPart] = []
    with problems.at("unit.hull_cs"):
        parts += _hull_parts(spec, hull)
    for each in spec.windage:
        with problems.at(f'unit.windage "{each.name}"'):
            check_conditions(each.conditions, conditions)
            parts += wind_parts(each, hull.solid, regions, coordinates)
    problems.check_unique("wind part", (part.name for part in parts))
    _check_tunnels(spec, conditions, problems)
    check_damage(spec.damage, site)
    heights = dict[str, float | None]()
    for key in ("resistance_z", "mooring_z"):
        with problems.at(f"unit.{key}"):
            heights[key] = _height(getattr(spec, key), hull, coordinates)
    for key in ("upper_deck", "deck_underside"):
        with problems.at(f"unit.{key}"):
            heights[key] = _deck(getattr(spec, key), hull, coordinates)
    services = (
        *build_vital_points(EMERGENCY_POWER, spec.emergency_power, site),
        *build_vital_points(BALLAST_CONTROL, spec.ballast_control_room, site),
    )
    lockers = set[str]()
    for name in spec.chain_lockers:
        with problems.at("unit.chain_lockers"):
            lockers.update(meant_by(name, site.uses), {f"{name} P", f"{name} S"} & site.uses.keys())
    return Unit(spec, tuple(parts), frozenset(lockers), services, **heights)
