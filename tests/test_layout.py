"""The tests themselves: where they lie, and what they may lean on."""

import ast
import re

from tests.support.ships import ROOT

TESTS = ROOT / "tests"
FILES = sorted(TESTS.rglob("*.py"))
OURS = ("benchmarks", "cases", "fast", "hullgeom", "spreadsheets", "stability", "tests")


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{'.' * node.level}{node.module or ''}.{each.name}" for each in node.names)


IMPORTS = [(path.relative_to(TESTS).as_posix(), name) for path in FILES for name in imported(path)]


def test_tests_share_code_only_through_support():
    shared = [(path, name) for path, name in IMPORTS if name.startswith(("tests.", "."))]
    assert shared
    assert [(path, name) for path, name in shared if not name.startswith("tests.support.")] == []


def test_no_test_imports_a_librarys_internals():
    theirs = [(path, name) for path, name in IMPORTS if name.partition(".")[0] not in OURS]
    assert [(path, name) for path, name in theirs if re.search(r"(^|\.)(_[a-z]|internal\b)", name)] == []


def test_each_folder_of_tests_is_named_for_a_package():
    folders = {path.parent.relative_to(TESTS) for path in TESTS.rglob("test_*.py")}
    strays = [
        each for each in folders if not ((ROOT / each).is_dir() or (ROOT / "stability" / each).is_dir())
    ]
    assert [each.as_posix() for each in strays] == ["validation"]


def test_outside_values_name_their_source():
    for path in (TESTS / "validation").glob("test_*.py"):
        assert "Source: " in ast.get_docstring(ast.parse(path.read_text("utf-8"))), path.name
