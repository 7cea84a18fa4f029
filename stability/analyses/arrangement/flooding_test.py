"""Floodings at the summer draught that must leave the deck dry [C 2.2.1.1-3, C 2.2.1.4, C 2.3.3.1]."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from hullgeom.solid import Floats
from stability.analyses.arrangement.layout import Survey
from stability.analyses.assessment.reasons import FATES
from stability.analyses.assessment.worst import Worst
from stability.damages.box import flooded_by_name
from stability.flooding.loading_condition import index_condition
from stability.flooding.waterplane import clearances
from stability.rule_sets.dry_deck import dry_deck
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.classnk import bulkheads as rule
from stability.rules.solas.permeability import CARGO_USES


def deck_stays_dry(
    survey: Survey, clause: str, floodings: Sequence[tuple[str, Collection[int]]], remedy: str
) -> list[Check]:
    """A check for each subject and its flooded spaces. `actual` is the deck's least height above the sea."""
    missing = "particulars.freeboard_deck" if math.isinf(survey.deck.height) else None
    if missing := missing or survey.missing_loading(["deepest"]):
        return [needs_data(clause, subject, missing) for subject, _ in floodings[:1]]
    ship = survey.ship
    deck = survey.deck.corners()
    damages = [flooded_by_name(ship, tuple(sorted(spaces))) for _, spaces in floodings]
    rules = dry_deck(ship, clause, deck, damages)
    condition = index_condition(ship, replace(ship.condition("deepest"), trim=0.0))
    found = survey.assessor.worst(rules, condition, rules.damages(condition))
    return [
        _check(survey, subject, worst, deck, remedy)
        for (subject, _), worst in zip(floodings, found, strict=True)
    ]


def _check(survey: Survey, subject: str, worst: Worst, deck: Floats, remedy: str) -> Check:
    assert worst.survival is not None
    residual = worst.survival.worst.residual
    detail = f"with {survey.label(worst.survival.reached.union(worst.damage.spaces))} flooded, "
    if residual.fate == "floats":
        x, y, _ = deck[clearances(survey.ship, residual, deck).argmin()]
        detail += f"the deck is lowest at x = {x:.2f}, y = {y:.2f}"
    else:
        detail += f"the ship {FATES[residual.fate]}"
    return worst.check(subject, detail, remedy, survey.centre(min(worst.damage.spaces)))


def flooding_test(survey: Survey) -> Check:
    """The worst of the compartments but the engine room, each flooded alone."""
    subject = "Flooding test: deck above water (m)"
    if survey.engine_rooms is None:
        return needs_data(rule.FLOODING_TEST, subject, "arrangement.engine_rooms")
    spaces = [number for number in range(len(survey.spaces)) if number not in survey.engine_rooms]
    checks = deck_stays_dry(
        survey, rule.FLOODING_TEST, [(subject, [n]) for n in spaces], "Divide that compartment."
    )
    if not checks or checks[0].status == "needs_data":
        return (
            checks[0]
            if checks
            else not_applicable(rule.FLOODING_TEST, subject, "there is only an engine room")
        )
    unstated = survey.used_as(*CARGO_USES) - survey.named(each.space for each in survey.facts.cargo)
    failing = {n: check for n, check in zip(spaces, checks, strict=True) if check.status == "fail"}
    if failing and failing.keys() <= unstated:
        detail = (
            f"the deck goes under if {survey.label(failing)} is flooded empty, and its cargo is not stated"
        )
        return needs_data(rule.FLOODING_TEST, subject, "arrangement.cargo", detail)
    certain = [check for number, check in failing.items() if number not in unstated]
    return min(certain or checks, key=lambda check: -math.inf if check.actual is None else check.actual)


def gland_checks(survey: Survey) -> Iterator[Check]:
    if survey.facts.glands is None:
        yield needs_data(rule.GLANDS, "Glands", "arrangement.glands")
    elif not (spaces := sorted(survey.named(survey.facts.glands))):
        yield not_applicable(
            rule.GLANDS, "Glands", "no moving part pierces the shell below the deepest draught"
        )
    else:
        # A rudder stock may rise in a trunk to a gland above the water.
        unreached = [n for n in spaces if survey.is_above_water(n) and not survey.is_at_stern(n)]
        for space in unreached:
            detail = "that space is wholly above the deepest waterline, and not over the rudder"
            remedy = "Name the space in which the part comes through the shell in arrangement.glands."
            yield holds(
                rule.GLANDS, f"Gland in {survey.label([space])}", False, detail, remedy, survey.centre(space)
            )
        floodings = [
            (f"Gland in {survey.label([n])}: deck above water (m)", [n]) for n in spaces if n not in unreached
        ]
        if floodings:
            yield from deck_stays_dry(survey, rule.GLANDS, floodings, "Enclose the gland in a smaller space.")
