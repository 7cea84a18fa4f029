"""Each opening of one body is closed, or refused."""

from dataclasses import dataclass, field

import numpy as np

from hullgeom.errors import GeometryError
from hullgeom.repair.cover import Cover
from hullgeom.repair.deck_closure import Lid, find_lids, levelled
from hullgeom.repair.log import figure
from hullgeom.repair.loops import facing, span
from hullgeom.repair.mesh import Indices, Mesh, Tolerances, dot, norm, place
from hullgeom.repair.seams import close_seams
from hullgeom.repair.transom import split_transom
from hullgeom.solid import Faces, Floats, Solid, Y, Z, area_vectors

# A hole of area A is taken to leave A^1.5 in doubt. It is small if that is at most this share of the hull.
SMALL = 1e-4


@dataclass(eq=False)
class Fills:
    """The triangles that were added, each kind as a list of (n, 3, 3) arrays."""

    seams: list[Floats] = field(default_factory=list)
    holes: list[Floats] = field(default_factory=list)
    buried: list[Floats] = field(default_factory=list)  # over openings that lie within another body
    transoms: list[Floats] = field(default_factory=list)
    lids: list[Floats] = field(default_factory=list)

    def extend(self, other: "Fills") -> None:
        for kind, fills in vars(other).items():
            getattr(self, kind).extend(fills)


def area_of(corners: Floats) -> float:
    return float(norm(area_vectors(corners)).sum())


class OpenBody:
    """An outward-facing skin whose seams are closed. `loops` are the openings that remain."""

    def __init__(self, mesh: Mesh, tolerances: Tolerances) -> None:
        self.mesh, self.fills, self._tolerances = mesh, Fills(), tolerances
        self._added: list[Faces] = []
        seams, loops = close_seams(mesh, tolerances)
        self._fill(seams, self.fills.seams)
        self.loops = [loop for loop in loops if not self._close_slit(loop)]

    def _fill(self, faces: Faces, kind: list[Floats]) -> None:
        if len(faces):
            self._added.append(faces)
            kind.append(self.mesh.vertices[faces])

    def _close_slit(self, loop: Indices) -> bool:
        points, faces = self.mesh.vertices[loop], span(loop, self.mesh.vertices)
        girth = norm(points - np.roll(points, 1, axis=0)).sum()
        if is_slit := area_of(self.mesh.vertices[faces]) <= self._tolerances.seam * girth / 2:
            self._fill(faces, self.fills.seams)
        return bool(is_slit)

    def outline(self) -> tuple[Floats, Floats]:
        """The starts and ends of the edges round its openings."""
        starts, ends = (np.concatenate([np.roll(loop, turn) for loop in self.loops]) for turn in (0, -1))
        return self.mesh.vertices[starts], self.mesh.vertices[ends]

    def rough_volume(self) -> float:
        """The volume, were every opening simply spanned."""
        spans = [span(loop, self.mesh.vertices) for loop in self.loops]
        corners = (self.mesh.vertices - self.mesh.vertices[0])[
            np.concatenate([self.mesh.faces, *self._added, *spans])
        ]
        return float(dot(corners[:, 0], area_vectors(corners)).sum() / 3)

    def _close_plain(self, loop: Indices, cover: Cover, small: float) -> Indices:
        """Close what of a loop is buried, small or a transom. Returns the rest."""
        vertices = self.mesh.vertices
        faces = span(loop, vertices)
        is_at_top = vertices[loop, Z].min() >= self.mesh.limits[1][Z] - self._tolerances.seam
        if cover.holds_faces(vertices[faces]).all():
            self._fill(faces, self.fills.buried)
        elif area_of(vertices[faces]) ** 1.5 <= small and not is_at_top:
            self._fill(faces, self.fills.holes)
        elif parts := split_transom(loop, self.mesh, self._tolerances):
            self._fill(span(parts[0], vertices), self.fills.transoms)
            return parts[1]
        else:
            return loop
        return loop[:0]

    def _close_from_above(self, lids: list[Lid]) -> None:
        self.mesh = Mesh(levelled(self.mesh.vertices, lids, self._tolerances), self.mesh.faces)
        for lid in lids:
            self._fill(lid.faces, self.fills.lids)
        if lids:  # The sharp end of a rim is zipped like a seam, but belongs to the lid.
            foot = min(fill[:, :, Z].min() for fill in self.fills.lids) - self._tolerances.weld
            seams = [fill[fill[:, :, Z].min(axis=1) < foot] for fill in self.fills.seams]
            self.fills.seams = [fill for fill in seams if len(fill)]

    def close(self, cover: Cover, hull_volume: float) -> Solid:
        """The solid. Raises GeometryError at an opening that leaves its shape in doubt."""
        small = SMALL * hull_volume
        loops = [rest for loop in self.loops if len(rest := self._close_plain(loop, cover, small)) > 2]
        lids, holes = find_lids(loops, self.mesh.vertices, self._tolerances)
        self._close_from_above(lids)
        spans = [span(loop, self.mesh.vertices) for loop in holes]
        areas = [area_of(self.mesh.vertices[faces]) for faces in spans]
        if large := [loop for area, loop in zip(areas, holes, strict=True) if area**1.5 > small]:
            largest = self.mesh.vertices[holes[int(np.argmax(areas))]]
            raise _refusal(largest, max(areas), len(large), self._tolerances.seam)
        for faces in spans:
            self._fill(faces, self.fills.holes)
        return Solid.from_mesh(self.mesh.vertices, np.concatenate([self.mesh.faces, *self._added]))


def _dip(rim: Floats, seam: float) -> Floats:
    """The edges of a rim's low part. Sheer is gentle, so where there are steep edges, some belong to it."""
    edges = np.stack([rim, np.roll(rim, -1, axis=0)], axis=1)
    runs, feet = edges[:, 1] - edges[:, 0], edges[:, :, Z].min(axis=1)
    usual = np.average(edges[:, :, Z].mean(axis=1), weights=norm(runs))
    is_low = feet <= (feet.min() + usual) / 2
    is_steep = np.abs(runs[:, Z]) > np.maximum(norm(runs[:, :Z]) / 2, seam)
    return edges[is_steep if is_steep.any() and not (is_steep & is_low).any() else is_low]


def _refusal(points: Floats, area: float, count: int, seam: float) -> GeometryError:
    normal = facing(points) / area
    remedy = "Close it in the program that made the file."
    if normal[Z] > 0.7 and np.ptp(points[:, Z]) > seam:
        return GeometryError(
            f"has a hole that runs down from its open top, at {place(_dip(points, seam))}, so its shape is in "
            "doubt. Add the missing plating in the program that made the file."
        )
    if normal[Z] < -0.8:
        remedy += " If it is the deck, the hull is upside down: set hull.up."
    elif abs(normal[Y]) > 0.5:
        remedy += " If this is half a hull, shift its centre plane to y = 0 and set hull.mirror = true."
        remedy += " If it is the deck, set hull.up."
    holes = "a hole" if count == 1 else f"{count} holes, the largest"
    return GeometryError(
        f"has {holes} of {figure(area)} m² at {place(points)}, so its shape is in doubt. {remedy}"
    )
