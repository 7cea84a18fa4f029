"""The damage consequence diagram, read back from its pictures and tables."""

from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb

import stability
from stability.analyses.contributing import contributing_stages
from stability.analyses.dossier import Dossier, Missing
from stability.analyses.lattice import shown_s
from stability.reports.diagram_drawing import LOOKS
from stability.reports.documents.diagram import diagram_sections
from stability.reports.documents.model import Gap, walk
from stability.reports.documents.words import Words
from tests.drawn import ODD_NAMES, collisions, texts
from tests.ships import box_ship, space, write_ship


def _dossier(ship):
    return Dossier(ship, contributing_stages(ship, threads=1), Missing("not needed"))


@pytest.fixture(scope="module")
def dossier(tmp_path_factory):
    limits = [0, 8, 8.5, 25, 45, 60, 80, 92, 100]
    spaces = [space(name, x=limits[n : n + 2]) for n, name in enumerate(ODD_NAMES)]
    data = box_ship(spaces, draught=6, kg=7.5, name=ODD_NAMES[0])
    return _dossier(stability.load_ship(write_ship(tmp_path_factory.mktemp("d") / "ship.toml", data)))


def _cells(picture):
    return {
        each.get("data-cell"): each for each in ElementTree.fromstring(picture.svg).findall("*[@data-cell]")
    }


def test_cells_and_rows_give_the_worst_case_of_the_index(dossier):
    levels = set()
    for condition, section in zip(
        ("deepest", "partial", "light"), diagram_sections(dossier, Words())[1:], strict=True
    ):
        picture, table = section.blocks
        cells, rows = _cells(picture), {row[-1]: row for row in table.rows}
        assert len(cells) == 8 * 9 / 2
        for name, cell in cells.items():
            run = (condition, *map(int, name.split("-")))
            cases = {c.number: c for c in dossier.cases if (c.condition, c.zones[0], c.zones[-1]) == run}
            least = min((case.s for case in cases.values()), default=None)
            level = {None: "not_calculated", 0: "critical", 1: "reasonable"}.get(least, "limited")
            assert (cell.get("data-level"), cell.get("fill")) == (level, LOOKS[level].fill)
            levels.add(level)
            if cases:
                case = cases[int(cell.get("data-case"))]
                row = rows.pop(case.number)
                assert (row[0], row[3], row[6]) == (
                    len(case.zones),
                    ", ".join(case.flooded),
                    pytest.approx(least),
                )
        assert not rows
    assert len(levels) == 4


def test_the_picture_states_its_extents_and_keeps_names_as_text(dossier):
    written = texts(diagram_sections(dossier, Words(), 2.5, 7)[1].blocks[0].svg)
    assert (
        "Damage to either side, up to 2.50 m in from the shell and up to 7.00 m above the baseline."
        in written
    )
    assert written[0].startswith(ODD_NAMES[0])
    assert "第1貨物倉" in written


def test_a_missing_shore_service_is_a_gap(dossier):
    assert any(isinstance(block, Gap) for block in walk(diagram_sections(dossier, Words())))


def test_no_lettering_collides(dossier, build):
    many = _dossier(build(box_ship([space(f"Hold {n}", x=[2.5 * n, 2.5 * n + 2.5]) for n in range(40)])))
    for each in (dossier, many):
        assert collisions(diagram_sections(each, Words(["en", "ja"]))[1].blocks[0].svg) == []


def test_levels_and_their_signs_read_in_greyscale():
    """By the contrast ratio of WCAG 2."""

    def contrast(*colours):
        channels = np.array([to_rgb(colour) for colour in colours])
        light = ((channels + 0.055) / 1.055) ** 2.4 @ (0.2126, 0.7152, 0.0722) + 0.05
        return light.max() / light.min()

    assert all(contrast(look.fill, look.ink) >= 4.5 for look in LOOKS.values())
    assert contrast(LOOKS["reasonable"].fill, LOOKS["limited"].fill) > 1.5
    assert contrast(LOOKS["limited"].fill, LOOKS["critical"].fill) > 3


def test_a_limited_s_never_shows_as_0_or_1():
    assert [f"{shown_s(s):.3f}" for s in (0, 0.0001, 0.9999, 1)] == ["0.000", "0.001", "0.999", "1.000"]
