"""A unit's plots, as cards of one size: one to a picture in its report, and all together for --plot."""

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from stability.analyses.offshore.cases import KINDS
from stability.analyses.offshore.results import AllowableKg, MomentCurve, OffshoreResult, UnitCondition
from stability.model.ship import Ship
from stability.reports.drawing.palette import ALARM
from stability.reports.plans.unit_shapes import Plan, plan_at
from stability.reports.results.checks import verdict
from stability.reports.results.offshore.plots import draw_allowable, draw_moments, draw_several
from stability.reports.results.offshore.polar_plot import draw_margins
from stability.reports.results.offshore.tables import split_curves
from stability.reports.translate import Words, versions

Card = Callable[[Figure | SubFigure], None]

_WIDTH = 8.0  # inches, as are the next two
_HEIGHT = 4.9
_HEAD = 0.7
_MOST_CONDITIONS = 8
_MOST_LABELS = 40
_LEFT = (0.125, 0.35, 0.395, 0.49)
_RIGHT = (0.6, 0.31, 0.33, 0.52)
_WHOLE = (0.125, 0.3, 0.835, 0.58)


def _heading(card: Figure | SubFigure, text: str) -> None:
    card.text(0.01, 0.985, text, weight="bold", va="top")


def _legend(card: Figure | SubFigure, axes: Axes, x: float, columns: int = 1) -> None:
    handles, labels = axes.get_legend_handles_labels()
    last = slice(-_MOST_LABELS, None)
    style = {"frameon": False, "fontsize": 7, "labelspacing": 0.25, "ncols": columns}
    corner = (x, 0.245 if columns == 1 else 0.2)
    card.legend(handles[last], labels[last], loc="upper left", bbox_to_anchor=corner, **style)


def _curve_title(words: Words, curve: MomentCurve) -> str:
    lines = [str(words("unit.plot.axis", azimuth=round(curve.azimuth, 1) % 360))]
    if curve.flooded:
        flooded = versions(words("unit.plot.flooded", names=", ".join(curve.flooded)))[0]
        lines += textwrap.wrap(flooded, 62, max_lines=2, placeholder=" …")
    return "\n".join(lines)


def _kind_card(
    words: Words, condition: UnitCondition, kind: str | None, plan: Plan, card: Figure | SubFigure
) -> None:
    is_asked = all(each.applies for each in condition.damages if each.kind == kind)
    heading = "unit.plot.heading" if is_asked else "unit.plot.for_information"
    _heading(card, words(heading, name=condition.name, kind=words.engine(KINDS[kind])))
    if curve := next((each for each in condition.curves if each.kind == kind), None):
        draw_moments(left := card.add_axes(_LEFT), words, curve)
        left.set_title(_curve_title(words, curve), size=8)
        _legend(card, left, 0.06)
    else:
        card.text(0.3, 0.6, "\n".join(versions(words("unit.plot.no_curve"))), ha="center", color=ALARM)
    if criteria := [each for each in condition.directions if each.kind == kind]:
        draw_margins(right := card.add_axes(_RIGHT), words, plan, criteria)
        card.text(0.765, 0.88, "\n".join(versions(words("unit.plot.margins"))), ha="center", size=8)
        _legend(card, right, 0.58 if len(words.languages) == 1 else 0.47)
    elif curve:
        card.text(0.765, 0.6, "\n".join(versions(words("unit.plot.no_margins"))), ha="center")
    if lost := sum(each.kind == kind and each.fate != "floats" for each in condition.damages):
        card.text(0.01, 0.95, words("unit.plot.lost", count=lost), va="top", size=8, color=ALARM)


def kind_cards(words: Words, ship: Ship, condition: UnitCondition) -> Iterator[Card]:
    """Intact, and each kind of damage that it has."""
    plan = plan_at(ship, condition.draught)
    for kind in dict.fromkeys([None, *(each.kind for each in condition.damages)]):
        yield partial(_kind_card, words, condition, kind, plan)


def _asked_card(words: Words, name: str, curves: Sequence[MomentCurve], card: Figure | SubFigure) -> None:
    _heading(card, words("unit.plot.heading", name=name, kind=words("unit.plot.asked")))
    draw_several(axes := card.add_axes(_WHOLE), words, curves)
    _legend(card, axes, 0.08, 8)


def allowable_card(words: Words, limits: Sequence[AllowableKg], card: Figure | SubFigure) -> None:
    _heading(card, words("unit.allowable.title"))
    draw_allowable(axes := card.add_axes(_WHOLE), words, limits)
    _legend(card, axes, 0.08, 2)


def alone(card: Card) -> Figure:
    card(figure := Figure(figsize=(_WIDTH, _HEIGHT), constrained_layout=False))
    return figure


def _cards(words: Words, ship: Ship, shown: Sequence[UnitCondition], asked: int) -> Iterator[Card]:
    for condition in shown:
        yield from kind_cards(words, ship, condition)
        if curves := split_curves(condition, asked)[1]:
            yield partial(_asked_card, words, condition.name, curves)


def offshore_plot(ship: Ship, result: OffshoreResult, asked: int) -> Figure:
    """`asked` counts the axes about which intact curves were asked for."""
    words = Words()
    shown = result.conditions
    notes = []
    if len(shown) > _MOST_CONDITIONS:
        notes.append(words("unit.plot.some", shown=_MOST_CONDITIONS, count=len(shown)))
        shown = tuple(sorted(shown, key=lambda each: each.passes)[:_MOST_CONDITIONS])
    cards = list(_cards(words, ship, shown, asked))
    cards += [partial(allowable_card, words, result.allowable_kg)] if result.allowable_kg else []
    columns = 3 if len(cards) == 3 * len(shown) + bool(result.allowable_kg) else 2
    rows = math.ceil(len(cards) / columns)
    figure = Figure(figsize=(columns * _WIDTH, rows * _HEIGHT + _HEAD), constrained_layout=False)
    grid = figure.add_gridspec(rows + 1, columns, height_ratios=[_HEAD, *[_HEIGHT] * rows])
    head = figure.add_subfigure(grid[0, :])
    head.text(0.5, 0.6, f"{ship.name}. {verdict(result)}", ha="center", size=12, weight="bold")
    head.text(0.5, 0.25, " ".join([words("unit.axes"), *notes]), ha="center")
    for place, card in enumerate(cards):
        card(figure.add_subfigure(grid[1 + place // columns, place % columns]))
    return figure
