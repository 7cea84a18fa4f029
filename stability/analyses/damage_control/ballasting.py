"""Which one ballast tank, filled or pumped out, best corrects the list that a flooding leaves. No rule asks it."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from hullgeom.solid import Y, centre_of_volume
from stability.analyses.damage.explanation import Watched, watched_points
from stability.analyses.damage_control.consequences import Attitude, Clearance, Consequence, attitude_of
from stability.flooding.curve import CurvePoint, righting_levers
from stability.flooding.liquids import Liquids
from stability.flooding.solver import Solver
from stability.flooding.types import EQUILIBRIUM_ONLY, Flooding, Pool, Residual, StopCriteria
from stability.flooding.waterplane import clearances
from stability.model.geometry.tank_contents import tank_contents
from stability.model.ship import Ship
from stability.rules.solas.permeability import TANK
from stability.rules.solas.survival import CARGO

LEAST_LIST = 1.0  # degrees. Less is not worth correcting.
NEARLY_UPRIGHT = 0.5  # degrees. A tank must gain this much, and heels below it are equally good.
SPARE = (
    0.02  # of a tank's capacity. It is never left fuller or emptier, so that its free surface always counts.
)
LEAST_GM = 0.15  # m. Ballasting may not take GM below this, or below what it was if that is less.
_LEVEL = 0.04  # degrees, which are shown as 0.0
_LEAST_ARM = 0.01  # m from the centreline
_SEARCHES = 8
_STEPS = 4  # at which the ship is checked as the tank fills
_LIGHTEST_BALLAST = 0.99  # t/m³
# The reserve of stability that is compared: as much as s counts.
_RESERVE = StopCriteria(CARGO.gz, CARGO.range)

Why = Literal["none_helps", "loll", "unsettled", "unknown_tanks"]


class Correction(NamedTuple):
    """The ship once `mass` tonnes of sea water have gone into the tank. A negative mass is pumped out."""

    tank: str
    mass: float
    filling: float  # the share of its capacity that it then holds
    attitude: Attitude
    nearest: Clearance | None


def ballast_tanks(ship: Ship) -> list[int] | None:
    """None where the file has tanks and does not say which of them hold ballast."""
    contents = tank_contents(ship)
    found = [space for space, held in contents.items() if held == "ballast"]
    return found if found or len(contents) == sum(each.use == TANK for each in ship.compartments) else None


def _lolls(ship: Ship, flooding: Flooding) -> bool:
    """Whether GM is negative with the ship held upright."""
    port, starboard = righting_levers(ship, flooding, (-0.5, 0.5))
    return not (isinstance(port, CurvePoint) and isinstance(starboard, CurvePoint) and starboard.gz > port.gz)


def _reserve(residual: Residual) -> tuple[float, float]:
    gz, extent = np.nan_to_num([residual.gz_max, residual.range]).tolist()
    return min(gz, _RESERVE.gz), min(extent, _RESERVE.range)


class _Listing:
    """One flooding that leaves a list."""

    def __init__(self, flooded: Consequence) -> None:
        self.flooded = flooded
        self.ship = flooded.intact.ship
        self.flooding = flooded.final.state.flooding
        self.residual = flooded.final.residual
        self.heel = abs(self.residual.heel)
        self.side = math.copysign(1, self.residual.heel)

    def heel_of(self, sides: Sequence[Residual]) -> float:
        """Towards the side of the list. NaN where the ship is lost."""
        if any(each.fate != "floats" for each in sides):
            return math.nan
        return max((self.side * each.heel for each in sides), key=abs)

    @cached_property
    def _points(self) -> list[tuple[Watched, Sequence[float]]]:
        return [
            (each, at) for each in watched_points(self.ship, self.flooding) if each.leaks for at in each.edge
        ]

    def nearest(self, residual: Residual) -> Clearance | None:
        if not self._points:
            return None
        heights = clearances(self.ship, residual, [at for _, at in self._points])
        point, _ = self._points[lowest := int(heights.round(6).argmin())]
        return Clearance(point.name, point.kind, float(heights[lowest]))

    def is_no_worse(self, sides: Sequence[Residual]) -> bool:
        """Whether the ship stays stable, keeps her reserve, and puts no opening under water or further under."""
        if not abs(self.heel_of(sides)) <= self.heel + _LEVEL:
            return False
        deepest = min([0.0, *(point.height for point in self.flooded.nearest[:1])])
        gz, extent = _reserve(self.residual)
        least_gm = max(min(LEAST_GM, self.residual.gm), 0.0)
        for each in sides:
            point = self.nearest(each)
            own_gz, own_extent = _reserve(each)
            if not each.gm >= least_gm or own_gz < gz - 1e-6 or own_extent < extent - 1e-6:
                return False
            if point and point.height < deepest:
                return False
        return True


@dataclass(eq=False)
class _Trial:
    """One tank for one list. Volumes are of sea water, in m³."""

    listing: _Listing
    space: int
    capacity: float
    held: float
    added: float
    heel: float = math.nan  # with that added
    tried: list[tuple[float, float]] = field(
        default_factory=list
    )  # volumes and heels on either side of upright

    def flooding(self, added: float, stop: StopCriteria) -> Flooding:
        """What the tank held is taken out of the loading, and joins the new water under one surface."""
        flooding = self.listing.flooding
        share = self.capacity / self.listing.ship.compartments[self.space].solid.volume
        others = (pool for pool in flooding.pools if self.space not in pool.spaces)
        water = Pool((self.space,), (share,), self.held + added)
        own = (each for each in self.listing.flooded.intact.liquids.each if each.tank.space == self.space)
        return Liquids(tuple(own)).aboard(flooding._replace(pools=(*others, water), stop=stop))

    @property
    def helps(self) -> bool:
        return abs(self.heel) <= self.listing.heel - NEARLY_UPRIGHT

    @property
    def rank(self) -> tuple[float, float]:
        """The least heel, and then the least water."""
        return round(max(abs(self.heel), NEARLY_UPRIGHT), 1), round(abs(self.added), 3)


def _trials(listing: _Listing, tanks: Mapping[int, float]) -> Iterator[_Trial]:
    """The sound tanks that have room on the high side, or ballast on the low side.

    One whose contents are not stated is taken as empty.
    """
    ship = listing.ship
    result = listing.flooded.result
    joined = (each for each in ship.outfit.connections if each.kind != "pipe" or each.name in result.cut)
    barred = {*result.flooded, *result.reached, *(name for each in joined for name in each.spaces)}
    stated = {tank.space: tank for tank in listing.flooded.intact.tanks}
    for space, off_centre in tanks.items():
        room = ship.compartments[space]
        tank = stated.get(space)
        capacity = tank.capacity if tank else room.permeability("light") * room.solid.volume
        held = tank.mass / ship.water_density if tank else 0.0
        is_usable = room.name not in barred and not (tank and held and tank.density < _LIGHTEST_BALLAST)
        arm = listing.side * off_centre
        added = (1 - SPARE if arm > 0 else SPARE) * capacity - held
        if is_usable and abs(arm) > _LEAST_ARM and added * math.copysign(1, arm) > SPARE * capacity:
            yield _Trial(listing, space, capacity, held, added)


def _next_volume(trial: _Trial) -> float:
    """By the secant between the last volumes that were too little and too much."""
    (little, before), (much, beyond) = trial.tried
    share = 0.5 if math.isnan(beyond) else before / (before - beyond)
    return little + share * (much - little)


def _find_volumes(solver: Solver, trials: Sequence[_Trial]) -> None:
    """Each tank is filled or emptied, or else takes or gives what brings the ship upright. A round is one batch."""
    for number in range(_SEARCHES):
        solved = solver.solve([each.flooding(each.added, EQUILIBRIUM_ONLY) for each in trials])
        unsettled = []
        for trial, sides in zip(trials, solved, strict=True):
            trial.heel = heel = trial.listing.heel_of(sides)
            if abs(heel) <= _LEVEL or (heel > 0 and not trial.tried):
                continue
            trial.tried = trial.tried or [(0.0, trial.listing.heel)] * 2
            trial.tried[not heel > 0] = (trial.added, heel)
            if number + 1 < _SEARCHES:
                trial.added = _next_volume(trial)
                unsettled.append(trial)
            elif not abs(heel) < NEARLY_UPRIGHT:
                trial.added, trial.heel = trial.tried[0]
        trials = unsettled


def _checked(trial: _Trial, steps: Sequence[Sequence[Residual]]) -> Correction | None:
    """If the ship is no worse at any step. Otherwise the trial falls back to the last step at which she is."""
    listing = trial.listing
    ship = listing.ship
    safe = next((number for number, sides in enumerate(steps) if not listing.is_no_worse(sides)), _STEPS)
    if safe < _STEPS:
        trial.added *= safe / _STEPS
        trial.heel = listing.heel_of(steps[safe - 1]) if safe else math.nan
        return None
    last = max(steps[-1], key=lambda each: abs(each.heel))
    nearest = listing.nearest(last)
    attitude = attitude_of(last)
    if (
        not attitude
        or (nearest and nearest.height < 0)
        or _lolls(ship, trial.flooding(trial.added, _RESERVE))
    ):
        trial.heel = math.nan
        return None
    name = ship.compartments[trial.space].name
    filling = (trial.held + trial.added) / trial.capacity
    return Correction(name, trial.added * ship.water_density, filling, attitude, nearest)


def _best(solver: Solver, trials: Iterable[_Trial]) -> dict[Consequence, Correction]:
    """Each list's best trial is checked as it fills, and then its next best, until one is safe."""
    found: dict[Consequence, Correction] = {}
    while trials := [each for each in trials if each.helps and each.listing.flooded not in found]:
        leading: dict[_Listing, _Trial] = {}
        for trial in sorted(trials, key=lambda each: each.rank):
            leading.setdefault(trial.listing, trial)
        shares = [step / _STEPS for step in range(1, _STEPS + 1)]
        steps = [each.flooding(share * each.added, _RESERVE) for each in leading.values() for share in shares]
        solved = solver.solve(steps)
        for place, (listing, trial) in enumerate(leading.items()):
            if correction := _checked(trial, solved[place * _STEPS : (place + 1) * _STEPS]):
                found[listing.flooded] = correction
    return found


