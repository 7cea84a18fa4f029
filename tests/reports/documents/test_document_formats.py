"""The parts under `floodline report`: tables, volumes, files, the inputs' hash and the working of p."""

import errno
import io
import random
import re
from pathlib import Path

import openpyxl
import pypdf
import pytest

import stability
from stability.analyses.damage_control.report_data import compile_dossier
from stability.analyses.index.working import barrier_of, penetrations
from stability.errors import InputError
from stability.reports.document import Column, Document, Gap, Paragraph, Section, Table, walk
from stability.reports.documents.calculation import calculation_report
from stability.reports.documents.calculation.method import readings_in_force
from stability.reports.documents.columns import spans
from stability.reports.drawing import fonts
from stability.reports.files import write_whole
from stability.reports.translate import Words
from stability.reports.writers.pdf import pdf
from stability.reports.writers.pdf_layout import LONG, wrapped
from stability.reports.writers.tabular import csv_file
from stability.reports.writers.volumes import volumes
from stability.reports.writers.workbook import workbook
from stability.shipfile.fingerprint import fingerprint
from tests.support.ships import CASES, INF, box_corners, box_ship, space, write_mesh


def test_wrapping_keeps_every_letter_within_the_width():
    draw = random.Random(1)
    for _ in range(200):
        text, room = "".join(draw.choices("Wi m,（貨物倉）、。", k=draw.randrange(80))), draw.uniform(1, 20)
        lines = wrapped(text, room)
        assert "".join(lines).replace(" ", "") == text.replace(" ", "")
        assert max(fonts.width(line) for line in lines) <= room + 1e-9


def test_the_rows_of_a_long_table_stay_level_whatever_wraps():
    draw = random.Random(2)
    rows = [
        [
            n,
            draw.choice(["", f"a{n}x " + "word " * draw.randrange(30)]),
            Gap("gap") if n == 7 else f"b{n}x",
            n + 0.5,
        ]
        for n in range(LONG + 10)
    ]
    table = Table([Column("No."), Column("Text", share=1), Column("Mark"), Column("Half", decimals=1)], rows)
    content, _ = pdf(Document("name", "Title", [Section("Rows", [table])]), Words(), "Ship", "stamp")
    pages = [
        page.extract_text(extraction_mode="layout") for page in pypdf.PdfReader(io.BytesIO(content)).pages[2:]
    ]
    assert len(pages) > 1
    assert all(re.search(r"No\. +Text +Mark +Half", page) for page in pages)
    found = re.findall(
        r"^ *(\d+) *(?:a(\d+)x[a-z ]*?)? *(?:b(\d+)x|gap) *(\d+)\.5 *$", "\n".join(pages), re.MULTILINE
    )
    assert found == [
        (str(n), str(n) if text else "", "" if n == 7 else str(n), str(n)) for n, text, *_ in rows
    ]


def test_letters_that_no_font_has_are_reported(monkeypatch):
    monkeypatch.setattr(fonts, "installed_fonts", list)
    _, lacking = pdf(Document("name", "Title", [Section("倉", [Paragraph("é")])]), Words(), "Ship", "stamp")
    assert lacking == "倉"
    assert "Noto Sans CJK JP" in fonts.lack_of_font(lacking)


def test_volumes_keep_every_row_in_order():
    table = Table([Column("n")], [[n] for n in range(3000)])
    document = Document(
        "report", "Report", [Section("Short", [Paragraph("a")]), Section("Long", [Section("In", [table])])]
    )
    parts = volumes(document, Words(), most=8000)
    assert [each.name for each, _ in parts][:3] == ["report", "report-2", "report-3"]
    tables = [block for each, _ in parts for block in walk(each.sections) if isinstance(block, Table)]
    assert [row for each in tables for row in each.rows] == table.rows
    assert volumes(document, Words()) == [(document, 0)]


@pytest.mark.parametrize(
    "text", ["=A1", "+1", "-1+1", "@SUM(A1)", " =1", "{=1}", "#N/A", "007", "http://a", "<r>a</r>"]
)
def test_no_text_comes_alive_in_a_spreadsheet(text):
    table = Table([Column("text"), Column("number")], [[text, -1.5]])
    written, number = openpyxl.load_workbook(io.BytesIO(workbook({"a": table}, "stamp")))["a"][2]
    assert (written.value.rstrip(), written.data_type, written.hyperlink, number.value) == (
        text,
        "s",
        None,
        -1.5,
    )
    line = csv_file(table).decode("utf-8-sig").splitlines()[1]
    assert line.removeprefix("'") == f"{text},-1.5"
    assert line.lstrip()[0] not in "=+-@"


@pytest.mark.parametrize("fault", [KeyboardInterrupt, PermissionError(errno.EACCES, "in use")])
def test_files_are_put_back_when_one_cannot_be_replaced(tmp_path, monkeypatch, fault):
    for name in "ac":
        (tmp_path / name).write_bytes(b"old")
    replace = Path.replace

    def failing(draft, target):
        if target.name == "c":
            raise fault
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", failing)
    with pytest.raises((KeyboardInterrupt, InputError)):
        write_whole({tmp_path / name: b"new" for name in "abc"})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"old", "c": b"old"}


def test_the_hash_follows_the_keys_and_the_geometry(build, tmp_path):
    def hashed(file="hull.obj", depth=10, **overrides):
        write_mesh(tmp_path / file, box_corners((0, 100), (-10, 10), (0, depth)))
        return fingerprint(build(box_ship(hull={"file": file}), overrides=overrides)).whole

    assert hashed() == hashed("renamed.obj")
    assert (
        len({hashed(), hashed(depth=10.001), hashed(**{"draughts.deepest.kg": 6.001}), hashed(doors=[])}) == 4
    )


def test_the_four_terms_make_p_with_short_zones_and_several_barriers():
    index = stability.attained_index(stability.load_ship(CASES / "barge.toml"), threads=1)
    found = penetrations(index)
    assert any(each.terms[3] and each.b_before for each in found.values())
    for case in index.cases:
        first, second, third, fourth = found[barrier_of(case)].terms
        assert first - second - third + fourth == pytest.approx(case.p, abs=1e-13)


def test_a_part_that_cannot_be_computed_is_a_gap_and_a_failure_is_said(build):
    ship = build(box_ship([space("Aft", x=[-INF, 50]), space("Fore", x=[50, INF])]))
    dossier = compile_dossier(ship, threads=1)
    sections = {each.title: each.blocks for each in calculation_report(dossier, Words())[0].sections}
    (gap,) = sections["Limiting GM and KG"]
    assert (type(gap), "no collision bulkhead" in gap.text, ship.source in gap.text) == (Gap, True, False)
    assert isinstance(sections["Openings and connections"][0], Gap)
    assert (dossier.passes, sections["Results"][0].style) == (False, "warning")


def test_the_readings_follow_the_ships_choices(build):
    usual, chosen = (readings_in_force(build(box_ship(index=index))) for index in ({}, {"tanks": "empty"}))
    assert set(usual) ^ set(chosen) == {"tanks_both", "tanks_empty"}
    assert "timber" not in usual
    assert "timber" in readings_in_force(stability.load_ship(CASES / "timber.toml"))


def test_spans():
    assert (spans([8, 2, 3, 4, 10, 11]), spans([])) == ("2–4, 8, 10–11", "")
