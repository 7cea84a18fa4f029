"""The attained subdivision index."""

import functools
import math
from collections.abc import Container, Sequence
from typing import NamedTuple

import numpy as np

from stability._arguments import Progress
from stability._deferred import deferred
from stability._gc import collector_paused
from stability.analyses.assessment.citing import in_own_rules
from stability.analyses.assessment.survival import Assessor
from stability.analyses.assessment.verdict import applicability, in_scope, index_rules, verdict
from stability.analyses.index.checks import index_checks, standing_checks, time_checks
from stability.analyses.index.fore_peak import fore_peak_checks, fore_peak_conditions
from stability.analyses.index.outcomes import Outcomes
from stability.analyses.index.results import (
    ByDraught,
    DamageCase,
    IndexResult,
    PassengerBasis,
    SteppedDecks,
    TrimSetResult,
)
from stability.analyses.index.stated_damages import stated_damage_checks
from stability.analyses.index.terms import Key, Terms
from stability.analyses.index.warnings import result_warnings, ship_warnings
from stability.analyses.intact.hydrostatics import describe_condition
from stability.damages.zonal.breaches import Breach
from stability.damages.zonal.stepped_decks import has_steps
from stability.flooding.loading_condition import index_conditions
from stability.message import Message, in_file
from stability.model.ship import Ship
from stability.rule_sets.cargo_index import SubdivisionIndex
from stability.rule_sets.passenger_index import factor_on_r, formula_year, heeling_moments
from stability.rules.solas import probability, required
from stability.rules.solas.survival import NOTABLE_PITCH


class SolvedIndex(NamedTuple):
    """The index, with the working that other analyses go on from."""

    result: IndexResult
    breaches: Sequence[Breach]  # in the order of each set of trims' cases
    outcomes: Outcomes
    assessor: Assessor


class Shortcuts(NamedTuple):
    """Work that an index may be spared."""

    is_brief: bool = False  # only what the cases need is solved, and no `floodings` are listed
    likely_lost: Container[Key] = ()  # a guess for a brief index, which changes only how long it takes


_NONE = Shortcuts()


def solve_cases(
    rules: SubdivisionIndex,
    assessor: Assessor,
    breaches: Sequence[Breach],
    progress: Progress | None = None,
    shortcuts: Shortcuts = _NONE,
) -> Outcomes:
    """Each distinct damage of the breaches."""
    ship = assessor.ship
    outcomes = Outcomes(rules, assessor, Terms(ship, breaches))
    # A device's time counts in every extent that the ship survives, even in a case that is lost.
    if shortcuts.is_brief and all(each.kind != "cross_flooding" for each in ship.outfit.connections):
        outcomes.solve_until_lost(shortcuts.likely_lost)
    else:
        outcomes.solve(np.arange(len(outcomes.s)), progress)
    return outcomes


def trim_set_results(
    ship: Ship, outcomes: Outcomes, cases: Sequence[tuple[DamageCase, ...]]
) -> list[TrimSetResult]:
    partials = outcomes.terms.partial_indices(outcomes.s)
    return [
        TrimSetResult(
            name,
            required.attained_index(partial),
            ByDraught(**partial),
            tuple(describe_condition(ship, condition) for condition in conditions.values()),
            own,
        )
        for (name, conditions), partial, own in zip(ship.condition_sets.items(), partials, cases, strict=True)
    ]


def _meets(rules: SubdivisionIndex, sets: Sequence[TrimSetResult]) -> bool:
    return all(check.status == "pass" for each in sets for check in index_checks(rules, each))


def _other_interpretation(
    rules: SubdivisionIndex, assessor: Assessor, known: Outcomes
) -> list[TrimSetResult] | None:
    """The index with stepped decks read the other way, if that gives other cases."""
    ship = assessor.ship
    if not has_steps(rules.damages.zones, ship.waterline("light").draught, ship.hull.solid.tolerance):
        return None
    other = rules.damages.breaches_by("levels" if ship.spec.index.stepped_decks == "lowest" else "lowest")
    if other == rules.damages.breaches:
        return None
    outcomes = Outcomes(rules, assessor, Terms(ship, other))
    found = dict(zip(known.terms.keys, known.s.tolist(), strict=True))
    outcomes.s[:] = [found.get(key, math.nan) for key in outcomes.terms.keys]
    outcomes.solve(np.arange(len(outcomes.s)))
    return trim_set_results(ship, outcomes, [()] * len(ship.condition_sets))


