"""The attained subdivision index."""

import math
from collections.abc import Container, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from stability._arguments import Progress
from stability._gc import collector_paused
from stability.analyses.assessment.reasons import notable_pitch
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.verdict import applicability, in_scope, index_rules, verdict
from stability.analyses.assessment.worst import TIE
from stability.analyses.index.checks import index_checks, standing_checks, time_checks
from stability.analyses.index.fore_peak import fore_peak_checks, fore_peak_conditions
from stability.analyses.index.outcomes import Key, Outcome, Outcomes
from stability.analyses.index.results import ByDraught, DamageCase, IndexResult, SteppedDecks, TrimSetResult
from stability.analyses.index.warnings import result_warnings, ship_warnings
from stability.analyses.intact.hydrostatics import describe_condition
from stability.damages.zonal.breaches import SIDES, Breach
from stability.damages.zonal.damage_sets import DamageSet
from stability.damages.zonal.stepped_decks import has_steps
from stability.message import Message, in_file
from stability.model.draughts import Condition
from stability.model.ship import Ship
from stability.rule_sets.cargo_index import SubdivisionIndex
from stability.rules.solas import probability, required


class SolvedIndex(NamedTuple):
    """The index, with the working that other analyses go on from."""

    result: IndexResult
    breaches: Sequence[Breach]  # in the order of each set of trims' cases
    outcomes: Mapping[Key, Outcome]
    assessor: Assessor


class Shortcuts(NamedTuple):
    """Work that an index may be spared."""

    settled: Mapping[Key, Outcome] = MappingProxyType({})  # as `Outcomes` takes them
    is_brief: bool = False  # only what the cases need is solved, and no `floodings` are listed
    likely_lost: Container[Key] = ()  # a guess for a brief index, which changes only how long it takes


_NONE = Shortcuts()


def solve_cases(
    rules: SubdivisionIndex,
    assessor: Assessor,
    breaches: Sequence[Breach],
    progress: Progress | None = None,
    shortcuts: Shortcuts = _NONE,
) -> tuple[dict[Key, Outcome], dict[str, float]]:
    """Each distinct damage of the breaches, and the longest time of each device where the ship survives."""
    ship = assessor.ship
    finder = Outcomes(rules, assessor, shortcuts.settled)
    times: dict[str, float] = {}
    cases = [
        (conditions[breach.condition].name, breach.extents)
        for conditions in ship.condition_sets.values()
        for breach in breaches
    ]
    # A device's time counts in every extent that the ship survives, even in a case that is lost.
    if shortcuts.is_brief and all(each.kind != "cross_flooding" for each in ship.outfit.connections):
        return finder.until_lost(cases, shortcuts.likely_lost), times
    outcomes = finder.of(((name, extent) for name, extents in cases for extent in extents), progress)
    for _, survival, result in outcomes.values():
        for device, time in survival.times.items() if result.s > 0 else ():
            times[device] = max(times.get(device, 0.0), time)
    return outcomes, times


def worst_extent(condition: str, extents: Sequence[DamageSet], outcomes: Mapping[Key, Outcome]) -> Outcome:
    """The one that gives a case its s. On a tie, the greatest."""
    worst = outcomes[condition, extents[0]]
    for spaces in extents[1:]:
        if worst.result.s <= TIE:
            break
        if (lesser := outcomes[condition, spaces]).result.s < worst.result.s - TIE:
            worst = lesser
    return worst


def _case(number: int, breach: Breach, condition: str, outcomes: Mapping[Key, Outcome]) -> DamageCase:
    level, side, first, last, b, height, p, v, extents = breach
    worst = worst_extent(condition, extents, outcomes).result
    loss = required.WEIGHTS[level] / len(SIDES) * p * v * (1 - worst.s)
    zones = tuple(range(first + 1, last + 2))
    return DamageCase(
        number, condition, side, zones, b, height, worst.flooded, p, v, worst.s, worst.reason, loss
    )


def _trim_set(
    ship: Ship,
    name: str,
    first_number: int,
    breaches: Sequence[Breach],
    outcomes: Mapping[Key, Outcome],
) -> TrimSetResult:
    conditions: Mapping[str, Condition] = ship.condition_sets[name]
    cases = tuple(
        [
            _case(n, breach, conditions[breach.condition].name, outcomes)
            for n, breach in enumerate(breaches, first_number)
        ]
    )
    partial = {
        level: math.fsum([case.p * case.v * case.s for case in cases if case.condition == condition.name])
        / len(SIDES)
        for level, condition in conditions.items()
    }
    described = tuple(describe_condition(ship, condition) for condition in conditions.values())
    return TrimSetResult(name, required.attained_index(partial), ByDraught(**partial), described, cases)


def _trim_sets(
    ship: Ship, breaches: Sequence[Breach], outcomes: Mapping[Key, Outcome]
) -> list[TrimSetResult]:
    return [
        _trim_set(ship, name, 1 + place * len(breaches), breaches, outcomes)
        for place, name in enumerate(ship.condition_sets)
    ]


def _meets(rules: SubdivisionIndex, sets: Sequence[TrimSetResult]) -> bool:
    return all(check.status == "pass" for each in sets for check in index_checks(rules, each))


