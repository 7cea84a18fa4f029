"""An offshore unit against Part P."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from stability._arguments import Progress, finite_list, whole_number
from stability.analyses.assessment.any_axis import DIRECTIONS, Group, UnitAssessor
from stability.analyses.assessment.verdict import verdict
from stability.analyses.doors.sizes import size_warnings
from stability.analyses.limits.allowable import KgLimit, limiting_kg
from stability.analyses.offshore import service
from stability.analyses.offshore.air_gap import air_gap_checks
from stability.analyses.offshore.approvals import departure_checks
from stability.analyses.offshore.bulkheads import bulkhead_checks, layout_of
from stability.analyses.offshore.closures import closure_checks, tightness_checks
from stability.analyses.offshore.describing import describe
from stability.analyses.offshore.duties import opening_duties
from stability.analyses.offshore.essential import essential_checks
from stability.analyses.offshore.results import AllowableKg, OffshoreResult
from stability.analyses.offshore.stability_checks import stability_checks
from stability.damages.offshore.cases import UnitDamages, unit_damages
from stability.damages.offshore.sources import UnitWaterline
from stability.flooding.loading_condition import LoadingCondition, named_condition
from stability.message import Message, in_file
from stability.model.loading_conditions import ConditionSpec
from stability.model.sections.unit import Unit
from stability.model.ship import Ship
from stability.rule_sets.offshore import freed_from, speed_of, unit_rule_sets
from stability.rules.check import Check
from stability.rules.modu import stability as rule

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


def _passes(checks: Iterable[Check]) -> bool:
    return verdict(each.status for each in checks) == "pass"


def _allowable(name: str, condition: LoadingCondition, limit: KgLimit, own_kg: float | None) -> AllowableKg:
    worst = limit.governing
    return AllowableKg(
        name,
        condition.draught,
        limit.kg,
        own_kg,
        worst.criterion.key,
        worst.criterion.title,
        worst.criterion.clause,
        None if worst.rules.key == "intact" else worst.rules.key,
        condition.ship.names_of(worst.damage.spaces),
        worst.azimuth,
    )


def _at_further_draughts(own: Sequence[_Afloat], draughts: Sequence[float]) -> Iterator[_Afloat]:
    """Each draught in the first condition of each mode and wind, on an even keel and with no liquids."""
    firsts = dict[tuple[str | None, float], _Afloat]()
    for spec, loading in own:
        firsts.setdefault((spec.mode, speed_of(spec)), (spec, loading))
    for spec, loading in firsts.values():
        yield from ((spec, loading.at_draught(draught)) for draught in draughts)


def _provisional(name: str, checks: Sequence[Check]) -> Iterator[Message]:
    if any(each.status == "needs_data" for each in checks):
        yield Message("unit.lacks_data", name=name)


def _arrangement_checks(
    ship: Ship,
    unit: Unit,
    own: Sequence[_Afloat],
    damages: UnitDamages,
    assessed: Mapping[str, Sequence[Group]],
    threads: int | None,
) -> Iterator[Check]:
    layout = layout_of(ship, unit, [loading for _, loading in own], threads)
    groups = (group for groups in assessed.values() for group in groups if group.kind and group.dry)
    cases = [case for group in groups for case in group.damages]
    yield from essential_checks(ship, unit, layout, damages.struck, cases)
    yield from bulkhead_checks(unit, layout)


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
    """Every condition of an offshore unit, intact and damaged, with its closures and its air gap [Part P].

    Parameters
    ----------
    ship : Ship
        With [unit] and [[conditions]].
    directions : int
        The number of evenly spaced axes from which the search for the critical one starts.
    azimuths : iterable of float
        Further axes about which to give the intact curves, in degrees from the bow towards port.
    allowable_kg : bool
        Whether to find it for each condition. That takes most of the time.
    draughts : iterable of float
        Further draughts in m, at which the allowable KG is found.
    threads : int, optional
        Every core by default. It never changes the result.
    progress : callable, optional
        Called as ``progress(done, total)``.

    Returns
    -------
    OffshoreResult
        Angles are in degrees, forces in kN and moments in kN·m.

    Raises
    ------
    InputError
        If the file is not that of a stationed unit with conditions.
    SolverError
        If a floating position is not found.
    """
    unit = _unit(ship)
    directions = whole_number("directions", directions, 12, 720)
    asked, further = (
        finite_list(name, values, limit) if (values := tuple(given)) else []
        for name, given, limit in (("azimuths", azimuths, 360.0), ("draughts", draughts, 1e4))
    )
    whole_number("the number of draughts", len(further), 0, _MOST_DRAUGHTS)
    own = [(spec, named_condition(ship, spec.name)) for spec in ship.spec.conditions]
    others = list(_at_further_draughts(own, further))
    for spec, loading in [*own, *others]:
        service.check_resistance(ship, unit, spec.name, loading)
    waterlines = {spec.name: UnitWaterline(each.draught, each.trim, spec.mode) for spec, each in own}
    damages = unit_damages(ship, waterlines)
    report = progress or (lambda *_: None)
    departures = list(departure_checks(unit.spec))
    checks: list[Check] = [*service.unit_checks(ship, unit), *departures]
    notes = [*service.unit_warnings(ship, unit, bool(others)), *size_warnings(ship), *damages.notes]
    conditions = []
    limits = []
    assessed = {}
    assessor = UnitAssessor(ship, directions, threads)
    for done, (spec, condition) in enumerate([*own, *others]):
        report(done, len(own) + len(others))
        is_own = done < len(own)
        if is_own:
            cases = damages.by_condition[spec.name]
            rule_sets = unit_rule_sets(condition, cases)
        else:
            rule_sets = [each for each in unit_rule_sets(condition) if each.is_required]
        groups = [assessor.group(each, condition, each.damages(condition), not is_own) for each in rule_sets]
        if is_own:
            assessed[spec.name] = groups
            found = [
                *service.wind_checks(ship, unit, spec),
                *stability_checks(assessor, unit, spec.name, groups),
            ]
            is_struck = "collision" not in freed_from(unit.spec, spec)
            found += [each for each in damages.checks if is_struck and each.condition == spec.name]
            checks += found
            found += departures if is_struck else []
            conditions.append(describe(assessor, unit, spec, groups, cases.values(), asked, _passes(found)))
            notes += _provisional(spec.name, found)
        if allowable_kg or not is_own:
            limit = limiting_kg(assessor, condition, [each for group in groups for each in group.worst])
            limits.append(_allowable(spec.name, condition, limit, condition.kg if is_own else None))
            if not limit.is_monotonic:
                notes.append(Message("unit.lower_kg", name=condition.name))
    checks += [*closure_checks(ship, waterlines, damages), *tightness_checks(ship), *air_gap_checks(ship)]
    checks += _arrangement_checks(ship, unit, own, damages, assessed, threads)
    return OffshoreResult(
        type=unit.spec.type,
        passes=_passes(checks),
        curves=assessor.curves,
        warnings=(*ship.warnings, *(in_file(ship.source, note) for note in notes)),
        checks=tuple(checks),
        conditions=tuple(conditions),
        allowable_kg=tuple(limits),
        openings=opening_duties(ship, unit, assessed),
    )
