"""An offshore unit's damages against a rule set: the worst over the ways it can lie, and over every axis."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.solid import Floats
from stability.analyses.assessment.critical_axis import NOISE, Samples, axis_criteria, search
from stability.analyses.assessment.worst import Worst
from stability.errors import SolverError
from stability.flooding.any_axis import NO_CURVE, AxisSolver, Equilibrium, Integers, Walk
from stability.flooding.loading_condition import LoadingCondition
from stability.flooding.types import DamageCase, Residual
from stability.flooding.waterplane import Plane
from stability.flooding.wind import Wind, kilonewtons
from stability.model.ship import Ship
from stability.rule_sets.offshore import GM
from stability.rule_sets.offshore_points import points_of
from stability.rule_sets.rule_set import Criterion, RuleSet, intact_case

DIRECTIONS = 36


class Group(NamedTuple):
    """One rule set's damages. `floating` are the ways in which they lie, and `samples` the curves from those."""

    rules: RuleSet
    condition: LoadingCondition
    damages: Sequence[DamageCase]
    walk: Walk
    solver: AxisSolver
    floating: Sequence[Equilibrium]
    samples: Samples | None
    grid: Floats | None
    worst: list[Worst]

    @property
    def kind(self) -> str | None:
        """Of damage. None is the intact unit."""
        return None if self.rules.key == "intact" else self.rules.key

    @property
    def dry(self) -> Criterion | None:
        """That on openings which are not watertight, if the unit must meet one."""
        return next(
            (each for each in self.rules.criteria if each.key == "watertight" and self.rules.is_required),
            None,
        )

    def of(self, key: str) -> list[Worst]:
        return [each for each in self.worst if each.criterion.key == key]

    def damage_of(self, sample: int) -> DamageCase:
        assert self.samples is not None
        return self.damages[self.floating[self.samples.equilibria[sample]].flooding]


def upright_sea(condition: LoadingCondition) -> Plane:
    ship = condition.ship
    pitch = math.atan2(condition.trim, ship.length)
    return Plane(
        (sum(ship.perpendiculars) / 2, 0.0, condition.draught), (-math.sin(pitch), 0.0, math.cos(pitch))
    )


def _gm(rules: RuleSet, condition: LoadingCondition, damage: DamageCase, solver: AxisSolver) -> Worst:
    """Upright too, since a unit that lolls has a positive GM at its equilibrium."""
    sea = upright_sea(condition)
    upright = Equilibrium(0, "floats", sea.up, -sea.clearance(condition.loading.gravity))
    equilibria = [upright, *(each for each in solver.equilibria if each.fate == "floats")]
    gm = min(map(solver.least_stiffness, equilibria)) / kilonewtons(condition.ship, condition.loading.volume)
    return Worst(
        rules, damage, GM, *GM.figures(Residual("floats", 1, gm=gm), intact_case(condition)).tolist()
    )


def _lost(group: Group, equilibrium: Equilibrium) -> Iterator[Worst]:
    """A unit that sinks or capsizes in still water meets nothing."""
    damage = group.damages[equilibrium.flooding]
    for each in axis_criteria(group.rules):
        required = (
            each.required(NO_CURVE, intact_case(group.condition))
            if callable(each.required)
            else each.required
        )
        yield Worst(group.rules, damage, each, float(required), math.nan, -math.inf, equilibrium=equilibrium)


def _worst(group: Group, equilibrium: Equilibrium, samples: Samples, own: Integers) -> Iterator[Worst]:
    damage = group.damages[equilibrium.flooding]
    for number, criterion in enumerate(axis_criteria(group.rules)):
        place = samples.least(number, own)
        margins = samples.margins[number, own]
        azimuth = None if margins.max() <= margins.min() + NOISE else float(samples.azimuths[place])
        required, actual, margin = samples.figures[number, :, place].tolist()
        yield Worst(
            group.rules, damage, criterion, required, actual, margin, None, equilibrium, azimuth, place
        )


class UnitAssessor:
    """Judges one unit by rule sets that need a `Walk`. `curves` counts those that it has solved."""

    def __init__(self, ship: Ship, directions: int = DIRECTIONS, threads: int | None = None) -> None:
        self.ship = ship
        self.directions = directions
        self.points = points_of(ship)
        self.curves = 0
        self._threads = threads
        self._winds: dict[tuple[str, Plane, float], Wind] = {}

    def _wind(self, condition: LoadingCondition, speed: float) -> Wind:
        """No KG changes it. The file's name for the condition chooses the windage and the tunnel's table."""
        assert self.ship.unit is not None
        name = condition.spec.name if condition.spec else condition.name
        sea = upright_sea(condition)
        if (name, sea, speed) not in self._winds:
            self._winds[name, sea, speed] = Wind(self.ship.unit, name, speed, sea, condition.loading.gravity)
        return self._winds[name, sea, speed]

    def _group(
        self,
        rules: RuleSet,
        condition: LoadingCondition,
        damages: Sequence[DamageCase],
        is_verdict_only: bool,
    ) -> Group:
        case = intact_case(condition)
        walk = rules.needs(case)
        assert isinstance(walk, Walk)  # Stop criteria are for a ship's assessor.
        shares = rules.permeabilities(condition)
        floodings = [condition.flooding(each.spaces, shares) for each in damages]
        wind = self._wind(condition, walk.wind)
        solver = AxisSolver(
            self.ship, floodings, wind, self.points.each, self.points.unprotected, self._threads
        )
        worst = [_gm(rules, condition, damages[0], solver)] if GM in rules.criteria else []
        is_decided = is_verdict_only and not all(each.is_met for each in worst)
        floating = [each for each in solver.equilibria if each.fate == "floats" and not is_decided]
        samples, grid = (
            search(solver, floating, rules, case, walk, self.directions, is_verdict_only)
            if floating
            else (None, None)
        )
        group = Group(rules, condition, damages, walk, solver, floating, samples, grid, worst)
        for equilibrium in solver.equilibria:
            if equilibrium.fate != "floats":
                worst += _lost(group, equilibrium)
        for number, equilibrium in enumerate(floating):
            assert samples is not None
            worst += _worst(group, equilibrium, samples, np.flatnonzero(samples.equilibria == number))
        self.curves += solver.curves
        return group

    def group(
        self,
        rules: RuleSet,
        condition: LoadingCondition,
        damages: Iterable[DamageCase],
        is_verdict_only: bool = False,
    ) -> Group:
        """For a verdict only, a margin is narrowed down only if it is in doubt."""
        try:
            return self._group(rules, condition, list(damages), is_verdict_only)
        except SolverError as error:
            raise SolverError(
                f'{error} That was in "{condition.name}", at KG = {condition.kg:.3f} m.'
            ) from error

    def worst(
        self,
        rules: RuleSet,
        condition: LoadingCondition,
        damages: Iterable[DamageCase],
        is_verdict_only: bool = False,
    ) -> list[Worst]:
        """Of each criterion, in each way that each damage can lie."""
        return self.group(rules, condition, damages, is_verdict_only).worst
