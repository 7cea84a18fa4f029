"""GHS geometry. It is always in feet, whatever its "P:" line says, with x aft and y to starboard."""

import unicodedata

from hullgeom.errors import GeometryError
from hullgeom.formats import limits
from hullgeom.formats.lines import quoted
from hullgeom.formats.sections.ghs_records import CONTAINER, DISPLACER, SAIL, Model, Part, parse
from hullgeom.formats.sections.ghs_solids import solid_of_components
from hullgeom.formats.surface import FOOT, Source, Surface
from hullgeom.solid import Solid, X
from hullgeom.text import decode


def _spelling(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _chosen(model: Model, name: str | None) -> list[Part]:
    if name is None:
        parts = [part for part in model.parts if part.kind == DISPLACER]
    else:
        parts = [part for part in model.parts if _spelling(part.name) == _spelling(name)]
    names = ", ".join(quoted(part.name) for part in model.parts) or "none"
    if not parts:
        missing = "that displaces water, so it holds no hull" if name is None else quoted(name)
        raise GeometryError(f"has no part {missing}. Its parts are: {names}.")
    if name is not None and len(parts) > 1:
        raise GeometryError(f"has {len(parts)} parts named {quoted(name)}. Rename them.")
    return parts


def _require_solid(parts: list[Part]) -> None:
    """A hull is buoyant or it is not. Counting a partly effective component whole would flatter the ship."""
    for component in (each for part in parts for each in part.components):
        if component.effectiveness > 0 and not 0.98 <= component.effectiveness <= 1.02:
            raise GeometryError(
                f"gives component {quoted(component.name)} an effectiveness of {component.effectiveness:g}, "
                "but a hull must be wholly buoyant. Set it to 1, or to 0 to leave the component out."
            )


def _hull_notes(model: Model, parts: list[Part], solid: Solid) -> list[str]:
    notes = [
        f"component {quoted(each.name)} has an effectiveness of {each.effectiveness:g}, and was counted whole."
        for part in parts
        for each in part.components
        if abs(each.effectiveness) not in (0, 1)
    ]
    notes += [
        f"part {quoted(part.name)} is of the unknown type {part.kind}, and was left out."
        for part in model.parts
        if part.kind not in (DISPLACER, CONTAINER, SAIL)
    ]
    length = solid.bounds[X][1] - solid.bounds[X][0]
    if model.length and length < model.length / 2:
        notes.append(
            f"this cannot be the whole hull: the file gives the ship's length as {model.length * FOOT:.1f} m, "
            f"but its displacing parts span only {length * FOOT:.1f} m. Export the hull with its appendages."
        )
    return notes


def _tank_notes(part: Part) -> list[str]:
    """One permeability for the whole is the ship file's to give. Several cannot be."""
    shares = sorted({abs(each.effectiveness) for each in part.components} - {0})
    if len(shares) < 2:
        return []
    return [
        f"its components have effectivenesses from {shares[0]:g} to {shares[-1]:g}, but each was added or "
        "deducted whole. Check its volume and its permeability."
    ]


def read_ghs(source: Source) -> Surface:
    """The parts that displace water, or else the one part that is named."""
    model = parse(decode(source.data)[0])
    parts = _chosen(model, source.part)
    components = [each for part in parts for each in part.components]
    points = sum(len(section) for each in components for section in each.shape.sections)
    limits.require_at_most(points, limits.MOST_SECTION_POINTS, "points in its sections")
    if source.part is None:
        _require_solid(parts)
    solid, repairs = solid_of_components(components)
    if solid.is_empty:
        raise GeometryError(f"has nothing left of {quoted(parts[0].name)} after its deductions. Check them.")
    notes = _hull_notes(model, parts, solid) if source.part is None else _tank_notes(parts[0])
    return Surface(solid, unit=FOOT, bow="-x", repairs=repairs, notes=tuple(notes))
