"""The manual against the product."""

import re
from functools import reduce
from importlib import import_module

import pytest

from tests.ships import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_each_function_that_the_method_names_exists():
    rows = (
        (ROOT / "docs/method.md").read_text("utf-8").partition("## Where each paragraph is")[2].splitlines()
    )
    named = [
        (package, name)
        for row in rows
        if row.startswith("| 2.")
        for package, cell in zip(("rules", "analyses"), row.split("|")[3:5], strict=True)
        for name in re.findall(r"`([\w.]+)`", cell)
    ]
    assert len(named) > 20
    for package, name in named:
        module, *path = name.split(".")
        assert callable(reduce(getattr, path, import_module(f"stability.{package}.{module}"))), name


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
