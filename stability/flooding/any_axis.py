"""Heel the floodings of an offshore unit about any axis, in wind."""

import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fast import batch_any_axis as kernels
from fast import gz_any_axis
from fast.batch import ENDS_RANGE, IGNORED
from fast.equilibrium import FAILED, FLOATS
from fast.equilibrium_any_axis import afloat_at, heel_and_pitch
from hullgeom.solid import Floats
from stability.errors import SolverError
from stability.flooding.packing import Packer
from stability.flooding.residuals import FATES
from stability.flooding.solver import usable_threads
from stability.flooding.types import Fate, Flooding
from stability.flooding.wind import Wind, kilonewtons
from stability.message import in_file
from stability.model.outfit.critical_points import CriticalPoint
from stability.model.ship import Ship

Integers = NDArray[np.int64]

_STRIDE = math.radians(2.0)

_SAME_EQUILIBRIUM = 1e-4  # radians
_LEAST_SHARE = 8  # fewer curves are not worth a thread


class Walk(NamedTuple):
    """How far a curve about any axis is followed, and in what wind."""

    kind: int
    wanted: int = gz_any_axis.NOTHING
    area_ends: int = gz_any_axis.NOTHING
    with_openings: bool = True
    wind: float = 0.0  # m/s
    # A range in wind with less than this span in degrees, or this ratio of the moments, gives way to one that
    # starts further over, within this inclination.
    enough_range: float = 0.0
    enough_ratio: float = 0.0
    greatest_heel: float = 0.0

    def plan(self) -> kernels.Plan:
        enough = math.radians(self.enough_range), self.enough_ratio, math.radians(self.greatest_heel)
        return kernels.Plan(self.kind, self.wanted, self.area_ends, self.with_openings, _STRIDE, *enough)


_BOTH = gz_any_axis.DOWNFLOODS | gz_any_axis.SECOND_INTERCEPT
FIRST_INTERCEPT = Walk(kernels.REST)
AREAS_TO_LESSER = Walk(kernels.AREAS, gz_any_axis.SECOND_INTERCEPT, _BOTH)
AREAS_TO_DOWNFLOODING = Walk(kernels.AREAS, _BOTH, gz_any_axis.DOWNFLOODS)
RANGE = Walk(kernels.RANGE)
RANGE_TO_VANISHING = Walk(kernels.RANGE, with_openings=False)


class Equilibrium(NamedTuple):
    """One way in which a flooding can lie in still water. A unit that lolls has several."""

    flooding: int
    fate: Fate
    up: tuple[float, float, float]
    level: float

    @property
    def inclination(self) -> float:
        return math.degrees(math.atan2(math.hypot(*self.up[:2]), self.up[2]))

    def is_like(self, other: "Equilibrium") -> bool:
        return self.fate == other.fate and (
            self.fate != "floats" or math.dist(self.up, other.up) < _SAME_EQUILIBRIUM
        )


class AxisCurves(NamedTuple):
    """An entry for each curve. Heels are about its own axis, spans are true angles, and NaN is no such event."""

    still_inclination: Floats  # in still water
    balances: NDArray[np.bool_]  # whether it has a stable equilibrium
    inclination: Floats  # there
    clearances: Floats  # of each opening, there; inf where it does not count
    first: Floats
    second: Floats
    downflooding: Floats
    opening: Floats  # the number of the one that floods
    vanishing: Floats
    trim_away: Floats
    span: Floats  # from the start to the end of the range, or of the areas
    immersions: Floats  # the span at which each opening goes under; inf if not within that
    limit: Floats  # the heel at which the areas, or the range, end
    righting_area: Floats  # in kN·m·rad
    wind_area: Floats
    peak: Floats  # the greatest ratio of righting to wind moment in the range
    peak_span: Floats  # at which that first is enough
    forks: NDArray[np.bool_]  # whether it could have gone either way at some point

    @property
    def area_ratio(self) -> Floats:
        return np.divide(
            self.righting_area, self.wind_area, out=np.zeros(len(self.span)), where=self.wind_area > 0
        )


NO_CURVE = AxisCurves._make(np.nan for _ in AxisCurves._fields)


