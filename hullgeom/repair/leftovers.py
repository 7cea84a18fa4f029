"""Bulwarks, and faces that belong to no body, are left out unless they might have held buoyancy."""

import numpy as np
from manifold3d import Manifold

from hullgeom.errors import GeometryError
from hullgeom.notes import Figure, Repair, counted, note
from hullgeom.repair.bodies import ClosedBodies
from hullgeom.repair.holes import MOST_DOUBT
from hullgeom.repair.mesh import Indices, Mesh, connected_faces, level_faces, place, place_note
from hullgeom.repair.patches import Patches
from hullgeom.repair.weld import weld_equal
from hullgeom.solid import Floats, Mask, Solid, Z, area_of, area_vectors, norm

_HIGHEST = 1.5  # m; and at most a quarter of the hull's depth
_MOST_LOOSE = 0.1  # of the hull's area


def _is_low_wall(area: Floats, length: Floats, foot: Floats, hull: Floats) -> Mask:
    """Whether walls of this area and length, which start at this z, are bulwarks on a hull of these points."""
    bottom = hull[:, Z].min()
    depth = np.ptp(hull[:, Z])
    return (area <= length * min(_HIGHEST, depth / 4)) & (foot > bottom + depth / 2)


def stands_on_deck(mesh: Mesh, outline: tuple[Floats, Floats], sound: ClosedBodies, keel: float) -> bool:
    """Whether a surface with these open edges is a roofless wall, of any height, on a body that is closed.

    A tube that is tall for its length and starts low down is a column, as on a semi-submersible.
    """
    starts, ends = outline
    if len(starts) == 0:
        return False
    is_foot = sound.holds((starts + ends) / 2)
    lengths = norm(ends - starts)
    foot = lengths[is_foot].sum()
    loose = lengths[~is_foot].sum()
    if foot == 0 or loose < 0.8 * foot:
        return False
    low, high = (
        np.average((starts + ends)[kind, Z] / 2, weights=lengths[kind]) for kind in (is_foot, ~is_foot)
    )
    extents = np.ptp(mesh.vertices, axis=0)
    is_column = low < (keel + high) / 2 and high - low > extents[:Z].max() / 3
    return bool(low < high and mesh.areas.sum() <= 1.5 * foot * extents[Z] and not is_column)


def find_bulwarks(patches: Patches, shared: Indices, loose: Indices) -> Mask:
    """The patches that are low walls with a loose top, and that stand where deck and side already meet."""
    mesh = patches.mesh
    walls = np.zeros(patches.count, bool)
    owners = patches.labels[shared // 3]
    edges = mesh.edges[shared]
    walls[owners] = True
    if not walls.any():
        return walls
    corners = mesh.vertices[mesh.faces]
    feet = np.full(patches.count, np.inf)
    np.minimum.at(feet, patches.labels, corners[:, :, Z].min(axis=1))
    lengths = np.bincount(patches.labels[loose // 3], mesh.lengths(loose), patches.count)
    walls &= _is_low_wall(patches.areas, lengths.astype(float), feet, mesh.vertices)
    walls &= patches.total(np.abs(area_vectors(corners)[:, Z])) < 0.7 * patches.areas
    # A wall whose loss would leave an edge open is part of the shell.
    while (needed := walls[owners] & (np.bincount(edges, ~walls[owners])[edges] == 1)).any():
        walls[owners[needed]] = False
    return walls


def is_bulwark(mesh: Mesh, hull: Floats) -> bool:
    """Whether a sheet is a low wall, high on a hull of these points. Half its outline is its length."""
    is_upright = np.abs(area_vectors(mesh.vertices[mesh.faces])[:, Z]).sum() < 0.7 * mesh.areas.sum()
    return bool(
        is_upright
        and _is_low_wall(mesh.areas.sum(), mesh.lengths(mesh.free).sum() / 2, mesh.limits[0][Z], hull)
    )


def _is_deck(corners: Floats, hull: Floats) -> bool:
    """Whether a sheet is level, and in the upper half of a hull of these points."""
    is_high = corners[:, :, Z].min() > (hull[:, Z].min() + hull[:, Z].max()) / 2
    return bool(is_high and area_of(level_faces(corners)) > 0.95 * area_of(corners))


def _room_within(points: Floats) -> float:
    return abs(Manifold.hull_points(points.reshape(-1, 3)).volume())


def _sheets(corners: Floats) -> list[Mesh]:
    """The connected sets of more than one face."""
    mesh = weld_equal(corners)
    sets = connected_faces(mesh.faces)
    return [Mesh(mesh.vertices, mesh.faces[faces]).compact() for faces in sets if len(faces) > 1]


def _room_behind(sheet: Mesh, sound: ClosedBodies, hull: Floats) -> float:
    """What a sheet might shut in: by its bends, or as a cover that meets the hull all round a recess."""
    outline = np.add(*sheet.segments(sheet.free)) / 2
    is_cover = len(outline) > 0 and sound.holds(outline).all()
    if not is_cover and _is_deck(sheet.vertices[sheet.faces], hull):
        return 0.0  # Sheer and camber are no bends.
    return max(_room_within(sheet.vertices), float(sheet.areas.sum()) ** 1.5 * is_cover)


def _is_wall(sheet: Mesh, sound: ClosedBodies, hull: Floats) -> bool:
    return is_bulwark(sheet, hull) or stands_on_deck(sheet, sheet.segments(sheet.free), sound, hull[0, Z])


def _outer(corners: Floats, sound: ClosedBodies, solid: Solid) -> Repair:
    """Fins and stray plates hold nothing. Plating that is bent round a space may be a part that was lost."""
    hull = np.transpose(solid.bounds)
    rooms = [(_room_behind(sheet, sound, hull), sheet) for sheet in _sheets(corners)]
    walls = {sheet for _, sheet in rooms if _is_wall(sheet, sound, hull)}
    doubt = sum(room for room, sheet in rooms if sheet not in walls)
    clear = area_of(corners[~sound.holds(corners.mean(axis=1))]) - sum(wall.areas.sum() for wall in walls)
    area = Figure(area_of(corners))
    if doubt > MOST_DOUBT * solid.volume or clear > _MOST_LOOSE * solid.body.surface_area():
        raise GeometryError(
            f"has {area} m² of plating that encloses nothing, at {place(corners)}. "
            "Delete it, or close it if it is part of the hull."
        )
    return Repair(note("repair.loose", area=area, place=place_note(corners)), sum(room for room, _ in rooms))


def leave_out(corners: Floats, sound: ClosedBodies, solid: Solid) -> list[Repair]:
    if len(corners) == 0:
        return []
    is_inner = sound.holds_faces(corners)
    repairs = counted("repair.inner", is_inner.sum())
    return repairs if is_inner.all() else [*repairs, _outer(corners[~is_inner], sound, solid)]


def leave_out_bulwarks(corners: Floats) -> list[Repair]:
    if len(corners) == 0:
        return []
    return [Repair(note("repair.bulwark", place=place_note(corners)), _room_within(corners))]
