"""GHS components become one solid, which is then held against the figures that GHS itself would give."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.formats.lines import quoted
from hullgeom.formats.sections.ghs_records import Component
from hullgeom.formats.sections.lofting import solid_of_halves, solid_of_sections
from hullgeom.formats.surface import FOOT
from hullgeom.repair.bodies import is_flat
from hullgeom.repair.log import Repair
from hullgeom.solid import Solid, Y, Z, area_vectors

_AGREEMENT = 1e-3  # of the volume

Placed = tuple[Component, Solid]


def _component_solid(component: Component) -> Solid:
    sections = component.shape.sections
    try:
        if component.side:
            solid = solid_of_sections([section * (1, component.side, 1) for section in sections])
        else:
            solid = solid_of_halves(sections)
    except GeometryError as error:
        raise GeometryError(f"component {quoted(component.name)} {error}") from error
    return Solid.from_mesh(solid.vertices + component.shift, solid.faces)


def _net(added: list[Solid], taken: list[Solid]) -> Solid:
    """The space that is added more often than it is taken. So a skeg may stand in a tunnel that was deducted."""
    if not taken:
        return Solid.union(added)
    nothing = Solid.union([])
    layers: list[Solid] = []  # what is counted at least once, at least twice, and so on
    for solid in added:
        raised = [solid, *(layer & solid for layer in layers)]
        layers = [Solid.union(pair) for pair in zip([*layers, nothing], raised, strict=True)]
        layers = [layer for layer in layers if not (layer.is_empty or is_flat(layer))][: len(taken) + 1]
    for solid in taken:
        layers = [layer - (solid - above) for layer, above in pairwise([*layers, nothing])]
    return layers[0] if layers else nothing


def _unlike_sum(placed: Sequence[Placed], solid: Solid) -> Iterator[Repair]:
    total = sum(float(np.sign(component.effectiveness)) * each.volume for component, each in placed)
    if abs(excess := total - solid.volume) > _AGREEMENT * solid.volume:
        cause = (
            "counted once the space where components overlap"
            if excess > 0
            else "deducted nothing where a deduction reaches outside, or into another"
        )
        figures = f"{abs(excess) / solid.volume:.1%} {'more' if excess > 0 else 'less'}".replace("%", " %")
        yield Repair(f"{cause}. GHS adds up its components, and would give {figures}", abs(excess))


def _shell_volume(component: Component, solid: Solid) -> float:
    """In a section, GHS takes the bottom to end at a slope of 1, and the top to begin at a slope of 0.25."""
    bottom, sides, top = np.abs(component.shape.shell)
    vectors = area_vectors(solid.corners)
    across, up = np.abs(vectors[:, Y]), vectors[:, Z]
    return float(np.select([across < -up, across < up / 4], [bottom, top], sides) @ np.hypot(across, up))


def _shells(placed: Sequence[Placed]) -> Iterator[Repair]:
    if plated := [(component, solid) for component, solid in placed if any(component.shape.shell)]:
        largest = max(plated, key=lambda each: each[1].volume)[0]
        bottom, sides, top = (f"{1000 * FOOT * each:.3g}" for each in largest.shape.shell)
        others = f" and {len(plated) - 1} more" if len(plated) > 1 else ""
        yield Repair(
            f"kept the shell thickness that is part of component {quoted(largest.name)}{others} (bottom {bottom}, "
            f"sides {sides}, top {top} mm). The rules take the moulded form: export it with no shell",
            sum(_shell_volume(*each) for each in plated),
        )


def solid_of_components(components: Sequence[Component]) -> tuple[Solid, tuple[Repair, ...]]:
    """With the ways in which it is not their sum, or not moulded."""
    placed = [(each, _component_solid(each)) for each in components if each.effectiveness]
    solid = _net(
        [each for component, each in placed if component.effectiveness > 0],
        [each for component, each in placed if component.effectiveness < 0],
    )
    if solid.is_empty or is_flat(solid):
        return Solid.union([]), ()
    return solid, (*_unlike_sum(placed, solid), *_shells(placed))
