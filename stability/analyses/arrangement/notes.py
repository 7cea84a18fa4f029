"""What a reader of the checks should know: which stated facts override the model, and what is not checked."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from hullgeom.solid import X
from stability.analyses.arrangement.deck import SLACK
from stability.analyses.arrangement.layout import Survey
from stability.analyses.index.fore_peak import fore_peak_spaces
from stability.model import particulars as dimensions
from stability.model.ship import Ship
from stability.rules.classnk import bulkheads as rule
from stability.rules.solas.permeability import CARGO_USES
from stability.rules.solas.scope import LEAST_LENGTH

_SAME = 1e-3  # A stated dimension within this share of the measured one differs only by the mesh's facets.


def _breadth_notes(ship: Ship) -> Iterator[str]:
    measured = dimensions.breadth(ship.hull.solid, ship.deepest_draught)
    if abs(ship.breadth - measured) > _SAME * measured:
        yield f"particulars.breadth overrides the model: the checks take B' = {ship.breadth:g} m, not {measured:.3f} m."


def _length_notes(ship: Ship) -> Iterator[str]:
    """Without the stock, Lf is known only to be from 96 % to about the whole of its waterline."""
    aft, stem = ship.measured_perpendiculars
    least = stem - aft
    stern, _ = dimensions.freeboard_waterline(ship.hull.solid, ship.given.freeboard_deck)
    most = max(stem - stern, least) if ship.given.rudder_stock is None else least
    if not ship.given.perpendiculars:
        if least < LEAST_LENGTH <= most:
            yield (
                f"Lf is taken as {least:.2f} m, but a rudder stock further aft could make it {LEAST_LENGTH:g} m, "
                "from which the index applies. Give particulars.rudder_stock."
            )
    elif not least * (1 - _SAME) <= ship.length <= most * (1 + _SAME):
        yield (
            f"particulars.perpendiculars overrides the model: the checks take Lf = {ship.length:.3f} m, "
            f"not {least:.3f} m."
        )


def _overridden(survey: Survey, key: str, stated: frozenset[int], modelled: frozenset[int]) -> str:
    found = f"not {survey.label(modelled)}" if modelled else "where it shows none"
    return f"{key} overrides the model: the checks take {survey.label(stated) or 'no space'}, {found}."


def _space_notes(survey: Survey) -> Iterator[str]:
    ship = survey.ship
    rooms = survey.engine_rooms or frozenset()
    largest = survey.modelled_engine_room or frozenset()
    if not largest <= rooms <= survey.used_as("machinery"):
        yield _overridden(survey, "arrangement.engine_rooms", rooms, largest)
    if ship.spec.index.fore_peak:
        index = ship.spec.index.model_copy(update={"fore_peak": None})
        found = frozenset(fore_peak_spaces(replace(ship, spec=ship.spec.model_copy(update={"index": index}))))
        if found != survey.fore_peak:
            yield _overridden(survey, "index.fore_peak", survey.fore_peak, found)
    if own := [n for n, space in enumerate(survey.spaces) if space.given_permeability is not None]:
        yield f"a stated permeability overrides the index's table in {survey.label(own)}."


def _long_hold_notes(survey: Survey) -> Iterator[str]:
    holds = [survey.spaces[number].solid.bounds[X] for number in survey.used_as(*CARGO_USES)]
    gaps = [
        fore - aft
        for aft, fore in pairwise(sorted(each.x for each in survey.bulkheads if each.reaches_deck))
        if fore - aft > rule.LONGEST_HOLD + SLACK and any(a < (aft + fore) / 2 < f for a, f in holds)
    ]
    if gaps:
        yield (
            f"hold bulkheads stand up to {max(gaps):.2f} m apart. Over {rule.LONGEST_HOLD:g} m, the hull needs other "
            "means of transverse strength [C 10.5.1.1-2], which Floodline does not check."
        )


def hold_flooding_notes(ship: Ship) -> Iterator[str]:
    if (ship.spec.particulars.ship_type or "").startswith("bulk_carrier"):
        yield "a bulk carrier's hold flooding under SOLAS XII [C Part 2-2, Annex 1.1] is not checked."


def survey_notes(survey: Survey) -> Iterator[str]:
    yield from _breadth_notes(survey.ship)
    yield from _length_notes(survey.ship)
    yield from _space_notes(survey)
    yield from _long_hold_notes(survey)
    yield from hold_flooding_notes(survey.ship)
