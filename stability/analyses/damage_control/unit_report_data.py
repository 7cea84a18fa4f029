"""Every result that an offshore unit's report shows."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from stability._arguments import Progress
from stability.analyses.intact.condition_summary import ConditionSummary, summarise
from stability.analyses.offshore.offshore import offshore
from stability.analyses.offshore.results import OffshoreResult
from stability.flooding.loading_condition import named_condition
from stability.message import without_file
from stability.model.outfit.critical_points import CriticalPoint
from stability.model.sections.unit import Unit
from stability.model.ship import Ship
from stability.rule_sets.offshore_points import points_of
from stability.rule_sets.permeabilities import by_use
from stability.shipfile.fingerprint import Fingerprint, fingerprint


@dataclass(frozen=True, eq=False)
class UnitDossier:
    """The result's warnings are without the ship file's path, so that its folder changes no document."""

    ship: Ship
    unit: Unit
    result: OffshoreResult
    summaries: tuple[ConditionSummary, ...]
    permeabilities: Mapping[str, tuple[float, ...]]  # of each compartment, in each condition
    fingerprint: Fingerprint

    @property
    def openings(self) -> tuple[CriticalPoint, ...]:
        """One for each of the result's, so with the doors, hatches, controls and services."""
        return points_of(self.ship).each


def compile_unit_dossier(
    ship: Ship,
    *,
    draughts: Iterable[float] = (),
    threads: int | None = None,
    progress: Progress | None = None,
) -> UnitDossier:
    result = offshore(ship, draughts=draughts, threads=threads, progress=progress)
    loadings = [named_condition(ship, name) for name in ship.listed_conditions]
    summaries = tuple(map(summarise, loadings))
    warnings = (*result.warnings, *(warning for each in summaries for warning in each.warnings))
    own = tuple(dict.fromkeys(map(without_file, warnings)))
    shares = dict(zip(ship.space_numbers, zip(*map(by_use, loadings), strict=True), strict=True))
    assert ship.unit is not None
    return UnitDossier(ship, ship.unit, replace(result, warnings=own), summaries, shares, fingerprint(ship))
