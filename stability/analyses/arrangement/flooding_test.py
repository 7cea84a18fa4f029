"""Floodings at the summer draught that must leave the deck dry [C 2.2.1.1-3, C 2.2.1.4, C 2.3.3.1]."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from hullgeom.solid import Floats, Point
from stability.analyses.arrangement.layout import Survey
from stability.analyses.assessment.reasons import what_limits
from stability.analyses.assessment.survival import WHOLE_CURVE, Assessor, Survival
from stability.damages.box import flooded_by_name
from stability.flooding.damage_case import intact_state
from stability.flooding.waterplane import sea_around
from stability.rules.check import Check, holds, needs_data, not_applicable
from stability.rules.classnk import bulkheads as rule
from stability.rules.solas.permeability import CARGO_USES


def _permeabilities(survey: Survey) -> tuple[float, ...]:
    """Those of the flooding test. A hold is empty unless its cargo is stated."""
    shares = [
        rule.EMPTY if each.use in CARGO_USES else each.permeability("deepest") for each in survey.spaces
    ]
    for cargo in survey.facts.cargo:
        for number in survey.named([cargo.space]):
            space = survey.spaces[number]
            if (stowed := (cargo.volume or 0.0) / space.solid.volume) > 1:
                raise survey.ship.error(
                    f'arrangement.cargo: "{space.name}" holds only {space.solid.volume:,.1f} m³. Correct volume.'
                )
            shares[number] = rule.flooding_test_permeability(cargo.kind, stowed)
    return tuple(shares)


def _least_freeboard(survival: Survival, deck: Floats) -> tuple[float, Point]:
    """Over the ways in which the flooding may end."""
    found = []
    for stage in [stage for stage in survival.stages if stage.state.is_last] or survival.stages:
        sea = sea_around(stage.state.flooding, stage.residual)
        heights = (deck - sea.point) @ np.array(sea.up)
        x, y, z = deck[heights.argmin()].tolist()
        found.append((float(heights.min()), (x, y, z)))
    return min(found)


def deck_stays_dry(
    survey: Survey, clause: str, floodings: Sequence[tuple[str, Collection[int]]], remedy: str
) -> list[Check]:
    """A check for each subject and its flooded spaces. `actual` is the deck's least height above the sea."""
    missing = "particulars.freeboard_deck" if math.isinf(survey.deck.height) else None
    if missing := missing or survey.missing_loading(["deepest"]):
        return [needs_data(clause, subject, missing) for subject, _ in floodings[:1]]
    ship, deck = survey.ship, survey.deck.corners()
    # The index may take a tank as full because s is then lower. Here it is the deepest waterline that counts.
    index = ship.spec.index.model_copy(update={"tanks": "empty"})
    ship = replace(ship, spec=ship.spec.model_copy(update={"index": index}))
    intact = intact_state(ship, replace(ship.condition("deepest"), trim=0.0))
    intact = replace(intact, permeabilities=_permeabilities(survey))
    damages = [(intact, flooded_by_name(ship, tuple(sorted(spaces)))) for _, spaces in floodings]
    survivals = Assessor(ship, WHOLE_CURVE, survey.threads).survive(damages)
    return [
        _verdict(survey, Check(clause, subject, "fail", 0.0, None, None, "", remedy), spaces, survival, deck)
        for (subject, spaces), survival in zip(floodings, survivals, strict=True)
    ]


def _verdict(
    survey: Survey, failed: Check, spaces: Collection[int], survival: Survival, deck: Floats
) -> Check:
    flooded, at = f"with {survey.label(survival.reached | set(spaces))} flooded", survey.centre(min(spaces))
    if lost := [stage for stage in survival.stages if stage.residual.fate != "floats"]:
        return replace(failed, detail=f"{flooded}, the ship {what_limits(lost[0])}", at=at)
    height, (x, y, _) = _least_freeboard(survival, deck)
    detail = f"{flooded}, the deck is lowest at x = {x:.2f}, y = {y:.2f}"
    check = replace(failed, actual=height, margin=height, detail=detail, at=at)
    return replace(check, status="pass", remedy="") if height > 0 else check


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
