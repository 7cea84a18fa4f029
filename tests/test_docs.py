"""The manual against the product."""

import re
from pkgutil import resolve_name

import pytest

from tests.support.ships import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def test_each_function_that_the_method_names_exists():
    table = (
        (ROOT / "docs/theory/subdivision-index.md")
        .read_text("utf-8")
        .partition("## Where each paragraph is")[2]
    )
    named = re.findall(r"`(\w+\.[\w.]+)`", table)
    assert len(named) > 20
    for name in named:
        assert callable(resolve_name(f"stability.{name}")), name


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
