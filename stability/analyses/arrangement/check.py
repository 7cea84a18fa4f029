"""Whether the watertight arrangement complies, paragraph by paragraph."""

from collections.abc import Iterator
from dataclasses import dataclass

from hullgeom.solid import Interval
from stability._arguments import Progress
from stability.analyses.arrangement import cofferdams, main_bulkheads
from stability.analyses.arrangement import collision_bulkhead as collision
from stability.analyses.arrangement.collision_extension import extension_checks
from stability.analyses.arrangement.domestic import domestic_checks
from stability.analyses.arrangement.double_bottom import Bottom, bottom_checks
from stability.analyses.arrangement.flooding_test import gland_checks
from stability.analyses.arrangement.hold_bulkheads import STRENGTH, hold_bulkhead_checks
from stability.analyses.arrangement.layout import Survey
from stability.analyses.arrangement.notes import survey_notes
from stability.analyses.arrangement.structure import structure_checks
from stability.analyses.assessment.verdict import applicability
from stability.analyses.doors import DoorResults, door_checks, door_results
from stability.analyses.index.damage_waterplanes import Contributing
from stability.model.ship import Ship
from stability.rules.check import Check, is_met
from stability.rules.solas.scope import PASSENGER

_ORDER = ("fail", "needs_data", "pass", "not_applicable")


@dataclass(frozen=True)
class FoundBulkhead:
    """`span` is its extent in x, with its steps. It is tight from side to side up to z = `top`."""

    x: float
    span: Interval
    top: float
    reaches_deck: bool


@dataclass(frozen=True)
class CheckResult:
    """`passes` is true only if no check fails or needs data. `length` is Lf, `rule_length` LC, `breadth` B'."""

    passes: bool
    length: float
    rule_length: float
    breadth: float
    collision_band: Interval
    bulkheads: tuple[FoundBulkhead, ...]
    checks: tuple[Check, ...]
    closures: DoorResults | None  # None with no door or opening, or where the index cannot be run
    warnings: tuple[str, ...]


def _floodings_for_doors(survey: Survey) -> Contributing | None:
    ship = survey.ship
    has_openings = ship.outfit.doors or ship.openings or ship.outfit.connections
    return survey.contributing if has_openings and not survey.missing_loading() else None


def _checks(survey: Survey, floodings: Contributing | None) -> Iterator[Check]:
    bottom = Bottom(survey)
    yield from collision.position_checks(survey)
    yield from extension_checks(survey)
    yield from collision.survival_checks(survey)
    yield collision.flammables_check(survey)
    yield from main_bulkheads.aft_peak_checks(survey)
    yield from main_bulkheads.engine_room_checks(survey)
    yield from hold_bulkhead_checks(survey)
    yield from main_bulkheads.height_checks(survey)
    yield from main_bulkheads.duct_checks(survey)
    yield from cofferdams.fresh_water_checks(survey)
    yield from cofferdams.crew_space_checks(survey)
    yield from door_checks(survey.ship, floodings)
    yield from gland_checks(survey)
    yield from bottom_checks(survey, bottom)
    yield from structure_checks(survey, bottom)
    yield from domestic_checks(survey)


def check(
    ship: Ship, *, closures: bool = True, threads: int | None = None, progress: Progress | None = None
) -> CheckResult:
    """Bulkheads, cofferdams, doors and the double bottom, against C 2.2 and C 2.4. Failures come first.

    `closures=False` leaves out the table of heads and of the loss in A for each open door. No check changes.
    """
    if not ship.compartments:
        raise ship.error(
            "compartments is missing. The checks need compartments that fill the hull: add them."
        )
    if ship.spec.particulars.ship_type == PASSENGER:
        raise ship.error(
            'particulars.ship_type is "passenger", and Floodline has only the rules for cargo ships. '
            "Use a program made for passenger ships."
        )
    return check_surveyed(Survey(ship, threads, progress), closures=closures)


def check_surveyed(survey: Survey, *, closures: bool = True) -> CheckResult:
    ship, threads = survey.ship, survey.threads
    floodings = _floodings_for_doors(survey)
    checks = tuple(sorted(_checks(survey, floodings), key=lambda each: _ORDER.index(each.status)))
    notes = [f"the flooding test is met, but {STRENGTH}." for each in checks if STRENGTH in each.detail]
    notes += [*collision.stem_notes(survey), *survey_notes(survey)]
    is_by_index = applicability(ship).applies and not survey.missing_loading()
    warnings = survey.contributing.index.warnings if is_by_index else ship.warnings
    return CheckResult(
        all(map(is_met, checks)),
        ship.length,
        ship.rule_length,
        ship.breadth,
        survey.band.limits,
        tuple(FoundBulkhead(each.x, each.span, each.top, each.reaches_deck) for each in survey.bulkheads),
        checks,
        door_results(ship, floodings, threads=threads) if floodings and closures else None,
        (*warnings, *(f"{ship.source}: {note}" for note in notes)),
    )
