"""Files become cells, and cells become numbers."""

import csv
import datetime
import io
import zipfile
from contextlib import suppress
from functools import partial

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullgeom.text import decode
from spreadsheets import reading
from spreadsheets.errors import SheetError

parse_sheets = partial(reading.parse_sheets, decode=decode)


def numbers(data):
    (sheet,) = parse_sheets(data.encode() if isinstance(data, str) else data)
    return [[sheet.number(cell) for cell in row.cells] for row in sheet.rows]


def workbook(rows, merge=(), **edits):
    """XLSX bytes. Each edit is (old, new) in the first sheet's XML."""
    book, saved, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for area in merge:
        book.active.merge_cells(area)
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(edited, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            part = source.read(name)
            for old, new in edits.values() if name.endswith("sheet1.xml") else ():
                part = part.replace(b"<v></v>", b"<v/>").replace(b" />", b"/>")
                assert old in part
                part = part.replace(old, new)
            target.writestr(name, part)
    return edited.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "1.5,-2.25\n3,1234.5",
        "1,5;-2,25\r3;1.234,5",
        "1,5 -2,25\n  3   1234,5  \n",
        "1,5\t−2,25\n\n \t \n3\t1\u00a0234,5",
        '"1,5","-2,25"\r\n3,"1234,5"\r\n,,\r\n',
        '１．５, －２．２５\n3e0, "1,234.5"',
        "sep=;\n1.5;-2.25\n3;1'234.5",
        "1.5 \t-2.25\n3 1234.5",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_spellings(text, encoding):
    assert numbers(text.encode(encoding)) == [[1.5, -2.25], [3, 1234.5]]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,234;0,5", 1.234),
        ("1,234;2,000.5", 1234),
        ("1.234;7", 1.234),
        ("1.234;2.000,5", 1234),
        ("0,234;7", 0.234),
    ],
)
def test_the_file_settles_a_number(text, value):
    assert numbers(text)[0][0] == value


@pytest.mark.parametrize("text", ["7;1,234", "0.5;1,234", "0,5;1.234", "0,5;1,234;0.5"])
def test_an_ambiguous_number_is_refused(text):
    with pytest.raises(SheetError, match=r"row 2, column B: .* may mean 1234 or"):
        numbers("\n" + text)


@pytest.mark.parametrize("word", ["nan", "inf", "1e999", "1_0", "10²", "1.2.3", "12,34,5", "#42", "1 2", "-"])
def test_words_are_not_numbers(word):
    assert numbers(f"sep=;\n{word};1") == [[None, 1]]


@pytest.mark.parametrize("text", ['a,b\n1,"x\n2,y\n', 'a,b\n1,"x\n2,5" pipe\n', 'a,b\n1,"\n2,"\n'])
def test_a_stray_quote_cannot_swallow_rows(text):
    with pytest.raises(SheetError, match="row 2: a quotation mark"):
        numbers(text)


@pytest.mark.parametrize(
    ("value", "edits", "words"),
    [
        ("=1+1", {}, "no stored value"),
        ("=1+1", {"zero": (b"<v/>", b"<v>0</v>")}, "no stored value"),
        ("#DIV/0!", {}, "the error #DIV/0!"),
        (datetime.date(2020, 5, 1), {}, "a date"),
    ],
)
def test_workbook_cells_without_a_value(value, edits, words):
    with pytest.raises(SheetError, match=f"row 2, column B: .*{words}"):
        numbers(workbook([[], [1, value]], **edits))


def test_stored_results_of_formulas_are_read():
    assert numbers(workbook([["=1+1", 1.234]], two=(b"<v/>", b"<v>2</v>"))) == [[2, 1.234]]
    assert numbers(workbook([['=""', 1]], blank=(b'r="A1"', b'r="A1" t="str"'))) == [[None, 1]]


def test_a_merged_value_belongs_to_each_row():
    assert numbers(workbook([[1, 5], [2], [3]], merge=["B1:B2"])) == [[1, 5], [2, 5], [3]]


def test_a_merged_area_that_fills_the_sheet_costs_nothing():
    wide = (b'ref="B1:B2"', b'ref="B1:XFD1048576"')
    assert numbers(workbook([[1, 5], [2]], merge=["B1:B2"], wide=wide)) == [[1, 5], [2, 5]]


def test_a_wrong_stated_size_loses_no_rows():
    assert numbers(workbook([[1, 2], [3, 4]], size=(b'"A1:B2"', b'"A1:A1"'))) == [[1, 2], [3, 4]]


def test_bare_separators_down_to_the_end_of_a_sheet():
    assert numbers("1;2;\n" + ";;\n" * 1_048_575) == [[1, 2]]


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        ("Größe", "cp1252"),
        ("Kühlraum", "cp1252"),
        ("1\u00a0234,5", "cp1252"),
        ("No.1貨物倉", "cp932"),
        ("ﾀﾝｸ", "cp932"),
    ],
)
def test_encodings_without_a_mark(word, encoding):
    (sheet,) = parse_sheets(f"{word};1".encode(encoding))
    assert sheet.rows[0].cells[0].text == word.replace("\u00a0", " ")
    assert sheet.guessed_encoding


def test_limits():
    with pytest.raises(SheetError, match="1,000,000 cells"):
        parse_sheets(b"1," * 1_000_002)
    with pytest.raises(SheetError, match="50,000 characters"):
        parse_sheets(b"1 " * 25_001)
    with pytest.raises(SheetError, match="100,000 rows"):
        parse_sheets(b"1\n" * 100_001)
    with pytest.raises(SheetError, match="unpacks to over 50 MB"):
        parse_sheets(workbook([[1]], padding=(b"<sheetData>", b"<sheetData>" + b" " * 50_000_000)))


@given(
    st.lists(st.lists(st.floats(-1e6, 1e6), min_size=3, max_size=3), min_size=1, max_size=4),
    st.sampled_from(",;\t| "),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-16", "cp932"]),
)
def test_what_the_csv_module_writes_is_read_back(rows, separator, mark, encoding):
    rows, text = [*rows, [0.5, 1.0, 2.0]], io.StringIO()
    csv.writer(text, delimiter=separator).writerows([repr(n).replace(".", mark) for n in row] for row in rows)
    assert numbers(text.getvalue().encode(encoding)) == rows


@given(st.binary(max_size=60) | st.text('01.,;\t"\n -e#１\x00', max_size=60).map(str.encode))
def test_any_bytes_give_rows_or_a_message(data):
    with suppress(SheetError):
        assert all(row for row in numbers(data))


@given(st.integers(4, 4000), st.binary(min_size=1, max_size=4))
def test_a_damaged_workbook_gives_its_values_or_a_message(place, junk):
    data = workbook([[1, 2]])
    with suppress(SheetError):
        assert numbers(data[:place] + junk + data[place + len(junk) :]) == [[1, 2]]


@pytest.mark.parametrize("separator", ",;")
def test_the_numbers_in_a_note_do_not_make_blanks_the_separator(separator):
    rows = [["x", "y", "note"], *[["9.0", "5.0", "x 10 to 38 lies outside 0 to 100 and 0 to 9"]] * 3]
    assert numbers("\n".join(map(separator.join, rows)))[1:] == [[9, 5, None]] * 3
