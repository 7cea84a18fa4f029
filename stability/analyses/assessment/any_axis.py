"""One condition of a unit against its stability criteria, intact and after each damage."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats
from stability.analyses.assessment.critical_axis import NOISE, Samples, search
from stability.analyses.offshore.cases import UnitDamage
from stability.errors import SolverError
from stability.flooding.any_axis import AxisSolver, Equilibrium, Integers
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.waterplane import Plane
from stability.flooding.wind import Wind, kilonewtons
from stability.model.sections.unit import Unit
from stability.model.ship import Ship
from stability.rule_sets.offshore import GM, Criterion, Trial, trial_of
from stability.rule_sets.offshore_points import points_of
from stability.rules.modu.wind import LEAST_SPEED

Case = UnitDamage | None  # None is the intact unit


class Worst(NamedTuple):
    """The least margin of one criterion in one case. With no equilibrium it is −inf, and `actual` is NaN."""

    case: Case
    criterion: Criterion
    required: float
    actual: float
    margin: float
    azimuth: float | None = None  # None where it is the same about every axis
    sample: int | None = None
    equilibrium: Equilibrium | None = None

    @property
    def is_met(self) -> bool:
        return self.criterion.is_met(self.margin)

    @property
    def tightness(self) -> float:
        """To rank unlike criteria: the margin as a share of what is required, or of 1 m or 1°."""
        return self.margin / max(self.required, 1.0)


class Group(NamedTuple):
    """The cases of one kind. `floating` are the ways in which they lie, and `samples` the curves from those."""

    kind: str | None
    trial: Trial
    cases: Sequence[Case]
    solver: AxisSolver
    floating: Sequence[Equilibrium]
    samples: Samples | None
    grid: Floats | None
    worst: list[Worst]
    applies: bool  # If not, it is for information.

    def case_of(self, sample: int) -> Case:
        assert self.samples is not None
        return self.cases[self.floating[self.samples.equilibria[sample]].flooding]


def upright_sea(ship: Ship, loaded: LoadingCondition) -> Plane:
    pitch = math.atan2(loaded.trim, ship.length)
    return Plane(
        (sum(ship.perpendiculars) / 2, 0.0, loaded.draught), (-math.sin(pitch), 0.0, math.cos(pitch))
    )


def _lost(trial: Trial, case: Case, equilibrium: Equilibrium) -> Iterator[Worst]:
    """A unit that sinks or capsizes in still water meets nothing."""
    for criterion in trial.criteria:
        yield Worst(case, criterion, criterion.required(0.0), math.nan, -math.inf, equilibrium=equilibrium)


def _worst(
    trial: Trial, case: Case, equilibrium: Equilibrium, samples: Samples, own: Integers
) -> Iterator[Worst]:
    for number, criterion in enumerate(trial.criteria):
        place, margins = samples.least(number, own), samples.margins[number, own]
        azimuth = None if margins.max() <= margins.min() + NOISE else float(samples.azimuths[place])
        required, actual, margin = (
            float(rows[number, place]) for rows in (samples.required, samples.actual, samples.margins)
        )
        yield Worst(case, criterion, required, actual, margin, azimuth, place, equilibrium)


class UnitAssessor:
    """A unit at one draught in one wind. `condition` names the windage and the tunnel's table that hold.

    `freed` are the kinds of damage whose criteria it need not meet.
    """

    def __init__(
        self,
        ship: Ship,
        unit: Unit,
        condition: str,
        loaded: LoadingCondition,
        speed: float,
        directions: int,
        threads: int | None,
        freed: Collection[str] = (),
    ) -> None:
        self.ship, self.unit, self.loaded, self.directions, self._threads = (
            ship,
            unit,
            loaded,
            directions,
            threads,
        )
        self.points = points_of(ship, unit)
        self._sea = upright_sea(ship, loaded)
        self._freed = freed
        gravity = loaded.loading.gravity
        self.wind = Wind(unit, condition, speed, self._sea, gravity)
        self._damage_wind = Wind(unit, condition, LEAST_SPEED, self._sea, gravity)
        self.curves = 0

    def _gm(self, solver: AxisSolver, loaded: LoadingCondition) -> Worst:
        """Upright too, since a unit that lolls has a positive GM at rest."""
        upright = Equilibrium(0, "floats", self._sea.up, -self._sea.clearance(loaded.loading.gravity))
        equilibria = [upright, *(each for each in solver.equilibria if each.fate == "floats")]
        gm = min(map(solver.least_stiffness, equilibria)) / kilonewtons(self.ship, loaded.loading.volume)
        return Worst(None, GM, 0.0, gm, gm)

    def _group(
        self, loaded: LoadingCondition, kind: str | None, cases: Sequence[Case], is_verdict_only: bool
    ) -> Group:
        trial, floodings = (
            trial_of(self.unit.spec.type, kind, self.points),
            [loaded.flooding(c.spaces if c else ()) for c in cases],
        )
        wind = self._damage_wind if kind else self.wind
        solver = AxisSolver(
            self.ship, floodings, wind, self.points.each, self.points.unprotected, self._threads
        )
        worst = [] if kind else [self._gm(solver, loaded)]
        is_decided = is_verdict_only and not all(each.is_met for each in worst)
        floating = [each for each in solver.equilibria if each.fate == "floats" and not is_decided]
        samples, grid = (
            search(solver, floating, trial, self.directions, is_verdict_only) if floating else (None, None)
        )
        for equilibrium in solver.equilibria:
            if equilibrium.fate != "floats":
                worst += _lost(trial, cases[equilibrium.flooding], equilibrium)
        for number, equilibrium in enumerate(floating):
            assert samples is not None
            worst += _worst(
                trial,
                cases[equilibrium.flooding],
                equilibrium,
                samples,
                np.flatnonzero(samples.equilibria == number),
            )
        self.curves += solver.curves
        return Group(kind, trial, cases, solver, floating, samples, grid, worst, kind not in self._freed)

    def assess(
        self, cases: Sequence[Case], kg: float | None = None, is_verdict_only: bool = False
    ) -> list[Group]:
        """At the condition's own KG, or another. For a verdict only, a margin is narrowed down only if in doubt."""
        loaded, kinds = self.loaded if kg is None else self.loaded.with_kg(kg), dict[str | None, list[Case]]()
        for case in cases:
            kinds.setdefault(case.kind if case else None, []).append(case)
        try:
            return [self._group(loaded, kind, own, is_verdict_only) for kind, own in kinds.items()]
        except SolverError as error:
            raise SolverError(f'{error} That was in "{loaded.name}", at KG = {loaded.kg:.3f} m.') from error