def _obstacle(each: Consequence, tanks: list[int] | None) -> Why | None:
    state = each.final.state
    is_filling = any(not pool.stowed for pool in state.flooding.pools)
    if is_filling or not state.is_last or not set(each.result.reached) <= set(each.wet):
        return "unsettled"
    if _lolls(each.intact.ship, state.flooding):
        return "loll"
    return "unknown_tanks" if tanks is None else None


def corrections(
    ship: Ship, floodings: Iterable[Consequence], threads: int | None = None
) -> dict[Consequence, Correction | Why]:
    """For each flooding that leaves the ship afloat with a list: the best tank, or why none is proposed."""
    tanks = ballast_tanks(ship)
    listing = (each for each in floodings if each.attitude and abs(each.attitude.heel) >= LEAST_LIST)
    obstacles = {each: _obstacle(each, tanks) for each in listing}
    lists = (_Listing(each) for each, why in obstacles.items() if why is None)
    arms = {space: centre_of_volume(ship.compartments[space].solid)[Y] for space in tanks or ()}
    trials = [trial for each in lists for trial in _trials(each, arms)]
    with Solver(ship, threads) as solver:
        _find_volumes(solver, trials)
        best = _best(solver, trials)
    return {each: why or best.get(each) or "none_helps" for each, why in obstacles.items()}
