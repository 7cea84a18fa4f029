"""Every case, the working of its p, and the flooding that gives its s."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from operator import attrgetter

from stability.analyses.assessment.reasons import formula_of
from stability.analyses.damage.explanation import cross_flooding_result, stage_result
from stability.analyses.damage_control.report_data import Dossier
from stability.analyses.index.outcomes import Outcome
from stability.analyses.index.results import DamageCase, FloodingResult, TrimSetResult
from stability.analyses.index.working import barrier_of, terms_of_s
from stability.damages.zonal.breaches import SIDES
from stability.reports.document import Block, Cell, Paragraph, Section, Table
from stability.reports.documents.columns import columns, spans
from stability.reports.results.damage import cross_flooding_table
from stability.reports.translate import Words
from stability.rules.solas.required import WEIGHTS

_MOST_NAMES = 4000  # With more in the list of floodings, compartments go by their numbers.
_CASE = "b height p r v heel gz_max range s pvs"
_FLOODING = "flooded reached cut full_tanks timber_lost tank_mu draught trim heel gz_max range s reason"
_CROSSING = "name into water effective_section first_head last_head time"
_PROBABILITY = "x1 x2 b_before b p_run r term_1 term_2 term_3 term_4 p"
_WORKING = attrgetter("x1", "x2", "b_before", "b", "p_run", "r")


class Listings:
    """A flooding's number is its place in `floodings` of `index --json`, from 1."""

    def __init__(self, dossier: Dossier, words: Words) -> None:
        self._dossier = dossier
        self._words = words
        self._ship = dossier.ship
        self._numbers = {id(each): number for number, each in enumerate(dossier.index.floodings, 1)}
        self._governing = dict(
            sorted({self._number(each): each for each in dossier.outcomes.values()}.items())
        )
        self._by_name = sum(len(each.result.flooded) for each in self._governing.values()) <= _MOST_NAMES
        self._condition = cache(words.condition)
        self._max = words("common.max").versions[0]
        self._sides = {side: words.term("common.side", side) for side in SIDES}

    def _number(self, outcome: Outcome) -> int:
        return self._numbers[id(outcome.result)]

    def _figures(self, case: DamageCase) -> list[Cell]:
        r = self._dossier.penetrations[barrier_of(case)].r
        terms = terms_of_s(self._dossier.outcomes[case.number].survival.worst)
        height = self._max if case.height is None else float(case.height)
        return [float(case.b), height, case.p, r, case.v, *terms, case.s, case.p * case.v * case.s]

    def _side(self, caption: str, cases: Sequence[DamageCase]) -> Iterator[Block]:
        rows = []
        for case in cases:
            outcome = self._dossier.outcomes[case.number]
            mark = "*" if formula_of(outcome.survival.worst) == "s_intermediate" else ""
            rows.append(
                [case.number, spans(case.zones), *self._figures(case), f"F{self._number(outcome)}{mark}"]
            )
        yield Table(columns(self._words, f"case zones {_CASE} flooding"), rows, caption)
        share = math.fsum(c.p * c.v for c in cases)
        total = math.fsum(c.p * c.v * c.s for c in cases)
        yield Paragraph(f"Σ p·v = {share:.6f}    Σ p·v·s = {total:.6f}", "formula")

    def _draught(self, trims: TrimSetResult, level: str, name: str) -> Section:
        words = self._words
        cases = [case for case in trims.cases if case.condition == name]
        title = self._condition(level)
        if len(self._dossier.trim_sets) > 1:
            title = words.join([title, words.trims(trims.name)])
        blocks: list[Block] = []
        for side in SIDES:
            blocks += self._side(words.join([title, self._sides[side]]), [c for c in cases if c.side == side])
        blocks.append(Paragraph(words("report.cases.partial", partial=trims.partial[level])))
        return Section(title, blocks)

    def _probabilities(self, side: str) -> list[list[Cell]]:
        return [
            [spans(run.zones), *map(float, (*_WORKING(run), *run.terms, run.p))]
            for run in self._dossier.penetrations.values()
            if run.side == side
        ]

    def _probability_section(self) -> Section:
        words = self._words
        rows = {side: self._probabilities(side) for side in SIDES}
        heads = columns(words, f"zones {_PROBABILITY}")
        port, starboard = (
            [[round(c, 9) if isinstance(c, float) else c for c in row] for row in each]
            for each in rows.values()
        )
        tables = [Table(heads, own, self._sides[side]) for side, own in rows.items()]
        if port == starboard:
            tables = [Table(heads, rows["port"], words("report.probabilities.both"))]
        return Section(
            words("report.probabilities.title"), [words.note("report.probabilities.note"), *tables]
        )

    def _spaces(self, names: Sequence[str]) -> str:
        return (
            ", ".join(names) if self._by_name else spans(self._ship.space_numbers[name] + 1 for name in names)
        )

    def _flooded(self, result: FloodingResult) -> str:
        words = self._words
        opened = self._spaces(result.flooded)
        notes = [
            words(f"report.floodings.{key}", names=names)
            for key, names in (
                ("reached", self._spaces(result.reached)),
                ("cut", ", ".join(result.cut)),
                ("full", self._spaces(result.full_tanks)),
                ("timber_lost", result.timber_lost),
            )
            if names
        ]
        return words.join([opened or words("common.none"), *notes], "; ")

    def _flooding_section(self) -> Section:
        words = self._words
        heads = columns(self._words, "flooding flooded tank_mu draught trim heel s reason")
        blocks: list[Block] = [words.note("report.floodings.note")]
        if not self._by_name:
            blocks.append(words.note("report.floodings.by_number"))
        for name, group in groupby(self._governing.items(), lambda each: each[1].result.condition):
            rows = [self._flooding_row(number, outcome.result) for number, outcome in group]
            blocks.append(Table(heads, rows, self._condition(name)))
        return Section(words("report.floodings.title"), [*blocks, *self._slowest()], is_landscape=True)

    def _flooding_row(self, number: int, r: FloodingResult) -> list[Cell]:
        limit = None if r.s >= 1 else self._words.engine(r.reason)
        return [f"F{number}", self._flooded(r), r.tank_permeability, r.draught, r.trim, r.heel, r.s, limit]

    def _crossings(self, only_survived: bool) -> Iterator[list[Cell]]:
        for number, outcome in self._governing.items():
            if outcome.result.s > 0 or not only_survived:
                fillings = (cross_flooding_result(self._ship, each) for each in outcome.survival.fillings)
                yield from (
                    [f"F{number}", *row] for row in cross_flooding_table(fillings).only(_CROSSING).rows
                )

    def _slowest(self) -> Iterator[Section]:
        by_time = sorted(self._crossings(only_survived=True), key=lambda row: row[-1])  # type: ignore[arg-type, return-value]
        if rows := sorted({(row[1], row[2]): row for row in by_time}.values(), key=lambda row: str(row[1])):
            note = self._words.note("report.floodings.slowest_note")
            table = Table(columns(self._words, f"flooding {_CROSSING}"), rows)
            yield Section(self._words("report.floodings.slowest"), [note, table])

    def sections(self) -> list[Section]:
        draughts = [
            self._draught(trims, level, condition.name)
            for trims in self._dossier.trim_sets
            for level, condition in zip(WEIGHTS, trims.conditions, strict=True)
        ]
        cases = Section(self._words("report.cases.title"), [self._words.note("report.cases.note"), *draughts])
        return [self._probability_section(), cases, self._flooding_section()]

    def _all_cases(self) -> Iterator[list[Cell]]:
        for trims in self._dossier.trim_sets:
            name = self._words.trims(trims.name)
            for case in trims.cases:
                outcome = self._dossier.outcomes[case.number]
                where = (
                    name,
                    self._condition(case.condition),
                    self._sides[case.side],
                    case.zones[0],
                    case.zones[-1],
                )
                why = (
                    formula_of(outcome.survival.worst),
                    f"F{self._number(outcome)}",
                    ", ".join(case.flooded),
                )
                yield [case.number, *where, *self._figures(case), *why, self._words.engine(case.reason)]

    def _all_floodings(self) -> Iterator[list[Cell]]:
        for number, r in enumerate(self._dossier.index.floodings, 1):
            names = [", ".join(each) for each in (r.flooded, r.reached, r.cut, r.full_tanks)]
            figures = (r.tank_permeability, r.draught, r.trim, r.heel, r.gz_max_capped, r.range_capped, r.s)
            yield [
                f"F{number}",
                self._condition(r.condition),
                *names,
                self._words.yes_or_no(r.timber_lost),
                *figures,
                self._words.engine(r.reason),
            ]

    def _stages(self) -> Iterator[list[Cell]]:
        for number, outcome in self._governing.items():
            for stage in outcome.survival.stages if len(outcome.survival.stages) > 1 else ():
                each = stage_result(self._ship, stage, outcome.survival.worst)
                figures = (each.time, each.draught, each.trim, *terms_of_s(stage), each.s)
                yield [
                    f"F{number}",
                    self._words.engine(each.name),
                    ", ".join(each.flooded),
                    *figures,
                    formula_of(stage),
                ]

    def tables(self) -> list[Table]:
        """For the workbook. Its floodings include the lesser extents that give no case its s."""
        sides = [[self._sides[side], *row] for side in SIDES for row in self._probabilities(side)]
        case = f"case trims condition side first_zone last_zone {_CASE} formula flooding flooded reason"
        stage = "flooding stage flooded time draught trim heel gz_max range s formula"
        listings = (
            ("cases", case, list(self._all_cases())),
            ("floodings", f"flooding condition {_FLOODING}", list(self._all_floodings())),
            ("probabilities", f"side zones {_PROBABILITY}", sides),
            ("stages", stage, list(self._stages())),
            ("cross-flooding-times", f"flooding {_CROSSING}", list(self._crossings(only_survived=False))),
        )
        return [Table(columns(self._words, keys), rows, name=name) for name, keys, rows in listings if rows]