def _pitched(outcomes: Outcomes) -> dict[int, float]:
    """The greatest pitch of each case that counts, in degrees, where it is enough to be named."""
    terms = outcomes.terms
    s = outcomes.s
    pitches = np.where(s > 0, np.degrees(outcomes.pitch), 0.0)[terms.extents].max(axis=1)
    steep = np.flatnonzero((s[terms.governing(s)] > 0) & (pitches > NOTABLE_PITCH))
    return dict(zip((steep + 1).tolist(), pitches[steep].tolist(), strict=True))


def _basis(ship: Ship, rules: SubdivisionIndex) -> PassengerBasis | None:
    if not (aboard := ship.complement):
        return None
    return PassengerBasis(
        aboard.edition,
        aboard.persons,
        aboard.passengers,
        aboard.is_special_purpose,
        ship.names_of(rules.marked),
        formula_year(aboard),
        factor_on_r(aboard),
        {name: heeling_moments(aboard, each) for name, each in index_conditions(ship).items()},
    )


@collector_paused()  # until the working is dropped, so that only the result is searched
def attained_index(
    ship: Ship, *, threads: int | None = None, progress: Progress | None = None
) -> IndexResult:
    """The attained subdivision index, and the verdict [C 2.3.2; SOLAS II-1/6 to 8].

    A = 0.4·As + 0.4·Ap + 0.2·Al, where each partial index is Σ p·v·s over the damages, as the mean of the two
    sides. The ship needs A ≥ R, each partial index ≥ 0.5·R, and s = 1 with its fore peak flooded. A passenger
    or special purpose ship has its own R and s, needs 0.9·R at each draught, and must survive some stated damages.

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
        If the ship lacks what the index needs.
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
    """The index, where some of the assessor's floodings may be known already."""
    ship = assessor.ship
    warnings = ship_warnings(ship)
    zones = rules.damages.zones
    breaches = rules.damages.breaches
    outcomes = solve_cases(rules, assessor, breaches, progress, shortcuts)
    listing = outcomes.listing
    makers = [functools.partial(listing.cases, place) for place in range(len(ship.condition_sets))]
    cases = [deferred(len(breaches), make, functools.partial(make, only_losing=True)) for make in makers]
    main, *further = sets = trim_set_results(ship, outcomes, cases)
    scope = applicability(ship)
    own = [
        *(check for each in sets for check in index_checks(rules, each)),
        *time_checks(ship, outcomes.times),
    ]
    deepest = dict.fromkeys(conditions["deepest"] for conditions in ship.condition_sets.values())
    fore_peak = fore_peak_checks(
        ship, assessor, [c for each in deepest for c in fore_peak_conditions(ship, each)]
    )
    own += stated_damage_checks(assessor, outcomes)
    checks = in_own_rules(ship, (*in_scope(scope, [*own, *standing_checks(ship, rules)]), *fore_peak))
    status = verdict((check.status for check in checks), scope)
    warnings += result_warnings(ship, breaches, _pitched(outcomes))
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
        fore_peak=in_own_rules(ship, fore_peak),
        applicability=scope,
        conditions=main.conditions,
        zone_limits=(*(zone.aft for zone in zones), zones[-1].forward),
        given_permeabilities=given,
        tanks=rules.tanks,
        stepped_decks=stepped,
        warnings=in_own_rules(ship, tuple(warnings)),
        trim_sets=tuple(further),
        cases=cases[0],
        floodings=() if shortcuts.is_brief else deferred(len(outcomes), listing.floodings),
        passengers=_basis(ship, rules),
    )
    return SolvedIndex(result, breaches, outcomes, assessor)
