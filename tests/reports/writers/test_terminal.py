"""Blocks as plain text, and a table as CSV."""

import pytest

from stability.reports.document import Column, Facts, Items, Number, Section, Table, without_empty
from stability.reports.writers.tabular import csv_file
from stability.reports.writers.terminal import terminal


def test_numbers_are_set_to_the_right_and_wide_letters_count_twice():
    columns = [Column("name"), Column("z", "m", 1), Column("case"), Column("why", terminal="below")]
    rows = [["貨物倉", -0.04, 7, "deep"], ["A", 12, None, ["one", "two"]]]
    assert terminal([Table(columns, rows, "Spaces"), Facts([("Heel", Number(2.345, 1, "°"))])]).split(
        "\n"
    ) == [
        "Spaces",
        "name    z (m)  case",
        "------  -----  ----",
        "貨物倉    0.0     7",
        "    why: deep",
        "A        12.0     -",
        "    why: one, two",
        "",
        "Heel  2.3°",
    ]


def test_a_section_with_nothing_to_show_is_left_out():
    blocks = [Section("Empty", [Items([]), Table([Column("x")], ())]), Section("Full", [Items(["a"], True)])]
    assert terminal(without_empty(blocks)) == "Full\n  1. a"


@pytest.mark.parametrize(
    ("cell", "line"),
    [
        ("=A1", "'=A1"),
        ("a; @b", "a;' @b"),
        (["-x", "y"], '"\'-x, y"'),
        (Number(-1.23456, 1, text="1.2 P"), "-1.23456"),
        (True, "true"),
    ],
)
def test_a_csv_keeps_numbers_whole_and_text_inert(cell, line):
    assert csv_file(Table([Column("x", "m")], [[cell]])) == f"x (m)\r\n{line}\r\n".encode()


def test_a_csv_is_marked_where_excel_would_misread_it():
    assert csv_file(Table([Column("倉")], [])) == "倉\r\n".encode("utf-8-sig")