def _other_interpretation(
    rules: SubdivisionIndex, assessor: Assessor, known: Mapping[Key, Outcome]
) -> list[TrimSetResult] | None:
    """The index with stepped decks read the other way, if that gives other cases."""
    ship = assessor.ship
    if not has_steps(rules.damages.zones, ship.waterline("light").draught, ship.hull.solid.tolerance):
        return None
    other = rules.damages.breaches_by("levels" if ship.spec.index.stepped_decks == "lowest" else "lowest")
    if other == rules.damages.breaches:
        return None
    return _trim_sets(ship, other, solve_cases(rules, assessor, other, None, Shortcuts(known))[0])


def _pitched(
    sets: Sequence[TrimSetResult], breaches: Sequence[Breach], outcomes: Mapping[Key, Outcome]
) -> dict[int, float]:
    steep = {
        key: pitch
        for key, each in outcomes.items()
        if each.result.s > 0 and (pitch := notable_pitch(each.survival.stages))
    }
    return {
        case.number: max(pitches)
        for each in (sets if steep else ())
        for case, breach in zip(each.cases, breaches, strict=True)
        if case.s > 0
        and (pitches := [steep[key] for e in breach.extents if (key := (case.condition, e)) in steep])
    }


@collector_paused()  # until the working is dropped, so that only the result is searched
def attained_index(
    ship: Ship, *, threads: int | None = None, progress: Progress | None = None
) -> IndexResult:
    """The attained subdivision index of a cargo ship, and the verdict [C 2.3.2; SOLAS II-1/6 and 7].

    A = 0.4·As + 0.4·Ap + 0.2·Al, where each partial index is Σ p·v·s over the damages, as the mean of the two
    sides. The ship needs A ≥ R, each partial index ≥ 0.5·R, and s = 1 with its fore peak flooded.

    Parameters
    ----------
    ship : Ship
        With compartments, and a KG or GM at each of the three draughts.
    threads : int, optional
        Every core by default. It never changes the result.
    progress : callable, optional
        Called as ``progress(done, total)``.

    Returns
    -------
    IndexResult
        R, A, the checks, and every case and flooding. Lengths are in m, and angles in degrees.

    Raises
    ------
    InputError
        If the ship lacks what the index needs, or is a passenger ship.
    SolverError
        If a floating position is not found.
    """
    return solve_index(ship, threads, progress).result


def solve_index(ship: Ship, threads: int | None = None, progress: Progress | None = None) -> SolvedIndex:
    return finish_index(index_rules(ship), Assessor(ship, threads), progress, _NONE)


@collector_paused()
def finish_index(
    rules: SubdivisionIndex, assessor: Assessor, progress: Progress | None, shortcuts: Shortcuts
) -> SolvedIndex:
    """The index, where some outcomes and some of the assessor's floodings may be known already."""
    ship = assessor.ship
    warnings = ship_warnings(ship)
    zones = rules.damages.zones
    breaches = rules.damages.breaches
    outcomes, times = solve_cases(rules, assessor, breaches, progress, shortcuts)
    main, *further = sets = _trim_sets(ship, breaches, outcomes)
    scope = applicability(ship)
    own = [*(check for each in sets for check in index_checks(rules, each)), *time_checks(ship, times)]
    deepest = dict.fromkeys(conditions["deepest"] for conditions in ship.condition_sets.values())
    fore_peak = fore_peak_checks(
        ship, assessor, [c for each in deepest for c in fore_peak_conditions(ship, each)]
    )
    checks = (*in_scope(scope, [*own, *standing_checks(ship)]), *fore_peak)
    status = verdict((check.status for check in checks), scope)
    warnings += result_warnings(ship, main.cases, _pitched(sets, breaches, outcomes))
    stepped = None
    chosen = ship.spec.index.stepped_decks
    if not shortcuts.is_brief and (other := _other_interpretation(rules, assessor, outcomes)):
        by_levels, by_lowest = (sets, other) if chosen == "levels" else (other, sets)
        stepped = SteppedDecks(chosen, by_levels[0].attained, by_lowest[0].attained)
        if _meets(rules, sets) != _meets(rules, other):
            doubt = Message(
                "index.stepped", clause=probability.DECK_CLAUSE, levels=stepped.levels, lowest=stepped.lowest
            )
            warnings.append(in_file(ship.source, doubt))
    given = {s.name: s.given_permeability for s in ship.compartments if s.given_permeability is not None}
    result = IndexResult(
        subdivision_length=rules.damages.length,
        breadth=ship.breadth,
        required=rules.required,
        attained=main.attained,
        partial=main.partial,
        passes=status == "pass",
        verdict=status,
        checks=checks,
        fore_peak=fore_peak,
        applicability=scope,
        conditions=main.conditions,
        zone_limits=(*(zone.aft for zone in zones), zones[-1].forward),
        given_permeabilities=given,
        tanks=rules.tanks,
        stepped_decks=stepped,
        warnings=tuple(warnings),
        trim_sets=tuple(further),
        cases=main.cases,
        floodings=() if shortcuts.is_brief else tuple([each.result for each in outcomes.values()]),
    )
    return SolvedIndex(result, breaches, outcomes, assessor)
