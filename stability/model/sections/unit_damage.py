"""The [unit.damage], [unit.air_gap] and [unit.approvals] tables."""

from typing import Annotated

from pydantic import Field

from hullgeom.solid import Solid
from stability.errors import InputError
from stability.model.coordinates import Coordinates
from stability.model.fields import Coordinate, Flag, Name, Number, Section
from stability.model.outfit.site import Site
from stability.model.sides import meant_by
from stability.rules.modu import damage_extent as rule

Band = Annotated[Number, Field(ge=rule.LEAST_BAND, le=50)]
Height = Annotated[Number, Field(ge=0, le=200)]


class WellSpec(Section):
    """A drilling well or slot."""

    name: Name
    plan: list[tuple[Coordinate, Coordinate]] = Field(
        min_length=3, max_length=1000, description="A polygon of [x, y] that holds its walls"
    )
    warning_posted: Flag = Field(False, description="A notice warns boats to keep out")

    def corners(self, coordinates: Coordinates) -> list[tuple[float, float]]:
        return [(coordinates.value(x, "x"), coordinates.value(y, "y")) for x, y in self.plan]


class DamageSpec(Section):
    """What the geometry cannot tell about a unit's damage cases."""

    band_above: Band = Field(rule.BAND_ABOVE, description="The approved reach of damage above the waterline")
    band_below: Band = Field(rule.BAND_BELOW, description="The approved reach of damage below the waterline")
    long_pontoons: Flag = Field(
        False, description="A pontoon's bulkheads need be only 3 m apart, as a ship's. It needs an approval"
    )
    in_storm: Flag = Field(False, description="Require every damage criterion in the storm conditions too")
    pump_rooms: list[Name] = Field(
        default_factory=list, description="Spaces with pumps or seawater cooling, whose use is not machinery"
    )
    dry_machinery: list[Name] = Field(
        default_factory=list, description="Machinery spaces with neither pumps nor seawater cooling"
    )
    wells: list[WellSpec] = Field(default_factory=list)


class AirGapSpec(Section):
    """A unit that stands on the seabed, in the severe storm."""

    underside: Height | None = Field(None, description="Of the hull or deck, above mean low water")
    high_tide: Height | None = Field(None, description="The astronomical tide, above mean low water")
    storm_tide: Height | None = Field(None, description="The surge, above the high tide")
    crest: Height | None = Field(None, description="The wave's crest, above both tides")


class UnitApprovalsSpec(Section):
    """What the Society has agreed to, each with the approval's reference."""

    long_pontoons: Name | None = Field(None, description="For unit.damage.long_pontoons")
    damage_band: Name | None = Field(None, description="For a reduced unit.damage.band_above or band_below")
    air_gap: Name | None = Field(None, description="Of a semi-submersible afloat, judged from its motions")
    bulkheads: Name | None = Field(
        None, description="A ship or barge that stays long in a restricted area is excused their arrangement"
    )
    emergency_power: Name | None = Field(
        None, description="It may be below the upper deck, or forward of the collision bulkhead"
    )


def _check_well(well: WellSpec, hull: Solid, coordinates: Coordinates) -> None:
    import shapely

    plan = shapely.Polygon(well.corners(coordinates))
    x, y, _ = hull.bounds
    if not plan.is_valid:
        raise InputError("its plan crosses itself or has no area. Give its corners in order.")
    if not plan.intersects(shapely.box(x[0], y[0], x[1], y[1])):
        raise InputError("its plan lies outside the hull. Give it in metres, in the hull's axes.")


def check_damage(spec: DamageSpec, site: Site) -> None:
    for key in ("pump_rooms", "dry_machinery"):
        for name in getattr(spec, key):
            with site.problems.at(f"unit.damage.{key}"):
                meant_by(name, site.uses)
    for well in spec.wells:
        with site.problems.at(f'unit.damage.wells "{well.name}"'):
            _check_well(well, site.hull, site.coordinates)
