"""The compartments of a ship file, and the solids that they describe."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from hullgeom.partition import Cutter, is_negligible, overlaps, remainder
from hullgeom.solid import Box, Solid, X, Y, Z, describe_box
from stability.errors import InputError
from stability.model.coordinates import Coordinates
from stability.model.fields import UNBOUNDED, Flag, Limits, Name, Section, Share
from stability.model.problems import Problems
from stability.rules import permeability as table

if TYPE_CHECKING:
    Use = str
else:
    Use = Literal[table.USES]


class CompartmentSpec(Section):
    """A watertight space: a box, cut by the hull."""

    name: Name
    use: Use
    x: Limits = UNBOUNDED
    y: Limits = UNBOUNDED
    z: Limits = UNBOUNDED
    permeability: Share | None = Field(None, description="Replaces the rule's value at every draught")
    mirror: Flag = Field(False, description='Makes "NAME P" as given and "NAME S" opposite')


@dataclass(frozen=True, eq=False)
class Compartment:
    """A watertight space."""

    name: str
    use: str
    given_permeability: float | None
    solid: Solid

    @property
    def is_tank(self) -> bool:
        """Whether it is tried both empty and full."""
        return self.use == table.TANK and self.given_permeability is None

    def permeability(self, draught: str) -> float:
        given = self.given_permeability
        return table.permeability(self.use, draught) if given is None else given


def sided_names(name: str, mirror: bool) -> list[tuple[str, int]]:
    """Each name that an entry makes, with the sign of its y."""
    return [(f"{name} P", 1), (f"{name} S", -1)] if mirror else [(name, 1)]


def check_unique(kind: str, names: Iterable[str], problems: Problems) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            problems.error(f'{count} {kind}s are named "{name}". Give each its own name.')


def _box(spec: CompartmentSpec, sign: int, coordinates: Coordinates) -> Box:
    x, y, z = (coordinates.interval(axis, getattr(spec, axis)) for axis in "xyz")
    return x, (y if sign > 0 else (-y[1], -y[0])), z


def _check_partition(
    hull: Solid, spaces: Sequence[Compartment], boxes: Sequence[Box], problems: Problems
) -> None:
    solids = [space.solid for space in spaces]
    shared = list(overlaps(hull, solids))
    for first, second, common in shared:
        problems.error(
            f'compartment "{spaces[first].name}" overlaps "{spaces[second].name}" by {_volume(common)} '
            f"({describe_box(common.bounds)}). Move a limit."
        )
    unassigned = hull.volume - sum(solid.volume for solid in solids)
    if not shared and is_negligible(abs(unassigned), hull):
        return
    around = [(low - 1, high + 1) for low, high in hull.bounds]
    room = Solid.from_box((around[X], around[Y], around[Z]))
    gaps = remainder(hull, [room.within(box) for box in boxes])
    for gap in gaps:
        problems.error(
            f"{_volume(gap)} of the hull is in no compartment ({describe_box(gap.bounds)}). "
            "Move a limit, or add a compartment there."
        )
    if not shared and not gaps and not is_negligible(abs(unassigned) / 100, hull):
        problems.error(
            f"the compartments' volumes differ from the hull's by {-unassigned:.3g} m³. "
            "The hull's surface may pass through itself: repair the mesh."
        )


def _volume(solid: Solid) -> str:
    return f"{solid.volume:,.1f} m³" if solid.volume >= 1 else f"{solid.volume:.2g} m³"


def build_compartments(
    specs: Sequence[CompartmentSpec], hull: Solid, coordinates: Coordinates, problems: Problems
) -> tuple[Compartment, ...]:
    """The spaces, which must fill the hull without overlapping."""
    cutter, spaces, boxes, errors_before = Cutter(hull), [], [], len(problems.errors)
    for spec in specs:
        with problems.at(f'compartment "{spec.name}"'):
            for name, sign in sided_names(spec.name, spec.mirror):
                box = _box(spec, sign, coordinates)
                solid = cutter.cut(box)
                if solid.is_empty or is_negligible(100 * solid.volume, hull):
                    raise InputError(
                        f"{describe_box(box)} lies outside the hull ({describe_box(hull.bounds)}). "
                        "Correct its limits, or remove it."
                    )
                if sign < 0 and sum(solid.bounds[Y]) > 0:
                    problems.warn(f'"{name}" lies to port. Give the port side (y > 0) of a mirrored space.')
                spaces.append(Compartment(name, spec.use, spec.permeability, solid))
                boxes.append(box)
    if spaces and len(problems.errors) == errors_before:
        _check_partition(hull, spaces, boxes, problems)
    check_unique("compartment", (space.name for space in spaces), problems)
    return tuple(spaces)
