"""The cells of the damage consequence diagram, and the sketch of one case."""

import math

import numpy as np
import pytest

import stability
from stability.analyses.damage_control.consequence_diagram import lattices, level_of
from stability.errors import InputError
from stability.reports.drawing.sheet import LINES
from stability.reports.plans.damage_sketch import Sketcher
from tests.support.drawn import dossier_of
from tests.support.ships import INF, box_ship, space, write_ship


@pytest.fixture(scope="module")
def winged(tmp_path_factory):
    """Zone 2 has wings 2 m wide and a deck at 7 m. Its hold is too large to lose."""
    spaces = [
        space("Aft", x=[0, 10]),
        space("Wing", x=[10, 80], y=[8, INF], z=[0, 7], mirror=True),
        space("Hold", x=[10, 80], y=[-8, 8], z=[0, 7]),
        space("Tween", x=[10, 80], z=[7, 10]),
        *(space(f"Fore {x}", x=[x, x + 10]) for x in (80, 90)),
    ]
    ship = stability.load_ship(write_ship(tmp_path_factory.mktemp("w") / "ship.toml", box_ship(spaces)))
    return ship, dossier_of(ship)


def _cell(lattice, first, last):
    return next(cell for cell in lattice.cells if (cell.first, cell.last) == (first, last))


def test_levels():
    assert [level_of(s) for s in (0, 1e-12, 0.9999, 1)] == ["critical", "limited", "limited", "reasonable"]


def test_each_cell_has_the_least_s_of_its_run(winged):
    index = winged[1].index
    found = lattices(winged[1])
    assert [each.condition.name for each in found] == ["deepest", "partial", "light"]
    for lattice in found:
        for cell in lattice.cells:
            run = (lattice.condition.name, tuple(range(cell.first, cell.last + 1)))
            values = [case.s for case in index.cases if (case.condition, case.zones) == run]
            assert (cell.worst and cell.worst.result.s) == (pytest.approx(min(values)) if values else None)
    assert _cell(found[0], 1, 3).level == "not_calculated", "no damage is 70 m long"


@pytest.mark.parametrize(
    ("penetration", "height", "opened"),
    [
        (1, 6, {"Wing"}),
        (2, 7, {"Wing"}),
        (2.01, 7, {"Wing", "Hold"}),
        (2, 7.01, {"Wing", "Tween"}),
        (50, None, {"Wing", "Hold", "Tween"}),
    ],
)
def test_a_damage_opens_what_lies_within_its_extents(winged, penetration, height, opened):
    cell = _cell(lattices(winged[1], penetration, height)[0], 2, 2)
    assert {name.split()[0] for case in cell.cases for name in case.flooded} == opened
    assert {case.side for case in cell.cases} == {"port", "starboard"}


def test_the_worst_case_gives_its_extents(winged):
    whole, shallow = (lattices(winged[1], *extents)[0] for extents in ((), (1, 6)))
    cell = _cell(whole, 2, 2)
    assert cell.level == "critical"
    assert whole.extents_of(cell.case_of(cell.worst)) == (None, None)
    cell = _cell(shallow, 2, 2)
    assert shallow.extents_of(cell.case_of(cell.worst)) == pytest.approx((2, 7))


@pytest.mark.parametrize("extents", [(0, None), (math.nan, None), (None, math.nan)])
def test_senseless_extents_are_refused(winged, extents):
    with pytest.raises(InputError, match="Give metres"):
        lattices(winged[1], *extents)


def _drawn(sheet, layer):
    """The points of each line on the layer, from the sheet's bottom left corner."""
    lines = ((s.what, origin) for s, origin in sheet.strokes() if s.layer == layer and s.order == LINES)
    return [line.paths[0] + origin for line, origin in lines]


def test_a_sketch_shows_the_flooded_space_and_the_waterline(winged):
    sheet = Sketcher(winged[0]).sheet(["Wing S"], [], (6, 2, 10))
    profile, plan, section = _drawn(sheet, "FLOODED")
    along, across = _drawn(sheet, "WATERLINE")
    metre = np.ptp(profile[:, 0]) / 70
    assert np.ptp(plan[:, 1]) / metre == pytest.approx(2, abs=0.1)
    heights = (np.interp([profile[:, 0].min(), profile[:, 0].max()], *along.T) - profile[:, 1].min()) / metre
    assert heights == pytest.approx([5.2, 6.6], abs=0.1)
    # The starboard wing is on the right, where the water is deeper. The section is at x = 45.
    assert section[:, 0].min() > across[:, 0].mean()
    at_side = (np.interp(section[:, 0].max(), *across.T) - section[:, 1].min()) / (np.ptp(section[:, 1]) / 7)
    assert at_side == pytest.approx(5.9 + 10 * math.tan(math.radians(10)), abs=0.1)


def test_a_sunk_ship_has_no_waterline(winged):
    assert _drawn(Sketcher(winged[0]).sheet(["Hold"], [], None), "WATERLINE") == []
