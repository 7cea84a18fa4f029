"""An offshore unit against Part P."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from stability._arguments import Progress, finite_list, whole_number
from stability.analyses.assessment.any_axis import Group, UnitAssessor
from stability.analyses.limits.allowable import allowable_kg as search_kg
from stability.analyses.offshore import service
from stability.analyses.offshore.air_gap import air_gap_checks
from stability.analyses.offshore.approvals import departure_checks
from stability.analyses.offshore.bulkheads import bulkhead_checks, survey_of
from stability.analyses.offshore.closures import closure_checks
from stability.analyses.offshore.describing import describe
from stability.analyses.offshore.duties import opening_duties
from stability.analyses.offshore.essential import essential_checks
from stability.analyses.offshore.results import AllowableKg, OffshoreResult
from stability.analyses.offshore.stability_checks import stability_checks
from stability.damages.offshore.cases import UnitDamages, UnitWaterline, unit_damages
from stability.flooding.loading_condition import LoadingCondition, at_draught, loaded
from stability.model.loading_conditions import ConditionSpec
from stability.model.sections.unit import Unit
from stability.model.ship import Ship
from stability.rule_sets.offshore_points import tightness_checks
from stability.rules.check import Check, is_met
from stability.rules.modu import stability as rule

DIRECTIONS = 36
_MOST_DRAUGHTS = 100
_Afloat = tuple[ConditionSpec, LoadingCondition]


def _unit(ship: Ship) -> Unit:
    if ship.unit is None:
        raise ship.error(
            'unit is missing. Add [unit], with type = "jack_up", "semi_submersible", "ship" or "barge".'
        )
    if not ship.unit.spec.stationed:
        raise ship.error(
            f"unit.stationed is false, so the ship rules apply instead [{rule.SCOPE_CLAUSE}]. Use index and check."
        )
    if not ship.spec.conditions:
        raise ship.error(
            "conditions is missing. Add [[conditions]], each with a name, a draught, kg and wind."
        )
    return ship.unit


def _limit(assessor: UnitAssessor, name: str, groups: Sequence[Group], own_kg: float | None) -> AllowableKg:
    kg, worst = search_kg(assessor, groups)
    criterion, case = worst.criterion, worst.case
    return AllowableKg(
        name,
        assessor.loaded.draught,
        kg,
        own_kg,
        criterion.key,
        criterion.title,
        criterion.clause,
        case.kind if case else None,
        assessor.ship.names_of(case.spaces if case else ()),
        worst.azimuth,
    )


def _at_further_draughts(own: Sequence[_Afloat], draughts: Sequence[float]) -> Iterator[_Afloat]:
    """Each draught in the first condition of each mode and wind, on an even keel and with no liquids."""
    firsts = dict[tuple[str | None, float], _Afloat]()
    for spec, loading in own:
        firsts.setdefault((spec.mode, service.speed_of(spec)), (spec, loading))
    for spec, loading in firsts.values():
        yield from ((spec, at_draught(loading.ship, spec.name, draught, loading.kg)) for draught in draughts)


def _provisional(name: str, checks: Sequence[Check]) -> Iterator[str]:
    if any(each.status == "needs_data" for each in checks):
        yield f'"{name}" needs data. Its allowable KG, and how tight each opening must be, may yet change.'


def _arrangement_checks(
    ship: Ship,
    unit: Unit,
    own: Sequence[_Afloat],
    damages: UnitDamages,
    assessed: Mapping[str, Sequence[Group]],
    threads: int | None,
) -> Iterator[Check]:
    survey = survey_of(ship, unit, [loading for _, loading in own], threads)
    groups = (group for groups in assessed.values() for group in groups if group.applies and group.trial.dry)
    cases = [case for group in groups for case in group.cases if case]
    yield from essential_checks(ship, unit, survey, damages.struck, cases)
    yield from bulkhead_checks(unit, survey)


def offshore(
    ship: Ship,
    *,
    directions: int = DIRECTIONS,
    azimuths: Iterable[float] = (),
    allowable_kg: bool = True,
    draughts: Iterable[float] = (),
    threads: int | None = None,
    progress: Progress | None = None,
) -> OffshoreResult:
    """Every condition of an offshore unit, intact and damaged, with its closures and its air gap.

    The search for the critical axis starts from `directions` evenly spaced ones. Intact curves are also given
    about each of `azimuths`. The allowable KG is found for each condition, and at any further `draughts`.
    """
    unit, directions = _unit(ship), whole_number("directions", directions, 12, 720)
    asked, further = (
        finite_list(name, values, limit) if (values := tuple(given)) else []
        for name, given, limit in (("azimuths", azimuths, 360.0), ("draughts", draughts, 1e4))
    )
    whole_number("the number of draughts", len(further), 0, _MOST_DRAUGHTS)
    own = [(spec, loaded(ship, spec.name)) for spec in ship.spec.conditions]
    others = list(_at_further_draughts(own, further))
    for spec, loading in [*own, *others]:
        service.check_resistance(ship, unit, spec.name, loading)
    waterlines = {spec.name: UnitWaterline(each.draught, each.trim, spec.mode) for spec, each in own}
    damages, report = unit_damages(ship, waterlines), progress or (lambda *_: None)
    departures = list(departure_checks(unit.spec))
    checks: list[Check] = [*service.unit_checks(ship, unit), *departures]
    notes = [*service.unit_warnings(ship, unit, bool(others)), *damages.notes]
    conditions, limits, assessed, curves = [], [], {}, 0
    for done, (spec, loading) in enumerate([*own, *others]):
        report(done, len(own) + len(others))
        freed = service.freed_from(unit, spec)
        assessor = UnitAssessor(
            ship, unit, spec.name, loading, service.speed_of(spec), directions, threads, freed
        )
        if done < len(own):
            groups = assessed[spec.name] = assessor.assess([None, *damages.by_condition[spec.name]])
            found = [*service.wind_checks(ship, unit, spec), *stability_checks(assessor, spec.name, groups)]
            is_struck = "collision" not in freed
            found += [
                each for each in damages.checks if is_struck and each.subject.startswith(f"{spec.name}: ")
            ]
            checks += found
            found += departures if is_struck else []
            conditions.append(describe(assessor, spec, groups, asked, all(map(is_met, found))))
            notes += _provisional(spec.name, found)
            limits += [_limit(assessor, spec.name, groups, loading.kg)] if allowable_kg else []
        else:
            waterline = {spec.name: UnitWaterline(loading.draught, 0.0, spec.mode)}
            cases = unit_damages(ship, waterline).by_condition[spec.name]
            groups = assessor.assess(
                [None, *(each for each in cases if each.kind not in freed)], is_verdict_only=True
            )
            limits.append(_limit(assessor, spec.name, groups, None))
        curves += assessor.curves
    checks += [*closure_checks(ship, waterlines, damages), *tightness_checks(ship), *air_gap_checks(ship)]
    checks += _arrangement_checks(ship, unit, own, damages, assessed, threads)
    return OffshoreResult(
        type=unit.spec.type,
        passes=all(map(is_met, checks)),
        curves=curves,
        warnings=(*ship.warnings, *(f"{ship.source}: {note}" for note in notes)),
        checks=tuple(checks),
        conditions=tuple(conditions),
        allowable_kg=tuple(limits),
        openings=opening_duties(ship, unit, assessed),
    )