class Stations(NamedTuple):
    """A curve, in degrees and kN·m."""

    heel: Floats
    pitch: Floats
    righting: Floats
    wind: Floats


class AxisSolver:
    """Some floodings of one unit. `unprotected` marks those of the `points` that are downflooding points."""

    def __init__(
        self,
        ship: Ship,
        cases: Sequence[Flooding],
        wind: Wind,
        points: Sequence[CriticalPoint],
        unprotected: NDArray[np.bool_],
        threads: int | None = None,
    ) -> None:
        self._ship = ship
        self._cases = cases
        self.wind = wind
        self._threads = usable_threads(threads)
        self._packer = Packer(ship, cases)
        self._forces = np.array([kilonewtons(ship, case.loading.volume) for case in cases])
        self._gravities = np.array([case.loading.gravity for case in cases])
        into = [ship.space_numbers[each.into] if each.into else -1 for each in points]
        self._lead_to_flooded = np.array(
            [[space in case.spaces for space in into] for case in cases], dtype=bool
        )
        # The kernels take each corner of a point's lower edge.
        self._owners = np.array([n for n, each in enumerate(points) for _ in each.edge], np.int64)
        ends = (unprotected & ~self._lead_to_flooded)[:, self._owners]
        self._batch = self._packer.batch(cases)._replace(
            points=np.array([at for each in points for at in each.edge], np.float64).reshape(-1, 3),
            roles=np.ascontiguousarray(np.where(ends, ENDS_RANGE, IGNORED), np.int8),
        )
        self.curves = 0
        self.equilibria = self._equilibria()

    def _failure(self, flooding: int, place: str) -> SolverError:
        flooded = ", ".join(self._ship.names_of(self._cases[flooding].spaces)) or "nothing"
        return SolverError(
            in_file(
                self._ship.source, f"the solver failed {place} with {flooded} flooded, so there is no result."
            )
        )

    def _equilibria(self) -> list[Equilibrium]:
        out = np.full((len(self._cases), 1 + kernels.LOLL_STARTS, 5), np.nan)
        equilibria: list[Equilibrium] = []
        kernels.find_equilibria(self._packer.forest, self._batch, self.wind.windage, out)
        for flooding, rows in enumerate(out.tolist()):
            own: list[Equilibrium] = []
            for status, x, y, z, level in rows:
                if status == FAILED:
                    raise self._failure(flooding, "in still water")
                if math.isnan(status):
                    break
                found = Equilibrium(flooding, FATES[status], (x, y, z), level)
                if not any(map(found.is_like, own)):
                    own.append(found)
            equilibria += own
        return equilibria

    def least_stiffness(self, equilibrium: Equilibrium) -> float:
        """The least slope of the righting moment over all axes, in kN·m per radian."""
        heel, pitch = heel_and_pitch(0.0, equilibrium.up)
        at = afloat_at(
            self._packer.body(self._cases[equilibrium.flooding]), 0.0, heel, pitch, equilibrium.level
        )
        if at.status != FLOATS:
            raise self._failure(equilibrium.flooding, "upright")
        spread = math.hypot((at.heel_stiffness - at.trim_stiffness) / 2, at.coupling)
        return float(
            ((at.heel_stiffness + at.trim_stiffness) / 2 - spread) * self._forces[equilibrium.flooding]
        )

    def _least(self, of_corners: Floats) -> Floats:
        """For each point."""
        return np.minimum.reduceat(of_corners, np.flatnonzero(np.diff(self._owners, prepend=-1)), axis=1)

    def _clearances(self, curves: kernels.Curves, up: Floats, sea: Floats) -> Floats:
        """The wind may drop, so an opening must also be dry at equilibrium."""
        points = self._batch.points.T
        still = curves.equilibria[:, :3]
        still_sea = (still * self._gravities[curves.floodings]).sum(axis=1) + curves.equilibria[:, 3]
        heights = np.minimum(up @ points - sea[:, None], still @ points - still_sea[:, None])
        return np.where(self._lead_to_flooded[curves.floodings], np.inf, self._least(heights))

    def _curves(self, equilibria: Sequence[Equilibrium], azimuths: Floats, walk: Walk) -> kernels.Curves:
        cases = np.array([each.flooding for each in equilibria], np.int64)
        scales, tables = self.wind.for_azimuths(azimuths)
        winds = scales / self._forces[cases] if walk.wind else np.zeros(len(cases))
        starts = np.array([(*each.up, each.level) for each in equilibria])
        return kernels.Curves(cases, starts, np.radians(azimuths), winds, tables, self.wind.heels)

    def _results(self, curves: kernels.Curves, out: Floats, spans: Floats) -> AxisCurves:
        for index in np.flatnonzero(out[:, kernels.STATUS] == FAILED):
            place = f"about the axis at {math.degrees(curves.azimuths[index]):.2f}°"
            raise self._failure(curves.floodings[index], place)
        self.curves += len(out)
        angles = np.degrees(out).T
        up = out[:, kernels.UP : kernels.SEA]
        forces = self._forces[curves.floodings]
        clearances = self._clearances(curves, up, out[:, kernels.SEA])
        still = curves.equilibria
        return AxisCurves(
            still_inclination=np.degrees(np.arctan2(np.hypot(still[:, 0], still[:, 1]), still[:, 2])),
            balances=out[:, kernels.STATUS] == FLOATS,
            inclination=np.degrees(np.arctan2(np.hypot(up[:, 0], up[:, 1]), up[:, 2])),
            clearances=clearances,
            first=angles[kernels.FIRST],
            second=angles[kernels.SECOND],
            downflooding=angles[kernels.DOWNFLOODING],
            opening=np.append(self._owners, np.nan)[
                np.nan_to_num(out[:, kernels.OPENING], nan=-1).astype(int)
            ],
            vanishing=angles[kernels.VANISHING],
            trim_away=angles[kernels.TRIM_AWAY],
            span=angles[kernels.SPAN],
            immersions=np.where(clearances == np.inf, np.inf, np.degrees(self._least(spans))),
            limit=angles[kernels.LIMIT],
            righting_area=out[:, kernels.RIGHTING_AREA] * forces,
            wind_area=out[:, kernels.WIND_AREA] * forces,
            peak=out[:, kernels.PEAK],
            peak_span=angles[kernels.PEAK_SPAN],
            forks=out[:, kernels.FORKS] == 1.0,
        )

    def _solve(
        self, equilibria: Sequence[Equilibrium], azimuths: Floats, walk: Walk
    ) -> tuple[AxisCurves, Floats]:
        """With the stations of a lone curve."""
        curves = self._curves(equilibria, azimuths, walk)
        count = len(equilibria)
        out = np.full((count, kernels.COLUMNS), np.nan)
        spans = np.full((count, len(self._batch.points)), np.inf)

        def solve(which: Integers) -> Floats:
            return kernels.heel_all(
                self._packer.forest, self._batch, self.wind.windage, curves, walk.plan(), which, out, spans
            )

        rows = solve(np.zeros(1, np.int64))  # Any compiling is done on this thread, where Ctrl-C can stop it.
        if (lanes := min(self._threads, count // _LEAST_SHARE)) > 1:
            with ThreadPoolExecutor(lanes) as pool:
                list(pool.map(solve, (np.arange(1 + lane, count, lanes) for lane in range(lanes))))
        else:
            solve(np.arange(1, count))
        return self._results(curves, out, spans), rows

    def heel(self, equilibria: Sequence[Equilibrium], azimuths: Floats, walk: Walk) -> AxisCurves:
        """A curve for each pair of an equilibrium that floats and an azimuth in degrees."""
        return self._solve(equilibria, azimuths, walk)[0]

    def stations(self, equilibrium: Equilibrium, azimuth: float, walk: Walk) -> tuple[AxisCurves, Stations]:
        """The whole curve, from rest until the righting moment vanishes."""
        walk = walk._replace(kind=kernels.AREAS, wanted=gz_any_axis.VANISHES, area_ends=gz_any_axis.NOTHING)
        whole, rows = self._solve([equilibrium], np.array([azimuth]), walk)
        force = self._forces[equilibrium.flooding]
        heel, pitch = np.degrees(rows.T[[gz_any_axis.HEEL, gz_any_axis.PITCH]])
        return whole, Stations(
            heel, pitch, rows[:, gz_any_axis.GZ] * force, rows[:, gz_any_axis.WIND] * force
        )
