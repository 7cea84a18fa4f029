"""Floodings at the summer draught that must leave the deck dry [C 2.2.1.1-3, C 2.2.1.4, C 2.3.3.1]."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from hullgeom.solid import Floats
from stability.analyses.arrangement.layout import Layout, missing_loading
from stability.analyses.assessment.reasons import FATES
from stability.analyses.assessment.worst import Worst
from stability.damages.box import flooded_by_name
from stability.flooding.loading_condition import index_condition
from stability.flooding.waterplane import clearances
from stability.message import Message, in_metres, joined
from stability.rule_sets.dry_deck import dry_deck
from stability.rules.check import Check, Requirement
from stability.rules.classnk import bulkheads as rule
from stability.rules.solas.permeability import CARGO_USES


def deck_stays_dry(
    layout: Layout, floodings: Sequence[tuple[Requirement, Collection[int]]], remedy: Message
) -> list[Check]:
    """A check for each requirement and its flooded spaces. `actual` is the deck's least height above the sea."""
    first, _ = floodings[0]
    missing = "particulars.freeboard_deck" if math.isinf(layout.deck.height) else None
    if missing := missing or missing_loading(layout.ship, ["deepest"]):
        return [first.needs_data(missing)]
    ship = layout.ship
    deck = layout.deck.corners()
    damages = [flooded_by_name(ship, tuple(sorted(spaces))) for _, spaces in floodings]
    rules = dry_deck(ship, first.clause, deck, damages)
    condition = index_condition(ship, replace(ship.condition("deepest"), trim=0.0))
    found = layout.assessor.worst(rules, condition, rules.damages(condition))
    return [
        _check(layout, asked, worst, deck, remedy) for (asked, _), worst in zip(floodings, found, strict=True)
    ]


def _check(layout: Layout, asked: Requirement, worst: Worst, deck: Floats, remedy: Message) -> Check:
    assert worst.survival is not None
    residual = worst.survival.worst.residual
    flooded = layout.label(worst.survival.reached.union(worst.damage.spaces))
    if residual.fate == "floats":
        x, y, _ = deck[clearances(layout.ship, residual, deck).argmin()].tolist()
        detail = Message("bulkheads.deck_lowest", names=flooded, n=x, n2=y)
    else:
        detail = Message("bulkheads.lost", names=flooded, text=FATES[residual.fate])
    return worst.check(asked._replace(at=layout.centre(min(worst.damage.spaces))), detail, remedy)


def flooding_test(layout: Layout) -> Check:
    """The worst of the compartments but the engine room, each flooded alone."""
    subject = in_metres(Message("bulkheads.flooding_test"), Message("data.deck_dry"))
    asked = Requirement("flooding_test", rule.FLOODING_TEST, subject, condition="deepest")
    if layout.engine_rooms is None:
        return asked.needs_data("arrangement.engine_rooms")
    spaces = [number for number in range(len(layout.spaces)) if number not in layout.engine_rooms]
    if not spaces:
        return asked.not_applicable(Message("bulkheads.only_engine_room"))
    checks = deck_stays_dry(layout, [(asked, [n]) for n in spaces], Message("bulkheads.divide"))
    if checks[0].status == "needs_data":
        return checks[0]
    unstated = layout.used_as(*CARGO_USES) - layout.named(each.space for each in layout.facts.cargo)
    failing = {n: check for n, check in zip(spaces, checks, strict=True) if check.status == "fail"}
    if failing and failing.keys() <= unstated:
        detail = Message("bulkheads.cargo_unstated", names=layout.label(failing))
        return asked.needs_data("arrangement.cargo", detail=detail)
    certain = [check for number, check in failing.items() if number not in unstated]
    return min(certain or checks, key=lambda check: -math.inf if check.actual is None else check.actual)


def gland_checks(layout: Layout) -> Iterator[Check]:
    asked = Requirement("glands", rule.GLANDS, Message("bulkheads.glands"))
    if layout.facts.glands is None:
        yield asked.needs_data("arrangement.glands")
    elif not layout.facts.glands:
        yield asked.not_applicable(Message("bulkheads.no_gland"))
    floodings = []
    for space in sorted(layout.named(layout.facts.glands)):
        asked = layout.of_spaces("glands", rule.GLANDS, "bulkheads.gland_in", [space])
        # A rudder stock may rise in a trunk to a gland above the water.
        if layout.is_above_water(space) and not layout.is_at_stern(space):
            detail = joined(", ", Message("bulkheads.above_water"), Message("bulkheads.not_over_rudder"))
            yield asked.holds(False, detail, Message("bulkheads.name_gland"))
        else:
            subject = in_metres(asked.subject, Message("data.deck_dry"))
            floodings.append(
                (asked._replace(key="gland_flooding", subject=subject, at=None, condition="deepest"), [space])
            )
    if floodings:
        yield from deck_stays_dry(layout, floodings, Message("bulkheads.enclose_gland"))
